//! Asks the box for some of its outputs, and processes their values in parallel.

use super::output::OutputState;
use crate::probe::{Prober, Want};
use crate::{Fraction, Integer};

/// However short a value is, handling it costs about as much as this many bits more.
const LEAST_WORK_BITS: u64 = 1024;

/// The request for the `chosen` outputs and no others.
pub(super) fn wants_of<I: Integer>(outputs: usize, chosen: &[&mut OutputState<I>]) -> Vec<Want> {
    Want::only(outputs, chosen.iter().map(|output| output.want()))
}

/// Runs `job` on each chosen output with its value, reduced if the output needs that.
pub(super) fn digest<I: Integer>(
    prober: &Prober<'_, I>,
    chosen: &mut [&mut OutputState<I>],
    mut values: Vec<Fraction<I>>,
    job: &(dyn Fn(&mut OutputState<I>, Fraction<I>) + Sync),
) {
    let work: Vec<_> =
        chosen.iter_mut().map(|output| (std::mem::take(&mut values[output.index()]), output)).collect();
    drop(values);
    let bits = work.iter().map(|(value, _)| value.bits() + LEAST_WORK_BITS).sum();
    prober.workers().map(work, bits, |(value, output)| {
        let value = if output.reduction().is_needed() { value.reduced() } else { value };
        job(output, value);
    });
}
