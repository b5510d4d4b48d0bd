//! The one way to a black box: it counts probes, enforces the budget and steps around poles.

use std::path::PathBuf;

use rand::SeedableRng;

use super::journal::Journal;
use super::{BlackBox, Evidence, Insight, Recovered, Request, Want};
use crate::modular::{Field, Random};
use crate::workers::Workers;
use crate::{Error, Fraction, Int, Integer, Options, Progress, RationalFunction};

/// After this many undefined points in a row, the function is taken to be undefined everywhere.
const MAX_UNDEFINED: usize = 8;

/// The most variables that a black box may have.
pub(crate) const MAX_VARIABLES: usize = 10_000;

/// A point and the box's values there, one for each output.
pub(crate) struct Probe<I: Integer> {
    pub(crate) point: Vec<Int<I>>,
    pub(crate) values: Vec<Fraction<I>>,
}

/// One recovery's dealings with a black box.
pub(crate) struct Prober<'a, I: Integer> {
    black_box: &'a mut dyn BlackBox<I>,
    options: &'a Options,
    random: Random,
    workers: Workers,
    evidence: Evidence,
    progress: Progress,
    outputs: Option<usize>,
    probe_bits: u64,
    rounds: u64,
    pub(super) journal: Option<Journal<I>>,
}

impl<'a, I: Integer> Prober<'a, I> {
    pub(crate) fn new(black_box: &'a mut dyn BlackBox<I>, options: &'a Options) -> Result<Self, Error> {
        let variables = black_box.variables();
        if variables > MAX_VARIABLES {
            return Err(Error::invalid(format!(
                "there are {variables} variables, and the limit is {MAX_VARIABLES}"
            )));
        }
        let open = |(path, job): &(PathBuf, String)| Journal::open(path, job, variables, options.seed);
        let journal = options.journal.as_ref().map(open).transpose()?;
        let seed = journal.as_ref().map(Journal::seed).or(options.seed);
        let mut random = Random::seed_from_u64(seed.unwrap_or(0));
        Ok(Self {
            black_box,
            options,
            evidence: Evidence::new(Field::random(&mut random)),
            random,
            workers: Workers::new(options.threads),
            progress: Progress::default(),
            outputs: None,
            probe_bits: 0,
            rounds: 0,
            journal,
        })
    }

    pub(crate) fn variables(&self) -> usize {
        self.black_box.variables()
    }

    /// The number of outputs, or 0 until the box has answered once.
    pub(crate) fn outputs(&self) -> usize {
        self.outputs.unwrap_or(0)
    }

    pub(crate) fn probes(&self) -> u64 {
        self.progress.probe
    }

    pub(crate) fn max_bits(&self) -> u64 {
        self.options.max_bits
    }

    pub(crate) fn random(&mut self) -> &mut Random {
        &mut self.random
    }

    pub(crate) fn workers(&self) -> &Workers {
        &self.workers
    }

    pub(super) fn random_and_workers(&mut self) -> (&mut Random, &Workers) {
        (&mut self.random, &self.workers)
    }

    pub(crate) fn evidence(&self) -> &Evidence {
        &self.evidence
    }

    pub(crate) fn insight(&mut self) -> Option<&mut dyn Insight<I>> {
        self.black_box.insight()
    }

    /// Counts the random points of this run, for [`residue_class`](super::residue_class).
    pub(crate) fn next_round(&mut self) -> u64 {
        self.rounds += 1;
        self.rounds - 1
    }

    pub(crate) fn set_finished(&mut self, outputs: usize) {
        self.progress.finished = outputs;
    }

    /// The values at `point`, or `None` at a pole. Empty `wants` asks for every output as it is.
    pub(crate) fn ask(
        &mut self,
        point: &[Int<I>],
        wants: &[Want],
    ) -> Result<Option<Vec<Fraction<I>>>, Error> {
        let point_bits = point.iter().map(Int::bits).max().unwrap_or(0);
        Error::check_size("a coordinate", point_bits, self.max_bits())?;
        self.progress.probe += 1;
        self.report(true, point_bits)?;
        let Some(values) = self.recall_or_call(point, wants)? else { return Ok(None) };
        let expected = *self.outputs.get_or_insert(values.len());
        if values.len() != expected {
            let count = values.len();
            return Err(self.diagnose(Error::black_box(format!(
                "the black box changed its number of outputs from {expected} to {count}; it must give the same number at every point"
            ))));
        }
        let wanted = values.iter().enumerate().filter(|&(output, _)| wants.get(output) != Some(&Want::Skip));
        let largest = wanted.map(|(_, value)| value.bits()).max().unwrap_or(0);
        Error::check_size("a value", largest, self.max_bits())?;
        self.probe_bits += largest;
        self.evidence.record(point, &values, wants);
        self.progress.outputs = expected;
        self.report(false, largest)?;
        Ok(Some(values))
    }

    /// Asks at `choose(random, attempt)` for attempts 0, 1, ... until the box is defined there.
    pub(crate) fn ask_until_defined(
        &mut self,
        wants: &[Want],
        mut choose: impl FnMut(&mut Random, usize) -> Result<Vec<Int<I>>, Error>,
    ) -> Result<Probe<I>, Error> {
        for attempt in 0..MAX_UNDEFINED {
            let point = choose(&mut self.random, attempt)?;
            if let Some(values) = self.ask(&point, wants)? {
                return Ok(Probe { point, values });
            }
        }
        Err(self.diagnose(Error::Undefined { attempts: MAX_UNDEFINED }))
    }

    /// The result, for `functions` that have all passed [`check`](Self::check).
    pub(crate) fn finish(self, functions: Vec<RationalFunction<I>>) -> Recovered<I> {
        Recovered { functions, probes: self.progress.probe, probe_bits: self.probe_bits }
    }

    /// The box's own answer, past the journal and the counts.
    pub(super) fn call(
        &mut self,
        point: &[Int<I>],
        wants: &[Want],
    ) -> Result<Option<Vec<Fraction<I>>>, Error> {
        let request = Request { wants, max_bits: self.options.max_bits, workers: &self.workers };
        match self.black_box.insight() {
            Some(insight) => insight.evaluate_request(point, &request),
            None => self.black_box.evaluate(point),
        }
    }

    pub(super) fn report(&mut self, asking: bool, bits: u64) -> Result<(), Error> {
        (self.progress.asking, self.progress.bits) = (asking, bits);
        let stop = self.options.progress.as_ref().is_some_and(|hook| hook(&self.progress).is_break());
        if stop { Err(Error::Cancelled) } else { Ok(()) }
    }
}
