//! Runs a recovery on a thread of its own.
//!
//! The calling thread waits without the GIL. It wakes to run the user's function or executor, which so
//! keeps its thread-local state, and to look for Ctrl-C, which so need not wait for a long multiplication.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use ratlift::Options;

use crate::caller::Caller;
use crate::executor::Courier;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// How long an interrupted call waits for the worker to let go of its journal.
const FAREWELL: Duration = Duration::from_millis(500);

/// That of a main thread, which the library is tested on.
const STACK_BYTES: usize = 8 << 20;

/// The result of a `job` that asks no questions.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    options: Options,
    job: impl FnOnce(&Options) -> T + Send + 'static,
) -> PyResult<T> {
    serve(py, options, None, |options, _| job(options))
}

/// The result of `job`, whose questions are answered on this thread. Its probes go to `courier`.
pub(crate) fn serve<T: Send + 'static>(
    py: Python<'_>,
    options: Options,
    courier: Option<&Py<PyAny>>,
    job: impl FnOnce(&Options, &Caller) -> T + Send + 'static,
) -> PyResult<T> {
    let cancelled = Arc::new(AtomicBool::new(false));
    let flag = cancelled.clone();
    let options = options.progress(move |_| {
        if flag.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let (sender, questions) = mpsc::channel();
    let caller = Caller(sender);
    let courier = courier.map(|courier| Courier::new(courier.bind(py), caller.clone())).transpose()?;
    let options = courier.into_iter().fold(options, Options::executor);
    // The channel closes when the worker drops `caller` and `options`, after the job and its journal.
    let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || job(&options, &caller))?;
    let questions = Mutex::new(questions);
    let wait = |limit| py.detach(|| questions.lock().expect("only this thread locks it").recv_timeout(limit));
    let serve = || loop {
        py.check_signals()?;
        match wait(SIGNAL_INTERVAL) {
            Ok(question) => question(py)?,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
        }
    };
    if let Err(exception) = serve() {
        cancelled.store(true, Ordering::Relaxed);
        while wait(FAREWELL).is_ok() {}
        return Err(exception);
    }
    py.detach(|| worker.join()).map_err(|_| PyRuntimeError::new_err("ratlift has a bug: its worker panicked"))
}
