//! A line of progress, on a terminal only.

use std::io::{IsTerminal, stderr};
use std::ops::ControlFlow;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressStyle};
use ratlift::{Options, Progress};

use crate::memory::Gauge;

static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn bar() -> MutexGuard<'static, Option<ProgressBar>> {
    BAR.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The line is shown while this lives.
pub struct Watch;

impl Drop for Watch {
    fn drop(&mut self) {
        clear();
    }
}

/// Removes the line for good, so that a message can take its place.
pub fn clear() {
    bar().take().inspect(|bar| bar.finish_and_clear());
}

/// Hides the line while `print` writes above it.
pub fn suspend(print: &dyn Fn()) {
    match &*bar() {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}

/// `options` with a hook that shows the progress, and stops the job if the process holds more than `memory`.
pub fn watch(options: Options, memory: u64) -> (Options, Watch) {
    let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}").ok();
    let spinner = style.filter(|_| stderr().is_terminal()).map(|style| {
        let spinner = ProgressBar::new_spinner().with_style(style).with_message("preparing");
        spinner.enable_steady_tick(Duration::from_millis(120));
        spinner
    });
    bar().clone_from(&spinner);
    let gauge = Gauge::new(memory);
    let hook = move |progress: &Progress| {
        spinner.iter().for_each(|spinner| spinner.set_message(describe(progress, spinner.elapsed())));
        if gauge.is_over() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    (options.progress(hook), Watch)
}

fn describe(progress: &Progress, elapsed: Duration) -> String {
    if !progress.stage.is_empty() {
        return progress.stage.to_owned();
    }
    let (done, expected) = (progress.probe, progress.expected_probes);
    let probe = if done == 0 {
        "eliminating".to_owned()
    } else if expected > done {
        let left = elapsed.as_secs_f64() * (expected - done) as f64 / done as f64;
        let left = HumanDuration(Duration::try_from_secs_f64(left).unwrap_or(Duration::MAX));
        format!("probe {} of about {}, {left} left", HumanCount(done), HumanCount(expected))
    } else {
        let step = if progress.asking { "asking at a point" } else { "decoding values" };
        format!("probe {done}: {step} of {} bits", HumanCount(progress.bits))
    };
    match progress.outputs {
        0 | 1 => probe,
        outputs => format!("{probe}; {} of {outputs} outputs finished", progress.finished),
    }
}
