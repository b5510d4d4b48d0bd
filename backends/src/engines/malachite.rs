//! The adapter for malachite.

use std::borrow::Cow;
use std::cmp::Ordering;

use malachite_base::num::arithmetic::traits::{DivExact, DivMod, Gcd, Sign};
use malachite_base::num::factorization::traits::RemovePower;
use malachite_nz::natural::Natural;

use super::Malachite;
use crate::{Integer, Rational};

impl Integer for Malachite {
    const NAME: &'static str = "malachite";

    #[inline]
    fn from_limbs(negative: bool, limbs: &[u64]) -> Self {
        Self::from_sign_and_abs(!negative, Natural::from_limbs_asc(limbs))
    }

    #[inline]
    fn magnitude_limbs(&self) -> Cow<'_, [u64]> {
        Cow::Borrowed(self.unsigned_abs_ref().as_limbs_asc())
    }

    #[inline]
    fn sign_ordering(&self) -> Ordering {
        self.sign()
    }

    #[inline]
    fn bit_length(&self) -> u64 {
        // The engine's own method is not inlined, and this is called for every digit.
        let limbs = self.unsigned_abs_ref().as_limbs_asc();
        limbs.last().map_or(0, |top| 64 * limbs.len() as u64 - u64::from(top.leading_zeros()))
    }

    #[inline]
    fn negated(self) -> Self {
        -self
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn floor_div_rem(&self, divisor: &Self) -> (Self, Self) {
        self.div_mod(divisor)
    }

    fn shifted_left(&self, bits: u64) -> Self {
        self << bits
    }

    fn shifted_right(&self, bits: u64) -> Self {
        self >> bits
    }

    #[inline]
    fn from_word(value: i64) -> Self {
        Self::from(value)
    }

    fn add_in_place(&mut self, other: &Self) {
        *self += other;
    }

    fn subtract_in_place(&mut self, other: &Self) {
        *self -= other;
    }

    fn exact_quotient(&self, divisor: &Self) -> Self {
        self.div_exact(divisor)
    }

    fn common_divisor(&self, other: &Self) -> Self {
        self.unsigned_abs_ref().gcd(other.unsigned_abs_ref()).into()
    }

    fn without_factor(&self, factor: &Self) -> (Self, u64) {
        self.remove_power(factor)
    }

    fn from_decimal_digits(digits: &str) -> Self {
        digits.parse().expect("the caller checked the digits")
    }

    fn to_decimal(&self) -> String {
        self.to_string()
    }
}

impl Rational for malachite_q::Rational {
    type Integer = Malachite;

    fn into_lowest_terms(self) -> (Malachite, Malachite) {
        let non_negative = self.sign().is_ge();
        let (numerator, denominator) = self.into_numerator_and_denominator();
        (Malachite::from_sign_and_abs(non_negative, numerator), denominator.into())
    }
}
