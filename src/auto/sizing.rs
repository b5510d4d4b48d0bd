//! Small probes that measure degrees and heights from the sizes of values.
//!
//! At coordinates of `b` bits, a function of degree `D` and height `H` has about `D·b + H` bits.

use num_traits::{One, ToPrimitive};
use rand::RngExt;
use rustc_hash::FxHashMap;

use super::batch::{digest, wants_of};
use super::degrees::fetch_degree_bounds;
use super::output::Output;
use crate::probe::{Bounds, Prober, random_bits, residue_class};
use crate::{Error, Fraction, Int, Integer};

/// The size of the coordinates of the first point, and how many bits longer those of the second are.
const NEAR_BITS: u64 = 32;
const STEP_BITS: u64 = 128;

/// Coordinates differ by at most `2^−SPREAD_BITS` of their size, so that all monomials of one
/// degree are about equally large.
const SPREAD_BITS: u64 = 6;

/// The height to try first in one variable, where a second sizing probe would be one too many.
const FIRST_HEIGHT: u64 = 28;

/// A size shows only the coefficients of top degree; lower ones are often this much longer.
const HEIGHT_SLACK: u64 = 12;

/// A box's bound on the height is used at once if the probe then stays under this many bits.
const TRUSTED_PROBE_BITS: u64 = 1 << 23;

/// Up to this many variables, a box's own bounds on each degree are fetched at the start.
const EAGER_DEGREE_BOUNDS: usize = 24;

/// A coefficient this long can outweigh, at both points, terms of higher degree than its own.
const MASKING_HEIGHT: u64 = 96;

/// A box's bounds are believed without a probe if sizing alone would take this share of the limit.
const DEAR_SIZING_SHARE: u64 = 8;

/// The first sizing point, which later measurements refer to.
pub(super) struct Sizer<I: Integer> {
    pub(super) point: Vec<Int<I>>,
    /// The binary logarithm of its typical coordinate.
    scale: f64,
}

/// The least integer from `floor` up in the residue class that this round asks of the variable.
fn into_class<I: Integer>(floor: Int<I>, round: u64, variable: usize) -> Int<I> {
    let (residue, modulus) = residue_class(round, variable);
    let (_, lift) = (Int::from(residue) - &floor).floor_div_rem(&modulus.into());
    floor + lift
}

