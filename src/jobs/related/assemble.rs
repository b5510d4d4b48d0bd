//! An answer in a tower: its coordinates are found like any other job's, and put together over the basis.
//!
//! Coordinates are unique, so the form is canonical. No root is left in a denominator, and none has a power
//! as high as the degree of its relation.

use super::half_angles::to_whole_angles;
use crate::algebra::Common;
use crate::jobs::check::confirm;
use crate::jobs::planner::{Attempt, Outcome, placed, record, record_without_division};
use crate::tape::{Coordinates, Recordable, Stop, Tower};
use crate::{Error, Int, Integer, Polynomial, RationalFunction};

impl Attempt<'_, '_> {
    /// As [`find`](Self::find), for a job whose variables are related by `tower`. Each function
    /// comes whole, whatever form is asked for.
    pub(in crate::jobs) fn find_in<I: Integer>(
        &mut self,
        tower: &Tower,
        job: &dyn Recordable,
        admits: &dyn Fn(u64) -> bool,
    ) -> Result<Outcome<I>, Stop> {
        let (tape, places) = record(job, self.context)?;
        if !places.iter().all(|place| admits(place.0)) {
            return Err(Stop::Unlucky);
        }
        let (count, degree) = (tape.outputs(), tower.degree() as u64);
        // Each division brings a norm, which is far larger than its divisor.
        let plain = (count == 1).then(|| record_without_division(job, tape.len(), self.context)).flatten();
        let coordinates = Coordinates { tape: plain.unwrap_or(tape), tower, size: job.size_bound() };
        let Outcome::Found(found) = self.find_for::<I>(&Default::default(), &coordinates, &|_| true, None)?
        else {
            unreachable!("no circuit was offered");
        };
        let found: Vec<_> =
            found.into_iter().map(|(position, value)| (position, value.into_function())).collect();
        let mut functions = Vec::with_capacity(count);
        for parts in found.chunk_by(|a, b| a.0 / degree == b.0 / degree) {
            let sides = to_whole_angles(over_basis(parts, tower)?, &tower.circles, self.context)?;
            functions.push(RationalFunction::of_coprime(sides.0, sides.1).into());
        }
        if functions.len() != count {
            return Err(Stop::Unlucky);
        }
        confirm(job, &places, &functions, self.context)?;
        Ok(placed(places, &functions))
    }
}

/// The numerator and the denominator of the element with these coordinates. They are coprime, since the
/// coordinates are in lowest terms and each multiplies other powers of the roots.
fn over_basis<I: Integer>(
    coordinates: &[(u64, RationalFunction<I>)],
    tower: &Tower,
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
        let common = Common::of(&below, other)?;
        let [own, new] = common.map_or_else(|| [below.clone(), other.clone()], |common| common.cofactors);
        (above, below) = (&above.checked_mul(&new)? + &part.checked_mul(&own)?, below.checked_mul(&new)?);
    }
    Ok((above, below))
}
