//! The texts that were read, and the way from a span of their bytes to a line, a column and an excerpt.
//!
//! All texts lie end to end in one string, so that one span names a place in any of them. A file is there
//! only while it is read. When it is released, each span that points into it is worked out as a [`Place`],
//! and is replaced by a span far beyond the text that stands for this place.

use std::path::Path;
use std::sync::Arc;

use super::diagnostic::{EXCERPT_CHARS, Fault, Span, brief, printable};
use super::limits::MAX_BYTES;
use crate::Error;
use crate::error::{Details, Input, Note, Place, TextError};

/// The span that starts at this byte plus `i` stands for the `i`th place in released text.
const FIRST_RELEASED: usize = 4 * MAX_BYTES;

/// The span of something that was built by a call, and stands in no text.
pub(super) const NOWHERE: Span = u32::MAX as usize..u32::MAX as usize;

/// The end of a line is sought only this far, since an excerpt shows much less.
const LINE_SEARCH_BYTES: usize = 1 << 10;

/// Where an equation starts. There may be millions, so no excerpt is kept for one in released text.
#[derive(Clone, Copy, Debug)]
pub(super) enum Start {
    Byte(u32),
    Released { file: u32, line: u32, column: u32 },
}

/// One text, or one piece of a file.
#[derive(Clone, Debug)]
struct Part {
    input: Input,
    span: Span,
    /// Whether it was made from the text that was given, so that it has no lines to show.
    is_translated: bool,
    /// Its index in [`Sources::files`].
    file: Option<usize>,
    /// The lines and the bytes of its file that come before it.
    skipped: [usize; 2],
}

#[derive(Clone, Debug, Default)]
pub(super) struct Sources {
    pub(super) text: String,
    parts: Vec<Part>,
    pub(super) files: Vec<Arc<Path>>,
    released: Vec<Place>,
    /// The lines and the bytes of the last file that have been released.
    skipped: [usize; 2],
    released_an_operator: bool,
}

impl Sources {
    /// Takes over the main text, without copying it.
    pub(super) fn of(text: String) -> Self {
        let mut sources = Self { text, ..Self::default() };
        sources.add_part(Input::Main, sources.text.len());
        sources
    }

    /// Fails if `added` more bytes would take the texts past the limit.
    pub(super) fn admit(&self, added: usize) -> Result<(), TextError> {
        let joints = self.parts.len().saturating_sub(1).min(MAX_BYTES);
        if self.text.len() - joints + added > MAX_BYTES { Err(super::encoding::too_long()) } else { Ok(()) }
    }

    pub(super) fn add(&mut self, input: Input, text: &str) -> Result<Span, TextError> {
        self.admit(text.len())?;
        // A line break keeps the end of one text apart from the start of the next.
        self.text.extend([if self.parts.is_empty() { "" } else { "\n" }, text]);
        Ok(self.add_part(input, text.len()))
    }

    fn add_part(&mut self, input: Input, length: usize) -> Span {
        let span = self.text.len() - length..self.text.len();
        self.parts.push(Part {
            input,
            span: span.clone(),
            is_translated: false,
            file: None,
            skipped: [0; 2],
        });
        span
    }

    /// Marks the text that was added last as translated.
    pub(super) fn mark_translated(&mut self) {
        self.parts.last_mut().into_iter().for_each(|part| part.is_translated = true);
    }

    pub(super) fn start_file(&mut self, name: Arc<Path>) {
        self.files.push(name);
        self.skipped = [0; 2];
    }

    /// Adds the next piece of the last file. The piece before it must have been released.
    pub(super) fn add_piece(&mut self, mut piece: String) -> Result<Span, TextError> {
        let length = piece.len();
        self.admit(length)?;
        self.text += if self.parts.is_empty() { "" } else { "\n" };
        // The shorter of the two strings is copied into the longer.
        if self.text.len() < length {
            piece.insert_str(0, &self.text);
            self.text = piece;
        } else {
            self.text += &piece;
        }
        let span = self.add_part(Input::Main, length);
        if let Some(part) = self.parts.last_mut() {
            (part.file, part.skipped) = (self.files.len().checked_sub(1), self.skipped);
        }
        Ok(span)
    }

