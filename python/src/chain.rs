//! Markov chains in Storm's format.

use std::path::PathBuf;

use pyo3::prelude::*;
use ratlift::jobs::Selection;
use ratlift::models::chain::{Chain, Question};

use crate::formed::{Formed, formed};
use crate::forms::{Form, with_form};
use crate::messages::exception;
use crate::reading::{Reading, names};
use crate::text::located;
use crate::{Engine, Settings};

#[derive(FromPyObject)]
pub(crate) struct Request {
    path: PathBuf,
    label: String,
    reward: Option<String>,
    stationary: bool,
    variables: Option<Vec<String>>,
    reading: Reading,
}

#[pyfunction]
pub(crate) fn chain(
    py: Python<'_>,
    request: Request,
    form: Form,
    journal: Option<PathBuf>,
    settings: Settings,
) -> PyResult<Formed> {
    let question = match &request.reward {
        Some(name) => Question::reward(&request.label, name),
        None if request.stationary => Question::stationary(&request.label),
        None => Question::reach(&request.label),
    };
    settings.run(py, move |options| {
        let reader = request.reading.reader(request.variables).limits(options);
        let equations = Chain::read(request.path)
            .and_then(|chain| chain.equations::<Engine>(&question, &reader, options));
        let equations = equations.map_err(exception)?;
        let job = format!("Chain, {question}, in {:?}", equations.variables());
        let options = journal
            .into_iter()
            .fold(with_form(options.clone(), form), |options, path| options.journal(path, &job));
        let answer = equations.solve(&Selection::new(), &options);
        let answer = answer.map_err(|error| located(equations.locate(&error), error, true))?;
        let variables =
            names(answer.variables(), |name| equations.is_quoted(name), equations.imaginary_unit());
        Ok(formed(&answer, variables, equations.notes().iter()))
    })?
}
