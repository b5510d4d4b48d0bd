//! Factors in one variable by the Zassenhaus algorithm: factors modulo a prime, Hensel lifting to a power
//! of it, and recombination.

use num_traits::{One, ToPrimitive, Zero};

use super::recombine::{precision_bits, recombine};
use super::{Factor, Work};
use crate::algebra::{AnyPolynomial, tree_fold};
use crate::meter::{Meter, integer_work};
use crate::modular::factors::{PartialFractions, irreducible_factors_metered};
use crate::modular::{Field, Random, univariate};
use crate::{Error, Int, Integer, Polynomial};

/// With more factors modulo the prime than this, trying their subsets costs more than another prime.
const MANY_MODULAR_FACTORS: usize = 34;

/// How many primes are compared for their number of factors.
const MOST_COMPARED_PRIMES: usize = 4;

/// A prime makes two factors alike only by a rare accident, so this many such primes mean a repeated factor.
const MOST_BAD_PRIMES: u64 = 8;

/// Only one number in about 120 is a square modulo all of these.
const FEW_SQUARES: [u64; 4] = [64, 63, 65, 11];

/// The factors of a primitive polynomial in one variable, with no repeated factor and no root at 0.
///
/// A polynomial in `x^s` is factored as one in `x`, and each factor again as `s` is put back prime by
/// prime. That keeps the degrees low, and the subsets few.
pub(super) fn split<I: Integer>(f: Polynomial<I>, work: &Work, random: &mut Random) -> Vec<Factor<I>> {
    let mut stride = f.support().stride(0, 0, 0);
    let mut pieces = Vec::new();
    split_plainly(f.map_exponents(1, |row, new| new[0] = row[0] / stride), &mut pieces, work, random);
    while stride > 1 {
        let prime = (2..=stride.isqrt()).find(|&prime| stride.is_multiple_of(prime)).unwrap_or(stride);
        stride /= prime;
        for piece in std::mem::take(&mut pieces) {
            let raised = piece.polynomial.map_exponents(1, |row, new| new[0] = row[0] * prime);
            if piece.is_irreducible {
                split_plainly(raised, &mut pieces, work, random);
            } else {
                pieces.push(Factor::once(raised, false));
            }
        }
    }
    pieces
}

/// Appends the factors of `f` to `found`.
fn split_plainly<I: Integer>(
    mut f: Polynomial<I>,
    found: &mut Vec<Factor<I>>,
    work: &Work,
    random: &mut Random,
) {
    let is_irreducible = take_factors(&mut f, found, work, random).is_some();
    if f.degrees()[0] > 0 {
        found.push(Factor::once(f, is_irreducible));
    }
}

/// Moves irreducible factors from `f` to `found`, until at most one is left. `None` if the work ran out.
fn take_factors<I: Integer>(
    f: &mut Polynomial<I>,
    found: &mut Vec<Factor<I>>,
    work: &Work,
    random: &mut Random,
) -> Option<()> {
    if is_plainly_irreducible(f, 0) {
        return Some(());
    }
    let (mut field, mut factors) = modular_factors(f, work, random)?;
    factors.retain(|factor| {
        let Some((small, rest)) = small_linear_factor(f, &field, factor, work.meter) else { return true };
        found.push(Factor::once(small, true));
        *f = rest;
        false
    });
    for _ in 1..MOST_COMPARED_PRIMES {
        if factors.len() > MANY_MODULAR_FACTORS
            && let Some(other) =
                modular_factors(f, work, random).filter(|other| other.1.len() < factors.len())
        {
            (field, factors) = other;
        }
    }
    if factors.len() <= 1 {
        return Some(());
    }
    let bits = precision_bits(f, factors.len());
    let (lifted, modulus) = hensel_lift(f, &field, &PartialFractions::new(&field, factors)?, bits, work)?;
    recombine(f, lifted, &modulus, found, work)
}

/// Whether a primitive polynomial in `x` alone is linear, or quadratic with a discriminant that is seen
/// to be no square.
pub(super) fn is_plainly_irreducible<I: Integer>(f: &Polynomial<I>, x: usize) -> bool {
    if f.degrees()[x] != 2 {
        return f.degrees()[x] == 1;
    }
    let [c, b, a] = [0, 1, 2].map(|power| {
        f.terms().find(|(row, _)| row[x] == power).map(|term| term.1.clone()).unwrap_or_default()
    });
    let discriminant = b.pow(2) - 4 * a * c;
    let is_no_square = |&modulus: &u64| {
        let residue = discriminant.floor_div_rem(&modulus.into()).1.to_u64();
        (0..=modulus / 2).all(|root| Some(root * root % modulus) != residue)
    };
    discriminant.is_negative() || FEW_SQUARES.iter().any(is_no_square)
}

