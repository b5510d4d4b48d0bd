//! Sparse matrices of expressions.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Sparse;
use crate::Error;
use crate::session::{Session, Stop};
use crate::tape::{Arithmetic, Computation, Domain, Formulas, Graph, Node, NodeId, sizes};

/// The entry that stands for the number 1. Entry `i + 1` is the `i`th of the formulas.
const UNIT_ENTRY: u32 = 0;

/// A matrix of rational expressions, in which zeros cost nothing.
///
/// [`jobs`](crate::jobs) has its linear algebra. Its own methods compile a black box for one job.
///
/// Ranks and pivot columns are those for generic values of the variables. They are found at random
/// points of large finite fields, so no special point can change an answer.
///
/// # Examples
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use ratlift::{Options, engines::NumBigint, jobs, text::Reader};
///
/// let matrix = Reader::new().read("{{x, 1}, {1, x}}")?.matrix()?;
/// let determinant = jobs::determinant::<NumBigint>(&matrix, &Options::new())?;
/// assert_eq!(determinant.functions()[0].to_string(), "x^2 - 1");
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Matrix {
    /// The distinct entries.
    pub(crate) entries: Formulas,
    /// The number of the entry in each cell.
    pub(crate) pattern: Arc<Sparse<u32>>,
}

impl Matrix {
    /// The matrix with these entries, row by row.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless there are `rows · columns` entries, and at least one.
    pub fn new(entries: Formulas, rows: usize, columns: usize) -> Result<Self, Error> {
        let count = entries.len();
        if rows.checked_mul(columns) != Some(count) {
            return Err(Error::invalid(format!("{count} entries do not make a {rows} x {columns} matrix")));
        }
        if count == 0 {
            return Err(Error::invalid("a matrix needs at least one entry"));
        }
        let mut cells = Sparse::new(columns);
        let is_written =
            |cell: &(u32, NodeId)| !matches!(entries.graph.nodes()[cell.1.index()], Node::Word(0));
        entries
            .entries
            .chunks(columns)
            .for_each(|row| cells.push_row((0..).zip(row.iter().copied()).filter(is_written)));
        Ok(Self::of_cells(entries.graph, entries.variables, &cells, entries.seed))
    }

    /// The matrix whose non-zero entries are `cells`, which are nodes of `graph`.
    pub(crate) fn of_cells(graph: Arc<Graph>, variables: usize, cells: &Sparse<NodeId>, seed: u64) -> Self {
        let (mut distinct, mut numbers) = (Vec::new(), FxHashMap::default());
        let pattern = cells.map(|&node| {
            *numbers.entry(node).or_insert_with(|| {
                distinct.push(node);
                distinct.len() as u32
            })
        });
        Self { entries: Formulas::new(graph, variables, distinct, seed), pattern: pattern.into() }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.pattern.height()
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.pattern.columns()
    }

    pub(crate) fn variables(&self) -> usize {
        self.entries.variables
    }

    pub(crate) fn domain(&self) -> Domain {
        self.entries.domain()
    }

    /// As [`Formulas::related_as`](crate::boxes::Formulas::related_as).
    ///
    /// # Errors
    /// As there.
    #[doc(hidden)]
    pub fn related_as(self, other: &Formulas) -> Result<Self, Error> {
        Ok(Self { entries: self.entries.related_as(other)?, ..self })
    }

    /// The same matrix where the free `variable` is the imaginary unit.
    pub(crate) fn with_unit(&self, variable: usize) -> Self {
        Self { entries: self.entries.with_unit(variable), pattern: Arc::clone(&self.pattern) }
    }

    pub(crate) fn non_zeros(&self) -> usize {
        self.pattern.cells().len()
    }

    pub(crate) fn require_square(&self, purpose: &str) -> Result<(), Error> {
        let (rows, columns) = (self.rows(), self.columns());
        if rows == columns {
            return Ok(());
        }
        Err(Error::invalid(format!("{purpose} needs a square matrix, and this one is {rows} x {columns}")))
    }

