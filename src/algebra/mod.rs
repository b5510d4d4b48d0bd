//! Fractions, polynomials and rational functions, and their values.

mod accumulator;
mod content;
mod coprime;
mod evaluate;
mod field;
mod fraction;
mod gaps;
mod polynomial;
mod rational_function;

pub(crate) use content::content;
pub(crate) use coprime::{CommonValue, are_coprime};
pub(crate) use evaluate::{Monomial, Scaled, sum_of_products};
pub(crate) use field::{Field, inverse_modulo_word};
pub use fraction::Fraction;
pub(crate) use gaps::{divide, multiply, signed_limbs};
pub use polynomial::Polynomial;
pub use rational_function::RationalFunction;

/// The source of all randomness. Its stream is the same on every platform and engine.
pub(crate) type Random = rand_chacha::ChaCha8Rng;
