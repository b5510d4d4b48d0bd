//! Linear algebra modulo a prime, for a program that must choose its equations before it builds them.
//!
//! A generator of a large redundant system can try each row at one random point, and hand only those that it
//! needs to a [`SystemBuilder`](crate::jobs::SystemBuilder). What holds at such a point holds for generic
//! values with high probability. Nothing here is checked; the job that follows is.
//!
//! # Examples
//! ```
//! use ratlift::{Options, finite_field::{RowEchelon, Workspace}};
//!
//! let options = Options::new();
//! let mut work = Workspace::new(&options);
//! let field = work.random_field();
//! let (x, one) = (work.random_unit(&field), field.integer(1));
//!
//! // The second row is x times the first.
//! let mut echelon = RowEchelon::new(&field, 2);
//! assert!(echelon.add_row([(0, one), (1, x)], &mut work)?);
//! assert!(!echelon.add_row([(0, x), (1, field.mul(x, x))], &mut work)?);
//! assert_eq!(echelon.reduce([(0, one)], &mut work)?.remainder, [(1, field.negate(x))]);
//! # Ok::<(), ratlift::Error>(())
//! ```

mod echelon;
mod field;
mod line;
mod workspace;

pub use echelon::{Reduced, RowEchelon};
pub use field::{PrimeField, Residue};
pub use line::{Samples, UnivariatePolynomial};
pub use workspace::Workspace;
