//! From what a user holds to the equations that it stands for.
//!
//! The rest of the crate knows no physics and no Markov chains. A model uses only its public API, so each is also an example of how
//! to write one.

pub mod chain;
mod excerpt;
pub mod feynman;
