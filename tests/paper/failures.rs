//! Missing and false bounds, factors out of reach, and points too large to form.

use num_traits::One;
use ratlift::paper::{mrfun_si1, mrfun_si2};
use ratlift::{Error, Fraction, Int, Method, Options, from_fn};

use crate::planted::{Planted, Shape};
use crate::support::{Engine, METHODS, quotient, shape, watch};

type Z = Int<Engine>;

fn assert_not_within_bounds<T: std::fmt::Debug>(outcome: Result<T, Error>) -> String {
    let Err(error @ Error::NotWithinBounds { .. }) = outcome else { panic!("{outcome:?}") };
    let message = error.to_string();
    assert!(["bound is too small", "search limit", "`auto`"].iter().all(|part| message.contains(part)));
    message
}

#[test]
fn missing_bounds_are_named() {
    let needs = [[false, true], [true, false], [true, false], [false, true], [true, true], [false, true]];
    let mut h = quotient::<Engine>(&[1], &[1, 1]);
    for ((method, _), [terms, degree]) in METHODS.into_iter().zip(needs) {
        let mut named = |options: Options| match options.method(method).recover(&mut h) {
            Err(Error::Invalid { reason, .. }) => {
                ["`terms`", "`degree`", "`height`"].map(|f| reason.contains(f))
            }
            other => panic!("{other:?}"),
        };
        assert_eq!(named(Options::new()), [terms, degree, true]);
        assert_eq!(named(Options::new().height(&Z::one())), [terms, degree, false]);
        assert_eq!(named(Options::new().terms(2).degree(1)), [false, false, true]);
        assert_eq!(named(shape(1, 2, 1, 0).options::<Engine>(method)), [false, false, true]);
    }
}

#[test]
fn unfit_arguments_cost_no_probe() {
    let shape = shape(2, 3, 2, 5);
    let mut h = Planted::<Engine>::random(shape, 1);
    let univariate = METHODS[..4].iter().map(|&(method, _)| shape.options::<Engine>(method));
    for options in univariate.chain([shape.options::<Engine>(Method::Mrfunsi1).terms(0)]) {
        let (outcome, points) = watch(&mut h, &options);
        assert!(matches!(outcome, Err(Error::Invalid { .. })) && points.is_empty(), "{outcome:?}");
    }
    assert!(matches!(mrfun_si1(&mut h, 3, 2, &5.into(), 0, &Options::new()), Err(Error::Invalid { .. })));
    assert!(matches!(mrfun_si2(&mut h, 2, 2, &Z::from(-5), 9, &Options::new()), Err(Error::Invalid { .. })));
}

#[test]
fn false_bounds_are_explained() {
    for (method, _) in METHODS {
        let is_multivariate = matches!(method, Method::Mrfunsi1 | Method::Mrfunsi2);
        let true_shape = shape(if is_multivariate { 2 } else { 1 }, 6, 7, 1000);
        let mut false_shapes = vec![Shape { height: 20, ..true_shape }];
        if matches!(method, Method::Urfunsi1 | Method::Urfunsi2 | Method::Mrfunsi1) {
            false_shapes.push(Shape { terms: 5, ..true_shape });
        }
        if !matches!(method, Method::Urfunsi1 | Method::Urfunsi2) {
            false_shapes.push(Shape { degree: 6, ..true_shape });
        }
        for bounds in false_shapes {
            let mut h = Planted::<Engine>::random(true_shape, 1);
            assert_not_within_bounds(bounds.options::<Engine>(method).recover(&mut h));
        }
        let mut large_constant = from_fn(0, |_: &[Z]| Z::from(1000));
        assert_not_within_bounds(shape(0, 5, 5, 9).options::<Engine>(method).recover(&mut large_constant));
    }
}

/// Under a very loose height, every multiple passes the sieve and has too many terms.
#[test]
fn a_search_that_the_sieve_cannot_shorten_still_ends() {
    let mut h = Planted::<Engine>::random(shape(1, 40, 200, 1), 1);
    assert_not_within_bounds(shape(1, 39, 200, 1 << 100).options::<Engine>(Method::Urfunsi1).recover(&mut h));
}