impl<I: Integer> Sizer<I> {
    /// Measures every output with one probe, or with two or three if there are several variables.
    pub(super) fn start(prober: &mut Prober<'_, I>) -> Result<(Self, Vec<Output<I>>), Error> {
        let (variables, round) = (prober.variables(), prober.next_round());
        let (base, spread) = (1_u64 << NEAR_BITS, 1_u64 << (NEAR_BITS - SPREAD_BITS));
        let bounds = prober.insight().map(|insight| insight.bounds());
        for &Bounds { degree, height, terms, .. } in bounds.iter().flatten() {
            if degree.saturating_mul(NEAR_BITS) > prober.max_bits().max(1 << 26) / DEAR_SIZING_SHARE {
                Error::check_size("the answer", terms.saturating_mul(height), prober.max_bits())?;
            }
        }
        let mut offsets = Vec::new();
        let near = prober.ask_until_defined(&[], |random, attempt| {
            let round = round + attempt as u64;
            offsets = (0..variables).map(|_| random.random_range(0..spread)).collect();
            Ok(offsets
                .iter()
                .enumerate()
                .map(|(i, offset)| into_class((base + offset).into(), round, i))
                .collect())
        })?;
        let logarithms = near.point.iter().filter_map(Int::to_f64).map(f64::log2);
        let sizer = Self { scale: logarithms.sum::<f64>() / variables.max(1) as f64, point: near.point };

        let seed: u64 = prober.random().random();
        let new_output = |(index, sample)| {
            let own_seed = seed.wrapping_add((index as u64) << 20);
            Output::new(index, sample, bounds.as_ref().map(|bounds| bounds[index]), own_seed)
        };
        let mut outputs: Vec<Output<I>> = near.values.into_iter().enumerate().map(new_output).collect();
        let mut open: Vec<&mut Output<I>> = outputs.iter_mut().collect();
        let mut constants = FxHashMap::default();
        for output in &mut open {
            let is_short = variables == 1 && output.sample.bits() < NEAR_BITS / 2;
            if variables == 0 || is_short || output.bounds.is_some_and(|bounds| bounds.degree == 0) {
                // The sample is all the evidence so far, so equal samples can share one candidate.
                let sample = [output.sample.numerator(), output.sample.denominator()].map(Int::clone);
                let shared = constants.entry(sample).or_insert_with(|| {
                    output.offer_constant(variables, prober.evidence());
                    output.candidate.take()
                });
                output.candidate = shared.clone();
            }
        }
        open.retain(|output| output.candidate.is_none());
        // Each term has an exponent for each variable.
        let least_bits = (open.len() as u64).saturating_mul(4 * variables as u64);
        Error::check_size("each share of the answer", least_bits, prober.max_bits().max(1 << 20))?;
        if open.is_empty() {
            return Ok((sizer, outputs));
        }
        if variables <= EAGER_DEGREE_BOUNDS {
            fetch_degree_bounds(prober, &mut open);
        }
        if variables == 1 {
            let bits = open.iter().map(|output| output.sample.bits()).sum();
            prober.workers().map(open, bits, size_from_sample);
            return Ok((sizer, outputs));
        }

        // The second point orders the coordinates the other way round, which exposes `|x − y|`.
        let round = prober.next_round();
        let far = prober.ask_until_defined(&wants_of(prober.outputs(), &open), |random, attempt| {
            let round = round + attempt as u64;
            let mut coordinate = |(i, offset): (usize, &u64)| {
                let leading = Int::from(base + spread - offset) << STEP_BITS;
                into_class(leading + random_bits(random, STEP_BITS), round, i)
            };
            Ok(offsets.iter().enumerate().map(&mut coordinate).collect())
        })?;
        digest(prober, &mut open, far.values, &|output, value| {
            let steps = |far: u64, near: u64| (far.saturating_sub(near) + STEP_BITS * 5 / 8) / STEP_BITS;
            sizer.size_from_second_value(output, value, &steps);
        });
        for output in open.iter_mut().filter(|output| output.degree == 0) {
            output.offer_constant(variables, prober.evidence());
        }
        open.retain(|output| output.candidate.is_none());
        sizer.unmask_degrees(prober, &mut open)?;
        open.into_iter().for_each(|output| apply_height_bound(output, variables));
        Ok((sizer, outputs))
    }

    /// Measures again, at coordinates longer than any coefficient, where one is long enough to mislead.
    fn unmask_degrees(&self, prober: &mut Prober<'_, I>, open: &mut [&mut Output<I>]) -> Result<(), Error> {
        let is_doubtful = |output: &Output<I>| {
            output.height >= MASKING_HEIGHT + HEIGHT_SLACK
                && output.bounds.is_none_or(|bounds| output.degree < bounds.degree)
        };
        let mut doubtful: Vec<&mut Output<I>> =
            open.iter_mut().map(|output| &mut **output).filter(|output| is_doubtful(output)).collect();
        let Some(height) = doubtful.iter().map(|output| output.height).max() else { return Ok(()) };
        let (width, degree) =
            (2 * (height + STEP_BITS), doubtful.iter().map(|output| output.degree).max().unwrap_or(0));
        Error::check_size("a sizing probe", width.saturating_mul(degree.max(1)), prober.max_bits())?;
        // The value is wanted as it is, to see again how much of it cancels.
        doubtful.iter_mut().for_each(|output| output.cancels = false);
        let probe = prober.ask_until_defined(&wants_of(prober.outputs(), &doubtful), |random, _| {
            Ok(self
                .point
                .iter()
                .map(|_| (Int::one() << width) + random_bits(random, width - SPREAD_BITS))
                .collect())
        })?;
        digest(prober, &mut doubtful, probe.values, &|output, value| {
            self.size_from_second_value(output, value, &|far, _| (far + width / 4) / width);
        });
        Ok(())
    }

