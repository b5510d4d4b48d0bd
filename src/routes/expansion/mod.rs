//! Plain expansion: the tape run on polynomials.
//!
//! It wins where every value on the way is about as small as the answer, as for sparse answers in many
//! variables or of huge degree. Whether that is so shows only on the way. So each operation is paid for
//! from an allowance before it is done, and the expansion can pause and go on later.

mod atoms;
mod growth;
mod steps;
mod sums;
mod term_forecast;

use steps::Expansion;

use super::{Profile, Runner, Share, Turn};
use crate::problem::Problem;
use crate::session::{Session, Stop};
use crate::{Error, Integer, Route};

pub(super) const PROFILE: Profile = Profile::new("expansion", Route::Auto);

struct Expanding<'a, I: Integer> {
    problem: &'a Problem<'a>,
    expansion: Option<Expansion<'a, I>>,
}

pub(super) fn start<'a, I: Integer>(problem: &'a Problem) -> Option<Box<dyn Runner<I> + 'a>> {
    problem.has_tape().then(|| Box::new(Expanding { problem, expansion: None }) as _)
}

impl<I: Integer> Runner<I> for Expanding<'_, I> {
    fn spent(&self) -> f64 {
        self.expansion.as_ref().map_or(0.0, Expansion::spent)
    }

    fn advance(&mut self, share: Share, session: &mut Session) -> Result<Turn<I>, Stop> {
        let (tape, by_minors) = (self.problem.tape(session)?, self.problem.division_free_tape(session)?);
        let expansion = match &mut self.expansion {
            Some(expansion) => expansion,
            None => {
                let bits = self.problem.highest_powers(session)?[1] as u64;
                if let Err(refusal) = Error::check_size("a number", bits, session.options.max_bits) {
                    return Ok(Turn::Unable(Some(refusal)));
                }
                let flags = [by_minors.is_some(), self.problem.may_be_huge(session)?];
                self.expansion.insert(Expansion::new(by_minors.unwrap_or(tape), flags, session))
            }
        };
        match expansion.advance(share.allowance, share.horizon, session) {
            Ok(true) => {
                let outputs = std::mem::take(&mut expansion.outputs);
                Turn::finished(self.problem.found(outputs, session))
            }
            Ok(false) => Ok(Turn::Paused),
            Err(Stop::Failed(refusal @ (Error::TooLarge { .. } | Error::Invalid { .. }))) => {
                // Minors are seldom larger than the determinant that they lead to.
                Ok(if by_minors.is_some() { Turn::Hopeless(refusal) } else { Turn::Unable(Some(refusal)) })
            }
            Err(stop) => Err(stop),
        }
    }
}
