//! One [`Integer`] trait over several big-integer engines.
//!
//! The features `num-bigint`, `malachite` and `rug` each add an adapter. To bring another engine,
//! implement the required methods of [`Integer`] and run [`conformance_tests!`] on it.

#[cfg(feature = "num-rational")]
mod big_rational;
pub mod conformance;
mod decimal;
pub mod engines;
mod euclid;
mod int;
mod integer;
mod operators;

pub use int::{Int, ParseIntError};
pub use integer::{Integer, Rational};

/// Shared with the `ratlift` crate and this crate's macros; not part of the stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::euclid::close_convergent;
    #[cfg(feature = "num-rational")]
    pub use num_bigint_04::BigInt;
    pub use paste::paste;
}
