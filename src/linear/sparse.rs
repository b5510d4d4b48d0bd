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

    pub(crate) fn cells(&self) -> &[(u32, T)] {
        &self.cells
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.cells[..]) + size_of_val(&self.ends[..])
    }

    pub(crate) fn map<U>(&self, mut change: impl FnMut(&T) -> U) -> Sparse<U> {
        let cells = self.cells.iter().map(|(column, entry)| (*column, change(entry))).collect();
        Sparse { columns: self.columns, ends: self.ends.clone(), cells }
    }

    pub(crate) fn transposed(&self) -> Self
    where
        T: Copy + Default,
    {
        // Each end starts where its row does, and moves on as the row is filled.
        let (mut ends, mut cells) = (vec![0; self.columns], vec![(0, T::default()); self.cells.len()]);
        self.cells.iter().for_each(|cell| ends[cell.0 as usize] += 1);
        ends.iter_mut().fold(0, |start, end| start + std::mem::replace(end, start));
        for (row, index) in self.rows().zip(0..) {
            for &(column, entry) in row {
                cells[ends[column as usize]] = (index, entry);
                ends[column as usize] += 1;
            }
        }
        Self { columns: self.height(), ends, cells }
    }

    /// Moves each cell to the column `moved(column)`, of `columns` in all.
    pub(crate) fn renumber(&mut self, columns: usize, moved: impl Fn(u32) -> u32) {
        self.cells.iter_mut().for_each(|cell| cell.0 = moved(cell.0));
        self.columns = columns;
    }
}
