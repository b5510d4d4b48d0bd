//! The value of a sum of products of powers, in quasi-linear time at the points that we use.
//!
//! Powers of two are carried as shifts. Terms that stay short are multiplied out and added in
//! place; the others share their large powers by Horner's rule, split in halves.

use num_traits::One;
use rustc_hash::FxHashMap;

use super::accumulator::{LimbSum, multiply_limbs};
use super::{multiply, sort_by_key};
use crate::{Int, Integer};

/// Up to this many bits, a term's schoolbook product is cheaper than sharing its powers.
const SHORT_TERM_BITS: u64 = 2560;

/// Horner's rule stops nesting here, which bounds the stack.
const MAX_NESTING: usize = 48;

/// The number `mantissa · 2^shift`.
#[derive(Clone, Debug)]
pub(crate) struct Scaled<I: Integer> {
    mantissa: Int<I>,
    shift: u64,
}

impl<I: Integer> Scaled<I> {
    pub(crate) fn from_parts(mantissa: Int<I>, shift: u64) -> Self {
        Self { mantissa, shift }
    }

    /// Finds the power of two in a number of unknown form.
    pub(crate) fn new(value: &Int<I>) -> Self {
        let shift = value.trailing_zeros().unwrap_or(0);
        Self { mantissa: value >> shift, shift }
    }

    pub(crate) fn into_int(self) -> Int<I> {
        if self.shift == 0 { self.mantissa } else { self.mantissa << self.shift }
    }

    pub(crate) fn to_int(&self) -> Int<I> {
        &self.mantissa << self.shift
    }

    fn times(&self, other: &Self) -> Self {
        Self { mantissa: multiply(&self.mantissa, &other.mantissa), shift: self.shift + other.shift }
    }

    fn pow(&self, exponent: u32) -> Self {
        match exponent {
            0 => Self { mantissa: Int::one(), shift: 0 },
            1 => self.clone(),
            2 => self.times(self),
            _ if exponent.is_multiple_of(2) => self.pow(exponent / 2).pow(2),
            _ => self.pow(exponent - 1).times(self),
        }
    }

    fn add_to(&self, sum: &mut LimbSum) {
        sum.add(self.mantissa.is_negative(), &self.mantissa.limbs(), self.shift);
    }

    fn of_sum(sum: LimbSum) -> Self {
        let (mantissa, shift) = sum.finish();
        Self { mantissa, shift }
    }
}

impl<I: Integer> From<Int<I>> for Scaled<I> {
    fn from(mantissa: Int<I>) -> Self {
        Self { mantissa, shift: 0 }
    }
}

/// `coefficient · ∏ base^exponent`, the `(base, exponent)` pairs ascending.
pub(crate) struct Monomial<'a, I: Integer> {
    pub(crate) coefficient: &'a Int<I>,
    pub(crate) factors: &'a [(u32, u32)],
}

/// The sum of `terms`, where `base(i)` is the value of base `i`.
///
/// The caller has bounded its size. It is fastest if terms that start alike are adjacent.
pub(crate) fn sum_of_products<'a, I: Integer>(
    terms: &mut dyn Iterator<Item = Monomial<'a, I>>,
    base: &dyn Fn(u32) -> &'a Scaled<I>,
) -> Scaled<I> {
    Evaluator { base, powers: FxHashMap::default(), product: Vec::new(), spare: Vec::new() }.sum(terms, 0)
}

struct Evaluator<'a, 'b, I: Integer> {
    base: &'b dyn Fn(u32) -> &'a Scaled<I>,
    powers: FxHashMap<(u32, u32), Scaled<I>>,
    product: Vec<u64>,
    spare: Vec<u64>,
}

