//! Chinese remaindering and rational reconstruction, for a tape that has no variables.
//!
//! It wins where the numbers on the way are many, since none of them is ever formed. It sets the pace for such a
//! tape, as the staircase does for any other.

use std::task::Poll;

use super::{Forecast, Profile, Runner, Share, Turn};
use crate::problem::Problem;
use crate::residues::Numbers;
use crate::session::{Session, Stop};
use crate::{Integer, Route, costs};

pub(super) const PROFILE: Profile =
    Profile { is_journaled: true, ..Profile::new("numbers", Route::Residues) };

struct Lifting<'a, I: Integer> {
    problem: &'a Problem<'a>,
    numbers: Option<Numbers<I>>,
}

pub(super) fn start<'a, I: Integer>(problem: &'a Problem) -> Option<Box<dyn Runner<I> + 'a>> {
    problem.has_tape().then(|| Box::new(Lifting { problem, numbers: None }) as _)
}

impl<I: Integer> Lifting<'_, I> {
    /// Whether there is no variable, or none that a scaling leaves. A number that may be huge is left to the routes
    /// that can tell so early.
    fn applies(&self, session: &mut Session) -> Result<bool, Stop> {
        let is_number = self.problem.domain.variables == 0 || self.problem.source(session)?.variables() == 0;
        Ok(is_number && !self.problem.may_be_huge(session)?)
    }
}

impl<I: Integer> Runner<I> for Lifting<'_, I> {
    fn forecast(&self, session: &mut Session) -> Result<Option<Forecast>, Stop> {
        if let Some(forecast) = self.numbers.as_ref().and_then(|numbers| numbers.forecast) {
            return Ok(Some(Forecast::About(forecast)));
        }
        let tape = self.problem.tape(session)?;
        let least =
            costs::NUMBERS_SETUP + costs::NUMBERS_SETUP_STEP * (tape.len() + 64 * tape.outputs()) as f64;
        // If it does not apply, a turn that costs nothing takes it out of the race.
        Ok(Some(Forecast::AtLeast(if self.applies(session)? { least } else { 0.0 })))
    }

    /// Where it applies it leads, and so is never a rival.
    fn may_win(&self, _: Share, _: &mut Session) -> Result<bool, Stop> {
        Ok(false)
    }

    fn spent(&self) -> f64 {
        self.numbers.as_ref().and_then(|numbers| numbers.forecast).unwrap_or(0.0)
    }

    fn advance(&mut self, _: Share, session: &mut Session) -> Result<Turn<I>, Stop> {
        if !self.applies(session)? {
            return Ok(Turn::Unable(None));
        }
        let sampler = &mut self.problem.sampler(session)?;
        match self.numbers.get_or_insert_with(|| Numbers::new(sampler.source.outputs())).resume(sampler) {
            Poll::Pending => Ok(Turn::Paused),
            Poll::Ready(Ok(outputs)) => Turn::finished(self.problem.found_by_sampling(outputs, session)),
            Poll::Ready(Err(stop)) => Turn::or_unable(Err(stop)),
        }
    }
}
