//! A job written once against [`Arithmetic`], so that it can be recorded, and run afresh as a check.

use super::{Arithmetic, AtPoint, Context, Domain, Recorder, Stop, Value};

/// The non-zero outputs of a computation, each with its position, ascending.
pub(crate) type Outputs<V> = Vec<(u64, V)>;

pub(crate) trait Computation {
    fn domain(&self) -> Domain;

    /// A bound on the degree plus the bits of the coefficients, for either side of any output.
    fn size(&self) -> f64;

    /// The outputs. It may branch on zeros, provided that every path gives the true values.
    fn run<A: Arithmetic>(&self, numbers: &mut A, context: &mut Context) -> Result<Outputs<A::Value>, Stop>;

    /// The only output by another way, which leaves any division to the end, if there is one within
    /// `budget` products.
    fn run_without_division(&self, _: &mut Recorder, _budget: usize, _: &mut Context) -> Option<Value> {
        None
    }
}

/// A [`Computation`] as a trait object.
pub(crate) trait Recordable {
    fn space(&self) -> Domain;

    fn variable_count(&self) -> usize {
        self.space().variables
    }

    fn size_bound(&self) -> f64;

    fn record(&self, recorder: &mut Recorder, context: &mut Context) -> Result<Outputs<Value>, Stop>;

    fn evaluate(&self, at: &mut AtPoint, context: &mut Context) -> Result<Outputs<u64>, Stop>;

    fn record_without_division(
        &self,
        recorder: &mut Recorder,
        budget: usize,
        context: &mut Context,
    ) -> Option<Value>;
}

impl<C: Computation> Recordable for C {
    fn space(&self) -> Domain {
        self.domain()
    }

    fn size_bound(&self) -> f64 {
        self.size()
    }

    fn record(&self, recorder: &mut Recorder, context: &mut Context) -> Result<Outputs<Value>, Stop> {
        self.run(recorder, context)
    }

    fn evaluate(&self, at: &mut AtPoint, context: &mut Context) -> Result<Outputs<u64>, Stop> {
        self.run(at, context)
    }

    fn record_without_division(
        &self,
        recorder: &mut Recorder,
        budget: usize,
        context: &mut Context,
    ) -> Option<Value> {
        self.run_without_division(recorder, budget, context)
    }
}

/// How many random points, each of a random field, all miss a non-zero polynomial of this `size` with
/// probability below `2^−70`. `docs/check.md` derives it.
pub(crate) fn trials_for(size: f64) -> usize {
    /// A bound from shared subexpressions can be astronomical, though no such polynomial is meant.
    const MOST_SIZE_BITS: f64 = 44.0;
    /// One trial misses with probability at most `size / 2^TRIAL_BITS`.
    const TRIAL_BITS: f64 = 58.0;
    (70.0 / (TRIAL_BITS - size.max(1.0).log2().min(MOST_SIZE_BITS))).ceil() as usize
}
