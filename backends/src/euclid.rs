//! Euclid's algorithm in `O(M(n) log n)`, for greatest common divisors and continued fractions.
//!
//! The steps taken on the top half of two numbers are valid for the whole numbers, provided that
//! they stop while both remainders exceed the cofactors (Schönhage's half-gcd, with Möller's
//! stopping rule). The steps are gathered in a matrix and applied with a few products.

use num_traits::{One, Zero};

use crate::{Int, Integer};

/// Pairs up to this size are reduced in `u128`, and their cofactors fit `u64`.
const WORD_PAIR_BITS: u64 = 126;

/// A top part shorter than this yields too few steps to pay for its matrix.
const MIN_TOP_BITS: u64 = 16;

type Matrix<I> = [[Int<I>; 2]; 2];

/// Two remainders, with `original = steps · pair`; `steps` is non-negative with determinant 1.
struct RemainderPair<I> {
    pair: [Int<I>; 2],
    steps: Matrix<I>,
    /// No step is taken once the sizes of the pair differ by this many bits.
    gap: u64,
}

fn identity<I: Integer>() -> Matrix<I> {
    [[Int::one(), Int::zero()], [Int::zero(), Int::one()]]
}

impl<I: Integer> RemainderPair<I> {
    fn new(pair: [Int<I>; 2], gap: u64) -> Self {
        Self { pair, steps: identity(), gap }
    }

    fn larger(&self) -> usize {
        usize::from(self.pair[1] > self.pair[0])
    }

    fn bits(&self) -> u64 {
        self.pair[0].bits().max(self.pair[1].bits())
    }

    fn is_above(&self, floor: u64) -> bool {
        self.pair.iter().all(|value| value.bits() > floor)
    }

    fn at_gap(&self) -> bool {
        self.pair[0].bits().abs_diff(self.pair[1].bits()) >= self.gap
    }

    /// Subtracts the smaller from the larger as often as leaves it at least `least`.
    fn step(&mut self, least: &Int<I>) -> bool {
        let (large, small) = (self.larger(), 1 - self.larger());
        let (quotient, remainder) = (&self.pair[large] - least).floor_div_rem(&self.pair[small]);
        if quotient.is_zero() {
            return false;
        }
        self.pair[large] = remainder + least;
        for row in &mut self.steps {
            row[small] += &quotient * &row[large];
        }
        true
    }

    /// Takes every step that keeps both remainders above half the present size.
    fn halve(&mut self) {
        let start = self.bits();
        let floor = start / 2 + 1;
        if !self.is_above(floor) {
            return;
        }
        let least = Int::one() << floor;
        while !self.at_gap() {
            let bits = self.bits();
            let longest_top = (start / 2).max(WORD_PAIR_BITS);
            let dropped = (2 * floor + 1).saturating_sub(bits).max(bits.saturating_sub(longest_top));
            if bits >= dropped + MIN_TOP_BITS {
                self.apply(&half_steps(self.pair.each_ref().map(|value| value >> dropped), self.gap));
            }
            if self.at_gap() || !self.step(&least) {
                return;
            }
        }
    }

    fn apply(&mut self, steps: &Matrix<I>) {
        let ([a, b], [[p, q], [r, s]]) = (&self.pair, steps);
        self.pair = [s * a - q * b, p * b - r * a];
        for row in &mut self.steps {
            *row = [&row[0] * p + &row[1] * r, &row[0] * q + &row[1] * s];
        }
    }

    /// Halves the pair and takes one full step. Returns false once there is no step to take.
    fn advance(&mut self) -> bool {
        self.halve();
        self.is_above(0) && !self.at_gap() && self.step(&Int::zero())
    }
}

fn half_steps<I: Integer>(pair: [Int<I>; 2], gap: u64) -> Matrix<I> {
    let mut remainders = RemainderPair::new(pair, gap);
    if remainders.bits() > WORD_PAIR_BITS {
        remainders.halve();
        return remainders.steps;
    }
    let least = 1_u128 << (remainders.bits() / 2 + 1);
    let mut pair = remainders
        .pair
        .map(|value| value.limbs().iter().rev().fold(0_u128, |wide, &limb| wide << 64 | u128::from(limb)));
    let mut steps = [[1_u64, 0], [0, 1]];
    while pair[0].min(pair[1]) >= least
        && pair[0].abs_diff(pair[1]) >= least
        && u64::from(pair[0].ilog2().abs_diff(pair[1].ilog2())) < gap
    {
        let large = usize::from(pair[1] > pair[0]);
        let quotient = (pair[large] - least) / pair[1 - large];
        pair[large] -= quotient * pair[1 - large];
        for row in &mut steps {
            row[1 - large] += quotient as u64 * row[large];
        }
    }
    steps.map(|row| row.map(Int::from))
}

pub(crate) fn gcd<I: Integer>(a: &I, b: &I) -> I {
    let mut remainders = RemainderPair::new([Int(a.clone()).abs(), Int(b.clone()).abs()], u64::MAX);
    while remainders.advance() {
        // The cofactors are not wanted, so do not let them grow.
        remainders.steps = identity();
    }
    let [a, b] = remainders.pair;
    (a + b).0
}

/// The denominator `q` of the first convergent `p/q` of `|numerator| / denominator` whose next
/// partial quotient has about `gap` bits or more, so that the error is below about `2^−gap / q²`.
///
/// Needs `|numerator| < denominator`. Costs at most one gcd of numbers of that size.
pub fn close_convergent<I: Integer>(numerator: &Int<I>, denominator: &Int<I>, gap: u64) -> Option<Int<I>> {
    let mut remainders = RemainderPair::new([denominator.clone(), numerator.clone().abs()], gap);
    while remainders.advance() {}
    let (found, larger) = (remainders.at_gap(), remainders.larger());
    let [cofactors, _] = remainders.steps;
    cofactors.into_iter().nth(larger).filter(|_| found)
}
