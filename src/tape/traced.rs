//! The recording number: an expression, beside its value at a random point.

use std::hash::{Hash, Hasher};
use std::iter::{Product, Sum};
use std::num::ParseIntError;
use std::ops::Neg;
use std::sync::LazyLock;

use num_traits::{FromPrimitive, Inv, Num, One, Pow, Zero};
use rand::SeedableRng;

use super::Expression;
use crate::algebra::binary_operators;
use crate::modular::{Field, Random};
use crate::{Error, Fraction, Int, Integer};

/// `zero()` and `one()` have no argument to take a field from, so all traces share this one. Its prime has
/// no special form, so a constant is a multiple of it only by design, and the check then fails.
static TRACE_FIELD: LazyLock<Field> = LazyLock::new(|| Field::random(&mut Random::seed_from_u64(u64::MAX)));

/// Why a number has no value. No operator can return an error, so this passes to all that is made of it.
#[derive(Clone, Copy, Debug)]
enum Fault {
    DivisionByZero,
    Remainder,
}

/// A number that records what is done with it, for [`Options::recover_traced`](crate::Options::recover_traced).
///
/// `==` and `is_zero` tell whether two numbers are equal *for all* values of the variables. They look at a
/// random point, and are wrong about once in `2^59 / degree` times. A rational function has no order, so
/// code that needs `PartialOrd` or `Signed` does not compile. `%` is there only because [`Num`] asks for
/// it; a result that depends on it is refused.
///
/// # Examples
/// ```
/// use num_traits::Zero;
/// use ratlift::Traced;
///
/// let third = 1 / Traced::from(3);
/// assert!((&third * 3 - 1).is_zero() && third != Traced::from(0));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Traced {
    expression: Expression,
    residue: Result<u64, Fault>,
}

impl Traced {
    /// The variable with this index, at a random value.
    pub(crate) fn variable(index: usize, random: &mut Random) -> Self {
        Self { expression: Expression::variable(index), residue: Ok(TRACE_FIELD.random_unit(random)) }
    }

    /// How this number was computed.
    pub(crate) fn into_expression(self) -> Result<Expression, Error> {
        match self.residue {
            Ok(_) => Ok(self.expression),
            Err(Fault::DivisionByZero) => Err(Error::DivisionByZero { place: None }),
            Err(Fault::Remainder) => Err(Error::invalid(
                "the traced function takes a remainder with `%`, which no rational function does",
            )),
        }
    }

    /// `self^exponent`, with `0^0 = 1`.
    pub fn pow(&self, exponent: i64) -> Self {
        let base = if exponent < 0 { self.inverse_residue() } else { self.residue };
        let residue = base.map(|base| TRACE_FIELD.pow(base, exponent.unsigned_abs()));
        Self { expression: self.expression.pow(exponent), residue }
    }

    fn inverse_residue(&self) -> Result<u64, Fault> {
        TRACE_FIELD.invert(self.residue?).ok_or(Fault::DivisionByZero)
    }

    /// `expression`, whose value is `operation` on that of this number and `other`.
    fn with(
        &self,
        other: Result<u64, Fault>,
        operation: fn(&Field, u64, u64) -> u64,
        expression: Expression,
    ) -> Self {
        Self { expression, residue: self.residue.and_then(|own| Ok(operation(&TRACE_FIELD, own, other?))) }
    }
}

binary_operators! {
    [] Traced, [i64: |n| Traced::from(n)];
    Add add AddAssign add_assign |a, b| a.with(b.residue, Field::add, &a.expression + &b.expression);
    Sub sub SubAssign sub_assign |a, b| a.with(b.residue, Field::sub, &a.expression - &b.expression);
    Mul mul MulAssign mul_assign |a, b| a.with(b.residue, Field::mul, &a.expression * &b.expression);
    Div div DivAssign div_assign |a, b| a.with(b.inverse_residue(), Field::mul, &a.expression / &b.expression);
    Rem rem RemAssign rem_assign |_a, b| Traced { expression: b.expression.clone(), residue: Err(Fault::Remainder) };
}

macro_rules! unary_operators {
    ($($Operand:ty),*) => {$(
        impl Neg for $Operand {
            type Output = Traced;
            fn neg(self) -> Traced {
                let residue = self.residue.map(|residue| TRACE_FIELD.sub(0, residue));
                Traced { expression: -&self.expression, residue }
            }
        }

        impl Inv for $Operand {
            type Output = Traced;
            fn inv(self) -> Traced {
                Traced { expression: self.expression.pow(-1), residue: self.inverse_residue() }
            }
        }
    )*};
}

unary_operators!(Traced, &Traced);

// Only for references: on the type itself it would take precedence over the inherent `pow`.
impl Pow<i64> for &Traced {
    type Output = Traced;
    fn pow(self, exponent: i64) -> Traced {
        Traced::pow(self, exponent)
    }
}

impl PartialEq for Traced {
    fn eq(&self, other: &Self) -> bool {
        self.residue.ok() == other.residue.ok()
    }
}

impl Eq for Traced {}

impl Hash for Traced {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.residue.ok().hash(state);
    }
}

impl Zero for Traced {
    fn zero() -> Self {
        0.into()
    }

    fn is_zero(&self) -> bool {
        matches!(self.residue, Ok(0))
    }
}

impl One for Traced {
    fn one() -> Self {
        1.into()
    }
}

impl Default for Traced {
    /// Zero.
    fn default() -> Self {
        Self::zero()
    }
}

impl Num for Traced {
    type FromStrRadixErr = ParseIntError;

    /// Reads an integer of up to 128 bits.
    fn from_str_radix(text: &str, radix: u32) -> Result<Self, ParseIntError> {
        i128::from_str_radix(text, radix).map(Self::from)
    }
}

impl FromPrimitive for Traced {
    fn from_i64(n: i64) -> Option<Self> {
        Some(n.into())
    }

    fn from_u64(n: u64) -> Option<Self> {
        Some(n.into())
    }

    /// The float exactly, as [`Fraction`] takes it. The default would drop all after the point.
    fn from_f64(n: f64) -> Option<Self> {
        let (mantissa, exponent, sign) = num_traits::float::FloatCore::integer_decode(n);
        n.is_finite().then(|| Self::from(mantissa) * Self::from(2).pow(exponent.into()) * i64::from(sign))
    }
}

impl Sum for Traced {
    fn sum<T: Iterator<Item = Self>>(terms: T) -> Self {
        terms.reduce(|sum, term| sum + term).unwrap_or_else(Self::zero)
    }
}

impl Product for Traced {
    fn product<T: Iterator<Item = Self>>(factors: T) -> Self {
        factors.reduce(|product, factor| product * factor).unwrap_or_else(Self::one)
    }
}

macro_rules! from_integers {
    ($($Integer:ty),*) => {$(
        impl From<$Integer> for Traced {
            fn from(value: $Integer) -> Self {
                let residue = i128::from(value).rem_euclid(TRACE_FIELD.prime().into()) as u64;
                Self { expression: value.into(), residue: Ok(TRACE_FIELD.of_word(residue)) }
            }
        }
    )*};
}

from_integers!(i8, i16, i32, i64, i128, u8, u16, u32, u64);

impl<I: Integer> From<&Int<I>> for Traced {
    fn from(value: &Int<I>) -> Self {
        Self { expression: value.into(), residue: Ok(TRACE_FIELD.of_int(value)) }
    }
}

impl<I: Integer> From<&Fraction<I>> for Traced {
    fn from(value: &Fraction<I>) -> Self {
        Self::from(value.numerator()) / Self::from(value.denominator())
    }
}
