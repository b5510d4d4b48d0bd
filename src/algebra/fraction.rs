//! Exact fractions that are reduced only on request.

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use num_traits::{One, Zero};

use crate::{Int, Integer, Rational};

/// A fraction with a positive denominator: one value of a black box.
///
/// [`new`](Self::new) does not reduce, since a gcd costs about twenty products and a value can
/// often be decoded as it is. The operators do reduce, so that long computations do not swell.
/// An [`Int`] or an engine's own rational type converts with `into()`.
#[derive(Clone)]
pub struct Fraction<I: Integer> {
    numerator: Int<I>,
    denominator: Int<I>,
    known_reduced: bool,
}

impl<I: Integer> Fraction<I> {
    /// `numerator / denominator`, or `None` if the denominator is zero.
    pub fn new(numerator: Int<I>, denominator: Int<I>) -> Option<Self> {
        let (numerator, denominator) =
            if denominator.is_negative() { (-numerator, -denominator) } else { (numerator, denominator) };
        let known_reduced = denominator.is_one();
        (!denominator.is_zero()).then_some(Self { numerator, denominator, known_reduced })
    }

    /// The numerator as it is held, which may share a factor with the denominator.
    pub fn numerator(&self) -> &Int<I> {
        &self.numerator
    }

    /// The denominator as it is held. It is positive.
    pub fn denominator(&self) -> &Int<I> {
        &self.denominator
    }

    /// The same number in lowest terms. Costs one gcd, unless it is known to be reduced.
    pub fn reduced(mut self) -> Self {
        self.reduce();
        self
    }

    /// `self / divisor` in lowest terms, or `None` if the divisor is zero.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        Self::new(&self.numerator * &divisor.denominator, &self.denominator * &divisor.numerator)
            .map(Self::reduced)
    }

    /// Returns whether anything cancelled.
    pub(crate) fn reduce(&mut self) -> bool {
        if std::mem::replace(&mut self.known_reduced, true) {
            return false;
        }
        let common = self.numerator.gcd(&self.denominator);
        if !common.is_one() {
            self.numerator = self.numerator.div_exact(&common);
            self.denominator = self.denominator.div_exact(&common);
        }
        !common.is_one()
    }

    /// Records that the two parts are coprime, which the caller knows.
    pub(crate) fn assume_reduced(self) -> Self {
        Self { known_reduced: true, ..self }
    }

    pub(crate) fn is_known_reduced(&self) -> bool {
        self.known_reduced
    }

    /// The size of the longer part.
    pub(crate) fn bits(&self) -> u64 {
        self.numerator.bits().max(self.denominator.bits())
    }

    fn over_both(numerator: Int<I>, a: &Self, b: &Self) -> Self {
        Self { numerator, denominator: &a.denominator * &b.denominator, known_reduced: false }.reduced()
    }
}

impl<R: Rational> From<R> for Fraction<R::Integer> {
    fn from(value: R) -> Self {
        let (numerator, denominator) = value.into_lowest_terms();
        Self { numerator: Int(numerator), denominator: Int(denominator), known_reduced: true }
    }
}

impl<I: Integer> Default for Fraction<I> {
    /// Zero.
    fn default() -> Self {
        Int::zero().into()
    }
}

impl<I: Integer> PartialEq for Fraction<I> {
    fn eq(&self, other: &Self) -> bool {
        if self.denominator == other.denominator {
            return self.numerator == other.numerator;
        }
        &self.numerator * &other.denominator == &other.numerator * &self.denominator
    }
}

impl<I: Integer> Eq for Fraction<I> {}

macro_rules! operator {
    ($Op:ident $op:ident |$a:ident, $b:ident| $numerator:expr) => {
        impl<I: Integer> $Op for &Fraction<I> {
            type Output = Fraction<I>;
            fn $op(self, $b: Self) -> Fraction<I> {
                let $a = self;
                Fraction::over_both($numerator, $a, $b)
            }
        }
        impl<I: Integer> $Op for Fraction<I> {
            type Output = Self;
            fn $op(self, other: Self) -> Self {
                (&self).$op(&other)
            }
        }
    };
}

operator!(Add add |a, b| &a.numerator * &b.denominator + &b.numerator * &a.denominator);
operator!(Sub sub |a, b| &a.numerator * &b.denominator - &b.numerator * &a.denominator);
operator!(Mul mul |a, b| &a.numerator * &b.numerator);

impl<I: Integer> Neg for Fraction<I> {
    type Output = Self;

    fn neg(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }
}

impl<I: Integer> fmt::Display for Fraction<I> {
    /// `p/q` as held, or `p` if `q` is 1.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.numerator)?;
        if self.denominator.is_one() { Ok(()) } else { write!(f, "/{}", self.denominator) }
    }
}

impl<I: Integer> fmt::Debug for Fraction<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
