//! Coefficients in the inner loops of products and quotients, which are compiled once for all engines.
//!
//! There a factor is an `i64` and a sum of products an `i128`. If nothing can overflow, those are the
//! values themselves. Otherwise they are places in a [`CoefficientTable`] of the engine's integers.
//! Either way a sum is zero exactly if it is held as 0.

use num_traits::{ToPrimitive, Zero};

use super::Polynomial;
use crate::meter::{Meter, integer_work};
use crate::{Error, Int, Integer};

/// The arithmetic of the inner loops.
pub(super) struct Coefficients<'a> {
    /// `None` if the words are the values.
    table: Option<&'a mut dyn TableArithmetic>,
    /// The work of one product in the table.
    product_work: u64,
    pub(super) meter: &'a Meter<'a>,
}

impl Coefficients<'_> {
    /// `total + a·b`, or `None` if the work is cancelled. The caller counts the work on plain words.
    #[inline(always)]
    pub(super) fn add_product(&mut self, total: i128, a: i64, b: i64) -> Option<i128> {
        let Some(table) = &mut self.table else { return Some(total + i128::from(a) * i128::from(b)) };
        self.meter.proceed(self.product_work)?;
        Some(table.add_product(total as usize, a as usize, b as usize) as i128)
    }

    /// Adds `multiplier` times each of `terms` to the cell at its position; `None` if the work is cancelled.
    pub(super) fn add_multiple(
        &mut self,
        cells: &mut [i128],
        multiplier: i64,
        terms: &[(usize, i64)],
    ) -> Option<()> {
        if self.table.is_none() {
            terms.iter().for_each(|&(position, c)| cells[position] += i128::from(multiplier) * i128::from(c));
        } else {
            for &(position, c) in terms {
                cells[position] = self.add_product(cells[position], multiplier, c)?;
            }
        }
        self.meter.proceed(2 * terms.len() as u64)
    }

    /// `total + other`. Neither may be used again.
    #[inline(always)]
    pub(super) fn add(&mut self, total: i128, other: i128) -> i128 {
        match &mut self.table {
            None => total + other,
            Some(table) => table.add(total as usize, other as usize) as i128,
        }
    }

    /// The `q` with `total + q·lead = 0` and its bits, if there is one. `total` may not be used again.
    pub(super) fn cancelling_factor(&mut self, total: i128, lead: i64) -> Option<(i128, u64)> {
        let Some(table) = &mut self.table else {
            let factor = -total / i128::from(lead);
            let bits = i128::BITS - factor.unsigned_abs().leading_zeros();
            return (factor * i128::from(lead) == -total).then_some((factor, bits.into()));
        };
        table.cancelling_factor(total as usize, lead as usize).map(|bits| (total, bits))
    }
}

/// The operations of [`Coefficients`], on places in a table. A result takes the place of `total`.
trait TableArithmetic {
    fn add_product(&mut self, total: usize, a: usize, b: usize) -> usize;
    fn add(&mut self, total: usize, other: usize) -> usize;
    fn cancelling_factor(&mut self, total: usize, lead: usize) -> Option<u64>;
}

/// Converts coefficients to words and back, and holds those that are too long to be words.
pub(super) struct CoefficientTable<I: Integer> {
    /// Empty if the words are the values. Otherwise the first is zero.
    values: Vec<Int<I>>,
    free: Vec<usize>,
}

impl<I: Integer> CoefficientTable<I> {
    /// `fits_words` promises that each factor fits an `i64` and each sum an `i128`.
    pub(super) fn new(fits_words: bool) -> Self {
        Self { values: if fits_words { Vec::new() } else { vec![Int::zero()] }, free: Vec::new() }
    }

    /// The word for each coefficient of both polynomials, end to end. The second may be negated first.
    pub(super) fn load(&mut self, pair: [&Polynomial<I>; 2], negate_second: bool) -> Vec<i128> {
        let mut words = Vec::with_capacity(pair[0].terms().len() + pair[1].terms().len());
        for (polynomial, negate) in [(pair[0], false), (pair[1], negate_second)] {
            for value in polynomial.coefficients() {
                words.push(if self.values.is_empty() {
                    value.to_i128().unwrap_or_default() * if negate { -1 } else { 1 }
                } else {
                    self.hold(if negate { -value } else { value.clone() }) as i128
                });
            }
        }
        words
    }

    /// The arithmetic on the loaded words, for factors of about these `heights` in bits.
    pub(super) fn arithmetic<'a>(&'a mut self, heights: [u64; 2], meter: &'a Meter<'a>) -> Coefficients<'a> {
        let table = if self.values.is_empty() { None } else { Some(self as &mut dyn TableArithmetic) };
        Coefficients { table, product_work: integer_work(heights[0], heights[1]), meter }
    }

    /// The polynomial with these descending rows of exponents and these non-zero sums.
    pub(super) fn into_polynomial(
        mut self,
        variables: usize,
        (exponents, totals): PackedTerms,
        meter: &Meter,
    ) -> Result<Polynomial<I>, Error> {
        let mut coefficients = Vec::with_capacity(totals.len());
        for &total in &totals {
            meter.tick(integer_work(0, 0))?;
            coefficients.push(if self.values.is_empty() {
                i64::try_from(total).map_or_else(|_| total.into(), Int::from)
            } else {
                std::mem::take(&mut self.values[total as usize])
            });
        }
        Ok(Polynomial::from_sorted(variables, exponents, coefficients))
    }

    fn hold(&mut self, value: Int<I>) -> usize {
        let Some(place) = self.free.pop() else {
            self.values.push(value);
            return self.values.len() - 1;
        };
        self.values[place] = value;
        place
    }

    /// Adds a non-zero `value` to the sum at `total`, and returns where that is now.
    fn increase(&mut self, total: usize, value: Int<I>) -> usize {
        if total == 0 {
            return self.hold(value);
        }
        self.values[total] += &value;
        if !self.values[total].is_zero() {
            return total;
        }
        self.free.push(total);
        0
    }
}

/// What an inner loop returns: the rows of exponents end to end, and the word for each coefficient.
pub(super) type PackedTerms = (Vec<u32>, Vec<i128>);

impl<I: Integer> TableArithmetic for CoefficientTable<I> {
    fn add_product(&mut self, total: usize, a: usize, b: usize) -> usize {
        self.increase(total, &self.values[a] * &self.values[b])
    }

    fn add(&mut self, total: usize, other: usize) -> usize {
        if other == 0 {
            return total;
        }
        let value = std::mem::take(&mut self.values[other]);
        self.free.push(other);
        self.increase(total, value)
    }

    fn cancelling_factor(&mut self, total: usize, lead: usize) -> Option<u64> {
        let lead = &self.values[lead];
        let (quotient, remainder) = self.values[total].floor_div_rem(&lead.clone().abs());
        self.values[total] = if lead.is_negative() { quotient } else { -quotient };
        remainder.is_zero().then(|| self.values[total].bits())
    }
}
