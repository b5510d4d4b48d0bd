//! Errors and notes, and their places in the text.

use std::fmt;
use std::ops::Range;

/// Bytes of [`Sources::text`].
pub(super) type Span = Range<usize>;

pub(super) type Parsed<T> = Result<T, Fault>;

/// The characters of context that an excerpt keeps on each side, and of the marked part itself.
const EXCERPT_CHARS: usize = 40;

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
pub(super) fn brief(text: &str) -> String {
    let mut chars = text.chars();
    let mut shown: String = chars.by_ref().take(EXCERPT_CHARS).map(printable).collect();
    shown.extend(chars.next().map(|_| '…'));
    shown
}

/// The first few of `items`, and how many more there are.
pub(super) fn some_of(items: impl Iterator<Item = String>) -> String {
    let mut items = items.fuse();
    let shown = items.by_ref().take(12).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

fn printable(c: char) -> char {
    match c {
        '\t' | '\n' | '\r' => ' ',
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

/// Which of the texts given to a [`Reader`](super::Reader) a [`Place`] is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// The text itself, or the matrix of a system.
    Main,
    /// The right-hand side of a system.
    RightSide,
    /// A substitution, spelled as `NAME=VALUE`.
    Setting,
}

/// All the texts of one document, end to end, so that one span names a place in any of them.
#[derive(Clone, Debug, Default)]
pub(super) struct Sources {
    pub(super) text: String,
    parts: Vec<(Input, Span)>,
}

impl Sources {
    pub(super) fn add(&mut self, input: Input, text: &str) -> Span {
        let span = self.text.len()..self.text.len() + text.len();
        self.text.reserve(text.len() + 1);
        self.text.extend([text, "\n"]);
        self.parts.push((input, span.clone()));
        span
    }

    /// Where the right-hand side starts, or else the main text.
    pub(super) fn last_input_start(&self) -> usize {
        self.parts.iter().rfind(|(input, _)| *input != Input::Setting).map_or(0, |(_, part)| part.start)
    }

    pub(super) fn error(&self, fault: Fault) -> TextError {
        let (span, message, help) = *fault.0;
        TextError(Box::new(Details { message, help, place: self.place(span) }))
    }

    pub(super) fn note(&self, fault: Fault) -> Note {
        Note(*self.error(fault).0)
    }

    fn place(&self, span: Span) -> Option<Place> {
        let (input, part) = self.parts.iter().rfind(|(_, part)| part.start <= span.start)?;
        let text = &self.text[part.clone()];
        let span = span.start.min(part.end) - part.start..span.end.min(part.end) - part.start;
        let (before, marked, after) =
            (text.get(..span.start)?, text.get(span.clone())?, text.get(span.end..)?);
        let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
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
        Some(Place { input: *input, line: breaks + 1, column, span, excerpt, mark })
    }
}

/// Where in a text an error or a note belongs.
#[derive(Clone, Debug)]
pub struct Place {
    input: Input,
    line: usize,
    column: usize,
    span: Range<usize>,
    excerpt: String,
    mark: Range<usize>,
}

impl Place {
    /// Which text it is in.
    pub fn input(&self) -> Input {
        self.input
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column, in characters from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The bytes of the text that are meant.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// A short window on the line, and the bytes of the window to mark.
    pub fn excerpt(&self) -> (&str, Range<usize>) {
        (&self.excerpt, self.mark.clone())
    }
}

#[derive(Clone, Debug)]
struct Details {
    message: String,
    help: Option<String>,
    place: Option<Place>,
}

impl fmt::Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Place { input, line, column, .. }) = &self.place {
            let text = match input {
                Input::Main => "",
                Input::RightSide => "right-hand side, ",
                Input::Setting => "substitution, ",
            };
            write!(f, "{text}line {line}, column {column}: ")?;
        }
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

/// Why a text cannot be read, or an answer written. It displays its place, message and help.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct TextError(Box<Details>);

impl TextError {
    pub(super) fn unplaced(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self(Box::new(Details { message: message.into(), help: Some(help.into()), place: None }))
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// A way out, if one is known.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// Where the fault is, unless it concerns the text as a whole.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }
}

/// How something that could be read in two ways was read. Show these to the user.
#[derive(Clone, Debug)]
pub struct Note(Details);

impl Note {
    /// What was done.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The first place that it concerns.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
