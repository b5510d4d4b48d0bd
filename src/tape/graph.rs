//! Rational expressions as a flat graph. It names no engine, and nothing about it recurses.

use std::ops::Range;
use std::sync::Arc;

use super::{Arithmetic, Tower};

/// A node of one [`Graph`]. Operands always have lower numbers than their users.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(u32);

impl NodeId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// One operation.
#[derive(Clone, Debug)]
pub(crate) enum Node {
    Word(i64),
    /// A non-negative integer as one or more ASCII digits.
    Digits(Box<str>),
    /// The coordinate with this index.
    Variable(u32),
    Negation(NodeId),
    Sum(Box<[NodeId]>),
    Product(Box<[NodeId]>),
    /// A quotient is a product with a power of −1. `place` is the base's bytes in the source text,
    /// for reporting a division by zero; it is empty if there is no text.
    Power {
        base: NodeId,
        exponent: i64,
        place: Range<u32>,
    },
}

impl Node {
    fn move_operands(&mut self, moved: impl Fn(NodeId) -> NodeId) {
        match self {
            Self::Word(_) | Self::Digits(_) | Self::Variable(_) => {}
            Self::Negation(operand) | Self::Power { base: operand, .. } => *operand = moved(*operand),
            Self::Sum(all) | Self::Product(all) => all.iter_mut().for_each(|one| *one = moved(*one)),
        }
    }

    pub(crate) fn operands(&self) -> &[NodeId] {
        match self {
            Self::Word(_) | Self::Digits(_) | Self::Variable(_) => &[],
            Self::Negation(operand) | Self::Power { base: operand, .. } => std::slice::from_ref(operand),
            Self::Sum(operands) | Self::Product(operands) => operands,
        }
    }
}

/// Any number of expressions, which may share nodes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    nodes: Vec<Node>,
    /// The relations among its variables, if there are any.
    pub(crate) tower: Option<Arc<Tower>>,
}

impl Graph {
    /// Adds `node`, whose operands must be in this graph.
    pub(crate) fn push(&mut self, node: Node) -> NodeId {
        assert!(node.operands().iter().all(|operand| operand.index() < self.nodes.len()));
        self.nodes.push(node);
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// The nodes, each after its operands.
    pub(crate) fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// For renumbering variables. Operands must stay as they are.
    pub(crate) fn nodes_mut(&mut self) -> &mut [Node] {
        &mut self.nodes
    }

    /// Calls each variable `i` `moved(i)`, in the relations too.
    pub(crate) fn renumber(&mut self, moved: &dyn Fn(usize) -> usize) {
        for node in &mut self.nodes {
            if let Node::Variable(variable) = node {
                *variable = moved(*variable as usize) as u32;
            }
        }
        self.tower = self.tower.as_ref().map(|tower| tower.renumbered(moved).into());
    }

    /// Appends `other`, with this graph's node `values[i]` for each of its variables `i`. Returns where
    /// each of its nodes goes.
    pub(crate) fn append(&mut self, other: Self, values: &[NodeId]) -> impl Fn(NodeId) -> NodeId + use<> {
        let negatives: Vec<NodeId> = values.iter().map(|&value| self.push(Node::Negation(value))).collect();
        let shift = self.nodes.len() as u32;
        let moved = move |node: NodeId| NodeId(node.0 + shift);
        for mut node in other.nodes {
            node.move_operands(moved);
            if let Node::Variable(index) = node {
                node = match self.nodes[values[index as usize].index()] {
                    Node::Variable(variable) => Node::Variable(variable),
                    // The graph has no node for an alias, so the value is negated twice.
                    _ => Node::Negation(negatives[index as usize]),
                };
            }
            self.nodes.push(node);
        }
        moved
    }

    /// How often each node is used on the way to `roots`; 0 for one that does not matter to them.
    pub(crate) fn use_counts(&self, roots: impl Iterator<Item = NodeId> + Clone) -> Vec<u32> {
        let end = roots.clone().map(|root| root.index() + 1).max().unwrap_or(0);
        let mut counts = vec![0_u32; end];
        roots.for_each(|root| counts[root.index()] += 1);
        for (index, node) in self.nodes[..end].iter().enumerate().rev() {
            if counts[index] > 0 {
                node.operands().iter().for_each(|operand| counts[operand.index()] += 1);
            }
        }
        counts
    }

    /// The part of this graph that `roots` need, and their numbers in it.
    pub(crate) fn extract(&self, roots: &[NodeId]) -> (Self, Vec<NodeId>) {
        let uses = self.use_counts(roots.iter().copied());
        let (mut part, mut renamed) =
            (Self { nodes: Vec::new(), tower: self.tower.clone() }, vec![NodeId(0); uses.len()]);
        for index in (0..uses.len()).filter(|&index| uses[index] > 0) {
            let mut node = self.nodes[index].clone();
            node.move_operands(|operand| renamed[operand.index()]);
            renamed[index] = part.push(node);
        }
        (part, roots.iter().map(|root| renamed[root.index()]).collect())
    }

    /// The value of each node that has `uses`, or the place of the first divisor that is zero.
    pub(crate) fn evaluate<A: Arithmetic>(
        &self,
        uses: &[u32],
        numbers: &mut A,
    ) -> Result<Vec<A::Value>, Range<u32>> {
        let mut values: Vec<A::Value> = Vec::with_capacity(uses.len());
        for (node, &count) in self.nodes.iter().zip(uses) {
            let operands = node.operands().iter().map(|operand| values[operand.index()]);
            let value = match node {
                _ if count == 0 => A::Value::default(),
                Node::Word(word) => {
                    let size = numbers.word(word.unsigned_abs());
                    if *word < 0 { numbers.negate(size) } else { size }
                }
                Node::Digits(digits) => numbers.digits(digits.as_bytes()),
                Node::Variable(variable) => numbers.variable(*variable as usize),
                Node::Negation(operand) => numbers.negate(values[operand.index()]),
                Node::Sum(_) => {
                    let sum = operands.reduce(|sum, term| numbers.add(sum, term)).unwrap_or_default();
                    numbers.settle(sum)
                }
                Node::Product(_) => operands
                    .reduce(|product, factor| numbers.mul(product, factor))
                    .unwrap_or_else(|| numbers.one()),
                Node::Power { base, exponent, place } => {
                    let base = values[base.index()];
                    let base = if *exponent < 0 { numbers.invert(base).ok_or(place.clone())? } else { base };
                    numbers.pow(base, exponent.unsigned_abs())
                }
            };
            values.push(value);
        }
        Ok(values)
    }
}
