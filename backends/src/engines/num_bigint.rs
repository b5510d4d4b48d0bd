//! The adapter for num-bigint. Its own gcd and decimal parser are quadratic, so it keeps ours.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::{BigUint, Sign};
use num_traits::Euclid;

use super::NumBigint;
use crate::{Integer, Rational};

impl Integer for NumBigint {
    const NAME: &'static str = "num-bigint";

    fn from_limbs(negative: bool, limbs: &[u64]) -> Self {
        let magnitude = match *limbs {
            [limb] | [limb, 0] => BigUint::from(limb),
            _ => BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect()),
        };
        Self::from_biguint(if negative { Sign::Minus } else { Sign::Plus }, magnitude)
    }

    fn magnitude_limbs(&self) -> Cow<'_, [u64]> {
        self.iter_u64_digits().collect()
    }

    #[inline]
    fn sign_ordering(&self) -> Ordering {
        self.sign().cmp(&Sign::NoSign)
    }

    #[inline]
    fn bit_length(&self) -> u64 {
        self.bits()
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
        self.div_rem_euclid(divisor)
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

    fn low_zero_bits(&self) -> Option<u64> {
        self.trailing_zeros()
    }

    fn to_decimal(&self) -> String {
        self.to_string()
    }
}

impl Rational for num_rational::Ratio<NumBigint> {
    type Integer = NumBigint;

    fn into_lowest_terms(self) -> (NumBigint, NumBigint) {
        // `Ratio::new_raw` keeps no promise of lowest terms or of sign.
        let (numerator, denominator) = self.into_raw();
        assert!(denominator.sign() != Sign::NoSign, "the ratio's denominator is zero");
        let common = numerator.common_divisor(&denominator);
        let common = if denominator.sign() == Sign::Minus { -common } else { common };
        (numerator / &common, denominator / common)
    }
}
