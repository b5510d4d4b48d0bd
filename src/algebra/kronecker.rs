//! A polynomial as one integer, with a digit for each monomial of a box (Kronecker substitution).
//!
//! This is the paper's substitution. It hands products, quotients and gcds of dense polynomials to the
//! engine's own fast algorithms.

use std::convert::Infallible;
use std::ops::ControlFlow;

use super::accumulator::LimbSum;
use super::{Polynomial, Support, slices};
use crate::{Int, Integer};

/// The monomials with at most some degrees, numbered in ascending order.
pub(super) struct Numbering {
    degrees: Vec<u32>,
    strides: Vec<u64>,
}

impl Numbering {
    /// The caller has checked that there are far fewer than `2^64` monomials.
    pub(super) fn new(degrees: &[u32]) -> Self {
        let mut strides = vec![1; degrees.len()];
        for variable in (1..degrees.len()).rev() {
            strides[variable - 1] = strides[variable] * (u64::from(degrees[variable]) + 1);
        }
        Self { degrees: degrees.to_vec(), strides }
    }

    #[inline]
    pub(super) fn position(&self, row: &[u32]) -> u64 {
        row.iter().zip(&self.strides).map(|(&exponent, stride)| u64::from(exponent) * stride).sum()
    }

    /// The exponents at a position.
    pub(super) fn row(&self, mut position: u64) -> impl Iterator<Item = u32> {
        self.strides.iter().map(move |stride| {
            let exponent = position / stride;
            position %= stride;
            exponent as u32
        })
    }

    /// The position of each monomial of some polynomials, with the word for its coefficient.
    pub(super) fn positions(&self, supports: &[Support], words: &[i128]) -> Vec<(usize, i64)> {
        let mut terms = Vec::with_capacity(words.len());
        for support in supports {
            let own = support.rows().zip(&words[terms.len()..]);
            terms.extend(own.map(|(row, &word)| (self.position(row) as usize, word as i64)));
        }
        terms
    }

    /// The exponents at these descending positions within the box, end to end.
    pub(super) fn rows(&self, positions: &[u64]) -> Vec<u32> {
        let mut exponents = Vec::with_capacity(positions.len() * self.degrees.len());
        let (mut row, mut previous) = (self.degrees.clone(), self.position(&self.degrees));
        for &position in positions {
            // Neighbours mostly differ in the last variable alone, which needs no division.
            let step = std::mem::replace(&mut previous, position) - position;
            match row.last_mut() {
                Some(last) if u64::from(*last) >= step => *last -= step as u32,
                _ => row.iter_mut().zip(self.row(position)).for_each(|(slot, exponent)| *slot = exponent),
            }
            exponents.extend(row.iter().copied());
        }
        exponents
    }

    /// The integer whose digits in radix `2^width` are the coefficients.
    pub(super) fn value<I: Integer>(&self, polynomial: &Polynomial<I>, width: u64) -> Int<I> {
        let mut sum = LimbSum::default();
        for (row, coefficient) in polynomial.terms() {
            sum.add(coefficient.is_negative(), &coefficient.limbs(), self.position(row) * width);
        }
        let (mantissa, shift) = sum.finish();
        if shift == 0 { mantissa } else { mantissa << shift }
    }

    /// The polynomial whose coefficients are the balanced digits of `value`, if it is within the box.
    pub(super) fn read<I: Integer>(&self, value: &Int<I>, width: u64) -> Option<Polynomial<I>> {
        let (mut positions, mut digits) = (Vec::new(), Vec::new());
        let ControlFlow::Continue(()) =
            slices::read::<I, Infallible>(value, width, &mut |position, digit| {
                positions.push(position);
                digits.push(digit);
                ControlFlow::Continue(())
            });
        if positions.last().is_some_and(|&top| top > self.position(&self.degrees)) {
            return None;
        }
        positions.reverse();
        digits.reverse();
        digits.shrink_to_fit();
        Some(Polynomial::from_sorted(self.degrees.len(), self.rows(&positions), digits))
    }
}
