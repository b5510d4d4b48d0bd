//! Sums and negations of polynomials.

use std::cmp::Ordering;

use num_traits::Zero;

use super::Polynomial;
use crate::{Int, Integer};

impl<I: Integer> Polynomial<I> {
    pub(super) fn negated(mut self) -> Self {
        self.map_coefficients(|coefficient| -coefficient);
        self
    }

    /// `self ± other`, by one merge.
    pub(super) fn plus(&self, other: &Self, subtract: bool) -> Self {
        let variables = self.variables().max(other.variables());
        let (a, b) = (self.widened(variables), other.widened(variables));
        let most = a.terms().len() + b.terms().len();
        let (mut exponents, mut coefficients) =
            (Vec::with_capacity(most * variables), Vec::with_capacity(most));
        let mut push = |row: &[u32], coefficient: Int<I>| {
            if !coefficient.is_zero() {
                exponents.extend_from_slice(row);
                coefficients.push(coefficient);
            }
        };
        let signed = |coefficient: &Int<I>| if subtract { -coefficient } else { coefficient.clone() };
        let (mut left, mut right) = (a.terms().peekable(), b.terms().peekable());
        while let (Some(&(row, p)), Some(&(other_row, q))) = (left.peek(), right.peek()) {
            let order = row.cmp(other_row);
            match order {
                Ordering::Greater => push(row, p.clone()),
                Ordering::Less => push(other_row, signed(q)),
                Ordering::Equal => push(row, if subtract { p - q } else { p + q }),
            }
            left.next_if(|_| order.is_ge());
            right.next_if(|_| order.is_le());
        }
        left.for_each(|(row, p)| push(row, p.clone()));
        right.for_each(|(row, q)| push(row, signed(q)));
        Self::from_sorted(variables, exponents, coefficients)
    }
}
