//! Splits an expression that is already in the graph into the coefficients of its unknowns.
//!
//! The coefficient of an unknown is the derivative by it, and all are found by one pass from the root down,
//! as in reverse-mode differentiation. For `p*(x + 2*y) + z`, the root hands 1 to both its terms, the product
//! hands `p` to the inner sum, and so `x` gets `p` and `y` gets `2*p`. A shared subexpression is visited
//! once, with the sum of all that it was handed.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::builder::Builder;
use super::draft::Draft;
use crate::Error;
use crate::tape::{Node, NodeId};

#[derive(Clone, Default)]
pub(super) struct Splitter {
    /// For each node that has been looked at, whether an unknown is in it.
    holds_unknown: Vec<bool>,
    /// The nodes of the variables that are listed as unknowns, and their positions among the symbols.
    unknowns: FxHashMap<NodeId, usize>,
    symbols_seen: usize,
}

impl Splitter {
    /// Looks at the nodes that have been added since the last time.
    fn catch_up(&mut self, builder: &Builder) {
        let (nodes, first) = (builder.nodes.graph.nodes(), self.holds_unknown.len());
        self.holds_unknown.resize(nodes.len(), false);
        for (position, symbol) in builder.symbols.all.iter().enumerate().skip(self.symbols_seen) {
            if builder.linear.is_listed(&symbol.name) && Some(symbol.node) != builder.generators.unit {
                self.unknowns.insert(symbol.node, position);
                self.holds_unknown[symbol.node.index()] = true;
            }
        }
        self.symbols_seen = builder.symbols.all.len();
        let calls = &builder.generators.calls;
        let mut calls = calls[calls.partition_point(|call| call.1.index() < first)..].iter().peekable();
        for (index, node) in nodes.iter().enumerate().skip(first) {
            let argument = calls.next_if(|call| call.1.index() == index).map(|call| &call.0.argument);
            let mut operands = node.operands().iter().chain(argument);
            self.holds_unknown[index] |= operands.any(|operand| self.holds_unknown[operand.index()]);
        }
    }
}

impl Draft {
    /// Lists `names` as unknowns, although they may have occurred as variables.
    pub(crate) fn list_unknowns_late(&mut self, names: &[String]) -> Result<(), Error> {
        self.list_unknowns(names)?;
        self.splitter = Splitter::default();
        self.splitter.catch_up(&self.builder);
        match self.builder.settings.used_values().any(|value| self.splitter.holds_unknown[value.index()]) {
            true => {
                Err(Error::invalid("no unknown can be substituted, but a value of option `set` holds one"))
            }
            false => Ok(()),
        }
    }

    /// Adds the row `root = 0`. If that is not linear in the listed unknowns, nothing is added.
    pub(crate) fn add_equation(&mut self, root: NodeId) -> Result<(), Error> {
        self.splitter.catch_up(&self.builder);
        let number = self.height() + 1;
        let not_linear = || Error::invalid(format!("equation {number} is not linear in the unknowns"));
        let (nodes, Splitter { holds_unknown, unknowns, .. }) = (&mut self.builder.nodes, &self.splitter);
        let (mut terms, mut constants) = (Vec::new(), Vec::new());
        // Users have higher numbers than their operands, so the last node has been handed all its factors.
        let mut pending = BTreeMap::from([(root, vec![nodes.word(1)])]);
        while let Some((node, handed)) = pending.pop_last() {
            let factor = nodes.sum(&handed);
            let mut hand = |operand, factor| pending.entry(operand).or_default().push(factor);
            if !holds_unknown[node.index()] {
                if !matches!(nodes.get(node), Node::Word(0)) {
                    constants.push(nodes.scaled(factor, node));
                }
                continue;
            }
            match nodes.get(node).clone() {
                Node::Negation(operand) => hand(operand, nodes.negation(factor)),
                Node::Sum(operands) => operands.iter().for_each(|&operand| hand(operand, factor)),
                Node::Product(operands) => {
                    let (linear, others): (Vec<NodeId>, Vec<NodeId>) =
                        operands.iter().partition(|operand| holds_unknown[operand.index()]);
                    let ([operand], others) = (&linear[..], nodes.product(&others)) else {
                        return Err(not_linear());
                    };
                    hand(*operand, nodes.scaled(factor, others));
                }
                _ => terms.push((*unknowns.get(&node).ok_or_else(not_linear)?, factor)),
            }
        }
        let constant = (!constants.is_empty()).then(|| nodes.sum(&constants));
        let Builder { linear, symbols, .. } = &mut self.builder;
        for (position, coefficient) in terms.into_iter().rev() {
            let unknown = linear.names.number(&symbols.all[position].name);
            linear.add_cell(unknown, coefficient);
        }
        self.end_row(constant);
        Ok(())
    }
}
