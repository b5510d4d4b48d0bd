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
    /// The solution of a system, with a rule for each unknown.
    Rules,
    /// No list, but one value that is the sum of these entries, each times its multiplier if it has one.
    Sum,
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
    /// FORM's `id`, which the other formats write as an assignment.
    Identification,
    Rule,
    Key,
    /// A rule for an unknown. Its label must stay a name in every format, since other rules may hold it.
    Unknown,
}

/// What one part of a sum is multiplied by: a product of powers of names, which is not empty.
#[derive(Clone, Debug)]
pub(super) struct Multiplier {
    pub(super) powers: Vec<(String, i64)>,
    /// As in `G[1,0]*eps^-1`.
    text: String,
}

impl Multiplier {
    pub(super) fn new(powers: Vec<(String, i64)>) -> Self {
        let power = |(name, exponent): &(String, i64)| match exponent {
            1 => name.clone(),
            _ => format!("{name}^{exponent}"),
        };
        Self { text: powers.iter().map(power).collect::<Vec<_>>().join("*"), powers }
    }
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
    /// The multiplier with this index belongs to the entry that follows, in a [`Style::Sum`].
    Times(u32),
    /// All the rows of the document's sparse matrix with this index. It is alone in its list, and
    /// has no part in the numbering of entries. An answer never has one.
    Sparse(u32),
    /// A list starts, at this byte of the text.
    Open(Style, u32),
    Close,
}

/// One value: an expression, or a list with its brackets.
#[derive(Clone, Debug)]
pub(super) struct Part {
    pub(super) label: Option<u32>,
    multiplier: Option<u32>,
    pub(super) items: Range<usize>,
    pub(super) entries: Range<usize>,
}

impl Part {
    /// Several values, taken as one.
    pub(super) fn whole(items: Range<usize>, entries: Range<usize>) -> Self {
        Self { label: None, multiplier: None, items, entries }
    }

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
    pub(super) multipliers: Vec<Multiplier>,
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

    /// Adds one value that is a sum, with an entry for each part. There is at least one.
    pub(super) fn push_sum(&mut self, parts: impl IntoIterator<Item = Option<Multiplier>>) {
        self.items.push(Item::Open(Style::Sum, 0));
        for multiplier in parts {
            self.items.extend(multiplier.is_some().then_some(Item::Times(self.multipliers.len() as u32)));
            self.multipliers.extend(multiplier);
            self.items.push(Item::Entry);
        }
        self.items.push(Item::Close);
    }

    /// Makes each expression a sum, with a part for each monomial in its list of `sums`. An expression
    /// that is already a part of a sum is replaced by its own parts, each times its old multiplier.
    ///
    /// A sum that is left with no part gets one. Returns the numbers of those entries, which are to be zero.
    pub(super) fn split(&mut self, mut sums: impl Iterator<Item = Vec<Vec<(String, i64)>>>) -> Vec<usize> {
        let (items, old) = (std::mem::take(&mut self.items), std::mem::take(&mut self.multipliers));
        let (mut parts, mut zeros, mut entries, mut in_sum) = (Vec::new(), Vec::new(), 0, false);
        let mut outer: &[(String, i64)] = &[];
        for item in items {
            match item {
                Item::Open(Style::Sum, _) => in_sum = true,
                Item::Times(index) => outer = &old[index as usize].powers,
                Item::Entry => {
                    let outer = std::mem::take(&mut outer);
                    let products = sums.next().into_iter().flatten().map(|inner| [outer, &inner].concat());
                    parts
                        .extend(products.map(|powers| (!powers.is_empty()).then(|| Multiplier::new(powers))));
                }
                Item::Close if in_sum => in_sum = false,
                _ => {
                    self.items.push(item);
                    continue;
                }
            }
            if !in_sum {
                if parts.is_empty() {
                    zeros.push(entries);
                    parts.push(None);
                }
                entries += parts.len();
                self.push_sum(parts.drain(..));
            }
        }
        zeros
    }

    /// The number of values in `part`, if it could be a row of a matrix: no value is a list, and nothing has
    /// a label.
    pub(super) fn row_length(&self, part: &Part) -> Option<usize> {
        (part.label.is_none() && self.is_flat(part)).then(|| self.children(part).count())
    }

