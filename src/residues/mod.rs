//! Dense interpolation over a staircase: rational functions from their values modulo primes.
//!
//! A few slices tell the degrees. The denominators come first, as powers of a few shared atoms. What is
//! left of each output is a polynomial, which takes one probe for each coefficient. Further primes
//! reuse its terms, until the coefficients can be lifted to the integers. `docs/tape.md` has more.

mod atoms;
mod base;
mod cleared;
mod denominators;
mod exact_values;
mod external;
mod groups;
mod lift;
mod lines;
mod numbers;
mod numerators;
mod rays;
mod sampler;
mod shipping;
mod sparse;
mod staircase;
mod survey;
mod tape_source;
mod task;
mod transform;
mod view;

use std::task::{Poll, ready};

use cleared::{Cleared, common_denominator};
use denominators::Denominators;
pub(crate) use exact_values::{ExactValues, GoesOn};
pub(crate) use external::External;
pub(crate) use numbers::Numbers;
use numerators::Numerators;
pub(crate) use rays::{Rays, Reached};
pub(crate) use sampler::{Sampler, Source};
pub use shipping::ShippedTape;
pub(crate) use sparse::few_terms;
use survey::Survey;
pub(crate) use tape_source::TapeSource;
use view::View;

use crate::Integer;
use crate::algebra::Product;
use crate::session::Stop;

/// The result of a stage, or `Pending` if it has paused at [`Sampler::foresee`].
type Paused<T> = Poll<Result<T, Stop>>;

/// The interpolation of every output of a source, which pauses whenever its forecast changes.
pub(crate) struct Interpolation<I: Integer> {
    stages: Stages<I>,
    /// What has taken the place of the job's own source, if anything has.
    cleared: Option<Cleared>,
    /// The counted time of the probes so far.
    spent: f64,
    /// The counted time of the whole, as the latest pause foresaw it.
    pub(crate) forecast: Option<f64>,
}

struct Stages<I: Integer> {
    /// All outputs modulo the first prime, and their slices.
    view: View,
    survey: Survey,
    stage: Stage<I>,
}

enum Stage<I: Integer> {
    Survey,
    Forecast,
    Denominators(Box<Denominators<I>>),
    Numerators(Box<Numerators<I>>),
}

impl<I: Integer> Interpolation<I> {
    pub(crate) fn new(sampler: &mut Sampler) -> Result<Self, Stop> {
        let (field, outputs) = (sampler.fresh_field()?, (0..sampler.source.outputs() as u32).collect());
        let view = View::new(sampler, &field, outputs, std::iter::empty())?;
        let stages = Stages { survey: Survey::new(sampler, &view), view, stage: Stage::Survey };
        Ok(Self { stages, cleared: None, spent: 0.0, forecast: None })
    }

    /// Goes on to the next forecast, or to the end. The outputs are only probable, and must be checked.
    pub(crate) fn resume(&mut self, sampler: &mut Sampler) -> Paused<Vec<Product<I>>> {
        (sampler.spent, sampler.forecast) = (self.spent, self.forecast);
        let outcome = self.go_on(sampler);
        (self.spent, self.forecast) = (sampler.spent, sampler.forecast);
        outcome
    }

    fn go_on(&mut self, sampler: &mut Sampler) -> Paused<Vec<Product<I>>> {
        if let Stages { view, survey, stage: stage @ Stage::Survey } = &mut self.stages {
            ready!(survey.resume(sampler, view, None))?;
            ready!(survey.forecast(sampler, view))?;
            sampler.session.explain(format_args!("survey: {}", survey.costs));
            self.cleared = Cleared::of(sampler, view, survey)?;
            if self.cleared.is_some() {
                sampler.session.explain(format_args!("survey, times the divisors: {}", survey.costs));
            }
            *stage = Stage::Forecast;
        }
        let Some(cleared) = &self.cleared else { return self.stages.resume(sampler, false) };
        let products =
            ready!(sampler.with_source(&cleared.source, |sampler| self.stages.resume(sampler, true)))?;
        Poll::Ready(cleared.quotients(products, sampler.session))
    }
}

impl<I: Integer> Stages<I> {
    /// Takes those after the survey.
    fn resume(&mut self, sampler: &mut Sampler, is_cleared: bool) -> Paused<Vec<Product<I>>> {
        let Self { view, survey, stage } = self;
        loop {
            *stage = match stage {
                Stage::Survey | Stage::Forecast => {
                    // Each further prime is foreseen in turn, once the terms are known.
                    ready!(sampler.foresee_in_all([survey.costs.probes, survey.costs.first_prime]));
                    Stage::Denominators(Denominators::new(sampler, view, survey)?.into())
                }
                Stage::Denominators(denominators) => {
                    let mut factors = ready!(denominators.resume(sampler, view, survey))?;
                    if is_cleared {
                        factors.extend(common_denominator(sampler, survey.costs.first_prime)?);
                    }
                    Stage::Numerators(Numerators::new(sampler, survey, factors)?.into())
                }
                Stage::Numerators(numerators) => return numerators.resume(sampler),
            };
        }
    }
}
