//! What may cancel between the numerator and the denominator of an output's values.

use crate::probe::ValueKind;

/// How the values of an output must be treated because of common factors.
#[derive(Clone, Copy)]
pub(in crate::auto) struct CommonFactors {
    box_gives_exact_pair: bool,
    pub(super) is_needed: bool,
    pub(super) needs_offsets: bool,
}

impl CommonFactors {
    pub(super) fn new(kind: ValueKind) -> Self {
        Self { box_gives_exact_pair: kind == ValueKind::ExactPair, is_needed: false, needs_offsets: true }
    }

    /// Whether values must be reduced before they are read, since the box leaves a common polynomial in.
    pub(in crate::auto) fn is_needed(self) -> bool {
        self.is_needed
    }

    /// Whether a factor other than a small integer could cancel at a point of pure powers of two.
    pub(in crate::auto) fn needs_offsets(self) -> bool {
        self.needs_offsets
    }

    /// Whether the values, as they are read, are those of one pair of polynomials, so that there is no `μ`.
    pub(in crate::auto) fn is_exact_pair(self) -> bool {
        self.box_gives_exact_pair && !self.is_needed
    }

    /// Takes every precaution from now on.
    pub(super) fn assume_the_worst(&mut self) {
        (self.is_needed, self.needs_offsets) = (true, true);
    }
}
