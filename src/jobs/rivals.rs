//! The routes whose cost shows only on the way: expansion, and the paper's digits from a circuit or from residues.

use std::ops::ControlFlow;

use crate::probe::Task;
use crate::residues::{Digits, Sampler};
use crate::tape::{Circuit, Context, Expansion, Product, Stop};
use crate::{Error, Integer, RationalFunction, Recovered, Route};

/// The share of the residue route's forecast that each rival may spend.
const RIVAL_SHARE: f64 = 0.25;

/// In fewer variables, the digits of an answer are hardly fewer than the probes of its staircase.
const FEWEST_VARIABLES_FOR_DIGITS: usize = 4;

/// An attempt with digits starts afresh, so the next waits until it may spend this many times as much.
const ATTEMPT_GROWTH: f64 = 6.0;
const LEAST_ATTEMPT_NANOSECONDS: f64 = 5e6;

/// A foreign box has no expansion to share with, and digits save probes from two variables on. A job that
/// is forecast to take fewer probes than this is not worth an attempt with them.
const FOREIGN_RIVAL_SHARE: f64 = 0.5;
const LEAST_FOREIGN_PROBES: f64 = 1e3;

/// Where the residue route is out of reach, the rivals take turns until each may spend the first of these
/// times. Expansion then goes on while it promises to end within the second.
const LAST_ALLOWANCE_NANOSECONDS: f64 = 1e10;
const LAST_HORIZON_NANOSECONDS: f64 = 3e11;

/// Nothing that a rival does is in the journal, so with one, no turn is longer than this.
const UNJOURNALED_NANOSECONDS: f64 = 3e9;

/// Values that stay this short show that a huge power has cancelled.
const MOST_DOUBTFUL_VALUE_BITS: u64 = 1 << 19;

/// Finding the terms in one bit of an exact value.
const DECODED_BIT_NANOSECONDS: f64 = 40.0;

/// The way to a circuit for the same job, and the time that compiling it takes.
pub(super) struct Exact<'a, I: Integer> {
    pub(super) compile: &'a dyn Fn() -> Result<Circuit<I>, Error>,
    pub(super) nanoseconds: f64,
}

impl<I: Integer> Clone for Exact<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: Integer> Copy for Exact<'_, I> {}

pub(super) enum Winner<I: Integer> {
    /// The outputs of the tape, and whether they come from expansion. Then their factors above and below
    /// are coprime.
    Products(Vec<Product<I>>, bool),
    Functions(Vec<RationalFunction<I>>),
    /// The answer of the circuit.
    Exact(Recovered<I>),
}

pub(super) struct Rivals<'a, I: Integer> {
    expansion: Option<Expansion<'a, I>>,
    exact: Option<Exact<'a, I>>,
    circuit: Option<Circuit<I>>,
    /// What the latest attempt with digits was allowed.
    digits_allowance: f64,
    /// The refusal that the expansion foresees, if it does.
    outlook: Option<Error>,
}

impl<'a, I: Integer> Rivals<'a, I> {
    pub(super) fn new(expansion: Option<Expansion<'a, I>>, exact: Option<Exact<'a, I>>) -> Self {
        Self {
            expansion,
            exact,
            circuit: None,
            digits_allowance: LEAST_ATTEMPT_NANOSECONDS / ATTEMPT_GROWTH,
            outlook: None,
        }
    }

    pub(super) fn expand(
        &mut self,
        allowance: f64,
        horizon: f64,
        context: &mut Context,
    ) -> Result<Option<Winner<I>>, Stop> {
        let Some(expansion) = &mut self.expansion else { return Ok(None) };
        match expansion.advance(allowance, horizon, context) {
            Ok(true) => return Ok(Some(Winner::Products(std::mem::take(&mut expansion.outputs), true))),
            Ok(false) => {}
            Err(Stop::Failed(error @ (Error::TooLarge { .. } | Error::Invalid { .. }))) => {
                self.outlook = expansion.is_hopeless().then_some(error);
                self.expansion = None;
            }
            Err(stop) => return Err(stop),
        }
        Ok(None)
    }

