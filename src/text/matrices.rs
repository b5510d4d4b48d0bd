//! Finding the matrices in a document, and the shape of an operation's answer.

use std::ops::Range;

use super::diagnostic::{Fault, Parsed, some_of};
use super::outline::{Item, Outline, Part, Parts, Style};
use super::{Document, Note};
use crate::Error;
use crate::linear::Matrix;
use crate::tape::{Node, NodeId};

const HOW_TO_WRITE: &str = "write a matrix as `{{a, b}, {c, d}}`, `[[a, b], [c, d]]`, or rows with commas";

/// Zero rows are named for at most this many matrices of one document.
const MOST_NOTES: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operation {
    Determinant,
    Inverse,
    Solve,
    Rref,
}

/// The matrices to work on, each with its place, and the outline of the answer.
#[derive(Default)]
pub(crate) struct Plan {
    pub(crate) matrices: Vec<(Matrix, usize)>,
    pub(crate) outline: Outline,
    pub(crate) notes: Vec<Note>,
}

/// A matrix in a document.
struct Grid {
    rows: usize,
    columns: usize,
    /// Row by row.
    entries: Range<usize>,
    items: Range<usize>,
    style: Style,
    at: usize,
    /// Whether it is one column that was written as a flat list.
    is_vector: bool,
}

impl Grid {
    fn fault(&self, message: &str) -> Fault {
        Fault::new(self.at..self.at, format!("{message}, but this one is {} x {}", self.rows, self.columns))
    }
}

impl Document {
    pub(crate) fn plan(&self, operation: Operation, seed: u64) -> Result<Plan, Error> {
        let locate = |fault| self.fail(fault);
        let mut plan = Plan::default();
        let (grids, right_side) = match operation {
            Operation::Solve => self.system(),
            _ => self.grids(self.outline.values()).map(|grids| (grids, None)),
        }
        .map_err(locate)?;
        // The answer for one matrix stands alone; those for several keep the lists and labels around them.
        let is_alone = grids.len() == 1;
        let mut copied = 0;
        for (index, grid) in grids.iter().enumerate() {
            if !is_alone {
                plan.outline.items.extend(&self.outline.items[copied..grid.items.start]);
                copied = grid.items.end;
            }
            let columns = grid.columns + right_side.as_ref().map_or(0, |side| side.columns);
            check_shape(operation, grid, right_side.as_ref()).map_err(locate)?;
            let unknowns = columns.saturating_sub(grid.rows);
            let is_vector = right_side.as_ref().map_or(unknowns == 1, |side| side.is_vector);
            match operation {
                Operation::Determinant => plan.outline.items.push(Item::Entry),
                Operation::Solve if is_vector => plan.outline.push_row(grid.rows, grid.style.inner(), 0),
                Operation::Solve => plan.outline.push_grid(grid.rows, unknowns, grid.style, 0),
                Operation::Inverse | Operation::Rref => {
                    plan.outline.push_grid(grid.rows, columns, grid.style, 0)
                }
            }
            if operation == Operation::Determinant && plan.notes.len() < MOST_NOTES {
                plan.notes.extend(self.zero_rows(grid, (!is_alone).then_some(index)));
            }
            let row = |row| {
                [Some(grid), right_side.as_ref()]
                    .into_iter()
                    .flatten()
                    .flat_map(move |part| self.row(part, row))
            };
            let entries = (0..grid.rows).flat_map(row).copied().collect();
            plan.matrices.push((Matrix::new(self.formulas_of(entries, seed), grid.rows, columns)?, grid.at));
        }
        if !is_alone {
            plan.outline.items.extend(&self.outline.items[copied..]);
            plan.outline.labels = self.outline.labels.clone();
        }
        Ok(plan)
    }

    fn row(&self, grid: &Grid, row: usize) -> &[NodeId] {
        &self.entries[grid.entries.clone()][row * grid.columns..][..grid.columns]
    }

    fn zero_rows(&self, grid: &Grid, index: Option<usize>) -> Option<Note> {
        let is_zero = |entry: &NodeId| matches!(self.graph.nodes()[entry.index()], Node::Word(0));
        let rows = (0..grid.rows).filter(|&row| self.row(grid, row).iter().all(is_zero));
        let rows = Some(some_of(rows.map(|row| (row + 1).to_string()))).filter(|rows| !rows.is_empty())?;
        let matrix = index.map_or("the matrix".into(), |index| format!("matrix {}", index + 1));
        let message = format!("{matrix} is singular, because these rows are zero: {rows}");
        Some(self.sources.note(Fault::new(grid.at..grid.at, message)))
    }

