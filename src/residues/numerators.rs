//! The numerators, which are polynomials once the denominators are known. All outputs share the probes.

use std::sync::Arc;

use super::Sampler;
use super::denominators::{Factor, view_without};
use super::lift::{Lift, is_due};
use super::staircase::{Grid, Staircase};
use super::survey::{DEGREES_PER_PRIME, Survey, value_nanoseconds};
use super::transform::Transform;
use super::view::{Image, View};
use crate::modular::{Field, Remainders};
use crate::tape::{Product, Stop};
use crate::{Fraction, Int, Integer};

/// A value modulo one more prime tests each candidate, so the lift needs only enough bits to spare that
/// few false ones get so far.
const NUMERATOR_MARGIN_BITS: u64 = 3;

const SAMPLED_LIFTS: usize = 16;

/// Every output, as its numerator times powers of `factors`.
pub(super) fn products<I: Integer>(
    sampler: &mut Sampler,
    survey: &Survey,
    factors: &[Factor<I>],
) -> Result<Vec<Product<I>>, Stop> {
    let (variables, all) = (survey.base.len(), (0..sampler.source.outputs() as u32).collect::<Vec<_>>());
    let mut products: Vec<Product<I>> = all.iter().map(|_| Product::constant(Int::from(1).into())).collect();
    let mut degrees: Vec<Vec<u32>> =
        survey.slices.iter().map(|slice| slice.degrees.iter().map(|sides| sides[0]).collect()).collect();
    for Factor { polynomial, signature } in factors {
        for &(output, exponent) in signature {
            products[output as usize].powers.push((Arc::clone(polynomial), -i64::from(exponent)));
            for (degrees, own) in degrees.iter_mut().zip(polynomial.degrees()).filter(|_| exponent < 0) {
                degrees[output as usize] -= own * exponent.unsigned_abs();
            }
        }
    }
    let degrees: Vec<u32> = degrees.iter().map(|each| each.iter().copied().max().unwrap_or(0)).collect();

    let witness = sampler.fresh_field()?;
    let spot = sampler.random_point(&witness);
    let expected = view_without(sampler, &witness, all.clone(), factors)?.columns(sampler, &spot, 1)?;

    let mut fields = vec![sampler.fresh_field()?];
    let (view, base) =
        (view_without(sampler, &fields[0], all.clone(), factors)?, sampler.random_point(&fields[0]));
    let grid = Grid::new(sampler, &fields[0], base, &degrees)?;
    let (mut staircase, columns) = Staircase::grow(sampler, &view, &grid, degrees)?;
    let first = images(sampler, &view, (&staircase, &grid), columns)?;
    let mut open: Vec<(u32, Lift)> = all.into_iter().zip(first.into_iter().map(Lift::new)).collect();
    loop {
        let before = open.len();
        if is_due(fields.len()) {
            let remainders = Remainders::<I>::new(&fields);
            sampler.context.check_growth(
                "a coefficient",
                remainders.modulus().bits(),
                sampler.context.options.max_bits,
            )?;
            let words = open.iter().map(|(_, lift)| lift.terms() * fields.len()).sum::<usize>();
            sampler.context.check_memory("the answer", 24.0 * words as f64)?;
            let attempt = |(output, lift): &mut (u32, Lift)| {
                lift.attempt(variables, (&fields, &remainders), NUMERATOR_MARGIN_BITS).filter(
                    |(above, below)| {
                        above.residues_at(&witness, &[&spot])
                            == [witness.mul(witness.of_int(below), expected[*output as usize][0])]
                    },
                )
            };
            // A failed lift costs a gcd, so among very many outputs a few show whether it is time.
            let stride = open.len() / SAMPLED_LIFTS;
            let is_time =
                stride < SAMPLED_LIFTS || open.iter_mut().step_by(stride).any(|pair| attempt(pair).is_some());
            let outcome =
                |mut pair: (u32, Lift)| (pair.0, is_time.then(|| attempt(&mut pair)).flatten().ok_or(pair.1));
            for (output, outcome) in
                sampler.context.workers.map(std::mem::take(&mut open), 64 * words as u64, outcome)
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
        sampler.context.reporter.progress.finished = products.len() - open.len();
        if open.is_empty() {
            return Ok(products);
        }
        if open.len() < before || fields.len() == 1 {
            staircase = Staircase::under(variables, open.iter().map(|(_, lift)| &lift.exponents[..]));
        }
        let degrees = staircase.degrees().iter().copied().map(f64::from).sum::<f64>();
        let primes = (degrees / DEGREES_PER_PRIME - fields.len() as f64).max(fields.len().div_ceil(2) as f64);
        let probes = primes * staircase.len() as f64;
        sampler.foresee(probes, probes * open.len() as f64 * value_nanoseconds(degrees))?;
        let field = sampler.fresh_field()?;
        let view = view_without(sampler, &field, open.iter().map(|&(output, _)| output).collect(), factors)?;
        let base = sampler.random_point(&field);
        let grid = Grid::new(sampler, &field, base, staircase.degrees())?;
        let columns = view.columns(sampler, &grid.points(&field, staircase.rows()), staircase.len())?;
        let found = images(sampler, &view, (&staircase, &grid), columns)?;
        open.iter_mut().zip(found).try_for_each(|((_, lift), image)| lift.add(image))?;
        fields.push(field);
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
    let found = sampler.context.workers.map(columns.into_iter().zip(expected).collect(), work, image);
    found.into_iter().collect::<Option<_>>().ok_or(Stop::Unlucky)
}
