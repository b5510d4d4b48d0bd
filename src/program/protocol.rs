//! The lines that go to a program and come back.

use std::fmt::{Display, LowerHex};

use num_traits::{Num, One};

use super::Failure;
use crate::{Fraction, Int, Integer};

/// A line may always have this many bytes, since it may hold many values.
const MIN_LINE_LIMIT: u64 = 1 << 28;

/// The most values in one line. Each takes about a hundred bytes, however short its text.
const MAX_VALUES: usize = 10_000_000;

/// A line that cannot be an answer is read only this far.
const JUNK_LIMIT: usize = 1 << 12;

pub(super) fn question<'a, T: Display + LowerHex + 'a>(
    numbers: impl Iterator<Item = &'a T>,
    hex: bool,
) -> String {
    let words: Vec<String> = numbers.map(|x| if hex { format!("{x:#x}") } else { x.to_string() }).collect();
    words.join(" ") + "\n"
}

/// The values in `line`. One that is `undefined`, or has denominator 0, makes the answer undefined.
pub(super) fn answer<I: Integer>(line: &[u8]) -> Result<Option<Vec<Fraction<I>>>, Failure> {
    each_word(line, |word| value(word).ok_or_else(|| Failure::not_a_value(word, line)))
}

/// The residues in `line`, or `None` if any is `undefined`.
pub(super) fn residues(line: &[u8]) -> Result<Option<Vec<u64>>, Failure> {
    each_word(line, |word| residue(word).ok_or_else(|| Failure::not_a_residue(word)))
}

fn each_word<T>(
    line: &[u8],
    read: impl Fn(&[u8]) -> Result<Option<T>, Failure>,
) -> Result<Option<Vec<T>>, Failure> {
    match words(line).count() {
        0 => return Err(Failure::Blank),
        1..=MAX_VALUES => {}
        _ => return Err(Failure::LongLine(format!("{MAX_VALUES} values"))),
    }
    let (mut values, mut defined) = (Vec::new(), true);
    for word in words(line) {
        match read(word)? {
            Some(value) => values.push(value),
            None => defined = false,
        }
    }
    Ok(defined.then_some(values))
}

/// Whether `line` starts as a number does.
pub(super) fn looks_numeric(line: &[u8]) -> bool {
    matches!(line.trim_ascii_start(), [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..])
}

fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(|&byte| is_separator(byte)).filter(|word| !word.is_empty())
}

fn is_separator(byte: u8) -> bool {
    byte == b',' || byte.is_ascii_whitespace()
}

fn value<I: Integer>(word: &[u8]) -> Option<Option<Fraction<I>>> {
    let word = str::from_utf8(word).ok()?;
    Some(match word.split_once('/') {
        _ if word.eq_ignore_ascii_case("undefined") => None,
        Some((numerator, denominator)) => Fraction::new(integer(numerator)?, integer(denominator)?),
        None => Fraction::new(integer(word)?, Int::one()),
    })
}

fn residue(word: &[u8]) -> Option<Option<u64>> {
    let word = str::from_utf8(word).ok()?;
    Some(match word.strip_prefix("0x").or_else(|| word.strip_prefix("0X")) {
        _ if word.eq_ignore_ascii_case("undefined") => None,
        Some(digits) => Some(u64::from_str_radix(digits, 16).ok()?),
        None => Some(word.parse().ok()?),
    })
}

fn integer<I: Integer>(text: &str) -> Option<Int<I>> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let Some(digits) = unsigned.strip_prefix("0x").or_else(|| unsigned.strip_prefix("0X")) else {
        return text.parse().ok();
    };
    let magnitude = Int::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with(['+', '-']))?;
    Some(if text.starts_with('-') { -magnitude } else { magnitude })
}

/// Cuts a program's output into lines, in bounded memory.
#[derive(Debug)]
pub(super) struct Lines {
    max_bits: u64,
    buffer: Vec<u8>,
    /// How much of the buffer is known to hold no line end.
    scanned: usize,
    /// The length of the run of digits that ends there.
    digits: u64,
    junk: bool,
}

impl Lines {
    pub(super) fn new(max_bits: u64) -> Self {
        Self { max_bits, buffer: Vec::new(), scanned: 0, digits: 0, junk: false }
    }

    pub(super) fn extend(&mut self, bytes: &[u8]) {
        self.buffer.extend_from_slice(bytes);
    }

    /// The next whole line that is not blank.
    pub(super) fn next_line(&mut self) -> Result<Option<Vec<u8>>, Failure> {
        while let Some(&byte) = self.buffer.get(self.scanned) {
            self.scanned += 1;
            self.digits = if byte.is_ascii_hexdigit() { self.digits + 1 } else { 0 };
            if self.digits == 0 {
                self.junk |= !is_separator(byte) && !b"+-/xXuUnNiI".contains(&byte);
            } else if 3 * self.digits > self.max_bits.saturating_add(JUNK_LIMIT as u64) {
                // A digit holds over three bits; the prober applies the exact limit.
                return Err(Failure::LongNumber { bits: 3 * self.digits, limit: self.max_bits });
            }
            // Blank lines stay at the head of the next, where they count towards its length.
            let blank = || self.buffer[..self.scanned].trim_ascii_end().is_empty();
            if byte == b'\n' && (self.scanned > JUNK_LIMIT || !blank())
                || self.junk && self.scanned > JUNK_LIMIT
            {
                return Ok(Some(self.take_scanned()));
            }
        }
        let limit = self.max_bits.max(MIN_LINE_LIMIT);
        if self.scanned as u64 > limit { Err(Failure::LongLine(format!("{limit} bytes"))) } else { Ok(None) }
    }

    /// What follows the last line end, unless it is blank.
    pub(super) fn unfinished(&mut self) -> Option<Vec<u8>> {
        Some(self.take_scanned()).filter(|rest| !rest.trim_ascii().is_empty())
    }

    fn take_scanned(&mut self) -> Vec<u8> {
        let rest = self.buffer.split_off(self.scanned);
        std::mem::replace(self, Self { buffer: rest, ..Self::new(self.max_bits) }).buffer
    }
}
