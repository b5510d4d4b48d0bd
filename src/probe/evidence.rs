//! Every value seen so far, modulo one prime. A candidate that contradicts one costs no check.

use super::Want;
use crate::modular::Field;
use crate::{Fraction, Int, Integer, Polynomial};

struct Observation {
    point: Vec<u64>,
    /// Numerator and denominator. A skipped output is `0/0`, which agrees with everything.
    values: Vec<[u64; 2]>,
}

/// Points and values, reduced in one field.
pub(crate) struct Evidence {
    field: Field,
    observations: Vec<Observation>,
}

impl Evidence {
    pub(super) fn new(field: Field) -> Self {
        Self { field, observations: Vec::new() }
    }

    pub(super) fn record<I: Integer>(&mut self, point: &[Int<I>], values: &[Fraction<I>], wants: &[Want]) {
        let residues = |(output, value): (usize, &Fraction<I>)| match wants.get(output) {
            Some(Want::Skip) => [0, 0],
            _ => [value.numerator(), value.denominator()].map(|part| self.field.of_int(part)),
        };
        self.observations.push(Observation {
            point: point.iter().map(|coordinate| self.field.of_int(coordinate)).collect(),
            values: values.iter().enumerate().map(residues).collect(),
        });
    }

    /// Whether `f(x)·b ≡ g(x)·a` for each recorded value `a/b` of `output` at a point `x`.
    pub(crate) fn admits<I: Integer>(&self, output: usize, f: &Polynomial<I>, g: &Polynomial<I>) -> bool {
        let seen = || self.observations.iter().filter(|observation| observation.values[output] != [0, 0]);
        let points: Vec<&[u64]> = seen().map(|observation| &*observation.point).collect();
        let [f, g] = [f, g].map(|side| side.residues_at(&self.field, &points));
        seen().zip(f.into_iter().zip(g)).all(|(observation, (f, g))| {
            let [a, b] = observation.values[output];
            self.field.mul(f, b) == self.field.mul(g, a)
        })
    }
}
