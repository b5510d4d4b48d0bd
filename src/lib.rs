//! Turns any program that computes exact fractions into the formula that it computes.

mod algebra;
mod auto;
pub mod boxes;
mod error;
mod options;
pub mod paper;
mod probe;
mod radix;
mod recover;
pub mod text;
mod workers;

pub use algebra::{Fraction, Polynomial, RationalFunction};
pub use error::Error;
pub use options::{Method, Options};
pub use probe::{BlackBox, Progress, Recovered, Values, from_fn};
pub use ratlift_backends::{Int, Integer, ParseIntError, Rational, conformance_tests, engines};
pub use recover::recover;
