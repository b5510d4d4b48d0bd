//! What a few slices tell: the degrees, the factors in one variable, and the size of the job.

use super::Sampler;
use super::base::atoms_of;
use super::lines::{FRACTION_NANOSECONDS, Line, Sides, follow, points_for};
use super::view::{Signature, View};
use crate::Error;
use crate::algebra::size::{monomials_in_box, monomials_up_to};
use crate::modular::univariate::{divide, gcd, monic};
use crate::tape::Stop;

/// Under this many monomials, the line that would tell the total degrees is not worth its probes.
const FEW_MONOMIALS: f64 = 2e4;

/// The time of one value of one output on its way through the columns, a transform over these `degrees` in
/// all, and the lift.
pub(super) fn value_nanoseconds(degrees: f64) -> f64 {
    40.0 + 0.7 * degrees
}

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
}

impl Survey {
    /// `earlier` is that of all outputs for another prime, if there is one.
    pub(super) fn of(sampler: &mut Sampler, view: &View, earlier: Option<&Self>) -> Result<Self, Stop> {
        let (field, base) = (&view.field, sampler.random_point(&view.field));
        let mut slices = Vec::new();
        for axis in 0..base.len() {
            let lines = if base.len() > 1 { 2 * (base.len() - axis) } else { 1 };
            let points = |output: u32| {
                earlier.map_or(0, |all| all.slices[axis].degrees[output as usize].iter().sum::<u32>() + 2)
            };
            let expected = view.outputs.iter().map(|&output| points(output) as usize).max().unwrap_or(0);
            let first = Line::along(field, axis, &base).discover(sampler, view, [expected, lines])?;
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
        Ok(Self { base, slices })
    }

    /// The degrees of one side of an output, without its factors in one variable.
    fn mixed_degrees(&self, output: usize, side: usize) -> Vec<u32> {
        let degree = |slice: &Slice| {
            slice.degrees[output][side].saturating_sub(slice.single[output][side].len().max(1) as u32 - 1)
        };
        self.slices.iter().map(degree).collect()
    }

    /// Forecasts the rest of the job, and fails if it would not fit the memory.
    pub(super) fn foresee(&self, sampler: &mut Sampler, view: &View) -> Result<(), Stop> {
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
            let general = Line::general(sampler, &view.field).discover(sampler, view, [0, 1])?;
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
        let other =
            most * outputs * value_nanoseconds(degrees) + on_lines * mean_degree * FRACTION_NANOSECONDS;

        let variables = self.base.len() as f64;
        let bytes = (8.0 * most * (outputs + 3.0 * variables + 4.0))
            .max(terms * (32.0 + 8.0 * variables + 16.0 * primes));
        let has_keys = self.slices.iter().map(|slice| (degree(slice) + 1.0).log2()).sum::<f64>() < 120.0;
        if !has_keys || sampler.context.check_memory("the answer", bytes).is_err() {
            let forecast = format!(
                "its degrees allow up to {terms:.0e} terms, and {most:.0e} probes for each of about {primes:.0} primes"
            );
            return Err(Error::too_large_answer(&forecast, bytes, sampler.context.memory_bytes()).into());
        }
        sampler.foresee(primes * (most + on_lines), primes * other)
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
