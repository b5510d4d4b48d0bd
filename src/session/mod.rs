//! What all stages of one call share: its limits, randomness, threads, journal, progress and cost.

mod journal;
mod limits;
mod parallel;

use std::fmt;

use journal::Journal;
pub(crate) use limits::require_available;
use rand::SeedableRng;
use rustc_hash::FxHashSet;

use crate::meter::Meter;
use crate::modular::{Field, Random};
use crate::options::Reporter;
use crate::probe::{Cost, check_variables};
use crate::workers::Workers;
use crate::{Error, Options};

/// An attempt is unlucky perhaps once in a million, so this many in a row mean something else.
const MOST_ATTEMPTS: u32 = 8;

/// The hook hears from a long stage after this many products, or some hundredths of a second.
const PRODUCTS_BETWEEN_REPORTS: u64 = 1 << 23;

/// Why a stage has no result.
#[derive(Debug)]
pub(crate) enum Stop {
    /// A random prime or point was special, or a result failed its check. Fresh random choices will do.
    Unlucky,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub(crate) struct Session<'a> {
    pub(crate) options: &'a Options,
    pub(crate) reporter: Reporter<'a>,
    pub(crate) workers: Workers,
    pub(crate) random: Random,
    pub(crate) journal: Journal,
    /// The primes that the staircase has used, none of which may come twice in a lift.
    pub(crate) primes: FxHashSet<u64>,
    /// The sizes of the values of all probes so far. The reporter counts the probes themselves.
    pub(crate) probe_bits: u64,
    /// The number of unlucky attempts so far.
    pub(crate) retries: u32,
    unreported_products: u64,
    /// The limit as it was first asked for. Later the job itself has taken some of what was free.
    memory_bytes: std::cell::OnceCell<f64>,
    /// The most memory that a stage has announced, and what for.
    largest: std::cell::Cell<(f64, &'static str)>,
}

fn random_of(seed: u64) -> Random {
    let mut random = Random::seed_from_u64(seed);
    // Exact probes draw from stream 0 of the same seed.
    random.set_stream(1);
    random
}

impl<'a> Session<'a> {
    pub(crate) fn new(options: &'a Options) -> Self {
        Self::seeded(options, options.seed.unwrap_or(0))
    }

    pub(crate) fn seeded(options: &'a Options, seed: u64) -> Self {
        Self {
            options,
            reporter: options.reporter(),
            workers: Workers::new(options.threads),
            random: random_of(seed),
            journal: Journal::None,
            primes: FxHashSet::default(),
            probe_bits: 0,
            retries: 0,
            unreported_products: 0,
            memory_bytes: Default::default(),
            largest: (0.0, "").into(),
        }
    }

    /// Runs `job`, whose functions have this many `variables`. Its probes are in the journal however it ends.
    pub(crate) fn job<T>(
        &mut self,
        variables: usize,
        job: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.begin(variables)?;
        let outcome = job(self);
        let closed = self.end(outcome.as_ref().err());
        outcome.and_then(|result| closed.map(|()| result))
    }

    fn begin(&mut self, variables: usize) -> Result<(), Error> {
        check_variables(variables, self.options.max_variables)?;
        self.journal = Journal::open(self.options, variables)?;
        // A resumed job must draw the primes and points that its journal holds.
        self.random = random_of(self.journal.seed().or(self.options.seed).unwrap_or(0));
        self.primes.clear();
        Ok(())
    }

    fn end(&mut self, error: Option<&Error>) -> Result<(), Error> {
        self.explain(format_args!("probes: {}; retries: {}", self.reporter.progress.probe, self.retries));
        self.explain_memory();
        std::mem::take(&mut self.journal).close(matches!(error, Some(Error::TooLarge { .. })))
    }

    /// Repeats `attempt` while it is unlucky.
    pub(crate) fn retry<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Self) -> Result<T, Stop>,
    ) -> Result<T, Error> {
        self.retry_or_none(&mut attempt)?.ok_or_else(|| {
            Error::invalid(
                "every attempt failed its check, which is a fault in ratlift; another seed may get past it",
            )
        })
    }

    /// As [`retry`](Self::retry), with `None` if every attempt is unlucky.
    pub(crate) fn retry_or_none<T>(
        &mut self,
        attempt: &mut dyn FnMut(&mut Self) -> Result<T, Stop>,
    ) -> Result<Option<T>, Error> {
        for _ in 0..MOST_ATTEMPTS {
            match attempt(self) {
                Ok(result) => return Ok(Some(result)),
                Err(Stop::Failed(error)) => return Err(error),
                Err(Stop::Unlucky) => self.retries += 1,
            }
            self.explain(format_args!("retry: a random prime or point was special"));
        }
        Ok(None)
    }

    /// The size of a prime of up to `bits` bits, for work whose result will be checked.
    pub(crate) fn working_bits(&self, bits: u64) -> u64 {
        self.options.short_primes.map_or(bits, |first| bits.min(first + 8 * u64::from(self.retries)))
    }

    /// A random field of up to `bits` bits, for work whose result will be checked.
    pub(crate) fn working_field(&mut self, bits: u64) -> Field {
        Field::random_of(self.working_bits(bits), &mut self.random)
    }

    /// Fresh random choices that move none of the later ones, on which stored journals rest.
    pub(crate) fn side_stream(&self) -> Random {
        let mut random = self.random.clone();
        random.set_stream(2);
        random
    }

    /// What the probes so far have cost.
    pub(crate) fn cost(&self) -> Cost {
        Cost { probes: self.reporter.progress.probe, probe_bits: self.probe_bits }
    }

    /// Counts `products` of work by an elimination that now holds `bytes`, and lets the hook cancel it.
    #[inline]
    pub(crate) fn proceed(&mut self, products: u64, bytes: impl FnOnce() -> usize) -> Result<(), Error> {
        self.unreported_products += products;
        if self.unreported_products < PRODUCTS_BETWEEN_REPORTS {
            return Ok(());
        }
        self.unreported_products = 0;
        // A growing vector may double before the next look.
        self.check_memory("the elimination", 2.0 * bytes() as f64)?;
        self.reporter.decoding(self.reporter.progress.bits)
    }

    /// `job` on each item, on the session's threads. The hook can cancel it through each job's meter.
    /// `bits` is roughly the total size of what the jobs handle.
    pub(crate) fn map_metered<T: Send, R: Send>(
        &self,
        items: Vec<T>,
        bits: u64,
        job: impl Fn(T, &Meter) -> Result<R, Error> + Sync,
    ) -> Result<Vec<R>, Error> {
        self.workers.map_metered(items, bits, &self.reporter.poll(), job)
    }

    /// Gives one line to the hook of [`Options::explain`].
    pub(crate) fn explain(&self, line: fmt::Arguments) {
        self.options.explain_line(line);
    }
}
