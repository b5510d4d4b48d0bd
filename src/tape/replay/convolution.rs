//! Many short convolutions with one kernel, side by side in the lanes that the replay uses.

use pulp::{Arch, Simd, WithSimd};

use super::machine::Lanes;
use super::vectors::{Block, Vectors};
use super::{FEWEST_POINTS_IN_VECTORS, MOST_LANES};
use crate::modular::Field;

/// Replaces each run `v` of each column by `wₖ = Σ kernel[k − i]·vᵢ`, over `i ≤ k`. The kernel starts with 1.
pub(crate) struct Convolution<'a> {
    /// Its prime must fit the lanes.
    pub(crate) field: &'a Field,
    pub(crate) kernel: &'a [u64],
    /// The places of each run, the longest first. No two share one.
    pub(crate) runs: &'a [&'a [u32]],
    /// Whether each run is read from its end, which transposes the convolution.
    pub(crate) is_backward: bool,
    pub(crate) columns: &'a mut [Vec<u64>],
}

impl Convolution<'_> {
    pub(crate) fn run(self) {
        match Arch::new() {
            Arch::Scalar => self.one_by_one(),
            _ if self.runs.len() * self.columns.len() < FEWEST_POINTS_IN_VECTORS => self.one_by_one(),
            arch => arch.dispatch(self),
        }
    }

    /// The portable twin.
    pub(super) fn one_by_one(self) {
        let (reversed, mut values) = (Vec::from_iter(self.kernel.iter().rev().copied()), Vec::new());
        for column in self.columns {
            for run in self.runs {
                let place = |k: usize| run[if self.is_backward { run.len() - 1 - k } else { k }] as usize;
                values.clear();
                for k in 0..run.len() {
                    values.push(column[place(k)]);
                    column[place(k)] = self.field.dot(&values, &reversed[reversed.len() - values.len()..]);
                }
            }
        }
    }
}

impl WithSimd for Convolution<'_> {
    type Output = ();

    /// The map is linear, so the values stay in the field's own form, and only the kernel is taken out of it.
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { field, kernel, runs, is_backward, columns } = self;
        let (lanes, prime) = (Vectors::alike(simd, std::slice::from_ref(field)), field.prime() as i64);
        let reversed: Vec<f64> =
            kernel[..runs[0].len()].iter().rev().map(|&entry| field.to_signed(entry) as f64).collect();
        let (width, count) = (lanes.width(), columns.len());
        let mut pairs = runs.iter().flat_map(|&run| (0..count).map(move |column| (run, column)));
        let mut blocks: Vec<Block<S>> = vec![bytemuck::Zeroable::zeroed(); reversed.len()];
        let mut batch = Vec::with_capacity(MOST_LANES);
        loop {
            batch.clear();
            batch.extend(pairs.by_ref().take(width));
            let Some(length) = batch.first().map(|(run, _)| run.len()) else { return };
            // What a lane holds past the end of its run is left from earlier ones, and reaches nothing that is kept.
            let offset = |run: &[u32], k: usize| width * if is_backward { run.len() - 1 - k } else { k };
            let doubles: &mut [f64] = bytemuck::cast_slice_mut(&mut blocks);
            for (lane, &(run, column)) in batch.iter().enumerate() {
                for (k, &place) in run.iter().enumerate() {
                    let value = columns[column][place as usize] as i64;
                    doubles[offset(run, k) + lane] =
                        (value - if value > prime / 2 { prime } else { 0 }) as f64;
                }
            }
            for k in (1..length).rev() {
                blocks[k] = lanes.weighted_sum(blocks[k], &blocks[..k], &reversed[reversed.len() - 1 - k..]);
            }
            let doubles: &[f64] = bytemuck::cast_slice(&blocks);
            for (lane, &(run, column)) in batch.iter().enumerate() {
                for (k, &place) in run.iter().enumerate() {
                    let value = doubles[offset(run, k) + lane] as i64;
                    columns[column][place as usize] = (value + (value >> 63 & prime)) as u64;
                }
            }
        }
    }
}
