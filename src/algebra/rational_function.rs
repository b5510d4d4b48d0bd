//! Quotients of polynomials, in lowest terms.

use num_traits::{One, Zero};

use super::gcd::Common;
use super::operators::or_panic;
use super::{CommonValue, Fraction, Polynomial, Side, are_coprime, content};
use crate::meter::Meter;
use crate::modular::Random;
use crate::{Error, Int, Integer};

/// A rational function `f/g` in canonical form, so that `==` compares functions.
///
/// `f` and `g` have integer coefficients and no common factor, not even an integer; the first
/// coefficient of `g` is positive; zero is `0/1`.
///
/// `+`, `-`, `*` and `/` take functions, [`Polynomial`]s, [`Fraction`]s, [`Int`]s and `i64`s, owned or
/// borrowed. Variables are matched as for polynomials. All of this arithmetic is exact and proved.
/// An [`Int`] or a borrowed [`Fraction`] cannot stand before a borrowed function: write `&h * &n`.
///
/// # Panics
/// An operator panics where its `checked_` method fails: on a division by zero, or on a result of
/// several gigabytes.
///
/// # Examples
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use ratlift::{RationalFunction, engines::NumBigint};
///
/// let [r, s] = RationalFunction::<NumBigint>::generators();
/// let impedance = &r + 1 / (&s + 1 / &r);
/// assert_eq!(impedance.display(&["r", "s"]).to_string(), "(r^2*s + 2*r)/(r*s + 1)");
/// assert_eq!(impedance.substitute(1, &(1 / &r))?, 3 * r / 2);
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RationalFunction<I: Integer> {
    // Shared, since a sparse matrix has the same constant in most of its entries.
    numerator: Side<I>,
    denominator: Side<I>,
}

impl<I: Integer> RationalFunction<I> {
    /// `f/g` in canonical form, if `g ≠ 0` and the two are proved to share no polynomial factor.
    ///
    /// `common`, if the caller has it for free, can spare the proof its gcd.
    pub(crate) fn if_coprime(
        mut f: Polynomial<I>,
        mut g: Polynomial<I>,
        common: Option<&CommonValue<I>>,
        random: &mut Random,
    ) -> Option<Self> {
        let negative = g.terms().next()?.1.is_negative();
        if f.is_zero() {
            return Some(Polynomial::constant(g.variables(), Int::zero()).into());
        }
        if !common.is_some_and(|common| common.proves_coprime(&f, &g)) && !are_coprime(&f, &g, random) {
            return None;
        }
        // The gcd usually reaches 1 within a few coefficients, if they come from both polynomials.
        let (above, below) = (f.coefficients(), g.coefficients());
        let content = content([&above[0], &below[0]].into_iter().chain(below.iter().rev()).chain(above));
        if negative || !content.is_one() {
            let divisor = if negative { -content } else { content };
            f.divide_exactly(&divisor);
            g.divide_exactly(&divisor);
        }
        Some(Self { numerator: f.into(), denominator: g.into() })
    }

    /// `numerator / denominator` in lowest terms.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] if the denominator is zero, [`Error::Invalid`] if the two have
    /// different numbers of variables, and [`Error::TooLarge`] as for [`Polynomial::gcd`].
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// # use ratlift::{Polynomial, RationalFunction, engines::NumBigint};
    /// let [x, y] = Polynomial::<NumBigint>::generators();
    /// let h = RationalFunction::new(x.pow(2) - y.pow(2), 2 * (&y - &x))?;
    /// assert_eq!([h.numerator(), h.denominator()], [&-(&x + &y), &Polynomial::constant(2, 2.into())]);
    /// assert!(RationalFunction::new(y, x * 0).is_err());
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn new(numerator: Polynomial<I>, denominator: Polynomial<I>) -> Result<Self, Error> {
        Self::metered(numerator, denominator, &Meter::unwatched())
    }

    /// As [`new`](Self::new), but it can be cancelled.
    pub(crate) fn metered(
        numerator: Polynomial<I>,
        denominator: Polynomial<I>,
        meter: &Meter,
    ) -> Result<Self, Error> {
        let (above, below) = (numerator.variables(), denominator.variables());
        if above != below {
            return Err(Error::invalid(format!(
                "the numerator has {above} variables and the denominator {below}"
            )));
        }
        if denominator.is_zero() {
            return Err(Error::DivisionByZero { place: None });
        }
        let [f, g] = match Common::metered(&numerator, &denominator, meter)? {
            Some(common) => common.cofactors,
            None => [numerator, denominator],
        };
        Ok(Self::of_coprime(f, g))
    }

