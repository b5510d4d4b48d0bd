//! Polynomials in one variable over a prime field.
//!
//! A polynomial is the list of its coefficients, lowest first, with no high zero. Zero is the empty
//! list. Products, quotients and gcds take quadratic time, with one reduction for several products.

use super::Field;
use crate::meter::Meter;

/// So many dot products are counted at once, which keeps the meter out of the inner loops.
const DOTS_PER_TICK: usize = 64;

/// The work of a product of short polynomials, which is mostly allocation, in nanoseconds.
const ALLOCATION_WORK: u64 = 200;

pub(super) const UNWATCHED: &str = "an unwatched meter never cancels";

/// Modulo a prime of at most this many bits, long products run several times faster, in vector lanes.
pub(crate) const NARROW_PRIME_BITS: u64 = 26;

/// Vector lanes pay from this length on, and their 64 bits hold the sum of products of narrow residues.
const LANE_LENGTHS: std::ops::RangeInclusive<usize> = 24..=1 << (64 - 2 * NARROW_PRIME_BITS);

/// As [`Field::dot`].
#[inline(always)]
fn dot(field: &Field, a: &[u64], b: &[u64]) -> u64 {
    if field.prime() >> NARROW_PRIME_BITS != 0 || !LANE_LENGTHS.contains(&a.len().min(b.len())) {
        return field.dot(a, b);
    }
    let sum = pulp::Arch::new().dispatch(
        #[inline(always)]
        || {
            let products = a.iter().zip(b).map(|(&a, &b)| u64::from(a as u32) * u64::from(b as u32));
            products.fold(0, u64::wrapping_add)
        },
    );
    field.reduce(sum.into())
}

/// Drops the high zeros.
pub(crate) fn trim(polynomial: &mut Vec<u64>) {
    while polynomial.pop_if(|top| *top == 0).is_some() {}
}

pub(crate) fn scale(field: &Field, polynomial: &mut [u64], factor: u64) {
    polynomial.iter_mut().for_each(|coefficient| *coefficient = field.mul(*coefficient, factor));
}

/// The multiple of `polynomial` whose top coefficient is 1.
pub(crate) fn monic(field: &Field, mut polynomial: Vec<u64>) -> Vec<u64> {
    let top = polynomial.last().copied().filter(|&top| top != field.one());
    if let Some(inverse) = top.and_then(|top| field.invert(top)) {
        scale(field, &mut polynomial, inverse);
    }
    polynomial
}

pub(crate) fn evaluate(field: &Field, polynomial: &[u64], x: u64) -> u64 {
    polynomial.iter().rev().fold(0, |high, &coefficient| field.add(field.mul(high, x), coefficient))
}

pub(crate) fn multiply(field: &Field, a: &[u64], b: &[u64]) -> Vec<u64> {
    multiply_metered(field, a, b, &Meter::unwatched()).expect(UNWATCHED)
}

/// As [`multiply`], or `None` if the work is cancelled.
fn multiply_metered(field: &Field, a: &[u64], b: &[u64], meter: &Meter) -> Option<Vec<u64>> {
    if a.is_empty() || b.is_empty() {
        return Some(Vec::new());
    }
    let reversed: Vec<u64> = b.iter().rev().copied().collect();
    let coefficient = |power: usize| {
        let first = (power + 1).saturating_sub(b.len());
        dot(field, &a[first..a.len().min(power + 1)], &reversed[first + b.len() - 1 - power..])
    };
    dot_products(a.len() + b.len() - 1, a.len().min(b.len()), coefficient, meter)
}

/// `coefficient(i)` for each `i < count`, which costs up to `length` products. `None` if cancelled.
#[inline(always)]
fn dot_products(
    count: usize,
    length: usize,
    coefficient: impl Fn(usize) -> u64,
    meter: &Meter,
) -> Option<Vec<u64>> {
    let mut coefficients = Vec::with_capacity(count);
    for start in (0..count).step_by(DOTS_PER_TICK) {
        let powers = start..count.min(start + DOTS_PER_TICK);
        meter.proceed((powers.len() * length) as u64)?;
        coefficients.extend(powers.map(&coefficient));
    }
    Some(coefficients)
}

/// `(q, r)` with `a = q·b + r` and `deg r < deg b`, for a monic `b`.
pub(crate) fn divide(field: &Field, a: &[u64], b: &[u64]) -> (Vec<u64>, Vec<u64>) {
    divide_metered(field, a, b, &Meter::unwatched()).expect(UNWATCHED)
}

