//! Boxes that compute no rational function, fail, or are too large.

use std::ops::ControlFlow;

use ratlift::{Error, Fraction, Method, Options, from_fn, recover};

use crate::support::Engine;
use crate::support::planted::Planter;

type Int = ratlift::Int<Engine>;

fn assert_not_rational(name: &str, variables: usize, mut function: impl FnMut(&[Int]) -> Int) {
    for seed in 0..12 {
        let method = [Method::Auto, Method::Sparse, Method::Dense][seed as usize % 3];
        let outcome =
            Options::new().seed(seed).method(method).recover(&mut from_fn(variables, &mut function));
        assert!(
            matches!(outcome, Err(Error::NotRational { output: 0, .. })),
            "{name}, seed {seed}: {outcome:?}"
        );
    }
}

#[test]
fn what_is_not_rational_is_refused() {
    let mut planter = Planter::new(8);
    for variables in [0, 1, 2, 4] {
        assert_not_rational("noise", variables, |_| planter.coefficient(100));
    }
    for variables in [1, 3] {
        assert_not_rational("growing noise", variables, |p| planter.coefficient(2 * p[0].bits()));
        for divisor in [2, 3, 5, 1000] {
            assert_not_rational("floor", variables, |p| &p[0] / divisor);
        }
        assert_not_rational("absolute value", variables, |p| p[0].clone().abs());
        assert_not_rational("logarithm", variables, |p| p[0].bits().into());
    }
    for variable in 0..8 {
        assert_not_rational("floor in one of many", 8, |p| &p[variable] / 2 * &p[7 - variable]);
    }
    assert_not_rational("floor of a quotient", 2, |p| p[0].pow(3) / (&p[1] + 1));
    assert_not_rational("floor of a mean", 2, |p| (&p[0] + &p[1]) / 2);
    assert_not_rational("distance", 2, |p| (&p[0] - &p[1]).abs());
    assert_not_rational("maximum", 4, |p| p[1].clone().max(p[3].clone()) * &p[0]);
}

#[test]
fn a_box_that_is_never_defined_is_reported() {
    assert!(matches!(
        recover(2, |p: &[Int]| Fraction::new(p[0].clone(), &p[1] - &p[1])),
        Err(Error::Undefined { .. })
    ));
}

#[test]
fn the_error_of_a_box_arrives_intact() {
    let failing = |_: &[Int]| Err::<Int, _>(std::io::Error::from(std::io::ErrorKind::TimedOut));
    let Err(Error::BlackBox(source)) = recover(1, failing) else { panic!("expected the box's error") };
    assert_eq!(source.downcast_ref::<std::io::Error>().unwrap().kind(), std::io::ErrorKind::TimedOut);
}

#[test]
fn a_changing_number_of_outputs_is_the_fault_of_the_box() {
    let mut calls = 0;
    let growing = |p: &[Int]| {
        calls += 1;
        vec![p[0].clone(); calls]
    };
    assert!(recover(1, growing).unwrap_err().to_string().contains("from 1 to 2"));
}

#[test]
fn too_large_an_answer_is_forecast() {
    for (variables, exponent) in [(1, 3000), (3, 400), (9, 400)] {
        let power = |p: &[Int]| (p.iter().cloned().sum::<Int>() + 1).pow(exponent);
        let error = Options::new().max_bits(1 << 20).recover(&mut from_fn(variables, power)).unwrap_err();
        assert!(matches!(error, Error::TooLarge { bits, limit: 0x10_0000, .. } if bits > 1 << 20), "{error}");
        assert!(error.to_string().contains("option `max_bits`"));
    }
}

#[test]
fn the_progress_hook_can_cancel() {
    let stop_at_second = |progress: &ratlift::Progress| {
        if progress.probe == 2 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let mut calls = 0;
    let counted = |p: &[Int]| {
        calls += 1;
        p[0].clone()
    };
    let outcome = Options::new().progress(stop_at_second).recover(&mut from_fn(1, counted));
    assert!(matches!(outcome, Err(Error::Cancelled)));
    assert_eq!(calls, 1);
}
