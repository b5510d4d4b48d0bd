//! The models, from their definitions to their answers.
#![cfg(all(feature = "models", any(feature = "malachite", feature = "num-bigint", feature = "rug")))]

mod chain;
mod circuit;
#[path = "../support/engines.rs"]
mod engines;
mod feynman;

/// The models' own source, compiled here once more. That works only while they keep to the public API.
#[allow(dead_code, unused_imports)]
#[path = "../../src/models/mod.rs"]
mod outside_the_crate;

use engines::Engine;
