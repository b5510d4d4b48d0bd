//! Greatest common divisors, against planted factors.

use num_traits::{One, Zero};
use ratlift::{Int, Integer, Polynomial, RationalFunction};

use crate::support::naive::times;
use crate::support::planted::Planter;

on_each_engine!(planted_factors_come_back, larger_shapes_come_back, structured_factors_come_back, edges);

/// For `a` and `b` with no common factor, not even an integer.
fn check<I: Integer>(a: &Polynomial<I>, b: &Polynomial<I>, common: &Polynomial<I>, case: &str) {
    let sign = |side: &Polynomial<I>| if side.terms().next().unwrap().1.is_negative() { -1 } else { 1 };
    let (f, g) = (times(a, common), times(b, common));
    let found = f.gcd(&g).unwrap_or_else(|error| panic!("{error}, {case}"));
    assert!(found == common * sign(common), "{case}");
    let quotient = RationalFunction::new(g, f).unwrap();
    assert!([quotient.numerator(), quotient.denominator()] == [&(b * sign(a)), &(a * sign(a))], "{case}");
}

/// `a` and `a·q + 1` share nothing, whatever they are.
fn planted_factors_come_back<I: Integer>() {
    for seed in 0..600 {
        let planter = &mut Planter::new(seed);
        let variables = planter.one_of(&[0, 1, 1, 2, 2, 3, 4, 7]);
        let [a, q, common] = [6, 3, 9].map(|terms| planter.any_polynomial::<I>(variables, terms));
        let b = times(&a, &q) + 1;
        if !b.is_zero() {
            check(&a, &b, &common, &format!("seed {seed}"));
        }
    }
}

/// Random polynomials with a coefficient 1 share nothing either, for these seeds.
fn larger_shapes_come_back<I: Integer>() {
    let planter = &mut Planter::new(1);
    for (variables, degrees) in [(1, [200, 150]), (1, [2, 300]), (2, [12, 3]), (2, [3, 12]), (3, [6, 6])] {
        for bits in [4, 20, 70, 200] {
            let [a, b, common] = [degrees[0], degrees[0], degrees[1]]
                .map(|degree| planter.dense::<I>(variables, degree, bits));
            check(&(a * 2 + 1), &b, &common, &format!("{variables} variables, {degrees:?}, {bits} bits"));
        }
    }
    for (variables, terms, degree) in [(1, 10, 3000), (2, 8, 300), (5, 60, 20), (20, 25, 30), (50, 40, 10)] {
        for bits in [20, 90] {
            let [a, b, common] = [(); 3].map(|()| planter.sparse::<I>(variables, terms, degree, bits));
            check(&(a + 1), &(b - 1), &common, &format!("{variables} variables, {terms} terms, {bits} bits"));
        }
    }
}

fn structured_factors_come_back<I: Integer>() {
    let [x, y, z, w] = Polynomial::<I>::generators();
    let factors = [
        &x - &y,
        &x + &y + &z + &w,
        &x * &y - &z * &w,
        x.pow(6) + y.pow(3) * z.pow(9) + 2,
        &y + 1,
        z.pow(2) + 1,
        (&y + &z) * &x + (&y - &z),
        x.clone(),
        w.clone(),
        2 * x.pow(0),
        3 * x.pow(0),
        &x * &w * (Int::one() << 100) - 1,
    ];
    for seed in 0..200 {
        let planter = &mut Planter::new(seed);
        let mut parts = [(); 3].map(|()| x.pow(0));
        for _ in 0..6 {
            let (index, power) = (planter.below(factors.len() as u64) as usize, 1 + planter.below(2));
            // Each factor is kept out of one of the two cofactors.
            parts[planter.one_of(&[2, (index + seed as usize / 2) % 2])] *= factors[index].pow(power);
        }
        check(&parts[0], &parts[1], &parts[2], &format!("seed {seed}"));
    }
}

fn edges<I: Integer>() {
    let [x, y] = Polynomial::<I>::generators();
    let (zero, f) = (&x * Int::from(0), 4 - 2 * &x * &y);
    assert_eq!([zero.gcd(&f).unwrap(), f.gcd(&zero).unwrap(), f.gcd(&f).unwrap()], [-&f, -&f, -&f]);
    assert_eq!(zero.gcd(&Polynomial::zero()).unwrap(), zero);
    assert_eq!(f.gcd(&Polynomial::constant(0, 6.into())).unwrap(), &zero + 2);
    assert_eq!((Polynomial::variable(1, 0).pow(2) - 1).gcd(&((&x + 1) * &y)).unwrap(), &x + 1);
    assert_eq!((x.pow(360) - 1).gcd(&(x.pow(77) - 1)).unwrap(), &x - 1);
    assert_eq!((x.pow(3 << 29) - y.pow(3)).gcd(&(x.pow(2 << 29) - y.pow(2))).unwrap(), x.pow(1 << 29) - &y);
    // The middle terms cancel in `ones·(x − y)`, so those of the gcd cannot be told from that multiple.
    let ones: Polynomial<I> = (0..9).map(|i| x.pow(i) * y.pow(8 - i)).sum();
    let [a, b] = [(&x - &y) * (x.pow(20) + y.pow(20) + 1), (&x + &y).pow(21) + 1].map(|side| side * &ones);
    assert_eq!([a.gcd(&b).unwrap(), b.gcd(&a).unwrap()], [ones.clone(), ones]);
    // At every integer both values are multiples of 20!, which is far above any coefficient of the gcd.
    let falling = |from: i64| (from..from + 20).map(|i| &x - i).product::<Polynomial<I>>();
    assert_eq!(falling(-10).gcd(&falling(9)).unwrap(), &x - 9);
}
