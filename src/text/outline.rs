//! The nesting and the labels of a document or an answer, as a flat list of items.

use std::ops::Range;

/// How a list was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    Curly,
    Square,
    /// `Matrix([...])`, as in Maple and SymPy.
    Matrix,
    /// `matrix(row, row)`, as in Maxima.
    Rows,
}

impl Style {
    /// The style of the lists inside such a list.
    pub(super) fn inner(self) -> Self {
        if self == Self::Curly { self } else { Self::Square }
    }
}

/// What joins a label to its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Link {
    Assignment,
    Rule,
    Key,
}

#[derive(Clone, Debug)]
pub(super) struct Label {
    pub(super) text: String,
    /// Whether it is free text rather than a name.
    pub(super) quoted: bool,
    pub(super) link: Link,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Item {
    /// The next expression in reading order.
    Entry,
    /// The label with this index belongs to the value that follows.
    Label(u32),
    /// A list starts, at this byte of the text.
    Open(Style, u32),
    Close,
}

/// One value: an expression, or a list with its brackets.
#[derive(Clone, Debug)]
pub(super) struct Part {
    pub(super) label: Option<u32>,
    pub(super) items: Range<usize>,
    pub(super) entries: Range<usize>,
}

impl Part {
    pub(super) fn is_list(&self) -> bool {
        self.items.len() > 1
    }

    /// Whether it could be a row of a matrix: a list of expressions, with no label on it or in it.
    pub(super) fn is_row(&self) -> bool {
        self.label.is_none() && self.items.len() == self.entries.len() + 2
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    pub(super) items: Vec<Item>,
    pub(super) labels: Vec<Label>,
}

impl Outline {
    pub(super) fn push_label(&mut self, label: Label) {
        self.items.push(Item::Label(self.labels.len() as u32));
        self.labels.push(label);
    }

    pub(super) fn push_row(&mut self, length: usize, style: Style, at: usize) {
        self.items.push(Item::Open(style, at as u32));
        self.items.extend(std::iter::repeat_n(Item::Entry, length));
        self.items.push(Item::Close);
    }

    pub(super) fn push_grid(&mut self, rows: usize, columns: usize, style: Style, at: usize) {
        self.items.push(Item::Open(style, at as u32));
        (0..rows).for_each(|_| self.push_row(columns, style.inner(), at));
        self.items.push(Item::Close);
    }

    pub(super) fn label(&self, part: &Part) -> Option<&Label> {
        part.label.map(|index| &self.labels[index as usize])
    }

    /// The style of a list and where it starts in the text.
    pub(super) fn opening(&self, part: &Part) -> Option<(Style, usize)> {
        match self.items[part.items.start] {
            Item::Open(style, at) => Some((style, at as usize)),
            _ => None,
        }
    }

    /// The values at the top level.
    pub(super) fn values(&self) -> Parts<'_> {
        self.parts(0..self.items.len(), 0)
    }

    /// For each expression, its position at each level of nesting, and the nearest label.
    pub(super) fn addresses(&self) -> impl Iterator<Item = (Vec<usize>, Option<&str>)> {
        let hidden_levels = usize::from(self.values().nth(1).is_none());
        // For each open list: how many of its values have begun, and the nearest label around it.
        let (mut levels, mut label) = (vec![(0, None)], None);
        self.items.iter().filter_map(move |&item| {
            match item {
                Item::Label(index) => label = Some(&*self.labels[index as usize].text),
                Item::Close => drop(levels.pop()),
                Item::Entry | Item::Open(..) => {
                    let (begun, outer_label) = levels.last_mut()?;
                    *begun += 1;
                    let nearest = label.take().or(*outer_label);
                    if item == Item::Entry {
                        return Some((
                            levels[hidden_levels..].iter().map(|level| level.0 - 1).collect(),
                            nearest,
                        ));
                    }
                    levels.push((0, nearest));
                }
            }
            None
        })
    }

    /// The values in a list.
    pub(super) fn children(&self, list: &Part) -> Parts<'_> {
        self.parts(list.items.start + 1..list.items.end - 1, list.entries.start)
    }

    /// The values that make up `items`, whose first expression has the number `entry`.
    pub(super) fn parts(&self, items: Range<usize>, entry: usize) -> Parts<'_> {
        Parts { items: &self.items[..items.end], next: items.start, entry }
    }
}

/// Values that stand side by side.
#[derive(Clone)]
pub(super) struct Parts<'a> {
    items: &'a [Item],
    next: usize,
    entry: usize,
}

impl Iterator for Parts<'_> {
    type Item = Part;

    fn next(&mut self) -> Option<Part> {
        let label = match self.items.get(self.next)? {
            Item::Label(index) => Some(*index),
            _ => None,
        };
        self.next += usize::from(label.is_some());
        let (first_item, first_entry, mut depth) = (self.next, self.entry, 0);
        loop {
            match self.items.get(self.next)? {
                Item::Entry => self.entry += 1,
                Item::Label(_) => {}
                Item::Open(..) => depth += 1,
                Item::Close => depth -= 1,
            }
            self.next += 1;
            if depth == 0 {
                return Some(Part { label, items: first_item..self.next, entries: first_entry..self.entry });
            }
        }
    }
}
