//! Products and powers of polynomials: one dispatcher over three methods.

use num_traits::One;

use super::Polynomial;
use super::kronecker::Numbering;
use super::operators::or_panic;
use super::packing::{Key, Packing, Total, from_wide, to_word, with_key};
use super::size::{self, MOST_RESULT_BITS};
use crate::{Error, Int, Integer};

/// Measured costs in nanoseconds: a bit of an integer product, and a pair of terms in each method.
const PRODUCT_BIT_COST: f64 = 1.5;
const ARRAY_PAIR_COST: f64 = 1.5;
const SORTED_PAIR_COST: f64 = 25.0;

/// A pair of coefficients too long for machine words costs this much more, besides its limbs' products.
const LONG_PAIR_COST: f64 = 50.0;

/// An array with more cells than this is far outside any cache, and takes half a gigabyte.
const MOST_ARRAY_CELLS: f64 = (1 << 24) as f64;

/// This many pairs are formed before like terms are joined, which keeps the sort within the cache.
const PAIRS_PER_SORT: usize = 1 << 14;

impl<I: Integer> Polynomial<I> {
    /// `self · other`. Dense polynomials cost one integer product, and sparse ones a sort of all
    /// pairs of terms.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if the result could take over four gigabytes, and [`Error::Invalid`] if an
    /// exponent would reach `2^32`.
    pub fn checked_mul(&self, other: &Self) -> Result<Self, Error> {
        let variables = self.variables().max(other.variables());
        let (short, long) =
            if self.terms().len() <= other.terms().len() { (self, other) } else { (other, self) };
        let (a, b) = (&*short.widened(variables), &*long.widened(variables));
        if a.is_zero() {
            return Ok(a.clone());
        }
        let degrees = a.degrees().iter().zip(b.degrees());
        let degrees: Vec<u32> = degrees
            .map(|(&p, &q)| size::exponent(Some(u64::from(p) + u64::from(q))))
            .collect::<Result<_, _>>()?;
        let (pairs, cells) =
            (a.terms().len() as f64 * b.terms().len() as f64, size::monomials_in_box(&degrees));
        let heights = [a.height_bits(), b.height_bits()];
        let height = heights[0] + heights[1] + u64::from(a.terms().len().next_power_of_two().ilog2());
        size::check_terms(pairs.min(cells), variables, height).or_else(|_| {
            let terms = size::monomials_up_to(a.degree() + b.degree(), occurring(&degrees));
            size::check_terms(terms.min(pairs).min(cells), variables, height)
        })?;
        if a.terms().len() == 1 {
            return Ok(times_term(b, a));
        }

        let fits_words = heights[0].max(heights[1]) < 64 && height < 128;
        let limb_products = (heights[0] / 64 + 1) as f64 * (heights[1] / 64 + 1) as f64;
        let each = if fits_words { 0.0 } else { LONG_PAIR_COST + limb_products };
        let by_sorting = pairs * (SORTED_PAIR_COST + each);
        let in_array =
            if cells <= MOST_ARRAY_CELLS { pairs * (ARRAY_PAIR_COST + each) + 2.0 * cells } else { f64::MAX };
        let bits = cells * (height + 1) as f64;
        if bits * PRODUCT_BIT_COST < by_sorting.min(in_array) && bits < MOST_RESULT_BITS as f64 / 4.0 {
            let (numbering, width) = (Numbering::new(&degrees), height + 1);
            let value = numbering.value(a, width) * numbering.value(b, width);
            return Ok(numbering.read(&value, width).expect("the digits have room for each coefficient"));
        }
        let cells = (in_array < by_sorting).then_some(cells as usize);
        Ok(if fits_words {
            by_terms([a, b], &degrees, cells, to_word, from_wide)
        } else {
            by_terms([a, b], &degrees, cells, Int::clone, |total: Int<I>| total)
        })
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
        if exponent == 0 {
            return Ok(Self::constant(self.variables(), Int::one()));
        } else if exponent == 1 || self.is_zero() {
            return Ok(self.clone());
        }
        let scaled = |&degree: &u32| size::exponent(u64::from(degree).checked_mul(exponent));
        let degrees: Vec<u32> = self.degrees().iter().map(scaled).collect::<Result<_, _>>()?;
        let choices = size::monomials_up_to(exponent, self.terms().len() as u64 - 1);
        let monomials = size::monomials_up_to(self.degree().saturating_mul(exponent), occurring(&degrees))
            .min(size::monomials_in_box(&degrees));
        let norm: Int<I> = self.terms().map(|(_, coefficient)| coefficient.clone().abs()).sum();
        size::check_terms(
            choices.min(monomials),
            self.variables(),
            (norm - 1).bits().saturating_mul(exponent),
        )?;
        if self.terms().len() == 1 {
            let coefficient = self.terms().map(|(_, coefficient)| coefficient.pow(exponent)).collect();
            return Ok(Self::from_sorted(self.variables(), degrees, coefficient));
        }
        // Squaring pays only where one integer product can do it. Otherwise most pairs are alike.
        let terms = choices.min(monomials);
        if size::monomials_in_box(&degrees)
            > terms * (self.terms().len() as f64 * exponent as f64 / 8.0).max(1.0)
        {
            return (1..exponent).try_fold(self.clone(), |power, _| power.checked_mul(self));
        }
        (0..exponent.ilog2()).rev().try_fold(self.clone(), |power, bit| {
            let square = power.checked_mul(&power)?;
            if exponent >> bit & 1 == 1 { square.checked_mul(self) } else { Ok(square) }
        })
    }
}

