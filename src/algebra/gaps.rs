//! Products and quotients with an integer whose limbs are mostly zero, in linear time.
//!
//! A short polynomial has such a value at a point made of powers of two.

use super::accumulator::LimbSum;
use crate::modular::inverse_modulo_word;
use crate::{Int, Integer};

/// Operands shorter than this many limbs are not worth scanning for zeros.
const MIN_SPARSE_LIMBS: usize = 16;

/// An engine's product costs about as much as this many passes over the longer operand.
const MAX_SPARSE_PASSES: usize = 64;

/// The most passes that beat the engine, if the shorter operand has this many limbs. A short
/// product is quadratic, but with a far tighter loop than ours.
fn most_passes(shorter: usize) -> usize {
    (shorter / 4).min(MAX_SPARSE_PASSES)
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
    let most = most_passes(shorter);
    let digits = [0, 1].map(|side| signed_limbs(negative, &limbs[side]).take(most + 1).collect::<Vec<_>>());
    let sparse = (0..2).filter(|&side| digits[side].len() <= most);
    let Some(side) = sparse.min_by_key(|&side| digits[side].len() * limbs[1 - side].len()) else {
        return a * b;
    };
    let mut sum = LimbSum::default();
    for &(offset, negative, factor) in digits[side].iter().rev() {
        sum.add_multiple(negative, &limbs[1 - side], factor, offset);
    }
    let (product, shift) = sum.finish();
    if shift == 0 { product } else { product << shift }
}

/// `a / b`, for a non-zero `b` that divides `a`, in linear time if `b` has few non-zero balanced limbs.
pub(crate) fn divide<I: Integer>(a: &Int<I>, b: &Int<I>) -> Int<I> {
    let shorter = (b.bits().min(a.bits().saturating_sub(b.bits())) / 64) as usize;
    if shorter < MIN_SPARSE_LIMBS {
        return a.div_exact(b);
    }
    let (twos, most) = (b.trailing_zeros().unwrap_or(0), most_passes(shorter));
    let digits: Vec<_> = signed_limbs(false, &(b >> twos).limbs()).take(most + 1).collect();
    if digits.len() > most {
        return a.div_exact(b);
    }
    // Hensel's division: each limb of the quotient is the one that clears the lowest limb left.
    let (_, is_negative, lowest) = digits[0];
    let inverse = inverse_modulo_word(if is_negative { lowest.wrapping_neg() } else { lowest });
    let (dividend, length) = (a >> twos, (a.bits() - b.bits()) as usize / 64 + 1);
    let (mut quotient, mut carry) = (Vec::with_capacity(length), 0_i128);
    for (place, &limb) in dividend.limbs().iter().take(length).enumerate() {
        let (mut low, mut high) = (carry + i128::from(limb), 0_i128);
        let mut subtract = |low: &mut i128, negative: bool, digit: u64, known: u64| {
            let product = u128::from(digit) * u128::from(known);
            let (below, above) = (i128::from(product as u64), (product >> 64) as i128);
            (*low, high) = if negative { (*low + below, high + above) } else { (*low - below, high - above) };
        };
        for &(offset, negative, digit) in digits[1..].iter().take_while(|digit| digit.0 <= place) {
            subtract(&mut low, negative, digit, quotient[place - offset]);
        }
        quotient.push((low as u64).wrapping_mul(inverse));
        subtract(&mut low, is_negative, lowest, quotient[place]);
        carry = (low >> 64) + high;
    }
    Int::from_limbs(a.is_negative() != b.is_negative(), &quotient)
}

#[cfg(all(test, feature = "num-bigint"))]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::modular::Random;

    type Int = crate::Int<crate::engines::NumBigint>;

    #[test]
    fn products_and_quotients_match_those_of_the_engine() {
        for seed in 0..2000 {
            let mut random = Random::seed_from_u64(seed);
            let mut sample = |most_terms: u32| -> Int {
                let term = |random: &mut Random| {
                    let word =
                        [1, -1, i64::MIN, i64::MAX, random.random()][random.random_range(0..5_u32) as usize];
                    Int::from(word) << (random.random_range(0..120) * [64, 61][seed as usize % 2])
                };
                (0..random.random_range(1..=most_terms)).map(|_| term(&mut random)).sum()
            };
            let (few, many) = (sample(6), sample(200));
            let product = &few * &many;
            assert_eq!(
                [multiply(&few, &many), multiply(&many, &few)],
                [product.clone(), product.clone()],
                "seed {seed}"
            );
            assert!(few.bits() == 0 || divide(&product, &few) == many, "seed {seed}");
        }
    }
}
