//! Sums over a common denominator.

use num_traits::{One, Zero};

use super::gate::Sum;
use super::powers::exponent;
use super::{Builder, GateProduct};
use crate::{Error, Int, Integer};

/// With up to this many variables, a power of one in a denominator is cleared in a flat sum.
const MOST_FLAT_VARIABLES: usize = 32;

/// A flat sum stops taking terms once the multiple of their integer denominators outgrows this.
const MOST_FLAT_DENOMINATOR_BITS: u64 = 512;

/// A flat sum takes at most this many terms with gates in them, since all must be held at once.
const MOST_COMPOUND_TERMS: usize = 256;

/// Once gates hold too many factors, a product longer than this is packed into two gates.
const MOST_UNPACKED_FACTORS: usize = 8;

impl<I: Integer> Builder<I> {
    /// The sum of `terms`: flat among those with one denominator, and in a balanced tree above.
    pub(crate) fn sum(&mut self, mut terms: Vec<GateProduct<I>>) -> Result<GateProduct<I>, Error> {
        terms.retain(|term| !term.is_zero());
        if terms.len() <= 2 {
            return self.flat_sum(terms);
        }
        let (variables, first_costly) = (
            self.variables as u32,
            if self.variables <= MOST_FLAT_VARIABLES { self.variables as u32 } else { 0 },
        );
        fn divisors<I: Integer>(term: &GateProduct<I>, from: u32) -> impl Iterator<Item = &(u32, i32)> {
            term.factors.iter().filter(move |&&(gate, exponent)| exponent < 0 && gate >= from)
        }
        terms.sort_by(|a, b| divisors(a, first_costly).cmp(divisors(b, first_costly)));
        let (mut parts, mut group) = (Vec::new(), Vec::<GateProduct<I>>::new());
        let (mut multiple, mut compound) = (Int::<I>::one(), 0);
        for term in terms {
            let is_other = group
                .last()
                .is_some_and(|last| divisors(last, first_costly).ne(divisors(&term, first_costly)));
            if is_other || compound == MOST_COMPOUND_TERMS || multiple.bits() > MOST_FLAT_DENOMINATOR_BITS {
                parts.push(self.flat_sum(std::mem::take(&mut group))?);
                (multiple, compound) = (Int::one(), 0);
            }
            include_in_multiple(&mut multiple, &term.denominator);
            compound +=
                usize::from(term.factors.iter().any(|&(gate, exponent)| gate >= variables && exponent > 0));
            group.push(term);
        }
        parts.push(self.flat_sum(group)?);
        while parts.len() > 1 {
            let mut rest = std::mem::take(&mut parts).into_iter();
            while let Some(first) = rest.next() {
                parts.push(self.flat_sum([first].into_iter().chain(rest.next()).collect())?);
            }
        }
        Ok(parts.remove(0))
    }

    /// One gate, for what is left of the terms when their common factor is taken out.
    fn flat_sum(&mut self, mut terms: Vec<GateProduct<I>>) -> Result<GateProduct<I>, Error> {
        terms.retain(|term| !term.is_zero());
        terms.sort_unstable_by(|a, b| a.factors.cmp(&b.factors));
        terms.dedup_by(|next, kept| {
            if next.factors == kept.factors {
                kept.numerator = &kept.numerator * &next.denominator + &next.numerator * &kept.denominator;
                kept.denominator *= &next.denominator;
                if !kept.is_zero() {
                    kept.cancel();
                }
                return true;
            }
            false
        });
        terms.retain(|term| !term.is_zero());
        if terms.len() <= 1 {
            return Ok(terms.pop().unwrap_or_else(|| GateProduct::constant(Int::zero())));
        }
        let mut common = Self::common_factor(terms.iter());
        if !(common.factors.is_empty() && common.numerator.is_one() && common.denominator.is_one()) {
            for term in &mut terms {
                *term = Self::cofactor(term, &common)?;
            }
            terms.sort_unstable_by(|a, b| a.factors.cmp(&b.factors));
        }
        // With a fixed sign, `1 − x` and `x − 1` share a gate.
        let negative = terms[terms.len() - 1].numerator.is_negative();
        let mut sum = Sum::with_capacity(terms.len(), terms.iter().map(|term| term.factors.len()).sum());
        for GateProduct { numerator, factors, .. } in terms.into_iter().map(|term| term.negated_if(negative))
        {
            sum.push(numerator, factors.into_iter().map(|(gate, exponent)| (gate, exponent.unsigned_abs())));
        }
        common.factors.push((self.intern(sum), 1));
        if self.spare_factors == 0 && common.factors.len() > MOST_UNPACKED_FACTORS {
            let [above, below] = self.quotient(&common);
            common =
                GateProduct { factors: vec![(above, 1), (below, -1)], ..GateProduct::constant(Int::one()) };
        }
        Self::normalise(common.negated_if(negative))
    }

    /// The greatest `c` such that each non-zero `term / c` is an integer times powers of gates.
    pub(super) fn common_factor<'a>(terms: impl Iterator<Item = &'a GateProduct<I>>) -> GateProduct<I> {
        let mut terms = terms.filter(|term| !term.is_zero());
        let Some(mut common) = terms.next().cloned() else { return GateProduct::constant(Int::one()) };
        common.numerator = common.numerator.abs();
        for term in terms {
            if !common.numerator.is_one() {
                common.numerator = common.numerator.gcd(&term.numerator);
            }
            include_in_multiple(&mut common.denominator, &term.denominator);
            if !common.factors.is_empty() || term.factors.iter().any(|&(_, exponent)| exponent < 0) {
                let least = aligned(&common.factors, &term.factors).map(|(gate, a, b)| (gate, a.min(b)));
                common.factors = least.filter(|&(_, exponent)| exponent != 0).collect();
            }
        }
        common
    }

    /// `term / common`, with its constant left whole however long it is.
    pub(super) fn cofactor(term: &GateProduct<I>, common: &GateProduct<I>) -> Result<GateProduct<I>, Error> {
        let mut factors = Vec::with_capacity(term.factors.len());
        for (gate, a, b) in aligned(&term.factors, &common.factors).filter(|(_, a, b)| a != b) {
            factors.push((gate, exponent(Some(i64::from(a) - i64::from(b)))?));
        }
        let (numerator, denominator) =
            (&term.numerator * &common.denominator, &term.denominator * &common.numerator);
        let mut cofactor = GateProduct { numerator, denominator, factors };
        cofactor.cancel();
        Ok(cofactor)
    }
}

fn include_in_multiple<I: Integer>(multiple: &mut Int<I>, divisor: &Int<I>) {
    if !divisor.is_one() && divisor != multiple {
        *multiple *= divisor.div_exact(&multiple.gcd(divisor));
    }
}

/// Each gate of either list, with its exponent in both.
fn aligned<'a>(mut a: &'a [(u32, i32)], mut b: &'a [(u32, i32)]) -> impl Iterator<Item = (u32, i32, i32)> {
    std::iter::from_fn(move || {
        let gate = a.first().into_iter().chain(b.first()).map(|&(gate, _)| gate).min()?;
        let take = |list: &mut &'a [(u32, i32)]| match *list {
            [(first, exponent), rest @ ..] if *first == gate => {
                *list = rest;
                *exponent
            }
            _ => 0,
        };
        Some((gate, take(&mut a), take(&mut b)))
    })
}
