//! Foreseeing that an expansion will not end, from how its work has grown.
//!
//! Where values swell, each product costs more than the one before, so the present pace promises far too much.
//! Here the work is taken to grow as a power of the products that are done.

use std::ops::RangeInclusive;

use crate::tape::Tape;

/// A milestone is set whenever the work has grown so many times.
const MILESTONE_GROWTH: f64 = 3.0;

/// The forecast is rough, so it must pass the horizon so many times.
const ROUGH_MARGIN: f64 = 4.0;

/// Nothing is foreseen from less work than this, since to go on costs little.
const LEAST_TELLING_NANOSECONDS: f64 = 3e8;

/// How far an expansion has come.
#[derive(Clone, Copy)]
pub(super) struct Milestone {
    pub(super) nanoseconds: f64,
    pub(super) products: usize,
    /// The step that led here.
    pub(super) step: usize,
}

impl Milestone {
    /// The power of the products by which the work grows from here to `later`.
    fn power_to(self, later: Self) -> f64 {
        (later.nanoseconds / self.nanoseconds).ln() / (later.products as f64 / self.products as f64).ln()
    }
}

/// The latest two milestones.
#[derive(Default)]
pub(super) struct Growth([Option<Milestone>; 2]);

/// The products of the later steps that rest on some of `steps`. The others may well be cheap.
fn dependent_products(tape: &Tape, steps: RangeInclusive<usize>) -> usize {
    let (mut depends, mut products) = (vec![false; tape.steps.len()], 0);
    depends[steps.clone()].fill(true);
    for later in steps.end() + 1..tape.steps.len() {
        depends[later] = tape.operands(later).any(|operand| depends[operand]);
        products += if depends[later] { tape.terms_of(tape.steps[later]).len() } else { 0 };
    }
    products
}

impl Growth {
    fn next_milestone(&self) -> f64 {
        self.0[1].map_or(0.0, |latest| MILESTONE_GROWTH * latest.nanoseconds)
    }

    /// The work that should not be passed without asking whether it [may end](Self::may_end_within).
    pub(super) fn next_look(&self) -> f64 {
        self.next_milestone().max(LEAST_TELLING_NANOSECONDS)
    }

    pub(super) fn observe(&mut self, reached: Milestone) {
        if reached.nanoseconds > self.next_milestone() {
            self.0 = [self.0[1], Some(reached)];
        }
    }

    /// Whether an end is in sight, once `next` is reached. Of two stretches the slower growth counts, so
    /// that one costly step is not taken for a trend.
    pub(super) fn may_end_within(&self, horizon: f64, tape: &Tape, next: Milestone) -> bool {
        let [Some(earlier), Some(latest)] = self.0 else { return true };
        let power = earlier.power_to(latest).min(latest.power_to(next));
        let is_too_long = |left: usize| {
            next.nanoseconds * (1.0 + left as f64 / next.products as f64).powf(power) > ROUGH_MARGIN * horizon
        };
        !(is_too_long(tape.terms.len() - next.products)
            && is_too_long(dependent_products(tape, latest.step..=next.step)))
    }
}
