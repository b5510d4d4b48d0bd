//! A rational function as a product of powers, which is how every route gives it.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Neg;
use std::sync::Arc;

use num_traits::{One, Zero};

use super::{Forecast, Fraction, Polynomial, RationalFunction, Side};
use crate::meter::Meter;
use crate::modular::Field;
use crate::{Error, Int, Integer};

/// Polynomials, each with its exponent.
type Powers<I> = Vec<(Side<I>, i64)>;

/// `constant · ∏ polynomial^exponent`.
#[derive(Clone)]
pub(crate) struct Product<I: Integer> {
    pub(crate) constant: Fraction<I>,
    pub(crate) powers: Powers<I>,
    /// Whether it is proved that nothing cancels between above and below, not even a number.
    pub(crate) is_coprime: bool,
}

impl<I: Integer> From<RationalFunction<I>> for Product<I> {
    fn from(function: RationalFunction<I>) -> Self {
        let [numerator, denominator] = function.sides().map(Side::clone);
        Self { constant: Fraction::one(), powers: vec![(numerator, 1), (denominator, -1)], is_coprime: true }
    }
}

impl<I: Integer> Neg for Product<I> {
    type Output = Self;

    fn neg(self) -> Self {
        Self { constant: -self.constant, ..self }
    }
}

impl<I: Integer> Product<I> {
    pub(crate) fn constant(constant: Fraction<I>) -> Self {
        Self { constant, powers: Vec::new(), is_coprime: false }
    }

    /// Multiplies by a power of `polynomial`, which may be zero only if `exponent` is positive. Its content
    /// joins the constant.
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
            self.powers.push((primitive.into(), exponent));
        }
        Ok(())
    }

    /// Moves it among `variables` variables, in which its own have the ascending `places`.
    pub(crate) fn spread(&mut self, variables: usize, places: &Arc<[usize]>) {
        self.powers.iter_mut().for_each(|(base, _)| *base = base.spread(variables, places));
    }

    /// The terms of all its polynomials.
    pub(crate) fn terms(&self) -> usize {
        self.powers.iter().map(|(base, _)| base.term_count()).sum()
    }

    /// A bound on the degree plus the bits of the coefficients, for the numerator and for the denominator.
    pub(crate) fn size(&self) -> f64 {
        let mut sides = [self.constant.bits() as f64; 2];
        for (base, exponent) in &self.powers {
            // A sum has fewer than 2^64 terms.
            let parts = base.parts().iter().map(|part| part.held().0);
            let size = parts.map(|part| part.degree() + part.height_bits()).max().unwrap_or(0) + 64;
            sides[usize::from(*exponent < 0)] += size as f64 * exponent.unsigned_abs() as f64;
        }
        sides[0].max(sides[1])
    }

    /// The residues of the numerator and the denominator at `point`.
    pub(crate) fn sides_at(&self, field: &Field, point: &[u64]) -> [u64; 2] {
        let mut sides =
            [self.constant.numerator(), self.constant.denominator()].map(|side| field.of_int(side));
        for (base, exponent) in &self.powers {
            let side = &mut sides[usize::from(*exponent < 0)];
            *side = field.mul(*side, field.pow(base.residue_at(field, point), exponent.unsigned_abs()));
        }
        sides
    }

    /// What multiplying out the numerator, and the denominator, would take.
    pub(crate) fn forecasts(&self, variables: usize) -> [Forecast; 2] {
        let side = |is_above| {
            self.powers.iter().filter(|power| (power.1 > 0) == is_above).cloned().collect::<Vec<_>>()
        };
        [Forecast::of(variables, &side(true)), Forecast::of(variables, &side(false))]
    }

    /// Whether it is a function in lowest terms up to its sign, so that nothing is left to multiply out.
    pub(crate) fn is_expanded(&self) -> bool {
        let is_sign = self.constant.numerator().bits() == 1 && self.constant.denominator().is_one();
        self.is_coprime && is_sign && matches!(self.powers[..], [(_, 1), (_, -1)])
    }

    /// The number and the powers of the numerator, and of the denominator.
    fn into_sides(self) -> [(Int<I>, Powers<I>); 2] {
        let (above, below) = self.constant.reduced().into_parts();
        let (upper, lower) = self.powers.into_iter().partition(|power| power.1 > 0);
        [(above, upper), (below, lower)]
    }

    /// The numerator and the denominator, with `None` for one that is much longer than its factors and too
    /// long to list.
    pub(crate) fn listable_sides(self, variables: usize) -> [Option<Polynomial<I>>; 2] {
        /// As text, a side of this size is hundreds of megabytes.
        const MOST_LISTED_SIDE_BYTES: f64 = 1e8;
        self.into_sides().map(|(number, powers)| {
            let forecast = Forecast::of(variables, &powers);
            let own_terms: usize = powers.iter().map(|power| power.0.terms().len()).sum();
            (forecast.bytes <= MOST_LISTED_SIDE_BYTES || forecast.terms <= own_terms as f64)
                .then(|| multiply_out(variables, number, powers).ok())?
        })
    }

    /// The function, in lowest terms.
    pub(crate) fn expand(mut self, variables: usize, meter: &Meter) -> Result<RationalFunction<I>, Error> {
        if self.is_expanded()
            && let (Some((below, _)), Some((above, _))) = (self.powers.pop(), self.powers.pop())
        {
            let above = if self.constant.numerator().is_negative() { -above } else { above };
            return Ok(RationalFunction::of_coprime_sides(above, below));
        }
        let (is_coprime, [(above, upper), (below, lower)]) = (self.is_coprime, self.into_sides());
        let (above, below) = (multiply_out(variables, above, upper)?, multiply_out(variables, below, lower)?);
        if is_coprime {
            Ok(RationalFunction::of_coprime(above, below))
        } else {
            RationalFunction::metered(above, below, meter)
        }
    }
}

