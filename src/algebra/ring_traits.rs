//! The operators and the traits that all three algebraic types share.

use std::convert::Infallible;
use std::iter::{Product, Sum};
use std::ops::{Div, Neg};

use num_traits::{Inv, One, Pow, Zero};

use super::operators::{binary_operators, or_panic, tree_fold};
use super::{Fraction, Polynomial, RationalFunction};
use crate::{Error, Int, Integer};

binary_operators! {
    [I: Integer] Fraction<I>,
    [
        i64: |n| Int::from(n).into(),
        Int<I>: |n| n.into() => before_owned,
        &Int<I>: |n| n.clone().into() => beside_owned
    ];
    Add add AddAssign add_assign |a, b| a.plus(b, false);
    Sub sub SubAssign sub_assign |a, b| a.plus(b, true);
    Mul mul MulAssign mul_assign |a, b| a.times(b);
    Div div DivAssign div_assign |a, b| a.times(&b.inv());
}

binary_operators! {
    [I: Integer] Polynomial<I>,
    [
        i64: |n| Polynomial::constant(0, n.into()),
        Int<I>: |n| Polynomial::constant(0, n) => before_owned,
        &Int<I>: |n| Polynomial::constant(0, n.clone()) => before_owned
    ];
    Add add AddAssign add_assign |a, b| a.plus(b, false);
    Sub sub SubAssign sub_assign |a, b| a.plus(b, true);
    Mul mul MulAssign mul_assign |a, b| or_panic(a.checked_mul(b));
}

binary_operators! {
    [I: Integer] RationalFunction<I>,
    [
        i64: |n| RationalFunction::constant(0, Int::from(n)),
        Int<I>: |n| RationalFunction::constant(0, n) => before_owned,
        &Int<I>: |n| RationalFunction::constant(0, n.clone()) => before_owned,
        Fraction<I>: |q| RationalFunction::constant(0, q),
        &Fraction<I>: |q| RationalFunction::constant(0, q.clone()) => before_owned,
        Polynomial<I>: |f| f.into(),
        &Polynomial<I>: |f| f.clone().into()
    ];
    Add add AddAssign add_assign |a, b| or_panic(a.checked_add(b));
    Sub sub SubAssign sub_assign |a, b| or_panic(a.checked_sub(b));
    Mul mul MulAssign mul_assign |a, b| or_panic(a.checked_mul(b));
    Div div DivAssign div_assign |a, b| or_panic(a.checked_div(b));
}

/// A quotient with a polynomial in it is a rational function.
macro_rules! polynomial_quotients {
    ($($Left:ty, $Right:ty;)*) => {$(
        impl<I: Integer> Div<$Right> for $Left {
            type Output = RationalFunction<I>;
            fn div(self, divisor: $Right) -> RationalFunction<I> {
                RationalFunction::<I>::one() * self / divisor
            }
        }
    )*};
}

polynomial_quotients! {
    Polynomial<I>, Polynomial<I>; Polynomial<I>, &Polynomial<I>;
    &Polynomial<I>, Polynomial<I>; &Polynomial<I>, &Polynomial<I>;
    Polynomial<I>, i64; &Polynomial<I>, i64; i64, Polynomial<I>; i64, &Polynomial<I>;
    Polynomial<I>, Int<I>; &Polynomial<I>, Int<I>; Int<I>, Polynomial<I>;
    Polynomial<I>, &Int<I>; &Polynomial<I>, &Int<I>; &Int<I>, Polynomial<I>;
}

macro_rules! ring {
    ($Type:ident, $Exponent:ty, |$n:ident| $constant:expr, |$x:ident| $is_zero:expr, $is_one:expr) => {
        impl<I: Integer> Zero for $Type<I> {
            /// The constant 0, in no variables.
            fn zero() -> Self {
                let $n = Int::<I>::zero();
                $constant
            }
            fn is_zero(&self) -> bool {
                let $x = self;
                $is_zero
            }
        }

        impl<I: Integer> One for $Type<I> {
            /// The constant 1, in no variables.
            fn one() -> Self {
                let $n = Int::<I>::one();
                $constant
            }
            fn is_one(&self) -> bool {
                let $x = self;
                $is_one
            }
        }

        impl<I: Integer> Neg for $Type<I> {
            type Output = Self;
            fn neg(self) -> Self {
                self.negated()
            }
        }

        impl<I: Integer> Neg for &$Type<I> {
            type Output = $Type<I>;
            fn neg(self) -> $Type<I> {
                self.clone().negated()
            }
        }

        // Only for references: on the type itself it would take precedence over the inherent `pow`,
        // and move its operand.
        impl<I: Integer> Pow<$Exponent> for &$Type<I> {
            type Output = $Type<I>;
            fn pow(self, exponent: $Exponent) -> $Type<I> {
                $Type::pow(self, exponent)
            }
        }

        ring!(@fold $Type, Sum sum zero +);
        ring!(@fold $Type, Product product one *);
    };
    (@fold $Type:ident, $Fold:ident $fold:ident $neutral:ident $operator:tt) => {
        impl<I: Integer> $Fold for $Type<I> {
            fn $fold<T: Iterator<Item = Self>>(items: T) -> Self {
                let Ok(folded) = tree_fold(items, |a, b| Ok::<_, Infallible>(a $operator b));
                folded.unwrap_or_else(Self::$neutral)
            }
        }

        impl<'a, I: Integer> $Fold<&'a Self> for $Type<I> {
            fn $fold<T: Iterator<Item = &'a Self>>(items: T) -> Self {
                items.cloned().$fold()
            }
        }
    };
}

ring!(Fraction, i64, |n| n.into(), |x| x.numerator().is_zero(), x.numerator() == x.denominator());
ring!(Polynomial, u64, |n| Self::constant(0, n), |x| x.is_zero(), x.is_one());
ring!(RationalFunction, i64, |n| Self::constant(0, n), |x| x.is_zero(), x.is_one());

macro_rules! field {
    ($($Type:ident),*) => {$(
        impl<I: Integer> Inv for &$Type<I> {
            type Output = $Type<I>;
            fn inv(self) -> $Type<I> {
                or_panic(self.recip().ok_or(Error::DivisionByZero { place: None }))
            }
        }

        impl<I: Integer> Inv for $Type<I> {
            type Output = Self;
            fn inv(self) -> Self {
                (&self).inv()
            }
        }
    )*};
}

field!(Fraction, RationalFunction);

impl<I: Integer> Default for Polynomial<I> {
    /// Zero, in no variables.
    fn default() -> Self {
        Self::zero()
    }
}

impl<I: Integer> Default for RationalFunction<I> {
    /// Zero, in no variables.
    fn default() -> Self {
        Self::zero()
    }
}
