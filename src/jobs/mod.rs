//! The jobs on formulas, matrices and systems, which the command line and Python call too.
//!
//! Each takes the route that is forecast to cost least, unless [`Options::route`](crate::Options::route)
//! forces one. Every answer is in lowest terms, and has passed a check at fresh random points.
//! [`text`](crate::text) has the same jobs for a file, with its names and labels.

#[cfg(all(test, feature = "num-bigint"))]
mod accidents;
mod check;
mod document;
mod equations;
mod foreign;
mod forming;
mod groups;
pub(crate) mod input;
mod instances;
mod known;
mod matrices;
mod measure;
mod modular;
mod parse;
mod planner;
mod race;
mod recover;
mod related;
mod rivals;
mod system;
mod trace;
mod written;

pub use crate::options::Executor;
pub use crate::tape::ShippedTape;
pub use equations::Selection;
#[cfg(feature = "num-rational")]
pub use foreign::from_rational_fn;
pub use input::{Coefficient, SystemBuilder, Unknown};
pub use matrices::{charpoly, determinant, inverse, nullspace, rank, rref, simplify, solve};
pub use measure::replay_costs;
pub use recover::recover;
pub use related::rule_out_unit;
pub use system::{Rule, Solution, System};
pub use trace::TracedValues;
