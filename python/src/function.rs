//! A rational function without names, and its arithmetic.

use pyo3::exceptions::{PyOverflowError, PyValueError, PyZeroDivisionError};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyTuple};
use ratlift::{Error, Fraction, Options, Polynomial, RationalFunction};

use crate::integers::{Whole, to_python};
use crate::messages::exception;
use crate::{Engine, floats, worker};

type Rational = RationalFunction<Engine>;
type Terms = Vec<(Vec<u32>, Whole)>;

/// Up to this many pairs of terms an operation is over sooner than a thread would start.
const MOST_PAIRS_IN_PLACE: usize = 1 << 10;

#[pyclass(frozen, eq, hash, from_py_object, module = "ratlift._native")]
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Function(pub(crate) Rational);

/// As [`exception`], for arithmetic, which has no `max_bits` to raise.
pub(crate) fn arithmetic_exception(error: Error) -> PyErr {
    match error {
        Error::TooLarge { .. } => PyOverflowError::new_err("the result is too large: it needs over 4 GB"),
        _ => exception(error),
    }
}

/// Runs `operation` so that Ctrl-C works, unless it `is_short`.
fn compute(
    py: Python<'_>,
    is_short: bool,
    operation: impl FnOnce() -> Result<Rational, Error> + Send + 'static,
) -> PyResult<Function> {
    let outcome = if is_short { operation() } else { worker::run(py, Options::new(), |_| operation())? };
    outcome.map(Function).map_err(arithmetic_exception)
}

fn fraction((above, below): (Whole, Whole)) -> PyResult<Fraction<Engine>> {
    Fraction::new(above.0, below.0).ok_or_else(|| PyZeroDivisionError::new_err("division by zero"))
}

fn terms<'py>(py: Python<'py>, polynomial: &Polynomial<Engine>) -> PyResult<Bound<'py, PyTuple>> {
    let terms = polynomial
        .terms()
        .map(|(row, coefficient)| Ok((PyTuple::new(py, row)?, to_python(py, coefficient)?)));
    PyTuple::new(py, terms.collect::<PyResult<Vec<_>>>()?)
}

impl Function {
    fn sides(&self) -> [&Polynomial<Engine>; 2] {
        [self.0.numerator(), self.0.denominator()]
    }

    /// A measure of the work that it makes: its terms, or its degree if that is more.
    fn size(&self) -> usize {
        self.sides().iter().map(|side| side.terms().len().max(side.degree() as usize)).sum()
    }
}

#[pymethods]
impl Function {
    #[new]
    fn new(py: Python<'_>, variables: usize, numerator: Terms, denominator: Terms) -> PyResult<Self> {
        let side =
            |terms: Terms| Polynomial::from_terms(variables, terms.into_iter().map(|(row, c)| (row, c.0)));
        py.detach(|| Rational::new(side(numerator)?, side(denominator)?))
            .map(Self)
            .map_err(arithmetic_exception)
    }

