//! What the progress hook is told, and the telling.

use std::ops::ControlFlow;

use super::{Options, ProgressHook};
use crate::Error;

/// How far a recovery has come. See [`Options::progress`] and [`Options::recover_with`].
///
/// # Examples
/// ```
/// use std::ops::ControlFlow;
/// use ratlift::{Options, Progress};
///
/// let options = Options::new().progress(|progress: &Progress| {
///     if progress.asking {
///         eprintln!("probe {}, at a point of {} bits", progress.probe, progress.bits);
///     }
///     ControlFlow::Continue(())
/// });
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// The number of the current probe, from 1.
    pub probe: u64,
    /// Whether the black box is about to be asked for it; otherwise its values are being decoded.
    pub asking: bool,
    /// The size of its largest coordinate while asking, and of its largest value after.
    pub bits: u64,
    /// The number of outputs, or 0 until the box has answered once.
    pub outputs: usize,
    /// How many outputs have a formula.
    pub finished: usize,
    /// On the residue route, the forecast of what `probe` will reach. It grows if more primes are needed.
    /// Elsewhere it is 0.
    pub expected_probes: u64,
    /// What a model is doing before its job begins, such as "finding symmetries". It is empty during a job.
    pub stage: &'static str,
}

type BorrowedHook<'a> = &'a mut dyn FnMut(&Progress) -> ControlFlow<()>;

/// Tells the hooks of one recovery how far it has come, and turns their wish to stop into an error.
#[derive(Default)]
pub(crate) struct Reporter<'a> {
    /// What the next report will say. Its user keeps the counts.
    pub(crate) progress: Progress,
    shared: Option<&'a ProgressHook>,
    borrowed: Option<BorrowedHook<'a>>,
}

impl Options {
    /// A reporter to the hook of these options, if they have one.
    pub(crate) fn reporter(&self) -> Reporter<'_> {
        Reporter { progress: Progress::default(), shared: self.progress.as_deref(), borrowed: None }
    }
}

impl<'a> Reporter<'a> {
    /// Reports to `hook` as well.
    pub(crate) fn and(self, hook: BorrowedHook<'a>) -> Self {
        Self { borrowed: Some(hook), ..self }
    }

    /// Reports that a point with coordinates of up to `bits` bits is about to be asked.
    pub(crate) fn asking(&mut self, bits: u64) -> Result<(), Error> {
        self.report(true, bits)
    }

    /// Reports that values of up to `bits` bits have come.
    pub(crate) fn decoding(&mut self, bits: u64) -> Result<(), Error> {
        self.report(false, bits)
    }

    /// A function that repeats the latest report, and fails if the hook now wishes to stop.
    pub(crate) fn poll(&self) -> impl Fn() -> Result<(), Error> + use<'a> {
        let (hook, progress) = (self.shared, Progress { asking: false, ..self.progress.clone() });
        move || {
            if hook.is_some_and(|hook| hook(&progress).is_break()) { Err(Error::Cancelled) } else { Ok(()) }
        }
    }

    pub(crate) fn report(&mut self, asking: bool, bits: u64) -> Result<(), Error> {
        (self.progress.asking, self.progress.bits) = (asking, bits);
        let stop = self.shared.is_some_and(|hook| hook(&self.progress).is_break())
            || self.borrowed.as_mut().is_some_and(|hook| hook(&self.progress).is_break());
        if stop { Err(Error::Cancelled) } else { Ok(()) }
    }
}
