//! The one pipeline from a problem to its checked outputs:
//!
//! ```text
//! record → passes → schedule the routes → undo the passes → check
//! ```

mod schedule;

use crate::passes::{self, Pass};
use crate::problem::{Found, Problem};
use crate::session::{Session, Stop};
use crate::{Integer, routes};

/// The outputs of `problem`, checked and in lowest terms. After an accident the caller
/// [retries](Session::retry) with a new problem, since the recording may be what was unlucky.
pub(crate) fn find<I: Integer>(problem: &Problem, session: &mut Session) -> Result<Found<I>, Stop> {
    // A journal of exact probes holds the values of one box, and the paper's bounds are on whole functions.
    let stays_whole = session.journal.is_exact()
        || session.options.method.takes_bounds()
        || routes::all_read_input(session);
    let mut passes = passes::all();
    passes.retain(|pass| pass.is_required || !stays_whole);
    let found = through(&passes, problem, session)?;
    problem.check(found, session)
}

/// The outputs of `problem`, by way of each of `passes` that applies to it.
fn through<I: Integer>(
    passes: &[Pass<I>],
    problem: &Problem,
    session: &mut Session,
) -> Result<Found<I>, Stop> {
    let Some((pass, later)) = passes.split_first() else { return schedule::run(problem, session) };
    match (pass.run)(problem, &|smaller, session| through(later, smaller, session), session)? {
        Some(found) => Ok(found),
        None => through(later, problem, session),
    }
}
