//! The adapter for rug (GMP).

use std::borrow::Cow;
use std::cmp::Ordering;

use rug::Complete;
use rug::integer::Order;

use super::Rug;
use crate::{Integer, Rational};

fn shift_count(bits: u64) -> usize {
    usize::try_from(bits).unwrap_or(usize::MAX)
}

impl Integer for Rug {
    const NAME: &'static str = "rug";

    #[inline]
    fn from_limbs(negative: bool, limbs: &[u64]) -> Self {
        let magnitude = Self::from_digits(limbs, Order::Lsf);
        if negative { -magnitude } else { magnitude }
    }

    #[inline]
    fn magnitude_limbs(&self) -> Cow<'_, [u64]> {
        #[cfg(target_pointer_width = "64")]
        return Cow::Borrowed(self.as_limbs());
        #[cfg(not(target_pointer_width = "64"))]
        return Cow::Owned(self.to_digits(Order::Lsf));
    }

    #[inline]
    fn sign_ordering(&self) -> Ordering {
        self.cmp0()
    }

    #[inline]
    fn bit_length(&self) -> u64 {
        // `significant_bits` panics from 2^32 bits up.
        self.significant_digits::<bool>() as u64
    }

    #[inline]
    fn negated(self) -> Self {
        -self
    }

    fn plus(&self, other: &Self) -> Self {
        (self + other).complete()
    }

    fn minus(&self, other: &Self) -> Self {
        (self - other).complete()
    }

    fn times(&self, other: &Self) -> Self {
        (self * other).complete()
    }

    fn floor_div_rem(&self, divisor: &Self) -> (Self, Self) {
        self.div_rem_floor_ref(divisor).complete()
    }

    fn shifted_left(&self, bits: u64) -> Self {
        (self << shift_count(bits)).complete()
    }

    fn shifted_right(&self, bits: u64) -> Self {
        (self >> shift_count(bits)).complete()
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
        self.div_exact_ref(divisor).complete()
    }

    fn common_divisor(&self, other: &Self) -> Self {
        self.gcd_ref(other).complete()
    }

    fn without_factor(&self, factor: &Self) -> (Self, u64) {
        let (rest, count) = self.remove_factor_ref(factor).complete();
        (rest, count.into())
    }

    fn from_decimal_digits(digits: &str) -> Self {
        digits.parse().expect("the caller checked the digits")
    }

    fn to_decimal(&self) -> String {
        self.to_string()
    }
}

impl Rational for rug::Rational {
    type Integer = Rug;

    fn into_lowest_terms(self) -> (Rug, Rug) {
        self.into_numer_denom()
    }
}
