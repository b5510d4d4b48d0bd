//! What all stages of one job share: its randomness, limits, threads and progress.

use rand::SeedableRng;
use rustc_hash::FxHashSet;

use super::{AtPoint, Domain};
use crate::modular::{Field, Random};
use crate::options::Reporter;
use crate::workers::Workers;
use crate::{Error, Options};

/// Everything that is held at one time may take this many times the limit on one number.
const MEMORY_IN_NUMBERS: u64 = 32;

/// An attempt is unlucky perhaps once in a million, so this many in a row mean something else.
const JOB_ATTEMPTS: u32 = 8;

/// The hook hears from a long stage after this many products, or some hundredths of a second.
const WORK_BETWEEN_REPORTS: u64 = 1 << 23;

/// Why a stage has no result.
#[derive(Debug)]
pub(crate) enum Stop {
    /// A random prime or point was special. Fresh ones will do.
    Unlucky,
    Failed(Error),
    /// The answer itself is too large, so no other route need try.
    Hopeless(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub(crate) struct Context<'a> {
    pub(crate) options: &'a Options,
    pub(crate) reporter: Reporter<'a>,
    pub(crate) workers: Workers,
    pub(crate) random: Random,
    /// The primes that the residue route has used, none of which may come twice in a lift.
    pub(crate) primes: FxHashSet<u64>,
    /// The sizes of the values of all probes so far.
    pub(crate) probe_bits: u64,
    /// The number of unlucky attempts so far.
    pub(crate) setbacks: u32,
    /// Whether the job is out of reach unless much of it cancels.
    pub(crate) is_in_doubt: bool,
    /// Whether some variable of the job is a root, a sine or the like.
    pub(crate) has_relations: bool,
    /// Whether an attempt has ended in [`Stop::Hopeless`].
    pub(crate) is_hopeless: bool,
    /// Tests force accidents: the first attempt has primes of this size, and later ones longer primes.
    pub(crate) short_primes: Option<u64>,
    unreported_work: u64,
}

impl<'a> Context<'a> {
    pub(crate) fn new(options: &'a Options, seed: u64) -> Self {
        let mut random = Random::seed_from_u64(seed);
        // Exact probes draw from stream 0 of the same seed.
        random.set_stream(1);
        Self {
            options,
            reporter: options.reporter(),
            workers: Workers::new(options.threads),
            random,
            primes: FxHashSet::default(),
            probe_bits: 0,
            setbacks: 0,
            is_in_doubt: false,
            has_relations: false,
            is_hopeless: false,
            short_primes: None,
            unreported_work: 0,
        }
    }

    /// Repeats `attempt` while it is unlucky.
    pub(crate) fn persist<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Self) -> Result<T, Stop>,
    ) -> Result<T, Error> {
        for _ in 0..JOB_ATTEMPTS {
            match attempt(self) {
                Ok(result) => return Ok(result),
                Err(Stop::Failed(error)) => return Err(error),
                Err(Stop::Hopeless(error)) => {
                    self.is_hopeless = true;
                    return Err(error);
                }
                Err(Stop::Unlucky) => self.setbacks += 1,
            }
        }
        Err(Error::NotRational { output: 0, probes: self.reporter.progress.probe })
    }

    fn working_bits(&self, bits: u64) -> u64 {
        self.short_primes.map_or(bits, |first| bits.min(first + 8 * u64::from(self.setbacks)))
    }

    /// A random field of `bits` bits, for work whose result will be checked.
    pub(crate) fn working_field(&mut self, bits: u64) -> Field {
        Field::random_of(self.working_bits(bits), &mut self.random)
    }

    /// A random point of a random field, for work whose result will be checked.
    pub(crate) fn working_point(&mut self, domain: Domain) -> AtPoint {
        let bits = self.working_bits(Field::BITS);
        domain.point(&mut self.random, |random| Field::random_of(bits, random))
    }

    /// A random point of a random field of full size, on which the guarantee may rest.
    pub(crate) fn trial_point(&mut self, domain: Domain) -> AtPoint {
        domain.point(&mut self.random, Field::random)
    }

    /// Fails if `what` has more `bits` than `limit`. A job that is in doubt gets only so far as to show
    /// whether it cancels, since it would take hours to reach the limit.
    pub(crate) fn check_growth(&self, what: &'static str, bits: u64, limit: u64) -> Result<(), Error> {
        const MOST_BITS_IN_DOUBT: u64 = 1 << 18;
        let forecast = if self.is_in_doubt && bits > MOST_BITS_IN_DOUBT { bits.max(limit + 1) } else { bits };
        Error::check_size(what, forecast, limit)
    }

    pub(crate) fn memory_bytes(&self) -> f64 {
        (self.options.max_bits * MEMORY_IN_NUMBERS / 8) as f64
    }

    /// Fails if `what` would hold more than the limit, or than the system will give.
    pub(crate) fn check_memory(&self, what: &'static str, bytes: f64) -> Result<(), Error> {
        Error::check_size(what, (8.0 * bytes) as u64, 8 * self.memory_bytes() as u64)?;
        require_available(what, bytes)
    }

    /// Counts `products` of work by a stage that now holds `bytes`, and lets the hook cancel it.
    #[inline]
    pub(crate) fn proceed(&mut self, products: u64, bytes: impl FnOnce() -> usize) -> Result<(), Error> {
        self.unreported_work += products;
        if self.unreported_work < WORK_BETWEEN_REPORTS {
            return Ok(());
        }
        self.unreported_work = 0;
        // A growing vector may double before the next look.
        self.check_memory("the elimination", 2.0 * bytes() as f64)?;
        self.reporter.decoding(self.reporter.progress.bits)
    }
}

/// Fails if the system would not give `bytes` more, since a failed allocation ends the process.
pub(super) fn require_available(what: &'static str, bytes: f64) -> Result<(), Error> {
    /// Asking the system costs a call, which is not worth it for less.
    const LEAST_BYTES_ASKED: f64 = 2e7;
    // An optimiser may drop an allocation that nothing sees, and take it to have succeeded.
    let mut trial = Vec::<u8>::new();
    if bytes >= LEAST_BYTES_ASKED
        && std::hint::black_box(&mut trial).try_reserve_exact(bytes as usize).is_err()
    {
        return Err(Error::out_of_memory(what, bytes));
    }
    Ok(())
}
