//! Long division: the first term of the remainder is taken away until none is left.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::kronecker::Numbering;
use super::packing::{Key, Packing, Total, with_key};
use super::{Polynomial, size};
use crate::{Error, Int, Integer};

/// Why long division stopped.
pub(super) enum Stop {
    Remainder,
    /// A coefficient of the quotient is longer than was allowed.
    Overflow,
    TooLarge(Error),
}

/// The division of `a` by a non-zero `b`.
pub(super) struct Division<'a, I: Integer> {
    pub(super) a: &'a Polynomial<I>,
    pub(super) b: &'a Polynomial<I>,
    /// Those of the quotient.
    pub(super) degrees: &'a [u32],
    /// Whether `a` fills enough of its box to be held in an array.
    pub(super) is_crowded: bool,
}

/// The terms of the quotient so far.
struct Quotient<'a, I: Integer> {
    degrees: &'a [u32],
    /// The divisor's first term.
    lead: (&'a [u32], &'a Int<I>),
    exponents: Vec<u32>,
    coefficients: Vec<Int<I>>,
    height: u64,
}

impl<I: Integer> Quotient<'_, I> {
    /// Appends and returns the term that clears this one of the remainder, which has `held` more terms.
    fn clear(
        &mut self,
        row: impl Iterator<Item = u32>,
        left: &Int<I>,
        held: usize,
    ) -> Result<(&[u32], &Int<I>), Stop> {
        let (start, count) = (self.exponents.len(), self.coefficients.len());
        for ((exponent, &lead), &degree) in row.zip(self.lead.0).zip(self.degrees) {
            self.exponents
                .push(exponent.checked_sub(lead).filter(|&rest| rest <= degree).ok_or(Stop::Remainder)?);
        }
        let coefficient = left / self.lead.1;
        if &coefficient * self.lead.1 != *left {
            return Err(Stop::Remainder);
        }
        self.height = coefficient.bits().max(self.height);
        self.coefficients.push(coefficient);
        size::check_terms((count + 2 * held) as f64, self.degrees.len(), self.height)
            .map_err(Stop::TooLarge)?;
        Ok((&self.exponents[start..], &self.coefficients[count]))
    }
}

impl<I: Integer> Division<'_, I> {
    /// The quotient. The remainder is held in `T`, and the three functions convert to it and from it.
    pub(super) fn run<T: Total>(
        &self,
        total: impl Fn(&Int<I>) -> T,
        factor: impl Fn(&Int<I>) -> Option<T::Factor>,
        coefficient: impl Fn(T) -> Int<I>,
    ) -> Result<Polynomial<I>, Stop> {
        let Self { a, b, degrees, is_crowded } = *self;
        let lead = b.terms().next().ok_or(Stop::Remainder)?;
        let mut quotient =
            Quotient { degrees, lead, exponents: Vec::new(), coefficients: Vec::new(), height: 0 };
        let negated = b.terms().skip(1).map(|(row, value)| Some((row, factor(&-value)?)));
        let negated = negated.collect::<Option<Vec<_>>>().ok_or(Stop::Overflow)?.into_iter();
        if is_crowded {
            let numbering = Numbering::new(a.degrees());
            let position = |row: &[u32]| numbering.position(row) as usize;
            let negated: Vec<_> = negated.map(|(row, value)| (position(row), value)).collect();
            let mut cells = vec![T::zero(); position(a.degrees()) + 1];
            a.terms().for_each(|(row, value)| cells[position(row)] = total(value));
            while let Some(left) = cells.pop() {
                if !left.is_zero() {
                    let (row, value) =
                        quotient.clear(numbering.row(cells.len() as u64), &coefficient(left), 0)?;
                    let (multiplier, shifted) =
                        (factor(value).ok_or(Stop::Overflow)?, &mut cells[position(row)..]);
                    negated.iter().for_each(|(offset, value)| {
                        shifted[*offset].add_total(&T::product(&multiplier, value))
                    });
                }
            }
        } else {
            // In an exact division nearly every product lands on a monomial of `a`, so those are found by
            // their hash, and only the few others need to be kept in order.
            let packing = Packing::new(a.degrees());
            with_key!(packing.words, K => {
                let negated: Vec<_> = negated.map(|(row, value)| (packing.pack::<K>(row), value)).collect();
                let keys: Vec<K> = a.terms().map(|(row, _)| packing.pack(row)).collect();
                let totals = a.terms().map(|(_, value)| total(value));
                let mut known: FxHashMap<K, T> = keys.iter().cloned().zip(totals).collect();
                let (mut keys, mut others) = (keys.into_iter().peekable(), BTreeMap::<K, T>::new());
                loop {
                    let is_first = |key: &K| others.last_key_value().is_none_or(|other| key > other.0);
                    let next = keys.next_if(is_first).and_then(|key| known.remove_entry(&key));
                    let Some((key, left)) = next.or_else(|| others.pop_last()) else { break };
                    if left.is_zero() {
                        continue;
                    }
                    let (row, value) = quotient.clear(packing.unpack(&key), &coefficient(left), others.len())?;
                    let (monomial, multiplier) = (packing.pack::<K>(row), factor(value).ok_or(Stop::Overflow)?);
                    for (other, value) in &negated {
                        let (key, product) = (monomial.times(other), T::product(&multiplier, value));
                        match known.get_mut(&key) {
                            Some(left) => left.add_total(&product),
                            None => others.entry(key).or_insert_with(T::zero).add_total(&product),
                        }
                    }
                }
            });
        }
        Ok(Polynomial::from_sorted(degrees.len(), quotient.exponents, quotient.coefficients))
    }
}
