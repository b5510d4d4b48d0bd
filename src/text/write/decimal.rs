//! The decimal digits of coefficients. An answer has millions of a few limbs each, for which an engine's own
//! conversion spends most of its time on allocating and on formatting.

use crate::{Int, Integer};

/// Past this many limbs, the engine's subquadratic conversion is the faster.
const MOST_LIMBS: usize = 32;

/// The highest power of ten in a limb.
const CHUNK_DIGITS: usize = 19;
const CHUNK: u64 = 10_u64.pow(CHUNK_DIGITS as u32);

/// Buffers that serve one number after another.
#[derive(Default)]
pub(super) struct Decimal {
    limbs: Vec<u64>,
    chunks: Vec<u64>,
    short: itoa::Buffer,
    text: String,
}

/// The quotient and the remainder of `high·2^64 + low` by [`CHUNK`], for a `high` below it. Two products stand in
/// for the division (Möller and Granlund).
fn divide(high: u64, low: u64) -> (u64, u64) {
    const RECIPROCAL: u128 = u128::MAX / CHUNK as u128 - (1 << 64);
    let estimate = RECIPROCAL * u128::from(high) + (u128::from(high) << 64 | u128::from(low));
    let mut quotient = ((estimate >> 64) as u64).wrapping_add(1);
    let mut remainder = low.wrapping_sub(quotient.wrapping_mul(CHUNK));
    let is_too_high = u64::from(remainder > estimate as u64);
    (quotient, remainder) = (quotient.wrapping_sub(is_too_high), remainder.wrapping_add(is_too_high * CHUNK));
    if remainder >= CHUNK { (quotient + 1, remainder - CHUNK) } else { (quotient, remainder) }
}

impl Decimal {
    /// The digits of the magnitude of `number`.
    pub(super) fn of<I: Integer>(&mut self, number: &Int<I>) -> &str {
        if number.bits() > 64 * MOST_LIMBS as u64 {
            self.text = number.0.to_decimal();
            return self.text.trim_start_matches('-');
        }
        self.of_limbs(&number.limbs())
    }

    fn of_limbs(&mut self, given: &[u64]) -> &str {
        let Self { limbs, chunks, short, text } = self;
        if let [] | [_] = given {
            return short.format(given.first().copied().unwrap_or(0));
        }
        given.clone_into(limbs);
        while limbs.len() > 1 {
            let mut remainder = 0;
            limbs.iter_mut().rev().for_each(|limb| (*limb, remainder) = divide(remainder, *limb));
            limbs.pop_if(|top| *top == 0);
            chunks.push(remainder);
        }
        short.format(limbs[0]).clone_into(text);
        while let Some(chunk) = chunks.pop() {
            let digits = short.format(chunk);
            text.extend(std::iter::repeat_n('0', CHUNK_DIGITS - digits.len()));
            text.push_str(digits);
        }
        text
    }
}

#[cfg(all(test, any(feature = "malachite", feature = "num-bigint")))]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_engine_around_powers_of_every_length() {
        let mut decimal = Decimal::default();
        for (base, exponent) in
            [2, 3, 10].into_iter().flat_map(|base| (0..2200).map(move |power| (base, power)))
        {
            for offset in [-1, 0, 1] {
                let number = Int::<crate::TestEngine>::from(base).pow(exponent) + offset;
                assert_eq!(decimal.of(&-&number), number.to_string());
            }
        }
    }
}
