//! The one way to a black box: it counts probes, enforces the budget and steps around poles.

use rand::SeedableRng;

use super::source::{Source, call};
use super::{BlackBox, Bounded, Cost, Evidence, Point, Recovered, Request, Response, ValueKind, Want};
use crate::modular::{Field, Random};
use crate::options::{MAX_VARIABLES, Reporter};
use crate::workers::Workers;
use crate::{Error, Fraction, Integer, Options, RationalFunction};

/// After this many undefined points in a row, the function is taken to be undefined everywhere.
pub(crate) const MAX_UNDEFINED: usize = 8;

pub(crate) fn check_variables(variables: usize, limit: usize) -> Result<(), Error> {
    if variables > limit {
        return Err(Error::invalid(format!("there are {variables} variables, and the limit is {limit}")));
    }
    Ok(())
}

/// Fails if one polynomial cannot have so many variables, though a job may.
pub(crate) fn check_variables_together(variables: usize) -> Result<(), Error> {
    if variables > MAX_VARIABLES {
        return Err(Error::invalid(format!(
            "{variables} variables would have to be worked on together, and the limit is {MAX_VARIABLES}"
        )));
    }
    Ok(())
}

/// Fails unless a box that has given `expected` outputs gives as many again.
pub(crate) fn check_outputs(expected: usize, count: usize) -> Result<(), Error> {
    if count != expected {
        return Err(Error::black_box(format!(
            "the black box changed its number of outputs from {expected} to {count}; it must give the same number at every point"
        )));
    }
    Ok(())
}

/// What a caller hands over for one recovery.
pub(crate) struct Task<'a, I: Integer> {
    pub(crate) black_box: &'a mut dyn BlackBox<I>,
    pub(crate) options: &'a Options,
    pub(crate) reporter: Reporter<'a>,
}

impl<'a, I: Integer> Task<'a, I> {
    /// A task that reports to the hook of `options`.
    pub(crate) fn new(black_box: &'a mut dyn BlackBox<I>, options: &'a Options) -> Self {
        Self { black_box, options, reporter: options.reporter() }
    }
}

/// A point and the box's values there, one for each output.
pub(crate) struct Probe<I: Integer> {
    pub(crate) point: Point<I>,
    pub(crate) values: Vec<Fraction<I>>,
}

/// One recovery's questions to a black box.
pub(crate) struct Prober<'a, I: Integer> {
    source: Source<'a, I>,
    options: &'a Options,
    reporter: Reporter<'a>,
    workers: Workers,
    draws: Draws,
    evidence: Evidence,
    variables: usize,
    outputs: Option<usize>,
    probe_bits: u64,
}

/// What the points of a run are drawn from.
struct Draws {
    seed: u64,
    random: Random,
    /// The long random points so far.
    rounds: u64,
}

impl<'a, I: Integer> Prober<'a, I> {
    pub(crate) fn new(Task { black_box, options, reporter }: Task<'a, I>) -> Result<Self, Error> {
        let variables = BlackBox::variables(black_box);
        check_variables(variables, MAX_VARIABLES)?;
        let mut source = Source::open(black_box, options)?;
        let seed = source.journaled().map(|journaled| journaled.seed()).or(options.seed).unwrap_or(0);
        let mut random = Random::seed_from_u64(seed);
        Ok(Self {
            source,
            options,
            reporter,
            workers: Workers::new(options.threads),
            evidence: Evidence::new(Field::random(&mut random)),
            draws: Draws { seed, random, rounds: 0 },
            variables,
            outputs: None,
            probe_bits: 0,
        })
    }

    pub(crate) fn variables(&self) -> usize {
        self.variables
    }

    /// The number of outputs, or 0 until the box has answered once.
    pub(crate) fn outputs(&self) -> usize {
        self.outputs.unwrap_or(0)
    }

    /// This prober, for a box whose number of outputs is known already.
    pub(crate) fn expecting(self, outputs: usize) -> Self {
        Self { outputs: Some(outputs), ..self }
    }

    pub(crate) fn probes(&self) -> u64 {
        self.reporter.progress.probe
    }

    pub(crate) fn max_bits(&self) -> u64 {
        self.options.max_bits
    }

    pub(crate) fn workers(&self) -> &Workers {
        &self.workers
    }

    /// Every value that [`ask`](Self::ask) has returned.
    pub(crate) fn evidence(&self) -> &Evidence {
        &self.evidence
    }

    pub(crate) fn kind_of_values(&mut self) -> ValueKind {
        self.source.black_box().kind_of_values()
    }

    pub(crate) fn bounded(&mut self) -> Option<&dyn Bounded> {
        BlackBox::as_bounded(self.source.black_box())
    }

    pub(crate) fn is_selective(&mut self) -> bool {
        self.source.black_box().as_selective().is_some()
    }

