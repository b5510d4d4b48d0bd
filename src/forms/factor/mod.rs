//! Factorisation over the integers.
//!
//! Gcds take out what lacks a variable, and then what is repeated. What is left is split by
//! [`univariate`] or [`multivariate`]. Chance guides the search, and both the factors and their
//! irreducibility are proved.

mod curve;
mod image;
mod layers;
mod multivariate;
mod recombine;
mod univariate;

use super::Factor;
use super::collect::common_factor;
use crate::algebra::Common;
use crate::modular::Random;
use crate::{Error, Integer, Polynomial};

/// The work allowed on one polynomial with no repeated factor. Here and in the measured costs that are
/// deducted from it, the unit is about a nanosecond.
const MOST_FACTORING_WORK: f64 = 5e9;

/// Above this degree, even the gcds that look for repeated factors take seconds.
const MOST_FACTORED_DEGREE: u32 = 1 << 16;

/// The work that is still allowed. It is counted, so that a result does not depend on the machine.
struct Work(f64);

impl Work {
    /// Deducts `amount`, if that much is left.
    fn spend(&mut self, amount: f64) -> Option<()> {
        (amount <= self.0).then(|| self.0 -= amount)
    }
}

impl<I: Integer> Factor<I> {
    fn once(polynomial: Polynomial<I>, is_irreducible: bool) -> Self {
        Self { polynomial, exponent: 1, is_irreducible }
    }
}

/// The factors of a primitive polynomial with a positive first coefficient.
pub(super) fn pieces<I: Integer>(polynomial: Polynomial<I>, random: &mut Random) -> Vec<Factor<I>> {
    let lowest = polynomial.lowest_powers();
    let power = |x: usize| Factor {
        exponent: lowest[x].into(),
        ..Factor::once(Polynomial::variable(lowest.len(), x), true)
    };
    let mut found: Vec<_> = (0..lowest.len()).filter(|&x| lowest[x] > 0).map(power).collect();
    let mut pending = vec![polynomial.without_monomial()];
    while let Some(f) = pending.pop() {
        match take_apart(&f) {
            Ok(Step::Constant) => {}
            Ok(Step::Product(parts)) => pending.extend(parts),
            Ok(Step::Irreducible) => found.push(Factor::once(f, true)),
            Ok(Step::Powers(powers)) => {
                for (base, exponent) in powers {
                    found.extend(split(base, random).into_iter().map(|piece| Factor { exponent, ..piece }));
                }
            }
            Ok(Step::TooHigh) | Err(_) => found.push(Factor::once(f, false)),
        }
    }
    found
}

/// What gcds tell of a polynomial.
enum Step<I: Integer> {
    Constant,
    Irreducible,
    Product([Polynomial<I>; 2]),
    /// Coprime bases with no repeated factor, each factor of which holds all the variables.
    Powers(Vec<(Polynomial<I>, i64)>),
    TooHigh,
}

/// The variables that occur.
fn occurring<I: Integer>(f: &Polynomial<I>) -> Vec<usize> {
    (0..f.variables()).filter(|&x| f.degrees()[x] > 0).collect()
}

fn take_apart<I: Integer>(f: &Polynomial<I>) -> Result<Step<I>, Error> {
    let mut variables = occurring(f);
    variables.sort_by_key(|&x| f.degrees()[x]);
    let Some(&first) = variables.first() else { return Ok(Step::Constant) };
    if variables.len() == 1 && univariate::is_plainly_irreducible(f, first) {
        return Ok(Step::Irreducible);
    }
    let is_too_high = |&x: &usize| f.degrees()[x] > MOST_FACTORED_DEGREE.saturating_mul(f.stride(x, 0));
    for &x in &variables {
        if let Some(parts) = part_without(f, x)? {
            return Ok(Step::Product(parts));
        } else if f.degrees()[x] == 1 {
            return Ok(Step::Irreducible);
        }
    }
    Ok(if variables.iter().any(is_too_high) { Step::TooHigh } else { Step::Powers(powers_in(f, first)?) })
}

/// The product of the factors that lack `x`, and that of the others; `None` if the first is 1.
fn part_without<I: Integer>(f: &Polynomial<I>, x: usize) -> Result<Option<[Polynomial<I>; 2]>, Error> {
    // Such a factor divides each coefficient in `x`, so a coefficient of one term rules it out.
    let mut powers: Vec<u32> = f.terms().map(|(row, _)| row[x]).collect();
    powers.sort_unstable();
    let mut counts: Vec<(usize, u32)> =
        powers.chunk_by(|a, b| a == b).map(|run| (run.len(), run[0])).collect();
    counts.sort_unstable();
    if counts[0].0 == 1 {
        return Ok(None);
    }
    // The two shortest coefficients nearly always settle it.
    let shortest = f.filtered(|row| row[x] == counts[0].1 || row[x] == counts[1].1);
    for sample in [&shortest, f] {
        let coefficients = sample.coefficients_in(&[x]);
        let common = common_factor(coefficients.iter().map(|(_, coefficient)| coefficient))?;
        if common.terms().len() == 1 {
            break;
        }
        let common = common.without_monomial().primitive();
        if let Some(rest) = f.div_exact(&common)? {
            return Ok(Some([common, rest]));
        }
    }
    Ok(None)
}

/// For each multiplicity, the product of the factors that have it (Yun). Each factor must hold `x`.
fn powers_in<I: Integer>(f: &Polynomial<I>, x: usize) -> Result<Vec<(Polynomial<I>, i64)>, Error> {
    let Some(Common { cofactors: [mut left, mut slope], .. }) = Common::of(f, &f.derivative(x))? else {
        return Ok(vec![(f.clone(), 1)]);
    };
    // `slope/left` is the sum of `e·g′/g` over the factors `g^e`, and each round lowers every `e` by 1.
    let mut powers = Vec::new();
    for exponent in 1.. {
        slope -= left.derivative(x);
        if let Some(Common { divisor, cofactors }) = Common::of(&left, &slope)? {
            powers.push((divisor, exponent));
            [left, slope] = cofactors;
        }
        if left.degrees()[x] == 0 {
            break;
        }
    }
    Ok(powers)
}

/// The factors of one of the bases of [`Step::Powers`].
fn split<I: Integer>(f: Polynomial<I>, random: &mut Random) -> Vec<Factor<I>> {
    let work = &mut Work(MOST_FACTORING_WORK);
    match occurring(&f)[..] {
        _ if f.degrees().contains(&1) => vec![Factor::once(f, true)],
        [x] => {
            let pieces = univariate::split(f.map_exponents(1, |row, new| new[0] = row[x]), work, random);
            let restored = |piece: Factor<I>| Factor {
                polynomial: piece.polynomial.map_exponents(f.variables(), |row, new| new[x] = row[0]),
                ..piece
            };
            pieces.into_iter().map(restored).collect()
        }
        _ => multivariate::split(f, work, random),
    }
}
