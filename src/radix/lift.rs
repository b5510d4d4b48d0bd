//! Restores the factor `μ` that cancelled between numerator and denominator, without a search.
//!
//! If `μ·v` has small digits, then each digit `d` of `v` has `μ·d = p·β + c` with `c` small, so
//! `p/μ` is a convergent of `d/β` followed by a large partial quotient. Its denominator is `μ` or a
//! factor of it; multiply by it and repeat. This is rational reconstruction by continued fractions.

use std::borrow::Cow;

use num_traits::One;
use ratlift_backends::internal::close_convergent;

use super::{DigitList, Radix};
use crate::{Int, Integer};

/// A random fraction of `k` bits has about `k/2` partial quotients, and each exceeds `q` with probability
/// about `1/q`. So one above `k·2^7` turns up by chance about once in a hundred times.
const CHANCE_QUOTIENT_BITS: u64 = 7;

/// Each round finds one factor of `μ`, and costs a product with the whole value. After so many rounds it is
/// likely that each digit needs a further factor, as in `(x + 2^64)^300`. One sweep over the digits then
/// finds them all.
const ROUNDS_BEFORE_SWEEP: u32 = 8;

/// The bits by which digits must stay below a radix of `k` bits to count as small.
pub(crate) fn margin(k: u64) -> u64 {
    u64::from(k.max(1).ilog2()) + CHANCE_QUOTIENT_BITS
}

/// The digits of `μ·v` for each of `values`, for a `μ` of at most `mu_bits` bits that makes them
/// all small. Finds the true `μ` if `μ·c` is [`margin`] bits below the radix for every true digit `c`.
pub(crate) fn lift<I: Integer>(
    values: &[&Int<I>],
    radix: &Radix<I>,
    mu_bits: u64,
) -> Option<Vec<DigitList<I>>> {
    let k = radix.value().bits() - 1;
    let gap = margin(k);
    // Lower bits cannot change a convergent whose denominator is within the limit.
    let unneeded = k.saturating_sub(2 * (mu_bits + gap));
    let search =
        MultiplierSearch { values, radix, mu_bits, k, gap, unneeded, top: radix.value() >> unneeded };
    let mut best = search.settle(Int::one())?;
    let mut next = search.reread(&best);
    while let Some(reading) = next {
        next = search.reread(&reading);
        if reading.largest().map(Int::bits) < best.largest().map(Int::bits) {
            best = reading;
        }
    }
    Some(best.rows)
}

/// Small digits, and the multiplier that gave them.
struct Reading<I: Integer> {
    mu: Int<I>,
    rows: Vec<DigitList<I>>,
}

impl<I: Integer> Reading<I> {
    fn largest(&self) -> Option<&Int<I>> {
        self.rows.iter().flatten().map(|(_, digit)| digit).max_by_key(|digit| digit.bits())
    }
}

struct MultiplierSearch<'a, I: Integer> {
    values: &'a [&'a Int<I>],
    radix: &'a Radix<I>,
    mu_bits: u64,
    k: u64,
    gap: u64,
    unneeded: u64,
    /// The radix without its `unneeded` low bits.
    top: Int<I>,
}

impl<I: Integer> MultiplierSearch<'_, I> {
    /// Grows `mu` until every digit is small.
    fn settle(&self, mut mu: Int<I>) -> Option<Reading<I>> {
        for round in 1.. {
            let scaled = |value| if mu.is_one() { Cow::Borrowed(value) } else { Cow::Owned(value * &mu) };
            let read = |fits: &dyn Fn(&Int<I>) -> bool| -> Result<Vec<DigitList<I>>, Int<I>> {
                self.values.iter().map(|&value| self.radix.read(&scaled(value), fits)).collect()
            };
            let factor = match read(&|digit| self.fits(digit)) {
                Ok(rows) => return Some(Reading { mu, rows }),
                Err(large) if round % ROUNDS_BEFORE_SWEEP != 0 => self.factor_for(large)?,
                Err(_) => self.sweep(&read(&|_| true).ok()?)?,
            };
            mu = self.grow(&mu, factor)?;
        }
        None
    }

    fn fits(&self, digit: &Int<I>) -> bool {
        digit.bits() + self.gap <= self.k
    }

    /// The factor that makes the `large` digit small.
    fn factor_for(&self, large: Int<I>) -> Option<Int<I>> {
        close_convergent(&(large >> self.unneeded), &self.top, self.gap)
    }

    /// A factor that makes each digit of `rows` small in turn, as far as that goes.
    fn sweep(&self, rows: &[DigitList<I>]) -> Option<Int<I>> {
        let (radix, mut factor) = (self.radix.value(), Int::<I>::one());
        for (_, digit) in rows.iter().flatten() {
            let rest = (digit * &factor).floor_div_rem(radix).1;
            let rest = if rest.bits() < self.k { rest } else { rest - radix };
            if !self.fits(&rest) {
                let Some(larger) = self.factor_for(rest).and_then(|more| self.grow(&factor, more)) else {
                    break;
                };
                factor = larger;
            }
        }
        (!factor.is_one()).then_some(factor)
    }

    /// If `μ` is far larger than a digit, as in `x/2^300`, then `p/μ` is tiny and passes for a small
    /// digit. The convergent after that first large quotient gives another reading to compare.
    fn reread(&self, reading: &Reading<I>) -> Option<Reading<I>> {
        let largest =
            reading.largest().filter(|digit| self.k - digit.bits() < self.mu_bits.min(digit.bits()))?;
        let digit = (largest >> self.unneeded).abs();
        let p = close_convergent(&self.top.floor_div_rem(&digit).1, &digit, self.gap)?;
        let factor = (p * &self.top + (&digit >> 1)).floor_div_rem(&digit).0;
        self.settle(self.grow(&reading.mu, factor)?)
    }

    fn grow(&self, mu: &Int<I>, factor: Int<I>) -> Option<Int<I>> {
        (factor.bits() > 1).then(|| mu * factor).filter(|product| product.bits() <= self.mu_bits)
    }
}
