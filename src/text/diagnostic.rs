//! From a span of bytes to the line, column and excerpt of an error or a note.

use std::ops::Range;

use crate::Error;
use crate::error::{Details, Input, Note, Place, TextError};

/// Bytes of [`Sources::text`].
pub(crate) type Span = Range<usize>;

pub(super) type Parsed<T> = Result<T, Fault>;

/// The characters of context that an excerpt keeps on each side, and of the marked part itself.
const EXCERPT_CHARS: usize = 40;

/// How many names or numbers a message lists before it only counts the rest: about one line.
const ITEMS_IN_MESSAGE: usize = 12;

/// An error or a note whose line and column are not worked out yet.
#[derive(Clone, Debug)]
pub(super) struct Fault(Box<(Span, String, Option<String>)>);

impl Fault {
    pub(super) fn new(span: Span, message: impl Into<String>) -> Self {
        Self(Box::new((span, message.into(), None)))
    }

    pub(super) fn help(mut self, help: impl Into<String>) -> Self {
        self.0.2 = Some(help.into());
        self
    }
}

impl<T> From<Fault> for Parsed<T> {
    fn from(fault: Fault) -> Self {
        Err(fault)
    }
}

/// `text` cut to a length that suits a message, with nothing that a terminal would act on.
pub(crate) fn brief(text: &str) -> String {
    let mut chars = text.chars();
    let mut shown: String = chars.by_ref().take(EXCERPT_CHARS).map(printable).collect();
    shown.extend(chars.next().map(|_| '…'));
    shown
}

/// The first few of `items`, and how many more there are.
pub(super) fn some_of(items: impl Iterator<Item: ToString>) -> String {
    let mut items = items.fuse();
    let shown =
        items.by_ref().take(ITEMS_IN_MESSAGE).map(|item| item.to_string()).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// The number of the line, from 1, on which the text after `before` starts.
pub(super) fn line_after(before: &str) -> usize {
    let bytes = before.as_bytes();
    let lone_returns = memchr::memchr_iter(b'\r', bytes).filter(|at| bytes.get(at + 1) != Some(&b'\n'));
    1 + memchr::memchr_iter(b'\n', bytes).count() + lone_returns.count()
}

fn printable(c: char) -> char {
    match c {
        '\t' | '\n' | '\r' => ' ',
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

/// All the texts of one document, end to end, so that one span names a place in any of them.
#[derive(Clone, Debug, Default)]
pub(super) struct Sources {
    pub(super) text: String,
    parts: Vec<(Input, Span)>,
    /// The parts that are not the text that was given, but made from it, so that they have no lines to show.
    translated: Vec<usize>,
}

impl Sources {
    /// Takes over the main text, without copying it.
    pub(super) fn of(text: String) -> Self {
        Self { parts: vec![(Input::Main, 0..text.len())], text, translated: Vec::new() }
    }

    pub(super) fn main(&self) -> Span {
        self.parts.first().map_or(0..0, |(_, span)| span.clone())
    }

    /// The bytes of all the texts.
    pub(super) fn length(&self) -> usize {
        self.parts.iter().map(|(_, span)| span.len()).sum()
    }

    pub(super) fn add(&mut self, input: Input, text: &str) -> Span {
        // A line break keeps the end of one text apart from the start of the next.
        let joint = if self.parts.is_empty() { "" } else { "\n" };
        self.text.extend([joint, text]);
        let span = self.text.len() - text.len()..self.text.len();
        self.parts.push((input, span.clone()));
        span
    }

    /// Marks the text that was added last as translated.
    pub(super) fn mark_translated(&mut self) {
        self.translated.push(self.parts.len() - 1);
    }

    /// `error` with its line and column, if it has a place in these texts.
    pub(super) fn locate(&self, error: &Error) -> Option<TextError> {
        match error {
            Error::Text(error) => Some(error.clone()),
            Error::DivisionByZero { place: Some(place) } => {
                Some(self.error(Fault::new(place.clone(), error.to_string())))
            }
            _ => None,
        }
    }

    /// Where the right-hand side starts, or else the main text.
    pub(super) fn last_input_start(&self) -> usize {
        self.parts
            .iter()
            .rfind(|(input, _)| matches!(input, Input::Main | Input::RightSide))
            .map_or(0, |(_, part)| part.start)
    }

    pub(super) fn error(&self, fault: Fault) -> TextError {
        let (span, message, help) = *fault.0;
        TextError(Box::new(Details { message, help, place: self.place(span) }))
    }

    pub(super) fn note(&self, fault: Fault) -> Note {
        Note(*self.error(fault).0)
    }

    fn place(&self, span: Span) -> Option<Place> {
        let index = self.parts.iter().rposition(|(_, part)| part.start <= span.start)?;
        let (input, mut part) = self.parts[index].clone();
        if self.translated.contains(&index) {
            part.end = part.start;
        }
        let rules_index = self.parts[..index].iter().filter(|(other, _)| *other == Input::Rules).count();
        let text = &self.text[part.clone()];
        let span = span.start.min(part.end) - part.start..span.end.min(part.end) - part.start;
        let (before, marked, after) =
            (text.get(..span.start)?, text.get(span.clone())?, text.get(span.end..)?);
        let line = line_after(before);
        let before = before.rsplit(['\n', '\r']).next()?.trim_start_matches('\u{feff}');
        let (marked, after) = match marked.split_once(['\n', '\r']) {
            Some((first_line, _)) => (first_line, ""),
            None => (marked, after.split(['\n', '\r']).next()?),
        };
        let column = before.chars().count() + 1;
        let hidden = (column - 1).saturating_sub(EXCERPT_CHARS);
        let mut excerpt = String::from(if hidden > 0 { "…" } else { "" });
        excerpt.extend(before.chars().skip(hidden).map(printable));
        let start = excerpt.len();
        excerpt += &brief(marked);
        let mark = start..excerpt.len();
        excerpt += &brief(after);
        Some(Place { input, rules_index, line, column, span, excerpt, mark })
    }
}
