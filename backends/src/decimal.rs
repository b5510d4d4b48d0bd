//! Decimal conversion by divide and conquer, for engines whose own is quadratic or missing.

use std::fmt::Write;

use crate::Integer;

/// The most decimal digits that always fit an `i64`.
const WORD_DIGITS: usize = 18;

/// `10^(WORD_DIGITS · 2^level)` for each level at which a number of `digits` digits splits.
fn split_powers<I: Integer>(digits: usize) -> Vec<I> {
    let mut powers: Vec<I> = Vec::new();
    while WORD_DIGITS << powers.len() < digits {
        powers.push(match powers.last() {
            Some(last) => last.times(last),
            None => I::from_word(10_i64.pow(WORD_DIGITS as u32)),
        });
    }
    powers
}

pub(crate) fn parse<I: Integer>(digits: &[u8]) -> I {
    join(digits, &split_powers(digits.len()))
}

fn join<I: Integer>(digits: &[u8], powers: &[I]) -> I {
    let Some((power, lower)) = powers.split_last() else {
        return I::from_word(digits.iter().fold(0, |value, digit| 10 * value + i64::from(digit - b'0')));
    };
    let (high, low) = digits.split_at(digits.len().saturating_sub(WORD_DIGITS << lower.len()));
    if high.is_empty() { join(low, lower) } else { join(high, lower).times(power).plus(&join(low, lower)) }
}

pub(crate) fn print<I: Integer>(value: &I) -> String {
    let negative = value.sign_ordering().is_lt();
    let magnitude = if negative { value.clone().negated() } else { value.clone() };
    let mut padded = String::new();
    split(&magnitude, &split_powers(value.bit_length() as usize / 3 + 1), &mut padded);
    let digits = padded.trim_start_matches('0');
    format!("{}{}", if negative { "-" } else { "" }, if digits.is_empty() { "0" } else { digits })
}

fn split<I: Integer>(value: &I, powers: &[I], text: &mut String) {
    if let Some((power, lower)) = powers.split_last() {
        let (high, low) = value.floor_div_rem(power);
        split(&high, lower, text);
        split(&low, lower, text);
    } else {
        let word = value.magnitude_limbs().first().copied().unwrap_or(0);
        write!(text, "{word:0WORD_DIGITS$}").expect("writing to a string cannot fail");
    }
}
