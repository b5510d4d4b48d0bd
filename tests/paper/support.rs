//! Literal functions, and what the tests know about each method.

use ratlift::{BlackBox, Error, Int, Integer, Method, Options, Polynomial, Recovered, from_fn};

use crate::planted::{Planted, Shape};

/// The engine for tests whose logic does not depend on it, and that take too long to run on all.
#[cfg(feature = "malachite")]
pub type Engine = ratlift::engines::Malachite;
#[cfg(all(feature = "num-bigint", not(feature = "malachite")))]
pub type Engine = ratlift::engines::NumBigint;
#[cfg(not(any(feature = "malachite", feature = "num-bigint")))]
pub type Engine = ratlift::engines::Rug;

/// Each method with its number of probes in the paper; the last two are multivariate.
pub const METHODS: [(Method, u64); 6] = [
    (Method::Urfunsi0, 1),
    (Method::Urfunsi1, 1),
    (Method::Urfunsi2, 2),
    (Method::Urfunsip, 2),
    (Method::Mrfunsi1, 1),
    (Method::Mrfunsi2, 2),
];

pub const fn shape(variables: usize, terms: u64, degree: u64, height: i128) -> Shape {
    Shape { variables, terms, degree, height }
}

/// From its coefficients, the constant first.
pub fn polynomial<I: Integer>(coefficients: &[i64]) -> Polynomial<I> {
    Polynomial::from_terms(1, (0..).zip(coefficients).map(|(exponent, &c)| ([exponent], Int::from(c))))
        .unwrap()
}

pub fn quotient<I: Integer>(f: &[i64], g: &[i64]) -> Planted<I> {
    Planted { f: polynomial(f), g: polynomial(g) }
}

/// The least bounds that are true of `h`.
pub fn exact_options<I: Integer>(h: &Planted<I>, method: Method) -> Options {
    let height = h.f.terms().chain(h.g.terms()).map(|term| term.1.clone().abs()).max().unwrap();
    let terms = h.f.terms().len().max(h.g.terms().len()) as u64;
    Options::new().method(method).terms(terms).degree(h.f.degree().max(h.g.degree())).height(&height)
}

type Point<I> = Vec<Int<I>>;

/// The outcome of a recovery, and the points that it asked for.
pub fn watch<I: Integer>(
    black_box: &mut dyn BlackBox<I>,
    options: &Options,
) -> (Result<Recovered<I>, Error>, Vec<Point<I>>) {
    let mut points = Vec::new();
    let outcome = options.recover(&mut from_fn(black_box.variables(), |point: &[Int<I>]| {
        points.push(point.to_vec());
        black_box.evaluate(point)
    }));
    (outcome, points)
}

/// Asserts that `options` recovers exactly `h`, and returns the number of probes.
pub fn assert_recovers<I: Integer>(h: &Planted<I>, options: &Options) -> u64 {
    let found = options.recover(&mut h.clone()).unwrap_or_else(|error| panic!("{error}: {h:?}, {options:?}"));
    assert!(h.is(&found.functions()[0]), "{found:?} for {h:?}, {options:?}");
    found.probes()
}
