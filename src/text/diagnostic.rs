//! Errors and notes as the parser makes them, before their lines and columns are worked out.

use std::ops::Range;

/// Bytes of [`Sources::text`](super::sources::Sources::text).
pub(crate) type Span = Range<usize>;

pub(super) type Parsed<T> = Result<T, Fault>;

/// The characters of context that an excerpt keeps on each side, and of the marked part itself.
pub(super) const EXCERPT_CHARS: usize = 40;

/// How many names or numbers a message lists before it only counts the rest: about one line.
const ITEMS_IN_MESSAGE: usize = 12;

/// An error or a note whose line and column are not worked out yet.
#[derive(Clone, Debug)]
pub(super) struct Fault(pub(super) Box<(Span, String, Option<String>)>);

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

pub(super) fn printable(c: char) -> char {
    match c {
        '\t' | '\n' | '\r' => ' ',
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}
