//! Ready black boxes: expressions, matrices and external programs.

mod graph;
mod program;

pub(crate) use graph::{Graph, Node, NodeId};
pub use program::Program;
