//! From expressions to the flat graph that jobs read, and back.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Expression, Operator, Part};
use crate::Error;
use crate::tape::{Formulas, Graph, Node, NodeId};

/// Every term of an answer has an exponent for each variable: four megabytes at this count.
const MOST_DECLARED_VARIABLES: usize = 1 << 20;

impl Formulas {
    /// These expressions, as functions of the variables `0..variables`. Parts that they share stay shared.
    ///
    /// # Errors
    /// [`Error::Invalid`] if an expression has another variable or an exponent beyond `2^31`, or if
    /// `variables` is above `2^20`.
    ///
    /// # Examples
    /// ```
    /// use ratlift::{Expression, boxes::Formulas};
    ///
    /// let [x, y] = [0, 1].map(Expression::variable);
    /// let both = [&x + &y, x * y];
    /// assert!(Formulas::from_expressions(2, &both).is_ok());
    /// assert!(Formulas::from_expressions(1, &both).is_err());
    /// ```
    pub fn from_expressions(
        variables: usize,
        expressions: impl IntoIterator<Item: Into<Expression>>,
    ) -> Result<Self, Error> {
        let roots: Vec<Expression> = expressions.into_iter().map(Into::into).collect();
        let (graph, entries) = graph_of(variables, &roots)?;
        Ok(Self::new(graph.into(), variables, entries, 0))
    }

    /// The formulas as expressions, with `values[i]` in place of each variable `i`.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless there is one value for each variable.
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// use ratlift::{Expression, Options, boxes::Formulas, engines::NumBigint, text::Reader};
    ///
    /// let x = Expression::variable(0);
    /// let read = Reader::new().read("a^2 - b^2")?.formulas().to_expressions(&[&x + 1, x])?;
    /// let mut black_box = Formulas::from_expressions(1, read)?.black_box::<NumBigint>()?;
    /// assert_eq!(Options::new().recover(&mut black_box)?.functions()[0].to_string(), "2*x + 1");
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn to_expressions(&self, values: &[Expression]) -> Result<Vec<Expression>, Error> {
        let (given, variables) = (values.len(), self.variables);
        if given != variables {
            return Err(Error::invalid(format!("{given} values were given for {variables} variables")));
        }
        let (mut made, unused) = (Vec::<Expression>::new(), Expression::default());
        for (node, uses) in self.graph.nodes().iter().zip(self.graph.use_counts(self.entries.iter().copied()))
        {
            let operands = node.operands().iter().map(|operand| &made[operand.index()]);
            made.push(match node {
                _ if uses == 0 => unused.clone(),
                Node::Word(word) => (*word).into(),
                Node::Digits(digits) => Expression::of_decimal(digits),
                Node::Variable(variable) => values[*variable as usize].clone(),
                Node::Negation(operand) => -&made[operand.index()],
                Node::Sum(_) => operands.sum(),
                Node::Product(_) => operands.product(),
                Node::Power { base, exponent, .. } => made[base.index()].pow(*exponent),
            });
        }
        Ok(self.entries.iter().map(|entry| made[entry.index()].clone()).collect())
    }
}

/// How often each part is used on the way to `roots`, by its address.
fn count_uses(roots: &[Expression]) -> FxHashMap<*const Part, usize> {
    let (mut uses, mut pending) = (FxHashMap::default(), Vec::from_iter(roots));
    while let Some(Expression(part)) = pending.pop() {
        if !part.operands.is_empty() {
            let count = uses.entry(Arc::as_ptr(part)).or_insert(0);
            *count += 1;
            if *count == 1 {
                pending.extend(&part.operands);
            }
        }
    }
    uses
}

enum Visit<'a> {
    /// An operand of this operator, or a root.
    Enter(&'a Part, Option<&'a Operator>),
    /// A part whose operands are finished, from this position on.
    Leave(&'a Part, usize),
}

/// The graph of `roots`, and the node of each. A chain of sums becomes one sum, and one of products one
/// product, except where a link is shared. Equal numbers and variables become one node.
pub(crate) fn graph_of(variables: usize, roots: &[Expression]) -> Result<(Graph, Vec<NodeId>), Error> {
    if variables > MOST_DECLARED_VARIABLES {
        let limit = MOST_DECLARED_VARIABLES;
        return Err(Error::invalid(format!("{variables} variables are more than the limit of {limit}")));
    }
    let (uses, mut graph) = (count_uses(roots), Graph::default());
    let (mut shared, mut leaves) = (FxHashMap::default(), FxHashMap::default());
    let is_shared = |part: &Part| uses[&std::ptr::from_ref(part)] > 1;
    let mut finished: Vec<NodeId> = Vec::with_capacity(roots.len());
    let mut visits: Vec<Visit> = roots.iter().rev().map(|root| Visit::Enter(&root.0, None)).collect();
    while let Some(visit) = visits.pop() {
        match visit {
            Visit::Enter(Part { operator, operands }, _) if operands.is_empty() => {
                if let Operator::Variable(index) = *operator
                    && index >= variables
                {
                    return Err(Error::invalid(format!(
                        "an expression has the variable of index {index}, but there are {variables} variables"
                    )));
                }
                finished
                    .push(*leaves.entry(operator).or_insert_with(|| graph.push(node(operator, Vec::new()))));
            }
            // An answer's own exponents have 32 bits, so no job should start on this one.
            Visit::Enter(&Part { operator: Operator::Power(exponent), .. }, _)
                if i32::try_from(exponent).is_err() =>
            {
                return Err(Error::invalid(format!("the exponent {exponent} is beyond the limit of 2^31")));
            }
            Visit::Enter(part, user) => {
                if let Some(&known) = shared.get(&std::ptr::from_ref(part)) {
                    finished.push(known);
                    continue;
                }
                // A link of a chain is never left, so its operands count as those of its user.
                let is_link = matches!(part.operator, Operator::Sum | Operator::Product)
                    && user == Some(&part.operator)
                    && !is_shared(part);
                if !is_link {
                    visits.push(Visit::Leave(part, finished.len()));
                }
                let operands = part.operands.iter().rev();
                visits.extend(operands.map(|operand| Visit::Enter(&operand.0, Some(&part.operator))));
            }
            Visit::Leave(part, first) => {
                let id = graph.push(node(&part.operator, finished.drain(first..).collect()));
                finished.push(id);
                if is_shared(part) {
                    shared.insert(std::ptr::from_ref(part), id);
                }
            }
        }
    }
    Ok((graph, finished))
}

fn node(operator: &Operator, operands: Vec<NodeId>) -> Node {
    match *operator {
        Operator::Word(word) => Node::Word(word),
        Operator::Digits(ref digits) => Node::Digits(digits.clone()),
        Operator::Variable(index) => Node::Variable(index as u32),
        Operator::Negation => Node::Negation(operands[0]),
        Operator::Sum => Node::Sum(operands.into()),
        Operator::Product => Node::Product(operands.into()),
        Operator::Power(exponent) => Node::Power { base: operands[0], exponent, place: 0..0 },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn widths(roots: &[Expression]) -> Vec<usize> {
        let (graph, _) = graph_of(1, roots).unwrap();
        graph.nodes().iter().map(|node| node.operands().len()).collect()
    }

    #[test]
    fn a_chain_is_one_node_up_to_a_shared_link() {
        let x = Expression::variable(0);
        let chain = |start: &Expression| (0..500).fold(start.clone(), |sum, _| &x + sum + &x);
        let half = chain(&x);
        assert_eq!(widths(&[chain(&half)]), [0, 2001]);
        assert_eq!(widths(&[chain(&half), half]), [0, 1001, 1001]);
    }
}
