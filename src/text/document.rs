//! What was read.

use std::sync::Arc;

use super::diagnostic::{Fault, Sources};
use super::matrices::Operation;
use super::outline::Outline;
use super::write::Spellings;
use super::{Format, Note, TextError};
use crate::Error;
use crate::linear::Matrix;
use crate::tape::{Formulas, Graph, NodeId};

/// The expressions of a text, with their variables, labels and nesting. It names no engine.
///
/// Every job fails as [`Options::recover`](crate::Options::recover) does, and with [`Error::DivisionByZero`] if a
/// denominator is identically zero. The matrix jobs fail with [`Error::Text`] if the text holds no
/// matrix of the right shape; if it holds several, they do each.
#[derive(Clone, Debug)]
pub struct Document {
    pub(super) sources: Sources,
    pub(super) graph: Arc<Graph>,
    pub(crate) outline: Outline,
    pub(crate) entries: Vec<NodeId>,
    /// The first item that came from a separate right-hand side.
    pub(super) right_side: Option<usize>,
    pub(crate) variables: Vec<String>,
    pub(super) notes: Vec<Note>,
    /// The tool that wrote the text, if its spelling tells.
    pub(crate) origin: Option<Format>,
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
    /// As [`Answer::display`](super::Answer::display).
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

    /// Fails with the first few of these messages, if there are any, at the place of the first.
    pub(crate) fn refuse_singular(&self, singular: Vec<(usize, String)>) -> Result<(), Error> {
        let Some(&(at, _)) = singular.first() else { return Ok(()) };
        let messages: Vec<String> = singular.into_iter().take(10).map(|(_, message)| message).collect();
        Err(self.fail(Fault::new(at..at, messages.join("\n"))))
    }

    pub(crate) fn formulas_of(&self, entries: Vec<NodeId>, seed: u64) -> Formulas {
        Formulas::new(Arc::clone(&self.graph), self.variables.len(), entries, seed)
    }

    pub(super) fn fail(&self, fault: Fault) -> Error {
        self.sources.error(fault).into()
    }
}
