//! Chooses the route for a tape, by letting the cheap ones try while the cost of the others is forecast.
//!
//! The residue route knows its cost early, and tells it whenever that changes. Expansion and the paper's
//! digits cannot: they win by far where the answer is sparse, and lose by far elsewhere. So each of
//! those gets a share of the forecast, and the first to finish wins.

use crate::probe::Task;
use crate::probe::journal::ResidueJournal;
use crate::residues::{self, Digits, Sampler, Source};
use crate::tape::{Context, Expansion, Product, Stop, Tape};
use crate::{Error, Integer, Method, Options, RationalFunction, Recovered, Route};

/// The share of the residue route's forecast that each rival may spend.
const RIVAL_SHARE: f64 = 0.25;

/// Even the smallest job takes the residue route this long, and this long for each step of its tape.
const LEAST_JOB_NANOSECONDS: f64 = 4e5;
const LEAST_STEP_NANOSECONDS: f64 = 200.0;

/// In fewer variables, the digits of an answer are hardly fewer than the probes of its staircase.
const FEWEST_VARIABLES_FOR_DIGITS: usize = 4;

/// An attempt with digits starts afresh, so the next waits until it may spend this many times as much.
const ATTEMPT_GROWTH: f64 = 8.0;
const LEAST_ATTEMPT_NANOSECONDS: f64 = 5e6;

/// A foreign box has no expansion to share with, and digits save probes from two variables on. A job that
/// is forecast to take fewer probes than this is not worth an attempt with them.
const FOREIGN_RIVAL_SHARE: f64 = 0.5;
const LEAST_FOREIGN_PROBES: f64 = 1e3;

/// Slices cost a pass for each variable, and a staircase a word.
const MOST_VARIABLES_FOR_STAIRCASE: usize = 100;

/// Where the residue route is out of reach, expansion goes on while it promises to end within the first
/// of these times, and digits get the second. Then the job is refused.
const LAST_HORIZON_NANOSECONDS: f64 = 3e11;
const LAST_DIGITS_NANOSECONDS: f64 = 1e10;

/// Runs the exact route on a circuit, with these options.
pub(super) type Exact<'a, I> = &'a dyn Fn(&Options) -> Result<Recovered<I>, Error>;

pub(super) enum Winner<I: Integer> {
    /// The outputs of the tape, and whether their factors above and below are known to be coprime.
    Products(Vec<Product<I>>, bool),
    Functions(Vec<RationalFunction<I>>),
    /// The answer of the circuit.
    Exact(Recovered<I>),
}

struct Rivals<'a, I: Integer> {
    expansion: Option<Expansion<'a, I>>,
    /// What the latest attempt with digits was allowed.
    digits_allowance: f64,
    winner: Option<Winner<I>>,
}

pub(super) fn run<I: Integer>(
    tape: &Tape,
    exact: Option<Exact<I>>,
    context: &mut Context,
    journal: Option<&mut ResidueJournal>,
) -> Result<Winner<I>, Stop> {
    let mut rivals =
        Rivals::new((context.options.route == Route::Auto).then(|| Expansion::new(tape, context)));
    let least = LEAST_JOB_NANOSECONDS + LEAST_STEP_NANOSECONDS * (tape.len() * tape.variables()) as f64;
    if let Some(winner) = rivals.expand(least, least, context)? {
        return Ok(winner);
    }
    sample(&mut *residues::source_of(tape, context)?, rivals, exact, context, journal)
}

/// The race for a box of residues that has no tape.
pub(super) fn run_foreign<I: Integer>(
    source: &mut dyn Source,
    context: &mut Context,
    journal: Option<&mut ResidueJournal>,
) -> Result<Winner<I>, Stop> {
    sample(source, Rivals::new(None), None, context, journal)
}

