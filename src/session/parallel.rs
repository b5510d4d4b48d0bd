//! Parts of one job that take their probes side by side.

use std::cell::RefCell;
use std::ops::ControlFlow::{Break, Continue};
use std::sync::atomic::{AtomicU64, Ordering};

use rand::RngExt;

use super::{Session, Stop};
use crate::Progress;
use crate::options::Reporter;

impl Session<'_> {
    /// Runs `job` on each item, in a session of its own that shares this one's limits, threads and journal.
    ///
    /// Each has its own seed, so its probes do not depend on the order in which the threads get to it. They are
    /// reported as this session's, and its hook can cancel them.
    pub(crate) fn side_by_side<T: Send, R: Send>(
        &mut self,
        items: Vec<T>,
        job: impl Fn(T, &mut Session) -> Result<R, Stop> + Sync,
    ) -> Result<Vec<R>, Stop> {
        let seeded: Vec<(T, u64)> = items.into_iter().map(|item| (item, self.random.random())).collect();
        let memory_bytes = self.memory_bytes();
        let Self { options, reporter, workers, journal, retries, probe_bits, .. } = self;
        let (probes, bits) = (AtomicU64::new(reporter.progress.probe), AtomicU64::new(*probe_bits));
        let reporter = RefCell::new(reporter);
        let poll = || {
            let reporter = &mut *reporter.borrow_mut();
            reporter.progress.probe = probes.load(Ordering::Relaxed);
            reporter.report(true, reporter.progress.bits)
        };
        let results = workers.map_metered(seeded, u64::MAX, &poll, |(item, seed), meter| {
            let mut counted = 0;
            let mut hook = |progress: &Progress| {
                probes.fetch_add(
                    progress.probe - std::mem::replace(&mut counted, progress.probe),
                    Ordering::Relaxed,
                );
                if meter.tick(u64::MAX).is_ok() { Continue(()) } else { Break(()) }
            };
            let mut own = Session {
                reporter: Reporter::default().and(&mut hook),
                workers: workers.clone(),
                journal: journal.clone(),
                retries: *retries,
                memory_bytes: memory_bytes.into(),
                ..Session::seeded(options, seed)
            };
            let outcome = job(item, &mut own);
            bits.fetch_add(own.probe_bits, Ordering::Relaxed);
            if let Err(Stop::Failed(error)) = outcome { Err(error) } else { Ok(outcome.ok()) }
        });
        (reporter.borrow_mut().progress.probe, *probe_bits) = (probes.into_inner(), bits.into_inner());
        results?.into_iter().collect::<Option<_>>().ok_or(Stop::Unlucky)
    }
}
