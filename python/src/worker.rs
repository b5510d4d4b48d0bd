//! Runs a recovery on a thread of its own.
//!
//! The calling thread waits without the GIL. It wakes to run the user's function, which so keeps its
//! thread-local state, and to look for Ctrl-C, which so need not wait for a long multiplication.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use ratlift::{BlackBox, Error, Fraction, Int, Options};

use crate::Engine;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// How long an interrupted call waits for the worker to let go of its journal.
const FAREWELL: Duration = Duration::from_millis(500);

/// That of a main thread, which the library is tested on.
const STACK_BYTES: usize = 8 << 20;

pub(crate) type Answer = Option<Vec<Fraction<Engine>>>;

type Question = (Vec<Int<Engine>>, Sender<Answer>);

/// The worker's way to the calling thread.
pub(crate) struct Caller(Sender<Question>);

impl Caller {
    pub(crate) fn into_black_box(self, variables: usize) -> impl BlackBox<Engine> {
        ratlift::from_fn(variables, move |point| {
            let (reply, answer) = mpsc::channel();
            self.0.send((point.to_vec(), reply)).map_err(|_| Error::Cancelled)?;
            answer.recv().map_err(|_| Error::Cancelled)
        })
    }
}

/// The result of a `job` that asks no questions.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    options: Options,
    job: impl FnOnce(&Options) -> T + Send + 'static,
) -> PyResult<T> {
    serve(py, options, |options, _| job(options), |_| Ok(None))
}

/// The result of `job`, whose questions go to `answer`. An exception there cancels the job.
pub(crate) fn serve<T: Send + 'static>(
    py: Python<'_>,
    options: Options,
    job: impl FnOnce(&Options, Caller) -> T + Send + 'static,
    mut answer: impl FnMut(&[Int<Engine>]) -> PyResult<Answer>,
) -> PyResult<T> {
    let cancelled = Arc::new(AtomicBool::new(false));
    let flag = cancelled.clone();
    let options = options.progress(move |_| {
        if flag.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let (sender, questions) = mpsc::channel();
    // The channel closes when the worker drops `sender`, after the job and its journal.
    let worker = thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || job(&options, Caller(sender.clone())))?;
    let questions = Mutex::new(questions);
    let wait = |limit| py.detach(|| questions.lock().expect("only this thread locks it").recv_timeout(limit));
    let mut serve = || loop {
        py.check_signals()?;
        match wait(SIGNAL_INTERVAL) {
            Ok((point, reply)) => drop(reply.send(answer(&point)?)),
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
