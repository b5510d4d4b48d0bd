//! Jobs on text, and formulas as text.

use pyo3::exceptions::{PyValueError, PyZeroDivisionError};
use pyo3::prelude::*;
use ratlift::text::{Answer, Document, Note, Reader};
use ratlift::{Error, Options, Polynomial, RationalFunction};

use crate::integers::Whole;
use crate::{Engine, Results, Settings, exception, results, worker};

type Terms = Vec<(Vec<u32>, Whole)>;

/// The variables, the place of each result in the nesting, the reader's notes, and the results.
type Outcome<'py> = (Vec<String>, Vec<Vec<usize>>, Vec<String>, Results<'py>);

/// Does `operation` on one text, or on a matrix and its right-hand side.
#[pyfunction]
pub(crate) fn operate<'py>(
    py: Python<'py>,
    operation: &str,
    texts: (String, Option<String>),
    variables: Option<Vec<String>>,
    definitions: Vec<(String, String)>,
    settings: Settings,
) -> PyResult<Outcome<'py>> {
    let operation: fn(&Document, &Options) -> Result<Answer<Engine>, Error> = match operation {
        "simplify" => Document::simplify,
        "det" => Document::determinant,
        "inverse" => Document::inverse,
        "solve" => Document::solve,
        "rref" => Document::rref,
        _ => return Err(PyValueError::new_err(format!("there is no operation `{operation}`"))),
    };
    let reader = definitions.into_iter().fold(Reader::new(), |reader, (name, value)| reader.set(name, value));
    let reader = variables.into_iter().fold(reader, Reader::variables);
    let job = move |options: &Options, _| {
        let document = match &texts {
            (text, None) => reader.read(text),
            (matrix, Some(right_side)) => reader.read_system(matrix, right_side),
        }
        .map_err(exception)?;
        let answer =
            operation(&document, options).map_err(|error| match (&error, document.locate(&error)) {
                (Error::DivisionByZero { .. }, Some(located)) => {
                    PyZeroDivisionError::new_err(located.to_string())
                }
                _ => exception(error),
            })?;
        let notes = document.notes().iter().chain(answer.notes()).map(Note::to_string).collect();
        PyResult::Ok((answer, notes))
    };
    let (answer, notes) = worker::run(py, settings.options(), job, |_| Ok(None))??;
    let results = results(py, answer.functions(), answer.probes())?;
    Ok((answer.variables().to_vec(), answer.paths().collect(), notes, results))
}

/// One formula as text, in the format that is called `style`.
#[pyfunction]
pub(crate) fn format(
    py: Python<'_>,
    names: Vec<String>,
    numerator: Terms,
    denominator: Terms,
    style: &str,
) -> PyResult<String> {
    let side =
        |terms: Terms| Polynomial::from_terms(names.len(), terms.into_iter().map(|(row, c)| (row, c.0)));
    py.detach(|| {
        let function = RationalFunction::new(side(numerator)?, side(denominator)?)?;
        Ok(function.display_as(style.parse()?, &names)?.to_string())
    })
    .map_err(exception)
}

/// The decimal digits of `value`, in quasi-linear time.
#[pyfunction]
pub(crate) fn decimal(value: Whole) -> String {
    value.0.to_string()
}