/// As [`divide`], or `None` if the work is cancelled.
pub(crate) fn divide_metered(
    field: &Field,
    a: &[u64],
    b: &[u64],
    meter: &Meter,
) -> Option<(Vec<u64>, Vec<u64>)> {
    let degree = b.len() - 1;
    let Some(length) = a.len().checked_sub(degree) else { return Some((Vec::new(), a.to_vec())) };
    let reversed: Vec<u64> = b[..degree].iter().rev().copied().collect();
    let mut quotient = vec![0; length];
    for power in (0..length).rev() {
        if power % DOTS_PER_TICK == DOTS_PER_TICK - 1 {
            meter.proceed((DOTS_PER_TICK * length.min(degree)) as u64)?;
        }
        quotient[power] = field.sub(a[power + degree], dot(field, &quotient[power + 1..], &reversed));
    }
    let left = |power: usize| field.sub(a[power], dot(field, &quotient, &reversed[degree - 1 - power..]));
    let mut remainder = dot_products(degree, length.min(degree), left, meter)?;
    trim(&mut remainder);
    Some((quotient, remainder))
}

pub(crate) fn subtract(field: &Field, a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut difference = a.to_vec();
    difference.resize(a.len().max(b.len()), 0);
    difference.iter_mut().zip(b).for_each(|(slot, &coefficient)| *slot = field.sub(*slot, coefficient));
    trim(&mut difference);
    difference
}

/// The derivative, for a degree below the prime.
pub(crate) fn derivative(field: &Field, polynomial: &[u64]) -> Vec<u64> {
    let term = |(&coefficient, power): (&u64, u64)| field.mul(coefficient, field.of_word(power));
    polynomial.iter().zip(0..).skip(1).map(term).collect()
}

/// `a·b` modulo the monic `modulus`.
pub(crate) fn product_modulo(field: &Field, a: &[u64], b: &[u64], modulus: &[u64]) -> Vec<u64> {
    divide(field, &multiply(field, a, b), modulus).1
}

/// `base^exponent` modulo the monic `modulus`, for an exponent of at least 2.
pub(crate) fn power_modulo(field: &Field, base: &[u64], exponent: u64, modulus: &[u64]) -> Vec<u64> {
    power_modulo_metered(field, base, exponent, modulus, &Meter::unwatched()).expect(UNWATCHED)
}

/// As [`power_modulo`], or `None` if the work is cancelled.
pub(super) fn power_modulo_metered(
    field: &Field,
    base: &[u64],
    exponent: u64,
    modulus: &[u64],
    meter: &Meter,
) -> Option<Vec<u64>> {
    meter.proceed(ALLOCATION_WORK * u64::from(exponent.ilog2()))?;
    let times = |a: &[u64], b: &[u64]| {
        Some(divide_metered(field, &multiply_metered(field, a, b, meter)?, modulus, meter)?.1)
    };
    (0..exponent.ilog2()).rev().try_fold(base.to_vec(), |power, bit| {
        let square = times(&power, &power)?;
        if exponent >> bit & 1 == 1 { times(&square, base) } else { Some(square) }
    })
}

/// `1/a` modulo the monic `modulus`, or `None` if they share a factor.
pub(crate) fn inverse_modulo(field: &Field, a: &[u64], modulus: &[u64]) -> Option<Vec<u64>> {
    // Each remainder is its cofactor times `a`.
    let (mut earlier, mut earlier_cofactor) = (modulus.to_vec(), Vec::new());
    let (mut remainder, mut cofactor) = (divide(field, a, modulus).1, vec![field.one()]);
    loop {
        let inverse = field.invert(*remainder.last()?)?;
        scale(field, &mut remainder, inverse);
        scale(field, &mut cofactor, inverse);
        if remainder.len() == 1 {
            return Some(cofactor);
        }
        let (quotient, next) = divide(field, &earlier, &remainder);
        let next_cofactor = subtract(field, &earlier_cofactor, &multiply(field, &quotient, &cofactor));
        (earlier, earlier_cofactor, remainder, cofactor) = (remainder, cofactor, next, next_cofactor);
    }
}

/// A square matrix that acts on lists of coefficients.
pub(crate) struct LinearMap {
    size: usize,
    rows: Vec<u64>,
}

impl LinearMap {
    /// From the images of the first `size` unit vectors, which may lack their high zeros.
    pub(crate) fn new(size: usize, columns: impl Iterator<Item = Vec<u64>>) -> Self {
        let mut rows = vec![0; size * size];
        for (index, column) in columns.take(size).enumerate() {
            rows[index..].iter_mut().step_by(size).zip(column).for_each(|(slot, entry)| *slot = entry);
        }
        Self { size, rows }
    }

