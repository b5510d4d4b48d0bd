//! Sparse polynomials over the integers, in canonical form.

use num_traits::{One, Zero};

use super::{Monomial, Scaled, sum_of_products};
use crate::modular::Field;
use crate::{Error, Int, Integer};

/// The largest value that [`Polynomial::evaluate`] will form: a gigabyte.
const MAX_VALUE_BITS: u64 = 1 << 33;

/// A polynomial with integer coefficients in a fixed number of variables.
///
/// Its terms are distinct, non-zero and descend in lexicographic order of their exponents, so
/// equal polynomials have equal representations.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial<I: Integer> {
    variables: usize,
    /// The degree in each variable.
    degrees: Vec<u32>,
    /// One row of `variables` exponents for each term.
    exponents: Vec<u32>,
    coefficients: Vec<Int<I>>,
}

impl<I: Integer> Polynomial<I> {
    /// The sum of `(exponents, coefficient)` terms, which may repeat and come in any order.
    ///
    /// # Errors
    /// [`Error::Invalid`] if a term does not have one exponent for each variable.
    pub fn from_terms<E: AsRef<[u32]>>(
        variables: usize,
        terms: impl IntoIterator<Item = (E, Int<I>)>,
    ) -> Result<Self, Error> {
        let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
        for (row, coefficient) in terms {
            let (row, term) = (row.as_ref(), coefficients.len() + 1);
            if row.len() != variables {
                return Err(Error::invalid(format!(
                    "term {term} has {} exponents for {variables} variables",
                    row.len()
                )));
            }
            exponents.extend_from_slice(row);
            coefficients.push(coefficient);
        }
        Ok(Self::from_rows(variables, exponents, coefficients))
    }

    /// As [`from_terms`](Self::from_terms), from the exponents of all terms laid end to end.
    pub(crate) fn from_rows(variables: usize, exponents: Vec<u32>, mut coefficients: Vec<Int<I>>) -> Self {
        let row = |term: usize| &exponents[term * variables..][..variables];
        let mut order: Vec<usize> = (0..coefficients.len()).collect();
        order.sort_unstable_by(|&a, &b| row(b).cmp(row(a)));
        let mut sorted = Self {
            variables,
            degrees: vec![0; variables],
            exponents: Vec::with_capacity(exponents.len()),
            coefficients: Vec::with_capacity(order.len()),
        };
        for alike in order.chunk_by(|&a, &b| row(a) == row(b)) {
            let parts = alike.iter().map(|&term| std::mem::take(&mut coefficients[term]));
            if let Some(sum) = parts.reduce(|sum, part| sum + part).filter(|sum| !sum.is_zero()) {
                sorted.exponents.extend_from_slice(row(alike[0]));
                sorted.coefficients.push(sum);
                sorted
                    .degrees
                    .iter_mut()
                    .zip(row(alike[0]))
                    .for_each(|(degree, &exponent)| *degree = exponent.max(*degree));
            }
        }
        sorted
    }

    /// The constant polynomial `value`.
    pub fn constant(variables: usize, value: Int<I>) -> Self {
        Self::from_rows(variables, vec![0; variables], vec![value])
    }

