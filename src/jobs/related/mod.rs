//! Jobs whose variables are related: the imaginary unit, roots, and sines with cosines.
//!
//! `resolve` turns the roots and sines of a text into a [`Tower`](crate::tape::Tower), with `radicals`,
//! `angles` and `irreducible`.

mod angles;
mod irreducible;
mod radicals;
mod resolve;