/// A prime at which `f` keeps its degree and has no repeated factor, and its monic factors there.
fn modular_factors(
    f: &dyn AnyPolynomial,
    work: &Work,
    random: &mut Random,
) -> Option<(Field, Vec<Vec<u64>>)> {
    let degree = f.support().degrees[0];
    let precision = precision_bits(f, 0);
    // A longer prime makes Cantor-Zassenhaus dearer and Hensel lifting shorter. This size about levels the
    // two, unless the degree is so high that a prime that fits vector lanes gains more.
    let is_narrow = 4 * u64::from(degree) > precision;
    let bits =
        (10 * precision).isqrt().min(if is_narrow { univariate::NARROW_PRIME_BITS } else { Field::BITS });
    let bits = bits.max(2 * u64::from(degree.ilog2()) + 4);
    work.spend(f64::from(degree).powi(3) * if is_narrow { 0.7 } else { 2.0 })?;
    for failures in 0..MOST_BAD_PRIMES {
        let field = Field::random_of((bits + failures * failures).min(Field::BITS), random);
        let image = univariate::monic(&field, dense_residues(f, &field));
        if image.len() > degree as usize
            && univariate::gcd(&field, image.clone(), univariate::derivative(&field, &image)).len() == 1
        {
            return irreducible_factors_metered(&field, &image, random, work.meter)
                .map(|factors| (field, factors));
        }
    }
    None
}

/// The coefficient of each power modulo a prime, lowest first.
pub(super) fn dense_residues(f: &dyn AnyPolynomial, field: &Field) -> Vec<u64> {
    let mut image = vec![0; f.support().degrees[0] as usize + 1];
    f.support().rows().zip(f.residues(field)).for_each(|(row, residue)| image[row[0] as usize] = residue);
    univariate::trim(&mut image);
    image
}

/// The factor `q·x + p` of `f`, and what is left, if `factor` is `x + p/q` for a short fraction.
/// Most factors of real denominators are such, and they need no lifting.
fn small_linear_factor<I: Integer>(
    f: &Polynomial<I>,
    field: &Field,
    factor: &[u64],
    meter: &Meter,
) -> Option<(Polynomial<I>, Polynomial<I>)> {
    let [constant, _] = *factor else { return None };
    // Rational reconstruction, with no bound on `q`: the tests of divisibility below refuse a wrong one.
    let (mut earlier, mut later) = ((field.prime() as i64, 0), (field.to_word(constant) as i64, 1));
    while later.0 > field.prime().isqrt() as i64 {
        let quotient = earlier.0 / later.0;
        (earlier, later) = (later, (earlier.0 - quotient * later.0, earlier.1 - quotient * later.1));
    }
    let (p, q) = later;
    if p == 0 || !(f.terms().next()?.1 % q).is_zero() || !(f.terms().next_back()?.1 % p).is_zero() {
        return None;
    }
    let small = Polynomial::from_sorted(1, vec![1, 0], vec![q.into(), p.into()]).primitive();
    let rest = f.div_exact_metered(&small, meter).ok()??;
    Some((small, rest))
}

/// The monic factors modulo a power of the prime that has more than `bits` bits, and that power.
fn hensel_lift<I: Integer>(
    f: &Polynomial<I>,
    field: &Field,
    fractions: &PartialFractions,
    bits: u64,
    work: &Work,
) -> Option<(Vec<Polynomial<I>>, Int<I>)> {
    let (prime, lead) = (Int::<I>::from(field.prime()), f.terms().next()?.1);
    let levels = f64::from(fractions.factors().len().ilog2() + 1);
    work.spend((bits / prime.bits()) as f64 * f64::from(f.degrees()[0]) * bits as f64 * levels * 3.0)?;
    let times = |scale: &Int<I>, residues: &[u64]| {
        let values = residues.iter().rev().map(|&residue| scale * field.to_word(residue) as i64);
        Polynomial::from_rows(1, (0..residues.len() as u32).rev().collect(), values.collect())
    };
    let mut factors: Vec<_> = fractions.factors().iter().map(|factor| times(&Int::one(), factor)).collect();
    let (inverse_lead, mut modulus) = (field.invert(field.of_int(lead))?, prime.clone());
    while modulus.bits() <= bits {
        let next = &modulus * &prime;
        let mut error = f - product_modulo(factors.clone(), &next, work.meter)? * lead;
        error.divide_exactly(&modulus);
        let mut error = dense_residues(&error, field);
        univariate::scale(field, &mut error, inverse_lead);
        for (factor, digits) in factors.iter_mut().zip(fractions.numerators(field, &error)) {
            *factor += times(&modulus, &digits);
        }
        modulus = next;
    }
    Some((factors, modulus))
}

/// The product modulo `modulus`, with the coefficients of least magnitude. A lone factor stays as it is.
/// `None` if there is no factor, or if the work is cancelled or too large.
pub(super) fn product_modulo<I: Integer>(
    factors: Vec<Polynomial<I>>,
    modulus: &Int<I>,
    meter: &Meter,
) -> Option<Polynomial<I>> {
    let half = modulus >> 1;
    let product = tree_fold(factors.into_iter(), |a, b| {
        let (product, mut exponents, mut values) = (a.mul_metered(&b, meter)?, Vec::new(), Vec::new());
        for (row, value) in product.terms() {
            meter.tick(integer_work(value.bits(), modulus.bits()))?;
            let residue = value.floor_div_rem(modulus).1;
            exponents.push(row[0]);
            values.push(if residue > half { residue - modulus } else { residue });
        }
        Ok::<_, Error>(Polynomial::from_rows(1, exponents, values))
    });
    product.ok()?
}
