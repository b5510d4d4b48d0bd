//! A polynomial as one integer, with a digit for each monomial of a box (Kronecker's substitution).
//!
//! This is the paper's substitution. It hands products, quotients and gcds of dense polynomials to the
//! engine's own fast algorithms.

use std::convert::Infallible;
use std::ops::ControlFlow;

use super::accumulator::Accumulator;
use super::{Polynomial, slices};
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

    /// The polynomial with these non-zero coefficients, at descending positions within the box.
    pub(super) fn polynomial<I: Integer>(&self, terms: impl Iterator<Item = (u64, Int<I>)>) -> Polynomial<I> {
        let (variables, expected) = (self.degrees.len(), terms.size_hint().0);
        let (mut exponents, mut coefficients) =
            (Vec::with_capacity(expected * variables), Vec::with_capacity(expected));
        let (mut row, mut previous) = (self.degrees.clone(), self.position(&self.degrees));
        for (position, coefficient) in terms {
            // Neighbours mostly differ in the last variable alone, which needs no division.
            let step = std::mem::replace(&mut previous, position) - position;
            match row.last_mut() {
                Some(last) if u64::from(*last) >= step => *last -= step as u32,
                _ => row.iter_mut().zip(self.row(position)).for_each(|(slot, exponent)| *slot = exponent),
            }
            exponents.extend(row.iter().copied());
            coefficients.push(coefficient);
        }
        Polynomial::from_sorted(variables, exponents, coefficients)
    }

    /// The integer whose digits in radix `2^width` are the coefficients.
    pub(super) fn value<I: Integer>(&self, polynomial: &Polynomial<I>, width: u64) -> Int<I> {
        let mut sum = Accumulator::default();
        for (row, coefficient) in polynomial.terms() {
            sum.add(coefficient.is_negative(), &coefficient.limbs(), self.position(row) * width);
        }
        let (mantissa, shift) = sum.finish();
        if shift == 0 { mantissa } else { mantissa << shift }
    }

    /// The polynomial whose coefficients are the balanced digits of `value`, if it is within the box.
    pub(super) fn read<I: Integer>(&self, value: &Int<I>, width: u64) -> Option<Polynomial<I>> {
        let mut digits = Vec::new();
        let ControlFlow::Continue(()) =
            slices::read::<I, Infallible>(value, width, &mut |position, digit| {
                digits.push((position, digit));
                ControlFlow::Continue(())
            });
        let fits = digits.last().is_none_or(|top| top.0 <= self.position(&self.degrees));
        fits.then(|| self.polynomial(digits.into_iter().rev()))
    }
}
