//! Errors and notes that have a place in a text.

use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

/// Which of the texts given to a [`Reader`](crate::text::Reader) a [`Place`] is in.
///
/// # Examples
/// ```
/// use ratlift::text::{Input, Reader};
///
/// let Err(ratlift::Error::Text(error)) = Reader::new().set("d", "4 -").read("1/d") else { panic!() };
/// assert_eq!(error.place().unwrap().input(), Input::Setting);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// The text itself, or the matrix of a system.
    Main,
    /// The right-hand side of a system.
    RightSide,
    /// A substitution, spelled as `NAME=VALUE`.
    Setting,
    /// A table of rules. [`Place::rules_index`] tells which.
    Rules,
    /// An equation that a variable satisfies.
    Relation,
}

/// Where in a text an error or a note belongs.
///
/// # Examples
/// ```
/// use ratlift::text::{Input, Reader};
///
/// let document = Reader::new().read_system("[[x]]", "[\n 0.5]")?;
/// let place = document.notes()[0].place().unwrap();
/// assert_eq!((place.input(), place.line(), place.column()), (Input::RightSide, 2, 2));
/// assert_eq!(place.excerpt(), (" 0.5]", 1..4));
/// # Ok::<(), ratlift::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Place {
    pub(crate) input: Input,
    /// How many texts of the same kind were given before this one.
    pub(crate) text_index: usize,
    pub(crate) file: Option<Arc<Path>>,
    pub(crate) line: usize,
    pub(crate) column: usize,
    pub(crate) span: Range<usize>,
    pub(crate) excerpt: String,
    pub(crate) mark: Range<usize>,
}

impl Place {
    /// Which text it is in.
    pub fn input(&self) -> Input {
        self.input
    }

    /// Which table of rules it is in, from 0 in the order in which they were given, if it is in one.
    pub fn rules_index(&self) -> Option<usize> {
        (self.input == Input::Rules).then_some(self.text_index)
    }

    /// How many texts of the same [`Input`] were given before this one.
    #[doc(hidden)]
    pub fn text_index(&self) -> usize {
        self.text_index
    }

    /// The file that it is in, if the reader opened that itself.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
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

    /// A short window on the line, and the bytes of the window to mark. It is empty for the start of
    /// an equation whose file is no longer in memory.
    pub fn excerpt(&self) -> (&str, Range<usize>) {
        (&self.excerpt, self.mark.clone())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Details {
    pub(crate) message: String,
    pub(crate) help: Option<String>,
    pub(crate) place: Option<Place>,
}

impl fmt::Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Place { input, text_index, file, line, column, .. }) = &self.place {
            let text = match input {
                Input::Main => &file.as_ref().map_or(String::new(), |file| format!("{}, ", file.display())),
                Input::RightSide => "right-hand side, ",
                Input::Setting => "substitution, ",
                Input::Relation => "relation, ",
                Input::Rules => &format!("table {} of rules, ", text_index + 1),
            };
            write!(f, "{text}line {line}, column {column}: ")?;
        }
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

/// Why a text cannot be read, or an answer written. It displays its place, message and help.
///
/// # Examples
/// ```
/// let Err(ratlift::Error::Text(error)) = ratlift::text::Reader::new().read("1/(x + 1") else { panic!() };
/// assert_eq!(error.message(), "this `(` is never closed");
/// assert_eq!(error.help(), Some("a bracket is missing, or the file was cut short"));
/// assert_eq!(error.place().unwrap().column(), 3);
/// ```
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct TextError(pub(crate) Box<Details>);

impl TextError {
    /// An error of a reader outside this module, such as that of a model. [`Place::of`] gives the `place`.
    pub fn new(message: impl Into<String>, place: Option<Place>) -> Self {
        Self::bare(message.into()).at(place)
    }

    pub(crate) fn at(mut self, place: Option<Place>) -> Self {
        self.0.place = place;
        self
    }

    pub(crate) fn bare(message: String) -> Self {
        Self(Box::new(Details { message, help: None, place: None }))
    }

    pub(crate) fn unplaced(message: impl Into<String>, help: impl Into<String>) -> Self {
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
///
/// # Examples
/// ```
/// let document = ratlift::text::Reader::new().read("x + b[0]")?;
/// assert_eq!(document.notes()[0].to_string(), "line 1, column 5: taken as opaque, independent variables: b[0]");
/// # Ok::<(), ratlift::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Note(pub(crate) Details);

impl Note {
    /// A note of a reader outside this module, as for [`TextError::new`].
    pub fn new(message: impl Into<String>, place: Option<Place>) -> Self {
        Self(Details { message: message.into(), help: None, place })
    }

    pub(crate) fn without_place(message: String) -> Self {
        Self(Details { message, help: None, place: None })
    }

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
