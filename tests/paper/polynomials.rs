//! The five polynomial algorithms.

use num_traits::{One, Zero};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ratlift::paper::{min_coef, min_deg, mpoly_si_mod, upoly_si_mod, upoly_si_rat};
use ratlift::{Error, Fraction, Int, Integer, Polynomial};

use crate::planted::Planted;
use crate::support::{polynomial, shape};

crate::on_each_engine!(
    lowest_exponents,
    coefficients,
    upoly_si_mod_agrees_with_the_papers_loop,
    rational_coefficients,
    rational_coefficients_at_their_extremes,
    multivariate_polynomials,
    broken_hypotheses,
);

fn lowest_exponents<I: Integer>() {
    for radix in [2, 3, 12, 649].map(Int::<I>::from) {
        for exponent in (0..70).chain([255, 256, 1000]) {
            for cofactor in [Int::one(), -(&radix + 1), &radix * &radix - 1] {
                assert_eq!(min_deg(&(radix.pow(exponent) * cofactor), &radix).unwrap(), Some(exponent));
            }
        }
        assert_eq!(min_deg(&Int::zero(), &radix).unwrap(), None);
    }
}

fn coefficients<I: Integer>() {
    let (planted, height) = ([0, 0, -9, -9, -9, 0, 9, 9, 1, -4], Int::<I>::from(9));
    for radix in [19, 20, 28, 32].map(Int::from) {
        let value = polynomial(&planted).evaluate(std::slice::from_ref(&radix)).unwrap();
        for exponent in (0..14).chain([u64::MAX]) {
            let expected = planted.get(exponent as usize).map_or(Int::zero(), |&c| c.into());
            assert_eq!(min_coef(&value, &radix, exponent, &height).unwrap(), Some(expected));
        }
    }
    for digit in 10..=18 {
        assert_eq!(min_coef(&Int::from(digit * 28), &28.into(), 1, &height).unwrap(), None);
    }
}

/// UPolySIMod as the paper writes it, one term at a time.
fn peel<I: Integer>(value: &Int<I>, radix: &Int<I>, height: &Int<I>) -> Option<Polynomial<I>> {
    let (mut rest, mut terms, mut done) = (value.clone(), Vec::new(), 0);
    while let Some(exponent) = min_deg(&rest, radix).unwrap() {
        let coefficient = min_coef(&rest, radix, exponent, height).unwrap()?;
        rest = (rest - &coefficient * radix.pow(exponent)) / radix.pow(exponent + 1);
        terms.push(([(done + exponent) as u32], coefficient));
        done += exponent + 1;
    }
    Polynomial::from_terms(1, terms).ok()
}

fn upoly_si_mod_agrees_with_the_papers_loop<I: Integer>() {
    for (radix, height) in [(3, 1), (4, 1), (7, 2), (8, 3), (10, 3)] {
        let (radix, height) = (Int::<I>::from(radix), Int::from(height));
        for value in (-600..600).map(Int::from) {
            assert_eq!(upoly_si_mod(&value, &radix, &height).unwrap(), peel(&value, &radix, &height));
        }
    }
    for (seed, height) in (0..).zip([1, 9, 1 << 31, 1 << 62, 1 << 63, 1 << 100]) {
        let f = Planted::<I>::random(shape(1, 30, 700, height), seed).f;
        let (radix, height) = (Int::from(2 * height + 1), Int::from(height));
        let value = f.evaluate(std::slice::from_ref(&radix)).unwrap();
        assert_eq!(peel(&value, &radix, &height).as_ref(), Some(&f));
        assert_eq!(upoly_si_mod(&value, &radix, &height).unwrap(), Some(f));
    }
}

/// Plants `(exponent, p, q)` terms, highest first, at the least radix.
fn assert_reads_fractions<I: Integer>(terms: &[(u64, i64, i64)], height: i64, denominators: i64) {
    let radix = 2 * Int::<I>::from(height) * denominators * (denominators - 1) + 1;
    let nonzero = terms.iter().filter(|term| term.1 != 0);
    let planted: Vec<_> = nonzero.map(|&(e, p, q)| (e, Fraction::new(p.into(), q.into()).unwrap())).collect();
    let value = planted.iter().fold(Fraction::default(), |sum, (e, c)| sum + c * &radix.pow(*e).into());
    let found = upoly_si_rat(&value, &radix, &height.into(), &denominators.into()).unwrap();
    assert_eq!(found, Some(planted), "C = {height}, H = {denominators}");
}

