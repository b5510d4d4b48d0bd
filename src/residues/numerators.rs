//! The numerators, which are polynomials once the denominators are known. All outputs share the probes.

use std::task::{Poll, ready};

use super::denominators::{Factor, view_without};
use super::lift::Lifts;
use super::staircase::{Grid, Staircase};
use super::survey::{DEGREES_PER_PRIME, Survey};
use super::transform::Transform;
use super::view::{Image, View};
use super::{Paused, Sampler};
use crate::algebra::Product;
use crate::modular::Field;
use crate::session::Stop;
use crate::{Fraction, Int, Integer, costs};

/// A value modulo one more prime tests each candidate, so the lift needs only enough bits to spare that
/// few false ones get so far.
const NUMERATOR_MARGIN_BITS: u64 = 3;

/// The search for every output, as its numerator times powers of the known factors.
pub(super) struct Numerators<I: Integer> {
    factors: Vec<Factor<I>>,
    products: Vec<Product<I>>,
    /// A prime that no lift uses, a point, and each numerator's value there.
    witness: Field,
    spot: Vec<u64>,
    expected: Vec<Vec<u64>>,
    lifts: Lifts,
    /// The staircase under the terms of the outputs that need more primes.
    staircase: Staircase,
}

impl<I: Integer> Numerators<I> {
    /// Finds the terms, with the first prime.
    pub(super) fn new(sampler: &mut Sampler, survey: &Survey, factors: Vec<Factor<I>>) -> Result<Self, Stop> {
        let all: Vec<u32> = (0..sampler.source.outputs() as u32).collect();
        let mut products = vec![Product::constant(Int::from(1).into()); all.len()];
        let mut degrees: Vec<Vec<u32>> =
            survey.slices.iter().map(|slice| slice.degrees.iter().map(|sides| sides[0]).collect()).collect();
        for Factor { polynomial, signature } in &factors {
            for &(output, exponent) in signature {
                products[output as usize].powers.push((polynomial.clone(), -i64::from(exponent)));
                for (degrees, own) in degrees.iter_mut().zip(polynomial.degrees()).filter(|_| exponent < 0) {
                    degrees[output as usize] -= own * exponent.unsigned_abs();
                }
            }
        }
        let degrees: Vec<u32> = degrees.iter().map(|each| each.iter().copied().max().unwrap_or(0)).collect();

        let witness = sampler.fresh_field()?;
        let spot = sampler.random_point(&witness);
        let expected = view_without(sampler, &witness, all.clone(), &factors)?.columns(sampler, &spot, 1)?;

        let field = sampler.fresh_field()?;
        let (view, base) = (view_without(sampler, &field, all, &factors)?, sampler.random_point(&field));
        let grid = Grid::new(sampler, &field, base, &degrees)?;
        let (staircase, columns) = Staircase::grow(sampler, &view, &grid, degrees)?;
        let first = images(sampler, &view, (&staircase, &grid), columns)?;
        let mut numerators =
            Self { factors, products, witness, spot, expected, lifts: Lifts::default(), staircase };
        numerators.lifts.push(field, first)?;
        numerators.lift(sampler).map(|()| numerators)
    }

    /// Adds primes until every numerator is lifted.
    pub(super) fn resume(&mut self, sampler: &mut Sampler) -> Paused<Vec<Product<I>>> {
        while let open @ [_, ..] = &self.lifts.open().map(|output| output as u32).collect::<Vec<_>>()[..] {
            let (staircase, used) = (&self.staircase, self.lifts.primes());
            let degrees = staircase.degrees().iter().copied().map(f64::from).sum::<f64>();
            let primes = (degrees / DEGREES_PER_PRIME - used as f64).max(used.div_ceil(2) as f64);
            let probes = primes * staircase.len() as f64;
            ready!(sampler.foresee(probes, probes * open.len() as f64 * costs::staircase_value(degrees)));
            let field = sampler.fresh_field()?;
            let view = view_without(sampler, &field, open.to_vec(), &self.factors)?;
            let base = sampler.random_point(&field);
            let grid = Grid::new(sampler, &field, base, staircase.degrees())?;
            let columns = view.columns(sampler, &grid.points(&field, staircase.rows()), staircase.len())?;
            let found = images(sampler, &view, (staircase, &grid), columns)?;
            self.lifts.push(field, found)?;
            self.lift(sampler)?;
        }
        Poll::Ready(Ok(std::mem::take(&mut self.products)))
    }

    /// Retires the outputs whose coefficients now fit, and shrinks the staircase to the others.
    fn lift(&mut self, sampler: &mut Sampler) -> Result<(), Stop> {
        let Self { products, witness, spot, expected, lifts, .. } = self;
        let lifted = lifts.retire(sampler, NUMERATOR_MARGIN_BITS, &|(output, above, below)| {
            above.residues_at(witness, &[spot]) == [witness.mul(witness.of_int(below), expected[*output][0])]
        })?;
        let has_changed = !lifted.is_empty() || lifts.primes() == 1;
        for (output, above, below) in lifted {
            products[output].constant = Fraction::new(1.into(), below).ok_or(Stop::Unlucky)?;
            products[output].include(above, 1)?;
        }
        let open: Vec<&[u32]> = lifts.open().map(|output| lifts.exponents(output)).collect();
        sampler.session.reporter.progress.finished = products.len() - open.len();
        if has_changed && !open.is_empty() {
            self.staircase = Staircase::under(spot.len(), open.into_iter());
        }
        Ok(())
    }
}

/// The polynomials with these `columns` of values. One more point shows whether they are the outputs,
/// since no number of primes would lift a false image.
fn images(
    sampler: &mut Sampler,
    view: &View,
    (staircase, grid): (&Staircase, &Grid),
    columns: Vec<Vec<u64>>,
) -> Result<Vec<Image>, Stop> {
    let field: &Field = &view.field;
    let (spot, transform) = (sampler.random_point(field), Transform::new(field, staircase, grid));
    let (expected, monomials) = (view.columns(sampler, &spot, 1)?, staircase.monomials(field, &spot));
    let work = transform.work() * columns.len() as u64;
    let image = |(mut column, expected): (Vec<u64>, Vec<u64>)| {
        transform.apply(field, &mut column);
        (expected == [field.dot(&column, &monomials)]).then(|| transform.image(&column))
    };
    let found = sampler.session.workers.map(columns.into_iter().zip(expected).collect(), work, image);
    found.into_iter().collect::<Option<_>>().ok_or(Stop::Unlucky)
}
