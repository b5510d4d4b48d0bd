//! Sparse polynomials over the integers, in canonical form.

use std::borrow::Cow;

use num_traits::{One, Zero};

use super::support::{self, AnyPolynomial, Support};
use super::{Monomial, Scaled, sum_of_products};
use crate::modular::Field;
use crate::{Error, Int, Integer};

/// The largest value that [`Polynomial::evaluate`] will form: a gigabyte.
const MAX_VALUE_BITS: u64 = 1 << 33;

/// A polynomial with integer coefficients in a fixed number of variables.
///
/// Its terms are distinct, non-zero and descend in lexicographic order of their exponents, so
/// equal polynomials have equal representations.
///
/// `+`, `-` and `*` take polynomials, [`Int`]s and `i64`s, owned or borrowed, and `/` gives a
/// [`RationalFunction`](crate::RationalFunction). Variables are matched by position, and a result has
/// as many as the operand with more. `==` holds only between equal numbers of variables. An [`Int`]
/// cannot stand before a borrowed polynomial: write `&f * &n`.
///
/// # Panics
/// An operator panics where its `checked_` method fails: on a result of several gigabytes, or on a
/// division by zero.
///
/// # Examples
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use ratlift::{Polynomial, engines::NumBigint};
///
/// let [x, y] = Polynomial::<NumBigint>::generators();
/// let (f, g) = (x.pow(3) - y.pow(3), 2 * (&x + &y) * (&x - &y));
/// assert_eq!(f.gcd(&g)?, &x - &y);
/// assert_eq!(g.derivative(0).display(&["x", "y"]).to_string(), "4*x");
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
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
        let terms = coefficients.len();
        if support::is_descending(variables, &exponents, terms) && !coefficients.iter().any(Int::is_zero) {
            return Self::from_sorted(variables, exponents, coefficients);
        }
        let (mut rows, mut sums) = (Vec::with_capacity(exponents.len()), Vec::with_capacity(terms));
        support::each_distinct_row(variables, &exponents, terms, &mut |row, alike| {
            let mut sum = std::mem::take(&mut coefficients[alike[0]]);
            for &term in &alike[1..] {
                sum += std::mem::take(&mut coefficients[term]);
            }
            if !sum.is_zero() {
                rows.extend_from_slice(row);
                sums.push(sum);
            }
        });
        Self::from_sorted(variables, rows, sums)
    }

    /// As [`from_rows`](Self::from_rows), for terms that are already distinct, non-zero and in order.
    pub(crate) fn from_sorted(variables: usize, exponents: Vec<u32>, coefficients: Vec<Int<I>>) -> Self {
        Self { variables, degrees: support::degrees_of(variables, &exponents), exponents, coefficients }
    }

    /// The constant polynomial `value`.
    pub fn constant(variables: usize, value: Int<I>) -> Self {
        Self::from_rows(variables, vec![0; variables], vec![value])
    }

    /// The variable with this index, from 0, among `variables`, or among as many more as it needs.
    pub fn variable(variables: usize, index: usize) -> Self {
        let row: Vec<u32> = (0..variables.max(index + 1)).map(|other| u32::from(other == index)).collect();
        Self::from_sorted(row.len(), row, vec![Int::one()])
    }

    /// Each of `N` variables, as in `let [x, y] = Polynomial::generators()`.
    pub fn generators<const N: usize>() -> [Self; N] {
        std::array::from_fn(|index| Self::variable(N, index))
    }

    /// The same polynomial among `variables` variables, of which variable `i` becomes `places[i]`.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless each variable gets a place of its own below `variables`.
    pub fn with_variables(&self, variables: usize, places: &[usize]) -> Result<Self, Error> {
        check_places(places, self.variables, variables)?;
        super::size::check_terms(self.coefficients.len().max(1) as f64, variables, 0)?;
        Ok(self.map_exponents(variables, |row, moved| {
            places.iter().zip(row).for_each(|(&place, &exponent)| moved[place] = exponent)
        }))
    }

    /// The same polynomial with more variables after its own, if it has fewer than `variables`.
    pub(crate) fn widened(&self, variables: usize) -> Cow<'_, Self> {
        if variables <= self.variables {
            return Cow::Borrowed(self);
        }
        Cow::Owned(self.map_exponents(variables, |row, wide| wide[..row.len()].copy_from_slice(row)))
    }

    /// The same coefficients, with the exponents that `change` writes over a row of zeros.
    pub(crate) fn map_exponents(&self, variables: usize, mut change: impl FnMut(&[u32], &mut [u32])) -> Self {
        Self::from_rows(variables, self.support().mapped(variables, &mut change), self.coefficients.clone())
    }

    /// The terms whose exponents pass the test.
    pub(crate) fn filtered(&self, keeps: impl Fn(&[u32]) -> bool) -> Self {
        let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
        for (row, coefficient) in self.terms().filter(|(row, _)| keeps(row)) {
            exponents.extend_from_slice(row);
            coefficients.push(coefficient.clone());
        }
        Self::from_sorted(self.variables, exponents, coefficients)
    }

    /// The polynomial with these descending rows of `exponents`, and the coefficients of these `terms`.
    pub(crate) fn with_coefficients_of(&self, terms: &[usize], exponents: Vec<u32>) -> Self {
        Self::from_sorted(
            self.variables,
            exponents,
            terms.iter().map(|&term| self.coefficients[term].clone()).collect(),
        )
    }

    /// The least power of each variable in any term.
    pub(crate) fn lowest_powers(&self) -> Vec<u32> {
        self.support().lowest_powers()
    }

    /// Whether the first coefficient is negative.
    pub(crate) fn leads_negative(&self) -> bool {
        self.coefficients.first().is_some_and(Int::is_negative)
    }

    /// Changes each coefficient in place, to anything but zero.
    pub(super) fn map_coefficients(&mut self, change: impl Fn(Int<I>) -> Int<I>) {
        self.coefficients
            .iter_mut()
            .for_each(|coefficient| *coefficient = change(std::mem::take(coefficient)));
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
        self.support().degree()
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
        let (factors, ends) = sparse_rows(self.support(), point.len(), &|x| point[x].bits())?;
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
    pub(crate) fn divide_exactly(&mut self, divisor: &Int<I>) {
        if divisor.bits() > 1 {
            self.map_coefficients(|coefficient| coefficient.div_exact(divisor));
        } else if divisor.is_negative() {
            self.map_coefficients(|coefficient| -coefficient);
        }
    }

    /// The value at each of `points`, in `field`.
    pub(crate) fn residues_at(&self, field: &Field, points: &[&[u64]]) -> Vec<u64> {
        <dyn AnyPolynomial>::values_at(self, field, points)
    }

    /// The coefficients, in the order of the terms.
    pub(crate) fn coefficients(&self) -> &[Int<I>] {
        &self.coefficients
    }
}

