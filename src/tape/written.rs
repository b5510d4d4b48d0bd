//! Formulas that are written as one polynomial over another. Only a gcd is left to do for those.

use std::cmp::Reverse;
use std::ops::Range;

use num_traits::One;

use super::{Formulas, Node, NodeId};
use crate::{Int, Integer, Polynomial};

/// A shared node is read once for each use, so the reading gives up after this many visits for each node.
const VISITS_PER_NODE: usize = 16;

impl Formulas {
    /// The numerator and the denominator of each entry, if all are written out as such within `most_bytes`.
    pub(crate) fn as_written<I: Integer>(&self, most_bytes: f64) -> Option<Vec<[Polynomial<I>; 2]>> {
        let nodes = self.graph.nodes();
        let terms = (most_bytes / (32 + 4 * self.variables) as f64) as usize;
        let mut reader =
            Terms { nodes, variables: self.variables, visits: VISITS_PER_NODE * nodes.len(), terms };
        let sides = |&entry: &NodeId| {
            if let Node::Product(factors) = &nodes[entry.index()]
                && let [above, last] = factors[..]
                && let Node::Power { base, exponent: -1, .. } = nodes[last.index()]
            {
                return Some([
                    reader.polynomial(above)?,
                    reader.polynomial(base).filter(|below| !below.is_zero())?,
                ]);
            }
            Some([reader.polynomial(entry)?, Polynomial::constant(self.variables, Int::one())])
        };
        self.entries.iter().map(sides).collect()
    }
}

/// Reads sums of monomials, within a number of visits and of terms.
struct Terms<'a> {
    nodes: &'a [Node],
    variables: usize,
    visits: usize,
    terms: usize,
}

impl Terms<'_> {
    fn polynomial<I: Integer>(&mut self, root: NodeId) -> Option<Polynomial<I>> {
        let (mut powers, mut terms) = (Vec::<(u32, u32)>::new(), Vec::<(Range<usize>, Int<I>)>::new());
        let (mut summands, mut factors) = (vec![(root, false)], Vec::new());
        while let Some((summand, mut is_negative)) = summands.pop() {
            self.visits = self.visits.checked_sub(1)?;
            match &self.nodes[summand.index()] {
                Node::Negation(inner) => summands.push((*inner, !is_negative)),
                Node::Sum(terms) => summands.extend(terms.iter().rev().map(|&term| (term, is_negative))),
                _ => {
                    self.terms = self.terms.checked_sub(1)?;
                    let (start, mut number) = (powers.len(), None::<Int<I>>);
                    factors.push((summand, 1_u32));
                    while let Some((factor, power)) = factors.pop() {
                        self.visits = self.visits.checked_sub(1)?;
                        match self.nodes[factor.index()] {
                            Node::Variable(variable) => {
                                powers.extend((power > 0).then_some((variable, power)))
                            }
                            Node::Power { base, exponent, .. } => {
                                factors.push((base, power.checked_mul(exponent.try_into().ok()?)?))
                            }
                            Node::Product(ref all) => factors.extend(all.iter().map(|&one| (one, power))),
                            Node::Negation(inner) => {
                                is_negative ^= power % 2 == 1;
                                factors.push((inner, power));
                            }
                            // A product of numbers may be far longer than its text.
                            _ if power != 1 || number.is_some() => return None,
                            Node::Word(word) => number = Some(word.into()),
                            Node::Digits(ref digits) => number = Some(digits.parse().ok()?),
                            Node::Sum(_) => return None,
                        }
                    }
                    let number = number.unwrap_or_else(Int::one);
                    powers[start..].sort_unstable();
                    terms.push((start..powers.len(), if is_negative { -number } else { number }));
                }
            }
        }
        // The terms are sorted while they are short. In thousands of variables, most pages of the rows
        // are then never written, and so take no memory.
        let key = |range: &Range<usize>| {
            powers[range.clone()].iter().map(|&(variable, power)| (Reverse(variable), power))
        };
        terms.sort_by(|a, b| key(&b.0).cmp(key(&a.0)));
        let mut rows = vec![0_u32; terms.len() * self.variables];
        for (row, (range, _)) in rows.chunks_mut(self.variables.max(1)).zip(&terms) {
            for &(variable, power) in &powers[range.clone()] {
                let exponent = &mut row[variable as usize];
                *exponent = exponent.checked_add(power).filter(|&sum| sum <= i32::MAX as u32)?;
            }
        }
        Some(Polynomial::from_rows(self.variables, rows, terms.into_iter().map(|term| term.1).collect()))
    }
}
