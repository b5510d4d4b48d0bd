//! `ratlift._native`: the compiled part. The package's surface is written in Python.

mod floats;
mod function;
mod graph;
mod integers;
mod messages;
mod text;
mod worker;

use std::path::PathBuf;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use ratlift::{Fraction, Options, Recovered, Route};

use function::Function;
use integers::{Whole, to_python};
use messages::{RecoveryError, exception};

type Engine = ratlift::engines::Malachite;

/// The keywords that every job takes.
#[derive(FromPyObject)]
struct Settings {
    seed: Option<u64>,
    threads: Option<usize>,
    max_bits: Option<u64>,
    checks: Option<u64>,
    #[pyo3(from_py_with = route)]
    route: Route,
}

fn route(name: &Bound<'_, PyAny>) -> PyResult<Route> {
    match name.extract() {
        Ok("auto") => Ok(Route::Auto),
        Ok("exact") => Ok(Route::Exact),
        Ok("residues") => Ok(Route::Residues),
        _ => Err(PyValueError::new_err("there is no such route")),
    }
}

impl Settings {
    fn options(&self) -> Options {
        let options = Options::new().threads(self.threads.unwrap_or(0)).route(self.route);
        let options = self.seed.into_iter().fold(options, Options::seed);
        let options = self.max_bits.into_iter().fold(options, Options::max_bits);
        self.checks.into_iter().fold(options, Options::checks)
    }
}

/// The functions that a job found, and the number of its probes.
type Results = (Vec<Function>, u64);

fn results(recovered: Recovered<Engine>) -> Results {
    let probes = recovered.probes();
    (recovered.into_functions().into_iter().map(Function).collect(), probes)
}

/// Recovers `function`, which maps a list of integers to `(numerator, denominator)` pairs or `None`.
#[pyfunction]
fn recover(
    function: &Bound<'_, PyAny>,
    variables: usize,
    settings: Settings,
    journal: Option<(PathBuf, String)>,
) -> PyResult<Results> {
    let py = function.py();
    let options = match journal {
        Some((path, job)) => settings.options().journal(path, job),
        None => settings.options(),
    };
    let recovered = worker::serve(
        py,
        options,
        move |options, caller| options.recover(&mut caller.into_black_box(variables)),
        |point| {
            let point = point.iter().map(|x| to_python(py, x)).collect::<PyResult<Vec<_>>>()?;
            let pairs: Option<Vec<(Whole, Whole)>> = function.call1((point,))?.extract()?;
            Ok(pairs.and_then(|pairs| pairs.into_iter().map(|(p, q)| Fraction::new(p.0, q.0)).collect()))
        },
    )?;
    recovered.map(results).map_err(exception)
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("RecoveryError", module.py().get_type::<RecoveryError>())?;
    module.add_class::<Function>()?;
    module.add_class::<graph::Graph>()?;
    module.add_class::<text::Cell>()?;
    module.add_function(wrap_pyfunction!(text::count_equations, module)?)?;
    module.add_function(wrap_pyfunction!(text::operate, module)?)?;
    module.add_function(wrap_pyfunction!(recover, module)?)
}
