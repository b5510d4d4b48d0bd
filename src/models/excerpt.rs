//! Pieces of a user's text that remember where they came from, for messages.

use std::fmt::Display;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ratlift::Error;
use ratlift::text::{Note, Place, TextError, read_file};

/// A message quotes at most so many characters, and lists at most so many names.
const MOST_QUOTED: usize = 80;
const MOST_LISTED: usize = 12;

#[derive(Debug)]
struct File {
    path: PathBuf,
    text: String,
}

/// A piece of a file, or a text that a caller gave.
#[derive(Clone, Debug, Default)]
pub(super) struct Excerpt {
    /// What it says, where that is not just its bytes in the file, as with a quoted string.
    meaning: Option<String>,
    place: Option<(Arc<File>, Range<usize>)>,
}

impl Excerpt {
    pub(super) fn given(text: impl Into<String>) -> Self {
        Self { meaning: Some(text.into()), place: None }
    }

    /// The whole file at `path`. If it cannot be read, the error points to the text that `names` it.
    pub(super) fn read(path: &Path, names: &Self) -> Result<Self, Error> {
        let fail = |error| names.error(format_args!("cannot read {}: {error}", path.display()));
        Ok(Self::of_file(path.to_owned(), read_file(Some(path)).map_err(fail)?))
    }

    pub(super) fn of_file(path: PathBuf, text: String) -> Self {
        let span = 0..text.len();
        Self { meaning: None, place: Some((Arc::new(File { path, text }), span)) }
    }

    pub(super) fn text(&self) -> &str {
        match (&self.meaning, &self.place) {
            (Some(meaning), _) => meaning,
            (None, Some((file, span))) => &file.text[span.clone()],
            (None, None) => "",
        }
    }

    /// The bytes `span` of its text.
    pub(super) fn part(&self, span: Range<usize>) -> Self {
        match &self.place {
            Some((file, whole)) if self.meaning.is_none() => {
                let span = whole.start + span.start..whole.start + span.end;
                Self { meaning: None, place: Some((Arc::clone(file), span)) }
            }
            _ => self.meaning(&self.text()[span]),
        }
    }

    /// The same place, where it is known to say `meaning`.
    pub(super) fn meaning(&self, meaning: impl Into<String>) -> Self {
        Self { meaning: Some(meaning.into()), place: self.place.clone() }
    }

    /// Its text in backticks, cut to a length that suits a message.
    pub(super) fn quoted(&self) -> String {
        let words = self.text().split_whitespace().flat_map(|word| word.chars().chain([' ']));
        let mut shown = words.filter(|c| !c.is_control());
        let start: String = shown.by_ref().take(MOST_QUOTED).collect();
        format!("`{}{}`", start.trim_end(), if shown.nth(1).is_some() { "…" } else { "" })
    }

    fn place(&self) -> Option<Place> {
        self.place.as_ref().and_then(|(file, span)| Place::of(&file.path, &file.text, span.clone()))
    }

    pub(super) fn error(&self, message: impl Display) -> Error {
        TextError::new(message.to_string(), self.place()).into()
    }

    pub(super) fn note(&self, message: impl Display) -> Note {
        Note::new(message.to_string(), self.place())
    }

    /// An error of the library's reader on this text, moved to where the text came from.
    pub(super) fn adopt(&self, error: Error) -> Error {
        match (&error, &self.place) {
            (Error::Text(error), Some((file, span))) if self.meaning.is_none() => {
                let inner = error.place().map_or(0..span.len(), Place::span);
                let place =
                    Place::of(&file.path, &file.text, span.start + inner.start..span.start + inner.end);
                TextError::new(error.message(), place).into()
            }
            (Error::Text(error), _) => self.error(format_args!("in {}: {}", self.quoted(), error.message())),
            (Error::DivisionByZero { .. } | Error::Invalid { .. }, _) => {
                self.error(format_args!("in {}: {error}", self.quoted()))
            }
            _ => error,
        }
    }
}

/// An error that concerns no one place.
pub(super) fn unplaced(message: impl Display) -> Error {
    Excerpt::default().error(message)
}

/// The first few of `names`, and how many more there are.
pub(super) fn some_of(mut names: impl Iterator<Item: Display>) -> String {
    let shown = names.by_ref().take(MOST_LISTED).map(|name| name.to_string()).collect::<Vec<_>>().join(", ");
    match names.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
