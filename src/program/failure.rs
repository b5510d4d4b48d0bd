//! What a program can do wrong, told with its last words and the likely fix.

use std::ffi::OsStr;
use std::io;
use std::process::ExitStatus;
use std::time::Duration;

use crate::Error;
use crate::error::Note;

/// How much of a program's own text a message repeats: enough for a traceback, and within one screen.
const SHOWN_LINES: usize = 12;
const SHOWN_CHARACTERS: usize = 200;
const QUOTED_CHARACTERS: usize = 60;

const ONLY_ANSWERS: &str = "print one line for each point, with all its values as `p` or `p/q` and spaces or \
                            commas between; send anything else to standard error";

const EXACT: &str = "compute with exact fractions and integers of any size, such as Python's `fractions.Fraction`; \
                     floating-point numbers cannot be used";

pub(super) enum Failure {
    Start(io::Error),
    /// The output ended without an answer. There is no status if the program still runs.
    Ended(Option<ExitStatus>),
    Timeout(Duration),
    Blank,
    NotAValue {
        word: String,
        line: String,
        float: bool,
    },
    NotAResidue(String),
    ExtraLine(String),
    LongNumber {
        bits: u64,
        limit: u64,
    },
    /// With the limit that the line passed.
    LongLine(String),
}

impl Failure {
    pub(super) fn not_a_value(word: &[u8], line: &[u8]) -> Self {
        let float = str::from_utf8(word).is_ok_and(|word| word.parse::<f64>().is_ok());
        Self::NotAValue { word: quote(word), line: quote(line), float }
    }

    pub(super) fn not_a_residue(word: &[u8]) -> Self {
        Self::NotAResidue(quote(word))
    }

    pub(super) fn extra_line(line: &[u8]) -> Self {
        Self::ExtraLine(quote(line))
    }

    pub(super) fn into_error(self, program: &OsStr, last_words: &str, hex: bool) -> Error {
        let (what, fix) = match self {
            Self::LongNumber { bits, limit } => {
                return Error::too_large("the start of a number that the program printed", bits, limit);
            }
            Self::Start(error) => (
                format!("could not be started: {error}"),
                Some(
                    "no shell is used, so give the program and each argument as a word of its own, as in `python3 box.py` or `./box`",
                ),
            ),
            Self::Ended(status) => (
                status.map_or("closed its output without an answer".to_owned(), |status| {
                    format!("ended without an answer ({status})")
                }),
                fix_for_last_words(last_words, hex).or(status
                    .is_some_and(|status| status.success())
                    .then_some(
                        "read the point from standard input, and print the values on standard output",
                    )),
            ),
            Self::Timeout(limit) => (
                format!("timed out: no answer within {limit:?}"),
                Some(
                    "raise option `timeout` if it is only slow; it must end each answer with a newline and flush its output",
                ),
            ),
            Self::Blank => ("printed no value".to_owned(), Some(ONLY_ANSWERS)),
            Self::NotAValue { word, float: true, .. } => {
                (format!("printed the floating-point number `{word}`"), Some(EXACT))
            }
            Self::NotAValue { word, line, .. } => {
                let bare_hex = hex && word.chars().all(|c| c.is_ascii_hexdigit() || "-/…".contains(c));
                let fix =
                    if bare_hex { "start each hexadecimal number with `0x` or `-0x`" } else { ONLY_ANSWERS };
                let place = if line == word { String::new() } else { format!(" in the line `{line}`") };
                (
                    format!("printed `{word}`{place}, which is not a value"),
                    fix_for_last_words(last_words, hex).or(Some(fix)),
                )
            }
            Self::NotAResidue(word) => (
                format!("printed `{word}`, which is not a residue"),
                Some(
                    "each line of input is a prime and then the coordinates; print each value as a whole number from 0 \
                     to one below that prime, and send anything else to standard error",
                ),
            ),
            Self::ExtraLine(line) => {
                (format!("printed more than one line for one point: `{line}`"), Some(ONLY_ANSWERS))
            }
            Self::LongLine(limit) => (format!("printed a line of more than {limit}"), Some(ONLY_ANSWERS)),
        };
        let mut message = describe(program, &what, last_words);
        message.extend(fix.map(|fix| format!("\nlikely fix: {fix}")));
        Error::black_box(message)
    }
}

/// The note on a program that answered, and then ended with a `status` of failure.
pub(super) fn note_on_exit(program: &OsStr, status: ExitStatus, last_words: &str) -> Note {
    let what = format!("answered and then failed ({status}); its answers were used as they are");
    Note::without_place(describe(program, &what, last_words))
}

fn describe(program: &OsStr, what: &str, last_words: &str) -> String {
    let mut message = format!("the program `{}` {what}", program.display());
    let lines: Vec<&str> = last_words.lines().filter(|line| !line.trim().is_empty()).collect();
    if !lines.is_empty() {
        message += "\nits last words:";
    }
    for line in &lines[lines.len().saturating_sub(SHOWN_LINES)..] {
        message += &format!("\n  | {}", printable(line, SHOWN_CHARACTERS));
    }
    message
}

fn fix_for_last_words(last_words: &str, hex: bool) -> Option<&'static str> {
    let last_words = last_words.to_lowercase();
    let mention = |signs: &[&str]| signs.iter().any(|sign| last_words.contains(sign));
    Some(if mention(&["integer string conversion"]) {
        "Python limits decimal integers to 4,300 digits; use option `hex`, read with `int(word, 0)` and print with `hex()`, \
         or call `sys.set_int_max_str_digits(0)`"
    } else if mention(&["zerodivision", "by zero", "impossible inverse", "not invertible"]) {
        "catch the division by zero and print `undefined`; another point is then tried"
    } else if mention(&["overflow", "for a float", "to float"]) && !mention(&["stack"]) {
        EXACT
    } else if hex && mention(&["0x"]) && mention(&["invalid"]) {
        "with option `hex` the coordinates look like `0x1f` and `-0x1f`; in Python, read them with `int(word, 0)`"
    } else if mention(&["to unpack"]) {
        "the program gets one coordinate for each name in option `variables`, after the prime if it is modular"
    } else {
        return None;
    })
}

fn quote(bytes: &[u8]) -> String {
    let bytes = bytes.trim_ascii();
    printable(&String::from_utf8_lossy(&bytes[..bytes.len().min(8 * QUOTED_CHARACTERS)]), QUOTED_CHARACTERS)
}

/// The start of `text`, with nothing that a terminal would act on.
fn printable(text: &str, most: usize) -> String {
    let mut characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = characters.by_ref().take(most).collect();
    if characters.next().is_some() { start + "…" } else { start }
}