    /// Gives each rival its share of `forecast`.
    pub(super) fn compete(
        &mut self,
        forecast: f64,
        sampler: &mut Sampler,
    ) -> Result<Option<Winner<I>>, Stop> {
        let is_foreign = sampler.source.is_foreign();
        let share = if is_foreign { FOREIGN_RIVAL_SHARE } else { RIVAL_SHARE } * forecast;
        let unjournaled = if sampler.journal.is_some() { share.min(UNJOURNALED_NANOSECONDS) } else { share };
        if let Some(winner) = self.expand(unjournaled, forecast, sampler.context)? {
            return Ok(Some(winner));
        }
        let may_pay = if is_foreign {
            sampler.source.variables() > 1
                && forecast >= LEAST_FOREIGN_PROBES * sampler.source.nanoseconds(false)
        } else {
            !(1..FEWEST_VARIABLES_FOR_DIGITS).contains(&sampler.source.variables())
        };
        if !may_pay || share < ATTEMPT_GROWTH * self.digits_allowance {
            return Ok(None);
        }
        self.digits_allowance = share;
        if let Some(recovered) = self.run_circuit(unjournaled, sampler.context)? {
            return Ok(Some(Winner::Exact(recovered)));
        }
        // Beside a circuit, digits from residues win only where far more cancels than is left.
        digits(sampler, if self.exact.is_some() { RIVAL_SHARE * share } else { share })
    }

    /// Goes on without the residue route, which has ended in `refusal`.
    pub(super) fn finish(mut self, refusal: Error, sampler: &mut Sampler) -> Result<Winner<I>, Stop> {
        if sampler.context.options.route == Route::Residues {
            return digits(sampler, f64::INFINITY)?.ok_or(Stop::Unlucky);
        }
        let mut allowance = self.digits_allowance;
        while allowance < self.last_allowance() {
            allowance = (ATTEMPT_GROWTH * allowance).min(LAST_ALLOWANCE_NANOSECONDS);
            self.digits_allowance = 0.0;
            if let Some(winner) = self.compete(allowance / RIVAL_SHARE, sampler)? {
                return Ok(winner);
            }
        }
        if let Some(winner) = self.expand(f64::INFINITY, LAST_HORIZON_NANOSECONDS, sampler.context)? {
            return Ok(winner);
        }
        match (self.outlook, self.exact) {
            (Some(outlook), _) => Err(Stop::Hopeless(outlook)),
            // The caller would take the circuit, but its probes cannot join those of this journal.
            (None, Some(_)) if sampler.journal.as_ref().is_some_and(|journal| journal.has_begun()) => {
                digits(sampler, f64::INFINITY)?.ok_or(Stop::Unlucky)
            }
            (None, None) if sampler.source.variables() == 0 => {
                digits(sampler, f64::INFINITY)?.ok_or(Stop::Unlucky)
            }
            (None, _) => Err(refusal.into()),
        }
    }

    /// The allowance past which the rivals get no further turn.
    fn last_allowance(&self) -> f64 {
        match (&self.outlook, &self.expansion, self.exact) {
            (Some(_), ..) => LAST_ALLOWANCE_NANOSECONDS / ATTEMPT_GROWTH.powi(2),
            // The circuit need take no turns with nothing.
            (None, None, Some(_)) => 0.0,
            _ => LAST_ALLOWANCE_NANOSECONDS / 2.0,
        }
    }

    /// The answer of the circuit, or `None` if there is none or if it takes more than `allowance`.
    fn run_circuit(&mut self, allowance: f64, context: &mut Context) -> Result<Option<Recovered<I>>, Error> {
        let Some(exact) = self.exact.filter(|exact| exact.nanoseconds < allowance) else { return Ok(None) };
        if self.circuit.is_none() {
            self.circuit = (exact.compile)().ok();
        }
        let Some(circuit) = &mut self.circuit else { return Ok(None) };
        let ([each_bit, fixed], mut spent, mut is_cancelled) = (circuit.nanoseconds(), 0.0, false);
        let outcome = context.options.unwatched().recover_with(circuit, |progress| {
            let bits = progress.bits as f64;
            spent += if progress.asking { each_bit * bits + fixed } else { DECODED_BIT_NANOSECONDS * bits };
            is_cancelled = context.reporter.decoding(progress.bits).is_err();
            if is_cancelled || spent > allowance { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if is_cancelled { Err(Error::Cancelled) } else { Ok(outcome.ok()) }
    }
}

/// The outputs by the paper's digits from residues, or `None` if that takes more than `allowance`.
pub(super) fn digits<I: Integer>(sampler: &mut Sampler, allowance: f64) -> Result<Option<Winner<I>>, Stop> {
    let (mut options, spent) = (sampler.context.options.unwatched(), sampler.spent);
    if sampler.context.is_in_doubt {
        options.max_bits = options.max_bits.min(MOST_DOUBTFUL_VALUE_BITS);
    }
    let outcome = super::recover::run(Task::new(&mut Digits::new(sampler, spent + allowance), &options));
    sampler.spent = spent;
    match outcome {
        Ok(recovered) => Ok(Some(Winner::Functions(recovered.into_functions()))),
        Err(Error::TooLarge { .. } | Error::Undefined { .. }) if allowance.is_finite() => Ok(None),
        Err(Error::NotRational { .. } | Error::Undefined { .. }) => Err(Stop::Unlucky),
        Err(error) => Err(error.into()),
    }
}
