//! Jobs whose variables are related: the imaginary unit, roots, and sines with cosines.
//!
//! `resolve` turns the roots and sines of a text into a [`Tower`](crate::tape::Tower), with `radicals`,
//! `angles` and `irreducible`. `assemble` finds an answer in one, and `doubt` asks about a bare `I`.

mod angles;
mod assemble;
mod doubt;
mod half_angles;
mod irreducible;
mod radicals;
mod resolve;

pub use doubt::rule_out_unit;