    /// Drops the last text if it is a piece of a file. Those of `spans` that point into it are rewritten so
    /// that they keep their places, and so are the `starts` of its equations, which ascend.
    pub(super) fn release(&mut self, mut spans: Vec<&mut Span>, starts: &mut [Start]) {
        let Some(part) = self.parts.pop_if(|part| part.file.is_some()) else { return };
        let (text, file) = (&self.text[part.span.clone()], part.file.unwrap_or(0));
        spans.retain(|span| (part.span.start..FIRST_RELEASED).contains(&span.start));
        spans.sort_unstable_by_key(|span| span.start);
        let mut cursor = Cursor::new(text);
        for span in spans {
            let place = self.place_in(&part, span.clone(), &mut cursor);
            let index = FIRST_RELEASED + self.released.len();
            *span = if place.is_some() { index..index + 1 } else { NOWHERE };
            self.released.extend(place);
        }
        let (mut cursor, narrow) = (Cursor::new(text), |number| u32::try_from(number).unwrap_or(u32::MAX));
        for start in starts {
            if let Start::Byte(at) = *start
                && cursor.advance((at as usize).wrapping_sub(part.span.start)).is_some()
            {
                let (line, column) = (narrow(part.skipped[0] + cursor.line), narrow(cursor.column));
                *start = Start::Released { file: narrow(file), line, column };
            }
        }
        cursor.advance(text.len());
        self.skipped = [part.skipped[0] + cursor.line - 1, part.skipped[1] + text.len()];
        self.released_an_operator |= has_operator(text);
        self.text.truncate(part.span.start.saturating_sub(1));
        self.text.shrink_to_fit();
    }

    /// The number of texts of this kind.
    pub(super) fn count(&self, input: Input) -> usize {
        self.parts.iter().filter(|part| part.input == input).count()
    }

    /// Whether any text, released or not, has a `*` or a `^`.
    pub(super) fn has_operator(&self) -> bool {
        self.released_an_operator || has_operator(&self.text)
    }

    /// The text of `span`, and what follows it. Of released text, only an excerpt is left.
    pub(super) fn marked_and_after(&self, span: &Span) -> (&str, &str) {
        let (text, span) = match span.start.checked_sub(FIRST_RELEASED) {
            Some(index) => self.released.get(index).map_or(("", 0..0), Place::excerpt),
            None => (&*self.text, span.clone()),
        };
        (&text[span.clone()], &text[span.end..])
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
        let last = self.parts.iter().rfind(|part| matches!(part.input, Input::Main | Input::RightSide));
        last.map_or(NOWHERE.start, |part| part.span.start)
    }

    pub(super) fn error(&self, fault: Fault) -> TextError {
        let (span, message, help) = *fault.0;
        TextError(Box::new(Details { message, help, place: self.place(span) }))
    }

    pub(super) fn note(&self, fault: Fault) -> Note {
        Note(*self.error(fault).0)
    }

    pub(super) fn place_of_start(&self, start: Start) -> Option<Place> {
        match start {
            Start::Byte(at) => self.place(at as usize..at as usize),
            Start::Released { file, line, column } => Some(Place {
                input: Input::Main,
                text_index: 0,
                file: self.files.get(file as usize).cloned(),
                line: line as usize,
                column: column as usize,
                span: 0..0,
                excerpt: String::new(),
                mark: 0..0,
            }),
        }
    }

    pub(super) fn place(&self, span: Span) -> Option<Place> {
        if let Some(index) = span.start.checked_sub(FIRST_RELEASED) {
            return self.released.get(index).cloned();
        }
        let index = self.parts.iter().rposition(|part| part.span.start <= span.start)?;
        let part = &self.parts[index];
        let text = if part.is_translated { "" } else { &self.text[part.span.clone()] };
        let text_index = self.parts[..index].iter().filter(|other| other.input == part.input).count();
        Some(Place { text_index, ..self.place_in(part, span, &mut Cursor::new(text))? })
    }

