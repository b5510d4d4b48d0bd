//! Rational expressions that are built with operators. Nothing about them recurses, so any depth is safe.

mod convert;
mod flatten;

use std::fmt;
use std::iter::{Product, Sum};
use std::ops::Neg;
use std::sync::Arc;

use num_traits::{Inv, One, Pow, Zero};

use crate::algebra::binary_operators;

pub(crate) use flatten::graph_of;

/// A rational expression, as it was written: nothing is expanded or cancelled. It names no engine.
///
/// `+`, `-`, `*`, `/` and `clone` take constant time, and a part that is used twice is stored and
/// evaluated once. The operands are expressions, owned or borrowed, and `i64`s. Other integers,
/// [`Fraction`](crate::Fraction)s, [`Polynomial`](crate::Polynomial)s and
/// [`RationalFunction`](crate::RationalFunction)s convert with `From`.
///
/// No operator fails. A division by zero is reported by the job that the expression is given to, through
/// [`Formulas::from_expressions`](crate::boxes::Formulas::from_expressions) or
/// [`Matrix::from_rows`](crate::boxes::Matrix::from_rows).
///
/// # Examples
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use ratlift::{Expression, Options, boxes::Formulas, engines::NumBigint, jobs};
///
/// let [r, s] = [0, 1].map(Expression::variable);
/// let ladder = (0..2).fold(r.clone(), |z, _| &r + 1 / (&s + 1 / z));
/// let found = jobs::simplify::<NumBigint>(&Formulas::from_expressions(2, [ladder])?, &Options::new())?;
/// assert_eq!(
///     found.functions()[0].display(&["r", "s"]).to_string(),
///     "(r^3*s^2 + 4*r^2*s + 3*r)/(r^2*s^2 + 3*r*s + 1)"
/// );
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Expression(Arc<Part>);

struct Part {
    operator: Operator,
    operands: Vec<Expression>,
}

#[derive(Debug, PartialEq, Eq, Hash)]
enum Operator {
    Word(i64),
    /// A non-negative integer, in decimal.
    Digits(Box<str>),
    Variable(usize),
    Negation,
    Sum,
    Product,
    Power(i64),
}

impl Drop for Part {
    /// Takes apart in a loop whatever only this part holds. The default would recurse.
    fn drop(&mut self) {
        let mut orphans = std::mem::take(&mut self.operands);
        while let Some(Expression(shared)) = orphans.pop() {
            if let Some(mut part) = Arc::into_inner(shared) {
                orphans.append(&mut part.operands);
            }
        }
    }
}

impl Expression {
    fn new(operator: Operator, operands: impl Into<Vec<Self>>) -> Self {
        Self(Arc::new(Part { operator, operands: operands.into() }))
    }

    /// The variable with this index, from 0.
    pub fn variable(index: usize) -> Self {
        Self::new(Operator::Variable(index), [])
    }

    /// `self^exponent`, with `0^0 = 1`.
    pub fn pow(&self, exponent: i64) -> Self {
        Self::new(Operator::Power(exponent), [self.clone()])
    }

    /// The sum or product of `operands`, which is `neutral` if there are none.
    fn joined(operator: Operator, mut operands: Vec<Self>, neutral: i64) -> Self {
        match operands.len() {
            0 | 1 => operands.pop().unwrap_or_else(|| neutral.into()),
            _ => Self::new(operator, operands),
        }
    }
}

binary_operators! {
    [] Expression, [i64: |n| Expression::from(n)];
    Add add AddAssign add_assign |a, b| Expression::new(Operator::Sum, [a.clone(), b.clone()]);
    Sub sub SubAssign sub_assign |a, b| Expression::new(Operator::Sum, [a.clone(), b.neg()]);
    Mul mul MulAssign mul_assign |a, b| Expression::new(Operator::Product, [a.clone(), b.clone()]);
    Div div DivAssign div_assign |a, b| Expression::new(Operator::Product, [a.clone(), b.inv()]);
}

macro_rules! owned_and_borrowed {
    ($($Operand:ty),*) => {$(
        impl Neg for $Operand {
            type Output = Expression;
            fn neg(self) -> Expression {
                Expression::new(Operator::Negation, [self.to_owned()])
            }
        }

        impl Inv for $Operand {
            type Output = Expression;
            fn inv(self) -> Expression {
                Expression::new(Operator::Power(-1), [self.to_owned()])
            }
        }
    )*};
}

owned_and_borrowed!(Expression, &Expression);

// Only for references: on the type itself it would take precedence over the inherent `pow`.
impl Pow<i64> for &Expression {
    type Output = Expression;
    fn pow(self, exponent: i64) -> Expression {
        Expression::pow(self, exponent)
    }
}

impl Sum for Expression {
    fn sum<T: Iterator<Item = Self>>(terms: T) -> Self {
        Self::joined(Operator::Sum, terms.collect(), 0)
    }
}

impl<'a> Sum<&'a Self> for Expression {
    fn sum<T: Iterator<Item = &'a Self>>(terms: T) -> Self {
        terms.cloned().sum()
    }
}

impl Product for Expression {
    fn product<T: Iterator<Item = Self>>(factors: T) -> Self {
        Self::joined(Operator::Product, factors.collect(), 1)
    }
}

impl<'a> Product<&'a Self> for Expression {
    fn product<T: Iterator<Item = &'a Self>>(factors: T) -> Self {
        factors.cloned().product()
    }
}

impl Zero for Expression {
    fn zero() -> Self {
        0.into()
    }

    /// Whether this is the number 0 as written. `x - x` is not.
    fn is_zero(&self) -> bool {
        self.0.operator == Operator::Word(0)
    }
}

impl One for Expression {
    fn one() -> Self {
        1.into()
    }
}

impl Default for Expression {
    /// Zero.
    fn default() -> Self {
        Self::zero()
    }
}

impl fmt::Debug for Expression {
    /// Shows the last operation alone: written out, shared parts can be exponentially long.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Part { operator, operands } = &*self.0;
        f.debug_struct("Expression").field("operator", operator).field("operands", &operands.len()).finish()
    }
}
