//! The six rational methods, given true bounds.

use num_traits::{One, Zero};
use ratlift::paper::{mrfun_si1, mrfun_si2};
use ratlift::{BlackBox, Fraction, Int, Integer, Method, Options, Polynomial, from_fn};

use crate::planted::Planted;
use crate::support::{Engine, METHODS, assert_recovers, exact_options, quotient, shape, watch};

crate::on_each_engine!(
    planted_functions,
    large_sparse_functions,
    the_papers_points,
    edges_of_degree_sign_and_valuation,
    a_factor_above_the_radix,
    outputs_share_probes,
    constants,
);

fn planted_functions<I: Integer>() {
    let univariate = [shape(1, 4, 6, 9), shape(1, 13, 12, 1000), shape(1, 5, 9, 1 << 80)];
    let multivariate = [shape(2, 10, 7, 50), shape(3, 8, 4, 1 << 70), shape(4, 6, 2, 20)];
    for (shapes, methods) in [(univariate, &METHODS[..]), (multivariate, &METHODS[4..])] {
        for (shape, seed) in shapes.into_iter().flat_map(|shape| (0..4).map(move |seed| (shape, seed))) {
            for &(method, probes) in methods {
                let options = shape.options::<I>(method).seed(seed);
                assert_eq!(assert_recovers(&Planted::<I>::random(shape, seed), &options), probes + 1);
            }
        }
    }
}

fn large_sparse_functions<I: Integer>() {
    let shape = shape(1, 50, 3000, 100);
    for &(method, probes) in &METHODS[1..] {
        assert_eq!(assert_recovers(&Planted::<I>::random(shape, 1), &shape.options::<I>(method)), probes + 1);
    }
}

fn the_papers_points<I: Integer>() {
    let mut h = quotient::<I>(&[1, 0, 3], &[-2, 1]);
    // With D = 2 and C = 3, H = 3²·3⁴ = 729. With T = 8, √(2T)·C is an integer.
    let cases = [
        (Method::Urfunsi0, 2, vec![2 * 3 * 729 * 728 + 1]),
        (Method::Urfunsi1, 2, vec![37]),
        (Method::Urfunsi2, 2, vec![10, 11]),
        (Method::Urfunsi2, 8, vec![12, 13]),
        (Method::Urfunsi2, 9, vec![13, 14]),
        (Method::Urfunsip, 2, vec![10, 11]),
    ];
    for (method, terms, expected) in cases {
        let (outcome, points) = watch(&mut h, &shape(1, terms, 2, 3).options::<I>(method));
        assert!(h.is(&outcome.unwrap().functions()[0]));
        let expected: Vec<_> = expected.into_iter().map(|x| vec![Int::from(x)]).collect();
        assert_eq!(points[..points.len() - 1], expected, "{method:?}");
    }

    // With N = 1, every offset is 1.
    let mut h = Planted::<I>::random(shape(3, 4, 2, 3), 1);
    let mut points = Vec::new();
    let mut watched = from_fn(3, |point: &[Int<I>]| {
        points.push(point.to_vec());
        h.evaluate(point)
    });
    let one = mrfun_si1(&mut watched, 4, 2, &3.into(), 1, &Options::new()).unwrap();
    let two = mrfun_si2(&mut watched, 2, 2, &3.into(), 1, &Options::new()).unwrap();
    drop(watched);
    assert!(h.is(&one.functions()[0]) && h.is(&two.functions()[0]));
    assert_eq!(points[0], [1, 5, 25].map(|exponent| Int::from(74).pow(exponent)));
    assert_eq!(points[2], [1, 3, 9].map(|exponent| Int::from(11).pow(exponent)));
    assert_eq!(points[3], [11.into(), 1331.into(), Int::from(11).pow(9) + 1]);
}

fn edges_of_degree_sign_and_valuation<I: Integer>() {
    let ninth = [0, 0, 0, 0, 0, 0, 0, 0, 0, 1];
    let cases: [(&[i64], &[i64]); 5] =
        [(&[], &[1]), (&[3], &[7]), (&ninth, &[1]), (&[1], &ninth), (&[-1], &[1, -1])];
    for (f, g) in cases {
        let h = quotient::<I>(f, g);
        for (method, probes) in METHODS {
            assert_eq!(assert_recovers(&h, &exact_options(&h, method)), probes + 1);
            assert_eq!(assert_recovers(&h, &shape(1, 40, 30, 1000).options::<I>(method)), probes + 1);
        }
    }
}

fn a_factor_above_the_radix<I: Integer>() {
    let h = quotient::<I>(&[7, -9, 1, 1], &[-3, 6, 7, 6]);
    let [f, g] = [&h.f, &h.g].map(|side| side.evaluate(&[649.into()]).unwrap());
    assert_eq!(f.gcd(&g), 17696.into());
    for (method, probes) in METHODS {
        assert_eq!(assert_recovers(&h, &exact_options(&h, method)), probes + 1);
    }
}

