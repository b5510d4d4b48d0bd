//! Both ends of a tape's journey. `ratlift._executor` does the carrying.

use std::sync::{Arc, Mutex, PoisonError};

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;
use ratlift::Error;
use ratlift::jobs::{Executor, ShippedTape};

use crate::caller::Caller;
use crate::messages::exception;

/// A Python `Courier`, as the library's executor.
pub(crate) struct Courier {
    courier: Arc<Py<PyAny>>,
    workers: usize,
    caller: Caller,
    /// The tape that the courier has. A job records a new one after a setback.
    tape: Mutex<Vec<u8>>,
}

impl Courier {
    pub(crate) fn new(courier: &Bound<'_, PyAny>, caller: Caller) -> PyResult<Self> {
        let workers = courier.getattr("workers")?.extract()?;
        Ok(Self { courier: Arc::new(courier.clone().unbind()), workers, caller, tape: Mutex::default() })
    }
}

impl Executor for Courier {
    fn workers(&self) -> usize {
        self.workers
    }

    fn replay(&self, tape: &[u8], batches: &[Vec<u8>]) -> Result<Vec<Vec<u8>>, Error> {
        let mut latest = self.tape.lock().unwrap_or_else(PoisonError::into_inner);
        let new_tape = (*latest != tape).then(|| tape.to_vec());
        new_tape.iter().for_each(|tape| latest.clone_from(tape));
        let (courier, batches) = (self.courier.clone(), batches.to_vec());
        self.caller.call(move |py| {
            if let Some(tape) = new_tape {
                courier.call_method1(py, "load", (tape,))?;
            }
            let answers: Vec<PyBackedBytes> = courier.call_method1(py, "replay", (batches,))?.extract(py)?;
            Ok(answers.iter().map(|answer| answer.to_vec()).collect())
        })
    }
}

/// A tape on a worker. Other threads run while it is decoded or replayed.
#[pyclass(frozen, module = "ratlift._native")]
pub(crate) struct Tape(ShippedTape);

#[pymethods]
impl Tape {
    #[new]
    fn new(py: Python<'_>, tape: &[u8]) -> PyResult<Self> {
        py.detach(|| ShippedTape::decode(tape)).map(Self).map_err(exception)
    }

    fn replay<'py>(&self, py: Python<'py>, batch: &[u8]) -> PyResult<Bound<'py, PyBytes>> {
        py.detach(|| self.0.replay(batch)).map(|answer| PyBytes::new(py, &answer)).map_err(exception)
    }
}
