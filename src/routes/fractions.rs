//! The paper's digits, with each exact value from the tape run on fractions.
//!
//! Every sum takes a gcd, so it never wins. It gives exact values for any job, which is what a journal of
//! exact probes, or a choice of one of the paper's methods, asks for.

use std::sync::Arc;

use super::{Profile, Runner, Share, Turn};
use crate::problem::Problem;
use crate::session::{Session, Stop};
use crate::tape::{Scalings, Tape};
use crate::{Integer, Route};

pub(super) const PROFILE: Profile =
    Profile { runs_by_default: false, ..Profile::new("fractions", Route::Exact) };

struct Fractions<'a>(&'a Problem<'a>);

pub(super) fn start<'a, I: Integer>(problem: &'a Problem) -> Option<Box<dyn Runner<I> + 'a>> {
    problem.has_tape().then(|| Box::new(Fractions(problem)) as _)
}

impl<I: Integer> Runner<I> for Fractions<'_> {
    fn advance(&mut self, _: Share, session: &mut Session) -> Result<Turn<I>, Stop> {
        let mut tape = Arc::new(self.0.tape(session)?.clone());
        // What a journal holds must not depend on how a release chooses its scalings.
        let scalings = (!session.journal.is_exact()).then(|| Scalings::drop_from(&mut tape, session));
        let Some(recovered) = session.recover::<I>(Arc::<Tape>::make_mut(&mut tape), &mut |_| true)? else {
            return Ok(Turn::Paused);
        };
        let outputs = recovered.into_functions().into_iter().map(Into::into).collect();
        self.0.found_with(outputs, scalings.as_ref(), session).map(Turn::Done)
    }
}
