//! Sums of monomials as the text has them, in which a term holds only its own variables.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use num_traits::{One, Zero};

use crate::algebra::Side;
use crate::meter::Meter;
use crate::tape::{Node, NodeId};
use crate::{Error, Int, Integer, Polynomial};

/// A variable and its exponent.
type Power = (u32, u32);

/// The node of a coefficient, or `None` for 1, and whether it is negated.
type Coefficient = (Option<NodeId>, bool);

/// Reads sums of monomials, within a number of visits.
pub(super) struct SumReader<'a> {
    pub(super) nodes: &'a [Node],
    pub(super) visits: usize,
}

/// Terms in descending order, though some may be alike or zero.
pub(super) struct Sum<C> {
    /// Those of one term ascend, with each variable once.
    powers: Vec<Power>,
    pub(super) terms: Vec<(Range<usize>, C)>,
}

impl SumReader<'_> {
    pub(super) fn read<I: Integer>(&mut self, root: NodeId) -> Option<Sum<Int<I>>> {
        let (Sum { powers, terms: written }, mut terms) = (self.written(root)?, Vec::new());
        for (range, (node, is_negative)) in written {
            let number: Int<I> = match node.map(|node| &self.nodes[node.index()]) {
                Some(Node::Word(word)) => (*word).into(),
                Some(Node::Digits(digits)) => digits.parse().ok()?,
                _ => Int::one(),
            };
            terms.push((range, if is_negative { -number } else { number }));
        }
        Some(Sum { powers, terms })
    }

    fn written(&mut self, root: NodeId) -> Option<Sum<Coefficient>> {
        let (mut powers, mut terms, mut own) = (Vec::<Power>::new(), Vec::new(), Vec::<Power>::new());
        let (mut summands, mut factors) = (vec![(root, false)], Vec::new());
        while let Some((summand, mut is_negative)) = summands.pop() {
            self.visits = self.visits.checked_sub(1)?;
            match &self.nodes[summand.index()] {
                Node::Negation(inner) => summands.push((*inner, !is_negative)),
                Node::Sum(terms) => summands.extend(terms.iter().rev().map(|&term| (term, is_negative))),
                _ => {
                    let (start, mut number) = (powers.len(), None);
                    factors.push((summand, 1_u32));
                    while let Some((factor, power)) = factors.pop() {
                        self.visits = self.visits.checked_sub(1)?;
                        match self.nodes[factor.index()] {
                            Node::Variable(variable) => own.extend((power > 0).then_some((variable, power))),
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
                    own.sort_unstable();
                    for alike in own.chunk_by(|a, b| a.0 == b.0) {
                        let exponent =
                            i32::try_from(alike.iter().map(|power| u64::from(power.1)).sum::<u64>()).ok()?;
                        powers.push((alike[0].0, exponent as u32));
                    }
                    own.clear();
                    terms.push((start..powers.len(), (number, is_negative)));
                }
            }
        }
        let key = |range: &Range<usize>| {
            powers[range.clone()].iter().map(|&(variable, power)| (Reverse(variable), power))
        };
        terms.sort_by(|a, b| key(&b.0).cmp(key(&a.0)));
        Some(Sum { powers, terms })
    }
}

impl<I: Integer> Sum<Int<I>> {
    pub(super) fn one() -> Self {
        Self { powers: Vec::new(), terms: vec![(0..0, Int::one())] }
    }

    /// The variables that occur, ascending.
    pub(super) fn occurring(&self) -> Vec<usize> {
        let mut occurring: Vec<usize> = self.powers.iter().map(|power| power.0 as usize).collect();
        occurring.sort_unstable();
        occurring.dedup();
        occurring
    }

    /// It in so many `variables`, where `place` tells which each of its own is.
    pub(super) fn into_polynomial(self, variables: usize, place: impl Fn(u32) -> usize) -> Polynomial<I> {
        let mut rows = vec![0_u32; self.terms.len() * variables];
        for (row, (range, _)) in rows.chunks_mut(variables.max(1)).zip(&self.terms) {
            self.powers[range.clone()]
                .iter()
                .for_each(|&(variable, exponent)| row[place(variable)] = exponent);
        }
        Polynomial::from_rows(variables, rows, self.terms.into_iter().map(|term| term.1).collect())
    }

    /// Whether no term is zero, and no two are alike.
    pub(super) fn is_tidy(&self) -> bool {
        let monomials = || self.terms.iter().map(|term| &self.powers[term.0.clone()]);
        self.terms.iter().all(|term| !term.1.is_zero())
            && monomials().zip(monomials().skip(1)).all(|(a, b)| a != b)
    }

    /// A tidy sum as a side among so many `variables`, term by term.
    pub(super) fn into_side(self, variables: usize) -> Side<I> {
        let term = |(range, coefficient): (Range<usize>, Int<I>)| {
            let (places, row): (Vec<usize>, Vec<u32>) =
                self.powers[range].iter().map(|&(x, power)| (x as usize, power)).unzip();
            Side::from(Polynomial::from_sorted(places.len(), row, vec![coefficient]))
                .spread(variables, &places.into())
        };
        Side::of_terms(self.terms.into_iter().map(term).collect())
    }

    /// Its coefficient of each monomial in the other variables, as a polynomial in the ascending `shared` ones.
    fn coefficients(&self, shared: &[usize]) -> impl Iterator<Item = Polynomial<I>> {
        let mut parts: BTreeMap<Vec<Power>, Self> = BTreeMap::new();
        for (range, coefficient) in &self.terms {
            let is_shared = |power: &Power| shared.binary_search(&(power.0 as usize)).is_ok();
            let (mut own, others): (Vec<Power>, Vec<Power>) =
                self.powers[range.clone()].iter().copied().partition(is_shared);
            let part = parts.entry(others).or_insert(Self { powers: Vec::new(), terms: Vec::new() });
            part.terms.push((part.powers.len()..part.powers.len() + own.len(), coefficient.clone()));
            part.powers.append(&mut own);
        }
        let place = |variable: u32| shared.partition_point(|&other| other < variable as usize);
        parts.into_values().map(move |part| part.into_polynomial(shared.len(), place))
    }
}

/// Whether two tidy sums have no common factor, not even a number. Any would be in the variables that they have
/// `shared`, and so would divide each coefficient of the others.
pub(super) fn are_coprime<I: Integer>(
    sums: &[Sum<Int<I>>; 2],
    shared: &[usize],
    meter: &Meter,
) -> Result<bool, Error> {
    let mut divisor = Polynomial::constant(shared.len(), Int::zero());
    for coefficient in sums.iter().rev().flat_map(|sum| sum.coefficients(shared)) {
        divisor = divisor.gcd_metered(&coefficient, meter)?;
        if divisor.is_one() {
            return Ok(true);
        }
    }
    Ok(false)
}
