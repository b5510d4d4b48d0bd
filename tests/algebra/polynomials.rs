//! Sums, products, powers and exact quotients.

use num_traits::{One, Pow, Zero};
use ratlift::{Error, Int, Integer, Polynomial};

use crate::HEIGHTS;
use crate::support::naive::{polynomial, times};
use crate::support::planted::Planter;

on_each_engine!(
    ring_laws_hold,
    every_shape_multiplies_and_divides,
    extreme_coefficients_do_not_overflow,
    quotients_may_be_larger_than_their_dividends,
    powers_are_repeated_products,
    operands_mix,
    huge_results_are_refused,
);

fn ring_laws_hold<I: Integer>() {
    for seed in 0..300 {
        let planter = &mut Planter::new(seed);
        let variables = planter.below(5) as usize;
        let [a, b, c] = [(); 3].map(|()| planter.any_polynomial::<I>(variables, 12));
        let both = a.terms().chain(b.terms()).map(|(row, value)| (row, value.clone()));
        assert_eq!(&a + &b, Polynomial::from_terms(variables, both).unwrap(), "seed {seed}");
        assert_eq!(&a * &b, times(&a, &b), "seed {seed}");
        assert_eq!(&a * &b, &b * &a, "seed {seed}");
        assert_eq!((&a * &b) * &c, &a * (&b * &c), "seed {seed}");
        assert_eq!(&a * (&b - &c), &a * &b + -(&a * &c), "seed {seed}");
        assert_eq!((&a + &b) - &b, a, "seed {seed}");
        assert_eq!(&a * Polynomial::one() + Polynomial::zero(), a, "seed {seed}");
        assert!((&a + -&a).is_zero() && (&a * Polynomial::zero()).is_zero(), "seed {seed}");
        assert_eq!([&a, &b, &c].into_iter().sum::<Polynomial<I>>(), &a + &b + &c, "seed {seed}");
        assert_eq!([&a, &b, &c].into_iter().product::<Polynomial<I>>(), &a * &b * &c, "seed {seed}");
    }
}

fn check_product<I: Integer>(a: &Polynomial<I>, b: &Polynomial<I>, case: &str) {
    let product = times(a, b);
    assert!(a * b == product, "product, {case}");
    assert!(product.div_exact(a).unwrap().as_ref() == Some(b), "quotient, {case}");
    assert!(product.div_exact(b).unwrap().as_ref() == Some(a), "quotient, {case}");
    // A polynomial of several terms divides no monomial, so it divides no multiple with one term changed.
    for term in [0, product.terms().len() / 2, product.terms().len() - 1] {
        let (row, _) = product.terms().nth(term).unwrap();
        let changed = &product + Polynomial::from_terms(a.variables(), [(row, Int::one())]).unwrap();
        assert!(a.terms().len() == 1 || changed.div_exact(a).unwrap().is_none(), "term {term}, {case}");
    }
}

/// The shapes reach each method, and keys of one, two, four and more words.
fn every_shape_multiplies_and_divides<I: Integer>() {
    let planter = &mut Planter::new(1);
    for bits in HEIGHTS {
        for (variables, degrees) in [(1, [1, 90]), (1, [40, 40]), (1, [150, 130]), (2, [9, 12]), (3, [4, 6])]
        {
            let other = planter.one_of(&[3, bits]);
            let (a, b) = (
                planter.dense::<I>(variables, degrees[0], bits),
                planter.dense(variables, degrees[1], other),
            );
            check_product(&a, &b, &format!("{variables} variables, degrees {degrees:?}, {bits} bits"));
        }
        let sparse =
            [(1, 20, 1 << 30), (4, 140, 40), (3, 30, 1 << 29), (20, 15, 60), (40, 15, 60), (150, 15, 300)];
        for (variables, terms, degree) in sparse {
            let [a, b] = [(); 2].map(|()| planter.sparse::<I>(variables, terms, degree, bits));
            check_product(&a, &b, &format!("{variables} variables, {terms} terms, {bits} bits"));
        }
    }
}

