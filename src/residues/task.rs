//! The numerators of one group of outputs modulo one prime, on this thread, beside others, or on a worker.

use std::borrow::Cow;

use rand::RngExt;

use super::Sampler;
use super::groups::Shape;
use super::shipping::{decode_images, encode_task};
use super::staircase::{Grid, Staircase};
use super::tape_source::{LEAST_BATCH_NANOSECONDS, Remote};
use super::transform::Transform;
use super::view::{Image, Signature, View};
use crate::modular::Field;
use crate::session::{Session, Stop};
use crate::tape::LANE_PRIME_BITS;

/// A worker is given no longer task, since nothing reports on it or cancels it.
const LONGEST_SHIPPED_NANOSECONDS: f64 = 2e10;

/// What is known of the terms of some polynomials.
#[derive(Clone)]
pub(super) enum Support {
    /// Bounds on their degrees.
    Within(Shape),
    /// The staircase under them, as an earlier prime has shown it.
    Under(Staircase),
}

pub(super) struct Task<'a> {
    /// Ascending.
    pub(super) outputs: Cow<'a, [u32]>,
    pub(super) support: Cow<'a, Support>,
    /// With these taken out, the outputs are polynomials.
    pub(super) factors: Vec<(Image, Signature)>,
    /// The forecasts of its probes and of its time.
    pub(super) points: f64,
    pub(super) nanoseconds: f64,
}

impl Task<'_> {
    /// The image of each output. One more point tests them, since no number of primes would lift a false one.
    pub(super) fn run(&self, sampler: &mut Sampler, field: &Field) -> Result<Vec<Image>, Stop> {
        let factors = self.factors.iter().map(|(image, signature)| (image.clone(), signature));
        let view = View::new(sampler, field, self.outputs.to_vec(), factors)?.pruned(sampler, self.points);
        let base = sampler.random_point(field);
        let (grid, grown, mut columns, staircase);
        match &*self.support {
            Support::Within(shape) => {
                grid = Grid::new(sampler, field, base, &shape.degrees)?;
                (grown, columns) = Staircase::grow(sampler, &view, &grid, shape)?;
                staircase = &grown;
            }
            Support::Under(known) => {
                grid = Grid::new(sampler, field, base, known.degrees())?;
                (staircase, columns) =
                    (known, view.columns(sampler, &grid.points(field, known.rows()), known.len())?);
            }
        }
        let (spot, transform) = (sampler.random_point(field), Transform::new(field, staircase, &grid));
        let (expected, monomials) = (view.columns(sampler, &spot, 1)?, staircase.monomials(field, &spot));
        drop(view);
        let work = transform.work() * columns.len() as u64;
        let images = |(columns, expected): (&mut [Vec<u64>], &[Vec<u64>])| {
            transform.interpolate(columns);
            let image = |(column, expected): (Vec<u64>, &Vec<u64>)| {
                (*expected == [field.dot(&column, &monomials)]).then(|| transform.image(&column))
            };
            columns.iter_mut().map(std::mem::take).zip(expected).map(image).collect::<Vec<_>>()
        };
        let together = transform.columns_together();
        let parts = columns.chunks_mut(together).zip(expected.chunks(together)).collect();
        sampler
            .session
            .workers
            .map(parts, work, images)
            .into_iter()
            .flatten()
            .collect::<Option<_>>()
            .ok_or(Stop::Unlucky)
    }
}

/// The images of each of `tasks`.
pub(super) fn run_all(tasks: &[Task], sampler: &mut Sampler, field: &Field) -> Result<Vec<Vec<Image>>, Stop> {
    // The forecast stands for the work on the values, which nothing else counts.
    let spent: f64 = tasks.iter().map(|task| task.nanoseconds).sum();
    let after = sampler.spent + spent;
    let Some(source) = sampler.source.as_tape().filter(|_| tasks.len() > 1) else {
        let found = tasks.iter().map(|task| task.run(sampler, field)).collect();
        sampler.spent = sampler.spent.max(after);
        return found;
    };
    let is_journaled = sampler.is_journaled;
    sampler.spent = after;
    let run = |task: &Task, session: &mut Session| {
        task.run(&mut Sampler { is_journaled, ..Sampler::direct(source, session) }, field)
    };
    let Some(remote) = &source.remote else {
        return sampler.session.side_by_side(tasks.iter().collect(), run);
    };

    // The workers share the points of a task that would keep one of them busy long after the others. A journal
    // holds values, so with one they share the points of every task.
    let longest =
        if sampler.session.journal.residues().is_some() { 0.0 } else { spent / remote.workers as f64 };
    let lengths = LEAST_BATCH_NANOSECONDS..=longest.min(LONGEST_SHIPPED_NANOSECONDS);
    let shipped: Vec<&Task> = tasks.iter().filter(|task| lengths.contains(&task.nanoseconds)).collect();
    let (mut answers, mut found) = (ship(&shipped, remote, sampler, field)?.into_iter(), Vec::new());
    for task in tasks {
        match lengths.contains(&task.nanoseconds) {
            true => found.extend(answers.next()),
            false => found.append(&mut sampler.session.side_by_side(vec![task], run)?),
        }
    }
    Ok(found)
}

fn ship(
    tasks: &[&Task],
    remote: &Remote,
    sampler: &mut Sampler,
    field: &Field,
) -> Result<Vec<Vec<Image>>, Stop> {
    let (session, mut found) = (&mut *sampler.session, Vec::new());
    let messages: Vec<Vec<u8>> =
        tasks.iter().map(|task| encode_task(task, field, session.random.random())).collect();
    let answers = if tasks.is_empty() { Vec::new() } else { remote.send(&messages)? };
    for (task, answer) in tasks.iter().zip(answers) {
        let (probes, images) =
            decode_images(&answer, task, sampler.source.variables(), field)?.ok_or(Stop::Unlucky)?;
        session.reporter.progress.probe = session.reporter.progress.probe.saturating_add(probes);
        session.probe_bits = session.probe_bits.saturating_add(probes.saturating_mul(LANE_PRIME_BITS));
        found.push(images);
    }
    Ok(found)
}
