//! A black box inside a journal, which is a black box too.

use std::path::Path;

use super::Journal;
use crate::probe::source::call;
use crate::probe::{Bounded, Point, Request, Response, Selective, ValueKind, Want};
use crate::{BlackBox, Error, Int, Integer};

/// Answers from the journal where it can. Otherwise it asks the inner box, and stores the answer.
pub(in crate::probe) struct Journaled<'a, I: Integer> {
    inner: &'a mut dyn BlackBox<I>,
    journal: Journal,
    /// The offsets of the first and the last record that were replayed.
    replayed: Option<[u64; 2]>,
    latest_was_replayed: bool,
}

impl<'a, I: Integer> Journaled<'a, I> {
    pub(in crate::probe) fn open(
        inner: &'a mut dyn BlackBox<I>,
        path: &Path,
        job: &str,
        seed: Option<u64>,
    ) -> Result<Self, Error> {
        let journal = Journal::open(path, job, BlackBox::variables(inner), seed)?;
        Ok(Self { inner, journal, replayed: None, latest_was_replayed: false })
    }

    /// The seed that the journal was begun with.
    pub(in crate::probe) fn seed(&self) -> u64 {
        self.journal.seed
    }

    /// Whether the latest answer came from the file.
    pub(in crate::probe) fn latest_was_replayed(&self) -> bool {
        self.latest_was_replayed
    }

    /// The box itself, for a call that the journal neither answers nor stores.
    pub(in crate::probe) fn inner(&mut self) -> &mut dyn BlackBox<I> {
        self.inner
    }

    /// The error for a box that disagrees with its stored answers.
    pub(in crate::probe) fn contradicted(&self) -> Error {
        self.journal.contradicted()
    }

    /// Asks the box again for the first and the last answer that were replayed, and fails if it now
    /// gives others. `announce` is told of each point first.
    pub(in crate::probe) fn audit(
        &mut self,
        limits: Request<'_>,
        mut announce: impl FnMut(&Point<I>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut offsets = self.replayed.take().map_or(Vec::new(), Vec::from);
        offsets.dedup();
        for offset in offsets {
            let entry = self.journal.entry::<I>(offset)?;
            let point = entry.point.iter().cloned().collect();
            announce(&point)?;
            let answer = call(self.inner, &point, &Request { wants: &entry.wants, ..limits })?;
            if !entry.agrees_with(answer.as_deref()) {
                return Err(self.contradicted());
            }
        }
        Ok(())
    }

    fn replay_or(
        &mut self,
        point: &[Int<I>],
        wants: &[Want],
        ask: impl FnOnce(&mut dyn BlackBox<I>) -> Result<Response<I>, Error>,
    ) -> Result<Response<I>, Error> {
        let stored = self.journal.find(point, wants)?;
        self.latest_was_replayed = stored.is_some();
        if let Some((offset, entry)) = stored {
            self.replayed = Some([self.replayed.map_or(offset, |[first, _]| first), offset]);
            return Ok(entry.answer);
        }
        let answer = ask(self.inner)?;
        self.journal.store(point, wants, answer.as_deref())?;
        Ok(answer)
    }
}

impl<I: Integer> BlackBox<I> for Journaled<'_, I> {
    fn variables(&self) -> usize {
        self.journal.variables
    }

    fn evaluate(&mut self, point: &[Int<I>]) -> Result<Response<I>, Error> {
        self.replay_or(point, &[], |inner| inner.evaluate(point))
    }

    fn kind_of_values(&self) -> ValueKind {
        self.inner.kind_of_values()
    }

    fn as_bounded(&self) -> Option<&dyn Bounded> {
        self.inner.as_bounded()
    }

    fn as_selective(&mut self) -> Option<&mut dyn Selective<I>> {
        if self.inner.as_selective().is_some() { Some(self) } else { None }
    }
}

impl<I: Integer> Selective<I> for Journaled<'_, I> {
    fn evaluate_request(&mut self, point: &Point<I>, request: &Request<'_>) -> Result<Response<I>, Error> {
        self.replay_or(point.coordinates(), request.wants, |inner| call(inner, point, request))
    }
}