    /// The variables of the numerator, and then those of the denominator.
    pub(crate) fn occurring(&self) -> impl Iterator<Item = usize> {
        self.numerator.occurring().chain(self.denominator.occurring())
    }

    /// `f/g`, for a non-zero `g` that shares no factor with `f`, not even an integer.
    pub(crate) fn of_coprime(f: Polynomial<I>, g: Polynomial<I>) -> Self {
        let (f, g) = if g.leads_negative() { (-f, -g) } else { (f, g) };
        if f.is_zero() { f.into() } else { Self { numerator: f.into(), denominator: g.into() } }
    }

    /// The constant function `value`.
    pub fn constant(variables: usize, value: impl Into<Fraction<I>>) -> Self {
        let (above, below) = value.into().reduced().into_parts();
        Self::of_coprime(Polynomial::constant(variables, above), Polynomial::constant(variables, below))
    }

    /// As [`Polynomial::variable`].
    pub fn variable(variables: usize, index: usize) -> Self {
        Polynomial::variable(variables, index).into()
    }

    /// Each of `N` variables, as in `let [x, y] = RationalFunction::generators()`.
    pub fn generators<const N: usize>() -> [Self; N] {
        Polynomial::generators().map(Self::from)
    }

    /// As [`Polynomial::with_variables`].
    ///
    /// # Errors
    /// As there.
    pub fn with_variables(&self, variables: usize, places: &[usize]) -> Result<Self, Error> {
        let moved = |side: &Polynomial<I>| side.with_variables(variables, places);
        Ok(Self::of_coprime(moved(&self.numerator)?, moved(&self.denominator)?))
    }

    /// Whether this is the constant 0.
    pub fn is_zero(&self) -> bool {
        self.numerator.leading_part().is_zero()
    }

    /// Whether this is the constant 1.
    pub fn is_one(&self) -> bool {
        self.numerator.is_one() && self.denominator.is_one()
    }

    /// `self + other`. Only a factor of both denominators can cancel, so the gcds are small (Henrici).
    ///
    /// # Errors
    /// [`Error::TooLarge`] as for [`Polynomial::checked_mul`] and [`Polynomial::gcd`].
    pub fn checked_add(&self, other: &Self) -> Result<Self, Error> {
        self.add_metered(other, &Meter::unwatched())
    }

    /// As [`checked_add`](Self::checked_add), but it can be cancelled.
    pub(crate) fn add_metered(&self, other: &Self, meter: &Meter) -> Result<Self, Error> {
        let cross = |mine: &Polynomial<I>, theirs: &Polynomial<I>| {
            Ok::<_, Error>(
                self.numerator.mul_metered(theirs, meter)? + other.numerator.mul_metered(mine, meter)?,
            )
        };
        let (g, h) = (&*self.denominator, &*other.denominator);
        let Some(Common { divisor, cofactors: [mine, theirs] }) = Common::metered(g, h, meter)? else {
            return Ok(Self::of_coprime(cross(g, h)?, g.mul_metered(h, meter)?));
        };
        let numerator = cross(&mine, &theirs)?;
        Ok(match Common::metered(&numerator, &divisor, meter)? {
            None => Self::of_coprime(numerator, mine.mul_metered(h, meter)?),
            Some(Common { cofactors: [numerator, left], .. }) => {
                Self::of_coprime(numerator, left.mul_metered(&mine, meter)?.mul_metered(&theirs, meter)?)
            }
        })
    }

    /// `self − other`.
    ///
    /// # Errors
    /// As [`checked_add`](Self::checked_add).
    pub fn checked_sub(&self, other: &Self) -> Result<Self, Error> {
        self.checked_add(&-other)
    }

    /// `self · other`.
    ///
    /// # Errors
    /// As [`checked_add`](Self::checked_add).
    pub fn checked_mul(&self, other: &Self) -> Result<Self, Error> {
        self.mul_metered(other, &Meter::unwatched())
    }

    /// As [`checked_mul`](Self::checked_mul), but it can be cancelled.
    pub(crate) fn mul_metered(&self, other: &Self, meter: &Meter) -> Result<Self, Error> {
        Self::cross_product(
            [&self.numerator, &other.denominator],
            [&other.numerator, &self.denominator],
            meter,
        )
    }

