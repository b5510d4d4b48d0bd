//! Zassenhaus recombination: from factors modulo a power of a prime to factors over the integers.
//!
//! For a true factor `g` of `f`, the value of `f·g′/g` at a small point is a small integer, and it is the
//! sum of those of the modular factors in `g`. So each of those gets one word, its value as a fraction
//! of the modulus, and a subset is worth a division only if its words add up to nearly zero. Where there are too many
//! subsets, a lattice first joins the modular factors that belong together.

use num_traits::One;
use rand::{RngExt, SeedableRng};

use super::univariate::product_modulo;
use super::{Factor, Work, lattice};
use crate::algebra::AnyPolynomial;
use crate::meter::{Meter, integer_work};
use crate::modular::Random;
use crate::{Int, Integer, Polynomial};

/// Where the values are taken. A symmetry of the roots can fool one point, but hardly both.
const TRIAL_POINTS: [i32; 2] = [2, -1];

/// The work limit is reached before `2^this` subsets are ruled out.
const MOST_SUBSET_BITS: u64 = 50;

/// With more modular factors than this, a lattice is cheaper than their subsets.
const MOST_FACTORS_FOR_SUBSETS: usize = 36;

/// Subsets up to this size are tried first all the same.
const SMALL_SUBSET: usize = 2;

/// One call of the standard sort takes about a hundredth of a second on this many sums.
const MOST_SUMS_IN_SORT: usize = 1 << 19;

/// The work of forming a subset's sum, and of sorting it or looking it up.
const SUBSET_COST: f64 = 80.0;

/// Bits that the sum of a true factor's values stays within, and so do its coefficients (Mignotte).
///
/// For each root `α`, no coefficient of `f/(x − α)` exceeds `‖f‖₁`, and `f·g′/g` is a sum of those.
fn bound_bits(f: &dyn AnyPolynomial) -> u64 {
    let degree = u64::from(f.support().degrees[0]);
    f.height() + degree + 2 * u64::from((degree + 1).ilog2() + 1) + 1
}

/// The size of a modulus at which hardly any wrong subset of `count` factors passes.
pub(super) fn precision_bits(f: &dyn AnyPolynomial, count: usize) -> u64 {
    bound_bits(f) + (count as u64).min(MOST_SUBSET_BITS) + 6
}

/// Moves irreducible factors from `f` to `found`, until one is left. `None` if the work ran out.
pub(super) fn recombine<I: Integer>(
    f: &mut Polynomial<I>,
    mut factors: Vec<Polynomial<I>>,
    modulus: &Int<I>,
    found: &mut Vec<Factor<I>>,
    work: &Work,
) -> Option<()> {
    let mut words = words(f, &factors, modulus, work.meter)?;
    // Each word was rounded down by less than 1.
    let tolerance = (1 << (bound_bits(f) + 65).saturating_sub(modulus.bits())) + factors.len() as u64;
    // A factor is irreducible because all smaller subsets have failed.
    let (mut size, mut is_joined) = (1, false);
    while 2 * size <= factors.len() {
        if size > SMALL_SUBSET
            && factors.len() > MOST_FACTORS_FOR_SUBSETS
            && !std::mem::replace(&mut is_joined, true)
        {
            let groups = groups(f, &factors, modulus, work)?;
            let product = |group: &Vec<usize>| {
                product_modulo(
                    group.iter().map(|&index| factors[index].clone()).collect(),
                    modulus,
                    work.meter,
                )
            };
            let sum =
                |group: &Vec<usize>| group.iter().fold(0_u64, |sum, &index| sum.wrapping_add(words[index]));
            (factors, words, size) =
                (groups.iter().map(product).collect::<Option<_>>()?, groups.iter().map(sum).collect(), 1);
            continue;
        }
        let passed = near_zero(&words, size, tolerance, work)?;
        let mut is_used = vec![false; factors.len()];
        for subset in passed {
            if subset.iter().any(|&index| is_used[index]) {
                continue;
            }
            work.spend(20.0 * f64::from(f.degrees()[0]) * modulus.bits() as f64)?;
            let mut chosen: Vec<_> = subset.iter().map(|&index| factors[index].clone()).collect();
            chosen.push(Polynomial::constant(1, f.terms().next()?.1.clone()));
            let candidate = product_modulo(chosen, modulus, work.meter)?.primitive();
            if let Some(rest) = f.div_exact_metered(&candidate, work.meter).ok()? {
                found.push(Factor::once(candidate, true));
                *f = rest;
                subset.iter().for_each(|&index| is_used[index] = true);
            }
        }
        for index in (0..factors.len()).rev().filter(|&index| is_used[index]) {
            factors.remove(index);
            words.remove(index);
        }
        size += 1;
    }
    Some(())
}

