//! How much a job may hold at one time.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use sysinfo::{MemoryRefreshKind, System};

use super::{DEFAULT_MAX_BITS, NUMBERS_IN_MEMORY, Options};

/// By default a job may take this share of what is free. The rest is for what no forecast counts.
const SHARE_OF_FREE_MEMORY: f64 = 0.75;

/// Asking the system takes longer than a small job does, so its answer is kept this long.
const KEPT_FOR: Duration = Duration::from_secs(10);

/// The bytes that the machine and its cgroup have free, or `None` where that cannot be told.
fn free_bytes() -> Option<u64> {
    static LATEST: Mutex<Option<(Instant, u64)>> = Mutex::new(None);
    let ask = || {
        let mut system = System::new();
        system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
        // A cgroup counts cached files as used, but gives them up when it must.
        let in_group = (system.total_memory() > 0).then(|| system.cgroup_limits()).flatten();
        let in_group = in_group.map_or(u64::MAX, |group| group.total_memory.saturating_sub(group.rss));
        (Instant::now(), system.available_memory().min(in_group))
    };
    let mut latest = LATEST.lock().unwrap_or_else(PoisonError::into_inner);
    latest.take_if(|(when, _)| when.elapsed() > KEPT_FOR);
    Some(latest.get_or_insert_with(ask).1).filter(|&bytes| bytes > 0)
}

impl Options {
    /// Refuses a job that is forecast to hold more than so many `bytes` at one time.
    ///
    /// By default the limit is three quarters of what the machine or its cgroup has free. A
    /// [`max_bits`](Self::max_bits) below its default lowers that to 32 times itself, and one above it raises
    /// that to as much.
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// use ratlift::{Error, Options, engines::NumBigint, text::Reader};
    ///
    /// let power = Reader::new().read("(1 + x + y + z)^200")?;
    /// let outcome = power.simplify::<NumBigint>(&Options::new().memory(1 << 20));
    /// assert!(matches!(outcome, Err(Error::TooLarge { refusal, .. }) if refusal.suggests_smaller_job()));
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// The bytes that a job may hold, by [`memory`](Self::memory) or else by default.
    pub fn memory_limit(&self) -> u64 {
        let by_numbers = self.max_bits * NUMBERS_IN_MEMORY / 8;
        let of_machine =
            || free_bytes().map_or(by_numbers, |free| (SHARE_OF_FREE_MEMORY * free as f64) as u64);
        self.memory.unwrap_or_else(|| match self.max_bits {
            DEFAULT_MAX_BITS => of_machine(),
            ..DEFAULT_MAX_BITS => of_machine().min(by_numbers),
            _ => of_machine().max(by_numbers),
        })
    }
}