    /// `self / divisor`.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] if the divisor is zero, and those of [`checked_add`](Self::checked_add).
    pub fn checked_div(&self, divisor: &Self) -> Result<Self, Error> {
        self.div_metered(divisor, &Meter::unwatched())
    }

    /// As [`checked_div`](Self::checked_div), but it can be cancelled.
    pub(crate) fn div_metered(&self, divisor: &Self, meter: &Meter) -> Result<Self, Error> {
        if divisor.is_zero() {
            return Err(Error::DivisionByZero { place: None });
        }
        Self::cross_product(
            [&self.numerator, &divisor.numerator],
            [&divisor.denominator, &self.denominator],
            meter,
        )
    }

    /// The product of two quotients, where only the two sides of each can share a factor.
    fn cross_product(
        left: [&Polynomial<I>; 2],
        right: [&Polynomial<I>; 2],
        meter: &Meter,
    ) -> Result<Self, Error> {
        let cancelled =
            [Common::metered(left[0], left[1], meter)?, Common::metered(right[0], right[1], meter)?];
        let left = cancelled[0].as_ref().map_or(left, |common| common.cofactors.each_ref());
        let right = cancelled[1].as_ref().map_or(right, |common| common.cofactors.each_ref());
        Ok(Self::of_coprime(left[0].mul_metered(right[0], meter)?, left[1].mul_metered(right[1], meter)?))
    }

    /// `1/self`, or `None` for zero.
    pub fn recip(&self) -> Option<Self> {
        self.checked_pow(-1).ok()
    }

    /// `self^exponent`, with `0^0 = 1`.
    ///
    /// # Panics
    /// Panics where [`checked_pow`](Self::checked_pow) fails.
    pub fn pow(&self, exponent: i64) -> Self {
        or_panic(self.checked_pow(exponent))
    }

    /// `self^exponent`, with `0^0 = 1`.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] for a negative power of zero, and those of [`Polynomial::checked_pow`].
    pub fn checked_pow(&self, exponent: i64) -> Result<Self, Error> {
        self.pow_metered(exponent, &Meter::unwatched())
    }

    /// As [`checked_pow`](Self::checked_pow), but it can be cancelled.
    pub(crate) fn pow_metered(&self, exponent: i64, meter: &Meter) -> Result<Self, Error> {
        if exponent < 0 && self.is_zero() {
            return Err(Error::DivisionByZero { place: None });
        }
        let power = |side: &Polynomial<I>| side.pow_metered(exponent.unsigned_abs(), meter);
        let (f, g) = (power(&self.numerator)?, power(&self.denominator)?);
        Ok(if exponent < 0 { Self::of_coprime(g, f) } else { Self::of_coprime(f, g) })
    }

    /// As [`of_coprime`](Self::of_coprime), without copying sides that are shared.
    pub(crate) fn of_coprime_sides(f: Side<I>, g: Side<I>) -> Self {
        let (numerator, denominator) = if g.leading_part().leads_negative() { (-f, -g) } else { (f, g) };
        Self { numerator, denominator }
    }

    pub(crate) fn sides(&self) -> [&Side<I>; 2] {
        [&self.numerator, &self.denominator]
    }

    pub(super) fn negated(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }

    /// `f`.
    pub fn numerator(&self) -> &Polynomial<I> {
        &self.numerator
    }

    /// `g`, which is never zero.
    pub fn denominator(&self) -> &Polynomial<I> {
        &self.denominator
    }

    /// The number of variables, whether or not they occur.
    pub fn variables(&self) -> usize {
        let (held, spread) = self.numerator.held();
        spread.map_or(held.variables(), |(variables, _)| variables)
    }

    /// `f(point) / g(point)`, not reduced, or `None` at a pole.
    ///
    /// # Errors
    /// As [`Polynomial::evaluate`].
    pub fn evaluate(&self, point: &[Int<I>]) -> Result<Option<Fraction<I>>, Error> {
        Ok(Fraction::new(self.numerator.evaluate(point)?, self.denominator.evaluate(point)?))
    }
}

impl<I: Integer> From<Polynomial<I>> for RationalFunction<I> {
    fn from(numerator: Polynomial<I>) -> Self {
        Self {
            denominator: Polynomial::constant(numerator.variables(), Int::one()).into(),
            numerator: numerator.into(),
        }
    }
}
