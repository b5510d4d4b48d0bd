//! The way from the values on a staircase to the coefficients, and back.
//!
//! In one variable that is a scaling, a convolution, a scaling, the transposed convolution and a scaling again
//! ([`Nodes`]). Here each convolution runs along one variable after another, and the scalings of all are joined.

use super::staircase::{Grid, Staircase};
use super::view::Image;
use crate::modular::{Field, Nodes};
use crate::tape::Convolution;

/// Columns with about so many values in all go through the transform together, and stay in the cache meanwhile.
const VALUES_TOGETHER: usize = 1 << 14;

pub(super) struct Transform<'a> {
    field: &'a Field,
    staircase: &'a Staircase,
    grid: &'a Grid,
    /// For each variable, the places of each run along it from its foot, laid end to end, and their lengths. The
    /// longest come first.
    fibres: Vec<[Vec<u32>; 2]>,
    /// For each place, its factor in each of the three scalings.
    scalings: [Vec<u64>; 3],
    descending: Vec<u32>,
}

impl<'a> Transform<'a> {
    pub(super) fn new(field: &'a Field, staircase: &'a Staircase, grid: &'a Grid) -> Self {
        let fibres = |axis: usize| {
            let mut is_top = vec![true; staircase.len()];
            (0..staircase.len())
                .filter_map(|place| staircase.descend(place, axis).nth(1))
                .for_each(|lower| is_top[lower] = false);
            let length = |top: usize| staircase.row(top)[axis] + 1;
            let mut tops: Vec<usize> =
                (0..staircase.len()).filter(|&top| is_top[top] && length(top) > 1).collect();
            tops.sort_by_cached_key(|&top| std::cmp::Reverse(length(top)));
            let mut places = Vec::new();
            for &top in &tops {
                let start = places.len();
                places.extend(staircase.descend(top, axis).map(|place| place as u32));
                places[start..].reverse();
            }
            [places, tops.into_iter().map(length).collect()]
        };
        let products = |weight: fn(&Nodes, usize) -> u64| -> Vec<u64> {
            let product = |place| {
                let factors =
                    staircase.row(place).iter().zip(&grid.nodes).filter(|(exponent, _)| **exponent > 0);
                factors.fold(field.one(), |all, (&exponent, nodes)| {
                    field.mul(all, weight(nodes, exponent as usize))
                })
            };
            (0..staircase.len()).map(product).collect()
        };
        let (first, mut inverse_base) = (products(Nodes::weight), grid.base.clone());
        field.invert_all(&mut inverse_base).expect("a base has no zero");
        let last = staircase
            .monomials(field, &inverse_base)
            .iter()
            .zip(&first)
            .map(|(&a, &b)| field.mul(a, b))
            .collect();
        let mut keys: Vec<(u128, u32)> =
            (0..staircase.len()).map(|place| (staircase.key(staircase.row(place)), place as u32)).collect();
        keys.sort_unstable();
        Self {
            fibres: (0..staircase.degrees().len()).map(fibres).collect(),
            scalings: [first, products(Nodes::newton_weight), last],
            descending: keys.iter().rev().map(|&(_, place)| place).collect(),
            field,
            staircase,
            grid,
        }
    }

    /// About the products that one output takes.
    pub(super) fn work(&self) -> u64 {
        let lengths = self.fibres.iter().flat_map(|[_, lengths]| lengths);
        lengths.map(|&length| u64::from(length) * u64::from(length + 8)).sum()
    }

    /// How many columns should be given at a time.
    pub(super) fn columns_together(&self) -> usize {
        VALUES_TOGETHER.div_ceil(self.staircase.len())
    }

    /// Turns the value at each place into the coefficient there.
    pub(super) fn interpolate(&self, columns: &mut [Vec<u64>]) {
        self.run(&self.scalings, false, columns);
    }

    /// The value at each place of each of `images`, whose terms are all on the staircase.
    pub(super) fn evaluate<'i>(&self, images: impl Iterator<Item = &'i Image>) -> Vec<Vec<u64>> {
        let column = |image: &Image| {
            let mut column = vec![0; self.staircase.len()];
            image.terms().for_each(|(row, coefficient)| column[self.staircase.place(row)] = coefficient);
            column
        };
        let (mut columns, mut inverses): (Vec<_>, _) = (images.map(column).collect(), self.scalings.clone());
        inverses.reverse();
        inverses.iter_mut().for_each(|scaling| self.field.invert_all(scaling).expect("no weight is zero"));
        self.run(&inverses, true, &mut columns);
        columns
    }

    fn run(&self, scalings: &[Vec<u64>; 3], is_inverse: bool, columns: &mut [Vec<u64>]) {
        let field = self.field;
        for (scaling, is_backward) in scalings.iter().zip([Some(is_inverse), Some(!is_inverse), None]) {
            for column in &mut *columns {
                column
                    .iter_mut()
                    .zip(scaling)
                    .for_each(|(value, &factor)| *value = field.mul(*value, factor));
            }
            let Some(is_backward) = is_backward else { return };
            for ([places, lengths], nodes) in self.fibres.iter().zip(&self.grid.nodes) {
                let mut rest = &places[..];
                let runs: Vec<&[u32]> =
                    lengths.iter().filter_map(|&length| rest.split_off(..length as usize)).collect();
                Convolution { field, kernel: nodes.kernel(is_inverse), runs: &runs, is_backward, columns }
                    .run();
            }
        }
    }

    /// The polynomial with these `coefficients`, one for each place.
    pub(super) fn image(&self, coefficients: &[u64]) -> Image {
        let mut image = Image::default();
        for place in
            self.descending.iter().map(|&place| place as usize).filter(|&place| coefficients[place] != 0)
        {
            image.exponents.extend(self.staircase.row(place));
            image.coefficients.push(coefficients[place]);
        }
        image
    }

    /// The same, given the coefficients of each power of `axis`, which follows the staircase's variables.
    pub(super) fn image_with(&self, axis: usize, powers: &[Vec<u64>]) -> Image {
        let mut image = Image::default();
        for place in self.descending.iter().map(|&place| place as usize) {
            for (power, coefficients) in powers.iter().enumerate().rev().filter(|power| power.1[place] != 0) {
                let start = image.exponents.len();
                image.exponents.extend(self.staircase.row(place));
                image.exponents[start + axis] = power as u32;
                image.coefficients.push(coefficients[place]);
            }
        }
        image
    }
}
