//! From a value back to its digits: the one digit reader, and the one lift.
//!
//! If `f` has integer coefficients below `β/2` in size, they are the balanced digits of `f(β)` in
//! radix `β`.

mod digits;
mod lift;

pub(crate) use digits::{DigitList, Radix};
pub(crate) use lift::{lift, margin};
