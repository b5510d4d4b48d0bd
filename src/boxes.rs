//! Ready black boxes: expressions, matrices and external programs.

pub use crate::circuit::Circuit;
pub use crate::linear::Matrix;
pub use crate::program::Program;
pub use crate::tape::Formulas;
