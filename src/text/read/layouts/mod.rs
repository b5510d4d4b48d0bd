//! Files that are more than statements. Each layout finds its values and hands them to the parser.

mod cells;
mod market;
mod prefix;
mod reduze;
mod ruled;
mod table;

use super::builder::Builder;
use crate::text::diagnostic::{Parsed, Span};

/// Reads one text, in whichever layout it has. A layout returns `None` for a text that is not its own.
pub(super) fn read(builder: &mut Builder, text: &str, span: Span) -> Parsed<()> {
    let layouts = [market::read, prefix::read, reduze::read, ruled::read, table::read];
    let whole = Piece { text: &text[span.clone()], start: span.start }.without_wrapping();
    let read = layouts.iter().find_map(|layout| layout(builder, text, whole));
    read.unwrap_or_else(|| builder.statements(text, span))
}

/// A stretch of text that knows where it stands.
#[derive(Clone, Copy)]
struct Piece<'a> {
    text: &'a str,
    start: usize,
}

impl<'a> Piece<'a> {
    fn end(self) -> usize {
        self.start + self.text.len()
    }

    fn span(self) -> Span {
        self.start..self.end()
    }

    fn is_empty(self) -> bool {
        self.text.is_empty()
    }

    fn slice(self, range: Span) -> Self {
        Self { start: self.start + range.start, text: &self.text[range] }
    }

    fn after(self, length: usize) -> Self {
        self.slice(length..self.text.len())
    }

    /// Without a byte-order mark, and without the fences of a Markdown code block.
    fn without_wrapping(self) -> Self {
        let whole = self.after(self.text.len() - self.text.trim_start_matches('\u{feff}').len());
        let fenced = whole.trim();
        match (fenced.text.strip_suffix("```"), fenced.text.find(['\n', '\r'])) {
            (Some(text), Some(first_break)) if text.starts_with("```") => {
                fenced.slice(first_break..text.len())
            }
            _ => whole,
        }
    }

    fn trim(self) -> Self {
        let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{1a}' | '\u{200b}');
        let rest = self.after(self.text.len() - self.text.trim_start_matches(is_blank).len());
        rest.slice(0..rest.text.trim_end_matches(is_blank).len())
    }

    /// The first word, and what follows it.
    fn split_word(self) -> (Self, Self) {
        let trimmed = self.trim();
        let length = trimmed.text.find(char::is_whitespace).unwrap_or(trimmed.text.len());
        (trimmed.slice(0..length), trimmed.after(length).trim())
    }

    /// The lines that are not blank, with their indents. A backslash at the end joins two.
    fn lines(self) -> impl Iterator<Item = Piece<'a>> + Clone {
        let mut rest = self;
        let next_line = move || {
            let (bytes, mut end) = (rest.text.as_bytes(), 0);
            while let Some(offset) =
                bytes[end..].iter().position(|byte| matches!(byte, b'\n' | b'\r' | b'\\'))
            {
                end += offset;
                if bytes[end] != b'\\' {
                    let line = rest.slice(0..end);
                    rest = rest.after(end + 1);
                    return Some(line);
                }
                end = super::lexer::after_continuation(bytes, end).max(end + 1);
            }
            let last = rest;
            rest = rest.after(bytes.len());
            (!last.is_empty()).then_some(last)
        };
        std::iter::from_fn(next_line).filter(|line| !line.trim().is_empty())
    }
}
