//! Rejects candidates for `μ` in machine words.
//!
//! Let `φ = (a mod β^k) / β^k`, where `β` is the last coordinate and `β₁` the first. If `i·a` is the
//! value of a polynomial within the bounds, its terms below `β^k` sum to less than
//! `β^k · C/(β₁ − 1)`, so `i·φ` is that close to an integer. With `φ` held as a 64-bit binary fraction,
//! the test is one wrapping product, whatever the sizes of `a` and `β`.

use num_traits::{ToPrimitive, Zero};

use super::mpoly_si_mod::Decoder;
use crate::radix::Radix;
use crate::{Int, Integer};

/// At first, up to `2^LOW_LEVEL` digits of each side are used. A wrong candidate passes one of
/// URFunSIP's two times in three, so 64 of them leave few survivors.
const LOW_LEVEL: u32 = 5;

/// Fewer digits are used if they would hold more bits than this, but at least two.
const LOW_BITS: u64 = 1 << 14;

/// Tests that every true candidate passes.
pub(super) struct Sieve {
    /// `⌊2^64 · φ⌋` for some `k`, those that reject most often first.
    fractions: Vec<u64>,
    tolerance: u64,
    /// How many word products have been spent.
    pub(super) products: u64,
}

impl Sieve {
    /// The tests for candidates up to `last`, from the lowest non-zero digits of `sides`.
    pub(super) fn new<I: Integer>(decoder: &Decoder<'_, I>, sides: [&Int<I>; 2], last: u64) -> Self {
        let radix = decoder.outer();
        let level = (LOW_BITS / radix.value().bits()).max(2).ilog2().min(LOW_LEVEL);
        let low_fractions = |side: &Int<I>| {
            let (significant, _) = side.remove_factor(radix.value());
            fractions(radix, &significant.floor_div_rem(radix.square(level as usize)).1, 1 << level)
        };
        let distance = (&decoder.bounds.height << 64) / (decoder.radices[0].value() - 1);
        // Truncating φ costs under one unit for each of the `i` times that it is added.
        let tolerance = distance.to_u64().unwrap_or(u64::MAX).saturating_add(last + 1);
        Self { fractions: sides.into_iter().flat_map(low_fractions).collect(), tolerance, products: 0 }
    }

    /// Uses every digit from now on. Costs as much as decoding one candidate.
    pub(super) fn deepen<I: Integer>(&mut self, decoder: &Decoder<'_, I>, sides: [&Int<I>; 2]) {
        self.fractions =
            sides.into_iter().flat_map(|side| fractions(decoder.outer(), side, u64::MAX)).collect();
    }

    #[inline]
    pub(super) fn admits(&mut self, candidate: u64) -> bool {
        let rejects =
            |&fraction: &u64| fraction.wrapping_mul(candidate).cast_signed().unsigned_abs() > self.tolerance;
        let index = self.fractions.iter().position(rejects);
        self.products += index.map_or(self.fractions.len(), |index| index + 1) as u64;
        let Some(index) = index else { return true };
        self.fractions.swap(index, index / 2);
        false
    }
}

/// `⌊2^64 · φ⌋` modulo `2^64`, at each non-zero digit of `value` below position `end`.
fn fractions<I: Integer>(radix: &Radix<I>, value: &Int<I>, end: u64) -> Vec<u64> {
    let digits = radix.read(value, &|_| true).unwrap_or_default();
    // After this many zero digits, nothing is left of a 64-bit fraction but its sign.
    let longest_gap = 64 / (radix.value().bits() - 1) + 1;
    let (mut fraction, mut next) = (Int::<I>::zero(), 0);
    let advance = |(position, digit): (u64, Int<I>)| {
        for _ in 0..longest_gap.min(position - next) {
            fraction = fraction.floor_div_rem(radix.value()).0;
        }
        (fraction, next) = (((digit << 64) + &fraction).floor_div_rem(radix.value()).0, position + 1);
        fraction.to_i128().map_or(0, |wide| wide as u64)
    };
    digits.into_iter().take_while(|&(position, _)| position < end).map(advance).collect()
}
