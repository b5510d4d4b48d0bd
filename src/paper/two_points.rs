//! Steps 3 to 7 of URFunSIP and MRFunSI2: search at whichever of two points has the smaller `μ`.
//!
//! With `β` the last coordinate, `f/β^deg` hardly changes from `β` to `β + 1`: by a factor within
//! `E`. So `Q₁/E < μ₂/μ₁ < Q₂·E`, where `Q₁` and `Q₂` are `|a₁/a₂| · ((β + 1)/β)^d` at a lower and an
//! upper bound `d` on the degree of `f`. All of this is compared in integers.

use num_traits::{Signed, ToPrimitive, Zero};

use super::bounds::GivenBounds;
use super::mpoly_si_mod::Decoder;
use super::points::log2;
use super::run::Decoding;
use super::search::{SEARCH_LIMIT, Search};
use crate::{Fraction, Int, Integer};

/// A positive fraction as `[numerator, denominator]`. It is never reduced, as that would cost a gcd.
type UnreducedRatio<I> = [Int<I>; 2];

/// What the outputs of a box share.
pub(super) struct TwoPoints<'a, I: Integer> {
    points: &'a [Vec<Int<I>>; 2],
    decoders: [Decoder<'a, I>; 2],
    /// A bound on the degree of `f` in the last variable.
    last_degree: u64,
    /// `E`.
    drift: UnreducedRatio<I>,
}

impl<'a, I: Integer> TwoPoints<'a, I> {
    /// Takes `E = 1 + 2C/drift_divisor`.
    pub(super) fn new(
        points: &'a [Vec<Int<I>>; 2],
        bounds: &'a GivenBounds<I>,
        last_degree: u64,
        drift_divisor: Int<I>,
    ) -> Self {
        let decoders = points.each_ref().map(|point| Decoder::new(point, bounds));
        Self { points, decoders, last_degree, drift: [&drift_divisor + 2 * &bounds.height, drift_divisor] }
    }

    pub(super) fn decode(&self, values: [Fraction<I>; 2]) -> Decoding<I> {
        let values = values.map(Fraction::reduced);
        let search = |side: usize| Search {
            decoder: &self.decoders[side],
            value: &values[side],
            witness: Some((&self.points[1 - side], &values[1 - side])),
        };
        let sizes = values.each_ref().map(|value| Signed::abs(value.numerator()));
        if let Some(side) = sizes.iter().position(Int::is_zero) {
            return search(side).run_among(1, &|_| true);
        }
        let radices = self.decoders.each_ref().map(|decoder| decoder.outer().value());
        let (least_degree, powers) = least_degree(&sizes, radices);
        let Some(slack) = self.last_degree.checked_sub(least_degree) else {
            return Err(format!("the numerator's value shows a degree of at least {least_degree}"));
        };
        let q1 = [&sizes[0] * &powers[1], &sizes[1] * &powers[0]];
        let extra = radices.map(|radix| radix.pow(slack));
        let low = [&q1[0] * &self.drift[1], &q1[1] * &self.drift[0]];
        let high = [&q1[0] * (&extra[1] * &self.drift[0]), &q1[1] * (&extra[0] * &self.drift[1])];
        let most = [0, 1].map(|side| &powers[side] * (&extra[side] * radices[side]) / &sizes[side]);

        let first_is_smaller = low[0] >= low[1] || high[0] > high[1] && most[0] < most[1];
        let inverse = |[numerator, denominator]: UnreducedRatio<I>| [denominator, numerator];
        let (side, low, high) =
            if first_is_smaller { (0, low, high) } else { (1, inverse(high), inverse(low)) };
        let last = most[side].to_u64().map_or(SEARCH_LIMIT, |most| most.min(SEARCH_LIMIT));
        search(side).run_among(last, &interval_test(&low, &high))
    }
}

/// The other point's `μ` is an integer between `i·low` and `i·high`; the test is whether there is one.
///
/// The ends are rounded outwards once, so that no candidate costs a product of the size of `β^D`.
fn interval_test<I: Integer>(low: &UnreducedRatio<I>, high: &UnreducedRatio<I>) -> impl Fn(&Int<I>) -> bool {
    const FRACTION_BITS: u64 = 64;
    let [low, high] = [low, high].map(|[numerator, denominator]| (numerator << FRACTION_BITS) / denominator);
    let high = high + 1;
    let is_wide = (&high - &low).bits() > FRACTION_BITS;
    move |i| is_wide || (i * &low) >> FRACTION_BITS < (i * &high) >> FRACTION_BITS
}

/// The greatest `d` with `radix^d ≤ 2·size` at either point, and the two powers `radix^d`.
fn least_degree<I: Integer>(sizes: &[Int<I>; 2], radices: [&Int<I>; 2]) -> (u64, [Int<I>; 2]) {
    let estimate = |side: usize| (log2(&sizes[side]) + 1.0) / log2(radices[side]);
    // The margin is far above the rounding error, so the exact loop starts at or below `d`.
    let mut degree = (estimate(0).max(estimate(1)) - 0.01) as u64;
    let mut powers = radices.map(|radix| radix.pow(degree));
    loop {
        let next = [0, 1].map(|side| &powers[side] * radices[side]);
        if (0..2).all(|side| next[side] > &sizes[side] << 1) {
            return (degree, powers);
        }
        (degree, powers) = (degree + 1, next);
    }
}
