//! Tags: one small prime for each variable, whose multiplicities in a digit spell a monomial.

use std::ops::Range;

use num_traits::One;

use crate::{Int, Integer};

/// The `(variable, exponent)` pairs of a monomial, with no zero exponent.
pub(super) type Exponents = Box<[(u32, u32)]>;

/// Past this many limbs, dividing by a tag once for each power is slower than the engine's way.
const MOST_SHORT_LIMBS: usize = 48;

/// An odd word, with what it takes to divide by it without a division instruction.
#[derive(Clone, Copy)]
struct Divisor {
    value: u64,
    /// `1/value` modulo `2^64`.
    inverse: u64,
}

impl Divisor {
    fn new(value: u64) -> Self {
        Self { value, inverse: crate::modular::inverse_modulo_word(value) }
    }

    fn divides_word(self, word: u64) -> bool {
        word.wrapping_mul(self.inverse).checked_mul(self.value).is_some()
    }

    /// Hensel's division, from the low end. The result is the remainder times a unit, so if it is
    /// zero then the limbs passed to `quotient` are those of the exact quotient.
    fn divide(self, limbs: &[u64], mut quotient: impl FnMut(u64)) -> u64 {
        limbs.iter().fold(0, |carry, &limb| {
            let (low, borrow) = limb.overflowing_sub(carry);
            let digit = low.wrapping_mul(self.inverse);
            quotient(digit);
            ((u128::from(digit) * u128::from(self.value)) >> 64) as u64 + u64::from(borrow)
        })
    }
}

/// The tags of one probe.
pub(super) struct Tags {
    tags: Vec<Divisor>,
    /// Runs of tags whose product fits a word, so that one pass over a digit tests them all.
    groups: Vec<(Divisor, Range<usize>)>,
}

impl Tags {
    pub(super) fn new(primes: &[u64]) -> Self {
        let mut groups: Vec<(u64, Range<usize>)> = Vec::new();
        for (variable, &prime) in primes.iter().enumerate() {
            match groups.last_mut().and_then(|group| Some((group.0.checked_mul(prime)?, group))) {
                Some((product, group)) => *group = (product, group.1.start..variable + 1),
                None => groups.push((prime, variable..variable + 1)),
            }
        }
        Self {
            tags: primes.iter().copied().map(Divisor::new).collect(),
            groups: groups.into_iter().map(|(product, run)| (Divisor::new(product), run)).collect(),
        }
    }

    /// The monomial and coefficient with `digit = coefficient · ∏ tagᵢ^eᵢ` and each `eᵢ` greatest.
    pub(super) fn remove<I: Integer>(&self, digit: &Int<I>) -> (Exponents, Int<I>) {
        let mut rest = digit.limbs().into_owned();
        let (mut exponents, mut quotient) = (Vec::with_capacity(16), Vec::with_capacity(rest.len()));
        for (product, run) in &self.groups {
            let remainder = product.divide(&rest, |_| {});
            for variable in run.clone().filter(|&variable| self.tags[variable].divides_word(remainder)) {
                let (tag, mut count) = (self.tags[variable], 0);
                if rest.len() > MOST_SHORT_LIMBS {
                    let (cofactor, times) =
                        Int::<I>::from_limbs(false, &rest).remove_factor(&tag.value.into());
                    (rest, count) = (cofactor.limbs().into_owned(), times as u32);
                }
                loop {
                    quotient.clear();
                    if tag.divide(&rest, |limb| quotient.push(limb)) != 0 {
                        break;
                    }
                    std::mem::swap(&mut rest, &mut quotient);
                    rest.pop_if(|top| *top == 0);
                    count += 1;
                }
                exponents.push((variable as u32, count));
            }
        }
        (exponents.as_slice().into(), Int::from_limbs(digit.is_negative(), &rest))
    }

    /// `coefficient · ∏ tagᵢ^eᵢ`.
    pub(super) fn attach<I: Integer>(&self, exponents: &[(u32, u32)], coefficient: &Int<I>) -> Int<I> {
        let (mut product, mut wide) = (coefficient.clone(), 1_u128);
        for &(variable, exponent) in exponents {
            let tag = self.tags[variable as usize].value;
            match tag.checked_pow(exponent) {
                Some(power) => {
                    wide = wide.checked_mul(power.into()).unwrap_or_else(|| {
                        product *= Int::from(wide);
                        power.into()
                    });
                }
                None => product *= Int::from(tag).pow(exponent.into()),
            }
        }
        if wide.is_one() { product } else { product * Int::from(wide) }
    }
}
