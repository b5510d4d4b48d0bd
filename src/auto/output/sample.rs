//! An output's value at the first sizing point.

use crate::{Fraction, Integer};

/// A value that loses more bits than this to its gcd has more than a chance factor in it.
const CHANCE_FACTOR_BITS: u64 = 20;

pub(super) struct Sample<I: Integer> {
    value: Fraction<I>,
    unreduced_bits: u64,
}

impl<I: Integer> Sample<I> {
    pub(super) fn new(value: Fraction<I>) -> Self {
        Self { unreduced_bits: value.bits(), value }
    }

    pub(super) fn value(&self) -> &Fraction<I> {
        &self.value
    }

    pub(super) fn bits(&self) -> u64 {
        self.value.bits()
    }

    /// Its size as the box gave it.
    pub(super) fn unreduced_bits(&self) -> u64 {
        self.unreduced_bits
    }

    /// Reduces it, and returns whether a polynomial factor seems to have cancelled.
    pub(super) fn reduce(&mut self) -> bool {
        self.value.reduce();
        self.unreduced_bits > self.bits() + CHANCE_FACTOR_BITS
    }
}
