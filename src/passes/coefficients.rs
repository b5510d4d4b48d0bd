//! A series or a collected form, found coefficient by coefficient, each in fewer variables than the whole.

use std::sync::Arc;

use super::{Outcome, Rest};
use crate::Integer;
use crate::problem::{Output, Problem};
use crate::session::Session;
use crate::tape::{Split, Tape};

pub(super) fn of_series<I: Integer>(problem: &Problem, rest: Rest<I>, session: &mut Session) -> Outcome<I> {
    let Some(series) = problem.form.series else { return Ok(None) };
    let tape = problem.tape_with_fewest_divisions(session)?;
    let split = Split::series(tape, &problem.domain, series, session);
    find("series", (problem, tape), split, rest, session)
}

pub(super) fn of_collected<I: Integer>(
    problem: &Problem,
    rest: Rest<I>,
    session: &mut Session,
) -> Outcome<I> {
    // A root is never left in a denominator, so it can be collected from each coefficient afterwards.
    let is_root = |x: usize| {
        problem.domain.tower.iter().flat_map(|tower| &tower.relations).any(|relation| relation.variable == x)
    };
    let collected: Vec<usize> = problem.form.collected.iter().copied().filter(|&x| !is_root(x)).collect();
    if collected.is_empty() {
        return Ok(None);
    }
    let tape = problem.tape_with_fewest_divisions(session)?;
    let split = Split::collected(tape, &problem.domain, &collected, session);
    find("collect", (problem, tape), split, rest, session)
}

/// Each output of `tape` as the sum of its parts in `split`.
///
/// A truncated series cannot be compared with the problem. So the tape is checked against the problem, and
/// the coefficients against the tape.
fn find<I: Integer>(
    name: &str,
    (problem, tape): (&Problem, &Tape),
    split: Option<Split>,
    rest: Rest<I>,
    session: &mut Session,
) -> Outcome<I> {
    let Some(split) = split else {
        session.explain(format_args!("pass {name}: not used; the whole function is found first"));
        return Ok(None);
    };
    session.explain(format_args!(
        "pass {name}: {} coefficients in {} variables",
        split.parts.len(),
        split.kept.len()
    ));
    problem.check_tape(tape, session)?;
    let coefficients = problem.derived(&split, problem.form.among(&split.kept));
    let found = coefficients.check(rest(&coefficients, session)?, session)?;
    let (places, mut sums) = (Arc::from(&split.kept[..]), vec![Output(Vec::new()); tape.outputs()]);
    for (position, mut coefficient) in found.into_cells() {
        let (output, monomial) = &split.parts[position as usize];
        coefficient.spread(problem.domain.variables, &places);
        coefficient.0.iter_mut().for_each(|term| term.monomial.extend_from_slice(monomial));
        sums[*output].0.append(&mut coefficient.0);
    }
    Ok(Some(problem.placed(sums)?.checked()))
}
