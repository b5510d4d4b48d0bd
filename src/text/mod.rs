//! Reading users' files as they were saved, and writing answers for their tools.
//!
//! A [`Reader`] turns text into a [`Document`], which names no engine. Its methods recover an
//! [`Answer`], which is written in any [`Format`].
//!
//! # Examples
//! ```
//! # #[cfg(feature = "num-bigint")] {
//! use ratlift::text::{Format, Reader};
//! use ratlift::{Options, engines::NumBigint};
//!
//! let document = Reader::new().set("d", "4 - 2*eps").read("{{d, 1}, {x, 1/x}}")?;
//! let answer = document.determinant::<NumBigint>(&Options::new())?;
//! assert_eq!(answer.display(Format::Python)?.to_string(), "(-2*eps - x**2 + 4)/x");
//! # }
//! # Ok::<(), ratlift::Error>(())
//! ```

mod answer;
mod diagnostic;
mod document;
mod encoding;
mod formula;
mod greek;
mod limits;
mod matrices;
mod outline;
mod read;
mod write;

pub use answer::Answer;
pub use document::Document;
pub use encoding::{decode, read_file};
pub(crate) use matrices::{Operation, Plan};
pub use read::Reader;
pub use write::Format;

pub use crate::error::{Input, Note, Place, TextError};
