//! `Matrix(...)` and its kin, rewritten as lists of rows once their arguments have been read.

use super::builder::{Builder, Mark};
use super::vocabulary::Constructor;
use crate::text::Format;
use crate::text::diagnostic::{Fault, Parsed, Span, brief};
use crate::text::outline::{Item, Part, Style};

/// Options of Maple and NumPy that say how entries are stored, but not what they are.
const STORAGE_OPTIONS: [&str; 5] = ["datatype", "storage", "order", "attributes", "dtype"];

impl Builder {
    /// Replaces the list of arguments that was read since `mark` with the value that they describe.
    pub(super) fn construct(&mut self, constructor: Constructor, mark: Mark, span: Span) -> Parsed<()> {
        let (mut dimensions, mut lists) = (Vec::new(), Vec::new());
        let arguments = self.outline.parts(mark.items + 1..self.outline.items.len() - 1, mark.entries);
        for argument in arguments.collect::<Vec<_>>() {
            match self.outline.label(&argument).map(|label| &*label.text) {
                Some(option) if STORAGE_OPTIONS.contains(&option) => {}
                Some("shape") if argument.entries.is_empty() => {}
                Some(option) => {
                    return Fault::new(span, format!("the option `{}` is not supported", brief(option)))
                        .help("save the matrix with every entry, as in `convert(M, listlist)`")
                        .into();
                }
                None if argument.is_list() => lists.push(argument),
                None => match self.constant(self.entries[argument.entries.start]) {
                    Ok((size @ 0.., 1)) if lists.is_empty() => {
                        dimensions.push(size.try_into().unwrap_or(usize::MAX))
                    }
                    _ => return Err(malformed(span)),
                },
            }
        }
        if constructor == Constructor::Matrix {
            self.origin.get_or_insert(Format::Python);
        }
        let is_vector = constructor == Constructor::Vector;
        match (&dimensions[..], &lists[..]) {
            ([], [first, ..]) if constructor == Constructor::Rows && lists.iter().all(Part::is_row) => {
                let entries = self.entries.len() - first.entries.start;
                if entries != lists.iter().map(|row| row.entries.len()).sum::<usize>() {
                    return Err(malformed(span));
                }
                self.outline.items[mark.items] = Item::Open(Style::Rows, span.start as u32);
            }
            ([], [list]) => {
                self.entries.truncate(list.entries.end);
                self.entries.drain(mark.entries..list.entries.start);
                self.outline.items.truncate(list.items.end);
                self.outline.items.drain(mark.items..list.items.start);
                if constructor == Constructor::Matrix {
                    self.outline.items[mark.items] = Item::Open(Style::Matrix, span.start as u32);
                }
            }
            (&[size], [list]) => self.fill([size, if is_vector { 1 } else { size }], list, mark, span)?,
            (&[rows, columns], [list]) => self.fill([rows, columns], list, mark, span)?,
            _ => return Err(malformed(span)),
        }
        Ok(())
    }

    /// A matrix from all its entries, in rows or not, or from some as `(row, column) = value`.
    fn fill(&mut self, [rows, columns]: [usize; 2], list: &Part, mark: Mark, span: Span) -> Parsed<()> {
        let children = self.outline.children(list);
        let is_dense = Some(list.entries.len()) == rows.checked_mul(columns)
            && (list.is_row() || children.clone().all(|row| row.is_row() && row.entries.len() == columns));
        let position = |child: Part| {
            let key = self.outline.label(&child).filter(|_| !child.is_list())?.text.trim_matches(['(', ')']);
            let (row, column) = key.split_once(',').or((columns == 1).then_some((key, "1")))?;
            let index =
                |text: &str, size| text.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < size);
            index(row, rows)?.checked_mul(columns)?.checked_add(index(column, columns)?)
        };
        let positions =
            if is_dense { Some((0..list.entries.len()).collect()) } else { children.map(position).collect() };
        let Some::<Vec<usize>>(positions) = positions else {
            return Fault::new(span, format!("these entries do not fit a {rows} x {columns} matrix")).into();
        };
        let values = self.entries[list.entries.clone()].to_vec();
        self.drop_values(mark);
        let entries = self.push_zeros([rows, columns], Style::Matrix, span)?;
        positions.into_iter().zip(values).for_each(|(position, value)| entries[position] = value);
        Ok(())
    }
}

fn malformed(span: Span) -> Fault {
    Fault::new(span, "these arguments describe no matrix")
        .help("give a list of rows, as in `Matrix([[a, b], [c, d]])`")
}
