//! The paper's digits, from residues.
//!
//! The exact value at one huge point comes from its residues modulo many primes, one prime in each lane.
//! So the cost follows the size of the answer, however large the numbers on the way to it would be.

use num_traits::Zero;
use rustc_hash::FxHashSet;

use super::Sampler;
use crate::modular::{Field, Remainders};
use crate::probe::{Point, Request, Response, Selective, ValueKind, Want};
use crate::tape::{LANE_PRIME_BITS, MOST_LANES};
use crate::workers::Workers;
use crate::{BlackBox, Error, Fraction, Int, Integer};

/// A fraction is believed with this many bits to spare.
const VALUE_MARGIN_BITS: u64 = 64;

/// Drawing a prime and joining it to the others takes about this long, and each output this much more.
const PRIME_NANOSECONDS: f64 = 6e3;
const RESIDUE_NANOSECONDS: f64 = 2e4;

/// A box of residues as a box of exact fractions.
pub(crate) struct Digits<'s, 'a, 'c> {
    sampler: &'s mut Sampler<'a, 'c>,
    /// The forecast time after which it gives up.
    allowance: f64,
    /// Drawn once, and used at every point.
    fields: Vec<Field>,
    primes: FxHashSet<u64>,
    /// The bits of the latest values for each bit of their largest coordinate.
    growth: f64,
}

impl<'s, 'a, 'c> Digits<'s, 'a, 'c> {
    pub(crate) fn new(sampler: &'s mut Sampler<'a, 'c>, allowance: f64) -> Self {
        Self { sampler, allowance, fields: Vec::new(), primes: FxHashSet::default(), growth: 1.0 }
    }

    /// Appends to each column the residues of its output at `point`, for the primes up to number `end`.
    fn sample<I: Integer>(
        &mut self,
        point: &Point<I>,
        end: usize,
        columns: &mut [(usize, Vec<u64>)],
    ) -> Result<bool, Error> {
        let (start, outputs) = (columns[0].1.len(), self.sampler.source.outputs());
        let each = PRIME_NANOSECONDS + RESIDUE_NANOSECONDS * columns.len() as f64;
        self.sampler.spent += (end - start) as f64 * each;
        if self.sampler.spent + (end - start) as f64 * self.sampler.source.nanoseconds(true) > self.allowance
        {
            return Err(Error::too_large("the work", u64::MAX, 0));
        }
        self.sampler
            .context
            .check_memory("the table of values", (end * (8 * columns.len() + size_of::<Field>())) as f64)?;
        while self.fields.len() < end {
            let field = Field::random_of(LANE_PRIME_BITS, &mut self.sampler.context.random);
            self.fields.extend(self.primes.insert(field.prime()).then_some(field));
        }
        for fields in self.fields[start..end].chunks(self.sampler.slice_length(true)) {
            let points: Vec<u64> = fields.iter().flat_map(|field| point.residues(field)).collect();
            let Some(values) = self.sampler.ask(fields, &points, fields.len())? else { return Ok(false) };
            columns
                .iter_mut()
                .for_each(|(output, column)| column.extend(values[*output..].iter().step_by(outputs)));
        }
        Ok(true)
    }
}

impl<I: Integer> Selective<I> for Digits<'_, '_, '_> {
    fn evaluate_request(&mut self, point: &Point<I>, request: &Request<'_>) -> Result<Response<I>, Error> {
        let mut values = vec![Fraction::zero(); self.sampler.source.outputs()];
        let wanted = (0..values.len()).filter(|&output| request.want(output) != Want::Skip);
        let mut open: Vec<(usize, Vec<u64>)> = wanted.map(|output| (output, Vec::new())).collect();
        let coordinate_bits = point.bits().max(1) as f64;
        let (mut bits, mut longest) = ((0.9 * self.growth * coordinate_bits).min(request.max_bits as f64), 0);
        while !open.is_empty() {
            Error::check_size("a value", bits as u64 / 2, request.max_bits)?;
            let count = (bits as usize / (LANE_PRIME_BITS as usize - 1) + 1).next_multiple_of(MOST_LANES / 2);
            if !self.sample(point, count, &mut open)? {
                return Ok(None);
            }
            let remainders = Remainders::<I>::new(&self.fields[..count]);
            // Outputs often have one denominator, and then need no gcd of their own.
            let mut latest = Int::<I>::from(1);
            while let Some((output, column)) = open.last() {
                let residue = remainders.combine(column.iter().copied());
                let shared = remainders.least(&residue * &latest);
                values[*output] =
                    if shared.bits() + latest.bits() + VALUE_MARGIN_BITS < remainders.modulus().bits() {
                        Fraction::new(shared, latest.clone()).expect("a denominator is not zero").reduced()
                    } else {
                        let Some(own) = remainders.denominator(&residue, VALUE_MARGIN_BITS) else { break };
                        latest = own.clone();
                        Fraction::new(remainders.least(residue * &own), own)
                            .expect("a denominator is not zero")
                            .assume_reduced()
                    };
                longest =
                    longest.max(values[*output].numerator().bits() + values[*output].denominator().bits());
                open.pop();
            }
            bits = 1.3 * (count as u64 * LANE_PRIME_BITS) as f64;
        }
        self.growth = longest as f64 / coordinate_bits / 0.85;
        Ok(Some(values))
    }
}

impl<I: Integer> BlackBox<I> for Digits<'_, '_, '_> {
    fn variables(&self) -> usize {
        self.sampler.source.variables()
    }

    fn evaluate(&mut self, point: &[Int<I>]) -> Result<Response<I>, Error> {
        let request = Request {
            wants: &[],
            max_bits: self.sampler.context.options.max_bits,
            workers: &Workers::new(Some(1)),
        };
        self.evaluate_request(&point.iter().cloned().collect(), &request)
    }

    fn kind_of_values(&self) -> ValueKind {
        ValueKind::Rational
    }

    fn as_selective(&mut self) -> Option<&mut dyn Selective<I>> {
        Some(self)
    }
}
