//! Matrices that are built from expressions.

use num_traits::Zero;

use super::{Matrix, Sparse};
use crate::tape::graph_of;
use crate::{Error, Expression};

/// Even an empty row or column takes a word in several tables, which come to gigabytes at this count.
const LONGEST_BUILT_SIDE: usize = 1 << 26;

impl Matrix {
    /// The matrix with these rows, as a function of the variables `0..variables`.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the rows differ in length, and those of [`from_entries`](Self::from_entries).
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// use ratlift::{Expression, Options, boxes::Matrix, engines::NumBigint, jobs};
    ///
    /// let x = Expression::variable(0);
    /// let matrix = Matrix::from_rows(1, [[&x + 1, 2.into()], [1 / &x, x]])?;
    /// let found = jobs::determinant::<NumBigint>(&matrix, &Options::new())?;
    /// assert_eq!(found.functions()[0].to_string(), "(x^3 + x^2 - 2)/x");
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn from_rows(
        variables: usize,
        rows: impl IntoIterator<Item: IntoIterator<Item: Into<Expression>>>,
    ) -> Result<Self, Error> {
        let (mut entries, mut height, mut width) = (Vec::new(), 0, None);
        for row in rows {
            let mut length = 0;
            for entry in row.into_iter().map(Into::<Expression>::into) {
                if !entry.is_zero() {
                    entries.push((height, length, entry));
                }
                length += 1;
            }
            height += 1;
            let first = *width.get_or_insert(length);
            if length != first {
                return Err(Error::invalid(format!(
                    "this is not a matrix: row {height} has length {length}, but row 1 has length {first}"
                )));
            }
        }
        Self::from_entries(variables, height, width.unwrap_or(0), entries)
    }

    /// The matrix that is zero except for these `(row, column, entry)`, which count from 0 and come in
    /// any order. Entries at one position add up.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the matrix is empty or too large, if an entry lies outside it, and as for
    /// [`Formulas::from_expressions`](crate::boxes::Formulas::from_expressions).
    ///
    /// # Examples
    /// ```
    /// use ratlift::{Expression, boxes::Matrix};
    ///
    /// let diagonal = || (0..100).map(|i| (i, i, Expression::variable(0) + i as i64));
    /// assert_eq!(Matrix::from_entries(1, 100, 200, diagonal())?.columns(), 200);
    /// assert!(Matrix::from_entries(1, 99, 200, diagonal()).is_err());
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn from_entries<E: Into<Expression>>(
        variables: usize,
        rows: usize,
        columns: usize,
        entries: impl IntoIterator<Item = (usize, usize, E)>,
    ) -> Result<Self, Error> {
        if rows.min(columns) == 0 || rows.max(columns) > LONGEST_BUILT_SIDE {
            return Err(Error::invalid(format!(
                "a matrix needs from 1 to {LONGEST_BUILT_SIDE} rows and columns, and this one is {rows} x {columns}"
            )));
        }
        let (mut positions, mut roots) = (Vec::new(), Vec::new());
        for (row, column, entry) in entries {
            if row >= rows || column >= columns {
                return Err(Error::invalid(format!(
                    "the entry at ({row}, {column}), counted from 0, is outside a {rows} x {columns} matrix"
                )));
            }
            let entry: Expression = entry.into();
            if !entry.is_zero() {
                positions.push((row, column as u32));
                roots.push(entry);
            }
        }
        let (graph, nodes) = graph_of(variables, &roots)?;
        let mut placed: Vec<_> = positions.into_iter().zip(nodes).collect();
        placed.sort_unstable();
        let (mut cells, mut placed) = (Sparse::new(columns), placed.into_iter().peekable());
        for row in 0..rows {
            let in_row = std::iter::from_fn(|| placed.next_if(|&((at, _), _)| at == row));
            cells.push_row(in_row.map(|((_, column), node)| (column, node)));
        }
        Ok(Self::of_cells(graph.into(), variables, &cells, 0))
    }
}