/// The residue route on `source`, against its `rivals`.
fn sample<I: Integer>(
    source: &mut dyn Source,
    mut rivals: Rivals<I>,
    exact: Option<Exact<I>>,
    context: &mut Context,
    mut journal: Option<&mut ResidueJournal>,
) -> Result<Winner<I>, Stop> {
    let (&Options { route, method, .. }, variables) = (context.options, source.variables());
    let mut sampler = Sampler { source, context, journal: None, rival: None, spent: 0.0 };
    sampler.keep_in(journal.as_deref_mut())?;
    if method != Method::Auto {
        return digits(&mut sampler, f64::INFINITY)?.ok_or(Stop::Unlucky);
    }
    let mut rival = |forecast: f64, sampler: &mut Sampler| {
        rivals.winner = rivals.compete(forecast, sampler)?;
        Ok(rivals.winner.is_some())
    };
    let outcome = if variables <= MOST_VARIABLES_FOR_STAIRCASE {
        residues::interpolate(&mut sampler.against(&mut rival))
    } else {
        Err(Error::too_large_answer(&format!("it has {variables} variables"), f64::MAX, 0.0).into())
    };
    match (rivals.winner.take(), outcome) {
        (Some(winner), _) => Ok(winner),
        (None, Err(Stop::Failed(refusal @ Error::TooLarge { .. }))) => {
            if let Some(winner) = rivals.expand(f64::INFINITY, LAST_HORIZON_NANOSECONDS, sampler.context)? {
                return Ok(winner);
            }
            let allowance = if route == Route::Residues { f64::INFINITY } else { LAST_DIGITS_NANOSECONDS };
            let found = if exact.is_some() { None } else { digits(&mut sampler, allowance)? };
            found.ok_or(refusal.into())
        }
        (None, outcome) => Ok(Winner::Products(outcome?, false)),
    }
}

impl<'a, I: Integer> Rivals<'a, I> {
    fn new(expansion: Option<Expansion<'a, I>>) -> Self {
        Self { expansion, digits_allowance: LEAST_ATTEMPT_NANOSECONDS / ATTEMPT_GROWTH, winner: None }
    }

    fn expand(
        &mut self,
        allowance: f64,
        horizon: f64,
        context: &mut Context,
    ) -> Result<Option<Winner<I>>, Stop> {
        let Some(expansion) = &mut self.expansion else { return Ok(None) };
        match expansion.advance(allowance, horizon, context) {
            Ok(true) => return Ok(Some(Winner::Products(std::mem::take(&mut expansion.outputs), true))),
            Ok(false) => {}
            Err(Stop::Failed(Error::TooLarge { .. } | Error::Invalid { .. })) => self.expansion = None,
            Err(stop) => return Err(stop),
        }
        Ok(None)
    }

    fn compete(&mut self, forecast: f64, sampler: &mut Sampler) -> Result<Option<Winner<I>>, Stop> {
        let is_foreign = sampler.source.is_foreign();
        let allowance = if is_foreign { FOREIGN_RIVAL_SHARE } else { RIVAL_SHARE } * forecast;
        if let Some(winner) = self.expand(allowance, forecast, sampler.context)? {
            return Ok(Some(winner));
        }
        let may_pay = if is_foreign {
            sampler.source.variables() > 1
                && forecast >= LEAST_FOREIGN_PROBES * sampler.source.nanoseconds(false)
        } else {
            sampler.source.variables() >= FEWEST_VARIABLES_FOR_DIGITS
        };
        if !may_pay || allowance < ATTEMPT_GROWTH * self.digits_allowance {
            return Ok(None);
        }
        self.digits_allowance = allowance;
        digits(sampler, allowance)
    }
}

/// The outputs by the paper's digits from residues, or `None` if that takes more than `allowance`.
fn digits<I: Integer>(sampler: &mut Sampler, allowance: f64) -> Result<Option<Winner<I>>, Stop> {
    let (options, spent) = (sampler.context.options.unwatched(), sampler.spent);
    let outcome = super::recover::run(Task::new(&mut Digits::new(sampler, spent + allowance), &options));
    sampler.spent = spent;
    match outcome {
        Ok(recovered) => Ok(Some(Winner::Functions(recovered.into_functions()))),
        Err(Error::TooLarge { .. } | Error::Undefined { .. }) if allowance.is_finite() => Ok(None),
        Err(Error::NotRational { .. }) => Err(Stop::Unlucky),
        Err(error) => Err(error.into()),
    }
}
