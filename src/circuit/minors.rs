//! Cramer's rule with shared minors, for small or very sparse blocks.
//!
//! Each step multiplies a minor by one entry, which at a probe is a few shifts, and the sums keep
//! their denominators in factors. But the number of minors can be exponential, so it is counted first.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Builder, GateProduct};
use crate::{Error, Int, Integer};

/// The most products to spend on a determinant (a full 9 × 9), and on each right-hand side more.
const MOST_PRODUCTS: usize = 2400;
const MOST_PRODUCTS_PER_SIDE: usize = 600;

/// A minor of the last rows of `[A | B]`: a set of columns of `A`, and perhaps one of `B` after them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Minor {
    columns: u64,
    side: Option<usize>,
}

pub(super) struct Expansion<'a, I: Integer> {
    rows: &'a [Vec<GateProduct<I>>],
    known: FxHashMap<Minor, GateProduct<I>>,
}

impl<'a, I: Integer> Expansion<'a, I> {
    /// The expansion for the rows of `[A | B]`, if it is small enough.
    pub(super) fn new(rows: &'a [Vec<GateProduct<I>>]) -> Option<Self> {
        let expansion = (rows.len() < 64).then(|| Self { rows, known: FxHashMap::default() })?;
        let mut budget = MOST_PRODUCTS + MOST_PRODUCTS_PER_SIDE * (rows[0].len() - rows.len());
        let (mut pending, mut seen) = (expansion.wanted(), FxHashSet::default());
        while let Some(minor) = pending.pop() {
            for (_, _, smaller) in expansion.terms(minor) {
                budget = budget.checked_sub(1)?;
                pending.extend(seen.insert(smaller).then_some(smaller));
            }
        }
        Some(expansion)
    }

    /// `det A`, then the numerators of Cramer's rule up to their signs, row by row.
    fn wanted(&self) -> Vec<Minor> {
        let (size, all) = (self.rows.len(), (1_u64 << self.rows.len()) - 1);
        let replacing = |unknown: usize| {
            (size..self.rows[0].len())
                .map(move |side| Minor { columns: all ^ 1 << unknown, side: Some(side) })
        };
        [Minor { columns: all, side: None }].into_iter().chain((0..size).flat_map(replacing)).collect()
    }

    /// The `(entry, is negated, cofactor)` terms of the expansion along the minor's first row.
    fn terms(&self, minor: Minor) -> impl Iterator<Item = (&'a GateProduct<I>, bool, Minor)> + use<'a, I> {
        let (rows, size) = (self.rows, self.rows.len());
        let row = size - minor.columns.count_ones() as usize - usize::from(minor.side.is_some());
        let within = (0..size).filter(move |column| minor.columns >> column & 1 == 1);
        let choices =
            within.map(move |column| (column, Minor { columns: minor.columns ^ 1 << column, ..minor }));
        let choices = choices.chain(minor.side.map(|side| (side, Minor { side: None, ..minor })));
        let terms = choices
            .enumerate()
            .map(move |(place, (column, rest))| (&rows[row][column], place % 2 == 1, rest));
        terms.filter(|(entry, ..)| !entry.is_zero())
    }

    fn value(&mut self, builder: &mut Builder<I>, minor: Minor) -> Result<GateProduct<I>, Error> {
        if minor.columns == 0 && minor.side.is_none() {
            return Ok(GateProduct::constant(Int::from(1)));
        }
        if let Some(value) = self.known.get(&minor) {
            return Ok(value.clone());
        }
        let mut terms = Vec::new();
        for (entry, negative, rest) in self.terms(minor) {
            let cofactor = self.value(builder, rest)?;
            terms.push(builder.product(&[(entry, 1), (&cofactor, 1)])?.negated_if(negative));
        }
        let value = builder.sum(terms)?;
        self.known.insert(minor, value.clone());
        Ok(value)
    }

    /// `det A` and then, row by row, `A⁻¹B`.
    pub(super) fn solve(mut self, builder: &mut Builder<I>) -> Result<Vec<GateProduct<I>>, Error> {
        let wanted = self.wanted();
        let mut results = vec![self.value(builder, wanted[0])?];
        for &minor in &wanted[1..] {
            // The right-hand side moves from the last place to that of the unknown.
            let passed = self.rows.len() - 1 - minor.columns.trailing_ones() as usize;
            let numerator = self.value(builder, minor)?.negated_if(passed % 2 == 1);
            results.push(builder.product(&[(&numerator, 1), (&results[0], -1)])?);
        }
        Ok(results)
    }
}
