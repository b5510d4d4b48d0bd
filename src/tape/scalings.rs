//! Scalings that drop a variable.
//!
//! If `h(t^w₁·x₁, …, t^wₙ·xₙ) = t^W·h(x)` for every output `h`, one variable can be set to a number
//! and restored afterwards. That holds exactly if `Σ wₖ·xₖ·∂ₖh/h` is the constant `W` (Euler). One pass
//! backwards over the tape gives all `xₖ·∂ₖh/h` at a point, for a random mix of the outputs, so the
//! weights are the null space of the differences between a few points.

use std::sync::Arc;

use super::steps::Step;
use super::{AtPoint, Tape, Value};
use crate::algebra::Product;
use crate::modular::Field;
use crate::session::Session;
use crate::{Error, Int, Integer, Polynomial};

/// Each variable costs a pass over the tape, and with so many one less changes little.
const MOST_SCALED_VARIABLES: usize = 64;

/// The values that a dropped variable may take. Only the first two leave the coefficients as short as
/// they are, but a tape may divide by zero there.
const PINNED_VALUES: [i64; 4] = [1, -1, 2, 5];

/// Weights that grow past this in the search for whole ones are given up.
const LARGEST_WEIGHT: i64 = 1 << 20;

/// Each output is homogeneous under `weights`, which are 1 for the dropped variable and 0 for every other
/// that is dropped.
struct Scaling {
    dropped: usize,
    weights: Vec<i64>,
    /// The weighted degree of each output.
    degrees: Vec<i64>,
}

/// How the variables of a smaller tape relate to those of the tape that it came from.
pub(crate) struct Scalings {
    variables: usize,
    kept: Arc<[usize]>,
    scalings: Vec<Scaling>,
    pinned: i64,
}

impl Scalings {
    /// Takes the variables that scalings drop, and those that do not occur, out of `tape`.
    pub(crate) fn drop_from(tape: &mut Arc<Tape>, session: &mut Session) -> Self {
        let mut kept = tape.occurring();
        let at = super::Domain::free(tape.variables).working_point(session);
        let mut scalings = find(tape, &kept, &at, session).unwrap_or_default();
        let is_defined = |&pinned: &i64| {
            let mut point = at.point.clone();
            scalings.iter().for_each(|scaling| point[scaling.dropped] = at.field.of_signed(pinned));
            scalings.is_empty() || tape.residues(&at.field, &point).is_some()
        };
        let pinned = PINNED_VALUES.into_iter().find(is_defined).unwrap_or(0);
        scalings.retain(|_| pinned != 0);
        kept.retain(|&variable| scalings.iter().all(|scaling| scaling.dropped != variable));
        if kept.iter().copied().eq(0..tape.variables) {
            return Self { variables: tape.variables, kept: kept.into(), scalings, pinned };
        }

        let tape = Arc::make_mut(tape);
        for step in &mut tape.steps {
            let Step::Variable(variable) = *step else { continue };
            match kept.binary_search(&(variable as usize)) {
                Ok(place) => *step = Step::Variable(place as u32),
                Err(_) if pinned > 0 => *step = Step::Word(pinned as u64),
                Err(_) => {
                    let start = tape.terms.len() as u32;
                    tape.terms.push([Value::ONE.negated_if(true), Value::ONE]);
                    *step = Step::Sum(start, start + 1);
                }
            }
        }
        let variables = std::mem::replace(&mut tape.variables, kept.len());
        if !scalings.is_empty() {
            session.explain(format_args!("scalings: {} of {variables} variables are left", kept.len()));
        }
        Self { variables, kept: kept.into(), scalings, pinned }
    }

    /// The number of variables of the smaller tape.
    pub(crate) fn kept(&self) -> usize {
        self.kept.len()
    }

