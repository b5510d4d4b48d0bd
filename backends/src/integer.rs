//! What an engine must provide, with one meaning for each operation.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt::Debug;
use std::hash::Hash;

use crate::{decimal, euclid};

/// A signed integer of any size.
///
/// Algorithms use it through [`Int`](crate::Int), which adds operators and checks the
/// preconditions stated here. The provided methods are subquadratic if `times` and
/// `floor_div_rem` are; override those that the engine does better.
///
/// No engine survives a failed allocation, so callers bound a result's size before forming it.
pub trait Integer: Clone + Debug + Hash + Ord + Send + Sync + 'static {
    /// The engine's name, as shown to users.
    const NAME: &'static str;

    /// The integer whose magnitude has these 64-bit limbs, lowest first. High zeros are allowed.
    fn from_limbs(negative: bool, limbs: &[u64]) -> Self;

    /// The 64-bit limbs of the magnitude, lowest first, with no high zero.
    fn magnitude_limbs(&self) -> Cow<'_, [u64]>;

    /// How `self` compares with zero.
    fn sign_ordering(&self) -> Ordering;

    /// The number of bits in the magnitude: 4 for −8, and 0 for 0.
    fn bit_length(&self) -> u64;

    /// `−self`.
    fn negated(self) -> Self;

    /// `self + other`.
    fn plus(&self, other: &Self) -> Self;

    /// `self − other`.
    fn minus(&self, other: &Self) -> Self;

    /// `self · other`.
    fn times(&self, other: &Self) -> Self;

    /// `(q, r)` with `self = q · divisor + r` and `0 ≤ r < divisor`, for a positive divisor.
    fn floor_div_rem(&self, divisor: &Self) -> (Self, Self);

    /// `self · 2^bits`.
    fn shifted_left(&self, bits: u64) -> Self;

    /// `⌊self / 2^bits⌋`.
    fn shifted_right(&self, bits: u64) -> Self;

    /// The integer equal to `value`.
    fn from_word(value: i64) -> Self {
        Self::from_limbs(value < 0, &[value.unsigned_abs()])
    }

    /// `self += other`.
    fn add_in_place(&mut self, other: &Self) {
        *self = self.plus(other);
    }

    /// `self −= other`.
    fn subtract_in_place(&mut self, other: &Self) {
        *self = self.minus(other);
    }

    /// The exponent of 2 in `self`, or `None` for 0.
    fn low_zero_bits(&self) -> Option<u64> {
        let limbs = self.magnitude_limbs();
        let index = limbs.iter().position(|&limb| limb != 0)?;
        Some(64 * index as u64 + u64::from(limbs[index].trailing_zeros()))
    }

    /// `self / divisor`, for a positive divisor that divides `self`; otherwise any integer.
    fn exact_quotient(&self, divisor: &Self) -> Self {
        self.floor_div_rem(divisor).0
    }

    /// The greatest common divisor, never negative; that of 0 and 0 is 0.
    fn common_divisor(&self, other: &Self) -> Self {
        euclid::gcd(self, other)
    }

    /// `(c, e)` with `self = c · factor^e` and `e` greatest, for `self ≠ 0` and `factor ≥ 2`.
    fn without_factor(&self, factor: &Self) -> (Self, u64) {
        let divide = |value: &Self, by: &Self| {
            let (quotient, remainder) = value.floor_div_rem(by);
            remainder.sign_ordering().is_eq().then_some(quotient)
        };
        let Some(quotient) = divide(self, factor) else { return (self.clone(), 0) };
        // Squaring the factor keeps the number of divisions logarithmic in the count.
        let (rest, pairs) = quotient.without_factor(&factor.times(factor));
        match divide(&rest, factor) {
            Some(last) => (last, 2 * pairs + 2),
            None => (rest, 2 * pairs + 1),
        }
    }

    /// The value of `digits`, which holds one or more ASCII digits and nothing else.
    fn from_decimal_digits(digits: &str) -> Self {
        decimal::parse(digits.as_bytes())
    }

    /// The decimal digits, after a `-` if negative.
    fn to_decimal(&self) -> String {
        decimal::print(self)
    }
}

/// An engine's own rational type, or anything else that is a fraction in lowest terms.
pub trait Rational {
    /// The engine of the two parts.
    type Integer: Integer;

    /// The numerator and the denominator. They are coprime and the second is positive.
    fn into_lowest_terms(self) -> (Self::Integer, Self::Integer);
}
