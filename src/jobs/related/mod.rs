//! Jobs whose variables are related: the imaginary unit, roots, and sines with cosines.
//!
//! `assemble` finds an answer in a [`Tower`](crate::tape::Tower), and `doubt` asks about a bare `I`.

mod assemble;
mod doubt;
mod half_angles;

pub use doubt::rule_out_unit;
