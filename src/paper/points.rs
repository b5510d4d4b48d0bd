//! The paper's points, and the forecast that refuses one before it is formed.

use num_traits::{One, ToPrimitive};
use rand::RngExt;

use super::bounds::GivenBounds;
use crate::modular::Random;
use crate::{Error, Int, Integer, Options};

/// A value is reduced and read in a few dozen products of its size, so it is charged this many times
/// its bits. Under the default limit, that keeps one value to tens of seconds.
const WORK_PER_BIT: u64 = 16;

/// How many draws may be spent on a base that is coprime to the others.
const COPRIME_DRAWS: usize = 64;

/// So many attempts after the first move the point by 1. A box may be undefined on a long run of
/// integers, so each later one leaps `2^LEAP_BITS` times as far as the last, within a word.
const NEAR_ATTEMPTS: u64 = 2;
const LEAP_BITS: u64 = 12;
const LONGEST_LEAP_BITS: u64 = 60;

/// The points `βᵢ = (β + cᵢ)^(ratio^(i−1))`, for random `c₁ ≤ c₂ ≤ …` in `1..=spread`.
pub(super) struct Points<I: Integer> {
    radix: Int<I>,
    ratio: u64,
    /// 0 for the univariate methods, which add nothing.
    spread: u64,
}

impl<I: Integer> Points<I> {
    pub(super) fn univariate(radix: Int<I>) -> Self {
        Self { radix, ratio: 1, spread: 0 }
    }

    pub(super) fn multivariate(radix: Int<I>, ratio: u64, spread: u64) -> Result<Self, Error> {
        if spread == 0 {
            return Err(Error::invalid("the range N of the random offsets must be at least 1"));
        }
        Ok(Self { radix, ratio, spread })
    }

    /// The paper's point at attempt 0, and after that others for which its theorems hold as well.
    pub(super) fn choose(
        &self,
        variables: usize,
        attempt: usize,
        bounds: &GivenBounds<I>,
        max_bits: u64,
        random: &mut Random,
    ) -> Result<Vec<Int<I>>, Error> {
        let shift = match attempt as u64 {
            near @ 0..=NEAR_ATTEMPTS => near,
            far => random.random_range(far..1 << (LEAP_BITS * (far - NEAR_ATTEMPTS)).min(LONGEST_LEAP_BITS)),
        };
        let radix = &self.radix + Int::from(shift);
        let widest = log2(&(&radix + Int::from(self.spread)));
        check_forecast(widest * (self.ratio as f64).powi(variables as i32 - 1), bounds, max_bits)?;

        let mut bases = Vec::new();
        for _ in 0..variables {
            bases.push(self.draw(&radix, &bases, random));
        }
        crate::algebra::sort_by(&mut bases, &Int::cmp);
        let exponents = std::iter::successors(Some(1_u64), |exponent| exponent.checked_mul(self.ratio));
        Ok(bases.iter().zip(exponents).map(|(base, exponent)| base.pow(exponent)).collect())
    }

    /// A prime in two bases would divide `μ` to a huge power unless `f` or `g` has a term without
    /// those two variables. So bases are drawn coprime where the spread allows it.
    fn draw(&self, radix: &Int<I>, others: &[Int<I>], random: &mut Random) -> Int<I> {
        if self.spread == 0 {
            return radix.clone();
        }
        let mut draw = || radix + Int::from(random.random_range(1..=self.spread));
        let is_fit = |base: &Int<I>| self.ratio == 1 || others.iter().all(|other| other.gcd(base).is_one());
        std::iter::repeat_with(&mut draw).take(COPRIME_DRAWS).find(is_fit).unwrap_or_else(draw)
    }
}

/// Refuses a point whose largest coordinate has `point_bits`, if it or the value there is too large.
pub(super) fn check_forecast<I: Integer>(
    point_bits: f64,
    bounds: &GivenBounds<I>,
    max_bits: u64,
) -> Result<(), Error> {
    Error::check_size("the paper's point for these bounds", point_bits as u64, max_bits)?;
    let degree = bounds.degree.unwrap_or(0);
    let value_bits = (point_bits * degree as f64 + log2(&bounds.height)) as u64;
    Error::check_size("the value at the paper's point for these bounds", value_bits, max_bits)?;
    check_work(value_bits, max_bits)
}

/// Refuses a value that would take too long. A low `max_bits` caps sizes, and leaves the work alone.
pub(super) fn check_work(value_bits: u64, max_bits: u64) -> Result<(), Error> {
    Error::check_size(
        "reducing and reading the value at the paper's point",
        value_bits.saturating_mul(WORK_PER_BIT),
        max_bits.max(Options::default().max_bits),
    )
}

/// `log₂ |value|`, for estimates only.
pub(super) fn log2<I: Integer>(value: &Int<I>) -> f64 {
    let dropped = value.bits().saturating_sub(64);
    (value >> dropped).to_f64().map_or(0.0, |top| top.abs().log2()) + dropped as f64
}