#[test]
fn the_check_refuses_what_fits_the_papers_points() {
    // At URFunSI1's point 3 this equals x², which is within the bounds.
    let mut h = quotient::<Engine>(&[0, 3], &[1]);
    let outcome = shape(1, 1, 2, 1).options::<Engine>(Method::Urfunsi1).recover(&mut h);
    assert!(assert_not_within_bounds(outcome).contains("failed the check"));

    // The check alone has a negative point.
    for (method, _) in METHODS {
        let mut outputs = from_fn(1, |x: &[Z]| [x[0].clone(), x[0].clone().abs()]);
        let message =
            assert_not_within_bounds(shape(1, 2, 2, 2).options::<Engine>(method).recover(&mut outputs));
        assert!(message.contains("output 2"), "{message}");
    }
}

#[test]
fn a_factor_out_of_reach_needs_another_method() {
    let product = |x: &Z, sign: i64| (1..=20).map(|i| x + sign * i).product::<Z>();
    let mut h = from_fn(1, |x: &[Z]| Fraction::new(product(&x[0], 1), product(&x[0], -1)));
    let mut coefficients = vec![Z::one()];
    for i in 1..=20 {
        let shifted = [Z::from(0)].into_iter().chain(coefficients.clone());
        coefficients =
            shifted.zip(coefficients.iter().chain([&Z::from(0)])).map(|(a, b)| a + i * b).collect();
    }
    let bounds = Options::new().terms(21).degree(20).height(coefficients.iter().max().unwrap());
    for &(method, _) in &METHODS[1..] {
        assert_not_within_bounds(bounds.clone().method(method).recover(&mut h));
    }
    for method in [Method::Urfunsi0, Method::Auto] {
        let found = bounds.clone().method(method).recover(&mut h).unwrap();
        assert!(found.functions()[0].numerator().terms().rev().map(|term| term.1).eq(&coefficients));
    }
}

#[test]
fn huge_points_are_refused_before_any_probe() {
    let cases = [
        (Method::Urfunsi0, shape(1, 2, 1_000_000, 9)),
        (Method::Urfunsi0, shape(1, 2, 3000, 9)),
        (Method::Urfunsi0, shape(1, 2, u64::MAX, 9)),
        (Method::Urfunsip, shape(1, 2, 1 << 40, 9)),
        (Method::Urfunsip, shape(1, 2, u64::MAX, 9)),
        (Method::Mrfunsi1, shape(10, 2, 20, 9)),
        (Method::Mrfunsi1, shape(2, u64::MAX, u64::MAX, 9)),
        (Method::Mrfunsi2, shape(10, 2, 20, 9)),
        (Method::Mrfunsi2, shape(5000, 2, 1, 9)),
    ];
    for (method, shape) in cases {
        let mut h = from_fn(shape.variables, |x: &[Z]| x[0].clone());
        let (outcome, points) = watch(&mut h, &shape.options::<Engine>(method));
        assert!(matches!(outcome, Err(Error::TooLarge { bits, limit, .. }) if bits > limit), "{outcome:?}");
        assert!(points.is_empty());
    }
}

#[test]
fn the_forecast_is_the_size_of_the_value() {
    let shape = shape(1, 5, 30, 9);
    let (mut h, options) = (Planted::<Engine>::random(shape, 1), shape.options::<Engine>(Method::Urfunsi0));
    let actual = h.f.evaluate(&watch(&mut h.clone(), &options).1[0]).unwrap().bits();
    let Err(Error::TooLarge { bits, .. }) = options.max_bits(actual / 2).recover(&mut h) else { panic!() };
    assert!(bits.abs_diff(actual) < 10, "{bits} for {actual}");
}

#[test]
fn a_box_that_is_never_defined() {
    for (method, _) in METHODS {
        let outcome =
            shape(1, 2, 2, 2).options::<Engine>(method).recover(&mut from_fn(1, |_: &[Z]| None::<Z>));
        assert!(matches!(outcome, Err(Error::Undefined { .. })), "{outcome:?}");
    }
}
