//! An output's formula, on its way from the digits to the check.

use rand::SeedableRng;

use crate::algebra::CommonValue;
use crate::modular::Random;
use crate::probe::Evidence;
use crate::{Integer, Polynomial, RationalFunction};

/// The seeds of two outputs are `2^SEED_GAP_BITS` apart, far more than the offers that one gets.
const SEED_GAP_BITS: u32 = 20;

/// A numerator and a denominator that have been read from digits, and not yet tested.
pub(in crate::auto) type DecodedPair<I> = [Polynomial<I>; 2];

/// Why a pair was turned down.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::auto) enum Rejection {
    /// The digits were not small, or the pair contradicts a value.
    Wrong,
    /// The pair is right, but the box did not cancel a common factor.
    Unreduced,
}

/// The place for the formula of one output.
pub(in crate::auto) struct Candidate<I: Integer> {
    output: usize,
    function: Option<RationalFunction<I>>,
    has_passed: bool,
    /// Each output draws from its own stream, so that threads cannot change the outcome.
    seed: u64,
}

impl<I: Integer> Candidate<I> {
    /// An empty place. All outputs are given the same `seed`.
    pub(in crate::auto) fn new(output: usize, seed: u64) -> Self {
        let seed = seed.wrapping_add((output as u64) << SEED_GAP_BITS);
        Self { output, function: None, has_passed: false, seed }
    }

    pub(super) fn output(&self) -> usize {
        self.output
    }

    pub(in crate::auto) fn function(&self) -> Option<&RationalFunction<I>> {
        self.function.as_ref()
    }

    pub(in crate::auto) fn into_function(self) -> Option<RationalFunction<I>> {
        self.function
    }

    pub(in crate::auto) fn is_missing(&self) -> bool {
        self.function.is_none()
    }

    /// Whether the check has accepted it.
    pub(in crate::auto) fn has_passed(&self) -> bool {
        self.has_passed
    }

    /// Takes `pair` if it agrees with all values so far and is in lowest terms.
    pub(in crate::auto) fn offer(
        &mut self,
        pair: Option<DecodedPair<I>>,
        common: Option<&CommonValue<I>>,
        evidence: &Evidence,
    ) -> Result<(), Rejection> {
        let admitted = |[f, g]: &DecodedPair<I>| !g.is_zero() && evidence.admits(self.output, f, g);
        let [f, g] = pair.filter(admitted).ok_or(Rejection::Wrong)?;
        self.seed = self.seed.wrapping_add(1);
        let function = RationalFunction::if_coprime(f, g, common, &mut Random::seed_from_u64(self.seed));
        self.function = Some(function.ok_or(Rejection::Unreduced)?);
        Ok(())
    }

    /// Copies the formula, if any, of another output whose values so far are the same.
    pub(in crate::auto) fn share(&mut self, function: Option<RationalFunction<I>>) {
        self.function = function;
    }

    /// Keeps the formula for good, or drops it.
    pub(super) fn settle(&mut self, has_passed: bool) {
        self.has_passed = has_passed;
        self.function.take_if(|_| !has_passed);
    }
}
