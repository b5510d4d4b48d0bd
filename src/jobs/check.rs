//! The check of a job on the tape: the job itself, run afresh at random points of random fields.
//!
//! It uses no tape, so it covers the recording, the scalings and the route alike. `docs/check.md` has the
//! proof of its bound.

use super::known::Known;
use crate::Integer;
use crate::modular::Field;
use crate::tape::{AtPoint, Context, Recordable, Stop, Tape, trials_for};

/// An output's position, its function among some distinct ones, and whether it is the negative of that.
pub(super) type Place = (u64, usize, bool);

/// Fails unless the non-zero outputs of `job` are the `functions` at their `places`.
pub(super) fn confirm<I: Integer>(
    job: &dyn Recordable,
    places: &[Place],
    functions: &[Known<I>],
    context: &mut Context,
) -> Result<(), Stop> {
    let size = functions.iter().map(Known::size).fold(0.0, f64::max);
    let terms: usize = functions.iter().map(Known::terms).sum();
    compare(job, places, size, context, &|at, context| {
        let sides = |function: &Known<I>| function.sides_at(&at.field, &at.point);
        Some(context.workers.map(functions.iter().collect(), 64 * terms as u64, sides))
    })
}

/// As [`confirm`], for the outputs of `tape`. What is derived from it can then be checked against it alone.
pub(super) fn confirm_tape(
    job: &dyn Recordable,
    places: &[Place],
    tape: &Tape,
    context: &mut Context,
) -> Result<(), Stop> {
    // No bound on a tape's functions is kept, so this takes the most trials.
    compare(job, places, f64::INFINITY, context, &|at, _| {
        Some(tape.outputs_at(at)?.into_iter().map(|value| [value, at.field.one()]).collect())
    })
}

/// The residues of the numerator and the denominator of each function at a point.
type Sides<'a> = &'a dyn Fn(&AtPoint, &Context) -> Option<Vec<[u64; 2]>>;

fn compare(
    job: &dyn Recordable,
    places: &[Place],
    size: f64,
    context: &mut Context,
    sides: Sides,
) -> Result<(), Stop> {
    let further = context.options.checks.map_or(0, |checks| checks - 1);
    let size = job.size_bound() + size * job.space().weight();
    let trials = further.saturating_add(trials_for(size) as u64);
    for _ in 0..trials {
        context.reporter.progress.probe += 1;
        context.reporter.asking(Field::BITS)?;
        let mut at = context.trial_point(job.space());
        let (outputs, field) = (job.evaluate(&mut at, context)?, &at.field);
        context.probe_bits += field.longest(outputs.iter().map(|output| output.1));
        let values = sides(&at, context).ok_or(Stop::Unlucky)?;
        let agrees = |(&(position, value), &(expected, function, is_negative)): (&(u64, u64), &Place)| {
            let [above, below] = values[function];
            position == expected
                && below != 0
                && field.mul(value, below) == field.negate_if(is_negative, above)
        };
        if outputs.len() != places.len() || !outputs.iter().zip(places).all(agrees) {
            return Err(Stop::Unlucky);
        }
    }
    Ok(())
}
