//! Rational expressions as a flat graph. It names no engine, and nothing about it recurses.

use std::ops::Range;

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
}

impl Graph {
    /// Adds `node`, whose operands must be in this graph.
    pub(crate) fn push(&mut self, node: Node) -> NodeId {
        debug_assert!(node.operands().iter().all(|operand| operand.index() < self.nodes.len()));
        self.nodes.push(node);
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// The nodes, each after its operands.
    pub(crate) fn nodes(&self) -> &[Node] {
        &self.nodes
    }
}

impl Graph {
    /// For renumbering variables. Operands must stay as they are.
    pub(crate) fn nodes_mut(&mut self) -> &mut [Node] {
        &mut self.nodes
    }

    /// How often each node is used on the way to `roots`; 0 for one that does not matter to them.
    pub(super) fn use_counts(&self, roots: &[NodeId]) -> Vec<u32> {
        let end = roots.iter().map(|root| root.index() + 1).max().unwrap_or(0);
        let mut counts = vec![0_u32; end];
        roots.iter().for_each(|root| counts[root.index()] += 1);
        for (index, node) in self.nodes[..end].iter().enumerate().rev() {
            if counts[index] > 0 {
                node.operands().iter().for_each(|operand| counts[operand.index()] += 1);
            }
        }
        counts
    }
}
