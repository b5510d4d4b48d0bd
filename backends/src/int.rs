//! [`Int`]: an engine's integer with checked preconditions, conversions, printing and parsing.

use std::borrow::Cow;
use std::fmt::{self, Write};
use std::str::FromStr;

use num_traits::{Num, One, Signed, ToPrimitive, Zero};

use crate::{Integer, Rational};

/// An integer of engine `I`, with operators and the num-traits vocabulary.
///
/// The field is the engine's own value. As with Rust's integers, `/` and `%` truncate, `>>` floors
/// and division by zero panics. Operators take `Int`, `&Int` or `i64` on either side.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Int<I>(pub I);

/// The text was not an optional sign followed by one or more digits.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseIntError;

impl fmt::Display for ParseIntError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("expected an optional sign followed by digits")
    }
}

impl std::error::Error for ParseIntError {}

impl<I: Integer> Int<I> {
    /// The integer whose magnitude has these 64-bit limbs, lowest first.
    pub fn from_limbs(negative: bool, limbs: &[u64]) -> Self {
        Self(I::from_limbs(negative, limbs))
    }

    /// The 64-bit limbs of the magnitude, lowest first, with no high zero.
    pub fn limbs(&self) -> Cow<'_, [u64]> {
        self.0.magnitude_limbs()
    }

    /// The number of bits in the magnitude: 4 for −8, and 0 for 0.
    pub fn bits(&self) -> u64 {
        self.0.bit_length()
    }

    /// The exponent of 2 in `self`, or `None` for 0.
    pub fn trailing_zeros(&self) -> Option<u64> {
        self.0.low_zero_bits()
    }

    /// Whether `self < 0`.
    pub fn is_negative(&self) -> bool {
        self.0.sign_ordering().is_lt()
    }

    /// The magnitude.
    pub fn abs(self) -> Self {
        if self.is_negative() { -self } else { self }
    }

    /// `(q, r)` with `self = q · divisor + r` and `0 ≤ r < divisor`.
    ///
    /// # Panics
    /// Panics unless `divisor` is positive.
    pub fn floor_div_rem(&self, divisor: &Self) -> (Self, Self) {
        assert!(divisor.is_positive(), "the divisor must be positive");
        let (quotient, remainder) = self.0.floor_div_rem(&divisor.0);
        (Self(quotient), Self(remainder))
    }

    /// `self / divisor` if `divisor` divides `self`; otherwise the result is unspecified.
    ///
    /// # Panics
    /// Panics if `divisor` is zero.
    pub fn div_exact(&self, divisor: &Self) -> Self {
        assert!(!divisor.is_zero(), "division by zero");
        if divisor.is_negative() {
            -Self(self.0.exact_quotient(&(-divisor).0))
        } else {
            Self(self.0.exact_quotient(&divisor.0))
        }
    }

    /// The greatest common divisor, never negative. Subquadratic on every engine.
    pub fn gcd(&self, other: &Self) -> Self {
        /// Not every engine takes powers of two out first, and a probe's value can be little else.
        const MANY_TWOS: u64 = 1 << 10;
        match (self.trailing_zeros(), other.trailing_zeros()) {
            (Some(a), Some(b)) if a.max(b) >= MANY_TWOS => (self >> a).gcd(&(other >> b)) << a.min(b),
            _ => Self(self.0.common_divisor(&other.0)),
        }
    }

    /// `(c, e)` with `self = c · factor^e` and `e` greatest; `e = 0` if `self = 0` or `factor < 2`.
    pub fn remove_factor(&self, factor: &Self) -> (Self, u64) {
        if self.is_zero() || factor.is_negative() || factor.bits() < 2 {
            return (self.clone(), 0);
        }
        let (rest, count) = self.0.without_factor(&factor.0);
        (Self(rest), count)
    }

    /// `self^exponent`, with `0^0 = 1`. Factors of two cost only a shift.
    pub fn pow(&self, exponent: u64) -> Self {
        if exponent == 0 {
            return Self::one();
        }
        let twos = self.trailing_zeros().unwrap_or(0);
        let odd = self >> twos;
        let mut power = odd.clone();
        for bit in (0..exponent.ilog2()).rev() {
            power = &power * &power;
            if exponent >> bit & 1 == 1 {
                power *= &odd;
            }
        }
        if twos == 0 { power } else { power << twos.saturating_mul(exponent) }
    }

    fn parse_magnitude(digits: &str, radix: u32) -> Option<Self> {
        if !(2..=36).contains(&radix) || digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix)) {
            return None;
        }
        match radix {
            10 => Some(Self(I::from_decimal_digits(digits))),
            16 => {
                let limb = |chunk| u64::from_str_radix(str::from_utf8(chunk).ok()?, 16).ok();
                let limbs: Option<Vec<u64>> = digits.as_bytes().rchunks(16).map(limb).collect();
                Some(Self::from_limbs(false, &limbs?))
            }
            _ if digits.len() <= 12 => u64::from_str_radix(digits, radix).ok().map(Self::from),
            _ => {
                let (high, low) = digits.split_at(digits.len() / 2);
                let scale = Self::from(radix).pow(low.len() as u64);
                Some(Self::parse_magnitude(high, radix)? * scale + Self::parse_magnitude(low, radix)?)
            }
        }
    }
}

