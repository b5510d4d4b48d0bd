//! Numbers, polynomials and rational functions as expressions.

use num_traits::{One, ToPrimitive};
use rustc_hash::FxHashMap;

use super::{Expression, Operator};
use crate::{Fraction, Int, Integer, Polynomial, RationalFunction};

impl Expression {
    /// The integer that is written `decimal`, with any minus sign.
    pub(super) fn of_decimal(decimal: &str) -> Self {
        let digits = |digits: &str| Self::new(Operator::Digits(digits.into()), []);
        decimal.strip_prefix('-').map_or_else(|| digits(decimal), |magnitude| -digits(magnitude))
    }

    fn of_integer(value: &(impl ToPrimitive + ToString)) -> Self {
        match value.to_i64() {
            Some(word) => Self::new(Operator::Word(word), []),
            None => Self::of_decimal(&value.to_string()),
        }
    }
}

macro_rules! from_machine_integers {
    ($($Integer:ty),*) => {$(
        impl From<$Integer> for Expression {
            fn from(value: $Integer) -> Self {
                Self::of_integer(&value)
            }
        }
    )*};
}

from_machine_integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

impl From<&Self> for Expression {
    fn from(expression: &Self) -> Self {
        expression.clone()
    }
}

impl<I: Integer> From<&Int<I>> for Expression {
    fn from(value: &Int<I>) -> Self {
        Self::of_integer(value)
    }
}

impl<I: Integer> From<&Fraction<I>> for Expression {
    fn from(value: &Fraction<I>) -> Self {
        let above = Self::from(value.numerator());
        if value.denominator().is_one() { above } else { above / Self::from(value.denominator()) }
    }
}

impl<I: Integer> From<&Polynomial<I>> for Expression {
    fn from(polynomial: &Polynomial<I>) -> Self {
        let mut powers = FxHashMap::default();
        let mut power = |(variable, &exponent): (usize, &u32)| {
            let make = || Self::variable(variable).pow(exponent.into());
            powers.entry((variable, exponent)).or_insert_with(make).clone()
        };
        let term = |(row, coefficient): (&[u32], &Int<I>)| {
            let powers = row.iter().enumerate().filter(|&(_, &exponent)| exponent > 0).map(&mut power);
            std::iter::once(Self::from(coefficient)).chain(powers).product::<Self>()
        };
        polynomial.terms().map(term).sum()
    }
}

impl<I: Integer> From<&RationalFunction<I>> for Expression {
    fn from(function: &RationalFunction<I>) -> Self {
        let above = Self::from(function.numerator());
        if function.denominator().is_one() { above } else { above / Self::from(function.denominator()) }
    }
}

macro_rules! from_owned {
    ($($Type:ident),*) => {$(
        impl<I: Integer> From<$Type<I>> for Expression {
            fn from(value: $Type<I>) -> Self {
                Self::from(&value)
            }
        }
    )*};
}

from_owned!(Int, Fraction, Polynomial, RationalFunction);
