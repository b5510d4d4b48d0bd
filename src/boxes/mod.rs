//! Ready black boxes: expressions, matrices and external programs.

mod graph;

pub(crate) use graph::{Graph, Node, NodeId};
