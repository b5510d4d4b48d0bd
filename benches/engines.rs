//! The same code on each engine: the methods, the algebra, a sparse system, and the primitives that explain their differences.
//!
//!     cargo bench --all-features --bench engines              about two minutes
//!     cargo bench --all-features --bench engines -- --quick   fewer samples
//!
//! Every time is the CPU time of one thread.

#![cfg_attr(not(any(feature = "malachite", feature = "num-bigint", feature = "rug")), allow(dead_code))]

#[path = "../tests/paper/planted.rs"]
mod planted;
#[allow(dead_code)]
#[path = "../tests/support/planted.rs"]
mod polynomials;

use std::hint::black_box;
use std::time::Duration;

use cpu_time::ProcessTime;
use criterion::{Criterion, SamplingMode};
use planted::{Planted, Shape};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ratlift::jobs::Selection;
use ratlift::text::Reader;
use ratlift::{Int, Integer, Method, Options, paper};

const PRIMITIVE_BITS: [u64; 2] = [10_000, 1_000_000];

/// Each workload with the methods that run on it.
const WORKLOADS: [(Shape, &[Method]); 3] = [
    (Shape { variables: 1, terms: 20, degree: 60, height: 100 }, &[Method::Urfunsi0, Method::Auto]),
    (
        Shape { variables: 1, terms: 200, degree: 4000, height: 100 },
        &[Method::Urfunsi1, Method::Urfunsi2, Method::Urfunsip, Method::Auto],
    ),
    (
        Shape { variables: 3, terms: 30, degree: 12, height: 100 },
        &[Method::Mrfunsi1, Method::Mrfunsi2, Method::Auto],
    ),
];

fn measure<I: Integer, T>(criterion: &mut Criterion, name: &str, mut job: impl FnMut() -> T) {
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat).bench_function(I::NAME, |bencher| {
        bencher.iter_custom(|repeats| {
            let start = ProcessTime::now();
            (0..repeats).for_each(|_| drop(black_box(job())));
            start.elapsed()
        });
    });
}

fn primitives<I: Integer>(criterion: &mut Criterion) {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for bits in PRIMITIVE_BITS {
        let mut draw = |bits: u64| {
            Int::<I>::from_limbs(false, &(0..bits / 64).map(|_| random.random()).collect::<Vec<_>>())
        };
        let (a, b, double) = (draw(bits), draw(bits), draw(2 * bits));
        let (decimal, radix, height) = (a.to_string(), Int::from(2001), Int::from(1000));
        let name = |primitive: &str| format!("{primitive}, {bits} bits");
        measure::<I, _>(criterion, &name("product"), || &a * &b);
        measure::<I, _>(criterion, &name("division"), || double.floor_div_rem(&b));
        measure::<I, _>(criterion, &name("gcd"), || a.gcd(&b));
        measure::<I, _>(criterion, &name("UPolySIMod"), || paper::upoly_si_mod(&a, &radix, &height));
        measure::<I, _>(criterion, &name("decimal printing"), || a.to_string());
        measure::<I, _>(criterion, &name("decimal parsing"), || decimal.parse::<Int<I>>());
    }
}

fn methods<I: Integer>(criterion: &mut Criterion) {
    for (shape, methods) in WORKLOADS {
        let mut h = Planted::<I>::random(shape, 1);
        for &method in methods {
            let (options, Shape { variables, terms, degree, .. }) =
                (shape.options::<I>(method).threads(1), shape);
            let name =
                format!("{}, n={variables} T={terms} D={degree}", format!("{method:?}").to_lowercase());
            measure::<I, _>(criterion, &name, || {
                let found = options.recover(&mut h).unwrap();
                assert!(h.is(&found.functions()[0]));
            });
        }
    }
}

/// The jobs of `benches/arithmetic`, on a dense and a sparse workload.
fn algebra<I: Integer>(criterion: &mut Criterion) {
    for workload in ["U2", "M4"] {
        let mut planter = polynomials::Planter::new(1);
        let [[f, g], [p, q]] = [(); 2].map(|()| planter.workload::<I>(workload, 1).unwrap());
        let (left, right, a, b) = (&f / &g, &p / &q, &f * &p, &g * &p);
        let name = |job: &str| format!("{job}, {workload}");
        measure::<I, _>(criterion, &name("polynomial product"), || &f * &g);
        measure::<I, _>(criterion, &name("sum of functions"), || &left + &right);
        measure::<I, _>(criterion, &name("polynomial gcd"), || a.gcd(&b).unwrap());
        if workload == "M4" {
            measure::<I, _>(criterion, &name("factors"), || a.factor().unwrap());
        }
    }
}

/// The chance that a walk on a square grid, with two parameters, leaves it on the right.
fn sparse_system<I: Integer>(criterion: &mut Criterion) {
    const SIDE: usize = 9;
    let value = |i: usize, j: usize| match (i, j) {
        (_, SIDE) => "1".to_owned(),
        (0 | SIDE, _) | (_, 0) => "0".to_owned(),
        _ => format!("x[{i},{j}]"),
    };
    let equation = |(i, j): (usize, usize)| {
        let [up, down, left, right] = [value(i - 1, j), value(i + 1, j), value(i, j - 1), value(i, j + 1)];
        format!("2*x[{i},{j}] = p*{up} + (1 - p)*{down} + q*{left} + (1 - q)*{right};")
    };
    let text: String = (1..SIDE).flat_map(|i| (1..SIDE).map(move |j| (i, j))).map(equation).collect();
    let equations = Reader::new().unknowns(["x"]).read_equations(text).unwrap();
    let (wanted, options) = (Selection::new().want(["x[1,1]"]), Options::new().threads(1));
    measure::<I, _>(criterion, &format!("sparse system, {} equations", equations.len()), || {
        equations.solve::<I>(&wanted, &options).unwrap()
    });
}

/// Defines `<name>_benches` for each engine that is compiled in, and a `main` that runs them.
macro_rules! engines {
    ($($feature:literal $engine:ident),*) => {
        paste::paste! {
            $(#[cfg(feature = $feature)]
            fn [<$engine:snake _benches>](criterion: &mut Criterion) {
                primitives::<ratlift::engines::$engine>(criterion);
                methods::<ratlift::engines::$engine>(criterion);
                algebra::<ratlift::engines::$engine>(criterion);
                sparse_system::<ratlift::engines::$engine>(criterion);
            })*

            fn main() {
                let criterion = &mut Criterion::default()
                    .sample_size(10)
                    .nresamples(2000)
                    .warm_up_time(Duration::from_millis(200))
                    .measurement_time(Duration::from_millis(800))
                    .configure_from_args();
                $(#[cfg(feature = $feature)]
                [<$engine:snake _benches>](criterion);)*
                criterion.final_summary();
            }
        }
    };
}

engines!("num-bigint" NumBigint, "rug" Rug, "malachite" Malachite);
