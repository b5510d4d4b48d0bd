//! The jobs that the library, the command line and Python all call.

mod document;
mod foreign;
mod parse;
mod recover;

#[cfg(feature = "num-rational")]
pub use foreign::from_rational_fn;
pub use recover::recover;
