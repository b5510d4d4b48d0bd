//! Conversions between [`Fraction`] and `num_rational::BigRational`.

use num_rational::BigRational;

use super::Fraction;
use crate::Integer;

impl<I: Integer> Fraction<I> {
    /// The same number on any engine, or `None` if `new_raw` gave it a zero denominator.
    /// On num-bigint, `into()` converts too.
    ///
    /// # Examples
    /// ```
    /// use num_rational::BigRational;
    /// use ratlift::{Fraction, engines::NumBigint};
    ///
    /// let half = BigRational::new(1.into(), 2.into());
    /// let fraction = Fraction::<NumBigint>::from_big_rational(&half).unwrap();
    /// assert_eq!(BigRational::from(fraction * 3), half * BigRational::from_integer(3.into()));
    /// ```
    pub fn from_big_rational(value: &BigRational) -> Option<Self> {
        Self::new(value.numer().into(), value.denom().into())
    }
}

impl<I: Integer> From<&Fraction<I>> for BigRational {
    fn from(value: &Fraction<I>) -> Self {
        let value = value.in_lowest_terms();
        Self::new_raw(value.numerator().into(), value.denominator().into())
    }
}

impl<I: Integer> From<Fraction<I>> for BigRational {
    fn from(value: Fraction<I>) -> Self {
        Self::from(&value)
    }
}
