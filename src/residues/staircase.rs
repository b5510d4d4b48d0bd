//! Interpolation in many variables over a staircase: a set of exponents that holds all those below it.
//!
//! Exponent `e` stands for the point whose coordinate `k` is `baseₖ·qₖ^eₖ`. At a random base, Newton's
//! coefficient of `e` is non-zero exactly if some term is divisible by `x^e`. So the staircase under the
//! terms can be grown with no bound on it, at one probe for each of its exponents and outer corners.

use rustc_hash::FxHashMap;

use super::Sampler;
use super::groups::Shape;
use super::view::View;
use crate::modular::{Field, Nodes};
use crate::session::Stop;
use crate::tape::MOST_LANES;

const NO_NEIGHBOUR: u32 = u32::MAX;

/// To fill the lanes and threads, a batch may run ahead of what is known by this share of the staircase.
const SPECULATIVE_SHARE: usize = 32;

/// The place of each key.
type Places = FxHashMap<u128, u32>;

/// The nodes of each variable.
pub(super) struct Grid {
    pub(super) base: Vec<u64>,
    pub(super) nodes: Vec<Nodes>,
}

impl Grid {
    pub(super) fn new(
        sampler: &mut Sampler,
        field: &Field,
        base: Vec<u64>,
        degrees: &[u32],
    ) -> Result<Self, Stop> {
        let nodes = |&degree: &u32| {
            Nodes::new(field, field.random_unit(&mut sampler.session.random), degree as usize)
        };
        Ok(Self { base, nodes: degrees.iter().map(nodes).collect::<Option<_>>().ok_or(Stop::Unlucky)? })
    }

    /// The coordinates for the exponents `rows`.
    pub(super) fn points(&self, field: &Field, rows: &[u32]) -> Vec<u64> {
        let axes = self.base.iter().zip(&self.nodes).cycle();
        rows.iter()
            .zip(axes)
            .map(|(&index, (&base, nodes))| field.mul(base, nodes.node(index as usize)))
            .collect()
    }
}

/// Each exponent comes after those below it.
#[derive(Clone)]
pub(super) struct Staircase {
    degrees: Vec<u32>,
    /// The weight of each variable in a key. Keys are ordered as the exponents are, lexicographically.
    strides: Vec<u128>,
    length: usize,
    rows: Vec<u32>,
    /// For each exponent and variable, the place of the exponent that is one lower there, and one higher.
    below: Vec<u32>,
    above: Vec<u32>,
}

impl Staircase {
    /// Whether each exponent within `degrees` can have a key.
    pub(super) fn fits(degrees: &[u32]) -> bool {
        degrees.iter().map(|&degree| (f64::from(degree) + 1.0).log2()).sum::<f64>() < 120.0
    }

    /// Only the exponent zero, within `degrees`, which must [fit](Self::fits).
    fn origin(degrees: Vec<u32>) -> Self {
        let mut strides = vec![1; degrees.len()];
        (1..degrees.len())
            .rev()
            .for_each(|axis| strides[axis - 1] = strides[axis] * (u128::from(degrees[axis]) + 1));
        let (rows, below) = (vec![0; degrees.len()], vec![NO_NEIGHBOUR; degrees.len()]);
        Self { degrees, strides, length: 1, rows, above: below.clone(), below }
    }

