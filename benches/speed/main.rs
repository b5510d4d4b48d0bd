//! One measurement, as a line of JSON. `run.py` drives this and the peers.
//!
//! `TOOL NAME SCALE`, where `NAME` is a workload or a file and `TOOL` is one of:
//! - `describe`: the workload's text, and its value at the comparison point by plain arithmetic.
//! - `ratlift`: a planted box returns `f(x)` and `g(x)` as they come; anything else is read as text.
//! - `reduced`: the same, but a planted box reduces each value, as a box on rationals would.
//! - `text`: even a planted function is read as text.
//! - `zippel`: zippel-interp, over one prime.
//!
//! The variable `ROUTE` forces a route.
//!
//! `replay EQUATIONS WANTED` gives the steps of a system's tape, and the nanoseconds of one in vectors and without.

mod modular;
#[allow(dead_code)]
#[path = "../../tests/support/planted.rs"]
mod planted;
mod workloads;

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use cpu_time::ProcessTime;
use modular::{PRIME, Residues, invert, mul, value_of_name};
use ratlift::engines::Malachite;
use ratlift::text::Reader;
use ratlift::{Fraction, Int, Options, RationalFunction, Route, from_fn};
use serde_json::{Value, json};
use workloads::{Pair, Workload};

/// A short job is repeated for this long, and its best run counts.
const LEAST_SECONDS: f64 = 0.4;

fn best_of<T>(mut job: impl FnMut() -> T) -> (f64, T) {
    let (start, mut best) = (Instant::now(), f64::MAX);
    loop {
        let clock = ProcessTime::now();
        let result = job();
        best = best.min(clock.elapsed().as_secs_f64());
        if start.elapsed().as_secs_f64() > LEAST_SECONDS {
            return (best, result);
        }
    }
}

fn peak_bytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find(|line| line.starts_with("VmHWM"))?;
    Some(1024 * line.split_whitespace().nth(1)?.parse::<u64>().ok()?)
}

type Found = (Vec<String>, Vec<RationalFunction<Malachite>>);

fn measure(job: impl Fn(&Options) -> Found) -> Value {
    let route = match std::env::var("ROUTE").as_deref() {
        Ok("exact") => Route::Exact,
        Ok("residues") => Route::Residues,
        _ => Route::Auto,
    };
    let probes = Arc::new(AtomicU64::new(0));
    let counted = Arc::clone(&probes);
    let options = Options::new().threads(1).route(route).max_bits(1 << 32).progress(move |progress| {
        counted.store(progress.probe, Ordering::Relaxed);
        ControlFlow::Continue(())
    });
    let (seconds, (names, functions)) = best_of(|| job(&options));
    let peak = peak_bytes();
    let point: Vec<u64> = names.iter().map(|name| value_of_name(name)).collect();
    let sides = || functions.iter().map(|h| [h.numerator(), h.denominator()]);
    let values =
        sides().map(|[f, g]| mul(Residues::new(f).at(&point), invert(Residues::new(g).at(&point)).unwrap()));
    let terms = sides().map(|[f, g]| f.terms().len() + g.terms().len());
    let height = sides().flatten().flat_map(|side| side.terms()).map(|term| term.1.bits()).max();
    json!({
        "seconds": seconds, "peak": peak, "probes": probes.load(Ordering::Relaxed), "height": height,
        "values": values.collect::<Vec<_>>(), "terms": terms.collect::<Vec<_>>(),
    })
}

fn from_values(pairs: &[Pair], names: &[String], reduce: bool, options: &Options) -> Found {
    let value = |[f, g]: &Pair, point: &[Int<Malachite>]| {
        let value = Fraction::new(f.evaluate(point).unwrap(), g.evaluate(point).unwrap());
        if reduce { value.map(Fraction::reduced) } else { value }
    };
    let function = |point: &[Int<Malachite>]| pairs.iter().map(|pair| value(pair, point)).collect::<Vec<_>>();
    (names.to_vec(), options.recover(&mut from_fn(names.len(), function)).unwrap().into_functions())
}

fn from_text(text: &str, job: &str, options: &Options) -> Found {
    let document = Reader::new().read(text).unwrap();
    let answer = match job {
        "det" => document.determinant(options),
        "inverse" => document.inverse(options),
        "solve" => document.solve(options),
        _ => document.simplify(options),
    };
    (document.variables().to_vec(), answer.unwrap().into_functions())
}

/// Each output in turn, with the box's answers kept for the others.
fn zippel(workload: Workload) -> Value {
    let (names, is_polynomial) = (workload.names(), workload.job() == "det");
    let (n, field_box) = (names.len(), workload.field_box());
    let point: Vec<u64> = names.iter().map(|name| value_of_name(name)).collect();
    let outputs = field_box(&point).unwrap().len();
    let (seconds, (probes, found)) = best_of(|| {
        let (answers, probes) = (Mutex::new(HashMap::new()), Mutex::new(0_u64));
        let ask = |x: &[u64]| {
            *probes.lock().unwrap() += 1;
            field_box(x)
        };
        let recover = |output: usize| {
            let value = |x: &[u64], _| match outputs {
                1 => Some(ask(x)?[0]),
                _ => Some(
                    answers.lock().unwrap().entry(x.to_vec()).or_insert_with(|| ask(x)).as_ref()?[output],
                ),
            };
            if is_polynomial {
                return Some((zippel_interp::interpolate(&value, n, PRIME, 1)?, None));
            }
            zippel_interp::reconstruct(&value, n, PRIME, 1).map(|h| (h.num, Some(h.den)))
        };
        let found: Option<Vec<_>> = (0..outputs).map(recover).collect();
        (probes.into_inner().unwrap(), found)
    });
    let Some(found) = found else { return json!({"status": "gives up"}) };
    let values = found.iter().map(|(f, g)| {
        mul(f.eval(&point, PRIME), g.as_ref().map_or(1, |g| invert(g.eval(&point, PRIME)).unwrap()))
    });
    json!({"seconds": seconds, "peak": peak_bytes(), "probes": probes, "values": values.collect::<Vec<_>>()})
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let [tool, name, scale] = &arguments[..] else {
        return eprintln!("run benches/speed/run.py instead");
    };
    if tool == "replay" {
        let [equations, wanted] =
            [name, scale].map(|path| ratlift::text::read_file(Some(path.as_ref())).unwrap());
        let (equations, wanted) =
            (Reader::new().read_equations(equations).unwrap(), wanted.lines().collect::<Vec<_>>());
        let (steps, [vector, twin]) = ratlift::jobs::replay_costs(&equations, &wanted).unwrap();
        return println!("{}", json!([steps, vector, twin]));
    }
    let report = match (tool.as_str(), Workload::new(name, scale.parse().unwrap())) {
        (job, None) => {
            let text = ratlift::text::decode(std::fs::read(name).unwrap()).unwrap();
            measure(|options| from_text(&text, job, options))
        }
        ("describe", Some(workload)) => {
            let (names, job, text) = (workload.names(), workload.job(), workload.text());
            let values =
                workload.field_box()(&names.iter().map(|name| value_of_name(name)).collect::<Vec<_>>());
            json!({"names": names, "job": job, "text": text, "values": values})
        }
        ("zippel", Some(workload)) => zippel(workload),
        (_, Some(workload)) => match &workload {
            Workload::Planted(pairs) if tool != "text" => {
                measure(|options| from_values(pairs, &workload.names(), tool == "reduced", options))
            }
            _ => {
                let (text, job) = (workload.text(), workload.job());
                drop(workload);
                measure(|options| from_text(&text, job, options))
            }
        },
    };
    println!("{report}");
}
