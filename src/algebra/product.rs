//! Products and powers of polynomials: one dispatcher over three methods.

use num_traits::One;

use super::coefficients::CoefficientTable;
use super::kronecker::Numbering;
use super::operators::or_panic;
use super::size::{self, MOST_RESULT_BITS};
use super::{AnyPolynomial, Polynomial, Support, schoolbook};
use crate::meter::{Meter, integer_work};
use crate::{Error, Int, Integer};

/// Measured costs in nanoseconds: a bit of an integer product, and a pair of terms in each method.
const PRODUCT_BIT_COST: f64 = 1.5;
const ARRAY_PAIR_COST: f64 = 1.5;
const SORTED_PAIR_COST: f64 = 25.0;

/// A pair of coefficients too long for machine words costs this much more, besides its limbs' products.
const LONG_PAIR_COST: f64 = 50.0;

/// An array with more cells than this is far outside any cache, and takes half a gigabyte.
const MOST_ARRAY_CELLS: f64 = (1 << 24) as f64;

/// How a product is formed.
enum ProductMethod {
    /// One operand has one term.
    Scaling,
    /// One integer product, with digits of this width.
    Kronecker(u64),
    Schoolbook {
        in_array: bool,
        fits_words: bool,
    },
}

impl<I: Integer> Polynomial<I> {
    /// `self · other`. Dense polynomials cost one integer product, and sparse ones a sort of all
    /// pairs of terms.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if the result could take over four gigabytes, and [`Error::Invalid`] if an
    /// exponent would reach `2^32`.
    pub fn checked_mul(&self, other: &Self) -> Result<Self, Error> {
        self.mul_metered(other, &Meter::unwatched())
    }

    /// As [`checked_mul`](Self::checked_mul), but it can be cancelled.
    pub(crate) fn mul_metered(&self, other: &Self, meter: &Meter) -> Result<Self, Error> {
        let variables = self.variables().max(other.variables());
        let (short, long) =
            if self.terms().len() <= other.terms().len() { (self, other) } else { (other, self) };
        let (a, b) = (&*short.widened(variables), &*long.widened(variables));
        if a.is_zero() {
            return Ok(a.clone());
        }
        let heights = [a.height_bits(), b.height_bits()];
        let (degrees, method) = plan_product(a.support(), b.support(), heights, meter)?;
        match method {
            ProductMethod::Scaling => times_term(b, a, meter),
            ProductMethod::Kronecker(width) => {
                let numbering = Numbering::new(&degrees);
                let value = numbering.value(a, width) * numbering.value(b, width);
                meter.tick(value.bits())?;
                Ok(numbering.read(&value, width).expect("the digits have room for each coefficient"))
            }
            ProductMethod::Schoolbook { in_array, fits_words } => {
                let mut table = CoefficientTable::new(fits_words);
                let words = table.load([a, b], false);
                let multiply = if in_array { schoolbook::in_array } else { schoolbook::by_sorting };
                let terms = multiply(
                    &[a.support(), b.support()],
                    &words,
                    &degrees,
                    &mut table.arithmetic(heights, meter),
                );
                table.into_polynomial(variables, terms.ok_or(Error::Cancelled)?, meter)
            }
        }
    }

    /// The sum of the products of `pairs` in the same variables, each with its shorter factor first. Those that are
    /// sparse, with short coefficients, share one sort, and none of them is formed by itself.
    pub(crate) fn sum_of_products(
        variables: usize,
        pairs: &[[&Self; 2]],
        meter: &Meter,
    ) -> Result<Self, Error> {
        let mut table = CoefficientTable::<I>::new(true);
        let (mut parts, mut operands, mut words) = (Vec::new(), Vec::new(), Vec::new());
        let (mut degrees, room) =
            (vec![0; variables], pairs.iter().map(|[a, _]| a.terms().len()).sum::<usize>());
        for &[a, b] in pairs {
            let heights = [a.height_bits(), b.height_bits()];
            let (own, method) = plan_product(a.support(), b.support(), heights, meter)?;
            let is_sparse =
                matches!(method, ProductMethod::Scaling | ProductMethod::Schoolbook { in_array: false, .. });
            if !is_sparse || !fits_words(heights, room) {
                parts.push(a.mul_metered(b, meter)?);
                continue;
            }
            degrees.iter_mut().zip(own).for_each(|(degree, own)| *degree = own.max(*degree));
            operands.extend([a.support(), b.support()]);
            words.append(&mut table.load([a, b], false));
        }
        if !operands.is_empty() {
            let terms =
                schoolbook::by_sorting(&operands, &words, &degrees, &mut table.arithmetic([0; 2], meter));
            drop(words);
            parts.push(table.into_polynomial(variables, terms.ok_or(Error::Cancelled)?, meter)?);
        }
        Ok(if parts.len() == 1 { parts.swap_remove(0) } else { parts.into_iter().sum() })
    }

    /// `self^exponent`, with `0^0 = 1`.
    ///
    /// # Panics
    /// Panics where [`checked_pow`](Self::checked_pow) fails.
    pub fn pow(&self, exponent: u64) -> Self {
        or_panic(self.checked_pow(exponent))
    }

    /// `self^exponent`, with `0^0 = 1`.
    ///
    /// # Errors
    /// As [`checked_mul`](Self::checked_mul), before any work is done.
    pub fn checked_pow(&self, exponent: u64) -> Result<Self, Error> {
        self.pow_metered(exponent, &Meter::unwatched())
    }

