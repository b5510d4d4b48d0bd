//! Reading and writing, through the library.

#![cfg(any(feature = "malachite", feature = "num-bigint", feature = "rug"))]

mod building;
mod cases;
#[path = "../support/engines.rs"]
mod engines;
mod equations;
mod faults;
mod formats;
mod layouts;
mod limits;
mod matrices;
mod naive;
mod properties;
mod reading;
mod rules;
mod saved;
mod solutions;
mod support;

use ratlift::text::Reader;

use engines::Engine;
use support::{notes, one_line, outcome, path, perform, read};

/// Checks `(input, expected)` pairs. An expected `error: X` must be an error that contains `X`.
#[track_caller]
fn check_with(reader: &Reader, command: &str, cases: &[(&str, &str)]) {
    let failure = |&(input, expected): &(&str, &str)| {
        let found = outcome(command, reader.read(input));
        let agrees = match expected.strip_prefix("error: ") {
            Some(part) => found.starts_with("error: ") && found.contains(part),
            None => found == expected,
        };
        (!agrees).then(|| format!("{input:.200?}\n  gave     {found:.300}\n  expected {expected}"))
    };
    let failures: Vec<String> = cases.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    check_with(&Reader::new(), "simplify", cases);
}
