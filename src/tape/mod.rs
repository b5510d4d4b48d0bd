//! Expressions as a graph, and the straight-line programs that they are compiled to.

mod circuit;
mod expression;
mod formulas;
mod graph;

pub use circuit::Circuit;
pub(crate) use circuit::{Builder, Factored};
pub use expression::Expression;
pub(crate) use expression::graph_of;
pub use formulas::Formulas;
pub(crate) use formulas::TRIALS;
pub(crate) use graph::{Graph, Node, NodeId};
