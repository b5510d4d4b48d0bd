//! The one way to a box of residues: it counts, reports and journals each probe.

use std::task::Poll;

use super::TapeSource;
use crate::Error;
use crate::modular::Field;
use crate::session::{Session, Stop};
use crate::tape::{LANE_PRIME_BITS, MOST_LANES};
use crate::workers::Workers;

/// The points between two reports take about this long.
const SLICE_NANOSECONDS: f64 = 5e7;

/// A slice has at least this many points, so that the threads have some to share.
const FEWEST_POINTS_IN_SLICE: usize = 8 * MOST_LANES;

/// The values of a slice are moved on while the last cache still has them.
const MOST_VALUES_IN_SLICE: usize = 1 << 20;

/// Anything that evaluates rational functions modulo primes.
pub(crate) trait Source {
    fn variables(&self) -> usize;

    fn outputs(&self) -> usize;

    /// Which outputs of the job's source it gives, or none if it gives them all.
    fn selected(&self) -> &[u32] {
        &[]
    }

    fn as_tape(&self) -> Option<&TapeSource> {
        None
    }

    /// The time of one point, with a prime of its own or not.
    fn nanoseconds(&self, has_own_prime: bool) -> f64;

    /// Whether it is a user's modular box. Then each point counts, and none is asked to fill lanes.
    fn is_external(&self) -> bool {
        false
    }

    /// A bound on the number of values that any output takes on a line.
    fn most_points_on_line(&self) -> usize {
        usize::MAX
    }

    /// Sets that bound.
    fn bound_lines(&self, _points: usize) {}

    /// How many times longer than usual a slice should be, to keep other machines busy.
    fn slice_factor(&self) -> usize {
        1
    }

    /// The most points that it should be asked for at a time.
    fn slice_length(&self, has_own_prime: bool) -> usize {
        let points = (SLICE_NANOSECONDS / self.nanoseconds(has_own_prime).max(100.0)) as usize;
        let fitting = MOST_VALUES_IN_SLICE / self.outputs().max(1);
        points.min(fitting).max(1).next_multiple_of(FEWEST_POINTS_IN_SLICE) * self.slice_factor()
    }

    /// As [`Replay::values`](crate::tape::Replay::values).
    fn values(
        &self,
        fields: &[Field],
        points: &[u64],
        count: usize,
        workers: &Workers,
    ) -> Result<Option<Vec<u64>>, Error>;
}

/// One route's turn at a source.
pub(crate) struct Sampler<'a, 'c> {
    pub(crate) source: &'a dyn Source,
    pub(crate) session: &'a mut Session<'c>,
    /// Whether values are looked up in the session's journal, and stored there.
    pub(super) is_journaled: bool,
    /// Whether the answer is out of reach unless much of it cancels.
    pub(crate) may_be_huge: bool,
    /// The counted time of the route's probes so far.
    pub(crate) spent: f64,
    /// The forecast of the whole route, from when [`foresee`](Self::foresee) pauses until it lets it go on.
    pub(super) forecast: Option<f64>,
}

impl<'a, 'c> Sampler<'a, 'c> {
    /// A way to `source` past any journal.
    pub(crate) fn direct(source: &'a dyn Source, session: &'a mut Session<'c>) -> Self {
        Self { source, session, is_journaled: false, may_be_huge: false, spent: 0.0, forecast: None }
    }

    /// This sampler, through the journal if there is one. The source must have been [identified](Self::identify).
    pub(crate) fn journaled(self) -> Self {
        Self { is_journaled: true, ..self }
    }

    /// Does `work` with another `source` in place of its own.
    pub(super) fn with_source<T>(&mut self, source: &dyn Source, work: impl FnOnce(&mut Sampler) -> T) -> T {
        let Self { is_journaled, may_be_huge, spent, forecast, .. } = *self;
        let mut other = Sampler { source, session: self.session, is_journaled, may_be_huge, spent, forecast };
        let outcome = work(&mut other);
        (self.spent, self.forecast) = (other.spent, other.forecast);
        outcome
    }

    /// Gives the journal one fresh value, by which it tells this source from any other or an edited one.
    pub(crate) fn identify(&mut self) -> Result<(), Stop> {
        if self.session.journal.residues().is_some() {
            let field = self.fresh_field()?;
            let point = self.random_point(&field);
            let values = self.ask(&[field], &point, 1)?.ok_or(Stop::Unlucky)?;
            self.session.journal.residues().into_iter().for_each(|mut journal| journal.identify(&values));
        }
        Ok(())
    }

