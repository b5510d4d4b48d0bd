//! `Matrix(...)` and its kin, rewritten as lists of rows or as sparse matrices once their arguments
//! have been read.

use super::builder::Builder;
use super::values::Mark;
use super::vocabulary::Constructor;
use crate::tape::{Node, NodeId};
use crate::text::Format;
use crate::text::coordinates::{Cell, Coordinates};
use crate::text::diagnostic::{Fault, Parsed, Span, brief};
use crate::text::outline::{Item, Part, Style};

/// Options of Maple and NumPy that say how entries are stored, but not what they are.
const STORAGE_OPTIONS: [&str; 6] = ["datatype", "storage", "order", "attributes", "subtype", "dtype"];

/// The call that is being rewritten: where its list of arguments starts, and its place in the text.
struct Call {
    constructor: Constructor,
    mark: Mark,
    span: Span,
}

impl Call {
    fn malformed(&self) -> Fault {
        Fault::new(self.span.clone(), "these arguments describe no matrix")
            .help("give a list of rows, as in `Matrix([[a, b], [c, d]])`")
    }

    fn misfit(&self, [rows, columns]: [usize; 2]) -> Fault {
        Fault::new(self.span.clone(), format!("these entries do not fit a {rows} x {columns} matrix"))
    }
}

impl Builder {
    /// Replaces the list of arguments that was read since `mark` with the value that they describe.
    pub(super) fn construct(&mut self, constructor: Constructor, mark: Mark, span: Span) -> Parsed<()> {
        let (call, outline) = (Call { constructor, mark, span }, &self.values.outline);
        let arguments: Vec<Part> =
            outline.parts(mark.items + 1..outline.items.len() - 1, mark.entries).collect();
        match constructor {
            Constructor::SparseArray => return self.sparse_array(&call, &arguments),
            Constructor::Matrix | Constructor::SymPySparse => self.dialect.suggest(Format::Python),
            Constructor::Row if matches!(&arguments[..], [row] if row.is_row()) => return Ok(()),
            Constructor::Row if matches!(&arguments[..], [entry] if !entry.is_list()) => {
                self.values
                    .outline
                    .items
                    .insert(mark.items, Item::Open(Style::Square, call.span.start as u32));
                self.values.close();
                return Ok(());
            }
            _ => {}
        }
        let (dimensions, lists) = self.dimensions_and_lists(&call, arguments)?;
        match (&dimensions[..], &lists[..]) {
            ([], [first, ..]) if constructor == Constructor::Rows && lists.iter().all(Part::is_row) => {
                let entries = self.values.entries.len() - first.entries.start;
                if entries != lists.iter().map(|row| row.entries.len()).sum::<usize>() {
                    return Err(call.malformed());
                }
                self.values.outline.items[mark.items] = Item::Open(Style::Rows, call.span.start as u32);
                Ok(())
            }
            ([], [list]) => {
                self.keep_only(&call, list);
                Ok(())
            }
            (&[size], [list]) if matches!(constructor, Constructor::Vector | Constructor::Array) => {
                self.fill(&call, [size, 1], list)
            }
            (&[size], [list]) => self.fill(&call, [size, size], list),
            (&[rows, columns], [list]) => self.fill(&call, [rows, columns], list),
            _ => Err(call.malformed()),
        }
    }

    /// Sorts the arguments into leading integers and lists, and drops options that change no entry.
    fn dimensions_and_lists(&mut self, call: &Call, arguments: Vec<Part>) -> Parsed<(Vec<usize>, Vec<Part>)> {
        let (mut dimensions, mut lists) = (Vec::new(), Vec::new());
        for argument in arguments {
            match self.values.outline.label(&argument).map(|label| &*label.text) {
                Some(option) if STORAGE_OPTIONS.contains(&option) => {}
                Some("shape") if argument.entries.is_empty() => {}
                Some(option) => {
                    return Fault::new(
                        call.span.clone(),
                        format!("the option `{}` is not supported", brief(option)),
                    )
                    .help("save the matrix with every entry, as in `convert(M, listlist)`")
                    .into();
                }
                None if argument.is_list() => lists.push(argument),
                None => match self.nodes.constant(self.values.entries[argument.entries.start]) {
                    Ok((size @ 0.., 1)) if lists.is_empty() => {
                        dimensions.push(size.try_into().unwrap_or(usize::MAX))
                    }
                    _ => return Err(call.malformed()),
                },
            }
        }
        Ok((dimensions, lists))
    }

