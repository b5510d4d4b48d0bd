//! Sparse polynomials over the integers, in canonical form.

use std::borrow::Cow;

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
        let row = |term: usize| &exponents[term * variables..][..variables];
        if (1..coefficients.len()).all(|term| row(term - 1) > row(term))
            && !coefficients.iter().any(Int::is_zero)
        {
            return Self::from_sorted(variables, exponents, coefficients);
        }
        let mut order: Vec<usize> = (0..coefficients.len()).collect();
        order.sort_unstable_by(|&a, &b| row(b).cmp(row(a)));
        let (mut rows, mut sums) = (Vec::with_capacity(exponents.len()), Vec::with_capacity(order.len()));
        for alike in order.chunk_by(|&a, &b| row(a) == row(b)) {
            let parts = alike.iter().map(|&term| std::mem::take(&mut coefficients[term]));
            if let Some(sum) = parts.reduce(|sum, part| sum + part).filter(|sum| !sum.is_zero()) {
                rows.extend_from_slice(row(alike[0]));
                sums.push(sum);
            }
        }
        Self::from_sorted(variables, rows, sums)
    }

    /// As [`from_rows`](Self::from_rows), for terms that are already distinct, non-zero and in order.
    pub(crate) fn from_sorted(variables: usize, exponents: Vec<u32>, coefficients: Vec<Int<I>>) -> Self {
        let mut degrees = vec![0; variables];
        for row in exponents.chunks_exact(variables.max(1)) {
            degrees.iter_mut().zip(row).for_each(|(degree, &exponent)| *degree = exponent.max(*degree));
        }
        Self { variables, degrees, exponents, coefficients }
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
        let mut sorted = places.to_vec();
        sorted.sort_unstable();
        sorted.dedup();
        if [places.len(), sorted.len()] != [self.variables; 2]
            || sorted.last().is_some_and(|&last| last >= variables)
        {
            let count = self.variables;
            return Err(Error::invalid(format!(
                "{count} variables need {count} distinct places below {variables}"
            )));
        }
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
        let mut exponents = vec![0; variables * self.coefficients.len()];
        for (term, (row, _)) in self.terms().enumerate() {
            change(row, &mut exponents[term * variables..][..variables]);
        }
        Self::from_rows(variables, exponents, self.coefficients.clone())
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

    /// The least power of each variable in any term.
    pub(crate) fn lowest_powers(&self) -> Vec<u32> {
        let mut lowest = self.degrees.clone();
        // The last terms are the likeliest to settle it.
        for (row, _) in self.terms().rev() {
            lowest.iter_mut().zip(row).for_each(|(least, &exponent)| *least = exponent.min(*least));
            if lowest.iter().all(|&least| least == 0) {
                break;
            }
        }
        lowest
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
        super::calculus::check_count(point.len(), self.variables)?;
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
    pub(crate) fn divide_exactly(&mut self, divisor: &Int<I>) {
        if divisor.bits() > 1 {
            self.map_coefficients(|coefficient| coefficient.div_exact(divisor));
        } else if divisor.is_negative() {
            self.map_coefficients(|coefficient| -coefficient);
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
    pub(crate) fn monomial_residues(&self, field: &Field, point: &[u64]) -> Vec<u64> {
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
