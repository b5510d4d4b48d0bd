//! Many outputs in thousands of variables, of which each output has a few.
//!
//! Every term costs a word for each variable of its problem. So the outputs are halved for as long as that
//! also parts the variables, and each group is a problem in its own variables alone.

use std::sync::Arc;

use super::{Outcome, Rest};
use crate::Integer;
use crate::problem::Problem;
use crate::session::{Session, Stop};
use crate::tape::Tape;

/// With fewer variables, a term's exponents take less room than the rest of the term does.
const FEWEST_VARIABLES_TO_PART: usize = 32;

/// Some consecutive outputs in the variables that they use, and the place of each of those among all.
struct Group {
    tape: Tape,
    places: Arc<[usize]>,
}

/// Two groups for the outputs of `tape`, if they have few variables and few steps in common. `place` tells
/// where each variable of `tape` is among all.
fn halves(tape: &Tape, place: &dyn Fn(usize) -> usize) -> Option<[Group; 2]> {
    if tape.outputs() < 2 || tape.variables() < FEWEST_VARIABLES_TO_PART {
        return None;
    }
    let halves = [0..tape.outputs() / 2, tape.outputs() / 2..tape.outputs()].map(|outputs| {
        let (tape, places) = tape.part(outputs);
        Group { tape, places: places.into_iter().map(place).collect() }
    });
    let is_apart =
        |size: fn(&Tape) -> usize| 4 * (size(&halves[0].tape) + size(&halves[1].tape)) <= 5 * size(tape);
    (is_apart(Tape::variables) && is_apart(Tape::len)).then_some(halves)
}

/// The groups in the order of their outputs, or none if the outputs do not fall into groups.
fn groups_of(problem: &Problem, session: &mut Session) -> Result<Vec<Group>, Stop> {
    if problem.domain.variables < FEWEST_VARIABLES_TO_PART || !problem.may_have_many_outputs() {
        return Ok(Vec::new());
    }
    let mut pending: Vec<Group> =
        halves(problem.tape(session)?, &|x| x).into_iter().flatten().rev().collect();
    let mut groups = Vec::new();
    while let Some(group) = pending.pop() {
        match halves(&group.tape, &|x| group.places[x]) {
            Some([first, second]) => pending.extend([second, first]),
            None => groups.push(group),
        }
    }
    Ok(groups)
}

pub(super) fn run<I: Integer>(problem: &Problem, rest: Rest<I>, session: &mut Session) -> Outcome<I> {
    let groups = groups_of(problem, session)?;
    if groups.is_empty() {
        return Ok(None);
    }
    session.explain(format_args!("pass groups: {} groups of outputs", groups.len()));
    problem.by_parts(&mut groups.into_iter().map(|group| (group.tape, group.places)), rest, session).map(Some)
}
