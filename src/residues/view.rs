//! Some outputs of a box in one field, each times the factors that are known of it.

use super::{Sampler, Source, TapeSource};
use crate::modular::Field;
use crate::session::Stop;
use crate::tape::{Arithmetic, AtPoint, Recorder, Replay, Value};
use crate::{Integer, Polynomial};

/// A polynomial modulo a prime, with its terms in descending lexicographic order.
#[derive(Clone, Default)]
pub(super) struct Image {
    pub(super) exponents: Vec<u32>,
    pub(super) coefficients: Vec<u64>,
}

impl Image {
    pub(super) fn of<I: Integer>(polynomial: &Polynomial<I>, field: &Field) -> Self {
        Self {
            exponents: polynomial.terms().flat_map(|(row, _)| row).copied().collect(),
            coefficients: polynomial.terms().map(|(_, coefficient)| field.of_int(coefficient)).collect(),
        }
    }

    /// The polynomial in variable `axis` of `variables` with these `coefficients`, lowest first.
    pub(super) fn along(axis: usize, variables: usize, coefficients: &[u64]) -> Self {
        let mut image = Self::default();
        for (power, &coefficient) in coefficients.iter().enumerate().rev().filter(|term| *term.1 != 0) {
            image
                .exponents
                .extend((0..variables).map(|variable| if variable == axis { power as u32 } else { 0 }));
            image.coefficients.push(coefficient);
        }
        image
    }

    pub(super) fn terms(&self) -> impl Iterator<Item = (&[u32], u64)> + Clone {
        let variables = self.exponents.len() / self.coefficients.len().max(1);
        self.coefficients
            .iter()
            .enumerate()
            .map(move |(term, &value)| (&self.exponents[term * variables..][..variables], value))
    }

    /// Its value, with one product for each term: terms that differ only in the last variable share the rest.
    fn evaluate<A: Arithmetic>(&self, field: &Field, numbers: &mut A) -> A::Value {
        let terms: Vec<_> = self.terms().collect();
        let last = terms.first().map_or(0, |term| term.0.len().saturating_sub(1));
        let mut powers: Vec<Vec<A::Value>> = vec![vec![numbers.one()]; last + 1];
        let mut power = |numbers: &mut A, variable: usize, exponent: u32| {
            let table = &mut powers[variable];
            while table.len() <= exponent as usize {
                let base = numbers.variable(variable);
                table.push(numbers.mul(table[table.len() - 1], base));
            }
            table[exponent as usize]
        };
        let mut sum = A::Value::default();
        for alike in terms.chunk_by(|a, b| a.0[..last] == b.0[..last]) {
            let mut part = A::Value::default();
            for &(row, coefficient) in alike {
                let factor = power(numbers, last, row.get(last).copied().unwrap_or(0));
                let coefficient = numbers.word(field.to_word(coefficient));
                part = numbers.mul_add(part, coefficient, factor);
            }
            let mut monomial = numbers.one();
            for (variable, &exponent) in alike[0].0[..last].iter().enumerate() {
                let factor = power(numbers, variable, exponent);
                monomial = numbers.mul(monomial, factor);
            }
            sum = numbers.mul_add(sum, part, monomial);
        }
        sum
    }
}

/// The `(output, exponent)` pairs of a factor, ascending: its power in each denominator, or minus that in
/// a numerator.
pub(super) type Signature = Vec<(u32, i32)>;

pub(super) struct View {
    pub(super) field: Field,
    /// Ascending.
    pub(super) outputs: Vec<u32>,
    multipliers: Option<Replay>,
    /// A source of these outputs alone.
    part: Option<TapeSource>,
}

impl View {
    /// These `outputs`, with `factors` taken out of them.
    pub(super) fn new<'a>(
        sampler: &mut Sampler,
        field: &Field,
        outputs: Vec<u32>,
        factors: impl Iterator<Item = (Image, &'a Signature)>,
    ) -> Result<Self, Stop> {
        let mut recorder =
            Recorder::new(AtPoint { field: field.clone(), point: sampler.random_point(field) });
        let mut products = vec![Value::ONE; outputs.len()];
        for (image, signature) in factors {
            let mut value = None;
            for (output, exponent) in signature {
                let Ok(place) = outputs.binary_search(output) else { continue };
                let value = *value.get_or_insert_with(|| image.evaluate(field, &mut recorder));
                let base = if *exponent < 0 { recorder.invert(value).ok_or(Stop::Unlucky)? } else { value };
                let power = recorder.pow(base, exponent.unsigned_abs().into());
                products[place] = recorder.mul(products[place], power);
            }
        }
        let has_any = products.iter().any(|&product| product != Value::ONE);
        let multipliers = has_any.then(|| Replay::of(&recorder.finish(&products)));
        Ok(Self { field: field.clone(), outputs, multipliers, part: None })
    }

    /// The same, with a tape of its own if that pays within so many `points`.
    pub(super) fn pruned(self, sampler: &Sampler, points: f64) -> Self {
        Self {
            part: sampler.source.as_tape().and_then(|source| source.pruned(&self.outputs, points)),
            ..self
        }
    }

    pub(super) fn source<'s>(&'s self, whole: &'s dyn Source) -> &'s dyn Source {
        self.part.as_ref().map_or(whole, |part| part)
    }

    /// Appends the value at each of `count` points to the column of each output.
    pub(super) fn sample(
        &self,
        sampler: &mut Sampler,
        points: &[u64],
        count: usize,
        columns: &mut [Vec<u64>],
    ) -> Result<(), Stop> {
        /// So many points are moved to the columns at a time, which keeps both sides in the cache.
        const POINTS_PER_TILE: usize = 64;
        let source = self.source(sampler.source);
        let (variables, outputs, length) = (source.variables(), source.outputs(), source.slice_length(false));
        let fields = std::slice::from_ref(&self.field);
        for first in (0..count).step_by(length) {
            let count = length.min(count - first);
            let points = &points[first * variables..][..count * variables];
            let values = sampler.ask_part(source, fields, points, count)?.ok_or(Stop::Unlucky)?;
            let multiply = |replay: &Replay| {
                replay.values(fields, points, count, &sampler.session.workers).ok_or(Stop::Unlucky)
            };
            let multipliers = self.multipliers.as_ref().map(multiply).transpose()?;
            for start in (0..count).step_by(POINTS_PER_TILE) {
                for (place, (column, &output)) in columns.iter_mut().zip(&self.outputs).enumerate() {
                    let output = if self.part.is_some() { place } else { output as usize };
                    column.extend((start..count.min(start + POINTS_PER_TILE)).map(|point| {
                        let value = values[point * outputs + output];
                        multipliers.as_ref().map_or(value, |all| {
                            self.field.mul(value, all[point * self.outputs.len() + place])
                        })
                    }));
                }
            }
        }
        Ok(())
    }

    /// The column of each output at these points.
    pub(super) fn columns(
        &self,
        sampler: &mut Sampler,
        points: &[u64],
        count: usize,
    ) -> Result<Vec<Vec<u64>>, Stop> {
        sampler
            .session
            .check_memory("the table of values", 8.0 * count as f64 * self.outputs.len() as f64)?;
        let mut columns: Vec<Vec<u64>> = self.outputs.iter().map(|_| Vec::with_capacity(count)).collect();
        self.sample(sampler, points, count, &mut columns)?;
        Ok(columns)
    }
}
