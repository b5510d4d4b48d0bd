//! The denominators, as powers of atoms over the integers.
//!
//! An atom of several variables is built up one variable at a time. Given it in the earlier variables, a
//! line along the next one shows it up to a constant, which its known value at the base then fixes.

use std::sync::Arc;

use super::Sampler;
use super::base::{atoms_of, restricted, square_free_parts, telling_outputs};
use super::lift::{Lift, is_due};
use super::lines::{FRACTION_NANOSECONDS, Line, follow};
use super::staircase::{Grid, Staircase};
use super::survey::Survey;
use super::transform::Transform;
use super::view::{Image, Signature, View};
use crate::modular::univariate::{evaluate, scale};
use crate::modular::{Field, Remainders};
use crate::tape::{AtPoint, Stop};
use crate::{Integer, Polynomial};

/// Nothing tests a factor until the numerators fail, so it needs this many bits to spare, and more after
/// each setback.
const FACTOR_MARGIN_BITS: u64 = 14;

/// A known factor of some outputs.
pub(super) struct Factor<I: Integer> {
    pub(super) polynomial: Arc<Polynomial<I>>,
    pub(super) signature: Signature,
}

/// An atom modulo one prime. It is monic.
struct Atom {
    /// Its variable, if it has only one.
    axis: Option<usize>,
    signature: Signature,
    image: Image,
}

/// These `outputs` modulo one prime, with the `factors` taken out.
pub(super) fn view_without<I: Integer>(
    sampler: &mut Sampler,
    field: &Field,
    outputs: Vec<u32>,
    factors: &[Factor<I>],
) -> Result<View, Stop> {
    View::new(
        sampler,
        field,
        outputs,
        factors.iter().map(|factor| (Image::of(&factor.polynomial, field), &factor.signature)),
    )
}

/// All factors of the denominators, and those of the numerators that have one variable and short coefficients.
pub(super) fn factors<I: Integer>(
    sampler: &mut Sampler,
    view: &View,
    survey: &Survey,
) -> Result<Vec<Factor<I>>, Stop> {
    let (variables, mut fields) = (survey.base.len(), vec![view.field.clone()]);
    let margin = FACTOR_MARGIN_BITS + 10 * u64::from(sampler.context.setbacks);
    let lifted = |lift: &mut Lift, signature: &Signature, primes: (&[Field], &Remainders<I>)| {
        let polynomial = Arc::new(lift.attempt(variables, primes, margin)?.0.primitive());
        Some(Factor { polynomial, signature: signature.clone() })
    };
    let (mut known, mut above) = (Vec::new(), Vec::new());
    let remainders = Remainders::new(&fields);
    for (axis, slice) in survey.slices.iter().enumerate() {
        for (&output, [numerator, _]) in view.outputs.iter().zip(&slice.single) {
            for (part, exponent) in square_free_parts(&view.field, numerator.clone()) {
                let mut lift = Lift::new(Image::along(axis, variables, &part));
                above.extend(lifted(&mut lift, &vec![(output, -exponent)], (&fields, &remainders)));
            }
        }
    }
    let begin = |atom: Atom| (atom.axis, atom.signature, Lift::new(atom.image));
    let mut open: Vec<_> = atoms::<I>(sampler, view, survey, &[])?.into_iter().map(begin).collect();
    loop {
        if is_due(fields.len()) {
            let remainders = Remainders::new(&fields);
            sampler.context.check_growth(
                "a coefficient",
                remainders.modulus().bits(),
                sampler.context.options.max_bits,
            )?;
            open.retain_mut(|(_, signature, lift)| {
                lifted(lift, signature, (&fields, &remainders)).map(|factor| known.push(factor)).is_none()
            });
        }
        if open.is_empty() {
            known.append(&mut above);
            return Ok(known);
        }
        let cost = |output: u32| {
            survey.slices.iter().flat_map(|slice| slice.degrees[output as usize]).sum::<u32>() as usize
        };
        let outputs = telling_outputs(&open.iter().map(|atom| &atom.1).collect::<Vec<_>>(), cost);
        fields.push(sampler.fresh_field()?);
        let view = view_without(sampler, &fields[fields.len() - 1], outputs, &known)?;
        let survey = Survey::of(sampler, &view, Some(survey))?;
        let mut found = atoms(sampler, &view, &survey, &known)?;
        for (axis, signature, lift) in &mut open {
            let signature = restricted(signature, &view.outputs);
            let place = found.iter().position(|atom| atom.axis == *axis && atom.signature == signature);
            lift.add(found.swap_remove(place.ok_or(Stop::Unlucky)?).image)?;
        }
    }
}

