//! A system of linear equations, as it was read.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::diagnostic::some_of;
use super::origin::Origin;
use super::outline::{Item, Outline};
use super::sources::{Sources, Start};
use super::unknowns::Unknowns;
use super::write::Spellings;
use super::{Format, Note, Place, TextError};
use crate::Error;
use crate::error::{describe_conflict, enumerate};
use crate::linear::Sparse;
use crate::tape::{Graph, NodeId};

/// A message gives the places of this many conflicting equations.
const MOST_PLACES_SHOWN: usize = 32;

/// The unknown that equals the wanted expression with this `number`. No text spells such a name.
pub(super) fn output_name(number: usize) -> String {
    format!("#{number}")
}

/// Equations that are linear in their unknowns, with rational expressions for coefficients. They
/// come from [`Reader::read_equations`](super::Reader::read_equations) or a
/// [`SystemBuilder`](crate::jobs::SystemBuilder), and name no engine.
///
/// # Examples
/// ```
/// use ratlift::text::Reader;
///
/// let equations = Reader::new().unknowns(["x"]).read_equations("x[1] == p*x[2] + q; x[2] == 1 - x[1];")?;
/// assert_eq!(equations.len(), 2);
/// assert_eq!(equations.variables(), ["p", "q"]);
/// assert!(equations.unknowns().eq(["x[2]", "x[1]"]));
/// # Ok::<(), ratlift::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Equations {
    pub(crate) graph: Arc<Graph>,
    /// Each row means `Σ coefficient·unknown + constant = 0`. There is a column for each unknown,
    /// and a last one for the constant.
    pub(crate) rows: Sparse<NodeId>,
    pub(super) unknowns: Unknowns,
    pub(super) variables: Vec<String>,
    pub(super) sources: Sources,
    pub(super) starts: Vec<Start>,
    pub(super) checksums: Vec<(u64, u32)>,
    pub(super) notes: Vec<Note>,
    pub(crate) origin: Origin,
    /// The nesting and the labels of the expressions that are wanted in place of rules. Each has an unknown.
    pub(super) outputs: Option<Outline>,
}

impl Equations {
    /// The names of the variables in the coefficients, in order.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The names of the unknowns that occur, in the order of elimination: the last are the likeliest
    /// to stay free.
    ///
    /// Those that were listed earlier come first. Among indexed names the greater comes first, by
    /// its family (one that appears later is greater), its number of positive indices, the sum of
    /// its indices' sizes, and then its indices. Among bare integers the greater comes first.
    pub fn unknowns(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.unknowns.len()).map(|column| self.unknown(column))
    }

    /// Whether `name` looks like a call but stood in quotes, as in `Symbol('v(C)')`, so that it must
    /// not be written as one.
    #[doc(hidden)]
    pub fn is_quoted(&self, name: &str) -> bool {
        self.origin.quoted.contains(name)
    }

    /// The variable that is the imaginary unit, if there is one.
    #[doc(hidden)]
    pub fn imaginary_unit(&self) -> Option<&str> {
        self.origin.unit.as_deref()
    }

    /// The length and the CRC-32 of the text of each file that was read.
    #[doc(hidden)]
    pub fn checksums(&self) -> &[(u64, u32)] {
        &self.checksums
    }

    /// How anything ambiguous was read.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The number of equations.
    pub fn len(&self) -> usize {
        self.rows.height()
    }

    /// Whether there is no equation.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Tells, before any work is done, whether `format` can spell these variables and unknowns.
    ///
    /// # Errors
    /// As [`Answer::display`](super::Answer::display).
    ///
    /// # Examples
    /// ```
    /// use ratlift::text::{Format, Reader};
    ///
    /// let equations = Reader::new().unknowns(["E"]).read_equations("E = m*c^2")?;
    /// assert!(equations.check_format(Format::Maple).is_ok());
    /// // There `E` is Euler's number.
    /// assert!(equations.check_format(Format::Mathematica).is_err());
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn check_format(&self, format: Format) -> Result<(), Error> {
        let outputs = self.output_columns().unwrap_or_default();
        let hidden: FxHashSet<&str> = outputs.into_iter().map(|column| self.unknown(column)).collect();
        let written = self.unknowns.representatives().filter(|name| !hidden.contains(name));
        Spellings::with_others(format, &self.origin, &self.variables, written).map(drop)
    }

    /// An error of a job on these equations, with its line and column, if it has a place.
    pub fn locate(&self, error: &Error) -> Option<TextError> {
        self.sources.locate(error)
    }

    /// The name of the unknown in this column.
    pub(crate) fn unknown(&self, column: usize) -> &str {
        self.unknowns.name(column)
    }

    /// The columns that stand for the expressions whose values are wanted, if there are any.
    pub(crate) fn output_columns(&self) -> Option<Vec<usize>> {
        let count = self.outputs.as_ref()?.items.iter().filter(|&&item| item == Item::Entry).count();
        Some((0..count).flat_map(|number| self.find(&output_name(number))).collect())
    }

    /// The columns of the unknowns that `name` means: itself, and all its indexed forms.
    pub(crate) fn find(&self, name: &str) -> Vec<usize> {
        self.unknowns.find(name)
    }

    /// The error for these `equations`, counted from 0, which cannot all hold. It names their lines if they
    /// all come from files or from one text.
    pub(crate) fn conflict(&self, equations: Vec<usize>) -> Error {
        let place_of = |&equation: &usize| self.sources.place_of_start(self.starts[equation]);
        let places: Option<Vec<Place>> = equations.iter().take(MOST_PLACES_SHOWN).map(place_of).collect();
        let last = equations.last().and_then(place_of).filter(|last| last.text_index == 0);
        let (Some(places), Some(last)) = (places, last) else { return Error::Inconsistent { equations } };
        // A message shows its first few places and only counts the rest, so any place will do for those.
        let places = (0..equations.len()).map(|index| places.get(index).unwrap_or(&last));
        let lines = if self.sources.files.len() > 1 {
            some_of(places.filter_map(|place| Some(format!("{}:{}", place.file()?.display(), place.line))))
        } else {
            enumerate(places.map(Place::line), "line")
        };
        let numbers = describe_conflict(equations.iter().map(|equation| equation + 1), "equation");
        TextError::bare(format!("the system has no solution: {numbers} ({lines})")).at(Some(last)).into()
    }
}