    /// Replaces the call with its argument `list`.
    fn keep_only(&mut self, call: &Call, list: &Part) {
        let (entries, items) = (&mut self.values.entries, &mut self.values.outline.items);
        entries.truncate(list.entries.end);
        entries.drain(call.mark.entries..list.entries.start);
        items.truncate(list.items.end);
        items.drain(call.mark.items..list.items.start);
        if matches!(call.constructor, Constructor::Matrix | Constructor::SymPySparse) {
            items[call.mark.items] = Item::Open(Style::Matrix, call.span.start as u32);
        }
    }

    /// A matrix from all its entries, in rows or not, or from some as `(row, column) = value`.
    fn fill(&mut self, call: &Call, size @ [rows, columns]: [usize; 2], list: &Part) -> Parsed<()> {
        self.values.admit(size, call.span.clone())?;
        let entries = &self.values.entries[list.entries.clone()];
        let is_full_row = |row: Part| row.is_row() && row.entries.len() == columns;
        let is_whole = Some(entries.len()) == rows.checked_mul(columns)
            && (list.is_row() || self.values.outline.children(list).all(is_full_row));
        let cell = |(index, &node): (usize, _)| ((index / columns) as u32, (index % columns) as u32, node);
        let cells = match is_whole {
            true => entries.iter().enumerate().map(cell).collect(),
            false => self.keyed_cells(call, list, columns == 1).ok_or_else(|| call.misfit(size))?,
        };
        let matrix = self.replace_with(call, size, cells, |repeats| repeats[repeats.len() - 1].2)?;
        self.values.push_sparse(matrix, Style::Matrix, call.span.start);
        Ok(())
    }

    /// The entries of `list` at the positions that label them. In a vector one index is enough.
    fn keyed_cells(&self, call: &Call, list: &Part, is_vector: bool) -> Option<Vec<Cell>> {
        let first_index = u32::from(call.constructor != Constructor::SymPySparse);
        let index = |text: &str| text.parse::<u32>().ok()?.checked_sub(first_index);
        let (outline, mut cells) = (&self.values.outline, Vec::new());
        for child in outline.children(list) {
            let key =
                outline.label(&child).filter(|_| !child.is_list())?.text.trim_matches(['(', ')', '{', '}']);
            let node = self.values.entries[child.entries.start];
            match key.split_once(',') {
                _ if matches!(key, "_" | "_,_") && self.is_zero(node) => {}
                Some((row, column)) => cells.push((index(row)?, index(column)?, node)),
                None => cells.push((index(key).filter(|_| is_vector)?, 0, node)),
            }
        }
        Some(cells)
    }

    fn is_zero(&self, node: NodeId) -> bool {
        matches!(self.nodes.get(node), Node::Word(0))
    }

    /// Drops the call's arguments, and returns the matrix of `cells`.
    fn replace_with(
        &mut self,
        call: &Call,
        size @ [rows, columns]: [usize; 2],
        cells: Vec<Cell>,
        merge: fn(&[Cell]) -> NodeId,
    ) -> Parsed<Coordinates> {
        if cells.iter().any(|&(row, column, _)| row as usize >= rows || column as usize >= columns) {
            return Err(call.misfit(size));
        }
        self.values.rewind(call.mark);
        Ok(Coordinates::new(size, cells, self.nodes.word(0), merge))
    }

