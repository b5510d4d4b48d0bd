//! Long division: the leading term of the remainder is cancelled until none is left.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::coefficients::{Coefficients, PackedTerms};
use super::kronecker::Numbering;
use super::packing::{PackedMonomial, Packing, with_key};
use super::{Support, size};
use crate::Error;

/// The work of finding one term of the quotient, and of one look-up in the remainder, in nanoseconds.
const QUOTIENT_TERM_WORK: u64 = 50;
const LOOK_UP_WORK: u64 = 20;

/// Why long division gave no quotient.
pub(super) enum NoQuotient {
    Remainder,
    /// A coefficient of the quotient is longer than was allowed.
    Overflow,
    Failed(Error),
}

fn cancelled() -> NoQuotient {
    NoQuotient::Failed(Error::Cancelled)
}

/// The monomials of a polynomial, and the words for its coefficients.
type Operand<'a> = (Support<'a>, &'a [i128]);

/// One division, by a polynomial that is not zero.
pub(super) struct LongDivision<'a> {
    pub(super) dividend: Operand<'a>,
    pub(super) negated_divisor: Operand<'a>,
    /// Those of the quotient.
    pub(super) degrees: &'a [u32],
    /// The most bits that a coefficient of the quotient may have.
    pub(super) most_bits: u64,
    pub(super) arithmetic: Coefficients<'a>,
}

/// The terms of the quotient so far.
#[derive(Default)]
struct PartialQuotient {
    terms: PackedTerms,
    height: u64,
}

impl LongDivision<'_> {
    /// The quotient, with the remainder in an array that has a cell for each monomial of the dividend's box.
    pub(super) fn in_array(mut self) -> Result<PackedTerms, NoQuotient> {
        let (dividend, mut quotient) = (self.dividend.0, PartialQuotient::default());
        let numbering = Numbering::new(dividend.degrees);
        let divisor = numbering.positions(&[self.negated_divisor.0], self.negated_divisor.1);
        let mut cells = vec![0; numbering.position(dividend.degrees) as usize + 1];
        for (row, total) in dividend.rows().zip(self.dividend.1.iter().copied()) {
            cells[numbering.position(row) as usize] = total;
        }
        while let Some(left) = cells.pop() {
            if left != 0 {
                quotient.terms.0.extend(numbering.row(cells.len() as u64));
                let (row, multiplier) = self.cancel(&mut quotient, left, 0)?;
                let shifted = &mut cells[numbering.position(row) as usize..];
                self.arithmetic.add_multiple(shifted, multiplier, &divisor[1..]).ok_or_else(cancelled)?;
            }
        }
        Ok(quotient.terms)
    }

    /// The quotient, with the remainder in a hash table.
    pub(super) fn hashed(self) -> Result<PackedTerms, NoQuotient> {
        let packing = Packing::new(self.dividend.0.degrees);
        with_key!(packing.words, K => self.with_keys::<K>(&packing))
    }

    /// In an exact division nearly every product lands on a monomial of the dividend. So those are found
    /// by their hash, and only the few others need to be kept in order.
    fn with_keys<K: PackedMonomial>(mut self, packing: &Packing) -> Result<PackedTerms, NoQuotient> {
        let divisor = packing.pack_terms::<K>(&[self.negated_divisor.0], self.negated_divisor.1);
        let keys: Vec<K> = self.dividend.0.rows().map(|row| packing.pack(row)).collect();
        let mut known: FxHashMap<K, i128> =
            keys.iter().cloned().zip(self.dividend.1.iter().copied()).collect();
        let (mut keys, mut others) = (keys.into_iter().peekable(), BTreeMap::<K, i128>::new());
        let mut quotient = PartialQuotient::default();
        loop {
            let is_first = |key: &K| others.last_key_value().is_none_or(|other| key > other.0);
            let next = keys.next_if(is_first).and_then(|key| known.remove_entry(&key));
            let Some((key, left)) = next.or_else(|| others.pop_last()) else { return Ok(quotient.terms) };
            if left == 0 {
                self.arithmetic.meter.proceed(LOOK_UP_WORK).ok_or_else(cancelled)?;
                continue;
            }
            quotient.terms.0.extend(packing.unpack(&key));
            let (row, multiplier) = self.cancel(&mut quotient, left, others.len())?;
            let monomial = packing.pack::<K>(row);
            for (other, value) in &divisor[1..] {
                let key = monomial.times(other);
                let left = match known.get_mut(&key) {
                    Some(left) => left,
                    None => others.entry(key).or_insert(0),
                };
                let Some(sum) = self.arithmetic.add_product(*left, multiplier, *value) else {
                    return Err(cancelled());
                };
                *left = sum;
            }
            self.arithmetic.meter.proceed(LOOK_UP_WORK * divisor.len() as u64).ok_or_else(cancelled)?;
        }
    }

    /// The remainder's leading term has the coefficient `left`, and the exponents that were just appended
    /// to `quotient`. Turns it into the term of the quotient that cancels it, and returns that. `held`
    /// further terms of the remainder count towards the limit on memory.
    fn cancel<'q>(
        &mut self,
        quotient: &'q mut PartialQuotient,
        left: i128,
        held: usize,
    ) -> Result<(&'q [u32], i64), NoQuotient> {
        self.arithmetic.meter.tick(QUOTIENT_TERM_WORK).map_err(NoQuotient::Failed)?;
        let ((exponents, coefficients), (divisor, words)) = (&mut quotient.terms, &self.negated_divisor);
        let (count, variables) = (coefficients.len(), self.degrees.len());
        let row = &mut exponents[count * variables..];
        for ((exponent, &lead), &degree) in row.iter_mut().zip(divisor.row(0)).zip(self.degrees) {
            *exponent =
                exponent.checked_sub(lead).filter(|&rest| rest <= degree).ok_or(NoQuotient::Remainder)?;
        }
        let (coefficient, bits) =
            self.arithmetic.cancelling_factor(left, words[0] as i64).ok_or(NoQuotient::Remainder)?;
        quotient.height = bits.max(quotient.height);
        coefficients.push(coefficient);
        size::check_terms((count + 2 * held) as f64, variables, quotient.height)
            .map_err(NoQuotient::Failed)?;
        if bits > self.most_bits { Err(NoQuotient::Overflow) } else { Ok((row, coefficient as i64)) }
    }
}
