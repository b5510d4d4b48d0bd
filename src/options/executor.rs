//! Other processes or machines that replay a tape.

use std::sync::Arc;

use super::Options;
use crate::Error;

/// Carries bytes to workers and back, so that the probes of a job can run on other machines.
///
/// A worker [decodes](crate::jobs::ShippedTape::decode) the tape once, and then
/// [replays](crate::jobs::ShippedTape::replay) each batch that it is given.
///
/// # Examples
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use ratlift::jobs::{self, Executor, ShippedTape};
/// use ratlift::{Error, Options, Route, engines::NumBigint, text::Reader};
///
/// struct Here;
///
/// impl Executor for Here {
///     fn workers(&self) -> usize {
///         1
///     }
///
///     fn replay(&self, tape: &[u8], batches: &[Vec<u8>]) -> Result<Vec<Vec<u8>>, Error> {
///         let tape = ShippedTape::decode(tape)?;
///         batches.iter().map(|batch| tape.replay(batch)).collect()
///     }
/// }
///
/// let matrix = Reader::new().read("{{x, 1}, {1, x}}")?.matrix()?;
/// let found = jobs::determinant::<NumBigint>(&matrix, &Options::new().route(Route::Residues).executor(Here))?;
/// assert_eq!(found.functions()[0].to_string(), "x^2 - 1");
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
pub trait Executor: Send + Sync {
    /// How many batches can run at a time.
    fn workers(&self) -> usize;

    /// The answer to each of `batches`, in order. One job calls this many times with the same `tape`.
    ///
    /// # Errors
    /// Any error ends the job and is returned as it is. See [`Error::black_box`].
    fn replay(&self, tape: &[u8], batches: &[Vec<u8>]) -> Result<Vec<Vec<u8>>, Error>;
}

impl Options {
    /// Has `executor` run the probes of the residue route, except batches that are too small to be worth
    /// the journey. The other routes, the interpolation and the final check stay in this process.
    pub fn executor(self, executor: impl Executor + 'static) -> Self {
        Self { executor: Some(Arc::new(executor)), ..self }
    }
}
