//! Matrices of expressions, and their linear algebra.

mod blocks;
mod build;
mod matrix;
mod minors;
mod rank;
mod sparse;

pub use matrix::Matrix;
pub(crate) use sparse::Sparse;