/// `number · ∏ polynomial^|exponent|`.
pub(crate) fn multiply_out<I: Integer>(
    variables: usize,
    number: Int<I>,
    powers: Powers<I>,
) -> Result<Polynomial<I>, Error> {
    let [short, long] = last_factors(variables, number, powers)?;
    if short.is_one() { Ok(long.into_polynomial()) } else { short.checked_mul(&long) }
}

/// The same as two factors, the shorter first, whose product is the last step to it.
pub(crate) fn last_factors<I: Integer>(
    variables: usize,
    number: Int<I>,
    powers: Powers<I>,
) -> Result<[Side<I>; 2], Error> {
    // Factors in one variable stay short if they meet those in others last.
    let (mut factors, mut alone) = (Vec::with_capacity(powers.len() + 1), BTreeMap::<usize, Vec<_>>::new());
    for (base, exponent) in powers {
        let power =
            if exponent.abs() == 1 { base } else { base.checked_pow(exponent.unsigned_abs())?.into() };
        let mut occurring = (0..power.variables()).filter(|&x| power.degrees()[x] > 0);
        match (occurring.next(), occurring.next()) {
            (Some(x), None) => alone.entry(x).or_default().push(power),
            _ => factors.push(power),
        }
    }
    for mut alike in alone.into_values() {
        join_shortest(&mut alike, 1)?;
        factors.append(&mut alike);
    }
    factors.extend((!number.is_one()).then(|| Polynomial::constant(variables, number).into()));
    join_shortest(&mut factors, 2)?;
    let (mut factors, one) = (factors.into_iter(), || Polynomial::constant(variables, Int::one()).into());
    let long = factors.next().unwrap_or_else(one);
    Ok([factors.next().unwrap_or_else(one), long])
}

/// Multiplies `factors` until at `most` so many are left, the longest first. Taking the shortest two each time
/// touches the long ones least often.
fn join_shortest<I: Integer>(factors: &mut Vec<Side<I>>, most: usize) -> Result<(), Error> {
    factors.sort_by_key(|factor| Reverse(factor.terms().len()));
    while let [.., second, first] = factors.get(most - 1..).unwrap_or_default() {
        let product = second.checked_mul(first)?;
        factors.truncate(factors.len() - 2);
        let place = factors.partition_point(|other| other.terms().len() >= product.terms().len());
        factors.insert(place, product.into());
    }
    Ok(())
}
