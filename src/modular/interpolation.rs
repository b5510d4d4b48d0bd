//! Interpolation in one variable at the nodes `1, q, q², …`.
//!
//! With `uᵢ = ∏_{j=1..i} (q^j − 1)`, `Tᵢ = q^(i(i−1)/2)` and the kernel `Kᵢ = (−1)^i·Tᵢ/uᵢ`, the way from
//! values to Newton's form and the way on to coefficients are each one convolution with `K` (Bostan and
//! Schost). So the tables are linear in the number of nodes, and each entry is one dot product.

use super::Field;
use super::univariate::{EuclidStep, scale, trim};

pub(crate) struct Nodes {
    powers: Vec<u64>,
    /// `1/uᵢ`.
    inverse_factorials: Vec<u64>,
    /// `uᵢ/Tᵢ`.
    newton_weights: Vec<u64>,
    kernel: Vec<u64>,
    reversed_kernel: Vec<u64>,
}

impl Nodes {
    /// The tables for up to `count` nodes, or `None` if two of them are equal.
    pub(crate) fn new(field: &Field, ratio: u64, count: usize) -> Option<Self> {
        let powers: Vec<u64> = field.powers(field.one(), ratio).take(count + 1).collect();
        let (mut factorials, mut kernel) = (vec![field.one()], vec![field.one()]);
        for i in 1..=count {
            factorials.push(field.mul(factorials[i - 1], field.sub(powers[i], field.one())));
            kernel.push(field.mul(kernel[i - 1], powers[i - 1]));
        }
        field.invert_all(&mut factorials)?;
        kernel.iter_mut().zip(&factorials).for_each(|(entry, &inverse)| *entry = field.mul(*entry, inverse));
        let mut newton_weights = kernel.clone();
        field.invert_all(&mut newton_weights)?;
        kernel.iter_mut().skip(1).step_by(2).for_each(|entry| *entry = field.sub(0, *entry));
        let reversed_kernel = kernel.iter().rev().copied().collect();
        Some(Self { powers, inverse_factorials: factorials, newton_weights, kernel, reversed_kernel })
    }

    pub(crate) fn node(&self, index: usize) -> u64 {
        self.powers[index]
    }

    /// What the value at node `index` is multiplied by before [`difference`](Self::difference).
    pub(crate) fn weight(&self, index: usize) -> u64 {
        self.inverse_factorials[index]
    }

    /// What each difference is multiplied by on its way to the coefficients.
    pub(crate) fn newton_weight(&self, index: usize) -> u64 {
        self.newton_weights[index]
    }

    /// The kernel `K`, or else that of the inverse convolution, which is `1/uᵢ`.
    pub(crate) fn kernel(&self, is_inverse: bool) -> &[u64] {
        if is_inverse { &self.inverse_factorials } else { &self.kernel }
    }

    /// A non-zero multiple of the divided difference of all the `weighted` values.
    #[inline]
    pub(crate) fn difference(&self, field: &Field, weighted: &[u64]) -> u64 {
        field.dot(weighted, &self.reversed_kernel[self.kernel.len() - weighted.len()..])
    }

    /// From the values at the first nodes to each [`difference`](Self::difference).
    fn to_newton(&self, field: &Field, values: &mut [u64]) {
        values
            .iter_mut()
            .zip(&self.inverse_factorials)
            .for_each(|(value, &weight)| *value = field.mul(*value, weight));
        for last in (1..values.len()).rev() {
            values[last] = self.difference(field, &values[..=last]);
        }
    }

    /// From the differences of [`to_newton`](Self::to_newton) to the coefficients, lowest first.
    fn to_monomials(&self, field: &Field, differences: &mut [u64]) {
        let length = differences.iter().rposition(|&difference| difference != 0).map_or(0, |top| top + 1);
        let terms = &mut differences[..length];
        terms
            .iter_mut()
            .zip(&self.newton_weights)
            .for_each(|(term, &weight)| *term = field.mul(*term, weight));
        for power in 0..length {
            terms[power] =
                field.mul(field.dot(&terms[power..], &self.kernel), self.inverse_factorials[power]);
        }
    }

    /// Rational function reconstruction (Cauchy interpolation): the numerator and the monic denominator
    /// that take these values, if their degrees add up to less than `values.len() − 1`. The value to spare
    /// makes a false fraction unlikely.
    pub(crate) fn fraction(&self, field: &Field, values: &[u64]) -> Option<[Vec<u64>; 2]> {
        let (mut remainder, mut earlier) = (values.to_vec(), vec![0; values.len() + 1]);
        self.to_newton(field, &mut remainder);
        self.to_monomials(field, &mut remainder);
        trim(&mut remainder);
        // The polynomial that vanishes at all nodes is the next one of Newton's basis.
        for (power, coefficient) in earlier.iter_mut().enumerate() {
            *coefficient = field.mul(self.kernel[values.len() - power], self.inverse_factorials[power]);
        }
        let (mut cofactor, mut earlier_cofactor) = (vec![field.one()], Vec::new());
        // Euclid's algorithm loses one degree at each step, except at the true fraction.
        while earlier.len() == remainder.len() + 1 {
            let step = EuclidStep::new(field, &earlier, &remainder);
            step.apply(field, &mut earlier, &remainder);
            step.apply(field, &mut earlier_cofactor, &cofactor);
            if earlier.is_empty() {
                return None;
            }
            std::mem::swap(&mut earlier, &mut remainder);
            std::mem::swap(&mut earlier_cofactor, &mut cofactor);
        }
        let inverse = field.invert(*cofactor.last()?)?;
        Some([remainder, cofactor].map(|mut side| {
            scale(field, &mut side, inverse);
            side
        }))
    }
}
