//! Expressions as a graph, and the straight-line programs that they are compiled to.

mod circuit;
mod formulas;
mod graph;

pub use circuit::Circuit;
pub(crate) use circuit::{Builder, Factored};
pub use formulas::Formulas;
pub(crate) use formulas::TRIALS;
pub(crate) use graph::{Graph, Node, NodeId};
