//! Files that are more than statements. Each layout finds its values and hands them to the parser.

mod cells;
mod drawn;
mod entry;
mod form;
mod headings;
pub(super) mod kira;
mod market;
mod prefix;
mod prism;
mod reduze;
mod ruled;
mod table;

use super::builder::Builder;
use crate::text::diagnostic::{Fault, Parsed, Span};

/// Reads one text, in whichever layout it has. A layout returns `None` for a text that is not its own.
pub(super) fn read(builder: &mut Builder, text: &str, span: Span) -> Parsed<()> {
    let layouts =
        [market::read, form::read, prism::read, prefix::read, reduze::read, ruled::read, table::read];
    let whole = Piece { text: &text[span.clone()], start: span.start }.without_wrapping();
    if let Some(read) = layouts.iter().find_map(|layout| layout(builder, text, whole)) {
        return read;
    }
    form::note_preprocessor(builder, whole);
    let (mark, notes) = (builder.values.mark(), builder.notes.count());
    let read = builder.statements(text, span);
    drawn::refuse(&mut builder.notes, whole, read.is_ok())?;
    read.or_else(|fault| {
        builder.values.rewind(mark);
        builder.notes.truncate(notes);
        table::read_with_blanks(builder, text, whole).ok_or(fault)
    })
}

/// Reads one text as equations.
pub(super) fn read_equations(builder: &mut Builder, text: &str, span: Span) -> Parsed<()> {
    let whole = Piece { text: &text[span.clone()], start: span.start };
    match builder.linear.listed.len() {
        _ if kira::is_meant(builder, whole.text) => kira::read(builder, text, span),
        0 => Fault::new(span.start..span.start, "the unknowns are not named, and this is not Kira's layout")
            .help("name them with option `unknowns`")
            .into(),
        _ => {
            let read = builder.equations(text, span);
            drawn::refuse(&mut builder.notes, whole, read.is_ok()).and(read)
        }
    }
}

/// A slice of the text, with the byte at which it starts.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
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
        let bytes = self.text.as_bytes();
        if [bytes.first(), bytes.last()].iter().all(|end| end.is_some_and(u8::is_ascii_graphic)) {
            return self;
        }
        let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{1a}' | '\u{200b}');
        let rest = self.after(self.text.len() - self.text.trim_start_matches(is_blank).len());
        rest.slice(0..rest.text.trim_end_matches(is_blank).len())
    }

    /// The first word, and what follows it.
    fn split_word(self) -> (Self, Self) {
        let trimmed = self.trim();
        let digits = trimmed.text.bytes().take_while(u8::is_ascii_digit).count();
        let length =
            trimmed.text[digits..].find(char::is_whitespace).map_or(trimmed.text.len(), |more| digits + more);
        (trimmed.slice(0..length), trimmed.after(length).trim())
    }

    /// The lines that are not blank, with their indents.
    fn lines(self) -> impl Iterator<Item = Piece<'a>> + Clone {
        self.all_lines().filter(|line| !line.trim().is_empty())
    }

    /// The lines, without their ends. A backslash at the end joins two.
    fn all_lines(self) -> impl Iterator<Item = Piece<'a>> + Clone {
        let mut rest = self;
        std::iter::from_fn(move || {
            let (bytes, mut end) = (rest.text.as_bytes(), 0);
            while let Some(offset) = memchr::memchr3(b'\n', b'\r', b'\\', &bytes[end..]) {
                end += offset;
                if bytes[end] != b'\\' {
                    let line = rest.slice(0..end);
                    rest = rest.after(end + 1 + usize::from(bytes[end..].starts_with(b"\r\n")));
                    return Some(line);
                }
                end = super::lexer::after_continuation(bytes, end).max(end + 1);
            }
            let last = rest;
            rest = rest.after(bytes.len());
            (!last.is_empty()).then_some(last)
        })
    }
}
