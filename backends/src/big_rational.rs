//! `num_rational::BigRational` and its `BigInt`, which is that of num-bigint 0.4 and so is no engine.

use num_bigint_04::{BigInt, Sign};
use num_rational::{BigRational, Ratio};

use crate::engines::NumBigint;
use crate::{Int, Integer, Rational};

impl<I: Integer> From<&BigInt> for Int<I> {
    fn from(value: &BigInt) -> Self {
        Self::from_limbs(value.sign() == Sign::Minus, &value.magnitude().to_u64_digits())
    }
}

impl<I: Integer> From<BigInt> for Int<I> {
    fn from(value: BigInt) -> Self {
        Self::from(&value)
    }
}

impl<I: Integer> From<&Int<I>> for BigInt {
    fn from(value: &Int<I>) -> Self {
        let halves = value.limbs().iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect();
        Self::new(if value.is_negative() { Sign::Minus } else { Sign::Plus }, halves)
    }
}

impl<I: Integer> From<Int<I>> for BigInt {
    fn from(value: Int<I>) -> Self {
        Self::from(&value)
    }
}

impl Rational for BigRational {
    type Integer = NumBigint;

    fn into_lowest_terms(self) -> (NumBigint, NumBigint) {
        let [numerator, denominator] =
            [self.numer(), self.denom()].map(|part| Int::<NumBigint>::from(part).0);
        Ratio::new_raw(numerator, denominator).into_lowest_terms()
    }
}
