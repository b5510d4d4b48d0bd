//! Jobs on text.

use pyo3::exceptions::{PyValueError, PyZeroDivisionError};
use pyo3::prelude::*;
use ratlift::boxes::Formulas;
use ratlift::text::{Answer, Document, Input, Note, Reader};
use ratlift::{Error, Expression, Options};

use crate::messages::{exception, with_keywords};
use crate::{Engine, Function, Results, Settings, worker};

/// Each name, and whether it stood in quotes.
type Names = Vec<(String, bool)>;

/// The variables, the place of each result in the nesting, the notes, and the results.
type Outcome = (Names, Vec<Vec<usize>>, Vec<String>, Results);

fn names(names: &[String], is_quoted: impl Fn(&str) -> bool) -> Names {
    names.iter().map(|name| (name.clone(), is_quoted(name))).collect()
}

fn reader(definitions: Vec<(String, String)>) -> Reader {
    definitions.into_iter().fold(Reader::new(), |reader, (name, value)| reader.set(name, value))
}

/// Does `operation` on one text, or on a matrix and its right-hand side.
#[pyfunction]
pub(crate) fn operate(
    py: Python<'_>,
    operation: &str,
    texts: (String, Option<String>),
    variables: Option<Vec<String>>,
    definitions: Vec<(String, String)>,
    settings: Settings,
) -> PyResult<Outcome> {
    let operation: fn(&Document, &Options) -> Result<Answer<Engine>, Error> = match operation {
        "simplify" => Document::simplify,
        "det" => Document::determinant,
        "inverse" => Document::inverse,
        "solve" => Document::solve,
        "rref" => Document::rref,
        _ => return Err(PyValueError::new_err(format!("there is no operation `{operation}`"))),
    };
    let reader = variables.into_iter().fold(reader(definitions), Reader::variables);
    worker::run(py, settings.options(), move |options| {
        let document = match &texts {
            (text, None) => reader.read(text),
            (matrix, Some(right_side)) => reader.read_system(matrix, right_side),
        }
        .map_err(exception)?;
        let answer =
            operation(&document, options).map_err(|error| match (&error, document.locate(&error)) {
                (Error::DivisionByZero { .. }, Some(located)) => {
                    PyZeroDivisionError::new_err(with_keywords(located))
                }
                _ => exception(error),
            })?;
        let notes = document.notes().iter().chain(answer.notes()).map(with_keywords).collect();
        let (variables, paths, probes) = (
            names(answer.variables(), |name| document.is_quoted(name)),
            answer.paths().collect(),
            answer.probes(),
        );
        Ok((variables, paths, notes, (answer.into_functions().into_iter().map(Function).collect(), probes)))
    })?
}

/// One expression, read from a text of its own.
#[pyclass(frozen, module = "ratlift._native")]
pub(crate) struct Cell {
    pub(crate) formulas: Formulas,
    #[pyo3(get)]
    variables: Names,
    /// Each note's message, and whether it concerns a definition rather than the text.
    #[pyo3(get)]
    notes: Vec<(String, bool)>,
}

#[pymethods]
impl Cell {
    #[new]
    fn new(text: &str, definitions: Vec<(String, String)>) -> PyResult<Self> {
        let document = reader(definitions).read(text).map_err(exception)?;
        let (formulas, variables) =
            (document.formulas(), names(document.variables(), |name| document.is_quoted(name)));
        let zeros = vec![Expression::default(); variables.len()];
        let count = formulas.to_expressions(&zeros).map_err(exception)?.len();
        if count != 1 {
            return Err(PyValueError::new_err(format!("expected one expression, found {count}")));
        }
        let note = |note: &Note| {
            let is_on_definition = note.place().is_some_and(|place| place.input() == Input::Setting);
            (with_keywords(note.message()), is_on_definition)
        };
        Ok(Self { formulas, variables, notes: document.notes().iter().map(note).collect() })
    }
}