    fn numerator<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        terms(py, self.0.numerator())
    }

    fn denominator<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        terms(py, self.0.denominator())
    }

    fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    /// The higher of the two total degrees.
    fn degree(&self) -> u64 {
        self.0.numerator().degree().max(self.0.denominator().degree())
    }

    /// The indices of the variables that occur.
    fn occurring(&self) -> Vec<usize> {
        let occurs = |&index: &usize| self.sides().iter().any(|side| side.degrees()[index] > 0);
        (0..self.0.variables()).filter(occurs).collect()
    }

    /// The same function among `variables` variables, of which variable `i` becomes `places[i]`.
    fn moved(&self, variables: usize, places: Vec<usize>) -> PyResult<Self> {
        self.0.with_variables(variables, &places).map(Self).map_err(arithmetic_exception)
    }

    /// The same function, without the variables that do not occur.
    fn narrowed(&self, py: Python<'_>) -> PyResult<Self> {
        let kept = self.occurring();
        if kept.len() == self.0.variables() {
            return Ok(self.clone());
        }
        let narrow = |row: &[u32]| kept.iter().map(|&index| row[index]).collect();
        let [f, g] =
            self.sides().map(|side| side.terms().map(|(row, c)| (narrow(row), Whole(c.clone()))).collect());
        Self::new(py, kept.len(), f, g)
    }

    fn combine(&self, py: Python<'_>, operator: char, other: Self) -> PyResult<Self> {
        let operation = match operator {
            '+' => Rational::checked_add,
            '-' => Rational::checked_sub,
            '*' => Rational::checked_mul,
            '/' => Rational::checked_div,
            _ => return Err(PyValueError::new_err(format!("there is no operator `{operator}`"))),
        };
        let (function, pairs) = (self.0.clone(), self.size().saturating_mul(other.size()));
        compute(py, pairs <= MOST_PAIRS_IN_PLACE, move || operation(&function, &other.0))
    }

    fn power(&self, py: Python<'_>, exponent: i64) -> PyResult<Self> {
        let pairs = self.size().saturating_pow(exponent.unsigned_abs().try_into().unwrap_or(u32::MAX));
        let (function, is_short) = (self.0.clone(), pairs <= MOST_PAIRS_IN_PLACE);
        compute(py, is_short, move || function.checked_pow(exponent))
    }

    fn derivative(&self, py: Python<'_>, variable: usize) -> PyResult<Self> {
        let function = self.0.clone();
        compute(py, self.size().saturating_pow(2) <= MOST_PAIRS_IN_PLACE, move || {
            function.derivative(variable)
        })
    }

    /// The function with `values[i]` in place of each variable `i`.
    fn compose(&self, py: Python<'_>, values: Vec<Self>) -> PyResult<Self> {
        let (function, values) = (self.0.clone(), Vec::from_iter(values.into_iter().map(|value| value.0)));
        compute(py, false, move || function.compose(&values))
    }

    /// The value at a point of `(numerator, denominator)` pairs, as such a pair.
    fn exact_value<'py>(
        &self,
        py: Python<'py>,
        point: Vec<(Whole, Whole)>,
    ) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyAny>)> {
        let point = point.into_iter().map(fraction).collect::<PyResult<Vec<_>>>()?;
        let value = py.detach(|| self.0.evaluate_at(&point)).map_err(arithmetic_exception)?;
        let value =
            value.ok_or_else(|| PyZeroDivisionError::new_err("the denominator is zero at this point"))?;
        Ok((to_python(py, value.numerator())?, to_python(py, value.denominator())?))
    }

    /// The values at `count` points, as complex doubles, and whether any point is a pole.
    ///
    /// A variable has one `exact` value for all points, or else its `columns` entry has a complex double
    /// for each point.
    fn rounded_values<'py>(
        &self,
        py: Python<'py>,
        count: usize,
        exact: Vec<Option<(Whole, Whole)>>,
        columns: Vec<pyo3::pybacked::PyBackedBytes>,
    ) -> PyResult<(Bound<'py, PyByteArray>, bool)> {
        let (variables, mut values) = (columns.len(), Vec::new());
        let mut free = (0..).map(|index| Rational::variable(variables, index));
        for value in exact {
            let constant = value.map(fraction).transpose()?.map(|value| Rational::constant(variables, value));
            values.extend(constant.or_else(|| free.next()));
        }
        // The sides are not cancelled against each other, so that a pole stays one.
        let sides = if variables == self.0.variables() {
            self.sides().map(Polynomial::clone)
        } else {
            let [f, g] = self.sides().map(|side| Rational::from(side.clone()).compose(&values));
            let (f, g) = (f.map_err(arithmetic_exception)?, g.map_err(arithmetic_exception)?);
            [f.numerator() * g.denominator(), g.numerator() * f.denominator()]
        };
        let (bytes, has_pole) = floats::quotients(py, &sides, count, &columns)?;
        Ok((PyByteArray::new(py, &bytes), has_pole))
    }

    /// The function as text, in the format that is called `style`. The `quoted` names never become calls.
    fn format(
        &self,
        py: Python<'_>,
        names: Vec<String>,
        quoted: Vec<String>,
        style: &str,
    ) -> PyResult<String> {
        py.detach(|| Ok(self.0.display_quoting(style.parse()?, &names, &quoted)?.to_string()))
            .map_err(exception)
    }
}
