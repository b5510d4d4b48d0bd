//! Asking a black box for values: budgets, poles, and the checks that every result must pass.

mod abilities;
mod black_box;
mod branch_checks;
mod check;
mod evidence;
pub(crate) mod journal;
mod modular_box;
mod point;
mod prober;
mod random;
mod recovered;
mod source;

pub(crate) use abilities::{Bounded, Bounds, Request, Selective, ValueKind, Want};
pub(crate) use black_box::Response;
pub use black_box::{BlackBox, Values, from_fn};
pub(crate) use check::{Checker, ERROR_BITS};
pub(crate) use evidence::Evidence;
pub use modular_box::{ModularBox, ModularPoint, from_modular_fn};
pub(crate) use point::{Point, Shifted};
pub(crate) use prober::{
    MAX_UNDEFINED, Probe, Prober, Task, check_outputs, check_variables, check_variables_together,
};
pub(crate) use random::{random_bits, residue_class};
pub(crate) use recovered::Cost;
pub use recovered::Recovered;
