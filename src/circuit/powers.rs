//! A value during compilation: a rational number times integer powers of gates.

use num_traits::{One, Zero};

use crate::{Error, Int, Integer};

/// `numerator / denominator · ∏ gate^exponent`.
#[derive(Clone)]
pub(crate) struct GateProduct<I: Integer> {
    pub(super) numerator: Int<I>,
    /// Positive.
    pub(super) denominator: Int<I>,
    /// Ascending in the gate, with no zero exponent.
    pub(super) factors: Vec<(u32, i32)>,
}

impl<I: Integer> GateProduct<I> {
    pub(crate) fn constant(value: Int<I>) -> Self {
        Self { numerator: value, denominator: Int::one(), factors: Vec::new() }
    }

    pub(super) fn gate(gate: u32) -> Self {
        Self { factors: vec![(gate, 1)], ..Self::constant(Int::one()) }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub(crate) fn negated_if(self, negative: bool) -> Self {
        if negative { Self { numerator: -self.numerator, ..self } } else { self }
    }

    /// Puts the two integers in lowest terms.
    pub(super) fn cancel(&mut self) {
        if self.is_zero() {
            *self = Self::constant(Int::zero());
        } else if !self.denominator.is_one() && self.numerator.bits() > 1 {
            let common = self.numerator.gcd(&self.denominator);
            self.numerator = self.numerator.div_exact(&common);
            self.denominator = self.denominator.div_exact(&common);
        }
    }
}

/// An exponent, if it is within the limit.
pub(super) fn exponent(wide: Option<i64>) -> Result<i32, Error> {
    let narrow = wide.and_then(|wide| i32::try_from(wide).ok()).filter(|&narrow| narrow != i32::MIN);
    narrow.ok_or_else(|| Error::invalid("powers of powers give an exponent above the limit of 2^31"))
}

/// Sorts `factors`, and adds up the exponents of each gate.
pub(super) fn merge(factors: &mut Vec<(u32, i32)>) -> Result<(), Error> {
    factors.sort_by_key(|&(gate, _)| gate);
    let mut overflow = Ok(0);
    factors.dedup_by(|next, kept| {
        if next.0 == kept.0 {
            match exponent(Some(i64::from(kept.1) + i64::from(next.1))) {
                Ok(sum) => kept.1 = sum,
                error => overflow = error,
            }
        }
        next.0 == kept.0
    });
    factors.retain(|&(_, exponent)| exponent != 0);
    overflow.map(drop)
}
