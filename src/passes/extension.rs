//! An answer in an algebraic extension. Its coordinates in the power basis are rational functions of the free
//! variables, so any route can find them.
//!
//! Coordinates are unique, so the form is canonical. No root is left in a denominator, and none has a power
//! as high as the degree of its relation.

use super::half_angles::to_whole_angles;
use super::{Outcome, Rest};
use crate::algebra::{Common, Product};
use crate::meter::Meter;
use crate::options::Form;
use crate::problem::Problem;
use crate::session::Session;
use crate::tape::{Coordinates, Tower};
use crate::{Error, Int, Integer, Polynomial, RationalFunction};

pub(super) fn run<I: Integer>(problem: &Problem, rest: Rest<I>, session: &mut Session) -> Outcome<I> {
    let Some(tower) = &problem.domain.tower else { return Ok(None) };
    let (tape, degree, variables) = (problem.tape(session)?, tower.degree() as u64, problem.domain.variables);
    session.explain(format_args!("pass extension: degree {degree}, with {} angles", tower.circles.len()));
    // Each division brings a norm, which is far larger than its divisor.
    let tape = if tape.outputs() == 1 { problem.tape_with_fewest_divisions(session)? } else { tape };
    let coordinates = Coordinates { tape, tower };
    let free = problem.derived(&coordinates, Form::default());
    // Release 0.1.0 read `%i` as a free variable, so what it journaled for such a job is of no use here.
    if session.journal.is_exact() && tower.is_imaginary_unit_alone() {
        let mut black_box = free.tape(session)?.clone();
        session.set_aside_outdated_journal::<I>(&mut black_box)?;
    }
    let (found, poll) = (rest(&free, session)?, session.reporter.poll());
    let (meter, mut cells, mut outputs) = (Meter::new(&poll), Vec::new(), Vec::with_capacity(tape.outputs()));
    for (position, coordinate) in found.into_cells() {
        cells.push((position, coordinate.into_function(variables, &meter)?));
    }
    for parts in cells.chunk_by(|a, b| a.0 / degree == b.0 / degree) {
        let (above, below) =
            to_whole_angles(over_basis(parts, tower, &meter)?, &tower.circles, session, &meter)?;
        outputs.push(Product::from(RationalFunction::of_coprime(above, below)).into());
    }
    problem.placed(outputs).map(Some)
}

/// The numerator and the denominator of the element with these coordinates. They are coprime, since the
/// coordinates are in lowest terms and each multiplies other powers of the roots.
fn over_basis<I: Integer>(
    coordinates: &[(u64, RationalFunction<I>)],
    tower: &Tower,
    meter: &Meter,
) -> Result<(Polynomial<I>, Polynomial<I>), Error> {
    let variables = coordinates[0].1.variables();
    let [mut above, mut below] = [0, 1].map(|number| Polynomial::constant(variables, Int::from(number)));
    for (position, coordinate) in coordinates {
        let part = coordinate.numerator().map_exponents(variables, |old, new| {
            new.copy_from_slice(old);
            tower.relations.iter().fold(*position as usize, |digits, relation| {
                new[relation.variable] = (digits % relation.lower.len()) as u32;
                digits / relation.lower.len()
            });
        });
        let other = coordinate.denominator();
        if *other == below {
            above = &above + &part;
            continue;
        }
        let common = Common::metered(&below, other, meter)?;
        let [own, new] = common.map_or_else(|| [below.clone(), other.clone()], |common| common.cofactors);
        above = &above.mul_metered(&new, meter)? + &part.mul_metered(&own, meter)?;
        below = below.mul_metered(&new, meter)?;
    }
    Ok((above, below))
}
