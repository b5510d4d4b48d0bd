//! What a few slices tell: the degrees, the factors in one variable, and the size of the job.

use std::fmt;
use std::task::{Poll, ready};

use super::base::atoms_of;
use super::groups::{Shape, groups_of};
use super::lines::{Discovery, Line, Sides, follow, points_for};
use super::staircase::Staircase;
use super::view::{Signature, View};
use super::{Paused, Sampler};
use crate::error::Bytes;
use crate::modular::univariate::{divide, gcd, monic};
use crate::{Error, costs};

/// Under this many monomials, the line that would tell the total degrees is not worth its probes.
const FEW_MONOMIALS: f64 = 2e4;

const UNKNOWN_DEGREE: u64 = u64::MAX;

/// The coefficients of a polynomial typically gain this many degrees for each prime that they need.
pub(super) const DEGREES_PER_PRIME: f64 = 40.0;

/// The outputs on the line through the base along one variable.
pub(super) struct Slice {
    /// For each output, the degree of its numerator and of its denominator.
    pub(super) degrees: Vec<[u32; 2]>,
    /// For each output, the monic factor of each side that has no other variable.
    pub(super) single: Vec<Sides>,
    /// The atoms of what is left of the denominators.
    pub(super) mixed: Vec<(Vec<u64>, Signature)>,
}

/// What the rest of the job is forecast to take.
#[derive(Default)]
pub(super) struct Costs {
    /// Of the numerators without their factors in one variable, and of the largest atom.
    pub(super) terms: f64,
    pub(super) bytes: f64,
    pub(super) probes: f64,
    /// The time of the denominators; of those and the numerators' first prime; and of it all.
    pub(super) denominators: f64,
    pub(super) first_prime: f64,
    pub(super) all: f64,
}

pub(super) struct Survey {
    /// All zero until they are [forecast](Self::forecast).
    pub(super) costs: Costs,
    pub(super) base: Vec<u64>,
    pub(super) slices: Vec<Slice>,
    /// The total degree of each numerator, if those have been sought.
    totals: Vec<u64>,
    /// The line that is being followed.
    line: Option<Discovery>,
}

impl Survey {
    pub(super) fn new(sampler: &mut Sampler, view: &View) -> Self {
        Self {
            costs: Costs::default(),
            base: sampler.random_point(&view.field),
            slices: Vec::new(),
            totals: Vec::new(),
            line: None,
        }
    }

    /// Takes the slices that are missing. `earlier` is the survey of all outputs for another prime, if
    /// there is one.
    pub(super) fn resume(
        &mut self,
        sampler: &mut Sampler,
        view: &View,
        earlier: Option<&Self>,
    ) -> Paused<()> {
        let (field, Self { base, slices, line, .. }) = (&view.field, self);
        for axis in slices.len()..base.len() {
            let lines = if base.len() > 1 { 2 * (base.len() - axis) } else { 1 };
            let points = |output: u32| {
                earlier.map_or(0, |all| all.slices[axis].degrees[output as usize].iter().sum::<u32>() + 2)
            };
            let expected = view.outputs.iter().map(|&output| points(output) as usize).max().unwrap_or(0);
            let discovery =
                line.get_or_insert_with(|| Discovery::new(Line::along(field, axis, base), sampler, view));
            let first = ready!(discovery.resume(sampler, view, [expected, lines]))?;
            *line = None;
            let single: Vec<Sides> = if base.len() > 1 {
                // Factors in one variable are those that two parallel lines share.
                let (line, counts) =
                    (Line::along(field, axis, &sampler.random_point(field)), first.iter().map(points_for));
                let second = follow(sampler, view, &[line], &counts.collect::<Vec<_>>())?.swap_remove(0);
                let shared = |([f, g], [p, q]): (Sides, Sides)| [gcd(field, f, p), gcd(field, g, q)];
                let work: usize = first.iter().map(|sides| points_for(sides).pow(2)).sum();
                sampler.session.workers.map(
                    first.iter().cloned().zip(second).collect(),
                    4 * work as u64,
                    shared,
                )
            } else {
                first.iter().map(|sides| sides.clone().map(|side| monic(field, side))).collect()
            };
            let rests: Vec<Vec<u64>> =
                first.iter().zip(&single).map(|(all, own)| divide(field, &all[1], &own[1]).0).collect();
            slices.push(Slice {
                degrees: first
                    .iter()
                    .map(|sides| sides.each_ref().map(|side| side.len().max(1) as u32 - 1))
                    .collect(),
                mixed: atoms_of(field, view.outputs.iter().copied().zip(rests.iter().map(Vec::as_slice))),
                single,
            });
        }
        Poll::Ready(Ok(()))
    }

    /// Whether some denominator has a factor in several variables.
    pub(super) fn has_mixed_atoms(&self) -> bool {
        self.slices.iter().any(|slice| !slice.mixed.is_empty())
    }