    /// `degree_of` gives a degree from the sizes of one polynomial at this point and at the first.
    fn size_from_second_value(
        &self,
        output: &mut Output<I>,
        mut far: Fraction<I>,
        degree_of: &dyn Fn(u64, u64) -> u64,
    ) {
        let unreduced_degree = degree_of(far.bits(), output.unreduced_sample_bits);
        output.reduce_sample();
        far.reduce();
        let near = &output.sample;
        let sides = [
            degree_of(far.numerator().bits(), near.numerator().bits()),
            degree_of(far.denominator().bits(), near.denominator().bits()),
        ];
        output.degree = output.degree.max(sides[0]).max(sides[1]);
        output.cancels = unreduced_degree > output.degree;
        output.needs_offsets = !output.is_exact_pair() && sides[0].min(sides[1]) > 0;
        output.degrees_are_tight = !output.degrees.is_empty()
            && output.bounds.is_some_and(|bounds| !output.cancels && bounds.degree <= output.degree);
        // Without reduction, the digits also hold any integer that the two sides share.
        let shared = if output.cancels { 0 } else { output.unreduced_sample_bits - near.bits() };
        let leading = self
            .leading_height(near.numerator().bits(), sides[0])
            .max(self.leading_height(near.denominator().bits(), sides[1]));
        output.height = output.height.max(leading + shared + HEIGHT_SLACK);
    }

    /// What is left of a sample of `bits` bits for its coefficients, at this degree.
    fn leading_height(&self, bits: u64, degree: u64) -> u64 {
        bits.saturating_sub((self.scale * degree as f64) as u64)
    }

    /// In one variable, a failed probe at `2^width` serves as the second sizing point.
    pub(super) fn learn_from_failure(&self, output: &mut Output<I>, value_bits: u64, width: u64) {
        let (step, near_bits) = (width as f64 - self.scale, output.sample.bits());
        if step >= 16.0 {
            output.degree = (value_bits.saturating_sub(near_bits) as f64 / step).round() as u64;
            let leading = self.leading_height(near_bits, output.degree);
            output.height = output.height.max(leading + HEIGHT_SLACK);
        }
    }
}

/// Sizes a function of one variable, from above, by its sample alone.
fn size_from_sample<I: Integer>(output: &mut Output<I>) {
    // One sample cannot tell a common polynomial from a common integer, so values are first read as
    // they are, unless a box's bounds would then be far too large.
    output.cancels = output.bounds.is_some()
        && output.reduce_sample()
        && 2 * output.sample.bits() < output.unreduced_sample_bits;
    let bits = if output.cancels { output.sample.bits() } else { output.unreduced_sample_bits };
    output.degree = (bits + NEAR_BITS / 2) / NEAR_BITS;
    if let Some(bounds) = output.bounds {
        output.degree = output.degree.min(bounds.degree);
    }
    (output.height, output.degrees_are_tight) = (FIRST_HEIGHT, true);
    apply_height_bound(output, 1);
}

/// Prefers the box's bound to the estimate where that is cheaper than risking a failed probe.
fn apply_height_bound<I: Integer>(output: &mut Output<I>, variables: usize) {
    let Some(bounds) = output.bounds else { return };
    let generous = if 2 * output.degree >= bounds.degree {
        output.unreduced_sample_bits + output.degree
    } else {
        output.height + output.degree + HEIGHT_SLACK
    };
    let slots = (0..variables)
        .fold(1, |slots: u64, i| slots.saturating_mul(output.degree_in(i) + 1))
        .min(bounds.terms);
    let generous = generous.min(bounds.height);
    if generous < output.height || slots.saturating_mul(generous) <= TRUSTED_PROBE_BITS {
        output.height = generous;
    }
}