fn outputs_share_probes<I: Integer>() {
    let shape = shape(1, 5, 8, 30);
    let mut planted: Vec<Planted<I>> = (0..6).map(|seed| Planted::random(shape, seed)).collect();
    planted.push(quotient(&[], &[1]));
    // Every value comes with a needless factor.
    let mut black_box = from_fn(1, |x: &[Int<I>]| {
        let value = |side: &Polynomial<I>| side.evaluate(x).unwrap() * (x[0].pow(40) + 12345);
        planted.iter().map(|h| Fraction::new(value(&h.f), value(&h.g))).collect::<Vec<_>>()
    });
    for (method, probes) in METHODS {
        let found = shape.options::<I>(method).recover(&mut black_box).unwrap();
        assert_eq!((found.probes(), found.functions().len()), (probes + 1, planted.len()));
        assert!(planted.iter().zip(found.functions()).all(|(h, found)| h.is(found)), "{method:?}");
    }
}

fn constants<I: Integer>() {
    for (p, q) in [(0, 1), (-22, 7), (5, 1)] {
        let h = Planted::<I> { f: Polynomial::constant(0, p.into()), g: Polynomial::constant(0, q.into()) };
        for (method, probes) in METHODS {
            assert_eq!(assert_recovers(&h, &exact_options(&h, method)), probes + 1);
        }
    }
}

#[test]
fn undefined_points_are_stepped_around() {
    let h = quotient::<Engine>(&[1, 0, 3], &[-2, 1]);
    for (method, probes) in METHODS {
        let options = exact_options(&h, method);
        let usual = watch(&mut h.clone(), &options).1;
        // Each of the paper's points in turn, then a long run of integers.
        let holes = usual[..probes as usize].iter().map(|point| point[0].clone()..&point[0] + 1);
        for hole in holes.chain([Int::zero()..&usual[0][0] + 100_000]) {
            let mut holed = from_fn(
                1,
                |x: &[Int<Engine>]| {
                    if hole.contains(&x[0]) { Ok(None) } else { h.clone().evaluate(x) }
                },
            );
            let found = options.recover(&mut holed).unwrap();
            assert!(h.is(&found.functions()[0]) && found.probes() > probes + 1, "{method:?}, {hole:?}");
        }
    }
}

/// `μ = 2^20`, and the low digits of `a` and `b` are those of polynomials within the bounds.
#[test]
fn a_factor_that_shows_only_in_the_high_digits() {
    let side = |degree, constant: i64| {
        Polynomial::from_terms(1, [([degree], Int::<Engine>::one()), ([0], constant.into())]).unwrap()
    };
    let h = Planted { f: side(1000, 1 << 20), g: side(500, -(1 << 20)) };
    let (outcome, points) = watch(
        &mut h.clone(),
        &exact_options(&h, Method::Urfunsi2).terms(800).height(&Int::<Engine>::from(1_500_001)),
    );
    let [f, g] = [&h.f, &h.g].map(|side| side.evaluate(&points[0]).unwrap());
    assert!((f.gcd(&g) % (1 << 20)).is_zero());
    assert!(h.is(&outcome.unwrap().functions()[0]));
}

/// If two coordinates shared a prime, its 30th power or more would cancel.
#[test]
fn functions_without_constant_terms() {
    let monomial = |row: [u32; 2]| Polynomial::from_terms(2, [(row, Int::<Engine>::one())]).unwrap();
    let h = Planted { f: monomial([30, 0]), g: monomial([0, 3]) };
    for seed in 0..20 {
        for &(method, _) in &METHODS[4..] {
            assert_recovers(&h, &exact_options(&h, method).seed(seed));
        }
    }
}

/// At one of the two points `μ` is far beyond any search, so only the right choice succeeds.
#[test]
fn the_point_with_the_smaller_factor_is_searched() {
    let f = Polynomial::from_terms(1, [([40], Int::<Engine>::one())]).unwrap();
    let g = Polynomial::from_terms(1, [([41], Int::one()), ([0], Int::one() << 40)]).unwrap();
    let h = Planted { f, g };
    // 2^40 cancels at the even point, which is the second for one height and the first for the next.
    for height in [1_i64 << 40, (1 << 40) + 1].map(Int::<Engine>::from) {
        for degree in [41, 60] {
            assert_recovers(&h, &exact_options(&h, Method::Urfunsip).height(&height).degree(degree));
        }
    }
}

#[test]
fn a_seed_fixes_the_points() {
    let shape = shape(3, 5, 3, 10);
    for &(method, _) in &METHODS[4..] {
        let points = |seed| {
            watch(&mut Planted::<Engine>::random(shape, 1), &shape.options::<Engine>(method).seed(seed)).1
        };
        assert_eq!(points(1), points(1));
        assert_ne!(points(1)[0], points(2)[0]);
    }
}
