//! The one error type.
//!
//! A message that points to a setting writes ``option `name` ``, with the name of the builder's method.
//! The command line and Python put their own spellings in its place.

mod refusal;
mod text;

use std::ops::Range;
use std::path::PathBuf;

use refusal::Bits;
pub(crate) use refusal::Bytes;
pub use refusal::Refusal;
pub(crate) use text::Details;
pub use text::{Input, Note, Place, TextError};

/// Why there is no formula. Messages give the size of a huge number, never its digits.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Text could not be read, or an answer cannot be written in the chosen format.
    #[error(transparent)]
    Text(#[from] TextError),

    /// An argument is missing or does not fit the others.
    #[error("{reason}")]
    #[non_exhaustive]
    Invalid {
        /// What is wrong, and how to mend it.
        reason: String,
    },

    /// An expression divides by something that is zero for all values of the variables.
    #[error("division by zero: the denominator is identically zero")]
    #[non_exhaustive]
    DivisionByZero {
        /// The bytes of the source text that hold the denominator, if it came from text.
        place: Option<Range<usize>>,
    },

    /// A matrix has no inverse, for any values of the variables.
    #[error(
        "singular matrix (rank {rank} of {size}; {}); `rref` gives the reduced form of a singular system",
        describe_dependence(dependent_rows)
    )]
    #[non_exhaustive]
    Singular {
        /// The rank.
        rank: usize,
        /// The number of rows.
        size: usize,
        /// Minimal sets of linearly dependent rows, counted from 0. A set of one is a zero row.
        dependent_rows: Vec<Vec<usize>>,
    },

    /// A system has no solution, for generic values of the variables.
    #[error("the system has no solution: {}", describe_conflict(equations.iter().map(|row| row + 1), "equation"))]
    #[non_exhaustive]
    Inconsistent {
        /// Equations that cannot all hold, counted from 0.
        equations: Vec<usize>,
    },

    /// The black box had no value at any of the points that were tried in turn.
    #[error(
        "the function is undefined at {attempts} points in a row, so it seems to divide by zero everywhere"
    )]
    #[non_exhaustive]
    Undefined {
        /// How many points were tried.
        attempts: usize,
    },

    /// A number, a table or the answer would exceed a limit on size. It was not formed.
    #[error("{}", explanation.clone().unwrap_or_else(|| format!(
        "{what} needs about {}, and the limit is {}; option `max_bits` raises it", Bits(*bits), Bits(*limit)
    )))]
    #[non_exhaustive]
    TooLarge {
        /// What would be too large.
        what: &'static str,
        /// The forecast size, in bits.
        bits: u64,
        /// The limit that applies, in bits.
        limit: u64,
        /// Which limit that is.
        refusal: Refusal,
        /// The whole message, where there is more to say than the sizes.
        explanation: Option<String>,
    },

    /// The values of one output fit no rational function of the size that they suggest.
    #[error(
        "no rational function fits output {} after {probes} probes: the black box may round, take a \
         floor or an absolute value, or answer one point in two ways",
        output + 1
    )]
    #[non_exhaustive]
    NotRational {
        /// The output, counted from 0.
        output: usize,
        /// The probes that were spent.
        probes: u64,
    },

    /// One of the paper's methods found no function within its bounds.
    #[error(
        "{method} found no formula: {detail}. Either a bound is too small, or the factor that cancels \
         at the probe is beyond the search limit; the method `auto` needs neither bounds nor a search"
    )]
    #[non_exhaustive]
    NotWithinBounds {
        /// The paper's name for the method.
        method: &'static str,
        /// Where it stopped.
        detail: String,
    },

    /// The black box failed. This is its own error, which can be downcast.
    #[error(transparent)]
    BlackBox(Box<dyn std::error::Error + Send + Sync>),

    /// The journal could not be used. What it held is intact.
    #[error("journal {}: {reason}", path.display())]
    #[non_exhaustive]
    Journal {
        /// The journal's file.
        path: PathBuf,
        /// What went wrong, and how to mend it.
        reason: String,
    },

    /// The progress hook asked to stop.
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    /// Wraps a black box's own error, so that it reaches the caller as [`Error::BlackBox`].
    pub fn black_box(error: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self::BlackBox(error.into())
    }

    pub(crate) fn invalid(reason: impl Into<String>) -> Self {
        Self::Invalid { reason: reason.into() }
    }
}

/// Says that the equations with these `numbers`, each of which is called a `noun`, conflict.
pub(crate) fn describe_conflict(numbers: impl ExactSizeIterator<Item = usize>, noun: &str) -> String {
    let verb = if numbers.len() > 1 { "conflict" } else { "cannot hold" };
    format!("{} {verb}", enumerate(numbers, noun))
}

/// `line 1`, or `lines 1, 2 and 3`, for this `noun`.
pub(crate) fn enumerate(numbers: impl ExactSizeIterator<Item = usize>, noun: &str) -> String {
    match list(numbers) {
        (None, last) => format!("{noun} {last}"),
        (Some(others), last) => format!("{noun}s {others} and {last}"),
    }
}

/// All but the last of a few of `numbers`, and the last or how many more there are.
fn list(numbers: impl ExactSizeIterator<Item = usize>) -> (Option<String>, String) {
    let more = numbers.len().saturating_sub(MOST_SHOWN);
    let mut names: Vec<String> = numbers.take(MOST_SHOWN).map(|number| number.to_string()).collect();
    let last = if more > 0 { format!("{more} more") } else { names.pop().unwrap_or_default() };
    ((!names.is_empty()).then(|| names.join(", ")), last)
}

const MOST_SHOWN: usize = 12;

fn describe_dependence(sets: &[Vec<usize>]) -> String {
    let describe = |rows: &[usize], one: &str, many: &str| {
        (!rows.is_empty()).then(|| match list(rows.iter().map(|row| row + 1)) {
            (None, last) => format!("row {last} is {one}"),
            (Some(others), last) => format!("rows {others} and {last} are {many}"),
        })
    };
    let zero_rows: Vec<usize> = sets.iter().filter(|set| set.len() == 1).map(|set| set[0]).collect();
    let others = sets.iter().filter(|set| set.len() > 1).take(MOST_SHOWN);
    let parts = describe(&zero_rows, "zero", "zero")
        .into_iter()
        .chain(others.filter_map(|set| describe(set, "dependent", "linearly dependent")));
    parts.collect::<Vec<_>>().join("; ")
}