    /// Fails unless this is a square followed by at least one more column.
    pub(crate) fn require_augmented(&self) -> Result<(), Error> {
        let (rows, columns) = (self.rows(), self.columns());
        if columns > rows {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "solving needs a square matrix followed by a right-hand side, and this one is {rows} x {columns}; \
             `rref` takes a system of any shape"
        )))
    }

    /// The value of each entry, by its number.
    pub(super) fn values<A: Arithmetic>(
        &self,
        numbers: &mut A,
        session: &mut Session,
    ) -> Result<Vec<A::Value>, Stop> {
        let mut values = self.entries.values(numbers, session)?;
        values.insert(UNIT_ENTRY as usize, numbers.one());
        Ok(values)
    }

    /// The cells of `row`, given the `values` of the entries.
    pub(super) fn row_among<V: Copy>(&self, row: u32, values: &[V]) -> impl Iterator<Item = (u32, V)> {
        self.pattern.row(row as usize).iter().map(|&(column, entry)| (column, values[entry as usize]))
    }

    /// A bound on the degree plus the bits of any minor, once each row is cleared of its denominators.
    pub(super) fn size_of_minors(&self) -> f64 {
        let sizes: Vec<[f64; 2]> = std::iter::once([0.0; 2]).chain(self.entries.sizes()).collect();
        (0..self.rows() as u32)
            .map(|row| sizes::of_sum(self.row_among(row, &sizes).map(|cell| cell.1))[0])
            .sum()
    }

    fn with_pattern(&self, pattern: Sparse<u32>) -> Self {
        Self { entries: self.entries.clone(), pattern: pattern.into() }
    }

    /// These `rows`, with each column moved to `place(column)` of `columns`, or left out.
    pub(crate) fn select(
        &self,
        rows: impl Iterator<Item = u32>,
        columns: usize,
        place: impl Fn(u32) -> Option<u32>,
    ) -> Self {
        let mut pattern = Sparse::new(columns);
        for row in rows.map(|row| self.pattern.row(row as usize)) {
            pattern.push_row(row.iter().filter_map(|&(column, entry)| Some((place(column)?, entry))));
        }
        self.with_pattern(pattern)
    }

    /// The first `columns` columns.
    pub(super) fn leading(&self, columns: usize) -> Self {
        self.select(0..self.rows() as u32, columns, |column| ((column as usize) < columns).then_some(column))
    }

    pub(super) fn transposed(&self) -> Self {
        self.with_pattern(self.pattern.transposed())
    }

    /// Adds a row that has a 1 in `column`.
    pub(super) fn push_unit_row(&mut self, column: u32) {
        Arc::make_mut(&mut self.pattern).push_row([(column, UNIT_ENTRY)]);
    }

    /// `[A | 1]`.
    pub(crate) fn beside_identity(&self) -> Self {
        self.with_diagonal(self.columns(), self.columns() + self.rows(), UNIT_ENTRY)
    }

    /// This matrix, widened to `columns`, with `entry` added on the diagonal that starts in column `first`.
    fn with_diagonal(&self, first: usize, columns: usize, entry: u32) -> Self {
        let mut pattern = Sparse::new(columns);
        for (row, column) in self.pattern.rows().zip(first as u32..) {
            pattern.push_row(row.iter().copied().chain([(column, entry)]));
        }
        self.with_pattern(pattern)
    }

    /// `z − A`, where `z` is a new variable at `place` among the others.
    pub(crate) fn characteristic(&self, place: usize) -> Self {
        let Formulas { graph, variables, entries, seed } = &self.entries;
        let (mut graph, mut entries) = graph.extract(entries);
        graph.renumber(&|variable| variable + usize::from(variable >= place));
        entries.iter_mut().for_each(|entry| *entry = graph.push(Node::Negation(*entry)));
        entries.push(graph.push(Node::Variable(place as u32)));
        let shifted = self.with_diagonal(0, self.columns(), entries.len() as u32);
        Self { entries: Formulas::new(graph.into(), variables + 1, entries, *seed), ..shifted }
    }
}
