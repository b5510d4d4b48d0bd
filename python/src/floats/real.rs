//! Real numbers of about size 1, at two kinds of precision.

use num_traits::{ToPrimitive, Zero};
use ratlift::Int;

use crate::Engine;

/// Twice the 53 bits of a double.
pub(super) const PAIR_BITS: i64 = 106;

/// Arithmetic in which one operation on numbers below 4 is off by a few units of `2^-bits`.
pub(super) trait Real: Clone {
    /// `value · 2^exponent`.
    fn new(value: &Int<Engine>, exponent: i64, bits: i64) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn negated(self) -> Self;
    fn times(&self, other: &Self, bits: i64) -> Self;
    /// `self / 2^count`.
    fn halved(self, count: i64) -> Self;
    /// A pair from 1 to 2 in size, and the power of two that it is to be multiplied by. `None` for zero.
    fn leading(&self, bits: i64) -> Option<(Pair, i64)>;
}

/// `2^exponent`, for the exponent of a normal double.
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// `value · 2^exponent`, for any exponent.
pub(super) fn scaled(value: f64, exponent: i64) -> f64 {
    if exponent.abs() <= 1022 {
        return value * power_of_two(exponent);
    }
    let exponent = exponent.clamp(-3000, 3000);
    let third = power_of_two(exponent / 3);
    value * power_of_two(exponent - exponent / 3 * 2) * third * third
}

/// `⌊log₂ value⌋`, for a positive normal double.
pub(super) fn exponent_of(value: f64) -> i64 {
    (value.to_bits() >> 52) as i64 - 1023
}

/// The sum of two doubles, of which the second is below the last bit of the first (Dekker).
#[derive(Clone, Copy, Default)]
pub(super) struct Pair(pub(super) f64, f64);

impl Pair {
    /// `a + b`, exactly (Knuth).
    fn sum(a: f64, b: f64) -> Self {
        let sum = a + b;
        let from_b = sum - a;
        Self(sum, (a - (sum - from_b)) + (b - from_b))
    }

    /// The quotient, rounded to a double.
    pub(super) fn over(self, divisor: Self) -> f64 {
        let guess = self.0 / divisor.0;
        guess + self.plus(&divisor.times(&Self(-guess, 0.0), PAIR_BITS)).0 / divisor.0
    }
}

impl Real for Pair {
    fn new(value: &Int<Engine>, exponent: i64, _: i64) -> Self {
        // What is left has room to be rounded up within an `i128`.
        let dropped = value.bits().saturating_sub(120);
        let top = (value >> dropped).to_i128().expect("it has at most 121 bits");
        let high = top as f64;
        Self(high, (top - high as i128) as f64).halved(-exponent - dropped as i64)
    }

    fn plus(&self, other: &Self) -> Self {
        let Self(high, low) = Self::sum(self.0, other.0);
        Self::sum(high, low + (self.1 + other.1))
    }

    fn negated(self) -> Self {
        Self(-self.0, -self.1)
    }

    fn times(&self, other: &Self, _: i64) -> Self {
        let high = self.0 * other.0;
        Self::sum(high, self.0.mul_add(other.0, -high) + (self.0 * other.1 + self.1 * other.0))
    }

    fn halved(self, count: i64) -> Self {
        Self(scaled(self.0, -count), scaled(self.1, -count))
    }

    fn leading(&self, _: i64) -> Option<(Pair, i64)> {
        let exponent = self.0.is_normal().then(|| exponent_of(self.0.abs()))?;
        Some((self.halved(exponent), exponent))
    }
}

/// A multiple of `2^-bits`.
#[derive(Clone)]
pub(super) struct Fixed(Int<Engine>);

impl Real for Fixed {
    fn new(value: &Int<Engine>, exponent: i64, bits: i64) -> Self {
        let shift = exponent + bits;
        Self(if shift < 0 { value >> shift.unsigned_abs() } else { value << shift.unsigned_abs() })
    }

    fn plus(&self, other: &Self) -> Self {
        Self(&self.0 + &other.0)
    }

    fn negated(self) -> Self {
        Self(-self.0)
    }

    fn times(&self, other: &Self, bits: i64) -> Self {
        Self(&self.0 * &other.0).halved(bits)
    }

    fn halved(self, count: i64) -> Self {
        Self(self.0 >> count.unsigned_abs())
    }

    fn leading(&self, bits: i64) -> Option<(Pair, i64)> {
        let top = self.0.bits() as i64 - 1;
        (!self.0.is_zero()).then(|| (Pair::new(&self.0, -top, PAIR_BITS), top - bits))
    }
}
