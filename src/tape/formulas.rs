//! A list of rational expressions.

use std::sync::Arc;

use super::circuit::{Builder, Circuit, Factored};
use super::{Arithmetic, Computation, Context, Graph, NodeId, Outputs, Stop, sizes};
use crate::{Error, Integer, Options};

/// A divisor of degree `d` vanishes at one random point with probability about `d / 2^59`, so three
/// points tell "zero here" from "zero everywhere".
const DIVISOR_TRIALS: usize = 3;

/// Rational expressions in the same variables, as read from text. They name no engine.
#[derive(Clone, Debug)]
pub struct Formulas {
    pub(crate) graph: Arc<Graph>,
    pub(crate) variables: usize,
    pub(crate) entries: Arc<[NodeId]>,
    pub(crate) seed: u64,
}

impl Formulas {
    pub(crate) fn new(graph: Arc<Graph>, variables: usize, entries: Vec<NodeId>, seed: u64) -> Self {
        Self { graph, variables, entries: entries.into(), seed }
    }

    /// The black box whose outputs are the expressions, in order.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] if a denominator is identically zero, and [`Error::Invalid`] if
    /// nested powers give an exponent beyond `2^31`.
    pub fn black_box<I: Integer>(&self) -> Result<Circuit<I>, Error> {
        let (builder, entries) = self.compile()?;
        Ok(builder.finish(&entries))
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    /// The entries as products of gates. Compiling cancels `a/a`, so zero divisors are sought first.
    pub(crate) fn compile<I: Integer>(&self) -> Result<(Builder<I>, Vec<Factored<I>>), Error> {
        self.require_defined(&mut Context::new(&Options::new(), self.seed))?;
        let uses = self.uses();
        let mut builder = Builder::new(self.variables, uses.len());
        let entries = builder.lower(&self.graph, uses, &self.entries)?;
        Ok((builder, entries))
    }

    fn uses(&self) -> Vec<u32> {
        self.graph.use_counts(self.entries.iter().copied())
    }

    /// Fails if an entry divides by something that is zero everywhere.
    pub(crate) fn require_defined(&self, context: &mut Context) -> Result<(), Error> {
        let (uses, mut place) = (self.uses(), 0..0);
        for _ in 0..DIVISOR_TRIALS {
            match self.graph.evaluate(&uses, &mut context.trial_point(self.variables)) {
                Ok(_) => return Ok(()),
                Err(zero) => place = zero.start as usize..zero.end as usize,
            }
        }
        Err(Error::DivisionByZero { place: (!place.is_empty()).then_some(place) })
    }

    /// The value of each entry.
    pub(crate) fn values<A: Arithmetic>(
        &self,
        numbers: &mut A,
        context: &mut Context,
    ) -> Result<Vec<A::Value>, Stop> {
        let Ok(nodes) = self.graph.evaluate(&self.uses(), numbers) else {
            self.require_defined(context)?;
            return Err(Stop::Unlucky);
        };
        Ok(self.entries.iter().map(|entry| nodes[entry.index()]).collect())
    }

    /// For each entry, bounds on the size of its numerator and its denominator.
    pub(crate) fn sizes(&self) -> impl Iterator<Item = [f64; 2]> {
        let sizes = sizes::of_nodes(&self.graph, &self.uses());
        self.entries.iter().map(move |entry| sizes[entry.index()])
    }
}

impl Computation for Formulas {
    fn variables(&self) -> usize {
        self.variables
    }

    fn size(&self) -> f64 {
        self.sizes().flatten().fold(0.0, f64::max)
    }

    fn run<A: Arithmetic>(&self, numbers: &mut A, context: &mut Context) -> Result<Outputs<A::Value>, Stop> {
        let values = self.values(numbers, context)?;
        Ok((0..).zip(values).filter(|&(_, value)| !numbers.is_zero(value)).collect())
    }
}
