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
    /// For each variable, the places of each run along it from its foot, laid end to end, and the start and the
    /// length of each run. The longest come first.
    fibres: Vec<(Vec<u32>, Vec<[u32; 2]>)>,
    /// For each place, its factor in each of the three scalings.
    scalings: [Vec<u64>; 3],
    descending: Vec<u32>,
}

impl<'a> Transform<'a> {
    pub(super) fn new(field: &'a Field, staircase: &'a Staircase, grid: &'a Grid) -> Self {
        let fibres = |axis: usize| {
            let (mut places, mut runs) = (Vec::with_capacity(staircase.len()), Vec::new());
            for foot in (0..staircase.len()).filter(|&foot| staircase.row(foot)[axis] == 0) {
                let start = places.len();
                places.extend(staircase.ascend(foot, axis).map(|place| place as u32));
                match places.len() - start {
                    1 => places.truncate(start),
                    length => runs.push([start as u32, length as u32]),
                }
            }
            runs.sort_by_key(|&[_, length]| std::cmp::Reverse(length));
            (places, runs)
        };
        let products = |weight: fn(&Nodes, usize) -> u64| -> Vec<u64> {
            let ratios = |(nodes, &degree): (&Nodes, &u32)| {
                let mut ratios: Vec<u64> =
                    (0..degree as usize).map(|exponent| weight(nodes, exponent)).collect();
                field.invert_all(&mut ratios).expect("no weight is zero");
                (1..)
                    .zip(&mut ratios)
                    .for_each(|(exponent, ratio)| *ratio = field.mul(*ratio, weight(nodes, exponent)));
                ratios
            };
            let ratios: Vec<Vec<u64>> = grid.nodes.iter().zip(staircase.degrees()).map(ratios).collect();
            staircase.products(field, |axis, exponent| ratios[axis][exponent - 1])
        };
        let (first, mut inverse_base) = (products(Nodes::weight), grid.base.clone());
        field.invert_all(&mut inverse_base).expect("a base has no zero");
        let last = staircase
            .monomials(field, &inverse_base)
            .iter()
            .zip(&first)
            .map(|(&a, &b)| field.mul(a, b))
            .collect();
        Self {
            fibres: (0..staircase.degrees().len()).map(fibres).collect(),
            scalings: [first, products(Nodes::newton_weight), last],
            descending: staircase.ascending().into_iter().rev().collect(),
            field,
            staircase,
            grid,
        }
    }

    /// About the products that one output takes.
    pub(super) fn work(&self) -> u64 {
        let runs = self.fibres.iter().flat_map(|(_, runs)| runs);
        runs.map(|&[_, length]| u64::from(length) * u64::from(length + 8)).sum()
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
            for ((places, runs), nodes) in self.fibres.iter().zip(&self.grid.nodes) {
                let runs: Vec<&[u32]> = runs
                    .iter()
                    .map(|&[start, length]| &places[start as usize..][..length as usize])
                    .collect();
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
