//! The jobs that the library, the command line and Python all call.

mod document;
mod parse;
mod recover;

pub use recover::recover;
