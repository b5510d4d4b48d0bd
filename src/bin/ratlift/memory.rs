//! What keeps a run within its memory where the library's forecasts fall short.

use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use bytesize::ByteSize;
use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

const LOOK_INTERVAL: Duration = Duration::from_millis(20);

/// The limit, once the process has been seen to hold more.
static PASSED_LIMIT: OnceLock<u64> = OnceLock::new();

/// Compares what this process really holds with a limit.
pub struct Gauge {
    limit: u64,
    latest: Mutex<(Instant, System)>,
}

impl Gauge {
    pub fn new(limit: u64) -> Self {
        Self { limit, latest: Mutex::new((Instant::now(), System::new())) }
    }

    /// Whether the job must stop. It is cheap to ask often.
    pub fn is_over(&self) -> bool {
        let (when, system) = &mut *self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(own) = sysinfo::get_current_pid().ok().filter(|_| when.elapsed() >= LOOK_INTERVAL) {
            let wanted = ProcessRefreshKind::nothing().without_tasks().with_memory();
            system.refresh_processes_specifics(ProcessesToUpdate::Some(&[own]), false, wanted);
            if system.process(own).is_some_and(|process| process.memory() > self.limit) {
                PASSED_LIMIT.get_or_init(|| self.limit);
            }
            *when = Instant::now();
        }
        PASSED_LIMIT.get().is_some()
    }
}

/// Why the job was stopped, if a [`Gauge`] stopped it.
pub fn refusal() -> Option<String> {
    let limit = ByteSize(*PASSED_LIMIT.get()?).display().si();
    Some(format!("the job has taken more memory than the limit of {limit}; --memory raises it"))
}

/// Makes an allocation that the system refuses end the run with this `status`, like any job that is too large.
/// Rust and GMP print the size that was refused, and then abort; nothing else here does.
pub fn exit_if_refused(status: u8) {
    #[cfg(unix)]
    {
        let always = std::sync::Arc::new(true.into());
        // If this fails, the run only ends as it would have.
        _ = signal_hook::flag::register_conditional_shutdown(
            signal_hook::consts::SIGABRT,
            status.into(),
            always,
        );
    }
}
