//! Replaying a tape at many points modulo primes, in the widest vectors that the processor has.

mod convolution;
mod machine;
mod schedule;
#[cfg(test)]
mod tests;
mod vectors;

use std::sync::{Mutex, PoisonError};

pub(crate) use convolution::Convolution;
use machine::Batch;
use pulp::Arch;
use schedule::Schedule;
pub(crate) use vectors::{LANE_PRIME_BITS, MOST_LANES};
use vectors::{Memory, VectorRun};

use super::Tape;
use super::steps::PRODUCTS_PER_INVERSION;
use crate::modular::Field;
use crate::workers::Workers;

/// One pass of the vectors costs about as much as this many points one at a time.
const FEWEST_POINTS_IN_VECTORS: usize = 3;

/// A thread takes at least this many steps at a time, which is some tens of microseconds.
const LEAST_STEPS_FOR_THREAD: usize = 1 << 17;

/// A tape that is ready to be replayed.
pub(crate) struct Replay {
    schedule: Schedule,
    variables: usize,
    /// `None` for the portable twin.
    vectors: Option<Arch>,
    memories: Mutex<Vec<Memory>>,
}

impl Replay {
    pub(crate) fn of(tape: &Tape) -> Self {
        Self::of_outputs(tape, &|_| true)
    }

    /// The replay of the outputs that are `wanted`, and of no step that they do not need.
    pub(crate) fn of_outputs(tape: &Tape, wanted: &dyn Fn(usize) -> bool) -> Self {
        let vectors = Some(Arch::new()).filter(|arch| !matches!(arch, Arch::Scalar));
        Self {
            schedule: Schedule::of(tape, wanted),
            variables: tape.variables,
            vectors,
            memories: Mutex::default(),
        }
    }

    /// This replay without vectors.
    pub(crate) fn portable(self) -> Self {
        Self { vectors: None, ..self }
    }

    pub(crate) fn outputs(&self) -> usize {
        self.schedule.outputs.len()
    }

    /// The work of one point in products, if the constants are known already or not.
    pub(crate) fn steps(&self, with_constants: bool) -> usize {
        let Schedule { constants, body, outputs, .. } = &self.schedule;
        let work = |code: &schedule::Code| {
            let inversions = code.rounds.iter().filter(|round| round[0] > 0).count();
            code.products.len()
                + code.sums.len()
                + 3 * code.inversions.len()
                + PRODUCTS_PER_INVERSION * inversions
        };
        work(body) + if with_constants { work(constants) } else { 0 } + 4 * (outputs.len() + self.variables)
    }

    /// The memory of one thread.
    pub(crate) fn bytes(&self) -> f64 {
        (self.schedule.slots * MOST_LANES * size_of::<f64>()) as f64
    }

    /// The outputs at each of `count` points in turn, or `None` if any is a pole. `fields` has one field
    /// for all points, or one for each, with primes of at most [`LANE_PRIME_BITS`].
    pub(crate) fn values(
        &self,
        fields: &[Field],
        points: &[u64],
        count: usize,
        workers: &Workers,
    ) -> Option<Vec<u64>> {
        let (steps, mut values) = (self.steps(fields.len() > 1), vec![0; count * self.outputs()]);
        if values.is_empty() {
            return Some(values);
        }
        let share = (LEAST_STEPS_FOR_THREAD / steps + 1).next_multiple_of(MOST_LANES);
        let batches = values.chunks_mut(share * self.outputs()).enumerate().map(|(index, values)| {
            let range = index * share..count.min((index + 1) * share);
            Batch {
                schedule: &self.schedule,
                variables: self.variables,
                points: &points[range.start * self.variables..range.end * self.variables],
                fields: if fields.len() > 1 { &fields[range] } else { fields },
                values,
            }
        });
        let outcomes = workers.map(batches.collect(), (count * steps) as u64, |batch| self.run(batch));
        outcomes.into_iter().all(|outcome| outcome.is_some()).then_some(values)
    }

    fn run(&self, mut batch: Batch) -> Option<()> {
        let Some(arch) = self.vectors.filter(|_| batch.len() >= FEWEST_POINTS_IN_VECTORS) else {
            let (mut slots, fields) = (vec![0; self.schedule.slots], batch.fields);
            return (0..batch.len()).try_for_each(|point| {
                if point < fields.len() {
                    batch.prepare(&fields[point], &fields[point..=point], &mut slots)?;
                }
                batch.pass(&fields[point.min(fields.len() - 1)], point, &mut slots)
            });
        };
        let memories = || self.memories.lock().unwrap_or_else(PoisonError::into_inner);
        let mut memory = memories().pop().unwrap_or_default();
        let outcome = arch.dispatch(VectorRun(batch, &mut memory));
        memories().push(memory);
        outcome
    }
}
