//! Refusals of what is too large: their kinds, and their wording.

use std::fmt;

use super::Error;

/// Which limit an [`Error::TooLarge`] has met, and so what could help.
///
/// # Examples
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use ratlift::{Error, Int, Options, Refusal, engines::NumBigint, from_fn};
///
/// let outcome = Options::new().max_bits(500).recover(&mut from_fn(1, |p: &[Int<NumBigint>]| p[0].pow(1000)));
/// assert!(matches!(outcome, Err(Error::TooLarge { refusal: Refusal::Number, .. })));
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// One number would be longer than [`Options::max_bits`](crate::Options::max_bits) allows.
    Number,
    /// A stage would hold more than [`Options::memory`](crate::Options::memory) allows.
    Memory,
    /// The answer itself is forecast to take more than the job may hold.
    Answer,
    /// The operating system would not give the memory.
    System,
    /// A limit that no option changes.
    FixedLimit,
}

impl Refusal {
    /// Whether the job would fit with fewer unknowns or fewer variables. The message does not say so, since
    /// only the caller knows whether its user can ask for that.
    pub fn suggests_smaller_job(self) -> bool {
        matches!(self, Self::Memory | Self::Answer | Self::System)
    }
}

impl Error {
    /// For a model whose work on `what` has met a limit of its own, which the `explanation` describes.
    pub fn out_of_reach(what: &'static str, explanation: impl Into<String>) -> Self {
        let (refusal, explanation) = (Refusal::FixedLimit, Some(explanation.into()));
        Self::TooLarge { what, bits: u64::MAX, limit: 0, refusal, explanation }
    }

    /// Fails if the number `what`, forecast at `bits`, is over `limit`.
    pub(crate) fn check_size(what: &'static str, bits: u64, limit: u64) -> Result<(), Self> {
        if bits > limit { Err(Self::too_large(what, bits, limit)) } else { Ok(()) }
    }

    pub(crate) fn too_large(what: &'static str, bits: u64, limit: u64) -> Self {
        Self::TooLarge { what, bits, limit, refusal: Refusal::Number, explanation: None }
    }

    fn refused(refusal: Refusal, what: &'static str, [bytes, limit]: [f64; 2], explanation: String) -> Self {
        let (bits, limit) = ((8.0 * bytes) as u64, (8.0 * limit) as u64);
        Self::TooLarge { what, bits, limit, refusal, explanation: Some(explanation) }
    }

    /// Fails if `what` would take more `bytes` than `limit`.
    pub(crate) fn check_memory(what: &'static str, bytes: f64, limit: f64) -> Result<(), Self> {
        if bytes <= limit {
            return Ok(());
        }
        let explanation = format!(
            "{what} needs about {}, and the limit is {}; option `memory` or option `max_bits` raises it",
            Bytes(bytes),
            Bytes(limit)
        );
        Err(Self::refused(Refusal::Memory, what, [bytes, limit], explanation))
    }

    /// This refusal, for a limit that no option changes.
    pub(crate) fn at_fixed_limit(self) -> Self {
        let Self::TooLarge { what, bits, limit, .. } = self else { return self };
        let explanation = format!("{what} needs about {}, and the limit is {}", Bits(bits), Bits(limit));
        Self::TooLarge { what, bits, limit, refusal: Refusal::FixedLimit, explanation: Some(explanation) }
    }

    /// For an answer that is forecast to take `bytes`, on the grounds of `forecast`.
    pub(crate) fn too_large_answer(forecast: &str, bytes: f64, limit: f64) -> Self {
        let explanation = format!(
            "the answer is too large to expand: {forecast}, or about {}. The limit is {}; option `memory` or option `max_bits` raises it",
            Bytes(bytes),
            Bytes(limit)
        );
        Self::refused(Refusal::Answer, "the answer", [bytes, limit], explanation)
    }

    /// For a job that may be huge, and has shown no sign of cancelling by the time `what` has so many `bits`.
    pub(crate) fn does_not_cancel(what: &'static str, bits: u64, limit: u64) -> Self {
        let explanation = format!(
            "the powers and products of this job are too large unless they cancel, and {what} has already reached {}; \
             option `max_bits` lets it go further",
            Bits(bits)
        );
        Self::TooLarge { what, bits, limit, refusal: Refusal::Number, explanation: Some(explanation) }
    }

    pub(crate) fn out_of_memory(what: &'static str, bytes: f64) -> Self {
        let explanation =
            format!("{what} needs about {} of memory, which the system will not give", Bytes(bytes));
        Self::refused(Refusal::System, what, [bytes, bytes - 1.0], explanation)
    }
}

pub(super) struct Bits(pub(super) u64);

impl fmt::Display for Bits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            bits @ ..10_000_000 => write!(f, "{bits} bits"),
            u64::MAX => f.write_str("2^64 bits or more"),
            bits => write!(f, "{:.2e} bits", bits as f64),
        }
    }
}

/// An amount of memory, shown in a unit that suits it.
pub(crate) struct Bytes(pub(crate) f64);

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            ..1e3 => write!(f, "{:.0} bytes", self.0),
            ..1e6 => write!(f, "{:.0} kB", self.0 / 1e3),
            ..1e9 => write!(f, "{:.0} MB", self.0 / 1e6),
            ..1e13 => write!(f, "{:.1} GB", self.0 / 1e9),
            _ => write!(f, "{:.0e} bytes", self.0),
        }
    }
}