/// The atoms of the outputs of `view`, from which the `known` factors are taken out.
fn atoms<I: Integer>(
    sampler: &mut Sampler,
    view: &View,
    survey: &Survey,
    known: &[Factor<I>],
) -> Result<Vec<Atom>, Stop> {
    let (field, variables) = (&view.field, survey.base.len());
    let (mut singles, mut mixed) = (Vec::new(), Vec::<Atom>::new());
    for (axis, slice) in survey.slices.iter().enumerate() {
        let denominators = view.outputs.iter().copied().zip(slice.single.iter().map(|sides| &sides[1][..]));
        let atom = |(atom, signature): (Vec<u64>, _)| Atom {
            axis: Some(axis),
            signature,
            image: Image::along(axis, variables, &atom),
        };
        singles.extend(atoms_of(field, denominators).into_iter().map(atom));
    }
    for (axis, slice) in survey.slices.iter().enumerate() {
        let mut growing = Vec::new();
        for (atom, signature) in &slice.mixed {
            match mixed.iter().position(|earlier| earlier.signature == *signature) {
                Some(place) => growing.push((place, atom.len())),
                None => mixed.push(Atom {
                    axis: None,
                    signature: signature.clone(),
                    image: Image::along(axis, variables, atom),
                }),
            }
        }
        if growing.is_empty() {
            continue;
        }
        let points = |output: u32| {
            let place = view.outputs.partition_point(|&other| other < output);
            slice.degrees[place].iter().sum::<u32>() as usize + 3 - slice.single[place][1].len()
        };
        let outputs = telling_outputs(&slice.mixed.iter().map(|atom| &atom.1).collect::<Vec<_>>(), points);
        let counts: Vec<usize> = outputs.iter().map(|&output| points(output)).collect();
        let factors = known.iter().map(|factor| (Image::of(&factor.polynomial, field), &factor.signature));
        let own = singles
            .iter()
            .filter(|atom| atom.axis == Some(axis))
            .map(|atom| (atom.image.clone(), &atom.signature));
        let view = View::new(sampler, field, outputs, factors.chain(own))?;
        extend(sampler, (&view, &counts), (&survey.base, axis), &mut mixed, &growing)?;
    }
    for atom in &mut mixed {
        let inverse =
            atom.image.coefficients.first().and_then(|&first| field.invert(first)).ok_or(Stop::Unlucky)?;
        scale(field, &mut atom.image.coefficients, inverse);
    }
    singles.append(&mut mixed);
    Ok(singles)
}

/// Gives the `growing` atoms the variable `axis` too. Each comes as its place and its length on that axis.
fn extend(
    sampler: &mut Sampler,
    (view, counts): (&View, &[usize]),
    (base, axis): (&[u64], usize),
    atoms: &mut [Atom],
    growing: &[(usize, usize)],
) -> Result<(), Stop> {
    let (field, variables) = (&view.field, base.len());
    let staircase =
        Staircase::under(variables, growing.iter().map(|&(place, _)| &atoms[place].image.exponents[..]));
    let grid = Grid::new(sampler, field, base.to_vec(), staircase.degrees())?;
    let (feet, count) = (grid.points(field, staircase.rows()), counts.iter().copied().max().unwrap_or(1));
    let fractions = counts.iter().map(|count| count * count).sum::<usize>() as f64 * FRACTION_NANOSECONDS;
    sampler.foresee((staircase.len() * count) as f64, staircase.len() as f64 * fractions)?;
    let coefficients = staircase.len() as f64 * growing.iter().map(|atom| atom.1).sum::<usize>() as f64;
    sampler.context.check_memory("a denominator", coefficients * (16 + 8 * variables) as f64)?;

    let transform = Transform::new(field, &staircase, &grid);
    let signatures: Vec<Signature> =
        growing.iter().map(|&(place, _)| restricted(&atoms[place].signature, &view.outputs)).collect();
    // For each atom and each power of the new variable, the coefficient on each line.
    let mut tables: Vec<Vec<Vec<u64>>> =
        growing.iter().map(|&(_, length)| vec![Vec::new(); length]).collect();
    for feet in feet.chunks(variables * sampler.slice_length(false).div_ceil(count)) {
        let lines: Vec<Line> = feet.chunks(variables).map(|foot| Line::along(field, axis, foot)).collect();
        for (foot, fractions) in feet.chunks(variables).zip(follow(sampler, view, &lines, counts)?) {
            let found = atoms_of(
                field,
                view.outputs.iter().copied().zip(fractions.iter().map(|sides| &sides[1][..])),
            );
            let mut at = AtPoint { field: field.clone(), point: foot.to_vec() };
            for ((&(place, length), signature), table) in growing.iter().zip(&signatures).zip(&mut tables) {
                let atom = found.iter().find(|atom| atom.1 == *signature && atom.0.len() == length);
                let atom = &atom.ok_or(Stop::Unlucky)?.0;
                let inverse = field.invert(evaluate(field, atom, base[axis])).ok_or(Stop::Unlucky)?;
                let factor = field.mul(atoms[place].image.evaluate(field, &mut at), inverse);
                table
                    .iter_mut()
                    .zip(atom)
                    .for_each(|(column, &coefficient)| column.push(field.mul(coefficient, factor)));
            }
        }
    }
    for (&(place, _), mut table) in growing.iter().zip(tables) {
        table.iter_mut().for_each(|column| transform.apply(field, column));
        atoms[place].image = transform.image_with(axis, &table);
    }
    Ok(())
}
