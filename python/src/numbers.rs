//! The roots, sines and relations of a job on a graph, which are read together as one text.

use pyo3::prelude::*;
use ratlift::boxes::Formulas;
use ratlift::text::Reader;

use crate::Engine;
use crate::messages::{exception, with_keywords};
use crate::text::{Names, names};

/// How a text is to be read.
#[derive(FromPyObject)]
pub(crate) struct Reading {
    definitions: Vec<(String, String)>,
    complex: bool,
    relations: Vec<String>,
}

impl Reading {
    pub(crate) fn reader(self, variables: Option<Vec<String>>) -> Reader {
        let reader = Reader::new().algebraic::<Engine>().complex(self.complex);
        let reader =
            self.definitions.into_iter().fold(reader, |reader, (name, value)| reader.set(name, value));
        variables
            .into_iter()
            .fold(self.relations.into_iter().fold(reader, Reader::relation), Reader::variables)
    }
}

/// A list of expressions, and the relations among their variables.
#[pyclass(frozen, module = "ratlift._native")]
pub(crate) struct Numbers {
    pub(crate) formulas: Formulas,
    #[pyo3(get)]
    pub(crate) variables: Names,
    #[pyo3(get)]
    notes: Vec<String>,
}

#[pymethods]
impl Numbers {
    #[new]
    fn new(py: Python<'_>, text: &str, reading: Reading, variables: Option<Vec<String>>) -> PyResult<Self> {
        let document = py.detach(|| reading.reader(variables).read(text)).map_err(exception)?;
        Ok(Self {
            formulas: document.formulas(),
            variables: names(
                document.variables(),
                |name| document.is_quoted(name),
                document.imaginary_unit(),
            ),
            notes: document.notes().iter().map(|note| with_keywords(note.message())).collect(),
        })
    }
}
