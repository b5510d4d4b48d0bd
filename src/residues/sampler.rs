//! The one way to a box of residues: it counts, reports, journals, and gives rival routes their turn.

use crate::Error;
use crate::modular::Field;
use crate::probe::journal::ResidueJournal;
use crate::tape::{Context, LANE_PRIME_BITS, MOST_LANES, Replay, Stop};
use crate::workers::Workers;

/// One product in one lane, measured on AVX2. Forecasts are in such nanoseconds, and never from a clock,
/// so that a job takes the same course on every machine.
const STEP_NANOSECONDS: f64 = 0.45;

/// The points between two reports take about this long.
const SLICE_NANOSECONDS: f64 = 5e7;

/// A slice has at least this many points, so that the threads have some to share.
const FEWEST_POINTS_IN_SLICE: usize = 8 * MOST_LANES;

/// Anything that evaluates rational functions modulo primes.
pub(crate) trait Source {
    fn variables(&self) -> usize;

    fn outputs(&self) -> usize;

    /// The time of one point, with a prime of its own or not.
    fn nanoseconds(&self, has_own_prime: bool) -> f64;

    /// Whether it is someone else's box. Then each point counts, and none is asked to fill lanes.
    fn is_foreign(&self) -> bool {
        false
    }

    /// A bound on the number of values that any output takes on a line.
    fn most_points_on_line(&self) -> usize {
        usize::MAX
    }

    /// How many times longer than usual a slice should be, to keep other machines busy.
    fn slice_factor(&self) -> usize {
        1
    }

    /// As [`Replay::values`].
    fn values(
        &mut self,
        fields: &[Field],
        points: &[u64],
        count: usize,
        workers: &Workers,
    ) -> Result<Option<Vec<u64>>, Error>;
}

impl Source for Replay {
    fn variables(&self) -> usize {
        Replay::variables(self)
    }

    fn outputs(&self) -> usize {
        Replay::outputs(self)
    }

    fn nanoseconds(&self, has_own_prime: bool) -> f64 {
        self.steps(has_own_prime) as f64 * STEP_NANOSECONDS
    }

    fn values(
        &mut self,
        fields: &[Field],
        points: &[u64],
        count: usize,
        workers: &Workers,
    ) -> Result<Option<Vec<u64>>, Error> {
        Ok(Replay::values(self, fields, points, count, workers))
    }
}

/// Is told the forecast of a whole run, and returns whether another route has finished for less.
pub(crate) type Rival<'a> = &'a mut dyn FnMut(f64, &mut Sampler) -> Result<bool, Stop>;

pub(crate) struct Sampler<'a, 'c> {
    pub(crate) source: &'a mut dyn Source,
    pub(crate) context: &'a mut Context<'c>,
    pub(crate) journal: Option<&'a mut ResidueJournal>,
    pub(crate) rival: Option<Rival<'a>>,
    /// The forecast time of all probes so far.
    pub(crate) spent: f64,
}

impl<'a, 'c> Sampler<'a, 'c> {
    /// From now on, values are looked up in `journal` and stored there.
    pub(crate) fn keep_in(&mut self, journal: Option<&'a mut ResidueJournal>) -> Result<(), Stop> {
        let Some(journal) = journal else { return Ok(()) };
        // One fresh value tells this box from one that has been edited.
        let field = self.fresh_field()?;
        let point = self.random_point(&field);
        journal.identify(&self.ask(&[field], &point, 1)?.ok_or(Stop::Unlucky)?);
        self.journal = Some(journal);
        Ok(())
    }

    /// This sampler, with a `rival`.
    pub(crate) fn against<'r>(&'r mut self, rival: Rival<'r>) -> Sampler<'r, 'c> {
        let Self { source, context, journal, spent, .. } = self;
        Sampler {
            source: *source,
            context,
            journal: journal.as_deref_mut(),
            rival: Some(rival),
            spent: *spent,
        }
    }

    /// A field that this job has not had before.
    pub(super) fn fresh_field(&mut self) -> Result<Field, Stop> {
        let field = self.context.working_field(LANE_PRIME_BITS);
        if self.context.primes.insert(field.prime()) { Ok(field) } else { Err(Stop::Unlucky) }
    }

    pub(super) fn random_point(&mut self, field: &Field) -> Vec<u64> {
        (0..self.source.variables()).map(|_| field.random_unit(&mut self.context.random)).collect()
    }

    /// Announces `probes` more points, and `other` nanoseconds of work on their values. If the rival
    /// finishes meanwhile, this route ends as if by an accident.
    pub(super) fn foresee(&mut self, probes: f64, other: f64) -> Result<(), Stop> {
        let progress = &mut self.context.reporter.progress;
        progress.expected_probes = progress.probe.saturating_add(probes as u64);
        let forecast = self.spent + probes * self.source.nanoseconds(false) + other;
        let Some(rival) = self.rival.take() else { return Ok(()) };
        let is_overtaken = rival(forecast, self)?;
        self.rival = Some(rival);
        if is_overtaken { Err(Stop::Unlucky) } else { Ok(()) }
    }

    /// The most points that [`ask`](Self::ask) should be given at a time.
    pub(crate) fn slice_length(&self, has_own_prime: bool) -> usize {
        let points = (SLICE_NANOSECONDS / self.source.nanoseconds(has_own_prime).max(100.0)) as usize;
        points.max(1).next_multiple_of(FEWEST_POINTS_IN_SLICE) * self.source.slice_factor()
    }

    /// The number of points that cost as much as one, if a replay has this many `lanes`.
    pub(super) fn free_points(&self, lanes: usize) -> usize {
        if self.source.is_foreign() { 1 } else { lanes }
    }

    /// The outputs at each of `count` points in turn, or `None` if any is a pole.
    pub(crate) fn ask(
        &mut self,
        fields: &[Field],
        points: &[u64],
        count: usize,
    ) -> Result<Option<Vec<u64>>, Error> {
        let Context { reporter, workers, probe_bits, .. } = &mut *self.context;
        reporter.progress.probe += count as u64;
        reporter.asking(LANE_PRIME_BITS)?;
        *probe_bits += count as u64 * LANE_PRIME_BITS;
        self.spent += count as f64 * self.source.nanoseconds(fields.len() > 1);
        let length = count * self.source.outputs();
        let mut compute = || self.source.values(fields, points, count, workers);
        match &mut self.journal {
            Some(journal) => journal.replay_or(fields, points, length, &mut compute),
            None => compute(),
        }
    }
}
