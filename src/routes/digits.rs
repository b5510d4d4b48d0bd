//! The paper's digits, with each exact value put together from its residues modulo many primes.
//!
//! Its cost follows the number of terms in the answer, however large the values on the way to it would
//! be. So it wins where much cancels, to a sparse answer in many variables.

use super::{Profile, Runner, Share, Turn};
use crate::problem::Problem;
use crate::residues::ExactValues;
use crate::session::{Session, Stop};
use crate::{Error, Integer, Route};

pub(super) const PROFILE: Profile =
    Profile { restarts: true, is_journaled: true, ..Profile::new("digits", Route::Residues) };

/// A job on a user's box that is forecast to take fewer probes than this is not worth an attempt.
const LEAST_EXTERNAL_PROBES: f64 = 1e3;

/// In a job that may be huge, values within this share of the limit show that its powers have cancelled.
/// By default that is half a million bits.
const TRIAL_SHARE_BITS: u32 = 11;

struct Digits<'a> {
    problem: &'a Problem<'a>,
    spent: f64,
}

pub(super) fn start<'a, I: Integer>(problem: &'a Problem) -> Option<Box<dyn Runner<I> + 'a>> {
    Some(Box::new(Digits { problem, spent: 0.0 }))
}

impl<I: Integer> Runner<I> for Digits<'_> {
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
        let (mut options, mut sampler) = (session.options.unwatched(), self.problem.sampler(session)?);
        let max_bits = options.max_bits;
        if sampler.may_be_huge {
            options.max_bits = options.trial_bits(TRIAL_SHARE_BITS);
        }
        let outcome = options.recover::<I>(&mut ExactValues::new(&mut sampler, share.allowance));
        self.spent += sampler.spent;
        match outcome {
            Ok(recovered) => {
                let outputs = recovered.into_functions().into_iter().map(Into::into).collect();
                self.problem.found_by_sampling(outputs, session).map(Turn::Done)
            }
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
