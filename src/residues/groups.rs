//! Which outputs share a staircase.
//!
//! A probe gives many outputs for the price of one, but then each of them has a value at every point that any
//! needs. In a table of reductions a few outputs need a hundred thousand points, and most need twenty. So the
//! outputs are parted, by their size or by their degree in some variable, for as long as that lowers the
//! forecast. Each group then has its own staircase, and replays only its own part of the tape.

use std::collections::BTreeMap;

use super::Source;
use crate::algebra::size::{monomials_in_box, monomials_up_to};
use crate::costs;
use crate::tape::MOST_LANES;

/// Parting a group must save this share of its time, and this long.
const LEAST_SAVED_SHARE: f64 = 0.02;
const LEAST_SAVED_NANOSECONDS: f64 = 1e6;

/// A table with more values than this is far outside the caches, and each of them counts this much more. That
/// also keeps a table from being much larger than the answer that comes of it.
const MANY_VALUES: f64 = 4e6;
const LARGE_TABLE_FACTOR: f64 = 4.0;

/// With more variables, the degree in one of them says little about a shape.
const MOST_VARIABLES_TO_PART_BY: usize = 16;

/// Bounds on the terms of a polynomial.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Shape {
    pub(super) degrees: Vec<u32>,
    pub(super) total: u64,
}

impl Shape {
    /// That of the terms with these `exponents`, in rows of so many `variables`.
    pub(super) fn of_terms(variables: usize, exponents: &[u32]) -> Self {
        let mut shape = Self { degrees: vec![0; variables], total: 0 };
        exponents
            .chunks(variables)
            .for_each(|row| shape.cover(row, row.iter().copied().map(u64::from).sum()));
        shape
    }

    /// What is left once a power of a polynomial in one variable, with these `degrees`, is taken out.
    pub(super) fn divide(&mut self, degrees: &[u32], exponent: u32) {
        for (own, degree) in self.degrees.iter_mut().zip(degrees) {
            *own = own.saturating_sub(degree * exponent);
            self.total = self.total.saturating_sub((degree * exponent).into());
        }
    }

    fn cover(&mut self, degrees: &[u32], total: u64) {
        self.degrees.iter_mut().zip(degrees).for_each(|(own, &other)| *own = other.max(*own));
        self.total = self.total.max(total);
    }

    pub(super) fn sum_of_degrees(&self) -> f64 {
        self.degrees.iter().copied().map(f64::from).sum()
    }

    /// The number of monomials within it, or a little more.
    pub(super) fn monomials(&self) -> f64 {
        /// Up to this total degree they are counted exactly.
        const MOST_COUNTED_DEGREE: u64 = 1 << 12;
        if self.total as f64 >= self.sum_of_degrees() {
            return monomials_in_box(&self.degrees);
        } else if self.total > MOST_COUNTED_DEGREE {
            return monomials_in_box(&self.degrees)
                .min(monomials_up_to(self.total, self.degrees.len() as u64));
        }
        // For each bound on the total degree, the count in the variables so far.
        let mut counts = vec![1.0; self.total as usize + 1];
        for step in self.degrees.iter().filter(|&&degree| degree > 0).map(|&degree| degree as usize + 1) {
            (1..counts.len()).for_each(|bound| counts[bound] += counts[bound - 1]);
            (step..counts.len()).rev().for_each(|bound| counts[bound] -= counts[bound - step]);
        }
        counts[self.total as usize]
    }
}

#[derive(Clone)]
pub(super) struct Group {
    /// Ascending.
    pub(super) outputs: Vec<u32>,
    pub(super) shape: Shape,
    /// The forecasts of its probes and of its time, for one prime.
    pub(super) points: f64,
    pub(super) nanoseconds: f64,
}

/// The outputs of one shape.
struct Kind {
    shape: Shape,
    points: f64,
    outputs: Vec<u32>,
    /// The time of one probe, for these and all larger outputs. It bounds that of any group in which they are
    /// the smallest.
    probe: f64,
}

/// Some kinds taken together.
#[derive(Clone)]
struct Union {
    shape: Shape,
    outputs: usize,
    probe: f64,
}

impl Union {
    fn of(kind: &Kind) -> Self {
        Self { shape: kind.shape.clone(), outputs: kind.outputs.len(), probe: kind.probe }
    }

    fn add(&mut self, kind: &Kind) {
        self.shape.cover(&kind.shape.degrees, kind.shape.total);
        (self.outputs, self.probe) = (self.outputs + kind.outputs.len(), self.probe.max(kind.probe));
    }

    /// Its time, as a part of a tape that takes so many products in the `whole`.
    fn nanoseconds(&self, whole: f64) -> f64 {
        let points = self.shape.monomials();
        let (values, value) =
            (points * self.outputs as f64, costs::staircase_value(self.shape.sum_of_degrees()));
        let setup = costs::GROUP_SETUP + costs::pruned_replay(self.probe / costs::REPLAY_STEP, whole);
        let weighted = values + (LARGE_TABLE_FACTOR - 1.0) * (values - MANY_VALUES).max(0.0);
        setup + (points + MOST_LANES as f64) * self.probe + weighted * value
    }
}

