//! What the tests of recovery share with other test programs and with the benchmarks.

#[macro_use]
mod engines;
pub mod naive;
pub mod planted;

pub use engines::Engine;
