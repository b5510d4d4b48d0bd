//! Sparse recovery: probes at `xᵢ = tagᵢ · 2^(k·weightᵢ)`, with random weights up to a spread.
//!
//! A value has about `spread · degree` digits of `k` bits. The spread grows until the terms are
//! far enough apart for [`Peeler`] to finish, which takes a few digits for each term.

use std::sync::Arc;

use rand::RngExt;
use rustc_hash::FxHashSet;

use super::image::{SparseImage, Substitution};
use super::output::{OutputState, Rejection};
use super::peel::Peeler;
use super::tags::Tags;
use crate::modular::Random;
use crate::probe::{Evidence, Point, Shifted};
use crate::radix::{Radix, margin};
use crate::{Fraction, Integer};

/// Tags are primes above this. A smaller one would often divide a coefficient, and pass for an exponent.
const LEAST_TAG: u64 = 60;

/// The digits in a first probe when nothing is known about the number of terms.
const FIRST_SLOTS: u64 = 400;

/// The digits to provide for each expected term. Most terms fall in the middle third of a value.
const SLOTS_PER_TERM: u64 = 2;

/// Three images peel completely below 2.45 terms to a slot, and four below 3.09.
const TARGET_CROWDING: f64 = 2.0;

/// An image counts as roomy if its crowding calls for a spread at most this many times larger.
const MOST_ROOMY_GROWTH: f64 = 1.5;

/// After this many roomy images that leave terms unexplained, the radix is widened.
const MOST_STALLS: u32 = 6;

/// The growth of the spread after an image that was too full to measure.
const BLIND_GROWTH: f64 = 5.0;

/// An image with fewer occupied slots than this says nothing about crowding.
const TINY_IMAGE_SLOTS: usize = 12;

/// The room left for `μ` in a first attempt.
const SPARSE_MU_BITS: u64 = 8;

/// A rational function needs fewer images than this even at the largest size that fits in memory.
const MOST_ROUNDS: u32 = 40;

/// Peeling usually takes this many images of the right spread.
const USUAL_IMAGES: u64 = 3;

/// The first images of a few terms are often ambiguous, so this many rounds count as no setback.
const TRIAL_ROUNDS: u32 = 2;

/// With less than this share of an image unexplained, another like it is enough. Otherwise the spread
/// grows by at least `LEAST_GROWTH`.
const NEARLY_EXPLAINED: f64 = 0.4;
const LEAST_GROWTH: f64 = 1.1;

/// An image with fewer terms to a slot than this was far larger than its output needed.
const ROOMY_CROWDING: f64 = 0.5;

/// `T` terms have under `T²/2` pairs, so with a spread of this many times `T²` they seldom collide at all.
const SPREAD_PER_SQUARED_TERM: u64 = 4;

/// The room in a digit for its sign, and for a second term in its slot.
const SPARE_DIGIT_BITS: u64 = 2;

/// The radix is widened by a random number of bits below this, so that no one radix is always used.
const SPARSE_JITTER_BITS: u64 = 4;

/// How far the sparse method has come with one output.
pub(super) struct SparseState<I: Integer> {
    peeler: Peeler<I>,
    /// The spread that the next probe should have; 0 before the first.
    spread: u64,
    /// The forecast number of probes still needed.
    probes_left: u64,
    rounds: u32,
    stalls: u32,
    pub(super) is_saturated: bool,
    pub(super) spent: u64,
}

impl<I: Integer> Default for SparseState<I> {
    fn default() -> Self {
        Self {
            peeler: Peeler::default(),
            spread: 0,
            probes_left: USUAL_IMAGES,
            rounds: 0,
            stalls: 0,
            is_saturated: false,
            spent: 0,
        }
    }
}

impl<I: Integer> SparseState<I> {
    pub(super) fn has_stalled(&self) -> bool {
        self.rounds >= MOST_ROUNDS
    }

    /// The degrees that the terms found so far show, once a probe has proved far too small.
    pub(super) fn degrees_seen(&self, variables: usize) -> Option<Vec<u64>> {
        (self.rounds > 0 && self.probes_left >= USUAL_IMAGES).then(|| self.peeler.degrees_seen(variables))
    }
}

/// What one or more outputs need of a sparse probe.
#[derive(Clone, Copy)]
pub(super) struct Need {
    spread: u64,
    degree: u64,
    height: u64,
    /// The room for a coefficient, its tags and `μ`.
    pub(super) digit_bits: u64,
}

