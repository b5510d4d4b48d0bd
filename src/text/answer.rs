//! Recovered functions with their names, labels and nesting.

use std::fmt;

use super::diagnostic::brief;
use super::outline::{Item, Outline};
use super::write::{self, Cost, Spellings};
use super::{Format, Note};
use crate::{Error, Integer, RationalFunction, Recovered};

/// The result of a job, ready to be written in any [`Format`].
#[derive(Clone, Debug)]
pub struct Answer<I: Integer> {
    variables: Vec<String>,
    outline: Outline,
    origin: Option<Format>,
    notes: Vec<Note>,
    functions: Vec<RationalFunction<I>>,
    cost: Cost,
}

impl<I: Integer> Answer<I> {
    /// The functions of any black box, one after another, in variables with these names.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless there is one name for each variable, and no two are alike.
    pub fn new(names: impl IntoIterator<Item: AsRef<str>>, recovered: Recovered<I>) -> Result<Self, Error> {
        let names: Vec<String> = names.into_iter().map(|name| name.as_ref().to_owned()).collect();
        check_names(&names, recovered.functions().first().map_or(names.len(), RationalFunction::variables))?;
        let outline = Outline { items: vec![Item::Entry; recovered.functions().len()], labels: Vec::new() };
        let mut answer = Self::empty(names, outline, None, Vec::new());
        answer.extend(recovered);
        Ok(answer)
    }

    pub(crate) fn empty(
        variables: Vec<String>,
        outline: Outline,
        origin: Option<Format>,
        notes: Vec<Note>,
    ) -> Self {
        let cost = Cost { backend: I::NAME, probes: 0, probe_bits: 0, error_bits: crate::probe::ERROR_BITS };
        Self { variables, outline, origin, notes, functions: Vec::new(), cost }
    }

    pub(crate) fn extend(&mut self, recovered: Recovered<I>) {
        self.cost.probes += recovered.probes();
        self.cost.probe_bits += recovered.probe_bits();
        self.cost.error_bits = self.cost.error_bits.min(recovered.error_bits());
        self.functions.extend(recovered.into_functions());
    }

    /// Spreads the functions out: each position takes the next one, or a copy of the one at `first_alike`.
    pub(crate) fn repeat(&mut self, first_alike: &[usize]) {
        let mut distinct =
            std::mem::replace(&mut self.functions, Vec::with_capacity(first_alike.len())).into_iter();
        for &first in first_alike {
            let function = self.functions.get(first).cloned().or_else(|| distinct.next());
            self.functions.extend(function);
        }
    }

    /// The names of the variables, in order.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The functions, in reading order.
    pub fn functions(&self) -> &[RationalFunction<I>] {
        &self.functions
    }

    /// The functions, without their names.
    pub fn into_functions(self) -> Vec<RationalFunction<I>> {
        self.functions
    }

    /// For each function, its position in each of the nested lists around it, from 0. The position
    /// among the values of the top level comes first, unless there is only one.
    pub fn paths(&self) -> impl Iterator<Item = Vec<usize>> {
        self.outline.addresses().map(|(path, _)| path)
    }

    /// For each function, the nearest label on it or on a list around it.
    pub fn labels(&self) -> impl Iterator<Item = Option<&str>> {
        self.outline.addresses().map(|(_, label)| label)
    }

    /// What the job found worth saying, beyond the document's own notes.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// As [`Recovered::probes`].
    pub fn probes(&self) -> u64 {
        self.cost.probes
    }

    /// As [`Recovered::probe_bits`].
    pub fn probe_bits(&self) -> u64 {
        self.cost.probe_bits
    }

    /// As [`Recovered::error_bits`].
    pub fn error_bits(&self) -> u32 {
        self.cost.error_bits
    }

    /// The answer as text, with no final newline. It is written as it is formed, so a huge one can
    /// go straight to a buffered file.
    ///
    /// # Errors
    /// [`Error::Text`] if `format` would take a variable's name for something else.
    pub fn display(&self, format: Format) -> Result<impl fmt::Display, Error> {
        let spellings = Spellings::new(format, self.origin, &self.variables)?;
        Ok(write::displayed(move |out| {
            write::answer(out, &spellings, &self.outline, &self.functions, &self.cost)
        }))
    }
}

/// Fails unless `names` are distinct, not empty, and as many as `variables`.
pub(super) fn check_names(names: &[String], variables: usize) -> Result<(), Error> {
    if names.len() != variables {
        return Err(Error::invalid(format!("{} names were given for {variables} variables", names.len())));
    }
    let mut seen = rustc_hash::FxHashSet::default();
    match names.iter().find(|name| name.is_empty() || !seen.insert(*name)) {
        Some(name) if name.is_empty() => Err(Error::invalid("the name of a variable is empty")),
        Some(name) => Err(Error::invalid(format!("the variable `{}` is listed twice", brief(name)))),
        None => Ok(()),
    }
}
