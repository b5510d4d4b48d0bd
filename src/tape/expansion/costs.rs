//! Forecasts of what arithmetic on polynomials takes, in nanoseconds and bytes, before it is done.

use std::sync::Arc;

use crate::algebra::size::{monomials_in_box, monomials_up_to};
use crate::{Integer, Polynomial};

/// Any operation allocates a few vectors.
pub(super) const OPERATION_NANOSECONDS: f64 = 200.0;

/// A pair of terms in a sparse product, and a bit of the integer that a dense product becomes.
const PAIR_NANOSECONDS: f64 = 20.0;
const DENSE_BIT_NANOSECONDS: f64 = 2.5;

/// Forming, copying or adding a term.
pub(super) fn of_terms(terms: f64, variables: usize, bits: f64) -> f64 {
    terms * (25.0 + 1.5 * variables as f64 + if bits < 64.0 { 0.0 } else { 80.0 + bits / 30.0 })
}

pub(super) fn bytes(terms: f64, variables: usize, bits: f64) -> f64 {
    terms * (32.0 + 4.0 * variables as f64 + if bits < 64.0 { 0.0 } else { 16.0 + bits / 8.0 })
}

/// Multiplying pairs of terms into coefficients of this many bits.
pub(super) fn of_pairs(pairs: f64, bits: f64) -> f64 {
    pairs * (PAIR_NANOSECONDS + if bits < 128.0 { 0.0 } else { 50.0 + (bits / 128.0).powf(1.6) })
}

/// A proof that two polynomials are coprime, or a division of one by the other.
pub(super) fn of_gcd<I: Integer>(a: &Polynomial<I>, b: &Polynomial<I>) -> f64 {
    // Euclid's algorithm ends after few steps if the polynomials are very sparse.
    let (degrees, pairs) =
        (a.degrees().iter().zip(b.degrees()), a.terms().len() as f64 * b.terms().len() as f64);
    let euclid: f64 = degrees.map(|(&p, &q)| f64::from(p.max(q)) * f64::from(p.min(q)).min(pairs)).sum();
    let terms = (a.terms().len() + b.terms().len()) as f64;
    10.0 * OPERATION_NANOSECONDS + 2.0 * of_terms(terms, a.variables(), a.height_bits() as f64) + 2.0 * euclid
}

/// The size of a product of powers, from above, and the time that it takes.
pub(crate) struct Forecast {
    pub(crate) terms: f64,
    pub(crate) bits: f64,
    pub(crate) nanoseconds: f64,
    pub(crate) bytes: f64,
}

impl Forecast {
    /// Of `∏ polynomial^|exponent|`.
    pub(crate) fn of<'a, I: Integer>(
        variables: usize,
        powers: impl Iterator<Item = &'a (Arc<Polynomial<I>>, i64)>,
    ) -> Self {
        let mut powers: Vec<_> = powers.map(|(base, exponent)| (&**base, exponent.unsigned_abs())).collect();
        powers.sort_by_key(|(base, _)| base.terms().len());
        let (mut terms, mut bits, mut nanoseconds) = (1.0, 0.0, 0.0);
        let (mut degrees, mut total) = (vec![0_u32; variables], 0_u64);
        let is_shifted = powers
            .iter()
            .rev()
            .enumerate()
            .all(|(place, (base, exponent))| base.terms().len() == 1 || (place, *exponent) == (0, 1));
        for (base, exponent) in powers {
            let count = base.terms().len() as f64;
            let height = base.height_bits() as f64;
            // The sum of the coefficients' sizes bounds those of a power.
            bits += exponent as f64 * (count.log2() + if height > 1.0 { height } else { 0.0 });
            if is_shifted {
                terms = count;
                nanoseconds += OPERATION_NANOSECONDS + of_terms(terms, variables, bits);
                continue;
            }
            if count > 1.0 {
                let grow = |(sum, &own): (&mut u32, &u32)| {
                    *sum = sum.saturating_add(own.saturating_mul(exponent.min(u32::MAX.into()) as u32))
                };
                degrees.iter_mut().zip(base.degrees()).for_each(grow);
                total = total.saturating_add(base.degree().saturating_mul(exponent));
            }
            let own = if exponent == 1 { count } else { monomials_up_to(exponent, count as u64 - 1) };
            let (cells, occurring) =
                (monomials_in_box(&degrees), degrees.iter().filter(|&&degree| degree > 0).count());
            let most = cells.min(monomials_up_to(total, occurring as u64));
            let pairs = own.min(most) * (terms + if exponent == 1 { 0.0 } else { count });
            terms = (terms * own).min(most);
            let sparse = of_pairs(pairs, bits);
            let product = if pairs > count { sparse.min(cells * bits * DENSE_BIT_NANOSECONDS) } else { 0.0 };
            nanoseconds += OPERATION_NANOSECONDS + product + of_terms(terms, variables, bits);
        }
        Self { terms, bits, nanoseconds, bytes: bytes(terms, variables, bits) }
    }
}
