//! How an output changes when an attempt at it fails, and when it is given up.

use super::{OutputState, Rejection};
use crate::Integer;

/// After this many failures, every measurement that only saves work is distrusted.
const FAILURES_BEFORE_CAUTION: u32 = 2;

/// The bound on the error in `docs/check.md` allows one output this many checks.
const MOST_REFUSED_CHECKS: u32 = 3;

/// A candidate that only the check refuses was nearly right, so its room grows by a word at most
/// beyond the usual doubling.
const MOST_BITS_AFTER_CHECK: u64 = 64;

/// A coefficient is at most about as long as the sample, and `μ` is rarely longer. So room for this many
/// samples should be enough.
const AMPLE_SAMPLES: u64 = 2;

/// An output is given up at three times that room and a margin for short samples, but not before it has
/// failed often enough to rule out bad luck. `docs/method.md` has the trial of these limits.
const HOPELESS_SAMPLES: u64 = 3 * AMPLE_SAMPLES;
const HOPELESS_MARGIN_BITS: u64 = 512;
const FEWEST_HOPELESS_FAILURES: u32 = 5;

#[derive(Default)]
pub(super) struct Setbacks {
    failures: u32,
    refused_checks: u32,
}

impl<I: Integer> OutputState<I> {
    /// Takes in the check's verdict on the candidate.
    pub(in crate::auto) fn take_verdict(&mut self, has_passed: bool) {
        self.candidate.settle(has_passed);
        if !has_passed {
            self.setbacks.refused_checks += 1;
            self.degrees.raise_total(1);
            self.fail(Rejection::Wrong, self.height + self.sample.bits().min(MOST_BITS_AFTER_CHECK));
        }
    }

    /// Prepares the next attempt after one with digits of `width` bits has failed.
    pub(in crate::auto) fn fail(&mut self, refusal: Rejection, width: u64) {
        if refusal == Rejection::Unreduced && !self.reduction.is_needed() {
            return self.reduction.assume_the_worst();
        }
        self.setbacks.failures += 1;
        let trusted =
            self.bounds.filter(|bounds| self.reduction.is_exact_pair() && self.height < bounds.height);
        let doubled = self.height + width.max(self.height);
        self.height = match trusted {
            // If terms cancel the bound is loose, but no coefficient is much longer than the sample.
            Some(bounds) if self.degrees.total + 1 >= bounds.degree => {
                bounds.height.min(doubled.max(self.sample.unreduced_bits() + self.degrees.total))
            }
            _ => doubled,
        };
        if self.setbacks.failures == FAILURES_BEFORE_CAUTION && trusted.is_none() {
            self.reduction.assume_the_worst();
        }
        // A size measures a degree wrongly only if a large factor happened to cancel, which is rare.
        if self.is_overdue() {
            self.degrees.loosen();
        }
    }

    /// Whether attempts go on failing although the room should be enough by now.
    pub(in crate::auto) fn is_overdue(&self) -> bool {
        self.setbacks.failures > FAILURES_BEFORE_CAUTION && self.height > AMPLE_SAMPLES * self.sample.bits()
    }

    /// Whether the output has had more room than any rational function with its values needs.
    pub(in crate::auto) fn is_hopeless(&self) -> bool {
        let has_had_room = self.height > HOPELESS_SAMPLES * self.sample.bits() + HOPELESS_MARGIN_BITS;
        (self.setbacks.failures >= FEWEST_HOPELESS_FAILURES && has_had_room)
            || self.setbacks.refused_checks >= MOST_REFUSED_CHECKS
            || self.sparse.has_stalled()
    }
}