/// Hands out tags. A tag that divides a coefficient makes its term be misread, so none is used twice.
pub(super) struct TagSupply {
    last: u64,
    variables: usize,
}

impl Need {
    pub(super) fn of<I: Integer>(output: &OutputState<I>, supply: &TagSupply) -> Self {
        let (degree, state) = (output.degrees().total().max(1), &output.sparse);
        let first_slots = output.bounds().map_or(FIRST_SLOTS, |bounds| {
            let slots = |terms: u64| terms.saturating_mul(SLOTS_PER_TERM);
            slots(bounds.terms)
                .saturating_mul(2)
                .min(FIRST_SLOTS)
                .max(slots(bounds.written_terms.min(bounds.terms)))
        });
        let spread = if state.spread == 0 { first_slots / degree } else { state.spread };
        // Distinct weights need a spread of twice the number of variables. If the terms are few, a smaller
        // spread keeps them apart even with some equal weights.
        let few_terms = output.bounds().map_or(u64::MAX, |bounds| {
            bounds.terms.max(1).saturating_pow(2).saturating_mul(SPREAD_PER_SQUARED_TERM)
        });
        // A value of few digits can decode without complaint in a radix that is too narrow, so each round
        // widens the radix.
        let creep = u64::from(state.rounds.saturating_sub(TRIAL_ROUNDS).pow(2));
        let mu_bits = if output.reduction().is_exact_pair() { 0 } else { SPARSE_MU_BITS + creep };
        let tag_bits = supply.bits_of_tags(degree, output.height());
        Self {
            spread: spread.max(few_terms.min(2 * supply.variables as u64)),
            degree,
            height: output.height(),
            digit_bits: (output.height() + mu_bits + SPARE_DIGIT_BITS).saturating_add(tag_bits),
        }
    }

    pub(super) fn join(self, other: Self) -> Self {
        Self {
            spread: self.spread.max(other.spread),
            degree: self.degree.max(other.degree),
            height: self.height.max(other.height),
            digit_bits: self.digit_bits.max(other.digit_bits),
        }
    }

    fn width(self) -> u64 {
        self.digit_bits.saturating_add(margin(self.digit_bits.saturating_mul(2)))
    }

    /// The size of the largest coordinate.
    pub(super) fn coordinate_bits(self) -> u64 {
        self.width().saturating_mul(self.spread)
    }

    /// The forecast size of a value. Few terms put their whole degree on the heaviest variable.
    pub(super) fn bits(self) -> u64 {
        self.coordinate_bits().saturating_mul(self.degree - self.degree / 4)
    }

    /// The forecast size of all the probes that `output` still needs.
    pub(super) fn remaining_bits<I: Integer>(self, output: &OutputState<I>) -> u64 {
        self.bits().saturating_mul(output.sparse.probes_left)
    }
}

impl TagSupply {
    pub(super) fn new(variables: usize) -> Self {
        Self { last: LEAST_TAG, variables }
    }

    /// A forecast of the size of a product of `degree` of the next tags, for coefficients of `height` bits.
    fn bits_of_tags(&self, degree: u64, height: u64) -> u64 {
        // Primes near `x` are `ln x` apart, which is under three quarters of `log₂ x`. The other terms
        // allow for the gaps growing on the way, and for one unlucky gap.
        let (start, count) = (self.last.max(height), self.variables as u64);
        let largest = start + count * u64::from((start + 8 * count).ilog2()) * 3 / 4 + 8;
        degree.saturating_mul(log2_in_eighths(largest)) / 8
    }

    /// A fresh substitution and its point. Tags exceed the height in bits, since a factorial or a
    /// primorial of that length holds every smaller prime.
    pub(super) fn substitute<I: Integer>(
        &mut self,
        need: Need,
        random: &mut Random,
    ) -> (Substitution<I>, Point<I>) {
        let (tags, weights, k, point) = self.draw(need, random);
        (Substitution { tags, weights, radix: Radix::near_power(k, 0) }, point.into_iter().collect())
    }