    /// The function in all variables, given `smaller`, this `output` of the smaller tape.
    ///
    /// Coprime factors stay coprime, since a common factor would show at the pinned values.
    pub(crate) fn restore<I: Integer>(
        &self,
        output: usize,
        mut smaller: Product<I>,
    ) -> Result<Product<I>, Error> {
        if self.scalings.is_empty() {
            if self.kept.len() < self.variables {
                smaller.spread(self.variables, &self.kept);
            }
            return Ok(smaller);
        }
        let (mut product, pinned) = (Product::constant(smaller.constant), Int::<I>::from(self.pinned));
        product.is_coprime = smaller.is_coprime;
        let mut missing: Vec<i64> = self.scalings.iter().map(|scaling| scaling.degrees[output]).collect();
        let mut pinned_power = 0;
        for (factor, exponent) in smaller.powers {
            let mut rows = vec![0; self.variables * factor.terms().len()];
            for (row, (short, _)) in rows.chunks_mut(self.variables).zip(factor.terms()) {
                self.kept.iter().zip(short).for_each(|(&variable, &power)| row[variable] = power);
            }
            for (scaling, missing) in self.scalings.iter().zip(&mut missing) {
                let degree = |row: &[u32]| -> i64 {
                    self.kept
                        .iter()
                        .map(|&variable| scaling.weights[variable] * i64::from(row[variable]))
                        .sum()
                };
                let top = rows.chunks(self.variables).map(degree).max().unwrap_or(0);
                for row in rows.chunks_mut(self.variables) {
                    row[scaling.dropped] = u32::try_from(top - degree(row)).map_err(|_| {
                        Error::invalid("an exponent of the answer is above the limit of 2^32 - 1")
                    })?;
                }
                *missing -= top * exponent;
            }
            // Each power of a dropped variable stands for that of its quotient by the pinned value.
            let dropped =
                |row: &[u32]| -> u64 { self.scalings.iter().map(|s| u64::from(row[s.dropped])).sum() };
            let most = rows.chunks(self.variables).map(dropped).max().unwrap_or(0);
            let coefficient = |(row, (_, old)): (&[u32], (_, &Int<I>))| match self.pinned {
                1 => old.clone(),
                _ => old * pinned.pow(most - dropped(row)),
            };
            let coefficients = rows.chunks(self.variables).zip(factor.terms()).map(coefficient).collect();
            product.include(Polynomial::from_rows(self.variables, rows, coefficients), exponent)?;
            pinned_power += most as i64 * exponent;
        }
        for (scaling, missing) in self.scalings.iter().zip(missing) {
            product.include(Polynomial::variable(self.variables, scaling.dropped), missing)?;
            pinned_power += missing;
        }
        if pinned_power != 0 {
            product.include(Polynomial::constant(self.variables, pinned), -pinned_power)?;
        }
        Ok(product)
    }
}

/// The scalings of the `occurring` variables, or `None` after an accident.
fn find(tape: &Tape, occurring: &[usize], at: &AtPoint, session: &mut Session) -> Option<Vec<Scaling>> {
    if !(1..=MOST_SCALED_VARIABLES).contains(&occurring.len()) {
        return None;
    }
    let (field, random) = (&at.field, &mut session.random);
    let mix: Vec<u64> = tape.outputs.iter().map(|_| field.random_unit(random)).collect();
    let residues = tape.residues(field, &at.point)?;
    let first = elasticities(tape, field, &residues, &mix)?;
    let unit =
        |&own: &usize| (0..tape.variables).map(|other| if other == own { field.one() } else { 0 }).collect();
    let mut basis: Vec<Vec<u64>> = occurring.iter().map(unit).collect();
    while !basis.is_empty() {
        let point = AtPoint::random(field.clone(), tape.variables, random).point;
        let mut change = elasticities(tape, field, &tape.residues(field, &point)?, &mix)?;
        change.iter_mut().zip(&first).for_each(|(new, &old)| *new = field.sub(*new, old));
        let Some(place) = basis.iter().position(|weights| field.dot(weights, &change) != 0) else { break };
        let broken = basis.remove(place);
        let inverse = field.invert(field.dot(&broken, &change))?;
        for weights in &mut basis {
            let multiple = field.mul(field.dot(weights, &change), inverse);
            weights.iter_mut().zip(&broken).for_each(|(w, &b)| *w = field.sub(*w, field.mul(multiple, b)));
        }
    }
    let whole = basis.iter().filter_map(|weights| whole_multiple(field, weights)).collect();
    let scaling = |(dropped, weights): (usize, Vec<i64>)| {
        Some(Scaling { dropped, degrees: degrees(tape, field, &residues, &weights)?, weights })
    };
    choose_dropped(whole).into_iter().map(scaling).collect()
}

