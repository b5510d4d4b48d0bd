//! A job's journal, which holds either exact probes or residues, and so decides which routes may run.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::Session;
use crate::probe::journal::ResidueJournal;
use crate::{BlackBox, Error, Integer, Method, Options, Progress, Recovered, Route};

#[derive(Clone, Default)]
pub(crate) enum Journal {
    #[default]
    None,
    /// Version 1. The prober of the one exact box opens the file itself.
    Exact,
    /// A file of version 1 that holds the values of another function. It is left as it is.
    Outdated,
    /// Version 2, which all threads use.
    Residues(Arc<Mutex<ResidueJournal>>),
}

fn asks_for_exact_values(options: &Options) -> bool {
    options.route == Route::Exact || options.route == Route::Auto && options.method != Method::Auto
}

impl Journal {
    pub(super) fn open(options: &Options, variables: usize) -> Result<Self, Error> {
        let Some((path, job)) = &options.journal else { return Ok(Self::None) };
        if asks_for_exact_values(options) || options.route == Route::Auto && ResidueJournal::is_exact(path) {
            return Ok(Self::Exact);
        }
        Ok(Self::Residues(Arc::new(ResidueJournal::open(path, job, variables, options.seed)?.into())))
    }

    pub(super) fn seed(&self) -> Option<u64> {
        self.residues().map(|journal| journal.seed())
    }

    pub(crate) fn residues(&self) -> Option<MutexGuard<'_, ResidueJournal>> {
        let Self::Residues(journal) = self else { return None };
        Some(journal.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Whether the probes are those of one exact box, which must be the same in every release.
    pub(crate) fn is_exact(&self) -> bool {
        matches!(self, Self::Exact)
    }

    /// Hands a file that is still empty over to exact probes.
    pub(crate) fn switch_to_exact(&mut self) {
        if self.residues().is_some_and(|journal| !journal.has_begun()) {
            *self = Self::Exact;
        }
    }

    /// After a refusal an empty file stays empty, so that the user can try the exact route with it.
    pub(super) fn close(self, is_refused: bool) -> Result<(), Error> {
        self.residues()
            .filter(|journal| journal.has_begun() || !is_refused)
            .map_or(Ok(()), |mut journal| journal.write())
    }
}

impl Session<'_> {
    /// The kind of route that the options and the journal leave open.
    pub(crate) fn route(&self) -> Route {
        let is_exact = matches!(self.journal, Journal::Exact | Journal::Outdated);
        if is_exact || asks_for_exact_values(self.options) { Route::Exact } else { self.options.route }
    }

    /// Goes on without a journal of exact probes whose first answer is not that of `black_box`.
    pub(crate) fn set_aside_outdated_journal<I: Integer>(
        &mut self,
        black_box: &mut dyn BlackBox<I>,
    ) -> Result<(), Error> {
        if self.journal.is_exact() && !crate::probe::journal::fits(black_box, self.options)? {
            self.journal = Journal::Outdated;
        }
        Ok(())
    }

    /// Recovers an exact box as a part of this session: its probes are counted, reported, and journaled if
    /// the journal takes them. `goes_on` sees each report, and ends the recovery with `None` by returning false.
    pub(crate) fn recover<I: Integer>(
        &mut self,
        black_box: &mut dyn BlackBox<I>,
        goes_on: &mut dyn FnMut(&Progress) -> bool,
    ) -> Result<Option<Recovered<I>>, Error> {
        use std::ops::ControlFlow::{Break, Continue};
        let (mut options, earlier, mut is_stopped) = (self.options.unwatched(), self.cost().probes, false);
        options.journal = self.options.journal.clone().filter(|_| self.journal.is_exact());
        let outcome = options.recover_with(black_box, |progress| {
            self.reporter.progress = Progress { probe: earlier + progress.probe, ..progress.clone() };
            let is_cancelled = self.reporter.report(progress.asking, progress.bits).is_err();
            is_stopped = !is_cancelled && !goes_on(progress);
            if is_cancelled || is_stopped { Break(()) } else { Continue(()) }
        });
        if is_stopped {
            return Ok(None);
        }
        let recovered = outcome?;
        self.probe_bits += recovered.probe_bits();
        Ok(Some(recovered))
    }
}
