//! A rational function as a product of powers, which is how the routes find it.

use std::sync::Arc;

use num_traits::{One, Zero};

use super::Forecast;
use crate::{Error, Fraction, Int, Integer, Polynomial, RationalFunction};

/// `constant · ∏ polynomial^exponent`. The polynomials are primitive, and may share factors.
#[derive(Clone)]
pub(crate) struct Product<I: Integer> {
    pub(crate) constant: Fraction<I>,
    pub(crate) powers: Vec<(Arc<Polynomial<I>>, i64)>,
}

impl<I: Integer> Product<I> {
    pub(crate) fn constant(constant: Fraction<I>) -> Self {
        Self { constant, powers: Vec::new() }
    }

    /// Multiplies by a power of `polynomial`, which may be zero only if `exponent` is positive.
    pub(crate) fn include(&mut self, polynomial: Polynomial<I>, exponent: i64) -> Result<(), Error> {
        if polynomial.is_zero() {
            *self = Self::constant(Fraction::zero());
            return Ok(());
        }
        let (content, primitive) = polynomial.split_content();
        if !content.is_one() {
            self.constant = &self.constant * &Fraction::from(content).checked_pow(exponent)?;
        }
        if exponent != 0 && !primitive.is_one() {
            self.powers.push((Arc::new(primitive), exponent));
        }
        Ok(())
    }

    /// The numerator and the denominator, multiplied out.
    fn sides(self, variables: usize) -> Result<[Polynomial<I>; 2], Error> {
        let (above, below) = self.constant.reduced().into_parts();
        let (upper, lower) = self.powers.into_iter().partition(|power| power.1 > 0);
        Ok([multiply_out(variables, above, upper)?, multiply_out(variables, below, lower)?])
    }

    /// As [`sides`](Self::sides), with `None` for one that is much longer than its factors and too long to list.
    pub(crate) fn listable_sides(self, variables: usize) -> [Option<Polynomial<I>>; 2] {
        /// As text, a side of this size is hundreds of megabytes.
        const MOST_LISTED_SIDE_BYTES: f64 = 1e8;
        let (above, below) = self.constant.reduced().into_parts();
        let (upper, lower): (Vec<_>, _) = self.powers.into_iter().partition(|power| power.1 > 0);
        [(above, upper), (below, lower)].map(|(number, powers)| {
            let forecast = Forecast::of(variables, powers.iter());
            let own_terms: usize = powers.iter().map(|power| power.0.terms().len()).sum();
            (forecast.bytes <= MOST_LISTED_SIDE_BYTES || forecast.terms <= own_terms as f64)
                .then(|| multiply_out(variables, number, powers).ok())?
        })
    }

    /// The function, in lowest terms.
    pub(crate) fn expand(self, variables: usize) -> Result<RationalFunction<I>, Error> {
        let [numerator, denominator] = self.sides(variables)?;
        RationalFunction::new(numerator, denominator)
    }

    /// As [`expand`](Self::expand), for factors above and below that are known to be coprime.
    pub(crate) fn expand_coprime(self, variables: usize) -> Result<RationalFunction<I>, Error> {
        let [numerator, denominator] = self.sides(variables)?;
        Ok(RationalFunction::of_coprime(numerator, denominator))
    }
}

/// `number · ∏ polynomial^|exponent|`.
pub(super) fn multiply_out<I: Integer>(
    variables: usize,
    number: Int<I>,
    powers: Vec<(Arc<Polynomial<I>>, i64)>,
) -> Result<Polynomial<I>, Error> {
    let mut factors = Vec::with_capacity(powers.len() + 1);
    for (base, exponent) in powers {
        factors.push(if exponent.abs() == 1 {
            base
        } else {
            Arc::new(base.checked_pow(exponent.unsigned_abs())?)
        });
    }
    if factors.is_empty() || !number.is_one() {
        factors.push(Arc::new(Polynomial::constant(variables, number)));
    }
    // The shortest two are multiplied first, so that the long ones are touched least often.
    factors.sort_by_key(|factor| std::cmp::Reverse(factor.terms().len()));
    while let [.., second, first] = &factors[..] {
        let product = second.checked_mul(first)?;
        factors.truncate(factors.len() - 2);
        factors.insert(
            factors.partition_point(|other| other.terms().len() > product.terms().len()),
            Arc::new(product),
        );
    }
    Ok(Arc::unwrap_or_clone(factors.swap_remove(0)))
}