fn rational_coefficients<I: Integer>() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for (height, denominators) in [(1, 2), (1, 3), (9, 7), (2, 1000), (1000, 1 << 40)] {
        for length in 0..40 {
            let mut terms = Vec::new();
            for exponent in (0..length).rev() {
                let q = random.random_range(1..=denominators);
                let p = random.random_range(-height * q..=height * q);
                terms.push((exponent, if random.random_ratio(1, 1 + length as u32 % 4) { p } else { 0 }, q));
            }
            assert_reads_fractions::<I>(&terms, height, denominators);
        }
    }
    assert_reads_fractions::<I>(&[(5000, 1, 7), (2500, -1, 6), (3, 2, 1)], 2, 7);
    let eighth = Fraction::<I>::new(1.into(), 8.into()).unwrap();
    assert_eq!(upoly_si_rat(&eighth, &85.into(), &1.into(), &7.into()).unwrap(), None);
    assert_eq!(upoly_si_rat(&Int::<I>::from(20).into(), &85.into(), &1.into(), &7.into()).unwrap(), None);
}

/// Under a long run of `±C`, the value is all but halfway between `1/H` and `1/(H − 1)`.
fn rational_coefficients_at_their_extremes<I: Integer>() {
    for (height, denominators) in [(1, 2), (1, 5), (3, 10)] {
        for (p, q) in [(1, denominators), (1, denominators - 1), (-1, denominators), (height, 1)] {
            for (length, sign) in [(1, 1), (2, -1), (30, 1), (30, -1)] {
                let run = (0..length).rev().map(|exponent| (exponent, sign * height, 1));
                let terms: Vec<_> = [(length, p, q)].into_iter().chain(run).collect();
                assert_reads_fractions::<I>(&terms, height, denominators);
            }
        }
    }
}

fn multivariate_polynomials<I: Integer>() {
    for shape in [shape(1, 5, 9, 4), shape(2, 21, 5, 1), shape(3, 12, 6, 99), shape(5, 9, 2, 1 << 70)] {
        let (height, degree) = (Int::<I>::from(shape.height), shape.degree);
        let tower = std::iter::successors(Some(2 * &height + 1), |below| Some(below.pow(degree + 1)));
        let point: Vec<_> = tower.take(shape.variables).collect();
        for seed in 0..5 {
            let f = Planted::<I>::random(shape, seed).f;
            let value = f.evaluate(&point).unwrap();
            let read = |terms, degree| mpoly_si_mod(&value, &point, terms, degree, &height).unwrap();
            assert_eq!(read(Some(shape.terms), degree).as_ref(), Some(&f));
            assert_eq!(read(None, degree).as_ref(), Some(&f));
            assert_eq!(read(Some(shape.terms - 1), degree), None);
            assert_eq!(read(None, degree - 1), None);
        }
    }
}

fn broken_hypotheses<I: Integer>() {
    let [zero, one, two, nine] = [0, 1, 2, 9].map(Int::<I>::from);
    let errors = [
        min_deg(&nine, &one).err(),
        min_coef(&nine, &18.into(), 0, &nine).err(),
        upoly_si_mod(&nine, &two, &one).err(),
        upoly_si_mod(&nine, &nine, &zero).err(),
        upoly_si_rat(&Fraction::default(), &nine, &one, &one).err(),
        upoly_si_rat(&Fraction::default(), &4.into(), &one, &two).err(),
        mpoly_si_mod(&nine, &[], None, 1, &one).err(),
        mpoly_si_mod(&nine, &[3.into(), 8.into()], None, 1, &one).err(),
        mpoly_si_mod(&nine, &[3.into(), -9 * &one], None, 1, &one).err(),
        mpoly_si_mod(&nine, &[3.into(), 9.into()], None, u64::MAX, &one).err(),
        mpoly_si_mod(&nine, &[3.into(), 9.into()], Some(0), 1, &one).err(),
    ];
    for (case, error) in errors.iter().enumerate() {
        assert!(matches!(error, Some(Error::Invalid { .. })), "case {case}: {error:?}");
    }
}