    /// The stream that the probes follow from. One draw more or less, and later points miss a journal.
    pub(crate) fn random(&mut self) -> &mut Random {
        &mut self.draws.random
    }

    /// Another stream of the run's seed, for choices that must leave the probes as they are.
    pub(super) fn side_random(&self, stream: u64) -> Random {
        let mut random = Random::seed_from_u64(self.draws.seed);
        random.set_stream(stream);
        random
    }

    /// Counts the long random points of this run, for [`residue_class`](super::residue_class).
    pub(crate) fn next_round(&mut self) -> u64 {
        self.draws.rounds += 1;
        self.draws.rounds - 1
    }

    pub(crate) fn set_finished(&mut self, outputs: usize) {
        self.reporter.progress.finished = outputs;
    }

    /// The values at `point`, or `None` at a pole. They join the [`evidence`](Self::evidence).
    pub(crate) fn ask(&mut self, point: &Point<I>, wants: &[Want]) -> Result<Response<I>, Error> {
        let answer = self.ask_aside(point, wants)?;
        answer.iter().for_each(|values| self.evidence.record(point.coordinates(), values, wants));
        Ok(answer)
    }

    /// As [`ask`](Self::ask), but the values have no say in which candidates are formed.
    pub(super) fn ask_aside(&mut self, point: &Point<I>, wants: &[Want]) -> Result<Response<I>, Error> {
        Error::check_size("a coordinate", point.bits(), self.max_bits())?;
        self.reporter.progress.probe += 1;
        self.reporter.asking(point.bits())?;
        let request = Request { wants, max_bits: self.options.max_bits, workers: &self.workers };
        let Some(values) = call(self.source.black_box(), point, &request)? else { return Ok(None) };
        let expected = *self.outputs.get_or_insert(values.len());
        check_outputs(expected, values.len()).map_err(|error| self.diagnose(error))?;
        let wanted = values.iter().enumerate().filter(|&(output, _)| Want::of(wants, output) != Want::Skip);
        let largest = wanted.map(|(_, value)| value.bits()).max().unwrap_or(0);
        Error::check_size("a value", largest, self.max_bits())?;
        self.probe_bits += largest;
        self.reporter.progress.outputs = expected;
        self.reporter.decoding(largest)?;
        Ok(Some(values))
    }

    /// Asks at `choose(random, attempt)` for attempts 0, 1, ... until the box is defined there.
    pub(crate) fn ask_until_defined(
        &mut self,
        wants: &[Want],
        mut choose: impl FnMut(&mut Random, usize) -> Result<Point<I>, Error>,
    ) -> Result<Probe<I>, Error> {
        for attempt in 0..MAX_UNDEFINED {
            let point = choose(self.random(), attempt)?;
            if let Some(values) = self.ask(&point, wants)? {
                return Ok(Probe { point, values });
            }
        }
        Err(self.diagnose(Error::Undefined { attempts: MAX_UNDEFINED }))
    }

    /// Whether the latest answer came from a journal, and not from the box as it is today.
    pub(super) fn latest_was_replayed(&mut self) -> bool {
        self.source.journaled().is_some_and(|journaled| journaled.latest_was_replayed())
    }

    /// Asks the box itself at a point that has been counted already, past any journal.
    pub(super) fn ask_afresh(&mut self, point: &Point<I>, wants: &[Want]) -> Result<Response<I>, Error> {
        self.reporter.asking(point.bits())?;
        let request = Request { wants, max_bits: self.options.max_bits, workers: &self.workers };
        match self.source.journaled() {
            Some(journaled) => call(journaled.inner(), point, &request),
            None => call(self.source.black_box(), point, &request),
        }
    }

    /// The error for a box that disagrees with the answers in its journal, if it has one.
    pub(super) fn contradiction(&mut self) -> Option<Error> {
        self.source.journaled().map(|journaled| journaled.contradicted())
    }

    /// The error to report when the answers fit no formula: `error`, unless a journal is to blame.
    ///
    /// Old answers of an edited box look like a box that is not rational. Asking again tells which it is.
    pub(crate) fn diagnose(&mut self, error: Error) -> Error {
        let Some(journaled) = self.source.journaled() else { return error };
        let limits = Request { wants: &[], max_bits: self.options.max_bits, workers: &self.workers };
        journaled.audit(limits, |point| self.reporter.asking(point.bits())).err().unwrap_or(error)
    }

    /// The error for an output that no rational function fits.
    pub(crate) fn not_rational(&mut self, output: usize) -> Error {
        self.diagnose(Error::NotRational { output, probes: self.probes() })
    }

    /// `functions`, with what they have cost.
    pub(super) fn into_recovered(self, functions: Vec<RationalFunction<I>>) -> Recovered<I> {
        Recovered { functions, cost: Cost { probes: self.probes(), probe_bits: self.probe_bits } }
    }
}
