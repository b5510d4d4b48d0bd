//! Turns any program that computes exact fractions into the formula that it computes.
//!
//! Evaluate `h = f/g` at one huge integer point, and `f` and `g` are the digits of the answer. A
//! handful of values is enough, with no bounds to supply. Every recovered function is in lowest terms
//! and has passed a check at a fresh random point.
//!
//! - [`recover()`] takes a closure, and [`Options::recover`] any [`BlackBox`].
//! - [`Options::recover_traced`] records a generic function once, and [`Options::recover_modular`] takes
//!   a box that works modulo primes.
//! - [`jobs`] simplifies formulas and does linear algebra, up to sparse systems of a million equations.
//! - [`Polynomial`] and [`RationalFunction`] have exact arithmetic, and [`forms`] that people can read.
//! - [`text`] reads expressions and matrices, and writes answers for other tools.
//! - [`boxes`] has ready black boxes: expressions, linear algebra, an external program.
//! - `models`, behind the feature of that name, starts from what users hold: a family of Feynman integrals.
//! - [`finite_field`] lets a generator of equations choose among them modulo a prime.
//! - [`paper`] has the algorithms of Huang and Gao, which take bounds.
//!
//! Everything is generic over [`Integer`]. The features `malachite`, `num-bigint` and `rug` each add
//! one of the [`engines`].
//!
//! # Examples
//! ```
//! # #[cfg(feature = "malachite")] {
//! use ratlift::{Error, Fraction, Int, engines::Malachite, recover};
//!
//! let found = recover(2, |p: &[Int<Malachite>]| {
//!     let (x, y) = (&p[0], &p[1]);
//!     Fraction::new(x.pow(3) - y.pow(3), x * x - y * y)
//! })?;
//! assert_eq!(found.functions()[0].display(&["x", "y"]).to_string(), "(x^2 + x*y + y^2)/(x + y)");
//!
//! // Integer division rounds, so this is no rational function.
//! let floor = recover(1, |p: &[Int<Malachite>]| &p[0] / 2);
//! assert!(matches!(floor, Err(Error::NotRational { .. })));
//! # }
//! # Ok::<(), ratlift::Error>(())
//! ```

// The models name this crate as its users do, so that a test can compile them against the public API alone.
#[cfg(feature = "models")]
extern crate self as ratlift;

mod algebra;
mod auto;
pub mod boxes;
mod circuit;
mod costs;
mod error;
pub mod finite_field;
pub mod forms;
mod integer_matrix;
pub mod jobs;
mod linear;
mod meter;
#[cfg(feature = "models")]
pub mod models;
mod modular;
mod options;
pub mod paper;
mod passes;
mod plan;
mod probe;
mod problem;
mod program;
mod radix;
mod recover;
mod residues;
mod routes;
mod session;
mod tape;
pub mod text;
mod workers;

pub use algebra::{Fraction, Polynomial, RationalFunction};
pub use error::{Error, Refusal};
#[cfg(feature = "num-rational")]
pub use jobs::from_rational_fn;
pub use options::{Method, Options, Progress, Route};
pub use probe::{BlackBox, ModularBox, ModularPoint, Recovered, Values, from_fn, from_modular_fn};
pub use ratlift_backends::{Int, Integer, ParseIntError, Rational, conformance_tests, engines};
pub use recover::recover;
pub use tape::{Expression, Traced};

/// Compiles and runs the README's examples.
#[cfg(all(doctest, feature = "malachite"))]
#[doc = include_str!("../README.md")]
struct Readme;

/// Compiles and runs the examples of the library's two pages.
#[cfg(all(doctest, feature = "malachite"))]
#[doc = include_str!("../docs/library.md")]
#[doc = include_str!("../docs/forms.md")]
struct LibraryPages;

/// The engine of the unit tests that need only one.
#[cfg(all(test, feature = "malachite"))]
type TestEngine = engines::Malachite;
#[cfg(all(test, feature = "num-bigint", not(feature = "malachite")))]
type TestEngine = engines::NumBigint;
