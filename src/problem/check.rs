//! The check modulo primes: the problem itself, run afresh at random points of random fields.
//!
//! It uses no tape, so it covers the recording, the passes and the route alike. `docs/check.md` has the
//! proof of its bound. An exact black box has [another check](crate::probe), at a long integer point.

use super::{Found, Output, Place, Problem, Subject};
use crate::Integer;
use crate::modular::Field;
use crate::residues::Sampler;
use crate::session::{Session, Stop};
use crate::tape::{AtPoint, Outputs, Tape, trials_for};

/// A user's box is checked at this many points by default, as a box of fractions is. Those past the first
/// few expose one that is only sometimes wrong.
const DEFAULT_EXTERNAL_CHECKS: u64 = 9;

/// The bound holds for a user's box whose degrees and bits of coefficients add up to less than this.
const ASSUMED_EXTERNAL_SIZE: f64 = (1 << 26) as f64;

/// The residues of the numerator and the denominator of each distinct output at a point.
type Sides<'a> = &'a dyn Fn(&AtPoint, &Session) -> Option<Vec<[u64; 2]>>;

impl Problem<'_> {
    /// `found`, if it agrees with the problem. Otherwise the attempt was unlucky.
    pub(crate) fn check<I: Integer>(&self, found: Found<I>, session: &mut Session) -> Result<Found<I>, Stop> {
        if found.is_checked {
            return Ok(found);
        }
        let terms: usize = found.outputs.iter().map(Output::terms).sum();
        let sizes = session.workers.map(found.outputs.iter().collect(), 4 * terms as u64, Output::size);
        let size = sizes.into_iter().fold(0.0, f64::max);
        self.check_at(self.trials(size, session), found, session)
    }

    /// The same for outputs that are proved, which by default take only one point.
    pub(crate) fn check_proved<I: Integer>(
        &self,
        found: Found<I>,
        session: &mut Session,
    ) -> Result<Found<I>, Stop> {
        self.check_at(session.options.checks.unwrap_or(1), found, session)
    }

    fn check_at<I: Integer>(
        &self,
        trials: u64,
        found: Found<I>,
        session: &mut Session,
    ) -> Result<Found<I>, Stop> {
        let terms: usize = found.outputs.iter().map(Output::terms).sum();
        self.compare(trials, &found.places, session, &|at, session| {
            let sides = |output: &Output<I>| output.sides_at(&at.field, &at.point);
            Some(session.workers.map(found.outputs.iter().collect(), 64 * terms as u64, sides))
        })?;
        Ok(found.checked())
    }

    /// Checks one of the problem's own tapes. What is derived from it can then be checked against it alone.
    pub(crate) fn check_tape(&self, tape: &Tape, session: &mut Session) -> Result<(), Stop> {
        // No bound on a tape's functions is kept, so this takes the most trials.
        let (trials, places) = (self.trials(f64::INFINITY, session), &self.recording(session)?.places);
        self.compare(trials, places, session, &|at, _| {
            Some(tape.outputs_at(at)?.into_iter().map(|value| [value, at.field.one()]).collect())
        })
    }

    /// The number of points for outputs of at most this `size`.
    fn trials(&self, size: f64, session: &Session) -> u64 {
        let checks = session.options.checks;
        match self.subject {
            Subject::Computation(computation) => {
                let needed = trials_for(computation.size() + size * self.domain.weight());
                checks.map_or(0, |checks| checks - 1).saturating_add(needed as u64)
            }
            Subject::External(_) => {
                checks.unwrap_or(DEFAULT_EXTERNAL_CHECKS).max(trials_for(ASSUMED_EXTERNAL_SIZE + size) as u64)
            }
        }
    }

    fn compare(
        &self,
        trials: u64,
        places: &[Place],
        session: &mut Session,
        sides: Sides,
    ) -> Result<(), Stop> {
        let mut left = trials;
        while left > 0 {
            for (at, expected) in self.fresh_values(left, session)? {
                let (field, values) = (&at.field, sides(&at, session).ok_or(Stop::Unlucky)?);
                let agrees = |(&(position, value), place): (&(u64, u64), &Place)| {
                    let [above, below] = values[place.entry.output as usize];
                    position == place.position
                        && below != 0
                        && field.mul(value, below) == field.negate_if(place.entry.is_negative, above)
                };
                if expected.len() != places.len() || !expected.iter().zip(places).all(agrees) {
                    session.explain(format_args!("check: failed"));
                    return Err(Stop::Unlucky);
                }
                left -= 1;
            }
        }
        session.explain(format_args!("check: passed at {trials} fresh points"));
        Ok(())
    }

    /// The outputs at some fresh points, from one to `most`, each of a field of its own.
    fn fresh_values(&self, most: u64, session: &mut Session) -> Result<Vec<(AtPoint, Outputs<u64>)>, Stop> {
        match self.subject {
            Subject::Computation(computation) => {
                session.reporter.progress.probe += 1;
                session.reporter.asking(Field::BITS)?;
                let mut at = self.domain.trial_point(session);
                let outputs = computation.evaluate(&mut at, session)?;
                session.probe_bits += at.field.longest(outputs.iter().map(|output| output.1));
                Ok(vec![(at, outputs)])
            }
            // A box may answer a batch in parallel. It is asked past the journal, so the answers are fresh.
            Subject::External(source) => {
                let mut sampler = Sampler::direct(source, session);
                let count = most.min(source.slice_length(true) as u64);
                let points: Vec<AtPoint> =
                    (0..count).map(|_| self.domain.trial_point(sampler.session)).collect();
                let fields: Vec<Field> = points.iter().map(|at| at.field.clone()).collect();
                let coordinates: Vec<u64> = points.iter().flat_map(|at| at.point.clone()).collect();
                let values = sampler.ask(&fields, &coordinates, fields.len())?.ok_or(Stop::Unlucky)?;
                let outputs = |point: usize| {
                    (0..).zip(values[point * source.outputs()..][..source.outputs()].to_vec()).collect()
                };
                Ok(points.into_iter().enumerate().map(|(index, at)| (at, outputs(index))).collect())
            }
        }
    }
}
