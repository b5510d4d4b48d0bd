//! The graph of a text, as it grows.

use std::collections::hash_map::Entry;
use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::constant::Constant;
use crate::tape::{Graph, Node, NodeId};
use crate::text::diagnostic::Span;

/// Integers below this, which most exponents and zero entries are, always share one node each.
const SHARED_WORDS: usize = 256;

#[derive(Clone, Default)]
pub(crate) struct Nodes {
    pub(super) graph: Graph,
    /// The values of the nodes that have stood in an exponent.
    pub(super) constants: FxHashMap<NodeId, Constant>,
    small_words: Vec<Option<NodeId>>,
    powers_of_variables: FxHashMap<(NodeId, i64), NodeId>,
    /// Every node by its hash, if equal expressions are to be one node.
    by_hash: Option<FxHashMap<u64, NodeId>>,
}

impl Nodes {
    /// A graph in which equal expressions are one node. That pays for equations, whose millions of
    /// coefficients have few values, but not for a long formula, whose terms all differ.
    pub(super) fn sharing() -> Self {
        Self { by_hash: Some(FxHashMap::default()), ..Self::default() }
    }

    pub(super) fn get(&self, id: NodeId) -> &Node {
        &self.graph.nodes()[id.index()]
    }

    /// The node that `make` returns, or one that `is_same`. Nothing is allocated in the second case.
    fn add(
        &mut self,
        key: impl Hash,
        is_same: impl Fn(&Node) -> bool,
        make: impl FnOnce() -> Node,
    ) -> NodeId {
        match self.by_hash.as_mut().map(|known| known.entry(FxBuildHasher.hash_one(key))) {
            Some(Entry::Occupied(known)) if is_same(&self.graph.nodes()[known.get().index()]) => *known.get(),
            Some(Entry::Vacant(slot)) => *slot.insert(self.graph.push(make())),
            _ => self.graph.push(make()),
        }
    }

    pub(crate) fn word(&mut self, value: i64) -> NodeId {
        self.small_words.resize(SHARED_WORDS, None);
        match usize::try_from(value).ok().and_then(|index| self.small_words.get_mut(index)) {
            Some(shared) => *shared.get_or_insert_with(|| self.graph.push(Node::Word(value))),
            None => {
                let is_same = |node: &Node| matches!(node, Node::Word(other) if *other == value);
                self.add(('0', value), is_same, || Node::Word(value))
            }
        }
    }

    pub(super) fn integer(&mut self, digits: &str) -> NodeId {
        let is_same = |node: &Node| matches!(node, Node::Digits(other) if **other == *digits);
        match digits.parse() {
            Ok(word) => self.word(word),
            Err(_) => self.add(digits, is_same, || Node::Digits(digits.into())),
        }
    }

    /// A new variable. It gets its number once all the variables are known.
    pub(super) fn variable(&mut self) -> NodeId {
        self.graph.push(Node::Variable(0))
    }

    pub(crate) fn negation(&mut self, operand: NodeId) -> NodeId {
        let is_same = |node: &Node| matches!(node, Node::Negation(other) if *other == operand);
        match *self.get(operand) {
            Node::Word(value) => self.word(-value),
            _ => self.add(('-', operand), is_same, || Node::Negation(operand)),
        }
    }

    pub(crate) fn sum(&mut self, terms: &[NodeId]) -> NodeId {
        let is_same = |node: &Node| matches!(node, Node::Sum(other) if **other == *terms);
        match terms {
            [] => self.word(0),
            [only] => *only,
            _ => self.add(('+', terms), is_same, || Node::Sum(terms.into())),
        }
    }

    pub(crate) fn product(&mut self, factors: &[NodeId]) -> NodeId {
        let is_same = |node: &Node| matches!(node, Node::Product(other) if **other == *factors);
        match factors {
            [] => self.word(1),
            [only] => *only,
            _ => self.add(('*', factors), is_same, || Node::Product(factors.into())),
        }
    }

    /// Copies `graph`, with `values[i]` in place of each variable `i`, and returns the copy of `root`.
    pub(crate) fn import(&mut self, graph: &Graph, root: NodeId, values: &[NodeId]) -> NodeId {
        let (mut copies, mut operands) = (Vec::<NodeId>::with_capacity(graph.nodes().len()), Vec::new());
        for node in graph.nodes() {
            operands.clear();
            operands.extend(node.operands().iter().map(|operand| copies[operand.index()]));
            copies.push(match node {
                Node::Word(word) => self.signed_word(*word),
                Node::Digits(digits) => self.integer(digits),
                Node::Variable(index) => values[*index as usize],
                Node::Negation(_) => self.negation(operands[0]),
                Node::Sum(_) => self.sum(&operands),
                Node::Product(_) => self.product(&operands),
                Node::Power { exponent, .. } => self.power(operands[0], *exponent, 0..0),
            });
        }
        copies[root.index()]
    }

    /// As [`word`](Self::word), for any value. The least one is no word here, because it cannot be negated.
    pub(crate) fn signed_word(&mut self, value: i64) -> NodeId {
        if value != i64::MIN {
            return self.word(value);
        }
        let size = self.integer(&value.unsigned_abs().to_string());
        self.negation(size)
    }

    pub(crate) fn len(&self) -> usize {
        self.graph.nodes().len()
    }

    /// `left·right`, with no product if one of them is 1 or −1.
    pub(super) fn scaled(&mut self, left: NodeId, right: NodeId) -> NodeId {
        match (self.get(left), self.get(right)) {
            (Node::Word(1), _) => right,
            (_, Node::Word(1)) => left,
            (Node::Word(-1), _) => self.negation(right),
            (_, Node::Word(-1)) => self.negation(left),
            _ => self.product(&[left, right]),
        }
    }

    /// `base^exponent`. `place` is shown if that divides by zero.
    pub(crate) fn power(&mut self, base: NodeId, exponent: i64, place: Span) -> NodeId {
        let key = (base, exponent);
        let make = || Node::Power { base, exponent, place: place.start as u32..place.end as u32 };
        let is_same =
            |node: &Node| matches!(*node, Node::Power { base, exponent, .. } if (base, exponent) == key);
        match self.get(base) {
            _ if exponent == 1 => base,
            // A variable is never zero, so its powers need no place of their own.
            Node::Variable(_) => {
                *self.powers_of_variables.entry(key).or_insert_with(|| self.graph.push(make()))
            }
            _ => self.add(('^', key), is_same, make),
        }
    }
}