fn extreme_coefficients_do_not_overflow<I: Integer>() {
    for bits in [15, 16, 29, 30, 31, 32, 60, 61, 62, 63, 64] {
        for (terms, step, sign) in [(2, 1, 1), (4, 1000, -1), (16, 1, -1), (17, 1 << 20, 1), (256, 1, 1)] {
            let largest = (Int::<I>::one() << bits) - 1;
            let a = Polynomial::from_terms(1, (0..terms).map(|i| ([i * step], largest.clone()))).unwrap();
            check_product(&a, &(&a * sign), &format!("{terms} terms of {bits} bits"));
        }
    }
}

fn quotients_may_be_larger_than_their_dividends<I: Integer>() {
    let [x] = Polynomial::<I>::generators();
    for (length, power) in [(10, 3), (30, 8), (30, 18), (40, 40)] {
        let ones: Polynomial<I> = (0..length).map(|i| x.pow(i)).sum();
        check_product(&ones.pow(power), &(&x - 1).pow(power), &format!("{length} ones to the {power}"));
    }
    assert_eq!((x.pow(500) + 1).div_exact(&(&x - 3)).unwrap(), None);
    // Long division would form a million ever longer coefficients before it met the remainder.
    assert_eq!((x.pow(1_000_000) + 3).div_exact(&(&x - 3)).unwrap(), None);
    assert_eq!((3 * &x + 6).div_exact(&(2 * &x + 4)).unwrap(), None);
    assert_eq!((&x * Int::from(0)).div_exact(&x).unwrap(), Some(&x * Int::from(0)));
    assert!(matches!(x.div_exact(&Polynomial::zero()), Err(Error::DivisionByZero { .. })));
}

fn powers_are_repeated_products<I: Integer>() {
    for seed in 0..60 {
        let planter = &mut Planter::new(seed);
        let base = planter.any_polynomial::<I>(seed as usize % 4, 4);
        let mut expected = Polynomial::constant(base.variables(), Int::one());
        for exponent in 0..9 {
            assert_eq!(base.pow(exponent), expected, "seed {seed}");
            assert_eq!(Pow::pow(&base, exponent), expected, "seed {seed}");
            expected = times(&expected, &base);
        }
    }
    let minus_one = Polynomial::<I>::constant(1, (-1).into());
    assert_eq!(minus_one.pow(u64::MAX), minus_one);
    assert!(Polynomial::<I>::zero().pow(0).is_one() && Polynomial::<I>::zero().pow(7).is_zero());
}

fn operands_mix<I: Integer>() {
    let (x, y, three) = (Polynomial::<I>::variable(1, 0), Polynomial::variable(0, 1), Int::<I>::from(3));
    let mut sum = 2 * &x - &three * y.clone() + 1;
    sum *= &x;
    sum -= three;
    sum += y;
    assert_eq!(sum, polynomial(2, &[(&[2, 0], 2), (&[1, 1], -3), (&[1, 0], 1), (&[0, 1], 1), (&[0, 0], -3)]));
    assert_eq!((6 * &x / 4).denominator(), &polynomial(1, &[(&[0], 2)]));
    assert_eq!(
        (x.pow(2) + 1).with_variables(3, &[2]).unwrap(),
        polynomial(3, &[(&[0, 0, 2], 1), (&[0; 3], 1)])
    );
    assert!([&[0, 0][..], &[0, 2], &[1]].iter().all(|places| sum.with_variables(2, places).is_err()));
}

fn huge_results_are_refused<I: Integer>() {
    let [x, y, z] = Polynomial::<I>::generators();
    assert!(matches!((&x + &y + z + 1).checked_pow(100_000), Err(Error::TooLarge { .. })));
    assert!(matches!(
        Polynomial::<I>::constant(1, 3.into()).checked_pow(u64::MAX),
        Err(Error::TooLarge { .. })
    ));
    assert!(matches!(x.checked_pow(1 << 32), Err(Error::Invalid { .. })));
    assert!(matches!(x.pow(u32::MAX.into()).checked_mul(&(&x + y)), Err(Error::Invalid { .. })));
}
