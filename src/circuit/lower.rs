//! From an expression graph to gates. Nested sums and nested products are flattened on the way.

use num_traits::One;
use rustc_hash::FxHashMap;

use super::powers::exponent;
use super::{Builder, GateProduct};
use crate::tape::{Graph, Node, NodeId};
use crate::{Error, Int, Integer};

/// The nodes that get a value of their own, each kept until its last use.
struct Values<'a, I: Integer> {
    nodes: &'a [Node],
    stands_alone: Vec<bool>,
    uses: Vec<u32>,
    held: FxHashMap<usize, GateProduct<I>>,
    /// Saves an allocation for each product.
    stack: Vec<(usize, i32)>,
}

impl<I: Integer> Values<'_, I> {
    fn take(&mut self, node: usize) -> GateProduct<I> {
        self.uses[node] -= 1;
        let value =
            if self.uses[node] == 0 { self.held.remove(&node) } else { self.held.get(&node).cloned() };
        value.expect("operands are lowered before their users")
    }
}

/// A node stands alone if it is used twice, or is a sum that is not itself a term of a sum.
/// Words and variables are cheaper to read again than to keep.
fn find_standing(nodes: &[Node], uses: &[u32]) -> Vec<bool> {
    let (mut is_term, mut stands_alone) = (vec![false; uses.len()], vec![false; uses.len()]);
    for (index, node) in nodes[..uses.len()].iter().enumerate().rev().filter(|&(index, _)| uses[index] > 0) {
        stands_alone[index] = match node {
            Node::Word(_) | Node::Variable(_) => false,
            Node::Sum(_) => uses[index] > 1 || !is_term[index],
            _ => uses[index] > 1,
        };
        let passes_on = matches!(node, Node::Negation(_)) && is_term[index] && !stands_alone[index];
        if passes_on || matches!(node, Node::Sum(_)) {
            node.operands().iter().for_each(|operand| is_term[operand.index()] = true);
        }
    }
    stands_alone
}

impl<I: Integer> Builder<I> {
    /// The value of each root. `uses` counts the uses of each node on the way to them.
    pub(crate) fn lower(
        &mut self,
        graph: &Graph,
        uses: Vec<u32>,
        roots: &[NodeId],
    ) -> Result<Vec<GateProduct<I>>, Error> {
        let (nodes, count) = (graph.nodes(), uses.len());
        let stands_alone = find_standing(nodes, &uses);
        let mut values = Values { nodes, stands_alone, uses, held: FxHashMap::default(), stack: Vec::new() };
        for (index, node) in nodes[..count].iter().enumerate() {
            // Unmarked for the moment, the node is expanded rather than looked up.
            if std::mem::take(&mut values.stands_alone[index]) {
                let value = match node {
                    Node::Sum(_) => self.lower_sum(&mut values, index)?,
                    _ => self.lower_product(&mut values, index)?,
                };
                values.stands_alone[index] = true;
                values.held.insert(index, value);
            }
        }
        roots.iter().map(|root| self.lower_product(&mut values, root.index())).collect()
    }

    fn lower_sum(&mut self, values: &mut Values<'_, I>, root: usize) -> Result<GateProduct<I>, Error> {
        let (mut terms, mut stack) = (Vec::new(), vec![(root, false)]);
        while let Some((index, negative)) = stack.pop() {
            match &values.nodes[index] {
                _ if values.stands_alone[index] => terms.push(values.take(index).negated_if(negative)),
                Node::Sum(operands) => {
                    stack.extend(operands.iter().rev().map(|operand| (operand.index(), negative)))
                }
                Node::Negation(operand) => stack.push((operand.index(), !negative)),
                _ => terms.push(self.lower_product(values, index)?.negated_if(negative)),
            }
        }
        let sum = self.sum(terms)?;
        self.bounded(sum)
    }

    fn lower_product(&mut self, values: &mut Values<'_, I>, root: usize) -> Result<GateProduct<I>, Error> {
        let mut product = GateProduct::constant(Int::one());
        values.stack.push((root, 1));
        while let Some((index, power)) = values.stack.pop() {
            match &values.nodes[index] {
                _ if values.stands_alone[index] => self.multiply(&mut product, &values.take(index), power)?,
                Node::Word(word) => {
                    self.multiply(&mut product, &GateProduct::constant((*word).into()), power)?
                }
                Node::Digits(digits) => {
                    self.multiply(
                        &mut product,
                        &GateProduct::constant(Int(I::from_decimal_digits(digits))),
                        power,
                    )?;
                }
                Node::Variable(variable) => product.factors.push((*variable, power)),
                Node::Negation(operand) => {
                    product = product.negated_if(power % 2 != 0);
                    values.stack.push((operand.index(), power));
                }
                Node::Product(operands) => {
                    values.stack.extend(operands.iter().rev().map(|operand| (operand.index(), power)))
                }
                Node::Power { base, exponent: times, .. } => {
                    values.stack.push((base.index(), exponent(times.checked_mul(power.into()))?));
                }
                Node::Sum(_) => unreachable!("a sum inside a product stands alone"),
            }
        }
        Self::normalise(product)
    }
}
