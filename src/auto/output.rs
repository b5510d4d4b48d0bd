//! What is known about one output, and how that changes when an attempt at it fails.

use rand::SeedableRng;

use super::sparse::SparseState;
use crate::algebra::CommonValue;
use crate::modular::Random;
use crate::probe::{Bounds, Evidence, Want};
use crate::{Fraction, Int, Integer, Polynomial, RationalFunction};

/// A numerator and a denominator that have been read from digits, and not yet tested.
pub(super) type Pair<I> = [Polynomial<I>; 2];

/// After this many failures, every measurement that only saves work is distrusted.
const FAILURES_BEFORE_CAUTION: u32 = 2;

/// A value that loses more bits than this to its gcd has more than a chance factor in it.
const CHANCE_FACTOR_BITS: u64 = 20;

/// Why a pair was turned down.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Refusal {
    /// The digits were not small, or the pair contradicts a value.
    Wrong,
    /// The pair is right, but the box did not cancel a common factor.
    Unreduced,
}

/// The state of one output.
pub(super) struct Output<I: Integer> {
    pub(super) index: usize,
    /// The value at the first sizing point, and its size before any reduction.
    pub(super) sample: Fraction<I>,
    pub(super) unreduced_sample_bits: u64,
    /// The measured total degree of the larger side.
    pub(super) degree: u64,
    /// The degree in each variable, from above. Empty while only the total is known.
    pub(super) degrees: Vec<u64>,
    /// Whether `degrees` is as tight as more probes could make it.
    pub(super) degrees_are_tight: bool,
    /// The size of coefficient that the next probe must leave room for.
    pub(super) height: u64,
    /// Whether values must be reduced before they are read.
    pub(super) cancels: bool,
    /// Whether a factor other than a small integer could cancel at a point of pure powers of two.
    pub(super) needs_offsets: bool,
    pub(super) bounds: Option<Bounds>,
    pub(super) failures: u32,
    pub(super) refused_checks: u32,
    pub(super) dense_spent: u64,
    pub(super) sparse: SparseState<I>,
    pub(super) candidate: Option<RationalFunction<I>>,
    pub(super) checked: bool,
    /// Each output draws from its own stream, so that threads cannot change the outcome.
    seed: u64,
}

impl<I: Integer> Output<I> {
    pub(super) fn new(index: usize, sample: Fraction<I>, bounds: Option<Bounds>, seed: u64) -> Self {
        Self {
            index,
            unreduced_sample_bits: sample.bits(),
            sample,
            degree: 0,
            degrees: Vec::new(),
            degrees_are_tight: false,
            height: 0,
            cancels: false,
            needs_offsets: true,
            bounds,
            failures: 0,
            refused_checks: 0,
            dense_spent: 0,
            sparse: SparseState::default(),
            candidate: None,
            checked: false,
            seed,
        }
    }

    pub(super) fn degree_in(&self, variable: usize) -> u64 {
        self.degrees.get(variable).map_or(self.degree, |&degree| degree.min(self.degree))
    }

    pub(super) fn want(&self) -> Want {
        if self.cancels { Want::Reduced } else { Want::AsIs }
    }

    /// Whether the values are exactly those of one pair of polynomials, so that there is no `μ`.
    pub(super) fn is_exact_pair(&self) -> bool {
        self.bounds.is_some() && !self.cancels
    }

    /// Reduces the sample, and returns whether a polynomial factor seems to have cancelled.
    pub(super) fn reduce_sample(&mut self) -> bool {
        self.sample.reduce();
        self.unreduced_sample_bits > self.sample.bits() + CHANCE_FACTOR_BITS
    }

    /// Takes `pair` as the candidate if it agrees with all values so far and is in lowest terms.
    pub(super) fn offer(
        &mut self,
        pair: Option<Pair<I>>,
        common: Option<&CommonValue<I>>,
        evidence: &Evidence,
    ) -> Result<(), Refusal> {
        let admitted = |[f, g]: &Pair<I>| !g.is_zero() && evidence.admits(self.index, f, g);
        let [f, g] = pair.filter(admitted).ok_or(Refusal::Wrong)?;
        self.seed = self.seed.wrapping_add(1);
        let function = RationalFunction::if_coprime(f, g, common, &mut Random::seed_from_u64(self.seed));
        self.candidate = Some(function.ok_or(Refusal::Unreduced)?);
        Ok(())
    }

    /// Offers the sample itself, as a constant.
    pub(super) fn offer_constant(&mut self, variables: usize, evidence: &Evidence) {
        let constant = |part: &Int<I>| Polynomial::constant(variables, part.clone());
        let pair = [self.sample.numerator(), self.sample.denominator()].map(constant);
        if self.offer(Some(pair), None, evidence).is_err() {
            self.degree = self.degree.max(1);
        }
    }

    /// Drops a candidate that the check has refused.
    pub(super) fn refuse_candidate(&mut self) {
        self.candidate = None;
        self.refused_checks += 1;
        self.degree = self.degree.max(1);
        self.fail(Refusal::Wrong, self.height + self.sample.bits().min(64));
    }

    /// Prepares the next attempt after one with digits of `width` bits has failed.
    pub(super) fn fail(&mut self, refusal: Refusal, width: u64) {
        if refusal == Refusal::Unreduced && !self.cancels {
            (self.cancels, self.needs_offsets) = (true, true);
            return;
        }
        self.failures += 1;
        let trusted = self.bounds.filter(|bounds| self.is_exact_pair() && self.height < bounds.height);
        let doubled = self.height + width.max(self.height);
        self.height = match trusted {
            // If terms cancel the bound is loose, but no coefficient is much longer than the sample.
            Some(bounds) if self.degree + 1 >= bounds.degree => {
                bounds.height.min(doubled.max(self.unreduced_sample_bits + self.degree))
            }
            _ => doubled,
        };
        if self.failures == FAILURES_BEFORE_CAUTION && trusted.is_none() {
            (self.cancels, self.needs_offsets) = (true, true);
        }
        // A size measures a degree wrongly only if a large factor happened to cancel, which is rare.
        if self.is_overdue() {
            self.degree += 1;
            self.degrees.iter_mut().for_each(|degree| *degree += 1);
        }
    }

    /// Whether attempts go on failing although the room should be enough by now.
    pub(super) fn is_overdue(&self) -> bool {
        self.failures > FAILURES_BEFORE_CAUTION && self.height > 2 * self.sample.bits()
    }

    /// Whether the output has had more room than any rational function with its values needs.
    ///
    /// A coefficient is at most about as long as a value at a random point, and `μ` is rarely longer.
    pub(super) fn is_hopeless(&self) -> bool {
        const MOST_REFUSED_CHECKS: u32 = 3;
        const FEWEST_FAILURES: u32 = 5;
        (self.failures >= FEWEST_FAILURES && self.height > 6 * self.sample.bits() + 512)
            || self.refused_checks >= MOST_REFUSED_CHECKS
            || self.sparse.has_stalled()
    }
}
