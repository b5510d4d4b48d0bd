//! Sparse matrices of expressions, and their linear algebra.

mod accumulator;
mod blocks;
mod build;
mod circuits;
mod computations;
mod echelon;
mod elimination;
mod laplace;
mod matrix;
mod minors;
mod ordering;
mod solver;
mod sparse;
mod triangular;

pub(crate) use computations::{Determinant, Reduction};
pub use matrix::Matrix;
pub(crate) use solver::Solver;
pub(crate) use sparse::Sparse;
