//! Where a tape is replayed: here, or on the workers of an executor.

use std::cell::Cell;
use std::sync::Arc;

use super::Source;
use crate::Error;
use crate::modular::Field;
use crate::options::Executor;
use crate::session::Session;
use crate::tape::{MOST_LANES, Replay, Tape, decode_values, encode_batch, encode_tape};
use crate::workers::Workers;

/// The way to a worker and back takes about this long at best, so no shorter batch is sent.
const LEAST_BATCH_NANOSECONDS: f64 = 1e6;

/// Each worker is given the points of this many ordinary slices at a time, or some tenths of a second.
const SLICES_PER_WORKER: usize = 4;

/// Slices stop growing at this many workers, since all their values are held at once.
const MOST_COUNTED_WORKERS: usize = 256;

/// The replay of `tape`, through the executor of the options if they have one.
pub(crate) fn source_of(tape: &Tape, session: &Session) -> Result<Box<dyn Source>, Error> {
    let replay = Replay::of(tape);
    session.check_memory("the replay", replay.bytes())?;
    let Some(executor) = session.options.executor.clone() else { return Ok(Box::new(replay)) };
    let workers = executor.workers().clamp(1, MOST_COUNTED_WORKERS);
    Ok(Box::new(Remote {
        here: replay,
        tape: encode_tape(tape),
        executor,
        workers,
        has_answered: false.into(),
    }))
}

struct Remote {
    here: Replay,
    tape: Vec<u8>,
    executor: Arc<dyn Executor>,
    workers: usize,
    has_answered: Cell<bool>,
}

impl Source for Remote {
    fn variables(&self) -> usize {
        self.here.variables()
    }

    fn outputs(&self) -> usize {
        self.here.outputs()
    }

    /// As on one thread here, so that a job takes the same route with any executor or none.
    fn nanoseconds(&self, has_own_prime: bool) -> f64 {
        self.here.nanoseconds(has_own_prime)
    }

    fn slice_factor(&self) -> usize {
        SLICES_PER_WORKER * self.workers
    }

    fn values(
        &self,
        fields: &[Field],
        points: &[u64],
        count: usize,
        workers: &Workers,
    ) -> Result<Option<Vec<u64>>, Error> {
        let fewest = (LEAST_BATCH_NANOSECONDS / self.nanoseconds(fields.len() > 1)) as usize + 1;
        // The first batch always goes, so that an executor that cannot work fails now, and not after an hour.
        if count == 0 || (self.has_answered.get() && count < fewest) {
            return Ok(Replay::values(&self.here, fields, points, count, workers));
        }
        let share = count.div_ceil(self.workers).max(fewest).next_multiple_of(MOST_LANES);
        let ranges = || (0..count).step_by(share).map(|start| start..count.min(start + share));
        let fields_of = |range| if fields.len() > 1 { &fields[range] } else { fields };
        let encode = |range: std::ops::Range<usize>| {
            let points = &points[range.start * self.variables()..range.end * self.variables()];
            encode_batch(fields_of(range.clone()), points, range.len())
        };
        let batches: Vec<Vec<u8>> = ranges().map(encode).collect();
        let answers = self.executor.replay(&self.tape, &batches)?;
        if answers.len() != batches.len() {
            let (given, sent) = (answers.len(), batches.len());
            return Err(Error::invalid(format!("the executor gave {given} answers to {sent} batches")));
        }
        self.has_answered.set(true);
        let mut values = Vec::with_capacity(count * self.outputs());
        for (range, answer) in ranges().zip(answers) {
            let length = range.len() * self.outputs();
            let Some(part) = decode_values(&answer, fields_of(range), length)? else { return Ok(None) };
            values.extend(part);
        }
        Ok(Some(values))
    }
}