/// For each factor `g`, the sum of `f·g′/g` over the points, in units of `modulus/2^64`.
fn words<I: Integer>(
    f: &Polynomial<I>,
    factors: &[Polynomial<I>],
    modulus: &Int<I>,
    meter: &Meter,
) -> Option<Vec<u64>> {
    let times = |a: &Int<I>, b: &Int<I>| (a * b).floor_div_rem(modulus).1;
    let mut sums = vec![Int::default(); factors.len()];
    for point in TRIAL_POINTS {
        let value = |g: &Polynomial<I>| g.evaluate(&[point.into()]).ok();
        let values: Vec<Int<I>> = factors.iter().map(value).collect::<Option<_>>()?;
        // `f/g` is the first coefficient times the factors before `g` and those after it.
        let mut after = vec![Int::one()];
        values[1..].iter().rev().for_each(|value| after.push(times(&after[after.len() - 1], value)));
        let mut before = f.terms().next()?.1.clone();
        for ((sum, g), own) in sums.iter_mut().zip(factors).zip(&values) {
            meter.proceed(3 * integer_work(modulus.bits(), modulus.bits()))?;
            *sum += times(&before, &after.pop()?) * value(&g.derivative(0))?;
            before = times(&before, own);
        }
    }
    Some(sums.iter().map(|sum| share_of(sum, modulus, 64).limbs().first().copied().unwrap_or(0)).collect())
}

/// The residue of `value`, in units of `modulus/2^bits`.
fn share_of<I: Integer>(value: &Int<I>, modulus: &Int<I>, bits: u64) -> Int<I> {
    (value.floor_div_rem(modulus).1 << bits).floor_div_rem(modulus).0
}

/// The `factors` that a lattice shows to belong together.
fn groups<I: Integer>(
    f: &Polynomial<I>,
    factors: &[Polynomial<I>],
    modulus: &Int<I>,
    work: &Work,
) -> Option<Vec<Vec<usize>>> {
    let (derivatives, degree) = (logarithmic_derivatives(f, factors, modulus, work)?, f.degrees()[0]);
    // No coefficient of `f·g′/g` exceeds the degree times `‖f‖₁`, and a column adds four of them.
    let bits = f.height_bits() + 2 * u64::from(degree.ilog2() + 1) + 2;
    let (length, random) = (modulus.bits().checked_sub(bits + 1)? / 8, &mut Random::seed_from_u64(0));
    let mut column = || {
        // A sum of a few coefficients is hardly ever one that tells nothing.
        let places: [usize; 4] = std::array::from_fn(|_| random.random_range(0..degree as usize));
        let digits = |own: &Vec<Int<I>>| {
            let sum = places.iter().fold(Int::default(), |sum, &place| sum + &own[place]);
            let fraction = share_of(&sum, modulus, 8 * length);
            let mut bytes: Vec<u8> = fraction.limbs().iter().flat_map(|limb| limb.to_le_bytes()).collect();
            bytes.resize(length as usize, 0);
            bytes.reverse();
            bytes
        };
        derivatives.iter().map(digits).collect()
    };
    lattice::groups(factors.len(), MOST_FACTORS_FOR_SUBSETS / 2, &mut column, work)
}

/// For each monic factor `g`, the coefficients of `f·g′/g`.
fn logarithmic_derivatives<I: Integer>(
    f: &Polynomial<I>,
    factors: &[Polynomial<I>],
    modulus: &Int<I>,
    work: &Work,
) -> Option<Vec<Vec<Int<I>>>> {
    let degree = f.degrees()[0] as usize;
    work.spend(3.0 * (degree * degree) as f64 * (50 + integer_work(modulus.bits(), modulus.bits())) as f64)?;
    let of_factor = |g: &Polynomial<I>| {
        // Long division, from the top. Each coefficient of the quotient stays where it is found.
        let (mut left, own) = (vec![Int::default(); 2 * degree], g.degrees()[0] as usize);
        f.mul_metered(&g.derivative(0), work.meter)
            .ok()?
            .terms()
            .for_each(|(row, value)| left[row[0] as usize] = value.clone());
        for top in (own..own + degree).rev() {
            let multiple = left[top].floor_div_rem(modulus).1;
            g.terms().skip(1).for_each(|(row, value)| left[top - own + row[0] as usize] -= &multiple * value);
        }
        Some(left[own..own + degree].iter().map(|value| value.floor_div_rem(modulus).1).collect())
    };
    factors.iter().map(of_factor).collect()
}

