//! A matrix that is given by its dimensions and some entries. Its zeros take no room.

use crate::tape::NodeId;

/// A row and a column, both from 0, and the entry there.
pub(super) type Cell = (u32, u32, NodeId);

#[derive(Clone, Debug)]
pub(super) struct Coordinates {
    pub(super) rows: usize,
    pub(super) columns: usize,
    /// Row by row, with each position at most once.
    pub(super) cells: Vec<Cell>,
    /// The node of every other entry.
    zero: NodeId,
}

impl Coordinates {
    /// Where several cells have one position, `merge` gets them in their order and returns the entry.
    pub(super) fn new(
        [rows, columns]: [usize; 2],
        mut cells: Vec<Cell>,
        zero: NodeId,
        mut merge: impl FnMut(&[Cell]) -> NodeId,
    ) -> Self {
        let position = |cell: &Cell| u64::from(cell.0) << 32 | u64::from(cell.1);
        cells.sort_by_key(position);
        for repeats in cells.chunk_by_mut(|a, b| position(a) == position(b)).filter(|run| run.len() > 1) {
            repeats[0].2 = merge(repeats);
        }
        cells.dedup_by_key(|cell| position(cell));
        Self { rows, columns, cells, zero }
    }

    /// Follows the nodes to where they have `moved`.
    pub(super) fn follow(&mut self, moved: impl Fn(NodeId) -> NodeId) {
        self.cells.iter_mut().for_each(|cell| cell.2 = moved(cell.2));
        self.zero = moved(self.zero);
    }

    /// The entries that were given.
    pub(super) fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.cells.iter().map(|cell| cell.2)
    }

    /// Appends all the entries, zeros included, row by row. The caller has checked their number.
    pub(super) fn list_into(&self, entries: &mut Vec<NodeId>) {
        let first = entries.len();
        entries.resize(first + self.rows * self.columns, self.zero);
        for &(row, column, node) in &self.cells {
            entries[first + row as usize * self.columns + column as usize] = node;
        }
    }
}