    /// `SparseArray[rules]` with dimensions or without, `SparseArray[list]`, or the compressed rows
    /// that Mathematica saves.
    fn sparse_array(&mut self, call: &Call, arguments: &[Part]) -> Parsed<()> {
        self.dialect.suggest(Format::Mathematica);
        let outline = &self.values.outline;
        if let [list] = arguments
            && list.is_list()
            && outline.children(list).all(|child| child.label.is_none())
        {
            self.keep_only(call, list);
            return Ok(());
        }
        let malformed = || {
            Fault::new(call.span.clone(), "this `SparseArray` is not a vector or a matrix with explicit positions and a background of 0")
                .help("save `Normal[array]`, or `SparseArray[ArrayRules[array], Dimensions[array]]`")
        };
        let (cells, dimensions) = self.sparse_array_cells(call, arguments).ok_or_else(malformed)?;
        let (size, cells) = match dimensions[..] {
            [length] => {
                ([1, length], cells.into_iter().map(|(index, zero, node)| (zero, index, node)).collect())
            }
            [rows, columns] => ([rows, columns], cells),
            _ => return Err(malformed()),
        };
        self.values.admit(size, call.span.clone())?;
        // Of several rules for one position, the first applies.
        let matrix = self.replace_with(call, size, cells, |repeats| repeats[0].2)?;
        if dimensions.len() == 1 {
            return self.values.push_vector(&matrix, Style::Curly, call.span.clone());
        }
        self.values.push_sparse(matrix, Style::Curly, call.span.start);
        Ok(())
    }

    /// The cells of a `SparseArray`, with those of a vector in one column, and its dimensions.
    fn sparse_array_cells(&self, call: &Call, arguments: &[Part]) -> Option<(Vec<Cell>, Vec<usize>)> {
        let outline = &self.values.outline;
        if arguments.get(2).is_some_and(|background| self.naturals(background) != Some(vec![0])) {
            return None;
        }
        match arguments {
            [_automatic, dimensions, _, data] => {
                let dimensions = self.naturals(dimensions)?;
                let cells = self.compressed_rows(data)?.into_iter();
                let is_vector = dimensions.len() == 1;
                let cells = cells.map(
                    |(row, column, node)| if is_vector { (column, row, node) } else { (row, column, node) },
                );
                Some((cells.collect(), dimensions))
            }
            [rules, rest @ ..] if rules.is_list() && rest.len() <= 2 => {
                let first_key = outline.children(rules).next().and_then(|rule| outline.label(&rule));
                let is_vector = first_key.is_some_and(|key| !key.text.contains(','));
                let cells = self.keyed_cells(call, rules, is_vector)?;
                let extent = |index: fn(&Cell) -> u32| Some(cells.iter().map(index).max()? as usize + 1);
                let dimensions = match rest.first() {
                    Some(dimensions) => self.naturals(dimensions)?,
                    None if is_vector => vec![extent(|cell| cell.0)?],
                    None => vec![extent(|cell| cell.0)?, extent(|cell| cell.1)?],
                };
                Some((cells, dimensions))
            }
            _ => None,
        }
    }

    /// The cells of `{1, {ends of the rows, columns}, values}`.
    fn compressed_rows(&self, data: &Part) -> Option<Vec<Cell>> {
        let children =
            |list: &Part| list.is_list().then(|| self.values.outline.children(list).collect::<Vec<_>>());
        let [_version, positions, values] = &children(data)?[..] else { return None };
        let [ends, columns] = &children(positions)?[..] else { return None };
        let (ends, columns) = (self.naturals(ends)?, self.naturals(columns)?);
        let values = &self.values.entries[values.entries.clone()];
        let is_whole = ends.first() == Some(&0) && ends.is_sorted() && ends.last() == Some(&values.len());
        (is_whole && columns.len() == values.len()).then_some(())?;
        let rows =
            ends.windows(2).zip(0..).flat_map(|(pair, row)| std::iter::repeat_n(row, pair[1] - pair[0]));
        let cell = |((row, &column), &node): ((u32, &usize), _)| {
            Some((row, column.checked_sub(1)?.try_into().ok()?, node))
        };
        rows.zip(&columns).zip(values).map(cell).collect()
    }

    /// The expressions in `part`, if they are all integers from 0 up.
    fn naturals(&self, part: &Part) -> Option<Vec<usize>> {
        let natural = |&node: &NodeId| match *self.nodes.get(node) {
            Node::Word(word) => word.try_into().ok(),
            _ => None,
        };
        self.values.entries[part.entries.clone()].iter().map(natural).collect()
    }
}
