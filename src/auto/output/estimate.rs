//! How an output's degrees and height follow from the sizes of its values.
//!
//! At coordinates of `b` bits, a function of degree `D` and height `H` has about `D·b + H` bits. Below,
//! `scale` is that `b` for the sample.

use super::OutputState;
use crate::{Fraction, Integer};

/// The size of the coordinates of the first sizing point.
pub(in crate::auto) const NEAR_BITS: u64 = 32;

/// A size shows only the coefficients of top degree; lower ones are often this much longer.
pub(in crate::auto) const HEIGHT_SLACK: u64 = 12;

/// The height to try first in one variable, where a second sizing probe would be one too many.
const FIRST_HEIGHT: u64 = 28;

/// A box's bound on the height is used at once if the probe then stays under this many bits.
const TRUSTED_PROBE_BITS: u64 = 1 << 23;

/// Two points whose lengths differ by less than this tell nothing of a degree.
const LEAST_TELLING_STEP: f64 = 16.0;

impl<I: Integer> OutputState<I> {
    /// Sizes a function of one variable, from above, by its sample alone.
    pub(in crate::auto) fn size_from_sample(&mut self) {
        // One sample cannot tell a common polynomial from a common integer, so values are first read as
        // they are, unless a box's bounds would then be over twice too large.
        self.reduction.is_needed = self.bounds.is_some()
            && self.sample.reduce()
            && 2 * self.sample.bits() < self.sample.unreduced_bits();
        let bits = if self.reduction.is_needed { self.sample.bits() } else { self.sample.unreduced_bits() };
        let degree = (bits + NEAR_BITS / 2) / NEAR_BITS;
        self.degrees.total = self.bounds.map_or(degree, |bounds| degree.min(bounds.degree));
        (self.height, self.degrees.are_tight) = (FIRST_HEIGHT, true);
        self.apply_height_bound(1);
    }

    /// Sizes the output by its sample and a value `far` at longer coordinates. `degree_of` gives a degree
    /// from the sizes of one polynomial there and at the sample.
    pub(in crate::auto) fn size_from_second_value(
        &mut self,
        mut far: Fraction<I>,
        scale: f64,
        degree_of: &dyn Fn(u64, u64) -> u64,
    ) {
        let unreduced_degree = degree_of(far.bits(), self.sample.unreduced_bits());
        self.sample.reduce();
        far.reduce();
        let near = self.sample.value();
        let sides = [
            degree_of(far.numerator().bits(), near.numerator().bits()),
            degree_of(far.denominator().bits(), near.denominator().bits()),
        ];
        self.degrees.raise_total(sides[0].max(sides[1]));
        let cancels = unreduced_degree > self.degrees.total;
        self.reduction.is_needed = cancels;
        self.reduction.needs_offsets = !self.reduction.is_exact_pair() && sides[0].min(sides[1]) > 0;
        self.degrees.are_tight = self.degrees.are_separate()
            && self.bounds.is_some_and(|bounds| !cancels && bounds.degree <= self.degrees.total);
        // Without reduction, the digits also hold any integer that the two sides share.
        let shared = if cancels { 0 } else { self.sample.unreduced_bits() - near.bits() };
        let leading = leading_height(near.numerator().bits(), sides[0], scale).max(leading_height(
            near.denominator().bits(),
            sides[1],
            scale,
        ));
        self.height = self.height.max(leading + shared + HEIGHT_SLACK);
    }

    /// In one variable, a failed probe at `2^width` serves as the second sizing point.
    pub(in crate::auto) fn size_from_failure(&mut self, value_bits: u64, width: u64, scale: f64) {
        let (step, near_bits) = (width as f64 - scale, self.sample.bits());
        if step >= LEAST_TELLING_STEP {
            self.degrees.total = (value_bits.saturating_sub(near_bits) as f64 / step).round() as u64;
            self.height =
                self.height.max(leading_height(near_bits, self.degrees.total, scale) + HEIGHT_SLACK);
        }
    }

    /// Prefers the box's bound to the estimate where that is cheaper than risking a failed probe.
    pub(in crate::auto) fn apply_height_bound(&mut self, variables: usize) {
        let Some(bounds) = self.bounds else { return };
        let degree = self.degrees.total;
        // If most of the degree has cancelled, then so has most of the sample's length.
        let generous = if 2 * degree >= bounds.degree {
            self.sample.unreduced_bits() + degree
        } else {
            self.height + degree + HEIGHT_SLACK
        };
        let slots = (0..variables)
            .fold(1, |slots: u64, i| slots.saturating_mul(self.degrees.of(i) + 1))
            .min(bounds.terms);
        let generous = generous.min(bounds.height);
        if generous < self.height || slots.saturating_mul(generous) <= TRUSTED_PROBE_BITS {
            self.height = generous;
        }
    }

    /// Reduces the sample, and returns whether a polynomial factor seems to have cancelled.
    pub(in crate::auto) fn sample_cancels(&mut self) -> bool {
        self.sample.reduce()
    }

    /// Asks for the next value unreduced, so that how much of it cancels can be measured again.
    pub(in crate::auto) fn doubt_cancelling(&mut self) {
        self.reduction.is_needed = false;
    }

    /// Takes the box's bound on the degree in the next variable.
    pub(in crate::auto) fn push_degree_bound(&mut self, degree: u64) {
        self.degrees.each.push(degree);
    }

    /// Forgets the degree in each variable.
    pub(in crate::auto) fn clear_degree_bounds(&mut self) {
        self.degrees.each.clear();
    }

    /// Marks the degrees as tight. The caller goes on to [lower](Self::lower_degree) each that it can.
    pub(in crate::auto) fn begin_measuring(&mut self, variables: usize) {
        self.degrees.each.resize(variables, self.degrees.total);
        self.degrees.are_tight = true;
    }

    /// Takes a measurement of the degree in one variable.
    pub(in crate::auto) fn lower_degree(&mut self, variable: usize, most: u64) {
        self.degrees.each[variable] = self.degrees.each[variable].min(most);
    }
}

/// What is left of a sample of `bits` bits for its coefficients, at this degree.
fn leading_height(bits: u64, degree: u64, scale: f64) -> u64 {
    bits.saturating_sub((scale * degree as f64) as u64)
}
