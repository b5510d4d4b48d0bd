//! What this crate's own black boxes can do beyond giving values. Each ability stands alone.
//!
//! The types are `pub` only because hidden methods of [`BlackBox`](crate::BlackBox) return them. No
//! other crate can name them, so no other crate's box can claim an ability.

use super::{Point, Response};
use crate::workers::Workers;
use crate::{Error, Integer};

/// What is certain about a box's values before any is seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueKind {
    /// Nothing. The box may even round or branch, so its formulas get the spot checks.
    Unknown,
    /// Each output is a rational function.
    Rational,
    /// Each numerator and denominator, as given, is the value of one fixed polynomial, so no factor
    /// has cancelled at the point. The two polynomials need not be coprime.
    ExactPair,
}

/// Upper bounds that hold for the numerator and for the denominator of one output, as the box forms them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds {
    pub(crate) degree: u64,
    /// The size of a coefficient, in bits.
    pub(crate) height: u64,
    pub(crate) terms: u64,
    /// The length of the longest sum on the way to it: a guess at the terms, from below.
    pub(crate) written_terms: u64,
}

/// A box that can bound its outputs without evaluating them. Each method answers for every output.
pub trait Bounded {
    /// Bounds on the total degree, the height and the terms.
    fn bounds(&self) -> Vec<Bounds>;

    /// Bounds on the degree when variable `i` has degree `weights[i]`.
    fn degree_bounds(&self, weights: &[u64]) -> Vec<u64>;
}

/// How one output is wanted at a probe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    /// Not at all; the box may leave a zero in its place.
    Skip,
    /// As the box computes it.
    AsIs,
    /// In lowest terms, if the box can reduce it more cheaply than one gcd would.
    Reduced,
}

impl Want {
    /// The want of `output` in a list that has one for each output, or is empty to ask for all as they are.
    pub(crate) fn of(wants: &[Self], output: usize) -> Self {
        wants.get(output).copied().unwrap_or(Self::AsIs)
    }

    /// The list that asks for the `chosen` of `outputs` alone.
    pub(crate) fn only(outputs: usize, chosen: impl IntoIterator<Item = (usize, Self)>) -> Vec<Self> {
        let mut wants = vec![Self::Skip; outputs];
        chosen.into_iter().for_each(|(output, want)| wants[output] = want);
        wants
    }
}

/// What a probe asks for, and what it may spend.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// See [`Want::of`].
    pub(crate) wants: &'a [Want],
    pub(crate) max_bits: u64,
    pub(crate) workers: &'a Workers,
}

impl Request<'_> {
    pub(crate) fn want(&self, output: usize) -> Want {
        Want::of(self.wants, output)
    }
}

/// A box that saves work when only some of its outputs are wanted.
pub trait Selective<I: Integer> {
    /// As [`BlackBox::evaluate`](crate::BlackBox::evaluate), for the wanted outputs and within the
    /// request's limits.
    fn evaluate_request(&mut self, point: &Point<I>, request: &Request<'_>) -> Result<Response<I>, Error>;
}