    /// The place of `span`, where `cursor` walks the text of `part` and has not passed `span` yet.
    fn place_in(&self, part: &Part, span: Span, cursor: &mut Cursor) -> Option<Place> {
        let text = cursor.text;
        let [start, end] =
            [span.start, span.end].map(|at| at.saturating_sub(part.span.start).min(text.len()));
        cursor.advance(start)?;
        let (marked, after) = match first_line(text.get(start..end)?) {
            shorter if shorter.len() < end - start => (shorter, ""),
            whole => (whole, first_line(&text[end..])),
        };
        let shown = (cursor.column - 1).min(EXCERPT_CHARS);
        let first = text[..start].char_indices().rev().take(shown).last().map_or(start, |(at, _)| at);
        let mut excerpt = String::from(if shown < cursor.column - 1 { "…" } else { "" });
        excerpt.extend(text[first..start].chars().map(printable));
        let mark_start = excerpt.len();
        excerpt += &brief(marked);
        let mark = mark_start..excerpt.len();
        excerpt += &brief(after);
        let [lines, bytes] = part.skipped;
        Some(Place {
            input: part.input,
            text_index: 0,
            file: part.file.map(|file| Arc::clone(&self.files[file])),
            line: lines + cursor.line,
            column: cursor.column,
            span: bytes + start..bytes + end,
            excerpt,
            mark,
        })
    }
}

impl Place {
    /// The place of the bytes `span` in `text`, which is all of `file`. `None` if they cut a character.
    ///
    /// # Examples
    /// ```
    /// let place = ratlift::text::Place::of("a.txt".as_ref(), "one\ntwo three", 8..13).unwrap();
    /// assert_eq!((place.line(), place.column(), place.excerpt()), (2, 5, ("two three", 4..9)));
    /// ```
    pub fn of(file: &Path, text: &str, span: std::ops::Range<usize>) -> Option<Self> {
        let part = Part {
            input: Input::Main,
            span: 0..text.len(),
            is_translated: false,
            file: Some(0),
            skipped: [0; 2],
        };
        Sources { files: vec![file.into()], ..Sources::default() }.place_in(
            &part,
            span,
            &mut Cursor::new(text),
        )
    }
}

fn has_operator(text: &str) -> bool {
    memchr::memchr2(b'*', b'^', text.as_bytes()).is_some()
}

fn first_line(text: &str) -> &str {
    let searched = &text.as_bytes()[..text.len().min(LINE_SEARCH_BYTES)];
    memchr::memchr2(b'\n', b'\r', searched).map_or(text, |end| &text[..end])
}

/// A position that only moves forward, so that any number of places in a text cost one pass over it.
struct Cursor<'a> {
    text: &'a str,
    at: usize,
    line: usize,
    column: usize,
}

impl<'a> Cursor<'a> {
    fn new(text: &'a str) -> Self {
        Self { text, at: 0, line: 1, column: 1 }
    }

    /// Moves to the byte `to`, unless that is behind the cursor or starts no character.
    fn advance(&mut self, to: usize) -> Option<()> {
        let mut passed = self.text.get(self.at..to)?;
        let bytes = passed.as_bytes();
        if let Some(last_break) = memchr::memrchr2(b'\n', b'\r', bytes) {
            let is_lone = |at: &usize| self.text.as_bytes().get(self.at + at + 1) != Some(&b'\n');
            let lone_returns = memchr::memchr_iter(b'\r', bytes).filter(is_lone).count();
            self.line += memchr::memchr_iter(b'\n', bytes).count() + lone_returns;
            (self.column, passed) = (1, &passed[last_break + 1..]);
        }
        if self.column == 1 {
            passed = passed.trim_start_matches('\u{feff}');
        }
        (self.at, self.column) = (to, self.column + passed.chars().count());
        Some(())
    }
}
