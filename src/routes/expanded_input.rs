//! Formulas that are already one polynomial over another. Only a gcd is left to do, and no tape is needed.

use std::cmp::Reverse;
use std::ops::Range;

use num_traits::One;

use super::{Profile, Runner, Share, Turn};
use crate::problem::{Found, Input, Problem};
use crate::session::{Session, Stop};
use crate::tape::{Formulas, Node, NodeId};
use crate::{Int, Integer, Polynomial, RationalFunction, Route, costs};

pub(super) const PROFILE: Profile =
    Profile { reads_input: true, ..Profile::new("expanded-input", Route::Auto) };

/// A shared node is read once for each use, so the reading gives up after this many visits for each node.
const VISITS_PER_NODE: usize = 16;

struct ExpandedInput<'a> {
    problem: &'a Problem<'a>,
    formulas: &'a Formulas,
}

pub(super) fn start<'a, I: Integer>(problem: &'a Problem) -> Option<Box<dyn Runner<I> + 'a>> {
    let Some(Input::Formulas(formulas)) = problem.input else { return None };
    Some(Box::new(ExpandedInput { problem, formulas }))
}

impl<I: Integer> Runner<I> for ExpandedInput<'_> {
    fn goes_first(&self, _: &Session) -> bool {
        true
    }

    fn advance(&mut self, _: Share, session: &mut Session) -> Result<Turn<I>, Stop> {
        let quotients = quotients::<I>(self.formulas, session.memory_bytes() / 4.0);
        let fits = |all: &Vec<[Polynomial<I>; 2]>| {
            all.iter().flatten().all(|side| side.height_bits() <= session.options.max_bits)
        };
        let Some(quotients) = quotients.filter(fits) else { return Ok(Turn::Unable(None)) };
        let terms: usize = quotients.iter().flatten().map(|side| side.terms().len()).sum();
        session.reporter.progress.outputs = quotients.len();
        let reduced = session.map_metered(quotients, 64 * terms as u64, |[above, below], meter| {
            RationalFunction::metered(above, below, meter)
        })?;
        let places = (0..).zip(&reduced).filter(|(_, function)| !function.is_zero());
        let places = places.map(|(position, _)| (position, position as usize, false).into()).collect();
        // The gcds are proved, so one point is enough to guard against a fault in the reading.
        self.problem.check_proved(Found::of_functions(reduced, places), session).map(Turn::Done)
    }
}

/// The numerator and the denominator of each formula, if all are written out as such within `most_bytes`.
fn quotients<I: Integer>(formulas: &Formulas, most_bytes: f64) -> Option<Vec<[Polynomial<I>; 2]>> {
    let (nodes, variables) = (formulas.graph.nodes(), formulas.variables);
    let terms = (most_bytes / costs::term_bytes(1.0, variables, 0.0)) as usize;
    let mut reader = Terms { nodes, variables, visits: VISITS_PER_NODE * nodes.len(), terms };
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
        Some([reader.polynomial(entry)?, Polynomial::constant(variables, Int::one())])
    };
    formulas.entries.iter().map(sides).collect()
}

/// Reads sums of monomials, within a number of visits and of terms.
struct Terms<'a> {
    nodes: &'a [Node],
    variables: usize,
    visits: usize,
    terms: usize,
}

/// The node of a coefficient, or `None` for 1, and whether it is negated.
type Coefficient = (Option<NodeId>, bool);

impl Terms<'_> {
    fn polynomial<I: Integer>(&mut self, root: NodeId) -> Option<Polynomial<I>> {
        let (rows, terms) = self.terms(root)?;
        let mut coefficients = Vec::with_capacity(terms.len());
        for (node, is_negative) in terms {
            let number: Int<I> = match node.map(|node| &self.nodes[node.index()]) {
                Some(Node::Word(word)) => (*word).into(),
                Some(Node::Digits(digits)) => digits.parse().ok()?,
                _ => Int::one(),
            };
            coefficients.push(if is_negative { -number } else { number });
        }
        Some(Polynomial::from_rows(self.variables, rows, coefficients))
    }

    /// The exponents of the terms end to end, and their coefficients.
    fn terms(&mut self, root: NodeId) -> Option<(Vec<u32>, Vec<Coefficient>)> {
        let (mut powers, mut terms) = (Vec::<(u32, u32)>::new(), Vec::<(Range<usize>, Coefficient)>::new());
        let (mut summands, mut factors) = (vec![(root, false)], Vec::new());
        while let Some((summand, mut is_negative)) = summands.pop() {
            self.visits = self.visits.checked_sub(1)?;
            match &self.nodes[summand.index()] {
                Node::Negation(inner) => summands.push((*inner, !is_negative)),
                Node::Sum(terms) => summands.extend(terms.iter().rev().map(|&term| (term, is_negative))),
                _ => {
                    self.terms = self.terms.checked_sub(1)?;
                    let (start, mut number) = (powers.len(), None);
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
                            Node::Word(_) | Node::Digits(_) => number = Some(factor),
                            Node::Sum(_) => return None,
                        }
                    }
                    powers[start..].sort_unstable();
                    terms.push((start..powers.len(), (number, is_negative)));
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
        Some((rows, terms.into_iter().map(|term| term.1).collect()))
    }
}