    pub(crate) fn apply(&self, field: &Field, vector: &[u64]) -> Vec<u64> {
        let mut image = self.rows.chunks_exact(self.size).map(|row| dot(field, row, vector)).collect();
        trim(&mut image);
        image
    }
}

/// The monic greatest common divisor.
pub(crate) fn gcd(field: &Field, a: Vec<u64>, b: Vec<u64>) -> Vec<u64> {
    gcd_within(field, a, b, &mut { u64::MAX }, &Meter::unwatched()).expect(UNWATCHED)
}

/// As [`gcd`], or `None` if that is cancelled or takes more products than `budget`, from which they
/// are deducted.
///
/// The work cannot be told from the degrees, since sparse polynomials often finish in a few steps.
pub(crate) fn gcd_within(
    field: &Field,
    mut a: Vec<u64>,
    mut b: Vec<u64>,
    budget: &mut u64,
    meter: &Meter,
) -> Option<Vec<u64>> {
    while b.len() > 1 {
        if a.len() == b.len() + 1 {
            *budget = budget.checked_sub(a.len() as u64)?;
            meter.proceed(3 * a.len() as u64)?;
            let step = EuclidStep::new(field, &a, &b);
            step.apply(field, &mut a, &b);
        } else if a.len() >= b.len() {
            b = monic(field, b);
            while a.len() >= b.len() {
                *budget = budget.checked_sub(b.len() as u64)?;
                meter.proceed(2 * b.len() as u64)?;
                let (quotient, offset) = (a[a.len() - 1], a.len() - b.len());
                for (slot, &coefficient) in a[offset..].iter_mut().zip(&b) {
                    *slot = field.sub(*slot, field.mul(quotient, coefficient));
                }
                trim(&mut a);
            }
        }
        std::mem::swap(&mut a, &mut b);
    }
    Some(if b.is_empty() { monic(field, a) } else { vec![field.one()] })
}

/// The usual step of Euclid's algorithm, where the degrees differ by 1: `a ← scale·a + (low + high·x)·b`.
///
/// Scaling `a` spares an inversion, which costs as much as a hundred products.
pub(super) struct EuclidStep {
    scale: u64,
    low: u64,
    high: u64,
}

impl EuclidStep {
    /// The step that clears the top two coefficients of `a`, for `deg a = deg b + 1`.
    pub(super) fn new(field: &Field, a: &[u64], b: &[u64]) -> Self {
        let (top, lead) = (a[a.len() - 1], b[b.len() - 1]);
        let next = b.len().checked_sub(2).map_or(0, |power| b[power]);
        Self {
            scale: field.mul(lead, lead),
            low: field.sub(field.mul(top, next), field.mul(lead, a[a.len() - 2])),
            high: field.sub(0, field.mul(top, lead)),
        }
    }

    pub(super) fn apply(&self, field: &Field, a: &mut Vec<u64>, b: &[u64]) {
        let wide = |x: u64, y: u64| u128::from(x) * u128::from(y);
        a.resize(a.len().max(b.len() + 1), 0);
        let mut below = 0;
        for (slot, &level) in a.iter_mut().zip(b.iter().chain(std::iter::repeat(&0))) {
            *slot = field.reduce(wide(*slot, self.scale) + wide(level, self.low) + wide(below, self.high));
            below = level;
        }
        trim(a);
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::modular::Random;

    #[test]
    fn planted_factors_and_remainders_come_back() {
        let random = &mut Random::seed_from_u64(1);
        let shapes = [[1, 1, 1], [2, 3, 2], [5, 4, 9], [3, 300, 2], [270, 40, 41]];
        for (bits, lengths) in
            [NARROW_PRIME_BITS, Field::BITS].into_iter().flat_map(|bits| shapes.map(|shape| (bits, shape)))
        {
            let field = &Field::random_of(bits, random);
            let [common, a, b] =
                lengths.map(|length| monic(field, (0..length).map(|_| field.random_unit(random)).collect()));
            let [left, right] = [&a, &b].map(|side| multiply(field, side, &common));
            let x = field.random_unit(random);
            let values = [&left, &a, &common].map(|side| evaluate(field, side, x));
            assert_eq!(values[0], field.mul(values[1], values[2]));
            assert_eq!(gcd(field, left.clone(), right), common);

            let rest: Vec<u64> = (1..a.len()).map(|_| field.random_unit(random)).collect();
            let mut dividend = left;
            dividend.iter_mut().zip(&rest).for_each(|(slot, &extra)| *slot = field.add(*slot, extra));
            assert_eq!(divide(field, &dividend, &a), (common, rest));
        }
    }
}
