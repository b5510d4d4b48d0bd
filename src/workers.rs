//! The threads that one call may use. Results never depend on their number.

use std::cell::RefCell;
use std::num::NonZero;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel, sync_channel};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::Error;
use crate::meter::Meter;

/// Below this many bits of operands, waking other threads costs more than they save.
const MIN_SHARED_BITS: u64 = 1 << 18;

/// While the other threads work, the calling one asks this often whether to cancel.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

type Poll<'a> = &'a dyn Fn() -> Result<(), Error>;

/// A pool that starts only when there is enough work for it. Clones share it, and a job may share out its own work.
#[derive(Clone)]
pub struct Workers {
    threads: Option<usize>,
    pool: Arc<OnceLock<Option<ThreadPool>>>,
}

/// An item and then its result. Jobs reach it by its index, so rayon is compiled once for all of them.
struct Slot<T, R>(Mutex<(Option<T>, Option<R>)>);

impl<T, R> Slot<T, R> {
    fn all(items: Vec<T>) -> Vec<Self> {
        let mut slots = Vec::with_capacity(items.len());
        items.into_iter().for_each(|item| slots.push(Self(Mutex::new((Some(item), None)))));
        slots
    }

    fn fill(&self, job: impl FnOnce(T) -> R) {
        let mut slot = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        slot.1 = slot.0.take().map(job);
    }

    fn into_result(self) -> R {
        self.0.into_inner().unwrap_or_else(PoisonError::into_inner).1.expect("every job has run")
    }
}

impl Workers {
    /// At most `threads` threads, and never more than the machine has.
    pub(crate) fn new(threads: Option<usize>) -> Self {
        Self { threads, pool: Arc::default() }
    }

    /// `job` on each item, in order. `bits` is roughly the total size of what the jobs handle.
    pub(crate) fn map<T: Send, R: Send>(
        &self,
        items: Vec<T>,
        bits: u64,
        job: impl Fn(T) -> R + Sync,
    ) -> Vec<R> {
        let (mut results, slots) = (Vec::with_capacity(items.len()), Slot::all(items));
        self.for_each_index(slots.len(), bits, &|index| slots[index].fill(&job));
        slots.into_iter().for_each(|slot| results.push(slot.into_result()));
        results
    }

    /// As [`map`](Self::map), for jobs that can fail or be cancelled. `poll` is called on this thread alone.
    pub(crate) fn map_metered<T: Send, R: Send>(
        &self,
        items: Vec<T>,
        bits: u64,
        poll: Poll,
        job: impl Fn(T, &Meter) -> Result<R, Error> + Sync,
    ) -> Result<Vec<R>, Error> {
        let (mut results, slots) = (Vec::with_capacity(items.len()), Slot::all(items));
        self.for_each_metered(slots.len(), bits, poll, &|index, meter| {
            slots[index].fill(|item| job(item, meter))
        })?;
        for slot in slots {
            results.push(slot.into_result()?);
        }
        Ok(results)
    }

    /// Runs `consume` on this thread, with a way to each of `items` in turn. If they are worth it, by their `bits`,
    /// another thread makes the next one meanwhile.
    pub(crate) fn ahead<T: Send, R>(
        &self,
        mut items: impl Iterator<Item = T> + Send,
        bits: u64,
        consume: impl FnOnce(&dyn Fn() -> Option<T>) -> R,
    ) -> R {
        let Some(pool) = self.pool(2, bits) else {
            let items = RefCell::new(items);
            return consume(&|| items.borrow_mut().next());
        };
        let (sender, receiver) = sync_channel(1);
        pool.in_place_scope(move |scope| {
            // It ends early once the receiver is gone.
            scope.spawn(move |_| _ = items.try_for_each(|item| sender.send(item)));
            consume(&|| receiver.recv().ok())
        })
    }

    fn for_each_index(&self, count: usize, bits: u64, job: &(dyn Fn(usize) + Sync)) {
        match self.pool(count, bits) {
            Some(pool) => pool.install(|| share_out(count, job)),
            None => (0..count).for_each(job),
        }
    }

    fn for_each_metered(
        &self,
        count: usize,
        bits: u64,
        poll: Poll,
        job: &(dyn Fn(usize, &Meter) + Sync),
    ) -> Result<(), Error> {
        let is_cancelled = AtomicBool::new(false);
        let look = || if is_cancelled.load(Ordering::Relaxed) { Err(Error::Cancelled) } else { Ok(()) };
        let ask =
            || look().and_then(|()| poll().inspect_err(|_| is_cancelled.store(true, Ordering::Relaxed)));
        let Some(pool) = self.pool(count, bits) else {
            let meter = Meter::new(&ask);
            return (0..count).try_for_each(|index| {
                job(index, &meter);
                look().and_then(|()| meter.tick(bits / count as u64))
            });
        };
        let (running, finished) = channel::<()>();
        pool.in_place_scope(|scope| {
            scope.spawn(|_| {
                let _until_finished = running;
                share_out(count, &|index| look().into_iter().for_each(|()| job(index, &Meter::new(&look))));
            });
            while finished.recv_timeout(POLL_INTERVAL) == Err(RecvTimeoutError::Timeout) && ask().is_ok() {}
        });
        look()
    }

    /// The pool, if `count` jobs on so many `bits` are worth sharing out.
    fn pool(&self, count: usize, bits: u64) -> Option<&ThreadPool> {
        let start = || {
            let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
            let threads = self.threads.map_or(cores, |threads| threads.min(cores));
            (threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads).build().ok())?
        };
        let is_worthwhile = count > 1 && bits >= MIN_SHARED_BITS && self.threads != Some(1);
        is_worthwhile.then(|| self.pool.get_or_init(start).as_ref())?
    }
}

fn share_out(count: usize, job: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(count / 256 + 1).for_each(job);
}
