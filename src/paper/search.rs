//! The incremental search for `μ`: the least `i` for which `i·a` and `i·b` both decode.

use super::mpoly_si_mod::Decoder;
use super::run::Decoding;
use super::sieve::Sieve;
use crate::algebra::CommonValue;
use crate::{Fraction, Int, Integer, Polynomial};

/// The last candidate. The sieve reaches it in under a second.
pub(super) const SEARCH_LIMIT: u64 = 1 << 26;

/// The work that a search may spend, in word products; about a second's worth. It is counted and not
/// timed, so that the outcome is the same on every machine and engine.
const WORK_LIMIT: u64 = 1 << 29;

/// Decoding costs about this many word products for each bit, and for each of `DECODE_OVERHEAD` more.
const DECODE_COST: u64 = 8;
const DECODE_OVERHEAD: u64 = 256;

/// However large the value is, this many candidates may be decoded.
const LEAST_DECODES: u64 = 6;

/// When this many candidates have passed the sieve in vain, its low digits are not enough.
const DEEPEN_AFTER: u64 = 2;

/// A search at one point, for one output.
pub(super) struct Search<'a, I: Integer> {
    pub(super) decoder: &'a Decoder<'a, I>,
    /// `a/b`, in lowest terms.
    pub(super) value: &'a Fraction<I>,
    /// Another point, and the value that a candidate must have there.
    pub(super) witness: Option<(&'a [Int<I>], &'a Fraction<I>)>,
}

impl<I: Integer> Search<'_, I> {
    pub(super) fn run(&self) -> Decoding<I> {
        self.run_among(SEARCH_LIMIT, &|_| true)
    }

    /// Tries each `i` in `1..=last` that `is_possible`.
    pub(super) fn run_among(&self, last: u64, is_possible: &dyn Fn(&Int<I>) -> bool) -> Decoding<I> {
        let sides = [self.value.numerator(), self.value.denominator()];
        let mut sieve = Sieve::new(self.decoder, sides, last);
        let decode_cost = DECODE_COST * (sides[0].bits() + sides[1].bits() + DECODE_OVERHEAD);
        let (work_limit, mut decodes) = (WORK_LIMIT + LEAST_DECODES * decode_cost, 0);
        let stopped = |last| Err(format!("no factor up to {last} gives a formula within the bounds"));
        for i in 1..=last {
            if sieve.products + decodes * decode_cost > work_limit {
                return stopped(i - 1);
            }
            if !sieve.admits(i) {
                continue;
            }
            if let Some(found) = Some(Int::from(i)).filter(is_possible).and_then(|i| self.decode(&i)) {
                return Ok((
                    found,
                    Some(CommonValue {
                        point: self.decoder.outer().value().clone(),
                        value: self.value.clone(),
                    }),
                ));
            }
            decodes += 1;
            if decodes == DEEPEN_AFTER {
                sieve.deepen(self.decoder, sides);
            }
        }
        stopped(last)
    }

    fn decode(&self, i: &Int<I>) -> Option<[Polynomial<I>; 2]> {
        let f = self.decoder.read(&(self.value.numerator() * i))?;
        let g = self.decoder.read(&(self.value.denominator() * i))?;
        if let Some((point, value)) = self.witness
            && Fraction::new(f.evaluate(point).ok()?, g.evaluate(point).ok()?)? != *value
        {
            return None;
        }
        Some([f, g])
    }
}
