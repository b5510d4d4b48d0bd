//! Chooses the route for a tape, by letting the cheap ones try while the cost of the others is forecast.
//!
//! The residue route knows its cost early, and tells it whenever that changes. Expansion and the paper's
//! digits cannot: they win by far where the answer is sparse, and lose by far elsewhere. So each of
//! those [rivals](super::rivals) gets a share of the forecast, and the first to finish wins.

use super::rivals::{Exact, Rivals, Winner, digits};
use crate::probe::journal::ResidueJournal;
use crate::residues::{self, Sampler, Source};
use crate::tape::{Context, Expansion, Scalings, Stop, Tape};
use crate::{Error, Integer, Method, Options, Route};

/// Even the smallest job takes the residue route this long, and this long for each step of its tape and
/// each variable.
const LEAST_JOB_NANOSECONDS: f64 = 4e5;
const LEAST_STEP_NANOSECONDS: f64 = 200.0;

/// A tape that never divides is often one long polynomial, which takes expansion as long for each step as
/// this many variables would.
const VARIABLES_OF_LONG_POLYNOMIAL: usize = 5;

/// No line can be followed to a higher degree.
const HIGHEST_PLAUSIBLE_DEGREE: f64 = (1 << 17) as f64;

/// Slices cost a pass for each variable, and a staircase a word.
const MOST_VARIABLES_FOR_STAIRCASE: usize = 100;

/// The winner for `tape`, and the scalings that have dropped variables from its answer.
///
/// `plain` is a tape for the same outputs that never divides.
pub(super) fn run<I: Integer>(
    (tape, plain): (&Tape, Option<&Tape>),
    exact: Option<Exact<I>>,
    context: &mut Context,
    journal: Option<&mut ResidueJournal>,
) -> Result<(Winner<I>, Option<Scalings>), Stop> {
    let ([degree, bits], max_bits) = (tape.highest_powers(), context.options.max_bits as f64);
    let may_expand = context.options.route == Route::Auto && bits <= max_bits;
    context.is_in_doubt |= bits > max_bits || degree > HIGHEST_PLAUSIBLE_DEGREE;
    let expansion = may_expand.then(|| Expansion::new(plain.unwrap_or(tape), plain.is_some(), context));
    let mut rivals = Rivals::new(expansion, exact);
    let variables =
        tape.variables().max(if tape.work() == tape.len() { VARIABLES_OF_LONG_POLYNOMIAL } else { 1 });
    let least = LEAST_JOB_NANOSECONDS + LEAST_STEP_NANOSECONDS * (tape.len() * variables) as f64;
    if let Some(winner) = rivals.expand(least, least, context)? {
        return Ok((winner, None));
    }
    let mut smaller = plain.filter(|plain| plain.work() < tape.work()).unwrap_or(tape).clone();
    let scalings = Scalings::drop_from(&mut smaller, context);
    let mut source = residues::source_of(&smaller, context)?;
    drop(smaller);
    let winner = sample(&mut *source, rivals, context, journal)?;
    let is_expanded = matches!(winner, Winner::Products(_, true));
    Ok((winner, (!is_expanded).then_some(scalings)))
}

/// The race for a box of residues that has no tape.
pub(super) fn run_foreign<I: Integer>(
    source: &mut dyn Source,
    context: &mut Context,
    journal: Option<&mut ResidueJournal>,
) -> Result<Winner<I>, Stop> {
    sample(source, Rivals::new(None, None), context, journal)
}

/// The residue route on `source`, against its `rivals`.
fn sample<I: Integer>(
    source: &mut dyn Source,
    mut rivals: Rivals<I>,
    context: &mut Context,
    journal: Option<&mut ResidueJournal>,
) -> Result<Winner<I>, Stop> {
    let (&Options { method, .. }, variables) = (context.options, source.variables());
    let mut sampler = Sampler { source, context, journal: None, rival: None, spent: 0.0 };
    sampler.keep_in(journal)?;
    if method != Method::Auto {
        return digits(&mut sampler, f64::INFINITY)?.ok_or(Stop::Unlucky);
    }
    // Without variables there is no staircase, and only the primes can fill the lanes.
    if variables == 0 {
        let limit = sampler.context.options.max_bits;
        return rivals.finish(Error::too_large("a number", limit.saturating_add(1), limit), &mut sampler);
    }
    let mut winner = None;
    let mut rival = |forecast: f64, sampler: &mut Sampler| {
        winner = rivals.compete(forecast, sampler)?;
        Ok(winner.is_some())
    };
    let outcome = if variables <= MOST_VARIABLES_FOR_STAIRCASE {
        residues::interpolate(&mut sampler.against(&mut rival))
    } else {
        let limit = sampler.context.memory_bytes();
        Err(Error::too_large_answer(
            &format!("no route is in reach for its {variables} variables"),
            limit,
            limit,
        )
        .into())
    };
    match (winner, outcome) {
        (Some(winner), _) => Ok(winner),
        (None, Err(Stop::Failed(refusal @ Error::TooLarge { .. }))) => rivals.finish(refusal, &mut sampler),
        (None, outcome) => Ok(Winner::Products(outcome?, false)),
    }
}
