//! The account of how a job was done.

use std::fmt;
use std::sync::Arc;

use super::Options;

pub(super) type Hook = dyn Fn(&str) + Send + Sync;

impl Options {
    /// Calls `hook` with one line for each pass, each turn of a route, the winner, the check, and the
    /// probes and memory in all. The lines are for people, and their wording may change.
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// use ratlift::{Options, engines::NumBigint, text::Reader};
    ///
    /// let (sender, lines) = std::sync::mpsc::channel();
    /// let options = Options::new().explain(move |line| _ = sender.send(line.to_owned()));
    /// Reader::new().read("1/x + 1/y")?.simplify::<NumBigint>(&options)?;
    /// assert!(lines.try_iter().any(|line| line == "winner: expansion"));
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn explain(self, hook: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { explain: Some(Arc::new(hook)), ..self }
    }

    pub(crate) fn explain_line(&self, line: fmt::Arguments) {
        if let Some(hook) = &self.explain {
            hook(&line.to_string());
        }
    }
}
