//! The outputs times the product of all that the tape divides by.
//!
//! In an elimination that product is the determinant. If nothing cancels, it is also the denominator, and by
//! Cramer's rule it makes every output a polynomial. The denominator then shares the numerators' points, and
//! needs no lines, which take twice as many more and Euclid's algorithm on each.

use std::task::Poll;

use num_traits::One;

use super::denominators::Factor;
use super::survey::{Slice, Survey};
use super::view::View;
use super::{ExactValues, Sampler, Source, TapeSource};
use crate::algebra::Product;
use crate::meter::Meter;
use crate::session::{Session, Stop};
use crate::{Error, Int, Integer, Polynomial};

/// The denominators must be forecast to take this share of the job, and this long, for the attempt to pay.
const LEAST_SHARE_OF_DENOMINATORS: f64 = 0.1;
const LEAST_NANOSECONDS_OF_DENOMINATORS: f64 = 5e6;

/// Where factors cancel, the polynomials are larger than the answer. They may be so many times as large.
const MOST_EXCESS: f64 = 1.25;

/// A source whose first output is the product of the divisors, and whose others are multiplied by that.
pub(super) struct Cleared {
    pub(super) source: TapeSource,
    /// The degrees of each numerator in lowest terms.
    degrees: Vec<Vec<u32>>,
}

impl Cleared {
    /// `None` unless it serves better than the source of `sampler`. Its own `view` and `survey` then replace those.
    pub(super) fn of(
        sampler: &mut Sampler,
        view: &mut View,
        survey: &mut Survey,
    ) -> Result<Option<Self>, Stop> {
        let (costs, Some(own)) = (&survey.costs, sampler.source.as_tape()) else { return Ok(None) };
        let least = LEAST_NANOSECONDS_OF_DENOMINATORS.max(LEAST_SHARE_OF_DENOMINATORS * costs.all);
        if !survey.has_mixed_atoms() || costs.denominators < least {
            return Ok(None);
        }
        let source = TapeSource::new(own.tape.times_divisors().into(), sampler.session)?;
        source.bound_lines(survey.most_points_on_line());
        // Stored journals rest on the order of the session's own draws, which a failed attempt must not move.
        let side_stream = sampler.session.side_stream();
        let usual = std::mem::replace(&mut sampler.session.random, side_stream);
        let outcome = sampler.with_source(&source, |sampler| surveyed(sampler, view));
        sampler.session.random = usual;
        match outcome {
            Ok(Some(cleared)) if is_hardly_larger(&cleared.1, survey) => {
                source.bound_lines(usize::MAX);
                let degrees =
                    (0..view.outputs.len()).map(|output| survey.numerator(output).degrees).collect();
                (*view, *survey) = cleared;
                Ok(Some(Self { source, degrees }))
            }
            Ok(_) | Err(Stop::Unlucky | Stop::Failed(Error::TooLarge { .. })) => Ok(None),
            Err(stop) => Err(stop),
        }
    }

    /// The job's own outputs, from the `products` that are this source's.
    pub(super) fn quotients<I: Integer>(
        &self,
        mut products: Vec<Product<I>>,
        session: &Session,
    ) -> Result<Vec<Product<I>>, Stop> {
        let (divisors, terms) = (products.remove(0), products.iter().map(Product::terms).sum::<usize>());
        let inverse = divisors.constant.recip().ok_or(Stop::Unlucky)?;
        let quotient = |(mut product, degrees): (Product<I>, &Vec<u32>), meter: &Meter| {
            product.constant = &product.constant * &inverse;
            for (base, exponent) in &divisors.powers {
                match product.powers.iter_mut().find(|power| power.0 == *base) {
                    Some(power) => power.1 -= exponent,
                    None => product.powers.push((base.clone(), -exponent)),
                }
            }
            product.powers.retain(|power| power.1 != 0);
            let degree = |x: usize| -> i64 {
                product
                    .powers
                    .iter()
                    .map(|(base, exponent)| i64::from(base.degrees()[x]) * exponent.max(&0))
                    .sum()
            };
            match degrees.iter().enumerate().all(|(x, &own)| degree(x) <= i64::from(own)) {
                true => Ok(product),
                false => product.expand(degrees.len(), meter).map(Product::from),
            }
        };
        Ok(session.map_metered(
            products.into_iter().zip(&self.degrees).collect(),
            64 * terms as u64,
            quotient,
        )?)
    }
}

/// Whether the polynomials of the `cleared` survey have about the size of the sides in the `usual` one.
fn is_hardly_larger(cleared: &Survey, usual: &Survey) -> bool {
    let is_near = |(own, usual): (&Slice, &Slice)| {
        let below = usual.degrees.iter().map(|degrees| degrees[1]).max().unwrap_or(0);
        f64::from(own.degrees[0][0]) <= MOST_EXCESS * f64::from(below) + 1.0
    };
    cleared.costs.terms <= MOST_EXCESS * usual.costs.terms
        && cleared.slices.iter().zip(&usual.slices).all(is_near)
}

/// The view and the survey of all outputs, unless a denominator in several variables is left.
fn surveyed(sampler: &mut Sampler, like: &View) -> Result<Option<(View, Survey)>, Stop> {
    let outputs = (0..sampler.source.outputs() as u32).collect();
    let view = View::new(sampler, &like.field, outputs, std::iter::empty())?;
    let mut survey = Survey::new(sampler, &view);
    without_pause(|| survey.resume(sampler, &view, None))?;
    if survey.has_mixed_atoms() {
        return Ok(None);
    }
    without_pause(|| survey.forecast(sampler, &view))?;
    Ok(Some((view, survey)))
}

/// The scheduler has seen a higher forecast already, so it need not hear of these.
fn without_pause<T>(mut resume: impl FnMut() -> Poll<T>) -> T {
    loop {
        if let Poll::Ready(outcome) = resume() {
            return outcome;
        }
    }
}

/// A number that gives the first output, and with it the others, nearly whole coefficients. Those take half as
/// many primes as fractions do. It is sought for no longer than `nanoseconds`.
pub(super) fn common_denominator<I: Integer>(
    sampler: &mut Sampler,
    nanoseconds: f64,
) -> Result<Option<Factor<I>>, Error> {
    let (variables, outputs, allowance) =
        (sampler.source.variables(), sampler.source.outputs(), sampler.spent + nanoseconds);
    let factor = |number: Int<I>| Factor {
        polynomial: Polynomial::constant(variables, number).into(),
        signature: (0..outputs as u32).map(|output| (output, 1)).collect(),
    };
    match ExactValues::new(sampler, allowance).first_denominator() {
        Err(Error::TooLarge { .. }) => Ok(None),
        found => Ok(found?.filter(|number| !number.is_one()).map(factor)),
    }
}
