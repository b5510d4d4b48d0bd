//! What a few slices tell: the degrees, the factors in one variable, and the size of the job.

use std::task::{Poll, ready};

use super::base::atoms_of;
use super::lines::{Discovery, Line, Sides, follow, points_for};
use super::view::{Signature, View};
use super::{Paused, Sampler};
use crate::algebra::size::{monomials_in_box, monomials_up_to};
use crate::modular::univariate::{divide, gcd, monic};
use crate::{Error, costs};

/// Under this many monomials, the line that would tell the total degrees is not worth its probes.
const FEW_MONOMIALS: f64 = 2e4;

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

pub(super) struct Survey {
    pub(super) base: Vec<u64>,
    pub(super) slices: Vec<Slice>,
    /// The line that is being followed.
    line: Option<Discovery>,
}

impl Survey {
    pub(super) fn new(sampler: &mut Sampler, view: &View) -> Self {
        Self { base: sampler.random_point(&view.field), slices: Vec::new(), line: None }
    }

    /// Takes the slices that are missing. `earlier` is the survey of all outputs for another prime, if
    /// there is one.
    pub(super) fn resume(
        &mut self,
        sampler: &mut Sampler,
        view: &View,
        earlier: Option<&Self>,
    ) -> Paused<()> {
        let (field, Self { base, slices, line }) = (&view.field, self);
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
                first.iter().cloned().zip(second).map(shared).collect()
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

    /// The degrees of one side of an output, without its factors in one variable.
    fn mixed_degrees(&self, output: usize, side: usize) -> Vec<u32> {
        let degree = |slice: &Slice| {
            slice.degrees[output][side].saturating_sub(slice.single[output][side].len().max(1) as u32 - 1)
        };
        self.slices.iter().map(degree).collect()
    }

    /// The probes of the rest of the job, and the time of the work on their values. Fails if that would not
    /// fit the memory.
    pub(super) fn forecast(&mut self, sampler: &mut Sampler, view: &View) -> Paused<[f64; 2]> {
        let outputs = 0..view.outputs.len();
        let mut numerators: Vec<(Vec<u32>, u64)> =
            outputs.map(|output| (self.mixed_degrees(output, 0), u64::MAX)).collect();
        let atoms = self
            .slices
            .iter()
            .map(|slice| slice.mixed.iter().map(|atom| atom.0.len() as u32 - 1).max().unwrap_or(0));
        let mut largest_atom = (atoms.collect::<Vec<u32>>(), u64::MAX);
        if self.base.len() > 2
            && numerators.iter().chain([&largest_atom]).any(|bounds| monomials(bounds) > FEW_MONOMIALS)
        {
            let start = || Discovery::new(Line::general(sampler, &view.field), sampler, view);
            let general = ready!(self.line.get_or_insert_with(start).resume(sampler, view, [0, 1]))?;
            self.line = None;
            numerators
                .iter_mut()
                .zip(&general)
                .for_each(|(bounds, sides)| bounds.1 = sides[0].len().max(1) as u64 - 1);
            let denominators = view.outputs.iter().copied().zip(general.iter().map(|sides| &sides[1][..]));
            largest_atom.1 = atoms_of(&view.field, denominators)
                .iter()
                .map(|atom| atom.0.len() as u64 - 1)
                .max()
                .unwrap_or(0);
        }
        let counts = numerators.iter().map(monomials);
        let (terms, most) =
            (counts.clone().sum::<f64>() + monomials(&largest_atom), counts.fold(1.0, f64::max));
        let degree = |slice: &Slice| {
            slice.degrees.iter().map(|sides| f64::from(sides[0].max(sides[1]))).fold(0.0, f64::max)
        };
        // Factors in one variable are nearly always short, and if not, each further prime is foreseen in turn.
        let of_numerators =
            |axis: usize| numerators.iter().map(|bounds| bounds.0[axis]).fold(largest_atom.0[axis], u32::max);
        let degrees = (0..self.base.len()).map(of_numerators).map(f64::from).sum::<f64>();
        let (primes, outputs) = (1.0 + degrees / DEGREES_PER_PRIME, view.outputs.len() as f64);
        let mean_degree = degrees / self.base.len().max(1) as f64;
        // An atom takes a line for each exponent of all its variables but one.
        let on_lines = 2.0 * monomials(&largest_atom) + 2.0 * degrees;
        let other = most * outputs * costs::staircase_value(degrees)
            + on_lines * mean_degree * costs::RATIONAL_INTERPOLATION;

        let variables = self.base.len() as f64;
        let bytes = (8.0 * most * (outputs + 3.0 * variables + 4.0))
            .max(terms * (32.0 + 8.0 * variables + 16.0 * primes));
        let has_keys = self.slices.iter().map(|slice| (degree(slice) + 1.0).log2()).sum::<f64>() < 120.0;
        if !has_keys || sampler.session.check_memory("the answer", bytes).is_err() {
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
        Poll::Ready(Ok([primes * (most + on_lines), primes * other]))
    }
}

/// The number of monomials within a degree in each variable and a total degree, or a little more.
fn monomials((degrees, total): &(Vec<u32>, u64)) -> f64 {
    /// Up to this total degree they are counted exactly.
    const MOST_COUNTED_DEGREE: u64 = 1 << 12;
    if *total > MOST_COUNTED_DEGREE {
        return monomials_in_box(degrees).min(monomials_up_to(*total, degrees.len() as u64));
    }
    // For each bound on the total degree, the count in the variables so far.
    let mut counts = vec![1.0; *total as usize + 1];
    for &degree in degrees {
        counts = (0..counts.len())
            .map(|bound| counts[bound.saturating_sub(degree as usize)..=bound].iter().sum())
            .collect();
    }
    counts[*total as usize]
}
