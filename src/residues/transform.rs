//! The way from the values on a staircase to the coefficients, one variable after another.

use super::staircase::{Grid, Staircase};
use super::view::Image;
use crate::modular::{Field, Nodes};

pub(super) struct Transform<'a> {
    staircase: &'a Staircase,
    grid: &'a Grid,
    /// For each variable, the places of each run along it from its foot, laid end to end, and their lengths.
    fibres: Vec<[Vec<u32>; 2]>,
    /// The monomials at the inverse of the base.
    unscaling: Vec<u64>,
    descending: Vec<u32>,
}

impl<'a> Transform<'a> {
    pub(super) fn new(field: &Field, staircase: &'a Staircase, grid: &'a Grid) -> Self {
        let fibres = |axis: usize| {
            let (mut places, mut lengths, mut is_seen) =
                (Vec::new(), Vec::new(), vec![false; staircase.len()]);
            for top in (0..staircase.len()).rev() {
                if !is_seen[top] && staircase.row(top)[axis] > 0 {
                    let start = places.len();
                    places.extend(
                        staircase
                            .descend(top, axis)
                            .inspect(|&place| is_seen[place] = true)
                            .map(|place| place as u32),
                    );
                    places[start..].reverse();
                    lengths.push((places.len() - start) as u32);
                }
            }
            [places, lengths]
        };
        let mut inverse_base = grid.base.clone();
        field.invert_all(&mut inverse_base).expect("a base has no zero");
        let mut keys: Vec<(u128, u32)> = staircase.places.iter().map(|(&key, &place)| (key, place)).collect();
        keys.sort_unstable();
        Self {
            fibres: (0..staircase.degrees().len()).map(fibres).collect(),
            unscaling: staircase.monomials(field, &inverse_base),
            descending: keys.iter().rev().map(|&(_, place)| place).collect(),
            staircase,
            grid,
        }
    }

    /// About the products that one output takes.
    pub(super) fn work(&self) -> u64 {
        self.fibres
            .iter()
            .flat_map(|[_, lengths]| lengths)
            .map(|&length| u64::from(length) * u64::from(length + 8))
            .sum()
    }

    /// Turns the value at each place into the coefficient there.
    pub(super) fn apply(&self, field: &Field, values: &mut [u64]) {
        let mut fibre = Vec::new();
        for step in [Nodes::to_newton, Nodes::to_monomials] {
            for ([places, lengths], nodes) in self.fibres.iter().zip(&self.grid.nodes) {
                let mut rest = &places[..];
                for places in lengths.iter().filter_map(|&length| rest.split_off(..length as usize)) {
                    fibre.clear();
                    fibre.extend(places.iter().map(|&place| values[place as usize]));
                    if fibre.iter().any(|&value| value != 0) {
                        step(nodes, field, &mut fibre);
                        places.iter().zip(&fibre).for_each(|(&place, &value)| values[place as usize] = value);
                    }
                }
            }
        }
        values
            .iter_mut()
            .zip(&self.unscaling)
            .for_each(|(value, &factor)| *value = field.mul(*value, factor));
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