    /// The staircase under the terms of some images in `variables` variables.
    pub(super) fn under<'a>(variables: usize, exponents: impl Iterator<Item = &'a [u32]> + Clone) -> Self {
        let rows = exponents.flat_map(|rows| rows.chunks(variables.max(1)));
        let mut degrees = vec![0; variables];
        rows.clone().for_each(|row| {
            degrees.iter_mut().zip(row).for_each(|(degree, &own)| *degree = own.max(*degree))
        });
        let (mut staircase, mut pending) = (Self::origin(degrees), Vec::new());
        let mut places = Places::from_iter([(0, 0)]);
        for row in rows {
            if !places.contains_key(&staircase.key(row)) {
                pending.push(row.to_vec());
            }
            while let Some(top) = pending.last() {
                match staircase.try_insert(top, &mut places) {
                    Ok(()) => drop(pending.pop()),
                    Err(axis) => {
                        let mut lower = top.clone();
                        lower[axis] -= 1;
                        pending.push(lower);
                    }
                }
            }
        }
        staircase
    }

    /// The one with these [`rows`](Self::rows), if there is one.
    pub(super) fn of_rows(variables: usize, rows: &[u32]) -> Option<Self> {
        let degrees = Some(Shape::of_terms(variables, rows).degrees).filter(|degrees| Self::fits(degrees))?;
        let (mut staircase, mut places) = (Self::origin(degrees), Places::from_iter([(0, 0)]));
        for row in rows.chunks(variables).skip(1) {
            let is_new = !places.contains_key(&staircase.key(row));
            is_new.then(|| staircase.try_insert(row, &mut places).ok())??;
        }
        Some(staircase)
    }

    pub(super) fn len(&self) -> usize {
        self.length
    }

    pub(super) fn degrees(&self) -> &[u32] {
        &self.degrees
    }

    pub(super) fn rows(&self) -> &[u32] {
        &self.rows
    }

    pub(super) fn row(&self, place: usize) -> &[u32] {
        &self.rows[place * self.degrees.len()..][..self.degrees.len()]
    }

    /// The place of an exponent that it has.
    pub(super) fn place(&self, row: &[u32]) -> usize {
        let steps =
            row.iter().enumerate().flat_map(|(axis, &exponent)| std::iter::repeat_n(axis, exponent as usize));
        steps.fold(0, |place, axis| self.above[place * row.len() + axis] as usize)
    }

    fn key(&self, row: &[u32]) -> u128 {
        row.iter().zip(&self.strides).map(|(&exponent, stride)| u128::from(exponent) * stride).sum()
    }

    /// Adds the new exponent `row`, or names an axis on which `lower` has no place for the one below it.
    fn try_push(&mut self, row: &[u32], lower: impl Fn(&Self, usize) -> Option<u32>) -> Result<(), usize> {
        let start = self.below.len();
        for (axis, &exponent) in row.iter().enumerate() {
            let Some(lower) = (if exponent == 0 { Some(NO_NEIGHBOUR) } else { lower(self, axis) }) else {
                self.below.truncate(start);
                return Err(axis);
            };
            self.below.push(lower);
        }
        for (axis, &lower) in
            self.below[start..].iter().enumerate().filter(|(_, lower)| **lower != NO_NEIGHBOUR)
        {
            self.above[lower as usize * row.len() + axis] = self.length as u32;
        }
        self.above.resize(self.below.len(), NO_NEIGHBOUR);
        self.rows.extend(row);
        self.length += 1;
        Ok(())
    }

    /// The same, with the help of the `places` so far.
    fn try_insert(&mut self, row: &[u32], places: &mut Places) -> Result<(), usize> {
        let key = self.key(row);
        self.try_push(row, |own, axis| places.get(&(key - own.strides[axis])).copied())?;
        places.insert(key, self.length as u32 - 1);
        Ok(())
    }

    /// The places from `top` down to exponent 0 on `axis`.
    fn descend(&self, top: usize, axis: usize) -> impl Iterator<Item = usize> {
        let lower = move |&place: &usize| {
            Some(self.below[place * self.degrees.len() + axis]).filter(|&p| p != NO_NEIGHBOUR)
        };
        std::iter::successors(Some(top), move |place| lower(place).map(|place| place as usize))
    }

    /// Grows the staircase of the outputs of `view`, which are polynomials within `shape`, and samples it.
    pub(super) fn grow(
        sampler: &mut Sampler,
        view: &View,
        grid: &Grid,
        shape: &Shape,
    ) -> Result<(Self, Vec<Vec<u64>>), Stop> {
        let (field, variables) = (&view.field, shape.degrees.len());
        let mix: Vec<u64> =
            view.outputs.iter().map(|_| field.random_unit(&mut sampler.session.random)).collect();
        let (mut staircase, mut columns) = (Self::origin(shape.degrees.clone()), vec![Vec::new(); mix.len()]);
        // For the mix of all outputs: what each axis took the differences of, and whether the last was zero.
        let (mut weighted, mut is_zero) = (vec![Vec::new(); variables], Vec::<bool>::new());
        let (mut level, mut levels_left) = (0..1, shape.total);
        while !level.is_empty() {
            let known = is_zero.len();
            // In one variable the degree tells all.
            let batch = if variables == 1 {
                usize::MAX
            } else {
                sampler.free_points(MOST_LANES).max(known / SPECULATIVE_SHARE)
            };
            while !level.is_empty() && staircase.len() - known < batch {
                level = if levels_left == 0 { 0..0 } else { staircase.push_level(level, &is_zero) };
                levels_left = levels_left.saturating_sub(1);
            }
            let count = staircase.len() - known;
            let words = staircase.len() as f64 * (columns.len() + 3 * variables + 4) as f64;
            sampler.session.check_memory("the table of values", 8.0 * words)?;
            let progress = &mut sampler.session.reporter.progress;
            progress.expected_probes = progress.expected_probes.max(progress.probe + count as u64);
            view.sample(
                sampler,
                &grid.points(field, &staircase.rows[known * variables..]),
                count,
                &mut columns,
            )?;
            if level.is_empty() {
                break;
            }
            let mut mixed = vec![0; count];
            for (column, &weight) in columns.iter().zip(&mix) {
                mixed
                    .iter_mut()
                    .zip(&column[known..])
                    .for_each(|(sum, &value)| *sum = field.add(*sum, field.mul(weight, value)));
            }
            if variables > 1 {
                for (axis, (nodes, weighted)) in grid.nodes.iter().zip(&mut weighted).enumerate() {
                    staircase.take_differences(field, axis, nodes, weighted, &mut mixed);
                }
            }
            is_zero.extend(mixed.iter().map(|&value| value == 0));
        }
        Ok((staircase, columns))
    }

    /// Turns the `values` at the last places into their divided differences along `axis`. `weighted` keeps what
    /// those of later places need.
    fn take_differences(
        &self,
        field: &Field,
        axis: usize,
        nodes: &Nodes,
        weighted: &mut Vec<u64>,
        values: &mut [u64],
    ) {
        let (known, mut fibre) = (weighted.len(), Vec::new());
        let exponent = |place: usize| self.row(place)[axis] as usize;
        weighted.extend(
            (known..).zip(&*values).map(|(place, &value)| field.mul(value, nodes.weight(exponent(place)))),
        );
        // The places of a fibre lie far apart in memory, so it is gathered once for all that are new.
        let is_top = |&place: &usize| exponent(place) > 0 && self.ascend(place, axis).nth(1).is_none();
        for top in (known..self.len()).filter(is_top) {
            fibre.clear();
            fibre.extend(self.descend(top, axis).map(|place| weighted[place]));
            fibre.reverse();
            for place in self.descend(top, axis).take_while(|&place| place >= known) {
                values[place - known] = nodes.difference(field, &fibre[..=exponent(place)]);
            }
        }
    }

    /// Adds the exponents just above `level`, which has all those of one total degree, and returns their places.
    fn push_level(&mut self, level: std::ops::Range<usize>, is_zero: &[bool]) -> std::ops::Range<usize> {
        let (start, mut row) = (self.len(), Vec::new());
        for place in level {
            self.row(place).clone_into(&mut row);
            // An exponent is reached only from below its last variable, and so only once.
            for axis in row.iter().rposition(|&exponent| exponent > 0).unwrap_or(0)..row.len() {
                if row[axis] < self.degrees[axis] {
                    row[axis] += 1;
                    // Going down one axis and then up another is the same as going up first.
                    let lower = |own: &Self, down: usize| {
                        let aside =
                            || own.above[own.below[place * row.len() + down] as usize * row.len() + axis];
                        let lower = if down == axis { place as u32 } else { aside() };
                        (lower != NO_NEIGHBOUR && is_zero.get(lower as usize) != Some(&true)).then_some(lower)
                    };
                    _ = self.try_push(&row, lower);
                    row[axis] -= 1;
                }
            }
        }
        start..self.len()
    }

    /// The places from `foot` up to the last one on `axis`.
    pub(super) fn ascend(&self, foot: usize, axis: usize) -> impl Iterator<Item = usize> {
        let higher = move |&place: &usize| {
            Some(self.above[place * self.degrees.len() + axis]).filter(|&p| p != NO_NEIGHBOUR)
        };
        std::iter::successors(Some(foot), move |place| higher(place).map(|place| place as usize))
    }

    /// All places, in the lexicographic order of their exponents.
    pub(super) fn ascending(&self) -> Vec<u32> {
        let mut places = vec![0];
        for axis in 0..self.degrees.len() {
            let mut more = Vec::with_capacity(self.len());
            for foot in places {
                more.extend(self.ascend(foot as usize, axis).map(|place| place as u32));
            }
            places = more;
        }
        places
    }

    /// For each place, the product of `ratio(axis, exponent)` over the steps that lead up to it.
    pub(super) fn products(&self, field: &Field, ratio: impl Fn(usize, usize) -> u64) -> Vec<u64> {
        let mut values = Vec::with_capacity(self.len());
        for place in 0..self.len() {
            let row = self.row(place);
            values.push(row.iter().rposition(|&exponent| exponent > 0).map_or(field.one(), |axis| {
                field.mul(
                    values[self.below[place * row.len() + axis] as usize],
                    ratio(axis, row[axis] as usize),
                )
            }));
        }
        values
    }

    /// The value of each monomial at `point`.
    pub(super) fn monomials(&self, field: &Field, point: &[u64]) -> Vec<u64> {
        self.products(field, |axis, _| point[axis])
    }
}