/// The least multiple of `weights` that consists of integers, if they are small.
fn whole_multiple(field: &Field, weights: &[u64]) -> Option<Vec<i64>> {
    let mut multiple = field.one();
    for &weight in weights.iter().filter(|&&weight| weight != 0) {
        let (_, denominator) = field.small_fraction(field.mul(weight, multiple))?;
        multiple = field.mul(multiple, field.of_signed(denominator));
    }
    let whole = |&weight: &u64| {
        Some(field.to_signed(field.mul(weight, multiple))).filter(|w| w.abs() < LARGEST_WEIGHT)
    };
    weights.iter().map(whole).collect()
}

/// For each of `pending` that has a weight of 1 or −1, that variable and weights that suit a [`Scaling`].
fn choose_dropped(mut pending: Vec<Vec<i64>>) -> Vec<(usize, Vec<i64>)> {
    let mut chosen: Vec<(usize, Vec<i64>)> = Vec::new();
    while let Some(weights) = pending.pop() {
        let Some(dropped) = weights.iter().rposition(|weight| weight.abs() == 1) else { continue };
        let weights: Vec<i64> = weights.iter().map(|weight| weight * weights[dropped]).collect();
        for other in pending.iter_mut().chain(chosen.iter_mut().map(|(_, other)| other)) {
            let multiple = other[dropped];
            other.iter_mut().zip(&weights).for_each(|(weight, own)| *weight -= multiple * own);
        }
        chosen.push((dropped, weights));
        let is_small = |weights: &[i64]| weights.iter().all(|weight| weight.abs() < LARGEST_WEIGHT);
        pending.retain(|weights| is_small(weights));
        chosen.retain(|(_, weights)| is_small(weights));
    }
    chosen
}

/// `xₖ·∂ₖ log ∏ hⱼ^mixⱼ` for each variable, from the `residues` of all steps.
fn elasticities(tape: &Tape, field: &Field, residues: &[u64], mix: &[u64]) -> Option<Vec<u64>> {
    let (mut slopes, mut found) = (vec![0; residues.len()], vec![0; tape.variables]);
    let add = |slope: &mut u64, a: u64, b: u64| *slope = field.add(*slope, field.mul(a, b));
    for (output, &weight) in tape.outputs.iter().zip(mix) {
        add(&mut slopes[output.step()], weight, field.invert(residues[output.step()])?);
    }
    for (index, &step) in tape.steps.iter().enumerate().rev() {
        let (slope, own) = (slopes[index], residues[index]);
        match step {
            Step::Variable(variable) => found[variable as usize] = field.mul(slope, own),
            Step::Inverse(operand) => {
                add(&mut slopes[operand.step()], field.sub(0, slope), field.mul(own, own))
            }
            _ => {
                for [a, b] in tape.terms_of(step) {
                    let slope = field.negate_if(a.is_negative(), slope);
                    add(&mut slopes[a.step()], slope, residues[b.step()]);
                    add(&mut slopes[b.step()], slope, residues[a.step()]);
                }
            }
        }
    }
    Some(found)
}

/// `Σ weightₖ·xₖ·∂ₖh/h` for each output `h`, from one pass forwards.
fn degrees(tape: &Tape, field: &Field, residues: &[u64], weights: &[i64]) -> Option<Vec<i64>> {
    let mut slopes: Vec<u64> = Vec::with_capacity(residues.len());
    for (&step, &own) in tape.steps.iter().zip(residues) {
        slopes.push(match step {
            Step::Variable(variable) => field.mul(own, field.of_signed(weights[variable as usize])),
            Step::Inverse(operand) => field.sub(0, field.mul(slopes[operand.step()], field.mul(own, own))),
            _ => tape.terms_of(step).iter().fold(0, |sum, [a, b]| {
                let both = field
                    .dot(&[slopes[a.step()], slopes[b.step()]], &[residues[b.step()], residues[a.step()]]);
                field.add(sum, field.negate_if(a.is_negative(), both))
            }),
        });
    }
    let degree = |output: &Value| {
        let degree =
            field.to_signed(field.mul(slopes[output.step()], field.invert(residues[output.step()])?));
        i32::try_from(degree).ok().map(i64::from)
    };
    tape.outputs.iter().map(degree).collect()
}