/// The time of the first of `kinds` together, for each of the ascending `counts`.
fn times_of_first<'a>(
    mut kinds: impl Iterator<Item = &'a Kind>,
    counts: impl Iterator<Item = usize>,
    whole: f64,
) -> Vec<f64> {
    let Some(mut union) = kinds.next().map(Union::of) else { return Vec::new() };
    let mut taken = 1;
    let time = |count: usize| {
        kinds.by_ref().take(count - std::mem::replace(&mut taken, count)).for_each(|kind| union.add(kind));
        union.nanoseconds(whole)
    };
    counts.map(time).collect()
}

/// The cheapest way to part `kinds` in two between different `keys`: its time, and the parts.
fn best_parts<'a>(
    kinds: &[&'a Kind],
    key: &dyn Fn(usize, &Kind) -> u64,
    whole: f64,
) -> Option<(f64, [Vec<&'a Kind>; 2])> {
    let mut keyed: Vec<(u64, &Kind)> =
        kinds.iter().enumerate().map(|(place, &kind)| (key(place, kind), kind)).collect();
    keyed.sort_by_key(|pair| pair.0);
    let cuts: Vec<usize> = (1..keyed.len()).filter(|&cut| keyed[cut - 1].0 != keyed[cut].0).collect();
    let mut first: Vec<&Kind> = keyed.into_iter().map(|pair| pair.1).collect();
    let before = times_of_first(first.iter().copied(), cuts.iter().copied(), whole);
    let after =
        times_of_first(first.iter().rev().copied(), cuts.iter().rev().map(|cut| kinds.len() - cut), whole);
    let times = before.iter().zip(after.iter().rev()).map(|(a, b)| a + b);
    let (time, cut) = times.zip(cuts).min_by(|a, b| a.0.total_cmp(&b.0))?;
    let second = first.split_off(cut);
    Some((time, [first, second]))
}

/// Groups for the outputs of `source` that have these `shapes`, the slowest first. Each probe of a user's box
/// gives all outputs, so those stay together.
pub(super) fn groups_of(source: &dyn Source, shapes: impl Iterator<Item = (u32, Shape)>) -> Vec<Group> {
    let mut alike: BTreeMap<Shape, Vec<u32>> = BTreeMap::new();
    shapes.for_each(|(output, shape)| alike.entry(shape).or_default().push(output));
    let probe = source.nanoseconds(false);
    let kind = |(shape, outputs): (Shape, _)| Kind { points: shape.monomials(), shape, outputs, probe };
    let mut kinds: Vec<Kind> = alike.into_iter().map(kind).collect();
    let (mut by_size, mut whole): (Vec<&mut Kind>, _) = (kinds.iter_mut().collect(), 0.0);
    by_size.sort_by(|a, b| b.points.total_cmp(&a.points));
    if let Some(source) = source.as_tape() {
        let work = source.tape.growing_work(by_size.iter().map(|kind| &kind.outputs[..]));
        by_size.into_iter().zip(work).for_each(|(kind, work)| kind.probe = work as f64 * costs::REPLAY_STEP);
        whole = source.whole_work as f64;
    }

    let (mut pending, mut groups) = (vec![kinds.iter().collect::<Vec<&Kind>>()], Vec::new());
    while let Some(mut kinds) = pending.pop().filter(|kinds| !kinds.is_empty()) {
        kinds.sort_by(|a, b| a.shape.cmp(&b.shape));
        let mut union = Union::of(kinds[0]);
        kinds[1..].iter().for_each(|kind| union.add(kind));
        let nanoseconds = union.nanoseconds(whole);
        let limit = nanoseconds - LEAST_SAVED_NANOSECONDS.max(LEAST_SAVED_SHARE * nanoseconds);
        let parts = (limit > 0.0 && !source.is_external()).then(|| {
            let axes = (0..union.shape.degrees.len())
                .filter(|_| union.shape.degrees.len() <= MOST_VARIABLES_TO_PART_BY);
            let by_degree =
                axes.map(|axis| best_parts(&kinds, &|_, kind| kind.shape.degrees[axis].into(), whole));
            let by_size = best_parts(&kinds, &|_, kind| (2.0 * kind.points.log2()) as u64, whole);
            let by_order = best_parts(&kinds, &|place, _| (4 * place / kinds.len()) as u64, whole);
            by_degree.chain([by_size, by_order]).flatten().min_by(|a, b| a.0.total_cmp(&b.0))
        });
        if let Some((_, parts)) = parts.flatten().filter(|(time, _)| *time < limit) {
            pending.extend(parts);
            continue;
        }
        let mut outputs: Vec<u32> = kinds.iter().flat_map(|kind| &kind.outputs).copied().collect();
        outputs.sort_unstable();
        groups.push(Group { outputs, points: union.shape.monomials(), shape: union.shape, nanoseconds });
    }
    groups.sort_by(|a, b| b.nanoseconds.total_cmp(&a.nanoseconds));
    groups
}
