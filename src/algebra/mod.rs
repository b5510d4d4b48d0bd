//! Fractions, polynomials and rational functions, and their values.

mod accumulator;
mod content;
mod coprime;
mod evaluate;
mod fraction;
mod gaps;
mod polynomial;
mod rational_function;
pub(crate) mod slices;

pub(crate) use content::content;
pub(crate) use coprime::{CommonValue, are_coprime};
pub(crate) use evaluate::{Monomial, Scaled, sum_of_products};
pub use fraction::Fraction;
pub(crate) use gaps::{divide, multiply, signed_limbs};
pub use polynomial::Polynomial;
pub use rational_function::RationalFunction;
