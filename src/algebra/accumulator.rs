//! Sums of shifted integers.
//!
//! At a point made of powers of two, a term is a short number at a far bit position. Adding it
//! into a buffer of limbs costs its own length, not that of the sum.

use crate::{Int, Integer};

/// A running sum. The signs are kept apart, since a borrow could run the length of the buffer.
#[derive(Default)]
pub(super) struct LimbSum {
    positive_and_negative: [Vec<u64>; 2],
}

impl LimbSum {
    /// Adds `±limbs · factor · 2^(64·offset)`.
    pub(super) fn add_multiple(&mut self, negative: bool, limbs: &[u64], factor: u64, offset: usize) {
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
    let (long, short) =
        if product.len() < factor.len() { (factor, &product[..]) } else { (&product[..], factor) };
    spare.clear();
    spare.resize(long.len() + short.len(), 0);
    for (offset, &limb) in short.iter().enumerate() {
        spare[offset + long.len()] = add_row(&mut spare[offset..offset + long.len()], long, limb);
    }
    trim(spare);
    std::mem::swap(product, spare);
}
