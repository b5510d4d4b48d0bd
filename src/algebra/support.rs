//! The support of a polynomial: the exponents of its terms, without the coefficients.
//!
//! Code that is generic over the engine is compiled again for each engine and each program. So all work
//! on exponents goes through [`Support`], and all work modulo primes through [`AnyPolynomial`].

use crate::modular::Field;

/// A polynomial of any engine, as the algorithms modulo a prime see it.
pub(crate) trait AnyPolynomial {
    fn support(&self) -> Support<'_>;

    /// The coefficient of each term, in `field`.
    fn residues(&self, field: &Field) -> Vec<u64>;

    /// The size of the largest coefficient.
    fn height(&self) -> u64;
}

impl dyn AnyPolynomial + '_ {
    /// What a [`Meter`](crate::meter::Meter) should count for the value of each term modulo a prime.
    pub(crate) fn residue_work(&self) -> u64 {
        self.support().pass_work() + self.support().terms as u64 * (self.height() / 64)
    }

    /// The value of each term at `point`, in `field`.
    pub(crate) fn term_residues(&self, field: &Field, point: &[u64]) -> Vec<u64> {
        let mut values = self.support().monomial_residues(field, point);
        values.iter_mut().zip(self.residues(field)).for_each(|(value, c)| *value = field.mul(*value, c));
        values
    }

    /// The value at each of `points`, in `field`.
    pub(super) fn values_at(&self, field: &Field, points: &[&[u64]]) -> Vec<u64> {
        let (support, coefficients) = (self.support(), self.residues(field));
        points
            .iter()
            .map(|point| field.dot(&coefficients, &support.monomial_residues(field, point)))
            .collect()
    }
}

/// One row of exponents for each term, in descending lexicographic order.
#[derive(Clone, Copy)]
pub(crate) struct Support<'a> {
    /// The degree in each variable.
    pub(crate) degrees: &'a [u32],
    pub(crate) terms: usize,
    /// The rows, end to end.
    pub(super) exponents: &'a [u32],
}

impl<'a> Support<'a> {
    #[inline]
    pub(crate) fn row(self, term: usize) -> &'a [u32] {
        &self.exponents[term * self.degrees.len()..][..self.degrees.len()]
    }

    pub(crate) fn rows(self) -> impl ExactSizeIterator<Item = &'a [u32]> + DoubleEndedIterator {
        (0..self.terms).map(move |term| self.row(term))
    }

    /// What a [`Meter`](crate::meter::Meter) should count for an operation that passes over the terms.
    pub(crate) fn pass_work(self) -> u64 {
        const CALL: u64 = 200;
        const TERM: u64 = 40;
        CALL + TERM * self.terms as u64 + 4 * self.exponents.len() as u64
    }

    /// The total degree; 0 if there is no term.
    pub(crate) fn degree(self) -> u64 {
        self.rows().map(|row| row.iter().map(|&exponent| u64::from(exponent)).sum()).max().unwrap_or(0)
    }

    /// The sum of the degrees in each variable.
    pub(crate) fn degree_sum(self) -> u64 {
        self.degrees.iter().map(|&degree| u64::from(degree)).sum()
    }

    /// The variables that occur.
    pub(crate) fn occurring(self) -> Vec<usize> {
        (0..self.degrees.len()).filter(|&x| self.degrees[x] > 0).collect()
    }

    /// The least power of each variable in any term.
    pub(crate) fn lowest_powers(self) -> Vec<u32> {
        let mut lowest = self.degrees.to_vec();
        // The last terms are the likeliest to bring every power down to zero.
        for row in self.rows().rev() {
            lowest.iter_mut().zip(row).for_each(|(least, &exponent)| *least = exponent.min(*least));
            if lowest.iter().all(|&least| least == 0) {
                break;
            }
        }
        lowest
    }

    /// The gcd of `earlier` and of the exponents of `x`, which are counted from the `lowest`.
    pub(crate) fn stride(self, x: usize, lowest: u32, earlier: u32) -> u32 {
        let mut stride = earlier;
        for row in self.rows().take_while(|_| self.degrees[x] > lowest) {
            let mut other = row[x] - lowest;
            while other != 0 {
                (stride, other) = (other, stride % other);
            }
            if stride == 1 {
                break;
            }
        }
        stride
    }

    /// The rows that `change` writes over rows of zeros, one for each term.
    pub(super) fn mapped(self, variables: usize, change: &mut dyn FnMut(&[u32], &mut [u32])) -> Vec<u32> {
        let mut exponents = vec![0; variables * self.terms];
        for (term, row) in self.rows().enumerate() {
            change(row, &mut exponents[term * variables..][..variables]);
        }
        exponents
    }

    /// The value of each monomial at `point`.
    pub(crate) fn monomial_residues(self, field: &Field, point: &[u64]) -> Vec<u64> {
        // A table of powers pays unless the degree is far above the number of terms.
        let longest_table = 16 * self.terms;
        let (mut powers, mut starts) = (Vec::new(), Vec::with_capacity(self.degrees.len()));
        for (&x, &degree) in point.iter().zip(self.degrees) {
            starts.push((degree as usize <= longest_table).then_some(powers.len()));
            if degree as usize <= longest_table {
                powers.extend(field.powers(x, x).take(degree as usize));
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
        self.rows().map(value).collect()
    }
}

/// The highest power of each variable in these rows.
pub(super) fn degrees_of(variables: usize, exponents: &[u32]) -> Vec<u32> {
    let mut degrees = vec![0; variables];
    for row in exponents.chunks_exact(variables.max(1)) {
        degrees.iter_mut().zip(row).for_each(|(degree, &exponent)| *degree = exponent.max(*degree));
    }
    degrees
}

/// Whether the rows of so many terms are distinct and descend.
pub(super) fn is_descending(variables: usize, exponents: &[u32], terms: usize) -> bool {
    let row = |term: usize| &exponents[term * variables..][..variables];
    (1..terms).all(|term| row(term - 1) > row(term))
}

/// Visits each distinct row, in descending order, with the terms that have it.
pub(super) fn each_distinct_row(
    variables: usize,
    exponents: &[u32],
    terms: usize,
    visit: &mut dyn FnMut(&[u32], &[usize]),
) {
    let row = |term: usize| &exponents[term * variables..][..variables];
    let mut order: Vec<usize> = (0..terms).collect();
    order.sort_unstable_by(|&a, &b| row(b).cmp(row(a)));
    order.chunk_by(|&a, &b| row(a) == row(b)).for_each(|alike| visit(row(alike[0]), alike));
}
