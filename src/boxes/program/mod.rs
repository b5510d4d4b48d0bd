//! An external program as a black box.

/// A program that reads points and prints values, a line at a time.
pub struct Program;
