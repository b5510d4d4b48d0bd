//! Dense interpolation modulo primes, at one probe for each coefficient under the answer's terms.
//!
//! It wins where the answer is dense in a few variables. A few slices tell it its cost early, so it sets
//! the pace. [`residues`](crate::residues) has the method.

use std::task::Poll;

use super::{Forecast, Profile, Runner, Share, Turn};
use crate::problem::Problem;
use crate::residues::Interpolation;
use crate::session::{Session, Stop};
use crate::{Error, Integer, Method, Route, costs};

pub(super) const PROFILE: Profile =
    Profile { is_journaled: true, ..Profile::new("staircase", Route::Residues) };

/// The survey takes two lines along each variable, and the staircase a word for each variable in each of its
/// points. With more variables than this, no answer is dense enough to repay that.
const MOST_VARIABLES: usize = 100;

/// A tape that never divides is often one long polynomial of high degree. Its lines are long, so its least
/// cost is counted as if it had this many variables.
const VARIABLES_OF_LONG_POLYNOMIAL: usize = 5;

struct Staircase<'a, I: Integer> {
    problem: &'a Problem<'a>,
    interpolation: Option<Interpolation<I>>,
    /// The work on the values is counted only in forecasts, so the largest of those stands for the time spent.
    largest_forecast: f64,
}

pub(super) fn start<'a, I: Integer>(problem: &'a Problem) -> Option<Box<dyn Runner<I> + 'a>> {
    let staircase = Staircase { problem, interpolation: None, largest_forecast: 0.0 };
    (problem.domain.variables > 0).then(|| Box::new(staircase) as _)
}

/// What even the smallest answer would take.
fn least_cost(problem: &Problem, session: &mut Session) -> Result<f64, Stop> {
    if !problem.has_tape() {
        return Ok(0.0);
    }
    let tape = problem.tape(session)?;
    let variables = tape.variables().max(if tape.divides() { 1 } else { VARIABLES_OF_LONG_POLYNOMIAL });
    let outputs = costs::STAIRCASE_SETUP_OUTPUT * (tape.outputs() * tape.variables()) as f64;
    Ok(costs::STAIRCASE_SETUP + costs::STAIRCASE_SETUP_STEP * (tape.len() * variables) as f64 + outputs)
}

impl<I: Integer> Runner<I> for Staircase<'_, I> {
    fn forecast(&self, session: &mut Session) -> Result<Option<Forecast>, Stop> {
        Ok(Some(match self.interpolation.as_ref().and_then(|interpolation| interpolation.forecast) {
            Some(forecast) => Forecast::About(forecast),
            None => Forecast::AtLeast(least_cost(self.problem, session)?),
        }))
    }

    fn spent(&self) -> f64 {
        self.largest_forecast
    }

    fn advance(&mut self, _: Share, session: &mut Session) -> Result<Turn<I>, Stop> {
        self.problem.measure::<I>(session, &mut |_, _| Ok(true))?;
        let sampler = &mut self.problem.sampler(session)?;
        let (variables, limit) = (sampler.source.variables(), sampler.session.memory_bytes());
        // A method says how to read the digits of exact values, and so rules this route out.
        if variables == 0 || sampler.session.options.method != Method::Auto {
            return Ok(Turn::Unable(None));
        } else if variables > MOST_VARIABLES {
            let forecast = format!("no route is in reach for its {variables} variables");
            return Ok(Turn::Unable(Some(Error::too_large_answer(&forecast, limit, limit))));
        }
        let interpolation = match &mut self.interpolation {
            Some(interpolation) => interpolation,
            None => self.interpolation.insert(Interpolation::new(sampler)?),
        };
        match interpolation.resume(sampler) {
            Poll::Pending => {
                self.largest_forecast = self.largest_forecast.max(interpolation.forecast.unwrap_or(0.0));
                Ok(Turn::Paused)
            }
            Poll::Ready(Ok(outputs)) => Turn::finished(self.problem.found_by_sampling(outputs, session)),
            Poll::Ready(Err(stop)) => Turn::or_unable(Err(stop)),
        }
    }
}
