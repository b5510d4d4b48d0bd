//! The threads that one recovery may use. Results never depend on their number.

use std::num::NonZero;
use std::sync::{Mutex, OnceLock, PoisonError};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// Below this many bits of operands, waking other threads costs more than they save.
const MIN_SHARED_BITS: u64 = 1 << 18;

/// A pool that starts only when there is enough work for it.
pub struct Workers {
    threads: Option<usize>,
    pool: OnceLock<Option<ThreadPool>>,
}

impl Workers {
    /// At most `threads` threads, and never more than the machine has.
    pub(crate) fn new(threads: Option<usize>) -> Self {
        Self { threads, pool: OnceLock::new() }
    }

    /// `job` on each item, in order. `bits` is roughly the total size of what the jobs handle.
    pub(crate) fn map<T: Send, R: Send>(
        &self,
        items: Vec<T>,
        bits: u64,
        job: impl Fn(T) -> R + Sync,
    ) -> Vec<R> {
        let worthwhile = items.len() > 1 && bits >= MIN_SHARED_BITS;
        let Some(pool) = worthwhile.then(|| self.pool()).flatten() else {
            return items.into_iter().map(job).collect();
        };
        let slots: Vec<_> = items.into_iter().map(|item| Mutex::new((Some(item), None))).collect();
        for_each_index(pool, slots.len(), &|index| {
            let mut slot = slots[index].lock().unwrap_or_else(PoisonError::into_inner);
            slot.1 = slot.0.take().map(&job);
        });
        slots
            .into_iter()
            .filter_map(|slot| slot.into_inner().unwrap_or_else(PoisonError::into_inner).1)
            .collect()
    }

    fn pool(&self) -> Option<&ThreadPool> {
        let start = || {
            let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
            let threads = self.threads.map_or(cores, |threads| threads.min(cores));
            (threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads).build().ok())?
        };
        if self.threads == Some(1) { None } else { self.pool.get_or_init(start).as_ref() }
    }
}

/// Not generic, so that rayon is compiled once rather than for each job and engine.
fn for_each_index(pool: &ThreadPool, count: usize, job: &(dyn Fn(usize) + Sync)) {
    pool.install(|| (0..count).into_par_iter().with_max_len(count / 256 + 1).for_each(job));
}