    /// The number of variables, whether or not they occur.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The `(exponents, coefficient)` terms, in descending lexicographic order.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&[u32], &Int<I>)> + DoubleEndedIterator + Clone {
        let row = |term: usize| &self.exponents[term * self.variables..][..self.variables];
        self.coefficients.iter().enumerate().map(move |(term, coefficient)| (row(term), coefficient))
    }

    /// Whether there is no term.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// Whether this is the constant 1.
    pub fn is_one(&self) -> bool {
        matches!(&*self.coefficients, [only] if only.is_one()) && self.degree() == 0
    }

    /// The total degree; 0 for the zero polynomial.
    pub fn degree(&self) -> u64 {
        self.terms().map(|(row, _)| row.iter().map(|&exponent| u64::from(exponent)).sum()).max().unwrap_or(0)
    }

    /// The degree in each variable.
    pub fn degrees(&self) -> &[u32] {
        &self.degrees
    }

    /// The value at `point`, in time quasi-linear in its size for a dense polynomial.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the point has the wrong number of coordinates, or if the value would
    /// exceed a gigabyte.
    pub fn evaluate(&self, point: &[Int<I>]) -> Result<Int<I>, Error> {
        if point.len() != self.variables {
            return Err(Error::invalid(format!(
                "{} values were given for {} variables",
                point.len(),
                self.variables
            )));
        }
        let sizes: Vec<u64> = point.iter().map(|x| if x.bits() > 1 { x.bits() } else { 0 }).collect();
        let (mut factors, mut ends, mut bits) = (Vec::new(), Vec::with_capacity(self.coefficients.len()), 0);
        for (row, _) in self.terms() {
            let mut term_bits = 0_u64;
            for (variable, &exponent) in row.iter().enumerate().filter(|&(_, &exponent)| exponent != 0) {
                factors.push((variable as u32, exponent));
                term_bits = term_bits.saturating_add(sizes[variable].saturating_mul(exponent.into()));
            }
            ends.push(factors.len());
            bits = term_bits.max(bits);
        }
        if bits > MAX_VALUE_BITS {
            return Err(Error::invalid(format!(
                "the value would have about {bits} bits, which is over a gigabyte"
            )));
        }
        let bases: Vec<Scaled<I>> = point.iter().map(Scaled::new).collect();
        let mut start = 0;
        let mut terms = self.coefficients.iter().zip(ends).map(|(coefficient, end)| Monomial {
            coefficient,
            factors: &factors[std::mem::replace(&mut start, end)..end],
        });
        Ok(sum_of_products(&mut terms, &|variable| &bases[variable as usize]).into_int())
    }

    /// The size of the largest coefficient.
    pub(crate) fn height_bits(&self) -> u64 {
        self.coefficients.iter().map(Int::bits).max().unwrap_or(0)
    }

    /// Divides each coefficient by `divisor`, which must divide it.
    pub(super) fn divide_exactly(&mut self, divisor: &Int<I>) {
        let flips_sign = divisor.bits() == 1;
        for coefficient in &mut self.coefficients {
            *coefficient =
                if flips_sign { -std::mem::take(coefficient) } else { coefficient.div_exact(divisor) };
        }
    }

    /// The value at each of `points`, in `field`.
    pub(crate) fn residues_at(&self, field: &Field, points: &[&[u64]]) -> Vec<u64> {
        let coefficients: Vec<u64> =
            self.coefficients.iter().map(|coefficient| field.of_int(coefficient)).collect();
        let value = |point: &&[u64]| field.dot(&coefficients, &self.monomial_residues(field, point));
        points.iter().map(value).collect()
    }

    /// The value of each term at `point`, without its coefficient.
    pub(super) fn monomial_residues(&self, field: &Field, point: &[u64]) -> Vec<u64> {
        // A table of powers pays unless the degree is far above the number of terms.
        let longest_table = 16 * self.coefficients.len();
        let (mut powers, mut starts) = (Vec::new(), Vec::with_capacity(self.variables));
        for (&x, &degree) in point.iter().zip(&self.degrees) {
            starts.push((degree as usize <= longest_table).then_some(powers.len()));
            if degree as usize <= longest_table {
                powers.extend(
                    std::iter::successors(Some(x), |&power| Some(field.mul(power, x))).take(degree as usize),
                );
            }
        }
        let value = |row: &[u32]| {
            let occurring = row.iter().enumerate().filter(|&(_, &exponent)| exponent != 0);
            let factors = occurring.map(|(variable, &exponent)| match starts[variable] {
                Some(start) => powers[start + exponent as usize - 1],
                None => field.pow(point[variable], exponent.into()),
            });
            factors.reduce(|a, b| field.mul(a, b)).unwrap_or(field.one())
        };
        self.terms().map(|(row, _)| value(row)).collect()
    }
}
