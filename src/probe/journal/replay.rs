//! The prober's use of a journal, such that no formula passes on stored answers alone.
//!
//! Stored checks are replayed like any probe. A formula that passes one stays unconfirmed until it
//! agrees with a fresh call: that of a later check, or else a repeat of the last.

use rand::SeedableRng;

use super::Journal;
use crate::modular::Random;
use crate::probe::check::agree;
use crate::probe::{Probe, Prober, Want};
use crate::{Error, Fraction, Int, Integer, RationalFunction};

/// What this run has taken from the journal.
pub(super) struct Replay<I: Integer> {
    /// The offsets of the first and the last record that were used.
    used: Option<[u64; 2]>,
    latest_was_stored: bool,
    /// For each output, whether it has passed a check.
    passed: Vec<bool>,
    unconfirmed: Vec<(usize, RationalFunction<I>)>,
}

impl<I: Integer> Default for Replay<I> {
    fn default() -> Self {
        Self { used: None, latest_was_stored: false, passed: Vec::new(), unconfirmed: Vec::new() }
    }
}

impl<I: Integer> Prober<'_, I> {
    /// The stored answer at `point`, or else the box's, which is stored.
    pub(in crate::probe) fn recall_or_call(
        &mut self,
        point: &[Int<I>],
        wants: &[Want],
    ) -> Result<Option<Vec<Fraction<I>>>, Error> {
        // Other boxes answer in full whatever is wanted.
        let wants = if self.insight().is_some() { wants } else { &[] };
        if let Some(journal) = &mut self.journal {
            let stored = journal.find(point, wants)?;
            let replay = &mut journal.replay;
            replay.latest_was_stored = stored.is_some();
            if let Some((offset, entry)) = stored {
                replay.used = Some([replay.used.map_or(offset, |[first, _]| first), offset]);
                return Ok(entry.answer);
            }
        }
        let answer = self.call(point, wants)?;
        if let Some(journal) = &mut self.journal {
            journal.store(point, wants, answer.as_deref())?;
        }
        Ok(answer)
    }

    /// Follows each check. Once every output has passed, all have agreed with a call of this run.
    pub(in crate::probe) fn confirm_afresh(
        &mut self,
        candidates: &[(usize, &RationalFunction<I>)],
        verdicts: &[bool],
        probe: &Probe<I>,
    ) -> Result<(), Error> {
        let (outputs, answers_in_full) = (self.outputs(), self.insight().is_none());
        let Some(Journal { replay, seed, .. }) = &mut self.journal else { return Ok(()) };
        replay.passed.resize(outputs, false);
        for (&(output, function), _) in candidates.iter().zip(verdicts).filter(|&(_, &passed)| passed) {
            replay.passed[output] = true;
            if replay.latest_was_stored {
                replay.unconfirmed.push((output, function.clone()));
            }
        }
        let probe_serves = answers_in_full && !replay.latest_was_stored;
        if replay.unconfirmed.is_empty() || (!probe_serves && replay.passed.contains(&false)) {
            return Ok(());
        }

        let unconfirmed = std::mem::take(&mut replay.unconfirmed);
        let formulas: Vec<_> = unconfirmed.iter().map(|(output, function)| (*output, function)).collect();
        let mut wants = vec![Want::Skip; outputs];
        formulas.iter().for_each(|&(output, _)| wants[output] = Want::AsIs);
        // The run's own stream must not move, or later probes would miss the journal.
        let mut random = Random::seed_from_u64(!*seed);
        let repeated = if probe_serves {
            None
        } else {
            let values = self.call_again(&probe.point, &wants)?.filter(|values| values.len() == outputs);
            values.map(|values| Probe { point: probe.point.clone(), values })
        };
        let fresh = if probe_serves { Some(probe) } else { repeated.as_ref() };
        let confirmed = fresh.is_some_and(|fresh| {
            !agree(&formulas, fresh, &wants, &mut random, self.workers()).contains(&false)
        });
        self.journal.as_ref().filter(|_| !confirmed).map_or(Ok(()), |journal| Err(journal.contradicted()))
    }

    /// The error to report when the answers fit no formula: `error`, unless the journal is to blame.
    ///
    /// Old answers of an edited box look like a box that is not rational. To tell the two apart, this
    /// repeats the first and the last stored probe that the run used.
    pub(crate) fn diagnose(&mut self, error: Error) -> Error {
        let Some(mut journal) = self.journal.take() else { return error };
        let mut offsets = journal.replay.used.take().map_or(Vec::new(), Vec::from);
        offsets.dedup();
        let audit = offsets.into_iter().try_for_each(|offset| {
            let entry = journal.entry(offset)?;
            let answer = self.call_again(&entry.point, &entry.wants)?;
            if entry.agrees_with(answer.as_deref()) { Ok(()) } else { Err(journal.contradicted()) }
        });
        self.journal = Some(journal);
        audit.err().unwrap_or(error)
    }

    fn call_again(&mut self, point: &[Int<I>], wants: &[Want]) -> Result<Option<Vec<Fraction<I>>>, Error> {
        self.report(true, point.iter().map(Int::bits).max().unwrap_or(0))?;
        self.call(point, wants)
    }
}
