//! Matrices of expressions, and their linear algebra as black boxes.

use std::cmp::Reverse;

use super::blocks;
use super::rank::{Echelon, dependent_rows};
use crate::tape::{Circuit, Factored, Formulas, TRIALS};
use crate::{Error, Integer};

/// Elimination holds every cell, zero or not, and takes up to cubic time.
pub(crate) const MOST_CELLS: usize = 1 << 23;

/// A matrix of rational expressions. Each method compiles a black box for one job.
///
/// Ranks and pivot columns are those for generic values of the variables. They are found at random
/// points of large finite fields, so no special point can change an answer.
#[derive(Clone, Debug)]
pub struct Matrix {
    entries: Formulas,
    rows: usize,
    columns: usize,
}

impl Matrix {
    /// The matrix with these entries, row by row.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless there are `rows · columns` entries, from 1 to `2^23`.
    pub fn new(entries: Formulas, rows: usize, columns: usize) -> Result<Self, Error> {
        let count = entries.len();
        if rows.checked_mul(columns) != Some(count) {
            return Err(Error::invalid(format!("{count} entries do not make a {rows} x {columns} matrix")));
        }
        if !(1..=MOST_CELLS).contains(&count) {
            return Err(Error::invalid(format!(
                "a matrix needs from 1 to {MOST_CELLS} entries, and this has {count}"
            )));
        }
        Ok(Self { entries, rows, columns })
    }

