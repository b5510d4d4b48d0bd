//! Finding the matrices among the values of a document.

use std::ops::Range;

use super::Document;
use super::coordinates::Cell;
use super::diagnostic::{Fault, Parsed};
use super::outline::{Item, Part, Parts, Style};

const HOW_TO_WRITE: &str = "write a matrix as `{{a, b}, {c, d}}`, `[[a, b], [c, d]]`, or rows with commas";

/// A matrix in a document.
pub(super) struct Grid {
    pub(super) rows: usize,
    pub(super) columns: usize,
    /// Row by row, unless it is one of the document's sparse matrices.
    entries: Range<usize>,
    sparse: Option<usize>,
    pub(super) items: Range<usize>,
    pub(super) style: Style,
    /// The byte of the text at which it starts.
    pub(super) at: usize,
    /// Whether it is one column that was written as a flat list.
    pub(super) is_vector: bool,
    /// Whether it is one expression, with no brackets around it.
    pub(super) is_bare: bool,
}

impl Grid {
    /// A matrix of one column, with all the entries of `whole`.
    fn column(whole: &Part, (style, at): (Style, usize)) -> Self {
        let (entries, items) = (whole.entries.clone(), whole.items.clone());
        let (rows, is_bare) = (entries.len(), items.len() == 1);
        Self { rows, columns: 1, entries, sparse: None, items, style, at, is_vector: false, is_bare }
    }

    pub(super) fn fault(&self, message: &str) -> Fault {
        Fault::new(self.at..self.at, format!("{message}, but this one is {} x {}", self.rows, self.columns))
    }
}

impl Document {
    /// The entries of `grid` that the text gives, row by row.
    pub(super) fn cells(&self, grid: &Grid) -> impl Iterator<Item = Cell> {
        let (columns, is_turned) = (grid.columns as u32, grid.is_vector);
        let listed = self.entries[grid.entries.clone()].iter().zip(0..);
        let sparse = grid.sparse.into_iter().flat_map(|index| &self.sparse[index].cells);
        let sparse = sparse.map(
            move |&(row, column, node)| if is_turned { (column, row, node) } else { (row, column, node) },
        );
        listed.map(move |(&node, index)| (index / columns, index % columns, node)).chain(sparse)
    }

    /// The matrices of `solve`, and the right-hand side if it is not part of them.
    pub(super) fn system(&self) -> Parsed<(Vec<Grid>, Option<Grid>)> {
        let (end, mut values) = (self.outline.items.len(), self.outline.values());
        let split = self.right_side.or_else(|| {
            // A square matrix is not augmented, so a second value must be its right-hand side.
            let (Some(first), Some(second), None) = (values.next(), values.next(), values.next()) else {
                return None;
            };
            // A flat list cannot be a system by itself, so it is a right-hand side too, after any matrix.
            let grid = self.grid(&first).ok()?;
            (grid.rows == grid.columns || self.is_flat_list(&second)).then_some(first.items.end)
        });
        let Some(split) = split else { return Ok((self.grids(self.outline.values())?, None)) };
        let grids = self.grids(self.outline.parts(0..split, 0))?;
        let first_entry = self.outline.items[..split].iter().filter(|&&item| item == Item::Entry).count();
        let sides = self.outline.parts(split..end, first_entry);
        let (entries, at) = (first_entry..self.entries.len(), self.sources.last_input_start());
        let mut side = sides.clone();
        let is_vector = match (side.next(), side.next()) {
            (Some(list), None) if list.is_list() => self.is_flat_list(&list),
            _ => sides.clone().all(|entry| !entry.is_list()),
        };
        let vector =
            Grid { is_vector, ..Grid::column(&Part::whole(split..end, entries), (Style::Square, at)) };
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

    fn is_flat_list(&self, list: &Part) -> bool {
        list.is_list()
            && self.outline.sparse(list).is_none()
            && self.outline.children(list).all(|entry| !entry.is_list())
    }

    /// The matrices among `values` and in lists of them, in reading order. There is at least one.
    pub(super) fn grids(&self, values: Parts) -> Parsed<Vec<Grid>> {
        let mut pending: Vec<Part> = values.collect();
        // MATLAB displays `A =` and then the rows, so the label of the first is that of them all.
        if let [first, _, ..] = &mut pending[..] {
            first.label = None;
        }
        match &pending[..] {
            [only] if !only.is_list() => return Ok(vec![Grid::column(only, (Style::Square, 0))]),
            // Rows with no brackets around them all.
            [first, .., last] if pending.iter().all(Part::is_row) => {
                let whole =
                    Part::whole(first.items.start..last.items.end, first.entries.start..last.entries.end);
                return Ok(vec![self.grid_of_rows(
                    pending.iter().cloned(),
                    &whole,
                    self.outline.opening(first),
                )?]);
            }
            _ => {}
        }
        if pending.iter().any(|value| !value.is_list()) {
            let message = format!("expected a matrix, found {} separate values", pending.len());
            let help =
                format!("{HOW_TO_WRITE}; to solve equations, name their unknowns with option `unknowns`");
            return Fault::new(0..0, message).help(help).into();
        }
        let mut grids = Vec::new();
        pending.reverse();
        while let Some(list) = pending.pop() {
            let children: Vec<Part> = self.outline.children(&list).collect();
            let holds_lists = |child: &Part| {
                self.outline.sparse(child).is_some()
                    || child.is_list() && self.outline.children(child).all(|inner| inner.is_list())
            };
            if !children.is_empty() && children.iter().all(|child| !child.is_row() && holds_lists(child)) {
                pending.extend(children.into_iter().rev());
            } else {
                grids.push(self.grid(&list)?);
            }
        }
        Ok(grids)
    }

    fn grid(&self, list: &Part) -> Parsed<Grid> {
        if let Some((index, opening)) = self.outline.sparse(list).zip(self.outline.opening(list)) {
            let (rows, columns) = (self.sparse[index].rows, self.sparse[index].columns);
            return Ok(Grid { rows, columns, sparse: Some(index), ..Grid::column(list, opening) });
        }
        let rows = if list.is_list() { self.outline.children(list) } else { self.outline.parts(0..0, 0) };
        self.grid_of_rows(rows, list, self.outline.opening(list))
    }

    fn grid_of_rows(
        &self,
        rows: impl Iterator<Item = Part>,
        whole: &Part,
        opening: Option<(Style, usize)>,
    ) -> Parsed<Grid> {
        let (style, at) = opening.unwrap_or((Style::Square, 0));
        let mut grid = Grid { rows: 0, columns: 0, ..Grid::column(whole, (style, at)) };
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