/// The subsets of `size` words whose sum is within `tolerance` of zero. The sums of one half of the
/// words are looked up among those of the other, which takes the square root of trying all (meet in the
/// middle).
fn near_zero(words: &[u64], size: usize, tolerance: u64, work: &Work) -> Option<Vec<Vec<usize>>> {
    let (low, high) = words.split_at(words.len() / 2);
    let count = |words: &[u64], size: usize| {
        (0..size).map(|taken| (words.len() - taken) as f64 / (taken + 1) as f64).product::<f64>()
    };
    let mut passed = Vec::new();
    for own in 0..=size {
        let others = count(high, size - own);
        work.spend(SUBSET_COST * (count(low, own) + others))?;
        let mut sums = Vec::with_capacity(others as usize);
        each_subset(high, size - own, tolerance, &mut Vec::new(), work.meter, &mut |sum, _| sums.push(sum))?;
        sort_sums(&mut sums, u64::BITS, work.meter)?;
        let passes = |a: u64, b: u64| a.wrapping_add(b) <= 2 * tolerance;
        let mut matched = Vec::new();
        each_subset(low, own, 0, &mut Vec::new(), work.meter, &mut |sum, chosen| {
            let next = sums.partition_point(|&other| other < sum.wrapping_neg());
            matched.extend(passes(sum, *sums.get(next).unwrap_or(&sums[0])).then(|| (sum, chosen.to_vec())));
        })?;
        for (sum, chosen) in matched {
            work.spend(SUBSET_COST / 10.0 * others)?;
            each_subset(high, size - own, tolerance, &mut Vec::new(), work.meter, &mut |other, rest| {
                let whole = || rest.iter().map(|index| low.len() + index).chain(chosen.clone()).collect();
                passed.extend(passes(sum, other).then(whole));
            })?;
        }
    }
    Some(passed)
}

/// Sorts sums that differ only in their low `bits`, in steps between which it can be cancelled.
fn sort_sums(sums: &mut [u64], bits: u32, meter: &Meter) -> Option<()> {
    meter.proceed(SUBSET_COST as u64 / 4 * sums.len() as u64)?;
    if sums.len() <= MOST_SUMS_IN_SORT || bits == 0 {
        sums.sort_unstable();
        return Some(());
    }
    let mut zeros = 0;
    for next in 0..sums.len() {
        sums.swap(zeros, next);
        zeros += usize::from(sums[zeros] >> (bits - 1) & 1 == 0);
    }
    let (low, high) = sums.split_at_mut(zeros);
    sort_sums(low, bits - 1, meter)?;
    sort_sums(high, bits - 1, meter)
}

/// Visits each way to extend `chosen` by `size` of the `words`, with those added to `sum`. `None` if the
/// work is cancelled.
fn each_subset(
    words: &[u64],
    size: usize,
    sum: u64,
    chosen: &mut Vec<usize>,
    meter: &Meter,
    visit: &mut dyn FnMut(u64, &[usize]),
) -> Option<()> {
    if size == 0 {
        visit(sum, chosen);
        return meter.proceed(SUBSET_COST as u64);
    }
    for (index, &word) in words.iter().enumerate().skip(size - 1) {
        chosen.push(index);
        each_subset(&words[..index], size - 1, sum.wrapping_add(word), chosen, meter, visit)?;
        chosen.pop();
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_lists_of_sums_are_sorted() {
        let count = 2 * MOST_SUMS_IN_SORT as u64 + 1;
        // Multiplying by 5 permutes the residues, since it does not divide the count.
        let mut sums: Vec<u64> = (0..count).map(|i| (5 * i % count) << 43).collect();
        sort_sums(&mut sums, u64::BITS, &Meter::unwatched()).unwrap();
        assert!(sums.into_iter().eq((0..count).map(|i| i << 43)));
    }
}
