//! What was read, and the jobs that can be done with it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::diagnostic::{Fault, Sources};
use super::matrices::{Operation, Plan};
use super::outline::Outline;
use super::write::Spellings;
use super::{Answer, Format, Note, TextError};
use crate::boxes::{Formulas, Graph, Matrix, NodeId};
use crate::{Error, Integer, Options};

/// The expressions of a text, with their variables, labels and nesting. It names no engine.
///
/// Every job fails as [`Options::recover`] does, and with [`Error::DivisionByZero`] if a
/// denominator is identically zero. The matrix jobs fail with [`Error::Text`] if the text holds no
/// matrix of the right shape; if it holds several, they do each.
#[derive(Clone, Debug)]
pub struct Document {
    pub(super) sources: Sources,
    pub(super) graph: Arc<Graph>,
    pub(super) outline: Outline,
    pub(super) entries: Vec<NodeId>,
    /// The first item that came from a separate right-hand side.
    pub(super) right_side: Option<usize>,
    pub(super) variables: Vec<String>,
    pub(super) notes: Vec<Note>,
    /// The tool that wrote the text, if its spelling tells.
    pub(super) origin: Option<Format>,
}

impl Document {
    /// The names of the variables, in order.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// How anything ambiguous was read.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// All expressions in reading order, to be made into a black box.
    pub fn formulas(&self) -> Formulas {
        self.formulas_of(self.entries.clone(), 0)
    }

    /// The text's one matrix, to be made into a black box. A right-hand side is joined to it.
    ///
    /// # Errors
    /// [`Error::Text`] unless the text holds exactly one matrix.
    pub fn matrix(&self) -> Result<Matrix, Error> {
        let operation = if self.right_side.is_some() { Operation::Solve } else { Operation::Rref };
        match <[_; 1]>::try_from(self.plan(operation, 0)?.matrices) {
            Ok([(matrix, _)]) => Ok(matrix),
            Err(all) => Err(self.fail(Fault::new(0..0, format!("expected one matrix, found {}", all.len())))),
        }
    }

    /// Tells, before any work is done, whether `format` can spell these variables.
    ///
    /// # Errors
    /// As [`Answer::display`].
    pub fn check_format(&self, format: Format) -> Result<(), Error> {
        Spellings::new(format, self.origin, &self.variables).map(drop)
    }

    /// An error of one of this document's jobs, with its line and column, if it has a place.
    pub fn locate(&self, error: &Error) -> Option<TextError> {
        match error {
            Error::Text(error) => Some(error.clone()),
            Error::DivisionByZero { place: Some(place) } => {
                Some(self.sources.error(Fault::new(place.clone(), error.to_string())))
            }
            _ => None,
        }
    }

    /// Every expression as one fraction in lowest terms, with the labels and nesting of the text.
    pub fn simplify<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        let mut answer = Answer::empty(self.variables.clone(), self.outline.clone(), self.origin, Vec::new());
        // Entries that are one node, as all the zeros of a matrix are, are recovered once.
        let (distinct, first_alike) = distinct(&self.entries);
        if !distinct.is_empty() {
            let formulas = self.formulas_of(distinct, options.seed.unwrap_or(0));
            answer.extend(options.recover(&mut formulas.black_box::<I>()?)?);
            answer.repeat(&first_alike);
        }
        Ok(answer)
    }

    /// The determinant of a square matrix.
    pub fn determinant<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        self.operate(Operation::Determinant, options)
    }

    /// The inverse of a square matrix, or [`Error::Singular`].
    pub fn inverse<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        self.operate(Operation::Inverse, options)
    }

    /// `X` with `A·X = B`, or [`Error::Singular`]. The text holds the augmented matrix `(A | B)`,
    /// or `A` and then `B`. One right-hand side gives a list, and several give a matrix.
    pub fn solve<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        self.operate(Operation::Solve, options)
    }

    /// The reduced row echelon form of any matrix.
    pub fn rref<I: Integer>(&self, options: &Options) -> Result<Answer<I>, Error> {
        self.operate(Operation::Rref, options)
    }

    fn operate<I: Integer>(&self, operation: Operation, options: &Options) -> Result<Answer<I>, Error> {
        let Plan { matrices, outline, notes } = self.plan(operation, options.seed.unwrap_or(0))?;
        if matrices.len() > 1 && options.journal.is_some() {
            return Err(Error::invalid("a journal keeps one job, so give each matrix a file of its own"));
        }
        let (mut circuits, mut singular) = (Vec::new(), Vec::new());
        for (index, (matrix, at)) in matrices.iter().enumerate() {
            let circuit = match operation {
                Operation::Determinant => matrix.determinant::<I>(),
                Operation::Inverse => matrix.inverse::<I>(),
                Operation::Solve => matrix.solve::<I>(),
                Operation::Rref => matrix.rref::<I>(),
            };
            match circuit {
                Err(error @ Error::Singular { .. }) if matrices.len() > 1 => {
                    singular.push((*at, format!("matrix {} of {}: {error}", index + 1, matrices.len())));
                }
                circuit => circuits.push(circuit?),
            }
        }
        self.refuse_singular(singular)?;
        let mut answer = Answer::empty(self.variables.clone(), outline, self.origin, notes);
        for mut circuit in circuits {
            answer.extend(options.recover(&mut circuit)?);
        }
        Ok(answer)
    }

    /// Fails with the first few of these messages, if there are any, at the place of the first.
    fn refuse_singular(&self, singular: Vec<(usize, String)>) -> Result<(), Error> {
        let Some(&(at, _)) = singular.first() else { return Ok(()) };
        let messages: Vec<String> = singular.into_iter().take(10).map(|(_, message)| message).collect();
        Err(self.fail(Fault::new(at..at, messages.join("\n"))))
    }

    pub(super) fn formulas_of(&self, entries: Vec<NodeId>, seed: u64) -> Formulas {
        Formulas::new(Arc::clone(&self.graph), self.variables.len(), entries, seed)
    }

    pub(super) fn fail(&self, fault: Fault) -> Error {
        self.sources.error(fault).into()
    }
}

/// `entries` without repeats, and for each entry the position where it first occurs.
fn distinct(entries: &[NodeId]) -> (Vec<NodeId>, Vec<usize>) {
    let (mut distinct, mut firsts) = (Vec::new(), FxHashMap::default());
    let first_alike = |(position, &entry)| {
        *firsts.entry(entry).or_insert_with(|| {
            distinct.push(entry);
            position
        })
    };
    let first_alike = entries.iter().enumerate().map(first_alike).collect();
    (distinct, first_alike)
}
