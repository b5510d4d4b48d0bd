//! Rows that hold only their non-zero entries.

/// The rows of a matrix, as `(column, entry)` pairs laid end to end.
///
/// The pairs of a row come in any order, and those of one column add up.
#[derive(Clone, Debug)]
pub(crate) struct Sparse<T> {
    columns: usize,
    ends: Vec<usize>,
    cells: Vec<(u32, T)>,
}

impl<T> Sparse<T> {
    /// No rows yet.
    pub(crate) fn new(columns: usize) -> Self {
        Self { columns, ends: Vec::new(), cells: Vec::new() }
    }

    pub(crate) fn push_row(&mut self, cells: impl IntoIterator<Item = (u32, T)>) {
        self.cells.extend(cells);
        self.ends.push(self.cells.len());
    }

    pub(crate) fn columns(&self) -> usize {
        self.columns
    }

    pub(crate) fn height(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn row(&self, index: usize) -> &[(u32, T)] {
        &self.cells[index.checked_sub(1).map_or(0, |above| self.ends[above])..self.ends[index]]
    }

    pub(crate) fn rows(&self) -> impl ExactSizeIterator<Item = &[(u32, T)]> + Clone {
        (0..self.height()).map(|index| self.row(index))
    }

    /// Moves each cell to the column `moved(column)`, of `columns` in all.
    pub(crate) fn renumber(&mut self, columns: usize, moved: impl Fn(u32) -> u32) {
        self.cells.iter_mut().for_each(|cell| cell.0 = moved(cell.0));
        self.columns = columns;
    }
}
