//! Exact fractions that are reduced only on request.

use std::borrow::Cow;
use std::fmt;

use num_traits::{One, Zero};

use super::operators::or_panic;
use crate::{Error, Int, Integer, Rational};

/// A fraction with a positive denominator: one value of a black box.
///
/// [`new`](Self::new) does not reduce, since a gcd costs about twenty products and a value can
/// often be decoded as it is. The operators do reduce, so that long computations do not swell.
/// They take fractions, [`Int`]s and `i64`s, owned or borrowed, and `/` panics on a zero divisor.
/// A borrowed fraction takes an [`Int`] only owned, and on its right. An [`Int`] or an engine's own
/// rational type converts with `into()`.
///
/// # Examples
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use ratlift::{Fraction, engines::NumBigint};
///
/// let third: Fraction<NumBigint> = "2/6".parse()?;
/// assert_eq!((1 - &third).pow(-2).to_string(), "9/4");
/// assert!(third < "1/2".parse()?);
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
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
        Some(self.times(&divisor.recip()?))
    }

    /// `1/self`, or `None` for zero.
    pub fn recip(&self) -> Option<Self> {
        let inverse = Self::new(self.denominator.clone(), self.numerator.clone())?;
        Some(Self { known_reduced: self.known_reduced, ..inverse })
    }

    /// `self^exponent` in lowest terms, with `0^0 = 1`.
    ///
    /// # Panics
    /// Panics where [`checked_pow`](Self::checked_pow) fails.
    pub fn pow(&self, exponent: i64) -> Self {
        or_panic(self.checked_pow(exponent))
    }

    /// `self^exponent` in lowest terms, with `0^0 = 1`.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] for a negative power of zero, and [`Error::TooLarge`] for a result of
    /// several gigabytes.
    pub fn checked_pow(&self, exponent: i64) -> Result<Self, Error> {
        let base = self.in_lowest_terms();
        super::size::check_bits(base.bits().saturating_sub(1) as f64 * exponent.unsigned_abs() as f64)?;
        let [above, below] =
            [&base.numerator, &base.denominator].map(|part| part.pow(exponent.unsigned_abs()));
        let power = if exponent < 0 { Self::new(below, above) } else { Self::new(above, below) };
        power.map(Self::assume_reduced).ok_or(Error::DivisionByZero { place: None })
    }

    /// The numerator and the denominator, as they are held.
    pub fn into_parts(self) -> (Int<I>, Int<I>) {
        (self.numerator, self.denominator)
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

    pub(super) fn in_lowest_terms(&self) -> Cow<'_, Self> {
        if self.known_reduced { Cow::Borrowed(self) } else { Cow::Owned(self.clone().reduced()) }
    }

    pub(super) fn negated(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }

    /// `self ± other`. If both are reduced, only a factor of both denominators can cancel (Henrici).
    pub(super) fn plus(&self, other: &Self, subtract: bool) -> Self {
        let cross = |mine: &Int<I>, theirs: &Int<I>| {
            let (left, right) = (&self.numerator * theirs, &other.numerator * mine);
            if subtract { left - right } else { left + right }
        };
        let known_reduced = self.known_reduced && other.known_reduced;
        let common = if known_reduced { self.denominator.gcd(&other.denominator) } else { Int::one() };
        if common.is_one() {
            let numerator = cross(&self.denominator, &other.denominator);
            return Self { numerator, denominator: &self.denominator * &other.denominator, known_reduced }
                .reduced();
        }
        let mine = self.denominator.div_exact(&common);
        let numerator = cross(&mine, &other.denominator.div_exact(&common));
        let (numerator, denominator) = cancelled(&numerator, &other.denominator, &numerator.gcd(&common));
        Self { numerator, denominator: denominator * mine, known_reduced }
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let (a, b) = (self.in_lowest_terms(), other.in_lowest_terms());
        let [(p, s), (r, q)] = [(&a, &b), (&b, &a)].map(|(top, bottom)| {
            cancelled(&top.numerator, &bottom.denominator, &top.numerator.gcd(&bottom.denominator))
        });
        Self { numerator: p * r, denominator: q * s, known_reduced: true }
    }
}

fn cancelled<I: Integer>(a: &Int<I>, b: &Int<I>, common: &Int<I>) -> (Int<I>, Int<I>) {
    if common.is_one() { (a.clone(), b.clone()) } else { (a.div_exact(common), b.div_exact(common)) }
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
