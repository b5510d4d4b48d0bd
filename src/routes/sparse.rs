//! Sparse interpolation modulo primes, for outputs that are sums of a few monomials, or 1 over such a sum.
//!
//! Its cost does not depend on the degrees. So it wins where those are too high for a line or for digits, and
//! too much cancels for expansion.

use super::{Profile, Runner, Share, Turn};
use crate::problem::Problem;
use crate::residues::{Sampler, few_terms};
use crate::session::{Session, Stop};
use crate::{Integer, Method, Route, costs};

pub(super) const PROFILE: Profile =
    Profile { restarts: true, is_journaled: true, ..Profile::new("sparse", Route::Residues) };

/// The work on the samples is quadratic, so with more than these it would take minutes.
const MOST_SAMPLES: usize = 1 << 13;

/// A turn on a tape is not worth taking with fewer.
const FEWEST_SAMPLES: usize = 16;

/// Below this degree, lines and digits are cheap enough.
const LEAST_HIGH_POWER: f64 = 256.0;

/// A user's box is first tried once measuring it has taken so many probes, and again whenever those have grown
/// so many times. Each try may take half as many. So a box of low degree loses no probe to this route.
const FIRST_TRY_PROBES: usize = 16;
const TRY_GROWTH: usize = 4;

struct Sparse<'a> {
    problem: &'a Problem<'a>,
    spent: f64,
}

pub(super) fn start<'a, I: Integer>(problem: &'a Problem) -> Option<Box<dyn Runner<I> + 'a>> {
    (problem.domain.variables > 0).then(|| Box::new(Sparse { problem, spent: 0.0 }) as _)
}

impl Sparse<'_> {
    /// The time in which so many samples show that there are more terms.
    fn time(&self, samples: usize, session: &mut Session) -> Result<f64, Stop> {
        let (source, samples) = (self.problem.source(session)?, samples as f64);
        let each = costs::OPERATION + costs::RECURRENCE * samples;
        Ok(samples * (source.nanoseconds(false) + 2.0 * source.outputs() as f64 * each))
    }

    fn samples_within(&self, allowance: f64, session: &mut Session) -> Result<usize, Stop> {
        let mut samples = MOST_SAMPLES;
        while samples > 0 && self.time(samples, session)? > allowance {
            samples /= 2;
        }
        Ok(samples)
    }
}

impl<I: Integer> Runner<I> for Sparse<'_> {
    /// Any other route would first wait for a user's box to be measured, which may take thousands of probes.
    fn goes_first(&self, _: &Session) -> bool {
        !self.problem.has_tape()
    }

    fn may_win(&self, share: Share, session: &mut Session) -> Result<bool, Stop> {
        let has_high_powers = self.problem.highest_powers(session)?[0] >= LEAST_HIGH_POWER;
        Ok(has_high_powers && self.samples_within(share.allowance, session)? >= FEWEST_SAMPLES)
    }

    fn spent(&self) -> f64 {
        self.spent
    }

    fn advance(&mut self, share: Share, session: &mut Session) -> Result<Turn<I>, Stop> {
        if self.problem.source(session)?.variables() == 0 || session.options.method != Method::Auto {
            return Ok(Turn::Unable(None));
        }
        let (mut found, mut samples) = (None, MOST_SAMPLES);
        if self.problem.has_tape() || session.options.only_route.is_some() {
            samples = self.samples_within(share.allowance, session)?;
            self.spent += self.time(samples, session)?;
            found = few_terms(&mut self.problem.sampler(session)?, samples)?;
        } else {
            let mut next = FIRST_TRY_PROBES;
            let mut try_now = |sampler: &mut Sampler, probes: usize| {
                if probes >= next {
                    (found, next) =
                        (few_terms(sampler, (probes / 2).min(MOST_SAMPLES))?, TRY_GROWTH * probes);
                }
                Ok(found.is_none())
            };
            self.problem
                .measure::<I>(session, &mut try_now)
                .or_else(|stop| found.as_ref().map(drop).ok_or(stop))?;
        }
        match found {
            Some(products) => Turn::finished(self.problem.found_by_sampling(products, session)),
            None => Ok(if samples == MOST_SAMPLES { Turn::Unable(None) } else { Turn::Paused }),
        }
    }
}
