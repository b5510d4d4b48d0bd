//! The kinds of gate.

use crate::algebra::Monomial;
use crate::{Int, Integer};

/// A polynomial in earlier gates, with its terms laid end to end.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Sum<I: Integer> {
    coefficients: Vec<Int<I>>,
    ends: Vec<usize>,
    /// `(gate, exponent)` pairs.
    factors: Vec<(u32, u32)>,
    /// The highest gate among the factors.
    highest: u32,
}

impl<I: Integer> Sum<I> {
    pub(super) fn with_capacity(terms: usize, factors: usize) -> Self {
        Self {
            coefficients: Vec::with_capacity(terms),
            ends: Vec::with_capacity(terms),
            factors: Vec::with_capacity(factors),
            highest: 0,
        }
    }

    pub(super) fn push(&mut self, coefficient: Int<I>, factors: impl Iterator<Item = (u32, u32)>) {
        self.coefficients.push(coefficient);
        self.factors.extend(factors.inspect(|&(gate, _)| self.highest = self.highest.max(gate)));
        self.ends.push(self.factors.len());
    }

    pub(super) fn terms(&self) -> impl ExactSizeIterator<Item = Monomial<'_, I>> {
        let mut start = 0;
        self.coefficients.iter().zip(&self.ends).map(move |(coefficient, &end)| Monomial {
            coefficient,
            factors: &self.factors[std::mem::replace(&mut start, end)..end],
        })
    }

    pub(super) fn factors(&self) -> &[(u32, u32)] {
        &self.factors
    }
}

/// A square matrix `A` of gates, with `sides` more columns `B`. Its value is `det A`.
pub(super) struct System {
    pub(super) size: usize,
    pub(super) sides: usize,
    /// The `(column, gate)` pairs of each row, without its zeros.
    pub(super) rows: Vec<Vec<(usize, u32)>>,
}

pub(super) enum Gate<I: Integer> {
    Variable,
    Sum(Sum<I>),
    /// Followed by one `Part` for each entry of `det A · A⁻¹B`, row by row.
    System(Box<System>),
    Part {
        system: u32,
    },
}

impl<I: Integer> Gate<I> {
    /// Calls `visit` once for each use of another gate, other than the first `variables`.
    pub(super) fn for_each_operand(&self, variables: usize, mut visit: impl FnMut(usize)) {
        let mut visit = |gate: u32| {
            if gate as usize >= variables {
                visit(gate as usize);
            }
        };
        match self {
            Self::Sum(sum) if sum.highest as usize >= variables => {
                sum.factors.iter().for_each(|&(gate, _)| visit(gate))
            }
            Self::Variable | Self::Sum(_) => {}
            Self::System(system) => system.rows.iter().flatten().for_each(|&(_, gate)| visit(gate)),
            Self::Part { system } => visit(*system),
        }
    }
}
