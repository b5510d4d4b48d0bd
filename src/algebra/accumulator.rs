//! Sums of shifted integers, and products with integers whose limbs are mostly zero.
//!
//! At a point made of powers of two, a term is a short number at a far bit position. Adding it
//! into a buffer of limbs costs its own length, not that of the sum.

use crate::{Int, Integer};

/// Operands shorter than this many limbs are not worth scanning for zeros.
const MIN_SPARSE_LIMBS: usize = 16;

/// An engine's product costs about as much as this many passes over the longer operand.
const MAX_SPARSE_PASSES: usize = 64;

/// A running sum. The signs are kept apart, since a borrow could run the length of the buffer.
#[derive(Default)]
pub(super) struct Accumulator {
    positive_and_negative: [Vec<u64>; 2],
}

impl Accumulator {
    /// Adds `±limbs · factor · 2^(64·offset)`.
    fn add_multiple(&mut self, negative: bool, limbs: &[u64], factor: u64, offset: usize) {
        let buffer = &mut self.positive_and_negative[usize::from(negative)];
        let end = offset + limbs.len();
        if buffer.len() <= end {
            buffer.resize(end + 1, 0);
        }
        let mut carry = add_row(&mut buffer[offset..end], limbs, factor);
        for slot in &mut buffer[end..] {
            let overflow;
            (*slot, overflow) = slot.overflowing_add(carry);
            if !overflow {
                return;
            }
            carry = 1;
        }
        buffer.push(1);
    }

    /// Adds `±limbs · 2^shift`.
    pub(super) fn add(&mut self, negative: bool, limbs: &[u64], shift: u64) {
        self.add_multiple(negative, limbs, 1 << (shift % 64), (shift / 64) as usize);
    }

    /// `(m, s)` such that the sum is `m · 2^s`.
    pub(super) fn finish<I: Integer>(self) -> (Int<I>, u64) {
        let [mut large, mut small] = self.positive_and_negative;
        trim(&mut large);
        trim(&mut small);
        let negative =
            large.len().cmp(&small.len()).then_with(|| large.iter().rev().cmp(small.iter().rev())).is_lt();
        if negative {
            std::mem::swap(&mut large, &mut small);
        }
        let (low, high) = large.split_at_mut(small.len());
        let mut borrow = false;
        for (slot, &limb) in low.iter_mut().zip(&small) {
            let difference = u128::from(*slot).wrapping_sub(u128::from(limb) + u128::from(borrow));
            (*slot, borrow) = (difference as u64, difference >> 64 != 0);
        }
        for slot in high {
            if !borrow {
                break;
            }
            (*slot, borrow) = slot.overflowing_sub(1);
        }
        drop(small);
        let zeros = large.iter().position(|&limb| limb != 0).unwrap_or(0);
        (Int::from_limbs(negative, &large[zeros..]), 64 * zeros as u64)
    }
}

fn trim(limbs: &mut Vec<u64>) {
    limbs.truncate(limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1));
}

/// `target += limbs · factor`; returns the limb carried out.
#[inline]
fn add_row(target: &mut [u64], limbs: &[u64], factor: u64) -> u64 {
    let mut carry = 0;
    for (slot, &limb) in target.iter_mut().zip(limbs) {
        let wide = u128::from(limb) * u128::from(factor) + u128::from(*slot) + u128::from(carry);
        (*slot, carry) = (wide as u64, (wide >> 64) as u64);
    }
    carry
}

/// `product *= factor` by the schoolbook method, for short operands. `spare` saves allocations.
pub(super) fn multiply_limbs(product: &mut Vec<u64>, factor: &[u64], spare: &mut Vec<u64>) {
    let length = product.len();
    spare.clear();
    spare.resize(length + factor.len(), 0);
    for (offset, &limb) in factor.iter().enumerate() {
        spare[offset + length] = add_row(&mut spare[offset..offset + length], product, limb);
    }
    trim(spare);
    std::mem::swap(product, spare);
}

/// The non-zero balanced digits of `value` in radix `2^64`, as `(index, negative, magnitude)`.
pub(crate) fn signed_limbs(negative: bool, limbs: &[u64]) -> impl Iterator<Item = (usize, bool, u64)> {
    let mut carry = false;
    limbs.iter().chain(&[0]).enumerate().filter_map(move |(index, &limb)| {
        let (digit, overflow) = limb.overflowing_add(carry.into());
        let digit = digit as i64;
        carry = overflow || digit < 0;
        (digit != 0).then_some((index, (digit < 0) != negative, digit.unsigned_abs()))
    })
}

/// `a · b`, in linear time if either has few non-zero balanced limbs.
pub(crate) fn multiply<I: Integer>(a: &Int<I>, b: &Int<I>) -> Int<I> {
    let shorter = (a.bits().min(b.bits()) / 64) as usize;
    if shorter < MIN_SPARSE_LIMBS {
        return a * b;
    }
    let (negative, limbs) = (a.is_negative() != b.is_negative(), [a.limbs(), b.limbs()]);
    let most = (shorter / 4).min(MAX_SPARSE_PASSES);
    let digits = [0, 1].map(|side| signed_limbs(negative, &limbs[side]).take(most + 1).collect::<Vec<_>>());
    let sparse = (0..2).filter(|&side| digits[side].len() <= most);
    let Some(side) = sparse.min_by_key(|&side| digits[side].len() * limbs[1 - side].len()) else {
        return a * b;
    };
    let mut sum = Accumulator::default();
    for &(offset, negative, factor) in digits[side].iter().rev() {
        sum.add_multiple(negative, &limbs[1 - side], factor, offset);
    }
    let (product, shift) = sum.finish();
    if shift == 0 { product } else { product << shift }
}
