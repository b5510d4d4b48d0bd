//! Jobs on expressions that arrive as a list of steps, with no text between.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use ratlift::boxes::{Formulas, Matrix};
use ratlift::jobs::{self, System};
use ratlift::{Error, Expression, Options, Recovered};

use crate::integers::Whole;
use crate::messages::exception;
use crate::numbers::Numbers;
use crate::text::Cell;
use crate::{Engine, Function, Results, Settings, results};

/// An operation, what it needs besides its operands, and the earlier steps that are its operands.
type Step<'py> = (Bound<'py, PyAny>, Bound<'py, PyAny>, Vec<usize>);

/// The rows, the columns, and the `(row, column, step)` of each entry that is not zero.
type Entries = (usize, usize, Vec<(usize, usize, usize)>);

/// An unknown's column, and each column that it depends on with its coefficient.
type Rule = (usize, Vec<(usize, Function)>);

/// An expression for each step.
#[pyclass(frozen, module = "ratlift._native")]
pub(crate) struct Graph {
    variables: usize,
    steps: Vec<Expression>,
    /// The relations among the variables, and the values that `number` steps stand for.
    relations: Option<Formulas>,
    numbers: Vec<Expression>,
    /// A variable that may have been meant as the imaginary unit.
    doubtful: Option<usize>,
}

impl Graph {
    fn step(&self, index: usize) -> PyResult<Expression> {
        self.steps
            .get(index)
            .cloned()
            .ok_or_else(|| PyValueError::new_err(format!("there is no step {index}")))
    }

    fn expression(&self, (operation, argument, operands): Step<'_>) -> PyResult<Expression> {
        let operands = operands.into_iter().map(|index| self.step(index)).collect::<PyResult<Vec<_>>>()?;
        let applied = |formulas: &Formulas| Ok(formulas.to_expressions(&operands)?.remove(0));
        Ok(match (operation.extract()?, &operands[..]) {
            ("integer", []) => argument.extract::<Whole>()?.0.into(),
            ("variable", []) => Expression::variable(argument.extract()?),
            ("number", _) => {
                let number = self.numbers.get(argument.extract::<usize>()?).cloned();
                number.ok_or_else(|| PyValueError::new_err("there is no such number"))?
            }
            ("sum", _) => operands.iter().sum(),
            ("product", _) => operands.iter().product(),
            ("quotient", [above, below]) => above / below,
            ("power", [base]) => base.pow(argument.extract()?),
            ("text", _) => applied(&argument.cast::<Cell>()?.get().formulas).map_err(exception)?,
            ("function", _) => {
                let Function(function) = argument.cast::<Function>()?.get();
                let formulas = Formulas::from_expressions(function.variables(), [function]);
                formulas.and_then(|formulas| applied(&formulas)).map_err(exception)?
            }
            (other, _) => return Err(PyValueError::new_err(format!("there is no such step as `{other}`"))),
        })
    }

    /// The matrix of `entries`, whose first columns are its `unknowns`, or else all.
    fn matrix(&self, (rows, columns, entries): Entries, unknowns: Option<usize>) -> PyResult<Matrix> {
        let entries = entries.into_iter().map(|(row, column, step)| Ok((row, column, self.step(step)?)));
        let matrix =
            Matrix::from_entries(self.variables, rows, columns, entries.collect::<PyResult<Vec<_>>>()?);
        self.related(matrix, unknowns.unwrap_or(columns)).map_err(exception)
    }

    fn related(&self, matrix: Result<Matrix, Error>, unknowns: usize) -> Result<Matrix, Error> {
        let matrix = self.relations.iter().try_fold(matrix?, Matrix::related_as)?;
        if let Some(variable) = self.doubtful {
            jobs::rule_out_unit(&matrix, variable, unknowns, &Options::new())?;
        }
        Ok(matrix)
    }
}

#[pymethods]
impl Graph {
    #[new]
    fn new(
        variables: usize,
        steps: Vec<Step<'_>>,
        numbers: Option<&Bound<'_, Numbers>>,
        doubtful: Option<usize>,
    ) -> PyResult<Self> {
        let relations = numbers.map(|numbers| numbers.get().formulas.clone());
        let values = |formulas: &Formulas| {
            formulas.to_expressions(&Vec::from_iter((0..variables).map(Expression::variable)))
        };
        let numbers = relations.as_ref().map(values).transpose().map_err(exception)?.unwrap_or_default();
        let mut graph =
            Self { variables, steps: Vec::with_capacity(steps.len()), relations, numbers, doubtful };
        for step in steps {
            graph.steps.push(graph.expression(step)?);
        }
        Ok(graph)
    }

    /// The steps `roots`, in lowest terms.
    fn simplify(&self, py: Python<'_>, roots: Vec<usize>, settings: Settings) -> PyResult<Results> {
        let roots = roots.into_iter().map(|index| self.step(index)).collect::<PyResult<Vec<_>>>()?;
        if self.doubtful.is_some() {
            // A row that starts with 1 has its rank either way, so only its divisors are in question.
            let row = std::iter::once(Expression::from(1)).chain(roots.iter().cloned());
            self.related(Matrix::from_rows(self.variables, [row]), 1).map_err(exception)?;
        }
        let formulas = Formulas::from_expressions(self.variables, roots).map_err(exception)?;
        let formulas = self.relations.iter().try_fold(formulas, Formulas::related_as).map_err(exception)?;
        let job = move |options: &Options| jobs::simplify(&formulas, options);
        settings.run(py, job)?.map(results).map_err(exception)
    }

    /// Does `operation` on a matrix. The results come row by row.
    fn operate(
        &self,
        py: Python<'_>,
        operation: &str,
        matrix: Entries,
        settings: Settings,
    ) -> PyResult<Results> {
        let operation: fn(&Matrix, &Options) -> Result<Recovered<Engine>, Error> = match operation {
            "det" => jobs::determinant,
            "inverse" => jobs::inverse,
            "solve" => jobs::solve,
            "rref" => jobs::rref,
            "nullspace" => jobs::nullspace,
            "charpoly" => jobs::charpoly,
            _ => return Err(PyValueError::new_err(format!("there is no operation `{operation}`"))),
        };
        let matrix = self.matrix(matrix, None)?;
        settings.run(py, move |options| operation(&matrix, options))?.map(results).map_err(exception)
    }

    fn rank(&self, py: Python<'_>, matrix: Entries, settings: Settings) -> PyResult<usize> {
        let matrix = self.matrix(matrix, None)?;
        settings.run(py, move |options| jobs::rank(&matrix, options))?.map_err(exception)
    }

    /// The rules of a system whose first columns are its `unknowns`, and the number of probes.
    fn rules(
        &self,
        py: Python<'_>,
        matrix: Entries,
        unknowns: usize,
        want: Option<Vec<usize>>,
        free: Vec<usize>,
        settings: Settings,
    ) -> PyResult<(Vec<Rule>, u64)> {
        let system = want
            .into_iter()
            .fold(System::new(self.matrix(matrix, Some(unknowns))?, unknowns).free(free), System::want);
        let solution = settings.run(py, move |options| system.solve::<Engine>(options))?;
        let solution = solution.map_err(exception)?;
        let rules = solution.rules().iter().map(|rule| {
            (rule.unknown(), rule.parts().map(|(column, part)| (column, Function(part.clone()))).collect())
        });
        Ok((rules.collect(), solution.probes()))
    }
}
