//! What every layout is read into: a graph, an outline, symbols and notes.

use rustc_hash::FxHashMap;

use super::constant::Constant;
use crate::tape::{Graph, Node, NodeId};
use crate::text::Format;
use crate::text::diagnostic::{Fault, Parsed, Span};
use crate::text::limits::MAX_GRID_ENTRIES;
use crate::text::outline::{Item, Outline, Style};

/// Integers below this, which most exponents and zero entries are, share one node each.
const SHARED_WORDS: usize = 256;

/// The kinds of note. Each is given once, at its first place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Topic {
    Decimal,
    Denominator,
    ProductAfterDivision,
    ProductAfterName,
    ProductOfWords,
    SignContinues,
    SignStarts,
    MissingTerminator,
    Root,
    Layout,
    Title,
    Header,
    EmptyColumn,
    Settings,
    UnusedSetting,
    Opaque,
    Imaginary,
    RealConstant,
    BlankBeforeSign,
    RaisedExponent,
    Quotient,
    LabelAsVariable,
    MixedList,
}

/// A variable, before the variables are put in order.
pub(super) struct Symbol {
    pub(super) name: String,
    pub(super) node: NodeId,
    pub(super) first_seen: Span,
}

pub(super) struct Setting {
    pub(super) value: NodeId,
    /// The value as it is spelled in an index.
    pub(super) text: String,
    pub(super) used: bool,
}

/// How much had been read at some moment.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub(super) items: usize,
    pub(super) entries: usize,
    notes: usize,
}

#[derive(Default)]
pub(super) struct Builder {
    pub(super) graph: Graph,
    pub(super) outline: Outline,
    pub(super) entries: Vec<NodeId>,
    pub(super) symbols: Vec<Symbol>,
    pub(super) settings: FxHashMap<String, Setting>,
    pub(super) notes: Vec<(Topic, Fault)>,
    /// The tool that wrote the text, if its spelling tells.
    pub(super) origin: Option<Format>,
    /// Whether the text declares a constant's name, such as `I`, to be a variable.
    pub(super) declares_constant: bool,
    /// The first numeral such as `2e-1`, which is `2*e - 1` if `e` is a variable.
    pub(super) doubtful_exponent: Option<Span>,
    pub(super) constants: FxHashMap<NodeId, Constant>,
    symbol_nodes: FxHashMap<String, NodeId>,
    words: Vec<Option<NodeId>>,
    powers: FxHashMap<(NodeId, i64), NodeId>,
    grid_entries: usize,
}

impl Builder {
    pub(super) fn node(&self, id: NodeId) -> &Node {
        &self.graph.nodes()[id.index()]
    }

    pub(super) fn word(&mut self, value: i64) -> NodeId {
        self.words.resize(SHARED_WORDS, None);
        match usize::try_from(value).ok().and_then(|index| self.words.get_mut(index)) {
            Some(shared) => *shared.get_or_insert_with(|| self.graph.push(Node::Word(value))),
            None => self.graph.push(Node::Word(value)),
        }
    }

    /// The value that is set for `name`, if any.
    pub(super) fn setting(&mut self, name: &str) -> Option<NodeId> {
        let setting = self.settings.get_mut(name)?;
        setting.used = true;
        Some(setting.value)
    }

    pub(super) fn known_symbol(&self, name: &str) -> Option<NodeId> {
        self.symbol_nodes.get(name).copied()
    }

    pub(super) fn symbol(&mut self, name: &str, span: Span) -> NodeId {
        self.known_symbol(name).unwrap_or_else(|| {
            let node = self.graph.push(Node::Variable(0));
            self.symbol_nodes.insert(name.to_owned(), node);
            self.symbols.push(Symbol { name: name.to_owned(), node, first_seen: span });
            node
        })
    }

    pub(super) fn negation(&mut self, operand: NodeId) -> NodeId {
        match *self.node(operand) {
            Node::Word(value) => self.word(-value),
            _ => self.graph.push(Node::Negation(operand)),
        }
    }

    pub(super) fn sum(&mut self, terms: &[NodeId]) -> NodeId {
        if let [only] = terms { *only } else { self.graph.push(Node::Sum(terms.into())) }
    }

    pub(super) fn product(&mut self, factors: &[NodeId]) -> NodeId {
        if let [only] = factors { *only } else { self.graph.push(Node::Product(factors.into())) }
    }

    /// `base^exponent`. `place` is shown if that divides by zero.
    pub(super) fn power(&mut self, base: NodeId, exponent: i64, place: Span) -> NodeId {
        let power = Node::Power { base, exponent, place: place.start as u32..place.end as u32 };
        match self.node(base) {
            _ if exponent == 1 => base,
            // A variable is never zero, so its powers need no place of their own.
            Node::Variable(_) => {
                *self.powers.entry((base, exponent)).or_insert_with(|| self.graph.push(power))
            }
            _ => self.graph.push(power),
        }
    }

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

    /// Adds a matrix of zeros, and returns its entries, row by row, to be filled in.
    pub(super) fn push_zeros(
        &mut self,
        [rows, columns]: [usize; 2],
        style: Style,
        span: Span,
    ) -> Parsed<&mut [NodeId]> {
        if rows == 0 || columns == 0 {
            return Fault::new(span, "the matrix is empty").into();
        }
        self.grid_entries = self.grid_entries.saturating_add(rows.saturating_mul(columns));
        if self.grid_entries > MAX_GRID_ENTRIES {
            let message =
                format!("a {rows} x {columns} matrix goes past the limit of {MAX_GRID_ENTRIES} entries");
            return Fault::new(span, message).into();
        }
        let (zero, first) = (self.word(0), self.entries.len());
        self.outline.push_grid(rows, columns, style, span.start);
        self.entries.resize(first + rows * columns, zero);
        Ok(&mut self.entries[first..])
    }

    pub(super) fn note(&mut self, topic: Topic, span: Span, message: impl FnOnce() -> String) {
        if self.notes.iter().all(|(given, _)| *given != topic) {
            self.notes.push((topic, Fault::new(span, message())));
        }
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { items: self.outline.items.len(), entries: self.entries.len(), notes: self.notes.len() }
    }

    /// Drops the values added since `mark`. Their nodes stay, unreachable.
    pub(super) fn drop_values(&mut self, mark: Mark) {
        self.outline.items.truncate(mark.items);
        self.entries.truncate(mark.entries);
    }

    /// Drops the values and the notes added since `mark`.
    pub(super) fn rewind(&mut self, mark: Mark) {
        self.drop_values(mark);
        self.notes.truncate(mark.notes);
    }
}
