//! Sums of geometric sequences `sᵢ = Σ cⱼ·mⱼ^i`: from the values to the ratios `mⱼ` and the weights `cⱼ`.
//!
//! A polynomial takes such values at the powers of a point, with one ratio for each of its terms
//! (Ben-Or and Tiwari). The ratios are the roots of the sequence's recurrence.

use super::factors::where_square;
use super::univariate::{divide, evaluate, multiply};
use super::{Field, Random};

/// A random shift parts two given roots half of the time, so this many failures mean a repeated root.
const MOST_SHIFTS: usize = 64;

/// The shortest linear recurrence of the values so far (Berlekamp and Massey).
#[derive(Clone)]
pub(crate) struct Recurrence {
    values: Vec<u64>,
    /// A multiple of `∏ (z − mⱼ)`, lowest coefficient first.
    current: Vec<u64>,
    /// `current` as it was before it last grew, and by how much it missed the value that made it grow.
    earlier: Vec<u64>,
    earlier_miss: u64,
    /// How many values have come since then, that one included.
    age: usize,
}

impl Recurrence {
    pub(crate) fn new(field: &Field) -> Self {
        let one = field.one();
        Self { values: Vec::new(), current: vec![one], earlier: vec![one], earlier_miss: one, age: 1 }
    }

    pub(crate) fn push(&mut self, field: &Field, value: u64) {
        self.values.push(value);
        let miss = field.dot(&self.current, &self.values[self.values.len() - self.current.len()..]);
        if miss != 0 {
            let length = self.current.len().max(self.earlier.len() + self.age);
            let mut next = vec![0; length - self.current.len()];
            next.extend(self.current.iter().map(|&coefficient| field.mul(coefficient, self.earlier_miss)));
            for (slot, &coefficient) in
                next[length - self.age - self.earlier.len()..].iter_mut().zip(&self.earlier)
            {
                *slot = field.sub(*slot, field.mul(coefficient, miss));
            }
            let replaced = std::mem::replace(&mut self.current, next);
            if length > replaced.len() {
                (self.earlier, self.earlier_miss, self.age) = (replaced, miss, 0);
            }
        }
        self.age += 1;
    }

    /// Whether the recurrence has foretold a value that it was not fitted to.
    pub(crate) fn is_settled(&self) -> bool {
        self.values.len() > 2 * self.length()
    }

    /// The number of geometric sequences.
    pub(crate) fn length(&self) -> usize {
        self.current.len() - 1
    }

    pub(crate) fn has_ratio(&self, field: &Field, ratio: u64) -> bool {
        evaluate(field, &self.current, ratio) == 0
    }

    pub(crate) fn values(&self) -> &[u64] {
        &self.values
    }

    /// The ratios, or `None` if the recurrence is not that of distinct geometric sequences.
    pub(crate) fn ratios(&self, field: &Field, random: &mut Random) -> Option<Vec<u64>> {
        let (mut roots, mut pending) =
            (Vec::new(), vec![super::univariate::monic(field, self.current.clone())]);
        while let Some(polynomial) = pending.pop() {
            match polynomial[..] {
                [_] => {}
                [constant, _] => roots.push(field.sub(0, constant)),
                _ => {
                    let shifted =
                        |_| where_square(field, &polynomial, &[field.random_unit(random), field.one()]);
                    let factor = (0..MOST_SHIFTS).find_map(shifted)?;
                    pending.extend([divide(field, &polynomial, &factor).0, factor]);
                }
            }
        }
        Some(roots)
    }
}

/// The value at `point` of the monomial with these exponents: the ratio of its sequence.
pub(crate) fn monomial_value(field: &Field, row: &[u32], point: &[u64]) -> u64 {
    let powers = row.iter().zip(point).filter(|&(&power, _)| power > 0);
    powers.fold(field.one(), |value, (&power, &x)| field.mul(value, field.pow(x, power.into())))
}

/// The weights `cⱼ` from the first values, one for each ratio, or `None` if two ratios are equal.
pub(crate) fn weights(field: &Field, ratios: &[u64], values: &[u64]) -> Option<Vec<u64>> {
    let all = ratios
        .iter()
        .fold(vec![field.one()], |all, &ratio| multiply(field, &all, &[field.sub(0, ratio), field.one()]));
    let mut others = vec![0; ratios.len()];
    // The product over the other ratios is a recurrence for every sequence but one.
    let weight = |&ratio: &u64| {
        let mut carried = 0;
        for (slot, &coefficient) in others.iter_mut().zip(&all[1..]).rev() {
            carried = field.add(coefficient, field.mul(carried, ratio));
            *slot = carried;
        }
        Some(field.mul(field.dot(&others, values), field.invert(evaluate(field, &others, ratio))?))
    };
    ratios.iter().map(weight).collect()
}

/// The `e < 2^bits` with `root^e = value`, for a `root` of order `2^bits` (Pohlig and Hellman).
pub(crate) fn logarithm(field: &Field, inverse_root: u64, bits: u32, mut value: u64) -> Option<u64> {
    let (mut exponent, mut step) = (0, inverse_root);
    for bit in 0..bits {
        if (bit + 1..bits).fold(value, |power, _| field.mul(power, power)) != field.one() {
            exponent |= 1 << bit;
            value = field.mul(value, step);
        }
        step = field.mul(step, step);
    }
    (value == field.one()).then_some(exponent)
}
