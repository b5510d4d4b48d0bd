//! The ways in which a problem comes in: read from text and files, or built row by row.
//!
//! Both fill one [`Draft`](crate::text::Draft). `text` only parses, so the jobs that relate the roots and
//! sines of a draft are run here, in `extension`.

mod builder;
mod extension;
mod reader;

pub use builder::{Coefficient, SystemBuilder, Unknown};
pub use reader::Reader;
