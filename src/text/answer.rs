//! Recovered functions with their names, labels and nesting.

use std::fmt;

use super::diagnostic::brief;
use super::origin::Origin;
use super::outline::{Item, Outline};
use super::read::canonical;
use super::write::{self, Cost, Spellings};
use super::{Format, Note};
use crate::probe::ERROR_BITS;
use crate::{Error, Integer, RationalFunction, Recovered};

/// The result of a job, ready to be written in any [`Format`].
///
/// # Examples
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use ratlift::text::{Format, Reader};
/// use ratlift::{Options, engines::NumBigint};
///
/// let answer = Reader::new().read("v = {x/x, 1/x + 1}")?.simplify::<NumBigint>(&Options::new())?;
/// assert_eq!(answer.functions()[1].display(answer.variables()).to_string(), "(x + 1)/x");
/// assert!(answer.paths().eq([[0], [1]]));
/// assert!(answer.labels().eq([Some("v"), Some("v")]));
/// assert_eq!(answer.display(Format::Maple)?.to_string(), "v := [1,\n      (x + 1)/x];");
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Answer<I: Integer> {
    variables: Vec<String>,
    outline: Outline,
    origin: Origin,
    notes: Vec<Note>,
    functions: Vec<RationalFunction<I>>,
    cost: Cost,
}

impl<I: Integer> Answer<I> {
    /// The functions of any black box, one after another, in variables with these names.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless there is one name for each variable, and no two are alike.
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// use ratlift::text::{Answer, Format};
    /// use ratlift::{Int, engines::NumBigint, recover};
    ///
    /// let square = recover(1, |point: &[Int<NumBigint>]| point[0].pow(2))?;
    /// assert_eq!(Answer::new(["t"], square)?.display(Format::Python)?.to_string(), "t**2");
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn new(names: impl IntoIterator<Item: AsRef<str>>, recovered: Recovered<I>) -> Result<Self, Error> {
        let names: Vec<String> = names.into_iter().map(|name| name.as_ref().to_owned()).collect();
        check_names(&names, recovered.functions().first().map_or(names.len(), RationalFunction::variables))?;
        let outline = Outline { items: vec![Item::Entry; recovered.functions().len()], ..Outline::default() };
        let mut answer = Self::empty(names, outline, Origin::default(), Vec::new());
        answer.extend(recovered);
        Ok(answer)
    }

    pub(crate) fn empty(variables: Vec<String>, outline: Outline, origin: Origin, notes: Vec<Note>) -> Self {
        let cost = Cost { backend: I::NAME, probes: 0, probe_bits: 0, error_bits: ERROR_BITS };
        Self { variables, outline, origin, notes, functions: Vec::new(), cost }
    }

    pub(crate) fn extend(&mut self, recovered: Recovered<I>) {
        let (probes, probe_bits) = (recovered.probes(), recovered.probe_bits());
        self.cost.error_bits = self.cost.error_bits.min(recovered.error_bits());
        self.append(recovered.into_functions(), probes, probe_bits);
    }

    /// Adds the next functions in reading order, which have passed the check, and what they cost.
    pub(crate) fn append(&mut self, functions: Vec<RationalFunction<I>>, probes: u64, probe_bits: u64) {
        self.cost.probes += probes;
        self.cost.probe_bits += probe_bits;
        self.functions.extend(functions);
    }

    /// Names one more variable of the functions, at this position among the others.
    ///
    /// # Errors
    /// [`Error::Invalid`] if `name` is empty or taken.
    #[allow(dead_code)]
    pub(crate) fn insert_variable(&mut self, position: usize, name: &str) -> Result<(), Error> {
        self.variables.insert(position, canonical(name).unwrap_or_else(|| name.to_owned()));
        check_distinct(&self.variables, "variable")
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

    /// For each function, what it multiplies if it is a part of a sum. The parts of one sum have the
    /// same label and path: the rule `x -> a*y + b` is the functions `a` and `b`, both labelled `x`,
    /// which multiply `Some("y")` and `None`.
    pub fn multiplies(&self) -> impl Iterator<Item = Option<&str>> {
        self.outline.multiplies()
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
    /// [`Error::Text`] if `format` would take the name of a variable or an unknown for something else.
    pub fn display(&self, format: Format) -> Result<impl fmt::Display, Error> {
        let spellings =
            Spellings::with_others(format, &self.origin, &self.variables, self.outline.other_names())?;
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
    check_distinct(names, "variable")
}

/// Fails unless `names`, each of which is a `role`, are distinct and not empty.
pub(super) fn check_distinct(names: &[String], role: &str) -> Result<(), Error> {
    let mut seen = rustc_hash::FxHashSet::default();
    match names.iter().find(|name| name.is_empty() || !seen.insert(*name)) {
        Some(name) if name.is_empty() => {
            let article = if role.starts_with('u') { "an" } else { "a" };
            Err(Error::invalid(format!("the name of {article} {role} is empty")))
        }
        Some(name) => Err(Error::invalid(format!("the {role} `{}` is listed twice", brief(name)))),
        None => Ok(()),
    }
}
