//! Operators on [`Int`], written once for all engines and every mix of owned and borrowed.

use std::iter::{Product, Sum};
use std::ops::{
    Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Shl, Shr, Sub, SubAssign,
};

use num_traits::{One, Zero};

use crate::{Int, Integer};

fn truncated_div_rem<I: Integer>(dividend: &Int<I>, divisor: &Int<I>) -> (Int<I>, Int<I>) {
    assert!(!divisor.is_zero(), "division by zero");
    let (quotient, remainder) = dividend.clone().abs().floor_div_rem(&divisor.clone().abs());
    (
        if dividend.is_negative() == divisor.is_negative() { quotient } else { -quotient },
        if dividend.is_negative() { -remainder } else { remainder },
    )
}

macro_rules! operator {
    ($Op:ident $op:ident $Assign:ident $assign:ident, |$a:ident, $b:ident| $new:expr, $in_place:expr) => {
        impl<I: Integer> $Op<&Int<I>> for &Int<I> {
            type Output = Int<I>;
            fn $op(self, $b: &Int<I>) -> Int<I> {
                let $a = self;
                $new
            }
        }
        impl<I: Integer> $Assign<&Int<I>> for Int<I> {
            fn $assign(&mut self, $b: &Int<I>) {
                let $a = self;
                $in_place
            }
        }
        impl<I: Integer> $Assign<Int<I>> for Int<I> {
            fn $assign(&mut self, other: Int<I>) {
                self.$assign(&other);
            }
        }
        impl<I: Integer> $Assign<i64> for Int<I> {
            fn $assign(&mut self, other: i64) {
                self.$assign(&Int::from(other));
            }
        }
        operator!(@owned $Op $op $assign: Int<I>, &Int<I>, i64);
        operator!(@mixed $Op $op |a, b|
            &Int<I>, Int<I> => a, &b;
            &Int<I>, i64 => a, &Int::from(b);
            i64, Int<I> => &Int::<I>::from(a), &b;
            i64, &Int<I> => &Int::<I>::from(a), b);
    };
    (@owned $Op:ident $op:ident $assign:ident: $($Right:ty),*) => {
        $(impl<I: Integer> $Op<$Right> for Int<I> {
            type Output = Int<I>;
            fn $op(mut self, other: $Right) -> Int<I> {
                self.$assign(other);
                self
            }
        })*
    };
    (@mixed $Op:ident $op:ident |$a:ident, $b:ident| $($Left:ty, $Right:ty => $left:expr, $right:expr);*) => {
        $(impl<I: Integer> $Op<$Right> for $Left {
            type Output = Int<I>;
            fn $op(self, $b: $Right) -> Int<I> {
                let $a = self;
                <&Int<I> as $Op<&Int<I>>>::$op($left, $right)
            }
        })*
    };
}

operator!(Add add AddAssign add_assign, |a, b| Int(a.0.plus(&b.0)), a.0.add_in_place(&b.0));
operator!(Sub sub SubAssign sub_assign, |a, b| Int(a.0.minus(&b.0)), a.0.subtract_in_place(&b.0));
operator!(Mul mul MulAssign mul_assign, |a, b| Int(a.0.times(&b.0)), a.0 = a.0.times(&b.0));
operator!(Div div DivAssign div_assign, |a, b| truncated_div_rem(a, b).0, *a = truncated_div_rem(a, b).0);
operator!(Rem rem RemAssign rem_assign, |a, b| truncated_div_rem(a, b).1, *a = truncated_div_rem(a, b).1);

macro_rules! shift {
    ($Op:ident $op:ident $method:ident: $($Left:ty),*) => {
        $(impl<I: Integer> $Op<u64> for $Left {
            type Output = Int<I>;
            fn $op(self, bits: u64) -> Int<I> {
                Int(self.0.$method(bits))
            }
        })*
    };
}

shift!(Shl shl shifted_left: Int<I>, &Int<I>);
shift!(Shr shr shifted_right: Int<I>, &Int<I>);

impl<I: Integer> Neg for Int<I> {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0.negated())
    }
}

impl<I: Integer> Neg for &Int<I> {
    type Output = Int<I>;

    fn neg(self) -> Int<I> {
        -self.clone()
    }
}

impl<I: Integer> Sum for Int<I> {
    fn sum<T: Iterator<Item = Self>>(terms: T) -> Self {
        terms.fold(Self::zero(), |sum, term| sum + term)
    }
}

impl<I: Integer> Product for Int<I> {
    /// Multiplies in a balanced tree, so that many factors do not cost quadratic time.
    fn product<T: Iterator<Item = Self>>(factors: T) -> Self {
        let mut pending: Vec<Self> = Vec::new();
        for mut factor in factors {
            while let Some(peer) = pending.pop_if(|last| last.bits() < 2 * factor.bits()) {
                factor *= peer;
            }
            pending.push(factor);
        }
        pending.into_iter().rev().reduce(|product, factor| product * factor).unwrap_or_else(Self::one)
    }
}