macro_rules! from_primitive {
    ($($narrow:ty),*; $($wide:ty),*) => {
        $(impl<I: Integer> From<$narrow> for Int<I> {
            fn from(value: $narrow) -> Self {
                Self(I::from_word(value.into()))
            }
        })*
        $(impl<I: Integer> From<$wide> for Int<I> {
            fn from(value: $wide) -> Self {
                let magnitude = value.abs_diff(0) as u128;
                Self::from_limbs(value.cmp(&0).is_lt(), &[magnitude as u64, (magnitude >> 64) as u64])
            }
        })*
    };
}
from_primitive!(i32, u32, i64; u64, usize, i128, u128);

impl<I: Integer> Rational for Int<I> {
    type Integer = I;

    fn into_lowest_terms(self) -> (I, I) {
        (self.0, I::from_word(1))
    }
}

impl<I: Integer> Default for Int<I> {
    fn default() -> Self {
        Self::zero()
    }
}

impl<I: Integer> Zero for Int<I> {
    fn zero() -> Self {
        Self::from(0)
    }

    fn is_zero(&self) -> bool {
        self.0.sign_ordering().is_eq()
    }
}

impl<I: Integer> One for Int<I> {
    fn one() -> Self {
        Self::from(1)
    }

    fn is_one(&self) -> bool {
        self.bits() == 1 && !self.is_negative()
    }
}

impl<I: Integer> Num for Int<I> {
    type FromStrRadixErr = ParseIntError;

    /// The engines disagree on blanks and underscores, so the grammar is checked here.
    fn from_str_radix(text: &str, radix: u32) -> Result<Self, ParseIntError> {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        let magnitude = Self::parse_magnitude(digits, radix).ok_or(ParseIntError)?;
        Ok(if text.starts_with('-') { -magnitude } else { magnitude })
    }
}

impl<I: Integer> Signed for Int<I> {
    fn abs(&self) -> Self {
        self.clone().abs()
    }

    fn abs_sub(&self, other: &Self) -> Self {
        (self - other).max(Self::zero())
    }

    fn signum(&self) -> Self {
        Self::from(self.0.sign_ordering() as i32)
    }

    fn is_positive(&self) -> bool {
        self.0.sign_ordering().is_gt()
    }

    fn is_negative(&self) -> bool {
        Int::is_negative(self)
    }
}

impl<I: Integer> ToPrimitive for Int<I> {
    fn to_i64(&self) -> Option<i64> {
        self.to_i128()?.try_into().ok()
    }

    fn to_u64(&self) -> Option<u64> {
        self.to_i128()?.try_into().ok()
    }

    fn to_i128(&self) -> Option<i128> {
        if self.bits() > 128 {
            return None;
        }
        let magnitude = self.limbs().iter().rev().fold(0, |wide, &limb| wide << 64 | u128::from(limb));
        if self.is_negative() { 0_i128.checked_sub_unsigned(magnitude) } else { magnitude.try_into().ok() }
    }

    fn to_u128(&self) -> Option<u128> {
        let high = u128::from((self >> 64).to_u64()?);
        Some(high << 64 | u128::from(self.limbs().first().copied().unwrap_or(0)))
    }

    fn to_f64(&self) -> Option<f64> {
        let dropped = self.bits().saturating_sub(100);
        Some((self >> dropped).to_i128()? as f64 * (dropped as f64).exp2())
    }
}

impl<I: Integer> FromStr for Int<I> {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Self, ParseIntError> {
        Self::from_str_radix(text, 10)
    }
}

impl<I: Integer> fmt::Display for Int<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad_integral(!self.is_negative(), "", self.0.to_decimal().trim_start_matches('-'))
    }
}

impl<I: Integer> fmt::Debug for Int<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<I: Integer> fmt::LowerHex for Int<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let limbs = self.limbs();
        let (top, rest) = limbs.split_last().unwrap_or((&0, &[]));
        let mut digits = format!("{top:x}");
        for limb in rest.iter().rev() {
            write!(digits, "{limb:016x}")?;
        }
        f.pad_integral(!self.is_negative(), "0x", &digits)
    }
}
