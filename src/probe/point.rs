//! A point that remembers how its coordinates were made.
//!
//! The long coordinates of a probe are `tag·2^shift + offset` for three short numbers. With those at
//! hand, multiplying by a coordinate is a shift, and reading digits in it is cutting slices of bits.

use crate::algebra::Scaled;
use crate::modular::Field;
use crate::radix::Radix;
use crate::{Int, Integer};

/// The number `tag·2^shift + offset`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shifted {
    pub(crate) tag: u64,
    pub(crate) shift: u64,
    pub(crate) offset: u32,
}

impl Shifted {
    /// `2^shift + offset`.
    pub(crate) fn near_power(shift: u64, offset: u32) -> Self {
        Self { tag: 1, shift, offset }
    }

    /// A short number, with no power of two.
    pub(crate) fn short(value: u32) -> Self {
        Self { tag: 0, shift: 0, offset: value }
    }

    fn value<I: Integer>(self) -> Int<I> {
        let multiple = Int::from(self.tag) << self.shift;
        if self.offset == 0 { multiple } else { multiple + Int::from(self.offset) }
    }
}

/// Integer coordinates, with their form if they were made from [`Shifted`] numbers.
#[derive(Clone)]
pub struct Point<I: Integer> {
    coordinates: Vec<Int<I>>,
    /// One for each coordinate, or none.
    forms: Vec<Shifted>,
}

impl<I: Integer> Point<I> {
    pub(crate) fn coordinates(&self) -> &[Int<I>] {
        &self.coordinates
    }

    pub(crate) fn into_coordinates(self) -> Vec<Int<I>> {
        self.coordinates
    }

    /// The size of the largest coordinate.
    pub(crate) fn bits(&self) -> u64 {
        self.coordinates.iter().map(Int::bits).max().unwrap_or(0)
    }

    /// A coordinate with its power of two apart, for evaluating.
    pub(crate) fn scaled(&self, variable: usize) -> Scaled<I> {
        match self.forms.get(variable) {
            Some(&Shifted { tag, shift, offset: 0 }) => Scaled::from_parts(tag.into(), shift),
            Some(_) => self.coordinates[variable].clone().into(),
            None => Scaled::new(&self.coordinates[variable]),
        }
    }

    /// The coordinates modulo a prime.
    pub(crate) fn residues(&self, field: &Field) -> impl Iterator<Item = u64> {
        self.coordinates.iter().enumerate().map(|(variable, coordinate)| match self.forms.get(variable) {
            Some(&Shifted { tag, shift, offset }) => {
                let power =
                    field.mul(field.pow(field.limb_radix(), shift / 64), field.of_word(1 << (shift % 64)));
                field.add(field.mul(field.of_word(tag), power), field.of_word(offset.into()))
            }
            None => field.of_int(coordinate),
        })
    }

    /// A coordinate, which must be at least 2, as a radix for reading digits.
    pub(crate) fn radix(&self, variable: usize) -> Radix<I> {
        match self.forms.get(variable) {
            Some(&Shifted { tag: 1, shift, offset }) => Radix::near_power(shift, offset),
            _ => Radix::new(self.coordinates[variable].clone()),
        }
    }
}

impl<I: Integer> FromIterator<Shifted> for Point<I> {
    fn from_iter<T: IntoIterator<Item = Shifted>>(forms: T) -> Self {
        let forms: Vec<Shifted> = forms.into_iter().collect();
        Self { coordinates: forms.iter().map(|form| form.value()).collect(), forms }
    }
}

impl<I: Integer> FromIterator<Int<I>> for Point<I> {
    fn from_iter<T: IntoIterator<Item = Int<I>>>(coordinates: T) -> Self {
        Self { coordinates: coordinates.into_iter().collect(), forms: Vec::new() }
    }
}
