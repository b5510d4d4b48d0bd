//! The closer contract between the driver and this crate's own black boxes.

use crate::workers::Workers;
use crate::{Error, Fraction, Int, Integer};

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

/// What a probe asks for, and what it may spend.
pub struct Request<'a> {
    /// One entry for each output, or none at all for every output as it is.
    pub(crate) wants: &'a [Want],
    pub(crate) max_bits: u64,
    pub(crate) workers: &'a Workers,
}

impl Request<'_> {
    pub(crate) fn want(&self, output: usize) -> Want {
        self.wants.get(output).copied().unwrap_or(Want::AsIs)
    }
}

/// Upper bounds for one polynomial, or for both of a pair.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds {
    pub(crate) degree: u64,
    /// The size of a coefficient, in bits.
    pub(crate) height: u64,
    pub(crate) terms: u64,
    /// The length of the longest sum on the way to it: a guess at the terms, from below.
    pub(crate) written_terms: u64,
}

/// A box whose values, as they are, are those of fixed polynomial pairs that it can bound.
///
/// The pairs need not be coprime. Each method answers for every output, for the larger side.
pub trait Insight<I: Integer> {
    /// Bounds on the degree when variable `i` has degree `weights[i]`.
    fn degree_bounds(&self, weights: &[u64]) -> Vec<u64>;

    /// What else is known of each pair.
    fn bounds(&self) -> Vec<Bounds>;

    /// As [`BlackBox::evaluate`](crate::BlackBox::evaluate), within the request's limits.
    fn evaluate_request(
        &mut self,
        point: &[Int<I>],
        request: &Request<'_>,
    ) -> Result<Option<Vec<Fraction<I>>>, Error>;
}
