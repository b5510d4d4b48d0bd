//! Expressions by their spelling, for layouts in which millions of entries have few values.

use rustc_hash::FxHashMap;

use crate::tape::NodeId;
use crate::text::diagnostic::Parsed;

/// If a file has more spellings than this, most are new, and keeping them would only cost memory.
const MOST_SPELLINGS: usize = 1 << 18;

#[derive(Default)]
pub(super) struct Spelled<'a>(FxHashMap<&'a str, NodeId>);

impl<'a> Spelled<'a> {
    /// The node for `spelling`, which `read` makes if it has not been seen.
    pub(super) fn get(&mut self, spelling: &'a str, read: impl FnOnce() -> Parsed<NodeId>) -> Parsed<NodeId> {
        if let Some(&node) = self.0.get(spelling) {
            return Ok(node);
        }
        let node = read()?;
        if self.0.len() < MOST_SPELLINGS {
            self.0.insert(spelling, node);
        }
        Ok(node)
    }
}
