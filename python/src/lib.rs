//! `ratlift._native`: plain data in and out. The package's surface is written in Python.

mod integers;
mod text;
mod worker;

use std::path::PathBuf;

use pyo3::exceptions::{PyOSError, PyValueError, PyZeroDivisionError};
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use ratlift::{Error, Fraction, Options, Polynomial, RationalFunction};

use integers::{Whole, to_python};

type Engine = ratlift::engines::Malachite;

pyo3::create_exception!(
    ratlift,
    RecoveryError,
    pyo3::exceptions::PyArithmeticError,
    "No rational function within the limits fits the values."
);

/// The seed, the threads and the size limit.
#[derive(FromPyObject)]
struct Settings(Option<u64>, Option<usize>, Option<u64>);

impl Settings {
    fn options(&self) -> Options {
        let mut options = Options::new().threads(self.1.unwrap_or(0));
        if let Some(seed) = self.0 {
            options = options.seed(seed);
        }
        if let Some(bits) = self.2 {
            options = options.max_bits(bits);
        }
        options
    }
}

/// The terms of each numerator and denominator, and the number of probes.
type Results<'py> = (Vec<(Bound<'py, PyTuple>, Bound<'py, PyTuple>)>, u64);

/// Recovers `function`, which maps a list of integers to `(numerator, denominator)` pairs or `None`.
#[pyfunction]
fn recover<'py>(
    function: &Bound<'py, PyAny>,
    variables: usize,
    settings: Settings,
    journal: Option<(PathBuf, String)>,
) -> PyResult<Results<'py>> {
    let py = function.py();
    let options = match journal {
        Some((path, job)) => settings.options().journal(path, job),
        None => settings.options(),
    };
    let recovered = worker::run(
        py,
        options,
        move |options, caller| options.recover(&mut caller.into_black_box(variables)),
        |point| {
            let point = point.iter().map(|x| to_python(py, x)).collect::<PyResult<Vec<_>>>()?;
            let pairs: Option<Vec<(Whole, Whole)>> = function.call1((point,))?.extract()?;
            Ok(pairs.and_then(|pairs| pairs.into_iter().map(|(p, q)| Fraction::new(p.0, q.0)).collect()))
        },
    )?;
    let recovered = recovered.map_err(exception)?;
    results(py, recovered.functions(), recovered.probes())
}

fn results<'py>(
    py: Python<'py>,
    functions: &[RationalFunction<Engine>],
    probes: u64,
) -> PyResult<Results<'py>> {
    let sides = functions.iter().map(|h| Ok((terms(py, h.numerator())?, terms(py, h.denominator())?)));
    Ok((sides.collect::<PyResult<_>>()?, probes))
}

fn terms<'py>(py: Python<'py>, polynomial: &Polynomial<Engine>) -> PyResult<Bound<'py, PyTuple>> {
    let terms = polynomial
        .terms()
        .map(|(row, coefficient)| Ok((PyTuple::new(py, row)?, to_python(py, coefficient)?)));
    PyTuple::new(py, terms.collect::<PyResult<Vec<_>>>()?)
}

fn exception(error: Error) -> PyErr {
    // The library's advice names its own options.
    let message = error
        .to_string()
        .replace("option `max_bits`", "max_bits")
        .replace("option `variables`", "`variables`")
        .replace("option `set`", "`subs`");
    match error {
        Error::DivisionByZero { .. } | Error::Undefined { .. } => PyZeroDivisionError::new_err(message),
        Error::TooLarge { .. } | Error::NotRational { .. } => RecoveryError::new_err(message),
        Error::Journal { .. } => PyOSError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("RecoveryError", module.py().get_type::<RecoveryError>())?;
    module.add_function(wrap_pyfunction!(text::decimal, module)?)?;
    module.add_function(wrap_pyfunction!(text::format, module)?)?;
    module.add_function(wrap_pyfunction!(text::operate, module)?)?;
    module.add_function(wrap_pyfunction!(recover, module)?)
}