    /// A field that this job has not had before.
    pub(super) fn fresh_field(&mut self) -> Result<Field, Stop> {
        let field = self.session.working_field(LANE_PRIME_BITS);
        if self.session.primes.insert(field.prime()) { Ok(field) } else { Err(Stop::Unlucky) }
    }

    pub(super) fn random_point(&mut self, field: &Field) -> Vec<u64> {
        (0..self.source.variables()).map(|_| field.random_unit(&mut self.session.random)).collect()
    }

    /// Announces `probes` more points, and `other` nanoseconds of work on their values.
    ///
    /// The first call pauses the route, so that the scheduler sees the forecast before the work is done. The
    /// route's next turn must come straight back to the same call, which then lets it go on.
    pub(super) fn foresee(&mut self, probes: f64, other: f64) -> Poll<()> {
        self.foresee_in_all([probes, probes * self.source.nanoseconds(false) + other])
    }

    /// The same for so many `probes`, which take so many `nanoseconds` with all work on their values.
    pub(super) fn foresee_in_all(&mut self, [probes, nanoseconds]: [f64; 2]) -> Poll<()> {
        let progress = &mut self.session.reporter.progress;
        progress.expected_probes = progress.probe.saturating_add(probes as u64);
        if self.forecast.take().is_some() {
            return Poll::Ready(());
        }
        self.forecast = Some(self.spent + nanoseconds);
        Poll::Pending
    }

    /// Fails if `what` has more `bits` than `limit`. A job that may be huge gets only so far as to show
    /// whether it cancels, since it would take hours to reach the limit.
    pub(super) fn check_growth(&self, what: &'static str, bits: u64, limit: u64) -> Result<(), Error> {
        /// By default that is a coefficient of 5,000 primes, or a line of 4,000 points.
        const TRIAL_SHARE_BITS: u32 = 12;
        let trial = self.session.options.trial_bits(TRIAL_SHARE_BITS);
        if self.may_be_huge && (trial + 1..=limit).contains(&bits) {
            return Err(Error::does_not_cancel(what, bits, trial));
        }
        Error::check_size(what, bits, limit)
    }

    /// The size of the longest primes that the source takes. A user's box has no lanes to fit.
    pub(super) fn prime_bits(&self) -> u64 {
        if self.source.is_external() { Field::BITS } else { LANE_PRIME_BITS }
    }

    /// The number of points that cost as much as one, if a replay has this many `lanes`.
    pub(super) fn free_points(&self, lanes: usize) -> usize {
        if self.source.is_external() { 1 } else { lanes }
    }

    /// The outputs at each of `count` points in turn, or `None` if any is a pole.
    pub(crate) fn ask(
        &mut self,
        fields: &[Field],
        points: &[u64],
        count: usize,
    ) -> Result<Option<Vec<u64>>, Error> {
        self.ask_part(self.source, fields, points, count)
    }

    /// The same for a `part` of the source.
    pub(super) fn ask_part(
        &mut self,
        part: &dyn Source,
        fields: &[Field],
        points: &[u64],
        count: usize,
    ) -> Result<Option<Vec<u64>>, Error> {
        let Session { reporter, workers, probe_bits, journal, .. } = &mut *self.session;
        reporter.progress.probe += count as u64;
        reporter.asking(LANE_PRIME_BITS)?;
        *probe_bits += count as u64 * LANE_PRIME_BITS;
        self.spent += count as f64 * part.nanoseconds(fields.len() > 1);
        // The journal is locked only while it is in use, so that other threads can probe meanwhile.
        let journal = || journal.residues().filter(|_| self.is_journaled);
        let key =
            journal().map(|journal| journal.key(fields, points, part.selected(), count * part.outputs()));
        if let Some((key, mut journal)) = key.zip(journal())
            && let Some(values) = journal.stored(key, fields)?
        {
            return Ok(Some(values));
        }
        let values = part.values(fields, points, count, workers)?;
        if let Some(((key, values), mut journal)) = key.zip(values.as_ref()).zip(journal()) {
            journal.store(key, values)?;
        }
        Ok(values)
    }
}