    /// The tags, the weights, the `k` of the radix `2^k`, and the coordinates.
    fn draw(&mut self, need: Need, random: &mut Random) -> (Tags, Vec<u64>, u64, Vec<Shifted>) {
        let fresh = (self.last.max(need.height) + 1..).filter(|&n| machine_prime::is_prime(n));
        let mut primes: Vec<u64> = fresh.take(self.variables).collect();
        self.last = primes.last().copied().unwrap_or(self.last);
        for end in 1..primes.len() {
            primes.swap(end, random.random_range(0..=end as u64) as usize);
        }
        // Equal weights would make all terms that differ by a swap of two variables collide.
        let mut taken = FxHashSet::default();
        let draws = std::iter::repeat_with(|| random.random_range(1..=need.spread));
        let weights: Vec<u64> = draws
            .filter(|&weight| taken.insert(weight) || need.spread < 2 * self.variables as u64)
            .take(self.variables)
            .collect();
        let k = need.width() + random.random_range(0..SPARSE_JITTER_BITS);
        let point = primes
            .iter()
            .zip(&weights)
            .map(|(&tag, weight)| Shifted { tag, shift: k * weight, offset: 0 })
            .collect();
        (Tags::new(&primes), weights, k, point)
    }
}

/// `8·log₂ n`, from above. Whole bits would waste up to one for each degree, and floating point could
/// give other probes on another machine.
fn log2_in_eighths(n: u64) -> u64 {
    // The eighth power of a 16-bit number fits 128 bits. Each bit beyond those adds 8.
    let capped = u128::from(n.min(u16::MAX.into()));
    let excess_bits = (n >> (u16::BITS - 1) | 1).ilog2();
    u64::from(capped.pow(8).ilog2() + 1 + 8 * excess_bits)
}

/// Takes in the value of `output` at a probe that was made for `need`.
pub(super) fn absorb<I: Integer>(
    output: &mut OutputState<I>,
    value: Fraction<I>,
    substitution: &Arc<Substitution<I>>,
    need: Need,
    evidence: &Evidence,
) {
    let has_mu = !output.reduction().is_exact_pair();
    let state = &mut output.sparse;
    state.spent += value.bits();
    let Some(image) = SparseImage::read(&value, substitution, has_mu) else {
        return output.fail(Rejection::Wrong, need.width());
    };
    drop(value);
    let is_tiny = image.open < TINY_IMAGE_SLOTS;
    let outcome = state.peeler.add(image);
    let growth = match outcome.crowding {
        _ if outcome.unexplained < NEARLY_EXPLAINED => 1.0,
        _ if is_tiny => MOST_ROOMY_GROWTH,
        Some(crowding) => (crowding / TARGET_CROWDING).max(LEAST_GROWTH),
        None => BLIND_GROWTH,
    };
    state.rounds += 1;
    // An output of few terms may have shared a probe made for a larger one. It keeps its own spread.
    let was_roomy = is_tiny || outcome.crowding.is_some_and(|crowding| crowding < ROOMY_CROWDING);
    state.spread = if was_roomy && state.rounds <= TRIAL_ROUNDS {
        state.spread
    } else {
        (need.spread as f64 * growth) as u64 + 1
    };
    state.probes_left = if growth > MOST_ROOMY_GROWTH { USUAL_IMAGES } else { 1 + u64::from(growth > 1.0) };
    state.is_saturated = growth == BLIND_GROWTH;
    if outcome.unexplained > 0.0 {
        // If there is room and yet no end, the digits are being misread: a long coefficient fills
        // several slots, or μ is not found. Images that share no term are the surer sign of it.
        if growth <= MOST_ROOMY_GROWTH && state.rounds > 1 {
            state.stalls += if is_tiny || outcome.restarted { MOST_STALLS / 2 } else { 1 };
        }
        if state.stalls >= MOST_STALLS {
            state.stalls = 0;
            output.fail(Rejection::Wrong, need.width() / 2);
        }
        return;
    }
    let (pair, is_settled) = (state.peeler.pair(substitution.weights.len()), state.peeler.is_settled());
    if is_settled {
        state.peeler = Peeler::default();
    }
    match output.candidate.offer(Some(pair), None, evidence) {
        Ok(()) => output.sparse = SparseState::default(),
        // A lone image of a few terms is often ambiguous, so its first refusals are no failures.
        Err(Rejection::Wrong) if !is_settled || output.sparse.rounds <= TRIAL_ROUNDS => {}
        Err(refusal) => output.fail(refusal, need.width() / 2),
    }
}
