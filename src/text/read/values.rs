//! The values of a text: its expressions, and the lists and labels around them.

use super::notes::{Notes, Topic};
use crate::tape::NodeId;
use crate::text::coordinates::Coordinates;
use crate::text::diagnostic::{Fault, Parsed, Span};
use crate::text::limits::{MAX_DIMENSION, MAX_LISTED_ENTRIES};
use crate::text::outline::{Item, Outline, Style};

/// How much had been read at some moment.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub(super) items: usize,
    pub(super) entries: usize,
    labels: usize,
    sparse: usize,
}

#[derive(Clone, Default)]
pub(crate) struct Values {
    pub(super) outline: Outline,
    pub(super) entries: Vec<NodeId>,
    /// The matrices that [`Item::Sparse`] refers to.
    pub(super) sparse: Vec<Coordinates>,
    /// The first item that came from a separate right-hand side.
    pub(super) right_side: Option<usize>,
    /// The rows and the columns of all those matrices together.
    dimensions: [usize; 2],
    /// The entries of the vectors that the text gives by their length.
    filled_in: usize,
}

impl Values {
    pub(super) fn push_entry(&mut self, node: NodeId) {
        self.outline.items.push(Item::Entry);
        self.entries.push(node);
    }

    pub(super) fn open(&mut self, style: Style, at: usize) {
        self.outline.items.push(Item::Open(style, at as u32));
    }

    pub(super) fn close(&mut self) {
        self.outline.items.push(Item::Close);
    }

    /// Counts a matrix of these dimensions against the limit. After this its indices fit 32 bits.
    pub(super) fn admit(&mut self, [rows, columns]: [usize; 2], span: Span) -> Parsed<()> {
        if rows == 0 || columns == 0 {
            return Fault::new(span, "the matrix is empty").into();
        }
        self.dimensions =
            [self.dimensions[0].saturating_add(rows), self.dimensions[1].saturating_add(columns)];
        if self.dimensions.iter().any(|&total| total > MAX_DIMENSION) {
            let message =
                format!("a {rows} x {columns} matrix goes past the limit of {MAX_DIMENSION} rows or columns");
            return Fault::new(span, message).into();
        }
        Ok(())
    }

    pub(super) fn push_sparse(&mut self, matrix: Coordinates, style: Style, at: usize) {
        self.open(style, at);
        self.outline.items.push(Item::Sparse(self.sparse.len() as u32));
        self.close();
        self.sparse.push(matrix);
    }

    /// Adds a matrix of one row as a flat list.
    pub(super) fn push_vector(&mut self, row: &Coordinates, style: Style, span: Span) -> Parsed<()> {
        self.filled_in += row.columns;
        if self.filled_in > MAX_LISTED_ENTRIES {
            let message = format!("this vector goes past the limit of {MAX_LISTED_ENTRIES} entries");
            return Fault::new(span, message).into();
        }
        self.outline.push_row(row.columns, style, span.start);
        row.list_into(&mut self.entries);
        Ok(())
    }

    /// Every expression that the text spells out.
    pub(super) fn roots(&self) -> impl Iterator<Item = NodeId> {
        self.entries.iter().copied().chain(self.sparse.iter().flat_map(Coordinates::nodes))
    }

    pub(super) fn mark(&self) -> Mark {
        let (items, labels) = (self.outline.items.len(), self.outline.labels.len());
        Mark { items, labels, entries: self.entries.len(), sparse: self.sparse.len() }
    }

    /// Drops the values added since `mark`. Their nodes stay in the graph, unreachable.
    pub(super) fn rewind(&mut self, mark: Mark) {
        self.outline.items.truncate(mark.items);
        self.outline.labels.truncate(mark.labels);
        self.entries.truncate(mark.entries);
        self.sparse.truncate(mark.sparse);
    }

    /// Notes the first list that holds both lists and expressions, such as `[[2, 1, 1], f]`.
    pub(super) fn note_mixed_list(&self, notes: &mut Notes) {
        let (mut open, mut previous) = (Vec::new(), None);
        for &item in &self.outline.items {
            if let (Some(Item::Close), Item::Entry) | (Some(Item::Entry), Item::Open(..)) = (previous, item)
                && let Some(&at) = open.last()
            {
                return notes.add(Topic::MixedList, at..at, || {
                    "this list mixes lists and expressions, so it is no matrix; its nesting is kept, and each number \
                     in it is a result of its own, even if it is part of an index or a partition"
                        .into()
                });
            }
            match item {
                Item::Open(_, at) => open.push(at as usize),
                Item::Close => drop(open.pop()),
                _ => {}
            }
            previous = Some(item);
        }
    }
}
