//! Boxes that work modulo primes, functions that are traced, and tapes that are shipped.
#![cfg(any(feature = "malachite", feature = "num-bigint", feature = "rug"))]

#[path = "../support/residues.rs"]
mod residues;
#[macro_use]
#[path = "../support/mod.rs"]
mod support;

mod executor;
mod modular;
#[cfg(all(unix, feature = "cli"))]
mod program;
mod traced;
