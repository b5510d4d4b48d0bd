//! Balanced digits in radix `2^k`, read as slices of bits in linear time.

use std::ops::ControlFlow;

use crate::{Int, Integer};

/// The 64 bits of `limbs` from bit `start` up.
#[inline]
fn word_at(limbs: &[u64], start: u64) -> u64 {
    let limb = |index: u64| u128::from(limbs.get(index as usize).copied().unwrap_or(0));
    ((limb(start / 64 + 1) << 64 | limb(start / 64)) >> (start % 64)) as u64
}

/// Adds 1 to `limbs`, dropping the last carry.
fn increment(limbs: &mut [u64]) {
    for limb in limbs {
        *limb = limb.wrapping_add(1);
        if *limb != 0 {
            return;
        }
    }
}

/// Passes each non-zero digit of `value` and its position to `visit`, lowest first.
pub(crate) fn read<I: Integer, B>(
    value: &Int<I>,
    k: u64,
    visit: &mut dyn FnMut(u64, Int<I>) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let (limbs, end) = (value.limbs(), value.bits());
    let mut slice = Vec::new();
    // A slice whose top bit is set stands for a negative digit, and lends 1 to the next.
    let (mut position, mut carry) = (0, false);
    while position * k <= end {
        let start = position * k;
        // A zero digit is a run of zeros or, after a carry, a run of ones.
        let (filler, first) = (if carry { u64::MAX } else { 0 }, (start / 64) as usize);
        let run = limbs.get(first..).unwrap_or(&[]).iter().take_while(|&&limb| limb == filler).count();
        let skipped = (64 * (first + run) as u64).saturating_sub(start) / k;
        if skipped > 0 {
            position += skipped;
            continue;
        }
        let width = k.min(end + 1 - start);
        let negative = word_at(&limbs, start + width - 1) & 1 == 1;
        let flip = if negative { u64::MAX } else { 0 };
        slice.clear();
        slice.extend((0..width.div_ceil(64)).map(|limb| word_at(&limbs, start + 64 * limb) ^ flip));
        slice[((width - 1) / 64) as usize] &= u64::MAX >> (width.wrapping_neg() % 64);
        if carry != negative {
            increment(&mut slice);
        }
        if let Some(top) = slice.iter().rposition(|&limb| limb != 0) {
            visit(position, Int::from_limbs(negative != value.is_negative(), &slice[..=top]))?;
        }
        (position, carry) = (position + 1, negative);
    }
    ControlFlow::Continue(())
}
