//! Sizes of results, which are forecast before anything is allocated.

use crate::Error;

/// The largest result of one operation: four gigabytes. No engine holds a much longer integer.
pub(super) const MOST_RESULT_BITS: u64 = 1 << 35;

/// What a term takes besides its exponents and the limbs of its coefficient.
const TERM_OVERHEAD_BITS: f64 = 256.0;

pub(crate) fn check_bits(bits: f64) -> Result<(), Error> {
    Error::check_size("the result", bits as u64, MOST_RESULT_BITS).map_err(Error::at_fixed_limit)
}

pub(crate) fn of_terms(terms: f64, variables: usize, height: u64) -> f64 {
    terms * (32.0 * variables as f64 + height as f64 + TERM_OVERHEAD_BITS)
}

pub(super) fn check_terms(terms: f64, variables: usize, height: u64) -> Result<(), Error> {
    check_bits(of_terms(terms, variables, height))
}

/// The number of monomials with at most these degrees.
pub(crate) fn monomials_in_box(degrees: &[u32]) -> f64 {
    degrees.iter().map(|&degree| f64::from(degree) + 1.0).product()
}

/// The number of monomials of total degree at most `degree`.
pub(crate) fn monomials_up_to(degree: u64, variables: u64) -> f64 {
    let (short, long) = (degree.min(variables), degree.max(variables) as f64);
    let counts = (1..=short).scan(1.0, |count: &mut f64, i| {
        *count *= (long + i as f64) / i as f64;
        count.is_finite().then_some(*count)
    });
    counts
        .enumerate()
        .last()
        .map_or(1.0, |(steps, count)| if steps as u64 + 1 == short { count } else { f64::MAX })
}

/// An exponent of a result, if it fits.
pub(super) fn exponent(wide: Option<u64>) -> Result<u32, Error> {
    let narrow = wide.and_then(|wide| u32::try_from(wide).ok());
    narrow.ok_or_else(|| Error::invalid("an exponent of the result is above the limit of 2^32 - 1"))
}
