//! The paper's experiments, as CSV on standard output. `plot.py` runs this and draws the figures.
//!
//! Each row is the mean CPU time, in milliseconds on one thread, over five random functions:
//!
//! - `base`: the paper's base case, reading `f` and `g` from their own values at the least point.
//! - `evaluate`: inside the box, computing `f(x)` and `g(x)` at every probe, the check included.
//! - `reduce`: inside the box, the gcds that put the values at the paper's points in lowest terms.
//! - `method`: everything else.

#![cfg_attr(not(any(feature = "malachite", feature = "num-bigint", feature = "rug")), allow(dead_code))]

#[path = "../../tests/paper/planted.rs"]
mod planted;

use cpu_time::ProcessTime;
use planted::{Planted, Shape};
use ratlift::{BlackBox, Error, Fraction, Int, Integer, Method, paper};

/// As in the paper.
const FUNCTIONS: u64 = 5;

const UNIVARIATE: Shape = Shape { variables: 1, terms: 1000, degree: 10_000, height: 100 };
const MULTIVARIATE: Shape = Shape { variables: 3, terms: 30, degree: 15, height: 100 };
const HEIGHTS: [i128; 5] = [10, 1000, 100_000, 10_000_000, 1_000_000_000];

/// Each bound in turn takes these values, while the others stay as in `centre`.
struct Sweeps {
    centre: Shape,
    methods: &'static [Method],
    terms: [u64; 5],
    degrees: [u64; 5],
}

const SWEEPS: [Sweeps; 2] = [
    Sweeps {
        centre: UNIVARIATE,
        methods: &[Method::Urfunsi1, Method::Urfunsi2, Method::Urfunsip],
        terms: [16, 64, 250, 1000, 4000],
        degrees: [2500, 5000, 10_000, 20_000, 40_000],
    },
    Sweeps {
        centre: MULTIVARIATE,
        methods: &[Method::Mrfunsi1, Method::Mrfunsi2],
        terms: [10, 20, 40, 80, 160],
        degrees: [5, 10, 20, 30, 40],
    },
];

/// Adds the CPU time of `job` to `milliseconds`.
fn timed<T>(milliseconds: &mut f64, job: impl FnOnce() -> T) -> T {
    let start = ProcessTime::now();
    let result = job();
    *milliseconds += 1e3 * start.elapsed().as_secs_f64();
    result
}

/// A planted function that answers in lowest terms, as the paper's boxes do, and keeps its own times.
struct TimedBox<I: Integer> {
    planted: Planted<I>,
    evaluate: f64,
    reduce: f64,
}

impl<I: Integer> BlackBox<I> for TimedBox<I> {
    fn variables(&self) -> usize {
        self.planted.variables()
    }

    fn evaluate(&mut self, point: &[Int<I>]) -> Result<Option<Vec<Fraction<I>>>, Error> {
        let values = timed(&mut self.evaluate, || self.planted.evaluate(point))?;
        // The check, whose point alone is negative, needs no gcd; one would flatter every ratio.
        if point[0].is_negative() {
            return Ok(values);
        }
        Ok(timed(&mut self.reduce, || {
            values.map(|values| values.into_iter().map(Fraction::reduced).collect())
        }))
    }
}

fn base_case<I: Integer>(h: &Planted<I>, shape: Shape) -> f64 {
    let (height, mut milliseconds) = (Int::from(shape.height), 0.0);
    let mut point = vec![2 * &height + 1];
    while point.len() < shape.variables {
        point.push(point[point.len() - 1].pow(shape.degree + 1));
    }
    for side in [&h.f, &h.g] {
        let value = side.evaluate(&point).unwrap();
        let read = || paper::mpoly_si_mod(&value, &point, Some(shape.terms), shape.degree, &height);
        assert_eq!(timed(&mut milliseconds, read).unwrap().as_ref(), Some(side));
    }
    milliseconds
}

fn print_rows<I: Integer>(varying: &str, shape: Shape, methods: &[Method]) {
    let functions: Vec<Planted<I>> = (0..FUNCTIONS).map(|seed| Planted::random(shape, seed)).collect();
    let base: f64 = functions.iter().map(|h| base_case(h, shape)).sum();
    for &method in methods {
        let (mut total, mut evaluate, mut reduce) = (0.0, 0.0, 0.0);
        for (seed, h) in (0..).zip(&functions) {
            let options = shape.options::<I>(method).seed(seed).threads(1);
            let mut black_box = TimedBox { planted: h.clone(), evaluate, reduce };
            let found = timed(&mut total, || options.recover(&mut black_box)).unwrap();
            assert!(h.is(&found.functions()[0]));
            (evaluate, reduce) = (black_box.evaluate, black_box.reduce);
        }
        let times = [base, evaluate, reduce, total - evaluate - reduce];
        let means = times.map(|sum| format!("{:.4}", sum / FUNCTIONS as f64)).join(",");
        let Shape { variables, terms, degree, height } = shape;
        println!("{},{method:?},{varying},{variables},{terms},{degree},{height},{means}", I::NAME);
    }
}

fn every_sweep<I: Integer>() {
    for Sweeps { centre, methods, terms, degrees } in SWEEPS {
        terms.into_iter().for_each(|terms| print_rows::<I>("T", Shape { terms, ..centre }, methods));
        degrees.into_iter().for_each(|degree| print_rows::<I>("D", Shape { degree, ..centre }, methods));
        HEIGHTS.into_iter().for_each(|height| print_rows::<I>("C", Shape { height, ..centre }, methods));
    }
}

/// The rows that compare the two fast engines on the two-point methods.
#[cfg(all(feature = "rug", feature = "malachite"))]
fn degree_sweep<I: Integer>() {
    for degree in SWEEPS[0].degrees {
        print_rows::<I>("D", Shape { degree, ..UNIVARIATE }, &[Method::Urfunsi2, Method::Urfunsip]);
    }
}

fn main() {
    // `cargo test --all-targets` runs this too, without the flag and unoptimised.
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    println!("engine,algorithm,varying,n,T,D,C,base,evaluate,reduce,method");
    #[cfg(feature = "malachite")]
    every_sweep::<ratlift::engines::Malachite>();
    #[cfg(all(feature = "rug", feature = "malachite"))]
    degree_sweep::<ratlift::engines::Rug>();
    #[cfg(all(feature = "rug", not(feature = "malachite")))]
    every_sweep::<ratlift::engines::Rug>();
    #[cfg(all(feature = "num-bigint", not(any(feature = "malachite", feature = "rug"))))]
    every_sweep::<ratlift::engines::NumBigint>();
}