    /// As [`checked_pow`](Self::checked_pow), but it can be cancelled.
    pub(crate) fn pow_metered(&self, exponent: u64, meter: &Meter) -> Result<Self, Error> {
        if exponent == 0 {
            return Ok(Self::constant(self.variables(), Int::one()));
        } else if exponent == 1 || self.is_zero() {
            return Ok(self.clone());
        }
        let norm: Int<I> = self.coefficients().iter().map(|coefficient| coefficient.clone().abs()).sum();
        let (degrees, by_squaring) = plan_power(self.support(), (norm - 1).bits(), exponent)?;
        if let [only] = self.coefficients() {
            return Ok(Self::from_sorted(self.variables(), degrees, vec![only.pow(exponent)]));
        }
        let mut power = self.clone();
        if by_squaring {
            for bit in (0..exponent.ilog2()).rev() {
                power = power.mul_metered(&power, meter)?;
                if exponent >> bit & 1 == 1 {
                    power = power.mul_metered(self, meter)?;
                }
            }
        } else {
            for _ in 1..exponent {
                power = power.mul_metered(self, meter)?;
            }
        }
        Ok(power)
    }
}

/// Whether factors of these `heights` fit an `i64`, and a sum of so many `products` of them an `i128`.
fn fits_words(heights: [u64; 2], products: usize) -> bool {
    heights[0].max(heights[1]) < 64
        && heights[0] + heights[1] + u64::from(products.next_power_of_two().ilog2()) < 128
}

/// The degrees of a product and the cheapest way to it, for non-zero operands of which `a` has fewer terms.
fn plan_product(
    a: Support,
    b: Support,
    heights: [u64; 2],
    meter: &Meter,
) -> Result<(Vec<u32>, ProductMethod), Error> {
    meter.tick(b.pass_work() + b.terms as u64 * (heights[1] / 16) + heights[0] / 16)?;
    let (variables, degrees) = (a.degrees.len(), a.degrees.iter().zip(b.degrees));
    let degrees: Vec<u32> = degrees
        .map(|(&p, &q)| size::exponent(Some(u64::from(p) + u64::from(q))))
        .collect::<Result<_, _>>()?;
    let (pairs, cells) = (a.terms as f64 * b.terms as f64, size::monomials_in_box(&degrees));
    let height = heights[0] + heights[1] + u64::from(a.terms.next_power_of_two().ilog2());
    size::check_terms(pairs.min(cells), variables, height).or_else(|_| {
        let terms = size::monomials_up_to(a.degree() + b.degree(), occurring(&degrees));
        size::check_terms(terms.min(pairs).min(cells), variables, height)
    })?;
    let fits_words = fits_words(heights, a.terms);
    let limb_products = (heights[0] / 64 + 1) as f64 * (heights[1] / 64 + 1) as f64;
    let each = if fits_words { 0.0 } else { LONG_PAIR_COST + limb_products };
    let by_sorting = pairs * (SORTED_PAIR_COST + each);
    let in_array =
        if cells <= MOST_ARRAY_CELLS { pairs * (ARRAY_PAIR_COST + each) + 2.0 * cells } else { f64::MAX };
    let bits = cells * (height + 1) as f64;
    let method = if a.terms == 1 {
        ProductMethod::Scaling
    } else if bits * PRODUCT_BIT_COST < by_sorting.min(in_array) && bits < MOST_RESULT_BITS as f64 / 4.0 {
        ProductMethod::Kronecker(height + 1)
    } else {
        ProductMethod::Schoolbook { in_array: in_array < by_sorting, fits_words }
    };
    Ok((degrees, method))
}

/// The degrees of a power, and whether to form it by repeated squaring. The magnitudes of the base's
/// coefficients add up to at most `2^norm_bits`.
fn plan_power(base: Support, norm_bits: u64, exponent: u64) -> Result<(Vec<u32>, bool), Error> {
    let scaled = |&degree: &u32| size::exponent(u64::from(degree).checked_mul(exponent));
    let degrees: Vec<u32> = base.degrees.iter().map(scaled).collect::<Result<_, _>>()?;
    let (choices, cells) =
        (size::monomials_up_to(exponent, base.terms as u64 - 1), size::monomials_in_box(&degrees));
    let monomials = size::monomials_up_to(base.degree().saturating_mul(exponent), occurring(&degrees));
    let terms = choices.min(monomials).min(cells);
    size::check_terms(terms, degrees.len(), norm_bits.saturating_mul(exponent))?;
    // Squaring pays only if the power is dense enough for Kronecker substitution. A schoolbook square
    // forms far more pairs than repeated products with the short base do.
    Ok((degrees, cells <= terms * (base.terms as f64 * exponent as f64 / 8.0).max(1.0)))
}

fn occurring(degrees: &[u32]) -> u64 {
    degrees.iter().filter(|&&degree| degree > 0).count() as u64
}

/// The product with a polynomial of one term, which keeps the order of the terms.
fn times_term<I: Integer>(
    polynomial: &Polynomial<I>,
    term: &Polynomial<I>,
    meter: &Meter,
) -> Result<Polynomial<I>, Error> {
    let mut product = match term.degree() {
        0 => polynomial.clone(),
        _ => polynomial.map_exponents(polynomial.variables(), |row, raised| {
            (0..row.len()).for_each(|x| raised[x] = row[x] + term.degrees()[x])
        }),
    };
    let factor = &term.coefficients()[0];
    if !factor.is_one() {
        let work = integer_work(polynomial.coefficients()[0].bits(), factor.bits());
        product.map_coefficients(|c| if meter.proceed(work).is_some() { c * factor } else { c });
        meter.check()?;
    }
    Ok(product)
}
