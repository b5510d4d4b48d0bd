//! One measurement of the algebra, as a line of JSON. `benches/speed/arithmetic.py` drives this and FLINT.
//!
//! - `operands NAME` prints four polynomials in the shape of a planted workload.
//! - `JOB FILE` times a job on the polynomials in that file, and prints a summary of each result.

#[allow(dead_code)]
#[path = "../speed/modular.rs"]
mod modular;
#[allow(dead_code)]
#[path = "../../tests/support/planted.rs"]
mod planted;

use cpu_time::ProcessTime;
use modular::{Residues, value_of_name};
use ratlift::engines::Malachite;
use serde_json::{Value, json};

type Polynomial = ratlift::Polynomial<Malachite>;
type RationalFunction = ratlift::RationalFunction<Malachite>;

/// As in `peers.py`: a short job is repeated for this long, and its best run counts.
const LEAST_SECONDS: f64 = 0.4;

/// Times `job`, but not the making of its `input`.
fn best_of<A, T>(input: impl Fn() -> A, job: impl Fn(A) -> T) -> (f64, T) {
    let (start, mut best) = (ProcessTime::now(), f64::MAX);
    loop {
        let (input, clock) = (input(), ProcessTime::now());
        let result = job(input);
        best = best.min(clock.elapsed().as_secs_f64());
        if start.elapsed().as_secs_f64() > LEAST_SECONDS {
            return (best, result);
        }
    }
}

fn write(polynomial: &Polynomial) -> Value {
    polynomial.terms().map(|(row, coefficient)| json!([row, coefficient.to_string()])).collect()
}

fn read(path: &str) -> Vec<Polynomial> {
    let all: Vec<Vec<(Vec<u32>, String)>> = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    let polynomial = |terms: &Vec<(Vec<u32>, String)>| {
        Polynomial::from_terms(
            terms[0].0.len(),
            terms.iter().map(|(row, digits)| (row, digits.parse().unwrap())),
        )
    };
    all.iter().map(|terms| polynomial(terms).unwrap()).collect()
}

/// The number of terms, the value at the comparison point, and the exponent.
fn summary(polynomial: &Polynomial, exponent: i64) -> Value {
    let point: Vec<u64> = (0..polynomial.variables()).map(|x| value_of_name(&format!("x{x}"))).collect();
    json!([polynomial.terms().len(), Residues::new(polynomial).at(&point), exponent])
}

fn measure(job: &str, given: &[Polynomial]) -> (f64, Vec<Value>) {
    let whole = |(seconds, f): (f64, Polynomial)| (seconds, vec![summary(&f, 1)]);
    let sides = |(seconds, h): (f64, RationalFunction)| {
        (seconds, vec![summary(h.numerator(), 1), summary(h.denominator(), -1)])
    };
    match (job, given) {
        ("product", [f, g, ..]) => whole(best_of(|| (), |()| f * g)),
        ("sum", [f, g, p, q]) => {
            let (left, right) = (f / g, p / q);
            sides(best_of(|| (), |()| &left + &right))
        }
        ("gcd", [f, g, common, _]) => {
            let (a, b) = (f * common, g * common);
            whole(best_of(|| (), |()| a.gcd(&b).unwrap()))
        }
        ("cancel", [f, g, common, _]) => {
            let pair = (f * common, g * common);
            sides(best_of(|| pair.clone(), |(a, b)| RationalFunction::new(a, b).unwrap()))
        }
        ("coprime", [f, g, ..]) => {
            sides(best_of(|| (f.clone(), g.clone()), |(a, b)| RationalFunction::new(a, b).unwrap()))
        }
        ("factor", all) => {
            let (seconds, found) =
                best_of(|| (), |()| all.iter().map(|f| f.factor().unwrap()).collect::<Vec<_>>());
            let factors = || found.iter().flat_map(|factored| factored.factors());
            assert!(factors().all(|factor| factor.is_irreducible));
            (seconds, factors().map(|factor| summary(&factor.polynomial, factor.exponent)).collect())
        }
        _ => panic!("there is no job {job} for {} polynomials", given.len()),
    }
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let [job, subject] = &arguments[..] else { return eprintln!("run benches/speed/arithmetic.py instead") };
    if job == "operands" {
        let mut planter = planted::Planter::new(1);
        let pairs = [(); 2].map(|()| planter.workload(subject, 1).unwrap());
        println!("{}", pairs.iter().flatten().map(write).collect::<Value>());
    } else {
        let (seconds, results) = measure(job, &read(subject));
        println!("{}", json!({"seconds": seconds, "results": results}));
    }
}