    /// The matrices of `solve`, and the right-hand side if it is not part of them.
    fn system(&self) -> Parsed<(Vec<Grid>, Option<Grid>)> {
        let (end, mut values) = (self.outline.items.len(), self.outline.values());
        let split = self.right_side.or_else(|| {
            // A square matrix is not augmented, so a second value must be its right-hand side.
            let (Some(first), Some(_), None) = (values.next(), values.next(), values.next()) else {
                return None;
            };
            let grid = self.grid(&first).ok()?;
            (grid.rows == grid.columns).then_some(first.items.end)
        });
        let Some(split) = split else { return Ok((self.grids(self.outline.values())?, None)) };
        let grids = self.grids(self.outline.parts(0..split, 0))?;
        let first_entry = self.outline.items[..split].iter().filter(|&&item| item == Item::Entry).count();
        let sides = self.outline.parts(split..end, first_entry);
        let (entries, at) = (first_entry..self.entries.len(), self.sources.last_input_start());
        let mut side = sides.clone();
        let is_vector = match (side.next(), side.next()) {
            (Some(list), None) if list.is_list() => {
                self.outline.children(&list).all(|entry| !entry.is_list())
            }
            _ => sides.clone().all(|entry| !entry.is_list()),
        };
        let vector = Grid {
            rows: entries.len(),
            columns: 1,
            entries,
            items: split..end,
            style: Style::Square,
            at,
            is_vector,
        };
        let mut sides = if is_vector { vec![vector] } else { self.grids(sides)? };
        if let Some(extra) = grids.get(1).or(sides.get(1)) {
            return Fault::new(
                extra.at..extra.at,
                "a system has one matrix and one right-hand side; here is another",
            )
            .into();
        }
        // One line of a table is a vector too.
        if let ([matrix], [side @ Grid { rows: 1, .. }]) = (&grids[..], &mut sides[..])
            && matrix.rows > 1
        {
            (side.rows, side.columns, side.is_vector) = (side.columns, 1, true);
        }
        Ok((grids, sides.pop()))
    }

    /// The matrices among `values` and in lists of them, in reading order. There is at least one.
    fn grids(&self, values: Parts) -> Parsed<Vec<Grid>> {
        let mut pending: Vec<Part> = values.clone().collect();
        let span = |first: &Part, last: &Part| {
            (first.entries.start..last.entries.end, first.items.start..last.items.end)
        };
        match &pending[..] {
            [only] if !only.is_list() => {
                let (entries, items) = span(only, only);
                return Ok(vec![Grid {
                    rows: 1,
                    columns: 1,
                    entries,
                    items,
                    style: Style::Square,
                    at: 0,
                    is_vector: false,
                }]);
            }
            // Rows with no brackets around them all.
            [first, .., last] if pending.iter().all(Part::is_row) => {
                let ((entries, items), opening) = (span(first, last), self.outline.opening(first));
                return Ok(vec![self.grid_of_rows(
                    values,
                    &Part { label: None, entries, items },
                    opening,
                )?]);
            }
            _ => {}
        }
        if pending.iter().any(|value| !value.is_list()) {
            let message = format!("expected a matrix, found {} separate values", pending.len());
            return Fault::new(0..0, message).help(HOW_TO_WRITE).into();
        }
        let mut grids = Vec::new();
        pending.reverse();
        while let Some(list) = pending.pop() {
            let children: Vec<Part> = self.outline.children(&list).collect();
            let holds_lists =
                |child: &Part| child.is_list() && self.outline.children(child).all(|inner| inner.is_list());
            if !children.is_empty() && children.iter().all(|child| !child.is_row() && holds_lists(child)) {
                pending.extend(children.into_iter().rev());
            } else {
                grids.push(self.grid(&list)?);
            }
        }
        Ok(grids)
    }

    fn grid(&self, list: &Part) -> Parsed<Grid> {
        let rows = if list.is_list() { self.outline.children(list) } else { self.outline.parts(0..0, 0) };
        self.grid_of_rows(rows, list, self.outline.opening(list))
    }

    fn grid_of_rows(&self, rows: Parts, whole: &Part, opening: Option<(Style, usize)>) -> Parsed<Grid> {
        let (style, at) = opening.unwrap_or((Style::Square, 0));
        let (entries, items) = (whole.entries.clone(), whole.items.clone());
        let mut grid = Grid { rows: 0, columns: 0, entries, items, style, at, is_vector: false };
        for row in rows {
            grid.rows += 1;
            let at = self.outline.opening(&row).map_or(at, |(_, at)| at);
            let fault = |message: String| Fault::new(at..at, format!("this is not a matrix: {message}"));
            if !row.is_list() {
                return fault(format!("element {} of the list is not a row", grid.rows))
                    .help(HOW_TO_WRITE)
                    .into();
            } else if !row.is_row() {
                return fault(format!("row {} holds a list or has a label", grid.rows)).into();
            } else if grid.rows > 1 && row.entries.len() != grid.columns {
                let (length, first) = (row.entries.len(), grid.columns);
                return fault(format!("row {} has length {length}, but row 1 has length {first}", grid.rows))
                    .into();
            }
            grid.columns = row.entries.len();
        }
        if grid.entries.is_empty() { Fault::new(at..at, "the matrix is empty").into() } else { Ok(grid) }
    }
}

fn check_shape(operation: Operation, grid: &Grid, right_side: Option<&Grid>) -> Parsed<()> {
    let is_square = grid.rows == grid.columns;
    match (operation, right_side) {
        (Operation::Determinant | Operation::Inverse, _) if !is_square => grid
            .fault("the matrix must be square")
            .help("a row or column of headings counts as entries")
            .into(),
        (Operation::Solve, Some(_)) if !is_square => grid
            .fault("the matrix of a system must be square")
            .help("`rref` of the augmented matrix solves any system")
            .into(),
        (Operation::Solve, Some(side)) if side.rows != grid.rows => {
            side.fault(&format!("the right-hand side must have {} rows, like the matrix", grid.rows)).into()
        }
        (Operation::Solve, None) if grid.columns <= grid.rows => grid
            .fault("an augmented matrix has more columns than rows")
            .help("add the right-hand side as a last column or a second file; `rref` solves any other system")
            .into(),
        _ => Ok(()),
    }
}
