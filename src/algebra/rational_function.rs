//! Quotients of polynomials, in lowest terms.

use std::sync::Arc;

use num_traits::{One, Zero};

use super::{CommonValue, Fraction, Polynomial, are_coprime, content};
use crate::modular::Random;
use crate::{Error, Int, Integer};

/// A rational function `f/g` in canonical form, so that `==` compares functions.
///
/// `f` and `g` have integer coefficients and no common factor, not even an integer; the first
/// coefficient of `g` is positive; zero is `0/1`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RationalFunction<I: Integer> {
    // Shared, since a sparse matrix has the same constant in most of its entries.
    numerator: Arc<Polynomial<I>>,
    denominator: Arc<Polynomial<I>>,
}

impl<I: Integer> RationalFunction<I> {
    /// `f/g` in canonical form, if `g ≠ 0` and the two are proved to share no polynomial factor.
    ///
    /// This is the only way to make one, so every value of the type is in lowest terms. `common`, if
    /// the caller has it for free, can spare the proof its gcd.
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
        // Alternating between the two usually reaches 1 within a few terms.
        let ends = f.terms().take(1).chain(g.terms().take(1));
        let content =
            content(ends.chain(g.terms().rev()).chain(f.terms()).map(|(_, coefficient)| coefficient));
        if negative || !content.is_one() {
            let divisor = if negative { -content } else { content };
            f.divide_exactly(&divisor);
            g.divide_exactly(&divisor);
        }
        Some(Self { numerator: f.into(), denominator: g.into() })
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
        self.numerator.variables()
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
