//! The paper's algorithms, on each engine.

#![cfg(any(feature = "malachite", feature = "num-bigint", feature = "rug"))]

#[path = "../support/engines.rs"]
mod engines;
mod exhaustive;
mod failures;
mod planted;
mod polynomials;
mod recovery;
mod support;

use engines::on_each_engine;
