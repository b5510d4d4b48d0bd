//! Expressions as a graph, and the straight-line programs that jobs are compiled to.
//!
//! A job is written once, as a [`Computation`]. Run on a [`Recorder`], it leaves a [`Tape`], which is
//! replayed on residues, fractions or polynomials. Run on residues directly, it checks the result.

mod arithmetic;
mod computation;
mod exact;
mod expression;
mod formulas;
mod graph;
mod recorder;
mod replay;
mod scalings;
mod shipping;
pub(crate) mod sizes;
mod split;
mod steps;
mod tower;
mod traced;

pub(crate) use arithmetic::{Arithmetic, AtPoint};
pub(crate) use computation::{Computation, Outputs, Recordable, trials_for};
pub use expression::Expression;
pub(crate) use expression::graph_of;
pub use formulas::Formulas;
pub(crate) use graph::{Graph, Node, NodeId};
pub(crate) use recorder::Recorder;
pub(crate) use replay::{Convolution, LANE_PRIME_BITS, MOST_LANES, Replay};
pub(crate) use scalings::Scalings;
pub(crate) use shipping::{decode_tape, encode_tape, seal, unseal};
pub(crate) use split::{Monomial, Split};
pub(crate) use steps::{Step, Tape, Value};
pub(crate) use tower::{Coordinates, Domain, Relation, Tower};
pub use traced::Traced;
