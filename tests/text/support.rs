//! What the tests of this folder share.

use std::path::{Path, PathBuf};

use ratlift::text::{Answer, Document, Format, Reader};
use ratlift::{Error, Options};

use crate::Engine;

pub fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

#[track_caller]
pub fn read(text: &str) -> Document {
    Reader::new().read(text).unwrap_or_else(|error| panic!("{error}\nin {text:.300}"))
}

pub fn perform(command: &str, document: &Document) -> Result<Answer<Engine>, Error> {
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
pub fn one_line(answer: &Answer<Engine>) -> String {
    answer.display(Format::Plain).unwrap().to_string().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The plain answer on one line, or `error: ` and the message with its place.
pub fn outcome(command: &str, document: Result<Document, Error>) -> String {
    let answer = document.and_then(|document| {
        perform(command, &document).map_err(|error| document.locate(&error).map_or(error, Error::Text))
    });
    answer.map_or_else(|error| format!("error: {error}"), |answer| one_line(&answer))
}

pub fn notes(document: &Document) -> String {
    document.notes().iter().map(|note| format!("{note}\n")).collect()
}
