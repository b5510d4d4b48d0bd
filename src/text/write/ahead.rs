//! A long answer's functions are spelled out on all threads, a batch at a time, while the batch before is written.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::fmt;

use super::{Functions, Out, Quotient, Spellings};
use crate::workers::Workers;

/// A batch has about this many terms, whose text takes some megabytes.
const TERMS_IN_BATCH: usize = 1 << 16;

/// Spelling one term takes about as long as arithmetic on so many bits.
const TERM_BITS: u64 = 64;

/// Consecutive functions, each with its index. One that is too long to hold has no text.
type Batch = VecDeque<(usize, Option<String>)>;

/// Some functions, and the text of those that come next.
pub(in crate::text) struct Ahead<'a> {
    functions: &'a dyn Functions,
    next_batch: &'a dyn Fn() -> Option<Batch>,
    batch: RefCell<Batch>,
}

/// Runs `write` on the `count` of `functions`, of which other threads prepare the text.
pub(in crate::text) fn with_text_ahead(
    functions: &(dyn Functions + Sync),
    count: usize,
    spellings: &Spellings,
    workers: &Workers,
    write: impl FnOnce(&dyn Functions) -> fmt::Result,
) -> fmt::Result {
    let mut open = (0..count).map(|index| (index, functions.at(index).terms() + 1));
    let bits = TERM_BITS * open.clone().map(|(_, terms)| terms as u64).sum::<u64>();
    let spell = |(index, terms): (usize, usize)| {
        let mut text = String::new();
        let is_spelled = terms <= TERMS_IN_BATCH && functions.at(index).write(&mut text, spellings).is_ok();
        (index, is_spelled.then_some(text))
    };
    let batches = std::iter::from_fn(|| {
        let (mut terms, mut batch) = (0, Vec::new());
        while terms < TERMS_IN_BATCH
            && let Some(function) = open.next()
        {
            terms += function.1;
            batch.push(function);
        }
        (terms > 0).then(|| workers.map(batch, TERM_BITS * terms as u64, spell).into())
    });
    workers
        .ahead(batches, bits, |next_batch| write(&Ahead { functions, next_batch, batch: RefCell::default() }))
}

impl Ahead<'_> {
    /// Writes the function at `index`. Its text is ready only if they are asked for in order.
    pub(super) fn write(&self, out: Out, index: usize, spellings: &Spellings) -> fmt::Result {
        let (batch, mut text) = (&mut *self.batch.borrow_mut(), None);
        while batch.back().is_none_or(|last| last.0 < index)
            && let Some(next) = (self.next_batch)()
        {
            *batch = next;
        }
        while batch.front().is_some_and(|first| first.0 <= index) {
            text = batch.pop_front().and_then(|first| first.1);
        }
        match text {
            Some(text) => out.write_str(&text),
            None => self.functions.at(index).write(out, spellings),
        }
    }
}

impl Functions for Ahead<'_> {
    fn at(&self, index: usize) -> Quotient<'_> {
        Quotient { ahead: Some((self, index)), ..self.functions.at(index) }
    }
}
