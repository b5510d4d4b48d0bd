//! Dense recovery by Kronecker substitution: a mixed radix with one digit for each possible monomial.
//!
//! The last variable is `2^k`. Each earlier one is a power of two above any value of a polynomial
//! in the later ones, so the value is read from the first variable down. Where a factor could
//! cancel, a small random offset on each radix but the last keeps that factor a small integer.

use rand::RngExt;

use super::degrees::bystander;
use super::output::{DecodedPair, OutputState, Rejection};
use crate::algebra::CommonValue;
use crate::modular::Random;
use crate::probe::{Evidence, Point, Shifted};
use crate::radix::{Radix, lift, margin};
use crate::{Fraction, Integer, Polynomial};

/// The room left for `μ` in a first attempt. It grows with the height on a failure.
const DENSE_MU_BITS: u64 = 12;

/// The size of an offset.
const OFFSET_BITS: u64 = 16;

/// A radix is widened by a random number of bits below this, so that a second attempt is not the first
/// again. The range doubles after each of the first poles.
const DENSE_JITTER_BITS: u64 = 4;
const MOST_JITTER_DOUBLINGS: usize = 2;

/// After this many poles even the last radix gets an offset, and after this many, even offsets are tried.
const POLES_BEFORE_LAST_OFFSET: usize = 2;
const POLES_BEFORE_EVEN_OFFSETS: usize = 3;

/// A radix's margin depends on its size, which includes the margin. So the margin is taken for a radix of
/// twice the bits that the digits need, and of at least this many.
const SHORTEST_MARGIN_RADIX_BITS: u64 = 32;

/// The terms below the largest add at most this many bits to a value.
const LOWER_TERMS_BITS: u64 = 2;

/// What one or more outputs need of a dense probe.
#[derive(Clone)]
pub(super) struct DenseShape {
    pub(super) degrees: Vec<u64>,
    total_degree: u64,
    /// The room for a coefficient and `μ` together.
    digit_bits: u64,
    offsets: bool,
    /// Whether so many probes have failed with a power of two as the last radix that it gets an offset too.
    last_offset: bool,
}

impl DenseShape {
    pub(super) fn of<I: Integer>(output: &OutputState<I>, variables: usize) -> Self {
        // The one variable is given its radix even if its degree was measured as 0.
        let least = u64::from(variables == 1);
        Self {
            degrees: (0..variables).map(|i| output.degrees().of(i).max(least)).collect(),
            total_degree: output.degrees().total().max(least),
            digit_bits: output.height() + if output.reduction().is_exact_pair() { 0 } else { DENSE_MU_BITS },
            offsets: output.reduction().needs_offsets(),
            last_offset: output.is_overdue(),
        }
    }

    /// The least shape that serves both.
    pub(super) fn join(&self, other: &Self) -> Self {
        Self {
            degrees: self.degrees.iter().zip(&other.degrees).map(|(&a, &b)| a.max(b)).collect(),
            total_degree: self.total_degree.max(other.total_degree),
            digit_bits: self.digit_bits.max(other.digit_bits),
            offsets: self.offsets || other.offsets,
            last_offset: self.last_offset || other.last_offset,
        }
    }

    /// The size of each variable's radix, 0 for one that does not occur, and that of a value.
    pub(super) fn widths(&self, extra_bits: u64) -> (Vec<u64>, u64) {
        let digit_bits = self.digit_bits + extra_bits;
        let mut widths = vec![0; self.degrees.len()];
        let mut row_bits = digit_bits;
        for variable in (0..widths.len()).rev().filter(|&i| self.degrees[i] > 0) {
            let mu_bits = if self.offsets && row_bits > digit_bits { digit_bits } else { 0 };
            let needed = row_bits.saturating_add(mu_bits);
            widths[variable] =
                needed.saturating_add(margin(needed.saturating_mul(2).max(SHORTEST_MARGIN_RADIX_BITS)));
            // The largest monomial spends the total degree on the largest radices first.
            let mut left = self.total_degree;
            row_bits = digit_bits + LOWER_TERMS_BITS;
            for (&width, &degree) in widths[variable..].iter().zip(&self.degrees[variable..]) {
                row_bits = row_bits.saturating_add(width.saturating_mul(degree.min(left)));
                left -= degree.min(left);
                if left == 0 || row_bits == u64::MAX {
                    break;
                }
            }
            if row_bits == u64::MAX {
                break;
            }
        }
        (widths, row_bits)
    }

    /// The size of each variable's radix, and the coordinates. Later attempts, after a pole, move further
    /// from the special points.
    fn draw_point(&self, random: &mut Random, attempt: usize) -> (Vec<u64>, Vec<Shifted>) {
        let all_offsets = attempt >= POLES_BEFORE_LAST_OFFSET || self.last_offset;
        let jitter = if self.offsets || attempt > 0 {
            random.random_range(0..DENSE_JITTER_BITS << attempt.min(MOST_JITTER_DOUBLINGS))
        } else {
            0
        };
        let (widths, _) = self.widths(jitter + if all_offsets { OFFSET_BITS } else { 0 });
        // An odd offset keeps powers of two from cancelling, but a box may be undefined at odd points.
        let parity = u64::from(attempt < POLES_BEFORE_EVEN_OFFSETS || attempt % 2 == 1);
        let lowest = widths.iter().rposition(|&width| width > 0);
        let mut coordinate = |(variable, &width): (usize, &u64)| {
            if width == 0 {
                return Shifted::short(bystander(random));
            }
            let has_offset = all_offsets || (self.offsets && Some(variable) != lowest);
            let offset = if has_offset {
                random.random_range(1_u64 << (OFFSET_BITS - 1)..1 << OFFSET_BITS) & !1 | parity
            } else {
                0
            };
            Shifted::near_power(width, offset as u32)
        };
        let coordinates = widths.iter().enumerate().map(&mut coordinate).collect();
        (widths, coordinates)
    }