impl<'a, I: Integer> Evaluator<'a, '_, I> {
    fn sum(&mut self, terms: &mut dyn Iterator<Item = Monomial<'a, I>>, nesting: usize) -> Scaled<I> {
        let mut sum = LimbSum::default();
        let mut long_terms = Vec::new();
        let mut terms = terms.peekable();
        let mut first = true;
        while let Some(term) = terms.next() {
            let is_only = std::mem::take(&mut first) && terms.peek().is_none();
            if self.is_short(&term) {
                let (negative, shift) = self.multiply_out(&term);
                if is_only {
                    return Scaled { mantissa: Int::from_limbs(negative, &self.product), shift };
                }
                sum.add(negative, &self.product, shift);
            } else if is_only {
                return self.long_product(&term);
            } else {
                long_terms.push(term);
            }
        }
        for run in long_terms.chunk_by(|a, b| nesting < MAX_NESTING && a.factors[0].0 == b.factors[0].0) {
            match run {
                [term] => self.long_product(term),
                _ => self.factor_out(run, nesting),
            }
            .add_to(&mut sum);
        }
        Scaled::of_sum(sum)
    }

    fn is_short(&self, term: &Monomial<'a, I>) -> bool {
        let growth = |&(base, exponent): &(u32, u32)| match (self.base)(base).mantissa.bits() {
            0 | 1 => 0,
            bits => bits.saturating_mul(exponent.into()),
        };
        term.factors.iter().map(growth).fold(0, u64::saturating_add) <= SHORT_TERM_BITS
    }

    /// Leaves the magnitude of the term's mantissa in `self.product`; returns its sign and shift.
    fn multiply_out(&mut self, term: &Monomial<'a, I>) -> (bool, u64) {
        let (mut negative, mut shift) = (term.coefficient.is_negative(), 0);
        self.product.clear();
        self.product.extend_from_slice(&term.coefficient.limbs());
        // Small factors are gathered in one word before they touch the product.
        let mut word = 1_u64;
        for &(index, exponent) in term.factors {
            let base = (self.base)(index);
            negative ^= base.mantissa.is_negative() && exponent % 2 == 1;
            shift += base.shift * u64::from(exponent);
            let limbs = base.mantissa.limbs();
            let small = match *limbs {
                [] => Some(0),
                [limb] => limb.checked_pow(exponent),
                _ => None,
            };
            if let Some(small) = small {
                word = word.checked_mul(small).unwrap_or_else(|| {
                    multiply_limbs(&mut self.product, &[word], &mut self.spare);
                    small
                });
            } else if exponent == 1 {
                multiply_limbs(&mut self.product, &limbs, &mut self.spare);
            } else {
                let power = self.powers.entry((index, exponent)).or_insert_with(|| base.pow(exponent));
                multiply_limbs(&mut self.product, &power.mantissa.limbs(), &mut self.spare);
            }
        }
        if word != 1 {
            multiply_limbs(&mut self.product, &[word], &mut self.spare);
        }
        (negative, shift)
    }

    fn long_product(&mut self, term: &Monomial<'a, I>) -> Scaled<I> {
        let mut factors: Vec<Scaled<I>> =
            term.factors.iter().map(|&(base, exponent)| (self.base)(base).pow(exponent)).collect();
        if !term.coefficient.is_one() {
            factors.push(Scaled { mantissa: term.coefficient.clone(), shift: 0 });
        }
        sort_by_key(&mut factors, &|factor| factor.mantissa.bits());
        balanced_product(factors)
    }

    /// The sum of terms whose first base is the same, as a polynomial in that base.
    fn factor_out(&mut self, run: &[Monomial<'a, I>], nesting: usize) -> Scaled<I> {
        let mut coefficients = Vec::new();
        for alike in run.chunk_by(|a, b| a.factors[0] == b.factors[0]) {
            let mut rests = alike
                .iter()
                .map(|term| Monomial { coefficient: term.coefficient, factors: &term.factors[1..] });
            coefficients.push((alike[0].factors[0].1, self.sum(&mut rests, nesting + 1)));
        }
        sort_by_key(&mut coefficients, &|&(exponent, _)| exponent.into());
        let (base, lowest) = (run[0].factors[0].0, coefficients[0].0);
        let cofactor = self.horner(base, coefficients);
        self.power(base, lowest).times(&cofactor)
    }

    /// `Σ cᵢ · base^(eᵢ − e₀)` for ascending `(eᵢ, cᵢ)`.
    fn horner(&mut self, base: u32, mut low: Vec<(u32, Scaled<I>)>) -> Scaled<I> {
        if low.len() == 1 {
            return low.remove(0).1;
        }
        let high = low.split_off(low.len() / 2);
        let gap = high[0].0 - low[0].0;
        let (high, mut sum) = (self.horner(base, high), LimbSum::default());
        self.power(base, gap).times(&high).add_to(&mut sum);
        self.horner(base, low).add_to(&mut sum);
        Scaled::of_sum(sum)
    }

    fn power(&mut self, base: u32, exponent: u32) -> &Scaled<I> {
        let value = (self.base)(base);
        self.powers.entry((base, exponent)).or_insert_with(|| value.pow(exponent))
    }
}

/// The product of one or more factors, split where the sizes of the two sides are level.
fn balanced_product<I: Integer>(mut factors: Vec<Scaled<I>>) -> Scaled<I> {
    if factors.len() == 1 {
        return factors.remove(0);
    }
    let size = |factor: &Scaled<I>| factor.mantissa.bits() + 1;
    let mut left = factors.iter().map(size).sum::<u64>() / 2;
    let within_half =
        factors.iter().map_while(|factor| left.checked_sub(size(factor)).map(|rest| left = rest)).count();
    let upper = factors.split_off(within_half.clamp(1, factors.len() - 1));
    balanced_product(factors).times(&balanced_product(upper))
}
