//! Ready black boxes: expressions, matrices and external programs.

pub use crate::linear::Matrix;
pub use crate::program::Program;
pub use crate::tape::{Circuit, Formulas};