    /// Whether `part` is a list with no list or label in it.
    pub(super) fn is_flat(&self, part: &Part) -> bool {
        let is_flat = |item: &Item| match item {
            Item::Open(style, _) => *style == Style::Sum,
            _ => !matches!(item, Item::Label(_) | Item::Sparse(_)),
        };
        part.is_list() && !self.is_sum(part) && self.items[part.items.clone()][1..].iter().all(is_flat)
    }

    pub(super) fn multiplier(&self, part: &Part) -> Option<&Multiplier> {
        part.multiplier.map(|index| &self.multipliers[index as usize])
    }

    /// For each expression, the text of what it multiplies.
    pub(super) fn multiplies(&self) -> impl Iterator<Item = Option<&str>> {
        self.multipliers().map(|multiplier| Some(&*multiplier?.text))
    }

    pub(super) fn multipliers(&self) -> impl Iterator<Item = Option<&Multiplier>> {
        let mut pending = None;
        self.items.iter().filter_map(move |&item| {
            if let Item::Times(index) = item {
                pending = Some(&self.multipliers[index as usize]);
            }
            (item == Item::Entry).then(|| pending.take())
        })
    }

    pub(super) fn is_sum(&self, part: &Part) -> bool {
        matches!(self.opening(part), Some((Style::Sum, _)))
    }

    pub(super) fn has_sums(&self) -> bool {
        self.items.iter().any(|item| matches!(item, Item::Open(Style::Sum | Style::Rules, _)))
    }

    /// The names that are written besides the variables, and mean something: unknowns and multipliers.
    pub(super) fn other_names(&self) -> impl Iterator<Item = &str> {
        let solved = self.labels.iter().filter(|label| label.link == Link::Unknown).map(|label| &*label.text);
        solved
            .chain(self.multipliers.iter().flat_map(|multiplier| &multiplier.powers).map(|(name, _)| &**name))
    }

    /// The index of the sparse matrix that `part` is, if it is one.
    pub(super) fn sparse(&self, part: &Part) -> Option<usize> {
        match self.items[part.items.clone()] {
            [_, Item::Sparse(index), _] => Some(index as usize),
            _ => None,
        }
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

    /// For each expression, its position at each level of nesting, and the nearest label. The parts
    /// of a sum all have those of the sum.
    pub(super) fn addresses(&self) -> impl Iterator<Item = (Vec<usize>, Option<&str>)> {
        let hidden_levels = usize::from(self.values().nth(1).is_none());
        // For each open list: how many of its values have begun, and the nearest label around it.
        let (mut levels, mut label, mut in_sum) = (vec![(0, None)], None, false);
        self.items.iter().filter_map(move |&item| {
            match item {
                Item::Label(index) => label = Some(&*self.labels[index as usize].text),
                Item::Times(_) | Item::Sparse(_) => {}
                Item::Close => (_, in_sum) = (levels.pop(), false),
                Item::Entry | Item::Open(..) => {
                    let (begun, outer_label) = levels.last_mut()?;
                    *begun += 1;
                    let nearest = label.take().or(*outer_label);
                    if item == Item::Entry {
                        let lists = &levels[hidden_levels..levels.len() - usize::from(in_sum)];
                        return Some((lists.iter().map(|level| level.0 - 1).collect(), nearest));
                    }
                    levels.push((0, nearest));
                    in_sum = matches!(item, Item::Open(Style::Sum, _));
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
        let (label, multiplier) = match *self.items.get(self.next)? {
            Item::Label(index) => (Some(index), None),
            Item::Times(index) => (None, Some(index)),
            _ => (None, None),
        };
        self.next += usize::from(label.or(multiplier).is_some());
        let (first_item, first_entry, mut depth) = (self.next, self.entry, 0);
        loop {
            match self.items.get(self.next)? {
                Item::Entry => self.entry += 1,
                Item::Label(_) | Item::Times(_) | Item::Sparse(_) => {}
                Item::Open(..) => depth += 1,
                Item::Close => depth -= 1,
            }
            self.next += 1;
            if depth == 0 {
                return Some(Part {
                    label,
                    multiplier,
                    items: first_item..self.next,
                    entries: first_entry..self.entry,
                });
            }
        }
    }
}
