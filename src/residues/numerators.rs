//! The numerators, which are polynomials once the denominators are known. All outputs share the probes.

use std::task::{Poll, ready};

use super::denominators::{Factor, view_without};
use super::lift::{Lift, is_due};
use super::staircase::{Grid, Staircase};
use super::survey::{DEGREES_PER_PRIME, Survey};
use super::transform::Transform;
use super::view::{Image, View};
use super::{Paused, Sampler};
use crate::algebra::Product;
use crate::modular::{Field, Remainders};
use crate::session::Stop;
use crate::{Fraction, Int, Integer, costs};

/// A value modulo one more prime tests each candidate, so the lift needs only enough bits to spare that
/// few false ones get so far.
const NUMERATOR_MARGIN_BITS: u64 = 3;

const SAMPLED_LIFTS: usize = 16;

/// The search for every output, as its numerator times powers of the known factors.
pub(super) struct Numerators<I: Integer> {
    factors: Vec<Factor<I>>,
    products: Vec<Product<I>>,
    /// A prime that no lift uses, a point, and each numerator's value there.
    witness: Field,
    spot: Vec<u64>,
    expected: Vec<Vec<u64>>,
    fields: Vec<Field>,
    /// The outputs that need more primes, and the staircase under their terms.
    open: Vec<(u32, Lift)>,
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
        let (view, base) =
            (view_without(sampler, &field, all.clone(), &factors)?, sampler.random_point(&field));
        let grid = Grid::new(sampler, &field, base, &degrees)?;
        let (staircase, columns) = Staircase::grow(sampler, &view, &grid, degrees)?;
        let first = images(sampler, &view, (&staircase, &grid), columns)?;
        let open = all.into_iter().zip(first.into_iter().map(Lift::new)).collect();
        let mut numerators =
            Self { factors, products, witness, spot, expected, fields: vec![field], open, staircase };
        numerators.lift(sampler).map(|()| numerators)
    }

    /// Adds primes until every numerator is lifted.
    pub(super) fn resume(&mut self, sampler: &mut Sampler) -> Paused<Vec<Product<I>>> {
        while !self.open.is_empty() {
            let (staircase, used) = (&self.staircase, self.fields.len());
            let degrees = staircase.degrees().iter().copied().map(f64::from).sum::<f64>();
            let primes = (degrees / DEGREES_PER_PRIME - used as f64).max(used.div_ceil(2) as f64);
            let probes = primes * staircase.len() as f64;
            ready!(
                sampler.foresee(probes, probes * self.open.len() as f64 * costs::staircase_value(degrees))
            );
            let field = sampler.fresh_field()?;
            let view = view_without(
                sampler,
                &field,
                self.open.iter().map(|&(output, _)| output).collect(),
                &self.factors,
            )?;
            let base = sampler.random_point(&field);
            let grid = Grid::new(sampler, &field, base, staircase.degrees())?;
            let columns = view.columns(sampler, &grid.points(&field, staircase.rows()), staircase.len())?;
            let found = images(sampler, &view, (staircase, &grid), columns)?;
            self.open.iter_mut().zip(found).try_for_each(|((_, lift), image)| lift.add(image))?;
            self.fields.push(field);
            self.lift(sampler)?;
        }
        Poll::Ready(Ok(std::mem::take(&mut self.products)))
    }

    /// Retires the outputs whose coefficients now fit, and shrinks the staircase to the others.
    fn lift(&mut self, sampler: &mut Sampler) -> Result<(), Stop> {
        let Self { products, witness, spot, expected, fields, open, .. } = self;
        let (variables, before) = (spot.len(), open.len());
        if is_due(fields.len()) {
            let remainders = Remainders::<I>::new(fields);
            sampler.check_growth(
                "a coefficient",
                remainders.modulus().bits(),
                sampler.session.options.max_bits,
            )?;
            let words = open.iter().map(|(_, lift)| lift.terms() * fields.len()).sum::<usize>();
            sampler.session.check_memory("the answer", 24.0 * words as f64)?;
            let attempt = |(output, lift): &mut (u32, Lift)| {
                let (above, below) = lift.attempt(variables, (fields, &remainders), NUMERATOR_MARGIN_BITS)?;
                let value = witness.mul(witness.of_int(&below), expected[*output as usize][0]);
                (above.residues_at(witness, &[spot]) == [value]).then_some((above, below))
            };
            // A failed lift costs a gcd, so among very many outputs a few show whether it is time.
            let stride = open.len() / SAMPLED_LIFTS;
            let is_time =
                stride < SAMPLED_LIFTS || open.iter_mut().step_by(stride).any(|pair| attempt(pair).is_some());
            let outcome =
                |mut pair: (u32, Lift)| (pair.0, is_time.then(|| attempt(&mut pair)).flatten().ok_or(pair.1));
            for (output, outcome) in
                sampler.session.workers.map(std::mem::take(open), 64 * words as u64, outcome)
            {
                match outcome {
                    Ok((above, below)) => {
                        let product = &mut products[output as usize];
                        product.constant = Fraction::new(1.into(), below).ok_or(Stop::Unlucky)?;
                        product.include(above, 1)?;
                    }
                    Err(lift) => open.push((output, lift)),
                }
            }
        }
        sampler.session.reporter.progress.finished = products.len() - open.len();
        if !open.is_empty() && (open.len() < before || fields.len() == 1) {
            self.staircase = Staircase::under(variables, open.iter().map(|(_, lift)| &lift.exponents[..]));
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
