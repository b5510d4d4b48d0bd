//! The sparse elimination of the jobs, on rows of residues.

use std::fmt;

use super::{PrimeField, Residue, Workspace};
use crate::Error;
use crate::linear::Elimination;
use crate::tape::AtPoint;

/// Linearly independent rows in echelon form. The pivots are the first independent columns, whatever the order
/// of the rows. [The module's page](super) has an example.
///
/// A row is a list of `(column, entry)` in any order, in which entries of one column add up. Every method
/// panics if a column is out of range.
pub struct RowEchelon {
    at: AtPoint,
    elimination: Elimination<AtPoint>,
}

/// A vector after [`RowEchelon::reduce`]: `remainder = vector + Σ weight·row`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reduced {
    /// Its entries that are not zero, by ascending column. None is in a pivot's column.
    pub remainder: Vec<(u32, Residue)>,
    /// The rows that it took, numbered from 0 among those that were kept, with their weights.
    pub weights: Vec<(u32, Residue)>,
}

fn words(cells: impl IntoIterator<Item = (u32, Residue)>) -> impl Iterator<Item = (u32, u64)> {
    cells.into_iter().map(|(column, entry)| (column, entry.0))
}

fn residues(cells: Vec<(u32, u64)>) -> Vec<(u32, Residue)> {
    cells.into_iter().map(|(index, entry)| (index, Residue(entry))).collect()
}

impl RowEchelon {
    /// No rows yet.
    pub fn new(field: &PrimeField, columns: usize) -> Self {
        let at = AtPoint { field: field.0.clone(), point: Vec::new() };
        Self { at, elimination: Elimination::new(columns.max(1)) }
    }

    /// Keeps `row` if it is independent of the earlier ones, and tells whether it is.
    ///
    /// # Errors
    /// [`Error::TooLarge`] or [`Error::Cancelled`], from `work`.
    pub fn add_row(
        &mut self,
        row: impl IntoIterator<Item = (u32, Residue)>,
        work: &mut Workspace,
    ) -> Result<bool, Error> {
        let number = self.elimination.rank() as u32;
        self.elimination.add_row(&mut self.at, number, words(row), &mut work.0)
    }

    /// Whether some row starts in `column`.
    pub fn has_pivot(&self, column: u32) -> bool {
        self.elimination.has_pivot(column)
    }

    /// The normal form of `vector`, and the rows that give it.
    ///
    /// # Errors
    /// As [`add_row`](Self::add_row).
    pub fn reduce(
        &mut self,
        vector: impl IntoIterator<Item = (u32, Residue)>,
        work: &mut Workspace,
    ) -> Result<Reduced, Error> {
        let mut weights = Vec::new();
        let remainder = self.elimination.reduce(&mut self.at, words(vector), &mut weights, &mut work.0)?;
        Ok(Reduced { remainder: residues(remainder), weights: residues(weights) })
    }

    /// The solution of all rows that has these `values` in the columns without a pivot. There is one value for
    /// each column, and those in the pivots' columns are replaced.
    pub fn solution(&mut self, values: Vec<Residue>) -> Vec<Residue> {
        let mut words: Vec<u64> = values.into_iter().map(|value| value.0).collect();
        self.elimination.substitute_back(&mut self.at, &mut words);
        words.into_iter().map(Residue).collect()
    }
}

impl fmt::Debug for RowEchelon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RowEchelon").field("rank", &self.elimination.rank()).finish_non_exhaustive()
    }
}
