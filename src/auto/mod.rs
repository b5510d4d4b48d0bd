//! The methods that need no bounds on degrees or coefficients, and the driver that chooses among them.
//! `docs/method.md` has the theory.

mod batch;
mod degrees;
mod dense;
mod driver;
mod image;
mod output;
mod peel;
mod plan;
mod sizing;
mod sparse;
mod tags;

pub(crate) use driver::recover;