    /// The most points that an output takes on a line in any direction.
    pub(super) fn most_points_on_line(&self) -> usize {
        let points =
            |slice: &Slice| slice.degrees.iter().map(|[f, g]| (f + g) as usize + 2).max().unwrap_or(0);
        self.slices.iter().map(points).sum()
    }

    /// The numerator of an output, with its factors in one variable.
    pub(super) fn numerator(&self, output: usize) -> Shape {
        let degrees = self.slices.iter().map(|slice| slice.degrees[output][0]).collect();
        Shape { degrees, total: self.totals.get(output).copied().unwrap_or(UNKNOWN_DEGREE) }
    }

    /// The same without them. They are nearly always short, and if not, each further prime is foreseen in turn.
    fn mixed_numerator(&self, output: usize) -> Shape {
        let (mut shape, slices) = (self.numerator(output), self.slices.iter());
        shape.divide(
            &slices.map(|slice| slice.single[output][0].len().max(1) as u32 - 1).collect::<Vec<_>>(),
            1,
        );
        shape
    }

    /// Sets the [`costs`](Self::costs). Fails if the job would not fit the memory.
    pub(super) fn forecast(&mut self, sampler: &mut Sampler, view: &View) -> Paused<()> {
        let highest =
            |slice: &Slice| slice.mixed.iter().map(|atom| atom.0.len() as u32 - 1).max().unwrap_or(0);
        let mut largest_atom =
            Shape { degrees: self.slices.iter().map(highest).collect(), total: UNKNOWN_DEGREE };
        let (outputs, variables) = (0..view.outputs.len(), self.base.len() as f64);
        let boxes = outputs.clone().map(|output| self.mixed_numerator(output).monomials());
        if self.base.len() > 2 && boxes.chain([largest_atom.monomials()]).any(|count| count > FEW_MONOMIALS) {
            let start = || Discovery::new(Line::general(sampler, &view.field), sampler, view);
            let general = ready!(self.line.get_or_insert_with(start).resume(sampler, view, [0, 1]))?;
            (self.line, self.totals) =
                (None, general.iter().map(|sides| sides[0].len().max(1) as u64 - 1).collect());
            let denominators = view.outputs.iter().copied().zip(general.iter().map(|sides| &sides[1][..]));
            let atoms = atoms_of(&view.field, denominators);
            largest_atom.total = atoms.iter().map(|atom| atom.0.len() as u64 - 1).max().unwrap_or(0);
        }
        let primes = |shape: &Shape| 1.0 + shape.sum_of_degrees() / DEGREES_PER_PRIME;
        let term_bytes = |shape: &Shape| shape.monomials() * (32.0 + 8.0 * variables + 16.0 * primes(shape));
        let numerators: Vec<Shape> = outputs.map(|output| self.mixed_numerator(output)).collect();
        let shapes = || numerators.iter().chain([&largest_atom]);
        let [terms, mut bytes] =
            [shapes().map(Shape::monomials).sum::<f64>(), shapes().map(term_bytes).sum()];
        let hardest =
            shapes().map(|shape| [shape.monomials(), primes(shape)]).max_by(|a, b| a[0].total_cmp(&b[0]));

        // An atom takes a line for each exponent of all its variables but one.
        let degrees = shapes().map(Shape::sum_of_degrees).fold(0.0, f64::max);
        let mut probes = primes(&largest_atom) * (2.0 * largest_atom.monomials() + 2.0 * degrees);
        let on_line = degrees / variables.max(1.0) * costs::RATIONAL_INTERPOLATION;
        let mut nanoseconds = probes * (sampler.source.nanoseconds(false) + on_line);
        let (denominators, mut later) = (nanoseconds, 0.0);
        let mut has_keys = Staircase::fits(&largest_atom.degrees);
        for group in groups_of(sampler.source, (0..).zip(numerators)) {
            probes += primes(&group.shape) * group.points;
            nanoseconds += group.nanoseconds;
            later += (primes(&group.shape) - 1.0) * group.nanoseconds;
            bytes = bytes.max(8.0 * group.points * (group.outputs.len() as f64 + 3.0 * variables + 4.0));
            has_keys &= Staircase::fits(&group.shape.degrees);
        }
        if !has_keys || sampler.session.check_memory("the answer", bytes).is_err() {
            let [most, primes] = hardest.unwrap_or_default();
            let forecast = format!(
                "its degrees allow up to {terms:.0e} terms, and {most:.0e} probes for each of about {primes:.0} primes"
            );
            return Poll::Ready(Err(Error::too_large_answer(
                &forecast,
                bytes,
                sampler.session.memory_bytes(),
            )
            .into()));
        }
        self.costs =
            Costs { terms, bytes, probes, denominators, first_prime: nanoseconds, all: nanoseconds + later };
        Poll::Ready(Ok(()))
    }
}

impl fmt::Display for Costs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "at most {:.0e} terms, in {}, after about {}, besides factors in one variable",
            self.terms,
            Bytes(self.bytes),
            costs::Work(self.all)
        )
    }
}