    /// The matrix whose non-zero entries are `cells`, which are nodes of `graph`.
    #[allow(dead_code)]
    pub(crate) fn of_cells(
        graph: std::sync::Arc<crate::tape::Graph>,
        variables: usize,
        cells: super::Sparse<crate::tape::NodeId>,
        seed: u64,
    ) -> Result<Self, Error> {
        use crate::tape::Node;
        let (rows, columns) = (cells.height(), cells.columns());
        if rows.saturating_mul(columns) > MOST_CELLS {
            return Err(Error::invalid(format!("a {rows} x {columns} matrix has over {MOST_CELLS} entries")));
        }
        let mut graph = std::sync::Arc::unwrap_or_clone(graph);
        let zero = graph.push(Node::Word(0));
        let mut entries = vec![zero; rows * columns];
        for (row, cells) in entries.chunks_mut(columns.max(1)).zip(cells.rows()) {
            for &(column, node) in cells {
                let entry = &mut row[column as usize];
                *entry = if *entry == zero { node } else { graph.push(Node::Sum([*entry, node].into())) };
            }
        }
        Self::new(Formulas::new(graph.into(), variables, entries, seed), rows, columns)
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The box whose one output is the determinant.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the matrix is not square, and those of [`Formulas::black_box`].
    pub fn determinant<I: Integer>(&self) -> Result<Circuit<I>, Error> {
        self.require_square("a determinant")?;
        let (mut builder, entries) = self.entries.compile()?;
        let determinant =
            blocks::determinant(&mut builder, &entries.chunks(self.columns).collect::<Vec<_>>())?;
        Ok(builder.finish(&[determinant]))
    }

    /// The box whose outputs are the entries of the inverse, row by row.
    ///
    /// # Errors
    /// [`Error::Singular`] if there is none, and those of [`determinant`](Self::determinant).
    pub fn inverse<I: Integer>(&self) -> Result<Circuit<I>, Error> {
        self.require_square("an inverse")?;
        self.require_full_rank()?;
        let (mut builder, entries) = self.entries.compile()?;
        let augment = |(index, row): (usize, &[Factored<I>])| {
            let unit = (0..self.rows).map(|column| Factored::constant(u32::from(column == index).into()));
            row.iter().cloned().chain(unit).collect()
        };
        let rows: Vec<Vec<Factored<I>>> = entries.chunks(self.columns).enumerate().map(augment).collect();
        let solution = blocks::solution(&mut builder, &rows.iter().map(Vec::as_slice).collect::<Vec<_>>())?;
        Ok(builder.finish(&solution.concat()))
    }

    /// For an augmented matrix `[A | B]` with `A` square, the box of `A⁻¹B`, row by row.
    ///
    /// # Errors
    /// [`Error::Invalid`] if there is no column for `B`, [`Error::Singular`] if `A` has no inverse,
    /// and those of [`Formulas::black_box`].
    pub fn solve<I: Integer>(&self) -> Result<Circuit<I>, Error> {
        let (rows, columns) = (self.rows, self.columns);
        if columns <= rows {
            return Err(Error::invalid(format!(
                "solving needs a square matrix followed by a right-hand side, and this one is {rows} x {columns}; \
                 `rref` takes a system of any shape"
            )));
        }
        self.require_full_rank()?;
        let (mut builder, entries) = self.entries.compile()?;
        let solution = blocks::solution(&mut builder, &entries.chunks(columns).collect::<Vec<_>>())?;
        Ok(builder.finish(&solution.concat()))
    }

    /// The box whose outputs are the entries of the reduced row echelon form, row by row.
    ///
    /// # Errors
    /// Those of [`Formulas::black_box`].
    pub fn rref<I: Integer>(&self) -> Result<Circuit<I>, Error> {
        let Echelon { rows, columns: pivots, .. } = self.echelon(self.columns)?;
        let free: Vec<usize> =
            (0..self.columns).filter(|column| pivots.binary_search(column).is_err()).collect();
        let (mut builder, entries) = self.entries.compile()?;
        let reorder = |row: &usize| {
            pivots.iter().chain(&free).map(|column| entries[row * self.columns + column].clone()).collect()
        };
        let system: Vec<Vec<Factored<I>>> = rows.iter().map(reorder).collect();
        let solution = blocks::solution(&mut builder, &system.iter().map(Vec::as_slice).collect::<Vec<_>>())?;
        let mut reduced = vec![Factored::constant(0.into()); entries.len()];
        for ((row, values), &pivot) in reduced.chunks_mut(self.columns).zip(solution).zip(&pivots) {
            row[pivot] = Factored::constant(1.into());
            free.iter().zip(values).for_each(|(&column, value)| row[column] = value);
        }
        Ok(builder.finish(&reduced))
    }

    fn require_square(&self, purpose: &str) -> Result<(), Error> {
        let (rows, columns) = (self.rows, self.columns);
        if rows == columns {
            Ok(())
        } else {
            Err(Error::invalid(format!(
                "{purpose} needs a square matrix, and this one is {rows} x {columns}"
            )))
        }
    }

    /// Fails unless the leading square is invertible.
    fn require_full_rank(&self) -> Result<(), Error> {
        let rank = self.echelon(self.rows)?.rows.len();
        if rank == self.rows {
            return Ok(());
        }
        let (field, residues) = self.entries.residues(&mut self.entries.random())?;
        let square: Vec<&[u64]> = residues.chunks(self.columns).map(|row| &row[..self.rows]).collect();
        Err(Error::Singular { rank, size: self.rows, dependent_rows: dependent_rows(&field, &square) })
    }

    /// The echelon form of the first `width` columns. An unlucky point can only lower the rank or
    /// push a pivot to the right, so the best of a few is taken.
    fn echelon(&self, width: usize) -> Result<Echelon, Error> {
        let (mut random, mut trials) = (self.entries.random(), Vec::new());
        for _ in 0..TRIALS {
            let (field, residues) = self.entries.residues(&mut random)?;
            let echelon =
                Echelon::new(&field, residues.chunks(self.columns).map(|row| row[..width].to_vec()), width);
            if echelon.columns.iter().copied().eq(0..self.rows.min(width)) {
                return Ok(echelon);
            }
            trials.push(echelon);
        }
        trials.sort_by_key(|echelon| (Reverse(echelon.rows.len()), echelon.columns.clone()));
        Ok(trials.swap_remove(0))
    }
}
