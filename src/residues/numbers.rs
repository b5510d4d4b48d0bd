//! The outputs of a tape that has no variables, with one prime in each lane.
//!
//! In a table a few numbers are far longer than the rest. So each retires once it fits, and the tape shrinks.

use std::task::{Poll, ready};

use super::{Paused, Sampler, Source};
use crate::algebra::Product;
use crate::meter::Meter;
use crate::modular::{Field, Lifter, ResidueList};
use crate::session::Stop;
use crate::tape::MOST_LANES;
use crate::{Error, Fraction, Integer, costs};

/// Only the final check tests a number, so among all of them one passes by chance at most once in `2^this` jobs.
const MARGIN_BITS: u64 = 20;

pub(crate) struct Numbers<I: Integer> {
    lifter: Lifter,
    found: Vec<Option<Product<I>>>,
    /// As for an [`Interpolation`](super::Interpolation).
    spent: f64,
    pub(crate) forecast: Option<f64>,
}

impl<I: Integer> Numbers<I> {
    pub(crate) fn new(outputs: usize) -> Self {
        Self { lifter: Lifter::default(), found: vec![None; outputs], spent: 0.0, forecast: None }
    }

    /// Goes on to the next forecast, or to the end. The outputs are only probable, and must be checked.
    pub(crate) fn resume(&mut self, sampler: &mut Sampler) -> Paused<Vec<Product<I>>> {
        (sampler.spent, sampler.forecast) = (self.spent, self.forecast);
        let outcome = self.add_primes(sampler);
        (self.spent, self.forecast) = (sampler.spent, sampler.forecast);
        outcome
    }

    fn add_primes(&mut self, sampler: &mut Sampler) -> Paused<Vec<Product<I>>> {
        loop {
            let open: Vec<u32> =
                (0..).zip(&self.found).filter(|pair| pair.1.is_none()).map(|pair| pair.0).collect();
            if open.is_empty() {
                return Poll::Ready(Ok(std::mem::take(&mut self.found).into_iter().flatten().collect()));
            }
            let used = self.lifter.fields().len();
            let more = (used / 2).max(1).next_multiple_of(MOST_LANES / 2);
            let lift = ((used + more) * open.len()) as f64 * costs::residue(used + more)
                + more as f64 * costs::PRIME;
            if used > 0 {
                ready!(sampler.foresee(more as f64, lift));
            }
            sampler.session.check_memory("the table of values", (24 * (used + more) * open.len()) as f64)?;
            self.sample(sampler, &open, more)?;
            sampler.spent += lift;
            self.lift(sampler)?;
        }
    }

    /// Adds so many `primes` for the `open` outputs.
    fn sample(&mut self, sampler: &mut Sampler, open: &[u32], primes: usize) -> Result<(), Stop> {
        let part = sampler.source.as_tape().and_then(|source| source.pruned(open, primes as f64));
        let source = part.as_ref().map_or(sampler.source, |part| part as &dyn Source);
        let fields: Vec<Field> = (0..primes).map(|_| sampler.fresh_field()).collect::<Result<_, _>>()?;
        for fields in fields.chunks(source.slice_length(true)) {
            let values = sampler.ask_part(source, fields, &[], fields.len())?.ok_or(Stop::Unlucky)?;
            for (field, values) in fields.iter().zip(values.chunks(source.outputs())) {
                let value = |(place, &output): (usize, &u32)| {
                    [values[if part.is_some() { place } else { output as usize }]]
                };
                self.lifter
                    .push(field.clone(), &open.iter().enumerate().map(value).collect::<Vec<_>>())
                    .ok_or(Stop::Unlucky)?;
            }
        }
        Ok(())
    }

    fn lift(&mut self, sampler: &Sampler) -> Result<(), Stop> {
        let (remainders, lists) = self.lifter.attempt::<I>();
        let (bits, margin) = (remainders.modulus().bits(), MARGIN_BITS + u64::from(self.found.len().ilog2()));
        let attempt = |list: &mut ResidueList, meter: &Meter| {
            let Some((mut above, below)) = list.fractions(&remainders, margin, meter) else {
                return Ok(None);
            };
            list.retire();
            Ok(above.pop().and_then(|above| Fraction::new(above, below)).map(|number| (list.index(), number)))
        };
        let (work, limit) = (bits * lists.len() as u64, sampler.session.options.max_bits);
        for lifted in sampler.session.map_metered(lists.iter_mut().collect(), work, attempt)? {
            // The two sides of a fraction that has not fitted have more bits together than the modulus.
            Error::check_size(
                "a number",
                lifted.as_ref().map_or(bits / 2, |(_, number)| number.bits()),
                limit,
            )?;
            lifted
                .into_iter()
                .for_each(|(output, number)| self.found[output] = Some(Product::constant(number)));
        }
        Ok(())
    }
}
