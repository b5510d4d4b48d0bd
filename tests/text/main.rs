//! Reading and writing, through the library.

#![cfg(any(feature = "malachite", feature = "num-bigint", feature = "rug"))]

mod cases;
mod data;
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

use std::path::{Path, PathBuf};

use ratlift::text::{Answer, Document, Format, Reader};
use ratlift::{Error, Options};

use engines::Engine;

fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

#[track_caller]
fn read(text: &str) -> Document {
    Reader::new().read(text).unwrap_or_else(|error| panic!("{error}\nin {text:.300}"))
}

fn perform(command: &str, document: &Document) -> Result<Answer<Engine>, Error> {
    let options = Options::new();
    match command {
        "simplify" => document.simplify(&options),
        "det" => document.determinant(&options),
        "inverse" => document.inverse(&options),
        "solve" => document.solve(&options),
        "rref" => document.rref(&options),
        _ => panic!("unknown command {command}"),
    }
}

/// The answer in plain format, on one line.
fn one_line(answer: &Answer<Engine>) -> String {
    answer.display(Format::Plain).unwrap().to_string().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The plain answer on one line, or `error: ` and the message with its place.
fn outcome(command: &str, document: Result<Document, Error>) -> String {
    let answer = document.and_then(|document| {
        perform(command, &document).map_err(|error| document.locate(&error).map_or(error, Error::Text))
    });
    answer.map_or_else(|error| format!("error: {error}"), |answer| one_line(&answer))
}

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

fn notes(document: &Document) -> String {
    document.notes().iter().map(|note| format!("{note}\n")).collect()
}
