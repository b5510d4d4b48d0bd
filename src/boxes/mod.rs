//! Ready black boxes: expressions, matrices and external programs.

mod circuit;
mod formulas;
mod graph;
mod linear;
mod matrix;
mod program;

pub use circuit::Circuit;
pub use formulas::Formulas;
pub(crate) use graph::{Graph, Node, NodeId};
pub(crate) use matrix::MOST_CELLS;
pub use matrix::Matrix;
pub use program::Program;
