//! The check of a job on the tape: the job itself, run afresh at random points of random fields.
//!
//! It uses no tape, so it covers the recording, the scalings and the route alike. `docs/check.md` has the
//! proof of its bound.

use crate::modular::Field;
use crate::tape::{Context, Recordable, Stop, trials_for};
use crate::{Integer, RationalFunction};

/// An output's position, its function among some distinct ones, and whether it is the negative of that.
pub(super) type Place = (u64, usize, bool);

/// Fails unless the non-zero outputs of `job` are the `functions` at their `places`.
pub(super) fn confirm<I: Integer>(
    job: &dyn Recordable,
    places: &[Place],
    functions: &[RationalFunction<I>],
    context: &mut Context,
) -> Result<(), Stop> {
    let sides = || functions.iter().flat_map(|function| [function.numerator(), function.denominator()]);
    // A sum has fewer than 2^64 terms.
    let size = sides().map(|side| side.degree() + side.height_bits() + 64).max().unwrap_or(0);
    let terms: usize = sides().map(|side| side.terms().len()).sum();
    let further = context.options.checks.map_or(0, |checks| checks - 1);
    let trials = further.saturating_add(trials_for(job.size_bound() + size as f64) as u64);
    for _ in 0..trials {
        context.reporter.progress.probe += 1;
        context.reporter.asking(Field::BITS)?;
        let mut at = context.trial_point(job.variable_count());
        let (outputs, field) = (job.evaluate(&mut at, context)?, &at.field);
        context.probe_bits += field.longest(outputs.iter().map(|output| output.1));
        let values = context
            .workers
            .map(sides().collect(), 64 * terms as u64, |side| side.residues_at(field, &[&at.point])[0]);
        let agrees = |(&(position, value), &(expected, function, is_negative)): (&(u64, u64), &Place)| {
            let (above, below) = (values[2 * function], values[2 * function + 1]);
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
