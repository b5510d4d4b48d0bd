//! External programs and journals, through the library and the command line. The boxes need `python3`.

#![cfg(all(unix, any(feature = "malachite", feature = "num-bigint", feature = "rug")))]

#[cfg(feature = "cli")]
mod command;
mod journal;
mod program;
mod support;
