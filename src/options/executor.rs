//! Other processes or machines that replay a tape.

use crate::Error;

/// Carries bytes to workers and back.
pub trait Executor: Send + Sync {
    /// For each of `batches` in order, what a worker makes of it with `tape`.
    fn replay(&self, tape: &[u8], batches: &[Vec<u8>]) -> Result<Vec<Vec<u8>>, Error>;
}