impl<I: Integer> AnyPolynomial for Polynomial<I> {
    fn support(&self) -> Support<'_> {
        Support { degrees: &self.degrees, terms: self.coefficients.len(), exponents: &self.exponents }
    }

    fn residues(&self, field: &Field) -> Vec<u64> {
        self.coefficients.iter().map(|coefficient| field.of_int(coefficient)).collect()
    }

    fn height(&self) -> u64 {
        self.height_bits()
    }
}

/// Fails unless there are `count` places, all distinct and below `variables`.
fn check_places(places: &[usize], count: usize, variables: usize) -> Result<(), Error> {
    let sorted = super::sorted_distinct(places.to_vec());
    if [places.len(), sorted.len()] != [count; 2] || sorted.last().is_some_and(|&last| last >= variables) {
        return Err(Error::invalid(format!(
            "{count} variables need {count} distinct places below {variables}"
        )));
    }
    Ok(())
}

/// The `(variable, exponent)` pairs of all terms, without zero exponents, and where each term's pairs end.
type SparseRows = (Vec<(u32, u32)>, Vec<usize>);

/// Prepares an evaluation at a point with so many `coordinates`, and fails if the value would be too large.
fn sparse_rows(
    support: Support,
    coordinates: usize,
    bits_of: &dyn Fn(usize) -> u64,
) -> Result<SparseRows, Error> {
    super::calculus::check_count(coordinates, support.degrees.len())?;
    let sizes: Vec<u64> = (0..coordinates).map(bits_of).map(|bits| if bits > 1 { bits } else { 0 }).collect();
    let (mut factors, mut ends, mut bits) = (Vec::new(), Vec::with_capacity(support.terms), 0);
    for row in support.rows() {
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
    Ok((factors, ends))
}