fn occurring(degrees: &[u32]) -> u64 {
    degrees.iter().filter(|&&degree| degree > 0).count() as u64
}

/// The product with a polynomial of one term, which keeps the order of the terms.
fn times_term<I: Integer>(polynomial: &Polynomial<I>, term: &Polynomial<I>) -> Polynomial<I> {
    let mut product = match term.degree() {
        0 => polynomial.clone(),
        _ => polynomial.map_exponents(polynomial.variables(), |row, raised| {
            raised.iter_mut().zip(row.iter().zip(term.degrees())).for_each(|(slot, (a, b))| *slot = a + b)
        }),
    };
    for (_, factor) in term.terms().filter(|(_, factor)| !factor.is_one()) {
        product.map_coefficients(|coefficient| coefficient * factor);
    }
    product
}

/// The sum of all pairs of terms: in an array of `cells` monomials if that is given, or else by sorting.
fn by_terms<I: Integer, T: Total>(
    operands: [&Polynomial<I>; 2],
    degrees: &[u32],
    cells: Option<usize>,
    factor: impl Fn(&Int<I>) -> T::Factor,
    coefficient: impl Fn(T) -> Int<I>,
) -> Polynomial<I> {
    if let Some(cells) = cells {
        let numbering = Numbering::new(degrees);
        let [a, b] = operands.map(|side| {
            side.terms()
                .map(|(row, value)| (numbering.position(row) as usize, factor(value)))
                .collect::<Vec<_>>()
        });
        let mut totals = vec![T::zero(); cells];
        for (offset, p) in &a {
            let shifted = &mut totals[*offset..];
            b.iter().for_each(|(position, q)| shifted[*position].add_total(&T::product(p, q)));
        }
        let terms = totals.into_iter().enumerate().rev().filter(|(_, total)| !total.is_zero());
        return numbering.polynomial(terms.map(|(position, total)| (position as u64, coefficient(total))));
    }
    let packing = Packing::new(degrees);
    with_key!(packing.words, K => {
        let [a, b] = operands
            .map(|side| side.terms().map(|(row, value)| (packing.pack::<K>(row), factor(value))).collect::<Vec<_>>());
        let mut terms = Vec::new();
        append_sorted_products::<K, T>(&a, &b, &mut terms);
        let (mut exponents, mut coefficients) =
            (Vec::with_capacity(terms.len() * degrees.len()), Vec::with_capacity(terms.len()));
        for (key, total) in terms.into_iter().filter(|(_, total)| !total.is_zero()) {
            exponents.extend(packing.unpack(&key));
            coefficients.push(coefficient(total));
        }
        Polynomial::from_sorted(degrees.len(), exponents, coefficients)
    })
}

/// Appends the terms of `a·b` in order. Like terms are joined in each half, so memory follows the result.
fn append_sorted_products<K: Key, T: Total>(
    a: &[(K, T::Factor)],
    b: &[(K, T::Factor)],
    terms: &mut Vec<(K, T)>,
) {
    let start = terms.len();
    if a.len() == 1 || a.len() * b.len() <= PAIRS_PER_SORT {
        for (key, p) in a {
            terms.extend(b.iter().map(|(other, q)| (key.times(other), T::product(p, q))));
        }
    } else {
        let (high, low) = a.split_at(a.len() / 2);
        append_sorted_products(high, b, terms);
        append_sorted_products(low, b, terms);
    }
    // The stable sort finds the sorted runs, and only merges them.
    terms[start..].sort_by(|x, y| y.0.cmp(&x.0));
    let mut last = start;
    for next in start + 1..terms.len() {
        let (kept, rest) = terms.split_at_mut(next);
        if kept[last].0 == rest[0].0 {
            kept[last].1.add_total(&rest[0].1);
        } else {
            last += 1;
            if last < next {
                terms.swap(last, next);
            }
        }
    }
    terms.truncate(last + 1);
}
