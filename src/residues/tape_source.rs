//! A tape as a source: all its outputs or some, replayed here or on the workers of an executor.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use super::Source;
use super::shipping::{decode_values, encode_batch};
use crate::modular::Field;
use crate::options::Executor;
use crate::session::Session;
use crate::tape::{MOST_LANES, Replay, Tape, encode_tape};
use crate::workers::Workers;
use crate::{Error, costs};

/// The way to a worker and back takes about this long at best, so no shorter batch is sent.
pub(super) const LEAST_BATCH_NANOSECONDS: f64 = 1e6;

/// Each worker is given the points of this many ordinary slices at a time, or some tenths of a second.
const SLICES_PER_WORKER: usize = 4;

/// Slices stop growing at this many workers, since all their values are held at once.
const MOST_COUNTED_WORKERS: usize = 256;

/// A shorter tape is always replayed whole. So a small job asks what it has always asked, and its journal serves.
const LEAST_PRUNED_WORK: usize = 1 << 10;

pub(crate) struct TapeSource {
    pub(super) tape: Arc<Tape>,
    /// The outputs that it gives, ascending, or none if it gives them all.
    selected: Vec<u32>,
    /// The products of one point for all outputs of the tape.
    pub(super) whole_work: usize,
    replay: OnceLock<Replay>,
    most_points_on_line: AtomicUsize,
    pub(super) remote: Option<Arc<Remote>>,
}

/// An executor, and the tape as its workers get it.
pub(super) struct Remote {
    tape: Vec<u8>,
    executor: Arc<dyn Executor>,
    pub(super) workers: usize,
    has_answered: AtomicBool,
}

impl Remote {
    /// The answer to each of `messages`.
    pub(super) fn send(&self, messages: &[Vec<u8>]) -> Result<Vec<Vec<u8>>, Error> {
        let answers = self.executor.replay(&self.tape, messages)?;
        if answers.len() != messages.len() {
            let (given, sent) = (answers.len(), messages.len());
            return Err(Error::invalid(format!("the executor gave {given} answers to {sent} batches")));
        }
        self.has_answered.store(true, Ordering::Relaxed);
        Ok(answers)
    }
}

impl TapeSource {
    /// All outputs of `tape`, through the executor of the options if they have one.
    pub(crate) fn new(tape: Arc<Tape>, session: &Session) -> Result<Self, Error> {
        let remote = session.options.executor.clone().map(|executor| {
            let workers = executor.workers().clamp(1, MOST_COUNTED_WORKERS);
            Arc::new(Remote { tape: encode_tape(&tape), executor, workers, has_answered: false.into() })
        });
        let source = Self { remote, ..Self::here(tape) };
        session.check_memory("the replay", source.replay().bytes()).map(|()| source)
    }

    pub(super) fn here(tape: Arc<Tape>) -> Self {
        let whole_work = tape.terms.len() + tape.steps.len();
        Self {
            tape,
            selected: Vec::new(),
            whole_work,
            replay: OnceLock::new(),
            most_points_on_line: usize::MAX.into(),
            remote: None,
        }
    }

    /// These `outputs` of the tape, which ascend.
    pub(super) fn selecting(&self, outputs: Vec<u32>) -> Self {
        Self { selected: outputs, remote: self.remote.clone(), ..Self::here(Arc::clone(&self.tape)) }
    }

    /// The same, if a replay of their own would pay within so many `points`.
    pub(super) fn pruned(&self, outputs: &[u32], points: f64) -> Option<Self> {
        let whole = self.whole_work as f64;
        let saving = |work: f64| {
            let unread = (self.tape.outputs() - outputs.len()) as f64 * costs::REPLAY_OUTPUT;
            points * ((whole - work) * costs::REPLAY_STEP + unread) - costs::pruned_replay(work, whole)
        };
        let may_pay = self.whole_work >= LEAST_PRUNED_WORK && saving(0.0) > 0.0;
        // A worker has no replay of the whole tape, unless it is asked for one.
        let pays = || saving(self.tape.growing_work([outputs].into_iter())[0] as f64) > 0.0;
        (self.replay.get().is_none() || may_pay && pays()).then(|| self.selecting(outputs.to_vec()))
    }

    fn replay(&self) -> &Replay {
        let is_wanted =
            |output| self.selected.is_empty() || self.selected.binary_search(&(output as u32)).is_ok();
        self.replay.get_or_init(|| Replay::of_outputs(&self.tape, &is_wanted))
    }
}

impl Source for TapeSource {
    fn variables(&self) -> usize {
        self.tape.variables()
    }

    fn outputs(&self) -> usize {
        if self.selected.is_empty() { self.tape.outputs() } else { self.selected.len() }
    }

    fn selected(&self) -> &[u32] {
        &self.selected
    }

    /// As on one thread here, so that a job takes the same route with any executor or none.
    fn nanoseconds(&self, has_own_prime: bool) -> f64 {
        self.replay().steps(has_own_prime) as f64 * costs::REPLAY_STEP
    }

    fn as_tape(&self) -> Option<&Self> {
        Some(self)
    }

    fn most_points_on_line(&self) -> usize {
        self.most_points_on_line.load(Ordering::Relaxed)
    }

    fn bound_lines(&self, points: usize) {
        self.most_points_on_line.store(points, Ordering::Relaxed);
    }

    fn slice_factor(&self) -> usize {
        self.remote.as_ref().map_or(1, |remote| SLICES_PER_WORKER * remote.workers)
    }

    fn values(
        &self,
        fields: &[Field],
        points: &[u64],
        count: usize,
        workers: &Workers,
    ) -> Result<Option<Vec<u64>>, Error> {
        let fewest = (LEAST_BATCH_NANOSECONDS / self.nanoseconds(fields.len() > 1)) as usize + 1;
        let share = |remote: &Remote| count.div_ceil(remote.workers).max(fewest).next_multiple_of(MOST_LANES);
        // Waiting for one of several workers is slower than doing its part here.
        let pays =
            |remote: &Remote| if remote.workers == 1 { count >= fewest } else { count > share(remote) };
        // The first batch always goes, so that an executor that cannot work fails now, and not after an hour.
        let goes =
            |remote: &&Remote| pays(remote) || count > 0 && !remote.has_answered.load(Ordering::Relaxed);
        let Some(remote) = self.remote.as_deref().filter(goes) else {
            return Ok(self.replay().values(fields, points, count, workers));
        };
        let share = share(remote);
        let ranges = || (0..count).step_by(share).map(|start| start..count.min(start + share));
        let fields_of = |range| if fields.len() > 1 { &fields[range] } else { fields };
        let encode = |range: std::ops::Range<usize>| {
            let points = &points[range.start * self.variables()..range.end * self.variables()];
            encode_batch(&self.selected, fields_of(range.clone()), points, range.len())
        };
        let mut values = Vec::with_capacity(count * self.outputs());
        for (range, answer) in ranges().zip(remote.send(&ranges().map(encode).collect::<Vec<_>>())?) {
            let length = range.len() * self.outputs();
            let Some(part) = decode_values(&answer, fields_of(range), length)? else { return Ok(None) };
            values.extend(part);
        }
        Ok(Some(values))
    }
}
