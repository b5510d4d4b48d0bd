//! Fractions, polynomials and rational functions: their arithmetic, and their values.

mod accumulator;
#[cfg(feature = "num-rational")]
mod big_rational;
mod calculus;
mod coefficients;
mod content;
mod coprime;
mod evaluate;
mod forecast;
mod fraction;
mod fraction_traits;
mod gaps;
mod gcd;
mod kronecker;
mod long_division;
mod operators;
mod packing;
mod polynomial;
mod powers;
mod product;
mod quotient;
mod rational_function;
mod ring_traits;
mod schoolbook;
#[cfg(feature = "serde")]
mod serialise;
mod side;
pub(crate) mod size;
pub(crate) mod slices;
mod sorting;
mod sum;
mod support;

pub(crate) use calculus::check_variable;
pub(crate) use content::content;
pub(crate) use coprime::{CommonValue, are_coprime, are_coprime_metered};
pub(crate) use evaluate::{Monomial, Scaled, sum_of_products};
pub(crate) use forecast::Forecast;
pub use fraction::Fraction;
pub(crate) use gaps::{divide, multiply, signed_limbs};
pub(crate) use gcd::{Common, USUAL_FIELD};
pub(crate) use operators::{binary_operators, tree_fold};
pub use polynomial::Polynomial;
pub(crate) use powers::{Product, last_factors, multiply_out};
pub use rational_function::RationalFunction;
pub(crate) use side::Side;
pub(crate) use sorting::{sort_by, sort_by_key, sorted_distinct};
pub(crate) use support::{AnyPolynomial, Support};
