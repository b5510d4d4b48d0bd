//! What is known about one output. The methods read it, and it changes in two ways only: by a
//! [measurement](estimate), and by a [failed attempt](setbacks).

mod candidate;
mod degrees;
mod estimate;
mod reduction;
mod sample;
mod setbacks;

pub(super) use candidate::{Candidate, DecodedPair, Rejection};
use degrees::Degrees;
pub(super) use estimate::{HEIGHT_SLACK, NEAR_BITS};
use reduction::CommonFactors;
use sample::Sample;
use setbacks::Setbacks;

use super::sparse::SparseState;
use crate::probe::{Bounds, Evidence, ValueKind, Want};
use crate::{Fraction, Int, Integer, Polynomial};

/// The state of one output.
pub(super) struct OutputState<I: Integer> {
    /// What the box has promised, if it can bound its outputs.
    bounds: Option<Bounds>,
    sample: Sample<I>,
    degrees: Degrees,
    /// The size of coefficient that the next probe must leave room for.
    height: u64,
    reduction: CommonFactors,
    setbacks: Setbacks,
    /// The bits of all its dense probes so far.
    pub(super) dense_spent: u64,
    pub(super) sparse: SparseState<I>,
    pub(super) candidate: Candidate<I>,
}

impl<I: Integer> OutputState<I> {
    /// The output whose value at the first sizing point is `sample`.
    pub(super) fn new(
        candidate: Candidate<I>,
        sample: Fraction<I>,
        kind: ValueKind,
        bounds: Option<Bounds>,
    ) -> Self {
        Self {
            bounds,
            sample: Sample::new(sample),
            degrees: Degrees::default(),
            height: 0,
            reduction: CommonFactors::new(kind),
            setbacks: Setbacks::default(),
            dense_spent: 0,
            sparse: SparseState::default(),
            candidate,
        }
    }

    /// Its position among the box's outputs.
    pub(super) fn index(&self) -> usize {
        self.candidate.output()
    }

    pub(super) fn bounds(&self) -> Option<Bounds> {
        self.bounds
    }

    pub(super) fn sample(&self) -> &Fraction<I> {
        self.sample.value()
    }

    pub(super) fn degrees(&self) -> &Degrees {
        &self.degrees
    }

    pub(super) fn height(&self) -> u64 {
        self.height
    }

    pub(super) fn reduction(&self) -> CommonFactors {
        self.reduction
    }

    /// Its part of a request that includes it.
    pub(super) fn want(&self) -> (usize, Want) {
        (self.index(), if self.reduction.is_needed() { Want::Reduced } else { Want::AsIs })
    }

    /// Offers the sample itself, as a constant.
    pub(super) fn offer_constant(&mut self, variables: usize, evidence: &Evidence) {
        let constant = |part: &Int<I>| Polynomial::constant(variables, part.clone());
        let pair = [self.sample().numerator(), self.sample().denominator()].map(constant);
        if self.candidate.offer(Some(pair), None, evidence).is_err() {
            self.degrees.raise_total(1);
        }
    }
}
