//! A [`Fraction`] as a number: its order, its hash, and its conversions.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use num_traits::{FromPrimitive, Num, Signed, ToPrimitive, Zero};

use super::{Fraction, binary_operators};
use crate::{Error, Int, Integer};

/// The bits of a double's significand, and the exponent of the smallest positive double.
const SIGNIFICAND_BITS: i64 = 53;
const LEAST_DOUBLE_EXPONENT: i64 = -1074;

impl<I: Integer> Ord for Fraction<I> {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.numerator() * other.denominator()).cmp(&(other.numerator() * self.denominator()))
    }
}

impl<I: Integer> PartialOrd for Fraction<I> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<I: Integer> Hash for Fraction<I> {
    /// Hashes the lowest terms, so that equal fractions agree.
    fn hash<H: Hasher>(&self, state: &mut H) {
        let reduced = self.in_lowest_terms();
        (reduced.numerator(), reduced.denominator()).hash(state);
    }
}

binary_operators! {
    [I: Integer] Fraction<I>, [];
    Rem rem RemAssign rem_assign |a, b| a - b * (a / b).truncated();
}

impl<I: Integer> Fraction<I> {
    fn truncated(&self) -> Int<I> {
        self.numerator() / self.denominator()
    }
}

impl<I: Integer> Num for Fraction<I> {
    type FromStrRadixErr = Error;

    /// Reads `p` or `p/q`, and reduces it.
    fn from_str_radix(text: &str, radix: u32) -> Result<Self, Error> {
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        let part = |digits| {
            Int::from_str_radix(digits, radix)
                .map_err(|_| Error::invalid("expected a fraction, such as 3 or -2/5"))
        };
        Self::new(part(above)?, part(below)?).map(Self::reduced).ok_or(Error::DivisionByZero { place: None })
    }
}

impl<I: Integer> FromStr for Fraction<I> {
    type Err = Error;

    /// Reads `p` or `p/q`, and reduces it.
    fn from_str(text: &str) -> Result<Self, Error> {
        Self::from_str_radix(text, 10)
    }
}

impl<I: Integer> Signed for Fraction<I> {
    fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    fn abs_sub(&self, other: &Self) -> Self {
        (self - other).max(Self::zero())
    }

    fn signum(&self) -> Self {
        self.numerator().signum().into()
    }

    fn is_positive(&self) -> bool {
        self.numerator().is_positive()
    }

    fn is_negative(&self) -> bool {
        self.numerator().is_negative()
    }
}

impl<I: Integer> ToPrimitive for Fraction<I> {
    fn to_i64(&self) -> Option<i64> {
        self.truncated().to_i64()
    }

    fn to_u64(&self) -> Option<u64> {
        self.truncated().to_u64()
    }

    fn to_i128(&self) -> Option<i128> {
        self.truncated().to_i128()
    }

    fn to_u128(&self) -> Option<u128> {
        self.truncated().to_u128()
    }

    /// The nearest double, however long the two parts are.
    fn to_f64(&self) -> Option<f64> {
        let (above, below) = (self.numerator().clone().abs(), self.denominator());
        // The quotient in units of `2^unit`, with the remainder and the divisor that it came from.
        let scaled = |unit: i64| {
            let divisor = below << unit.max(0).unsigned_abs();
            ((&above << unit.min(0).unsigned_abs()).floor_div_rem(&divisor), divisor)
        };
        let guess = above.bits() as i64 - below.bits() as i64 - SIGNIFICAND_BITS;
        let unit = (guess + scaled(guess).0.0.bits() as i64 - SIGNIFICAND_BITS).max(LEAST_DOUBLE_EXPONENT);
        let ((quotient, remainder), divisor) = scaled(unit);
        let quotient = quotient.to_u64()?;
        let rounds_up = (remainder << 1).cmp(&divisor).then((quotient % 2).cmp(&0)).is_gt();
        // In two halves, since `2^unit` itself may be out of range.
        let unit = unit.min(-2 * LEAST_DOUBLE_EXPONENT) as i32;
        let magnitude =
            (quotient + u64::from(rounds_up)) as f64 * 2_f64.powi(unit / 2) * 2_f64.powi(unit - unit / 2);
        Some(if self.is_negative() { -magnitude } else { magnitude })
    }
}

impl<I: Integer> FromPrimitive for Fraction<I> {
    fn from_i64(value: i64) -> Option<Self> {
        Some(Int::from(value).into())
    }

    fn from_u64(value: u64) -> Option<Self> {
        Some(Int::from(value).into())
    }

    fn from_i128(value: i128) -> Option<Self> {
        Some(Int::from(value).into())
    }

    fn from_u128(value: u128) -> Option<Self> {
        Some(Int::from(value).into())
    }

    /// The exact value of a finite double.
    fn from_f64(value: f64) -> Option<Self> {
        let (significand, exponent, sign) = num_traits::float::FloatCore::integer_decode(value);
        let whole = Self::from(Int::from(significand) * i64::from(sign));
        value.is_finite().then(|| whole * Self::from(Int::from(2)).pow(exponent.into()))
    }
}
