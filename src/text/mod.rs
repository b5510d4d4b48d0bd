//! Reading and printing.

/// A fault in a text, with its place.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct TextError(String);
