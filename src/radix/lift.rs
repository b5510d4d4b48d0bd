//! Restores the factor `μ` that cancelled between numerator and denominator, without a search.
//!
//! If `μ·v` has small digits, then each digit `d` of `v` has `μ·d = p·β + c` with `c` small, so
//! `p/μ` is a convergent of `d/β` followed by a large partial quotient. Its denominator is `μ` or a
//! factor of it; multiply by it and repeat.

use std::borrow::Cow;

use num_traits::One;
use ratlift_backends::internal::close_convergent;

use super::{Digits, Radix};
use crate::{Int, Integer};

/// The bits by which digits must stay below a radix of `k` bits to count as small.
///
/// A random `k`-bit fraction has a partial quotient of this size about once in a hundred times.
pub(crate) fn margin(k: u64) -> u64 {
    u64::from(k.max(1).ilog2()) + 7
}

/// The digits of `μ·v` for each of `values`, for a `μ` of at most `mu_bits` bits that makes them
/// all small. Finds the true `μ` if `μ·c` is [`margin`] bits below the radix for every true digit `c`.
pub(crate) fn lift<I: Integer>(values: &[&Int<I>], radix: &Radix<I>, mu_bits: u64) -> Option<Vec<Digits<I>>> {
    let k = radix.value().bits() - 1;
    let gap = margin(k);
    let fits = |digit: &Int<I>| digit.bits() + gap <= k;
    // Lower bits cannot change a convergent whose denominator is within the limit.
    let unneeded = k.saturating_sub(2 * (mu_bits + gap));
    let mut mu = Int::<I>::one();
    loop {
        let read = |&value: &&Int<I>| {
            let scaled = if mu.is_one() { Cow::Borrowed(value) } else { Cow::Owned(value * &mu) };
            radix.read(&scaled, &fits)
        };
        let large = match values.iter().map(read).collect() {
            Ok(rows) => return Some(rows),
            Err(digit) => digit,
        };
        let factor = close_convergent(&(large >> unneeded), &(radix.value() >> unneeded), gap)?;
        mu *= &factor;
        if factor.bits() < 2 || mu.bits() > mu_bits {
            return None;
        }
    }
}
