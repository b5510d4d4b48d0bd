//! What a text tells about its names beyond their spelling.

use std::collections::BTreeSet;

use super::Format;

#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    /// The tool that wrote the text, if its spelling tells. There, its names keep their meaning.
    pub(super) tool: Option<Format>,
    /// The names that the text gives in quotes. They are never written as calls, whatever they spell.
    pub(super) quoted: BTreeSet<String>,
}
