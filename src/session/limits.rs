//! The limit on memory. Each stage announces what it will hold before it allocates.

use super::Session;
use crate::Error;
use crate::error::Bytes;

impl Session<'_> {
    /// The most that a job may hold at one time.
    pub(crate) fn memory_bytes(&self) -> f64 {
        *self.memory_bytes.get_or_init(|| self.options.memory_limit() as f64)
    }

    /// Fails if `what` would hold more than the limit, or than the system will give.
    pub(crate) fn check_memory(&self, what: &'static str, bytes: f64) -> Result<(), Error> {
        Error::check_memory(what, bytes, self.memory_bytes())?;
        require_available(what, bytes)?;
        if bytes > self.largest.get().0 {
            self.largest.set((bytes, what));
        }
        Ok(())
    }

    pub(super) fn explain_memory(&self) {
        let ((bytes, what), limit) = (self.largest.get(), Bytes(self.memory_bytes()));
        if bytes > 0.0 {
            self.explain(format_args!("memory: {} of {limit} reserved, for {what}", Bytes(bytes)));
        }
    }
}

/// Fails if the system would not give `bytes` more, since a failed allocation ends the process.
pub(crate) fn require_available(what: &'static str, bytes: f64) -> Result<(), Error> {
    /// Asking the system costs a call, which is not worth it for less.
    const LEAST_BYTES_ASKED: f64 = 2e7;
    // An optimiser may drop an allocation that nothing sees, and take it to have succeeded.
    let mut trial = Vec::<u8>::new();
    if bytes >= LEAST_BYTES_ASKED
        && std::hint::black_box(&mut trial).try_reserve_exact(bytes as usize).is_err()
    {
        return Err(Error::out_of_memory(what, bytes));
    }
    Ok(())
}
