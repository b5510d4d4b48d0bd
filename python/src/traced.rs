//! The recording number, with plain methods. `ratlift._traced` gives it Python's operators.

use num_traits::Zero;
use pyo3::exceptions::PyZeroDivisionError;
use pyo3::prelude::*;
use ratlift::Traced;

use crate::integers::Whole;

#[pyclass(frozen, eq, hash, from_py_object, module = "ratlift._native")]
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Recording(pub(crate) Traced);

fn require_nonzero(divisor: &Traced) -> PyResult<()> {
    if divisor.is_zero() { Err(PyZeroDivisionError::new_err("division by zero")) } else { Ok(()) }
}

#[pymethods]
impl Recording {
    #[new]
    fn new(integer: Whole) -> Self {
        Self(Traced::from(&integer.0))
    }

    fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    fn negated(&self) -> Self {
        Self(-&self.0)
    }

    fn plus(&self, other: &Self) -> Self {
        Self(&self.0 + &other.0)
    }

    fn minus(&self, other: &Self) -> Self {
        Self(&self.0 - &other.0)
    }

    fn times(&self, other: &Self) -> Self {
        Self(&self.0 * &other.0)
    }

    fn over(&self, other: &Self) -> PyResult<Self> {
        require_nonzero(&other.0).map(|()| Self(&self.0 / &other.0))
    }

    fn power(&self, exponent: i64) -> PyResult<Self> {
        if exponent < 0 {
            require_nonzero(&self.0)?;
        }
        Ok(Self(self.0.pow(exponent)))
    }
}
