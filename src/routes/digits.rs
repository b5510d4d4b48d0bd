//! The paper's digits, with each exact value put together from its residues modulo many primes.
//!
//! Its cost follows the number of terms in the answer, however large the values on the way to it would
//! be. So it wins where much cancels, to a sparse answer in many variables.

use super::{Forecast, Profile, Runner, Share, Turn};
use crate::problem::Problem;
use crate::residues::ExactValues;
use crate::session::{Session, Stop};
use crate::{Error, Integer, Route, costs};

pub(super) const PROFILE: Profile =
    Profile { restarts: true, is_journaled: true, ..Profile::new("digits", Route::Residues) };

/// A job on a user's box that is forecast to take fewer probes than this is not worth an attempt.
const LEAST_EXTERNAL_PROBES: f64 = 1e3;

/// In a job that may be huge, values within this share of the limit show that its powers have cancelled.
/// By default that is half a million bits.
const TRIAL_SHARE_BITS: u32 = 11;

/// With no variables, the first turn may take so many primes, and each later one so many times as many.
const FIRST_PRIMES: usize = 64;
const PRIME_GROWTH: usize = 8;

struct Digits<'a> {
    problem: &'a Problem<'a>,
    spent: f64,
    /// With no variables, the primes that the next turn may take.
    primes: usize,
}

pub(super) fn start<'a, I: Integer>(problem: &'a Problem) -> Option<Box<dyn Runner<I> + 'a>> {
    Some(Box::new(Digits { problem, spent: 0.0, primes: FIRST_PRIMES }))
}

impl Digits<'_> {
    /// The time of a turn on a tape with no variables, or `None` for any other problem.
    fn time_of_numbers(&self, session: &mut Session) -> Result<Option<f64>, Stop> {
        let (problem, primes) = (self.problem, self.primes);
        if !problem.has_tape() || problem.domain.variables > 0 && problem.source(session)?.variables() > 0 {
            return Ok(None);
        }
        let tape = problem.tape(session)?;
        let outputs = tape.outputs() as f64 * (costs::residue(primes) + costs::REPLAY_OUTPUT);
        Ok(Some(primes as f64 * (costs::PRIME + 2.0 * costs::REPLAY_STEP * tape.work() as f64 + outputs)))
    }
}

impl<I: Integer> Runner<I> for Digits<'_> {
    fn forecast(&self, session: &mut Session) -> Result<Option<Forecast>, Stop> {
        Ok(self.time_of_numbers(session)?.map(Forecast::About))
    }

    fn may_win(&self, share: Share, session: &mut Session) -> Result<bool, Stop> {
        let source = self.problem.source(session)?;
        // Each probe of a user's box counts, and digits save some from two variables on.
        if source.is_external() {
            return Ok(
                source.variables() > 1 && share.horizon >= LEAST_EXTERNAL_PROBES * source.nanoseconds(false)
            );
        }
        self.problem.may_be_sparse(session)
    }

    /// With no variables, one value is the whole answer.
    fn is_last_resort(&self, session: &mut Session) -> Result<bool, Stop> {
        Ok(self.problem.source(session)?.variables() == 0)
    }

    fn spent(&self) -> f64 {
        self.spent
    }

    fn advance(&mut self, share: Share, session: &mut Session) -> Result<Turn<I>, Stop> {
        self.problem.measure::<I>(session, &mut |_, _| Ok(true))?;
        let of_numbers = self.time_of_numbers(session)?;
        let (mut options, mut sampler) = (session.options.unwatched(), self.problem.sampler(session)?);
        let (max_bits, allowance) = (options.max_bits, of_numbers.unwrap_or(share.allowance));
        if sampler.may_be_huge {
            options.max_bits = options.trial_bits(TRIAL_SHARE_BITS);
        }
        let mut values = ExactValues::new(&mut sampler, allowance);
        let outcome = match of_numbers {
            // One value is the whole answer, and the pipeline checks it.
            Some(_) => values.only_value::<I>(options.max_bits),
            None => options.recover::<I>(&mut values).map(|recovered| recovered.into_functions()),
        };
        (self.spent, self.primes) = (self.spent + sampler.spent, self.primes.saturating_mul(PRIME_GROWTH));
        match outcome {
            Ok(functions) => self
                .problem
                .found_by_sampling(functions.into_iter().map(Into::into).collect(), session)
                .map(Turn::Done),
            Err(Error::TooLarge { limit: 0, .. }) if of_numbers.is_some() => Ok(Turn::Paused),
            Err(Error::TooLarge { .. } | Error::Undefined { .. }) if share.allowance.is_finite() => {
                Ok(Turn::Paused)
            }
            Err(Error::NotRational { .. } | Error::Undefined { .. }) => Err(Stop::Unlucky),
            Err(Error::TooLarge { what, bits, limit, .. })
                if limit == options.max_bits && bits <= max_bits =>
            {
                Ok(Turn::Unable(Some(Error::does_not_cancel(what, bits, limit))))
            }
            Err(error) => Turn::or_unable(Err(error.into())),
        }
    }
}