    /// The forecast size of a value.
    pub(super) fn bits(&self) -> u64 {
        self.widths(0).1
    }
}

/// The point of one dense probe, and how to read a value there.
pub(super) struct Layout<I: Integer> {
    /// The radix of each variable that occurs, largest first.
    radices: Vec<(usize, Radix<I>)>,
    variables: usize,
    /// The size of the smallest radix.
    width: u64,
}

impl<I: Integer> Layout<I> {
    /// A layout and its point, for the `attempt` after so many poles.
    pub(super) fn new(shape: &DenseShape, random: &mut Random, attempt: usize) -> (Self, Point<I>) {
        let (widths, coordinates) = shape.draw_point(random, attempt);
        let point: Point<I> = coordinates.into_iter().collect();
        let lowest = widths.iter().rposition(|&width| width > 0);
        let occurring = (0..widths.len()).filter(|&i| widths[i] > 0);
        let radices = occurring.map(|i| (i, point.radix(i))).collect();
        (Self { radices, variables: widths.len(), width: lowest.map_or(0, |i| widths[i]) }, point)
    }

    pub(super) fn width(&self) -> u64 {
        self.width
    }

    /// Decodes `value` and offers the result to its output.
    pub(super) fn offer(
        &self,
        value: &Fraction<I>,
        output: &mut OutputState<I>,
        evidence: &Evidence,
    ) -> Result<(), Rejection> {
        let mu_bits = if output.reduction().is_exact_pair() { 0 } else { self.width.saturating_sub(2) };
        // If the value is in lowest terms, then μ is the gcd of f and g at the point.
        let common = self.radices.first().filter(|_| self.variables == 1 && value.is_known_reduced());
        let common =
            common.map(|(_, radix)| CommonValue { point: radix.value().clone(), value: value.clone() });
        output.candidate.offer(self.decode(value, mu_bits), common.as_ref(), evidence)
    }

    /// Reads `f` and `g` from their quotient. A factor can cancel at every level, so each is lifted.
    fn decode(&self, value: &Fraction<I>, mu_bits: u64) -> Option<DecodedPair<I>> {
        // The parts are the coefficients of f, then of g, as polynomials in the variables read so far.
        // `monomials` has the monomial that each multiplies. At first there are two: f and g themselves.
        let (mut parts, mut monomials, mut numerator_parts) = (Vec::new(), vec![MonomialTree::ONE; 2], 1);
        let mut tree = MonomialTree::default();
        for (level, (variable, radix)) in self.radices.iter().enumerate() {
            let values = if level == 0 {
                vec![value.numerator(), value.denominator()]
            } else {
                parts.iter().collect()
            };
            let rows = lift(&values, radix, mu_bits)?;
            numerator_parts = rows[..numerator_parts].iter().map(Vec::len).sum();
            parts.clear();
            for (row, above) in rows.into_iter().zip(std::mem::take(&mut monomials)) {
                for (position, digit) in row.into_iter().rev() {
                    monomials.push(tree.times(above, *variable, position.try_into().ok()?));
                    parts.push(digit);
                }
            }
        }
        let n = self.variables;
        let polynomial = |monomials: &[usize], coefficients| {
            let mut exponents = vec![0; n * monomials.len()];
            exponents.chunks_mut(n).zip(monomials).for_each(|(row, &monomial)| tree.write(monomial, row));
            Polynomial::from_rows(n, exponents, coefficients)
        };
        let lower = parts.split_off(numerator_parts.min(parts.len()));
        let (above, below) = monomials.split_at(numerator_parts);
        Some([polynomial(above, parts), polynomial(below, lower)])
    }
}

/// Monomials, each kept as an earlier one times a power of one more variable. So a monomial takes the
/// same room however many variables there are.
#[derive(Default)]
struct MonomialTree {
    /// The earlier monomial, the variable and its exponent, for monomials 1, 2, ...
    factors: Vec<(usize, usize, u32)>,
}

impl MonomialTree {
    /// The monomial with no variable.
    const ONE: usize = 0;

    fn times(&mut self, monomial: usize, variable: usize, exponent: u32) -> usize {
        if exponent == 0 {
            return monomial;
        }
        self.factors.push((monomial, variable, exponent));
        self.factors.len()
    }

    /// Writes the non-zero exponents of `monomial` into `row`.
    fn write(&self, mut monomial: usize, row: &mut [u32]) {
        while monomial != Self::ONE {
            let (earlier, variable, exponent) = self.factors[monomial - 1];
            (monomial, row[variable]) = (earlier, exponent);
        }
    }
}
