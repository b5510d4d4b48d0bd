//! Balanced digits in any radix, in quasi-linear time.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use num_traits::{One, ToPrimitive, Zero};

use super::slices;
use crate::{Int, Integer};

/// The non-zero digits of a value with their positions, lowest first.
pub(crate) type Digits<I> = Vec<(u64, Int<I>)>;

type Visitor<'a, I> = dyn FnMut(u64, Int<I>) -> ControlFlow<Int<I>> + 'a;

/// A radix `β ≥ 2`, with the powers that reading in it has needed so far.
pub(crate) struct Radix<I: Integer> {
    value: Int<I>,
    /// `(k, r)` if `β = 2^k + r` with a small `r`.
    binary: Option<(u64, u32)>,
    /// `β^(2^i)` from `i = 1`.
    squares: [OnceLock<Int<I>>; 48],
}

impl<I: Integer> Radix<I> {
    pub(crate) fn new(value: Int<I>) -> Self {
        assert!(value >= Int::from(2), "the radix must be at least 2");
        let k = value.bits() - 1;
        let offset = (&value - (Int::one() << k)).to_u32();
        let binary = offset.filter(|&offset| offset == 0 || k > 64).map(|offset| (k, offset));
        Self { value, binary, squares: [const { OnceLock::new() }; 48] }
    }

    pub(crate) fn value(&self) -> &Int<I> {
        &self.value
    }

    /// The digits `dᵢ` with `value = Σ dᵢ·β^i` and `|dᵢ| ≤ β/2`, or the lowest that does not `fit`.
    ///
    /// Costs linear time for a power of two, and `O(M(n) log n)` otherwise.
    pub(crate) fn read(&self, value: &Int<I>, fits: &dyn Fn(&Int<I>) -> bool) -> Result<Digits<I>, Int<I>> {
        let mut digits = Vec::new();
        let visit = &mut |position, digit| {
            if !fits(&digit) {
                return ControlFlow::Break(digit);
            }
            digits.push((position, digit));
            ControlFlow::Continue(())
        };
        let outcome = match self.binary {
            Some((k, 0)) => slices::read(value, k, visit),
            _ => self.split(value, 0, visit),
        };
        outcome.break_value().map_or(Ok(digits), Err)
    }

    /// `β^(2^level)`.
    pub(crate) fn square(&self, level: usize) -> &Int<I> {
        match level.checked_sub(1) {
            None => &self.value,
            Some(below) => self.squares[below].get_or_init(|| self.square(below) * self.square(below)),
        }
    }

    /// Divide and conquer. A run of zero digits leaves a short or zero half, which costs nothing.
    fn split(&self, value: &Int<I>, position: u64, visit: &mut Visitor<'_, I>) -> ControlFlow<Int<I>> {
        if value.is_zero() {
            return ControlFlow::Continue(());
        }
        if value.bits() <= self.value.bits() && (value << 1).abs() <= self.value {
            return visit(position, value.clone());
        }
        let length = value.bits() / self.value.bits();
        if let Some((k, offset)) = self.binary.filter(|&(k, _)| length <= shift_limit(k)) {
            return self.shift_slices(value, k, offset, position, visit);
        }
        let level = length.max(1).ilog2() as usize;
        // The power nearest to half the length balances the two sides.
        let level = level - usize::from(level > 0 && 2 * length < 3 << level);
        let (high, low) = split_balanced(value, self.square(level));
        self.split(&low, position, visit)?;
        self.split(&high, position + (1 << level), visit)
    }

    /// Reads slices in radix `2^k = β − offset`, and rewrites that polynomial in `β`.
    fn shift_slices(
        &self,
        value: &Int<I>,
        k: u64,
        offset: u32,
        position: u64,
        visit: &mut Visitor<'_, I>,
    ) -> ControlFlow<Int<I>> {
        let mut rows = Vec::new();
        slices::read::<I, Int<I>>(value, k, &mut |row, slice| {
            rows.resize(row as usize, Int::zero());
            rows.push(slice);
            ControlFlow::Continue(())
        })?;
        let (offset, count, mut carry) = (Int::from(offset), rows.len(), Int::zero());
        for done in 0..count {
            for row in (done..count - 1).rev() {
                let excess = &rows[row + 1] * &offset;
                rows[row] -= excess;
            }
            let digit;
            (carry, digit) = split_balanced(&(std::mem::take(&mut rows[done]) + carry), &self.value);
            if !digit.is_zero() {
                visit(position + done as u64, digit)?;
            }
        }
        self.split(&carry, position + count as u64, visit)
    }
}

/// The most digits for which the quadratic number of linear passes in `shift_slices` beats division.
fn shift_limit(k: u64) -> u64 {
    (12 + k / 128).min(128)
}

/// `(high, low)` with `value = high · modulus + low` and `|low| ≤ modulus / 2`.
fn split_balanced<I: Integer>(value: &Int<I>, modulus: &Int<I>) -> (Int<I>, Int<I>) {
    let (high, low) = value.floor_div_rem(modulus);
    let is_small = low.bits() + 1 < modulus.bits() || &low << 1 <= *modulus;
    if is_small { (high, low) } else { (high + 1, low - modulus) }
}
