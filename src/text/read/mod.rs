//! One reader for every dialect.
//!
//! `layouts` finds the stretches of a file that hold values. One lexer and one parser read each
//! stretch into a `Builder`, and `vocabulary` holds what differs between dialects.

mod builder;
mod constant;
mod constructors;
mod expression;
mod juxtaposition;
mod layouts;
mod lexer;
mod lists;
mod names;
mod numeral;
mod parser;
mod settings;
mod token;
mod variables;
mod vocabulary;

use std::sync::Arc;

use builder::{Builder, Topic};
pub(super) use lexer::{Lexer, named_letter};
pub(super) use names::reads_as_itself;
use settings::Sides;
pub(super) use token::{Bracket, Kind};

use super::diagnostic::{Fault, Sources, brief};
use super::limits::MAX_BYTES;
use super::{Document, Input, encoding};
use crate::Error;

/// Reads expressions, lists and matrices as Mathematica, Maple, Maxima, SymPy, FORM or a
/// spreadsheet saved them, in time linear in their length.
///
/// # Examples
/// ```
/// use ratlift::text::Reader;
///
/// let document = Reader::new().read("M := Matrix([[x, 1], [2 y, b[0]]]);")?;
/// assert_eq!(document.variables(), ["b[0]", "x", "y"]);
///
/// let error = Reader::new().read("1 + sin(x)").unwrap_err();
/// assert!(error.to_string().starts_with("line 1, column 5: `sin(x)` is not a rational function"));
/// # Ok::<(), ratlift::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    variables: Option<Vec<String>>,
    settings: Vec<(String, String)>,
}

impl Reader {
    /// A reader that sorts the variables by name and substitutes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Fixes the variables and their order. Some may not occur, but no other may.
    pub fn variables(self, names: impl IntoIterator<Item: AsRef<str>>) -> Self {
        Self { variables: Some(names.into_iter().map(|name| name.as_ref().to_owned()).collect()), ..self }
    }

    /// Substitutes the expression `value` for `name`, which may be a call such as `sqrt(x)`.
    pub fn set(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.settings.push((name.into(), value.into()));
        self
    }

    /// Reads `text`.
    ///
    /// # Errors
    /// [`Error::Text`] if it cannot be read, holds no value, or is past a limit;
    /// [`Error::Invalid`] if a listed variable is empty or repeated.
    pub fn read(&self, text: &str) -> Result<Document, Error> {
        self.read_all(&[(Input::Main, text)])
    }

    /// Reads the matrix and the right-hand sides of a linear system, for [`Document::solve`].
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn read_system(&self, matrix: &str, right_side: &str) -> Result<Document, Error> {
        self.read_all(&[(Input::Main, matrix), (Input::RightSide, right_side)])
    }

    fn read_all(&self, texts: &[(Input, &str)]) -> Result<Document, Error> {
        let settings_length: usize = self.settings.iter().map(|(name, value)| name.len() + value.len()).sum();
        if texts.iter().map(|(_, text)| text.len()).sum::<usize>() + settings_length > MAX_BYTES {
            return Err(encoding::too_long().into());
        }
        let mut sources = Sources::default();
        let spans: Vec<_> = texts.iter().map(|&(input, text)| sources.add(input, text)).collect();
        let add_setting = |(name, value): &(String, String)| {
            let span = sources.add(Input::Setting, &format!("{name}={value}"));
            Sides { name: span.start..span.start + name.len(), value: span.end - value.len()..span.end }
        };
        let settings: Vec<Sides> = self.settings.iter().map(add_setting).collect();
        let (text, locate) = (&*sources.text, |fault| sources.error(fault));

        let mut builder = Builder::default();
        let set_names = builder.settings(text, &settings).map_err(locate)?;
        let mut starts = Vec::new();
        for span in spans {
            let mark = builder.mark();
            layouts::read(&mut builder, text, span.clone()).map_err(locate)?;
            if builder.outline.items.len() == mark.items {
                return Err(
                    locate(Fault::new(span.start..span.start, "the input holds no expression")).into()
                );
            }
            starts.push(mark.items);
        }
        if let Some((name, sides)) =
            set_names.iter().zip(&settings).find(|(name, _)| !builder.settings[*name].used)
        {
            builder.note(Topic::UnusedSetting, sides.name.clone(), || {
                format!("`{}` is set but does not occur", brief(name))
            });
        }
        builder.note_mixed_list();
        let listed = self.variables.as_deref().map(|names| builder.listed_variables(names)).transpose()?;
        let variables = builder.number_variables(text, listed).map_err(locate)?;
        // Names keep their tool's meaning only if the text has not given them another.
        let origin = builder.origin.filter(|_| !builder.declares_constant);
        let Builder { graph, outline, entries, notes, .. } = builder;
        let notes = notes.into_iter().map(|(_, note)| sources.note(note)).collect();
        let right_side = starts.get(1).copied();
        Ok(Document {
            sources,
            graph: Arc::new(graph),
            outline,
            entries,
            right_side,
            variables,
            notes,
            origin,
        })
    }
}
