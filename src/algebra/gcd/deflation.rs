//! Deflation: taking out a monomial, and replacing `x^s` by `x`, to lower the degrees before a gcd.

use std::borrow::Cow;

use crate::algebra::Support;
use crate::{Integer, Polynomial};

/// How two polynomials can be deflated together. Each list has an entry for each variable.
pub(super) struct Deflation {
    /// The lowest powers in each polynomial, and the lesser of the two.
    pub(super) lowest: [Vec<u32>; 2],
    pub(super) shared: Vec<u32>,
    /// The greatest `s` such that both are polynomials in the `s`-th power, apart from those lowest powers.
    pub(super) strides: Vec<u32>,
}

impl Deflation {
    pub(super) fn new([f, g]: [Support; 2]) -> Self {
        let lowest = [f.lowest_powers(), g.lowest_powers()];
        let shared = lowest[0].iter().zip(&lowest[1]).map(|(&p, &q)| p.min(q)).collect();
        let stride = |x: usize| g.stride(x, lowest[1][x], f.stride(x, lowest[0][x], 0)).max(1);
        Self { strides: (0..f.degrees.len()).map(stride).collect(), lowest, shared }
    }

    /// The monomial that divides one side after the shared one is taken out.
    pub(super) fn unshared(&self, side: usize) -> Vec<u32> {
        self.lowest[side].iter().zip(&self.shared).map(|(low, shared)| low - shared).collect()
    }
}

fn is_unchanged(lowest: &[u32], strides: &[u32]) -> bool {
    lowest.iter().zip(strides).all(|(&low, &stride)| low == 0 && stride == 1)
}

/// The polynomial with each exponent `lowest + e·stride` replaced by `e`.
pub(super) fn deflate<'a, I: Integer>(
    polynomial: &'a Polynomial<I>,
    lowest: &[u32],
    strides: &[u32],
) -> Cow<'a, Polynomial<I>> {
    if is_unchanged(lowest, strides) {
        return Cow::Borrowed(polynomial);
    }
    Cow::Owned(polynomial.map_exponents(lowest.len(), |row, new| {
        (0..row.len()).for_each(|x| new[x] = (row[x] - lowest[x]) / strides[x])
    }))
}

/// The inverse of [`deflate`].
pub(super) fn inflate<I: Integer>(
    polynomial: Polynomial<I>,
    lowest: &[u32],
    strides: &[u32],
) -> Polynomial<I> {
    if is_unchanged(lowest, strides) {
        return polynomial;
    }
    polynomial.map_exponents(lowest.len(), |row, new| {
        (0..row.len()).for_each(|x| new[x] = lowest[x] + row[x] * strides[x])
    })
}
