//! Asking for some outputs, and handing each its value on the threads.

use super::output::Output;
use crate::probe::{Prober, Want};
use crate::{Fraction, Integer};

/// The wants that ask for `chosen` outputs alone.
pub(super) fn wants_of<I: Integer>(outputs: usize, chosen: &[&mut Output<I>]) -> Vec<Want> {
    let mut wants = vec![Want::Skip; outputs];
    chosen.iter().for_each(|output| wants[output.index] = output.want());
    wants
}

/// Runs `job` on each chosen output with its value, reduced if the output needs that.
pub(super) fn digest<I: Integer>(
    prober: &Prober<'_, I>,
    chosen: &mut [&mut Output<I>],
    mut values: Vec<Fraction<I>>,
    job: &(dyn Fn(&mut Output<I>, Fraction<I>) + Sync),
) {
    let work: Vec<_> =
        chosen.iter_mut().map(|output| (std::mem::take(&mut values[output.index]), output)).collect();
    drop(values);
    let bits = work.iter().map(|(value, _)| value.bits() + 1024).sum();
    prober.workers().map(work, bits, |(value, output)| {
        let value = if output.cancels { value.reduced() } else { value };
        job(output, value);
    });
}
