//! How a job on a worker thread has something done on the thread that called it.

use std::sync::mpsc::{self, Sender};

use pyo3::prelude::*;
use ratlift::Error;

/// Something for the calling thread to do.
pub(crate) type Question = Box<dyn FnOnce(Python<'_>) -> PyResult<()> + Send>;

/// The worker's way to the calling thread.
#[derive(Clone)]
pub(crate) struct Caller(pub(crate) Sender<Question>);

impl Caller {
    /// The result of `errand` on the calling thread. An exception there cancels the job, and is raised.
    pub(crate) fn call<T: Send + 'static>(
        &self,
        errand: impl FnOnce(Python<'_>) -> PyResult<T> + Send + 'static,
    ) -> Result<T, Error> {
        let (reply, answer) = mpsc::channel();
        let question: Question = Box::new(move |py| errand(py).map(|result| drop(reply.send(result))));
        self.0.send(question).map_err(|_| Error::Cancelled)?;
        answer.recv().map_err(|_| Error::Cancelled)
    }
}
