//! Asking a black box for values: budgets, poles, and the check that every result must pass.

mod black_box;
mod check;
mod evidence;
mod insight;
mod journal;
mod points;
mod prober;
mod recovered;

pub use black_box::{BlackBox, Values, from_fn};
pub(crate) use evidence::Evidence;
pub(crate) use insight::{Bounds, Insight, Request, Want};
pub(crate) use points::{random_bits, residue_class};
pub(crate) use prober::{MAX_VARIABLES, Probe, Prober};
pub use recovered::Recovered;
