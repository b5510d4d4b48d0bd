//! A list of rational expressions, and their values in a random finite field.

use std::ops::Range;
use std::sync::Arc;

use rand::SeedableRng;

use super::circuit::{Builder, Circuit, Factored};
use super::{Graph, Node, NodeId};
use crate::modular::{Field, Random};
use crate::{Error, Integer};

/// An expression of degree `d` vanishes at one random point with probability about `d / 2^59`, so
/// three points tell "zero here" from "zero everywhere".
pub(crate) const TRIALS: usize = 3;

/// Rational expressions in the same variables, as read from text. They name no engine.
#[derive(Clone, Debug)]
pub struct Formulas {
    pub(super) graph: Arc<Graph>,
    pub(super) variables: usize,
    pub(super) entries: Arc<[NodeId]>,
    seed: u64,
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
        let uses = self.graph.use_counts(&self.entries);
        self.residues_with(&uses, &mut self.random())?;
        let mut builder = Builder::new(self.variables, uses.len());
        let entries = builder.lower(&self.graph, uses, &self.entries)?;
        Ok((builder, entries))
    }

    pub(crate) fn random(&self) -> Random {
        let mut random = Random::seed_from_u64(self.seed);
        // The probes draw from stream 0 of the same seed.
        random.set_stream(1);
        random
    }

    /// The entries at a random point of a random field, where they are all defined.
    pub(crate) fn residues(&self, random: &mut Random) -> Result<(Field, Vec<u64>), Error> {
        self.residues_with(&self.graph.use_counts(&self.entries), random)
    }

    fn residues_with(&self, uses: &[u32], random: &mut Random) -> Result<(Field, Vec<u64>), Error> {
        let mut place = 0..0;
        for _ in 0..TRIALS {
            let field = Field::random(random);
            let point: Vec<u64> = (0..self.variables).map(|_| field.random_unit(random)).collect();
            match self.evaluate(uses, &field, &point) {
                Ok(values) => {
                    return Ok((field, self.entries.iter().map(|entry| values[entry.index()]).collect()));
                }
                Err(zero) => place = zero.start as usize..zero.end as usize,
            }
        }
        Err(Error::DivisionByZero { place: (!place.is_empty()).then_some(place) })
    }

    /// The value of each node in use, or the place of the first divisor that is zero.
    fn evaluate(&self, uses: &[u32], field: &Field, point: &[u64]) -> Result<Vec<u64>, Range<u32>> {
        let mut values: Vec<u64> = Vec::with_capacity(uses.len());
        for (node, &count) in self.graph.nodes().iter().zip(uses) {
            let operands = node.operands().iter().map(|operand| values[operand.index()]);
            values.push(match node {
                _ if count == 0 => 0,
                Node::Word(word) => field.negate_if(*word < 0, field.of_word(word.unsigned_abs())),
                Node::Digits(digits) => digits.as_bytes().chunks(18).fold(0, |high, chunk| {
                    let low = chunk.iter().fold(0, |low, digit| 10 * low + u64::from(digit - b'0'));
                    field.add(
                        field.mul(high, field.of_word(10_u64.pow(chunk.len() as u32))),
                        field.of_word(low),
                    )
                }),
                Node::Variable(variable) => point[*variable as usize],
                Node::Negation(operand) => field.sub(0, values[operand.index()]),
                Node::Sum(_) => operands.fold(0, |sum, term| field.add(sum, term)),
                Node::Product(_) => operands.fold(field.one(), |product, factor| field.mul(product, factor)),
                Node::Power { base, exponent, place } => {
                    let base = values[base.index()];
                    let base = if *exponent < 0 { field.invert(base).ok_or(place.clone())? } else { base };
                    field.pow(base, exponent.unsigned_abs())
                }
            });
        }
        Ok(values)
    }
}
