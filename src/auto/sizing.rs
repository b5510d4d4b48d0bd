//! Small probes that measure degrees and heights from the sizes of values.

use num_traits::{One, ToPrimitive};
use rand::RngExt;
use rustc_hash::FxHashMap;

use super::batch::{digest, wants_of};
use super::degrees::fetch_degree_bounds;
use super::output::{Candidate, HEIGHT_SLACK, NEAR_BITS, OutputState};
use crate::probe::{Bounds, Prober, random_bits, residue_class};
use crate::{Error, Int, Integer};

/// How many bits longer the coordinates of the second point are than those of the first.
const STEP_BITS: u64 = 128;

/// Added before a growth in size is rounded down to a degree. It is over half a step, since a degree
/// that is too low costs a failed probe, and one too high only a longer one.
const STEP_ROUNDING_BITS: u64 = STEP_BITS * 5 / 8;

/// Coordinates differ by at most `2^−SPREAD_BITS` of their size, so that all monomials of one
/// degree are about equally large.
const SPREAD_BITS: u64 = 6;

/// Up to this many variables, a box's own bounds on each degree are fetched at the start.
const EAGER_DEGREE_BOUNDS: usize = 24;

/// A coefficient this long can outweigh, at both points, terms of higher degree than its own.
const MASKING_HEIGHT: u64 = 96;

/// If by a box's bounds the first sizing probe would take one part in so many of the limit, the job is
/// judged by those bounds, and refused before any probe if they exceed the limit.
const DEAR_SIZING_SHARE: u64 = 8;

/// Sizing and the bookkeeping of terms are cheap below these sizes, so a lower limit counts as these.
const CHEAP_SIZING_BITS: u64 = 1 << 26;
const CHEAP_EXPONENT_BITS: u64 = 1 << 20;

/// An exponent takes 32 bits, and all of them together may take eight times the limit on one value.
const CHARGE_PER_EXPONENT: u64 = 4;

/// The first sizing point, which later measurements refer to.
pub(super) struct Sizer<I: Integer> {
    pub(super) point: Vec<Int<I>>,
    /// The binary logarithm of its typical coordinate.
    pub(super) scale: f64,
}

/// The place at which each fraction was first seen. It is keyed by limbs, so it is compiled only once.
#[derive(Default)]
struct SeenConstants(FxHashMap<Vec<u64>, usize>);

impl SeenConstants {
    fn first_place(&mut self, negative: bool, above: &[u64], below: &[u64], place: usize) -> usize {
        *self.0.entry([&[negative.into(), above.len() as u64], above, below].concat()).or_insert(place)
    }
}

/// The least integer from `floor` up in the residue class that this round asks of the variable.
fn into_class<I: Integer>(floor: Int<I>, round: u64, variable: usize) -> Int<I> {
    let (residue, modulus) = residue_class(round, variable);
    let (_, lift) = (Int::from(residue) - &floor).floor_div_rem(&modulus.into());
    floor + lift
}

impl<I: Integer> Sizer<I> {
    /// Measures every output with one probe, or with two or three if there are several variables.
    pub(super) fn start(prober: &mut Prober<'_, I>) -> Result<(Self, Vec<OutputState<I>>), Error> {
        let (variables, round) = (prober.variables(), prober.next_round());
        let (base, spread) = (1_u64 << NEAR_BITS, 1_u64 << (NEAR_BITS - SPREAD_BITS));
        let bounds = prober.bounded().map(|bounded| bounded.bounds());
        for &Bounds { degree, height, terms, .. } in bounds.iter().flatten() {
            if degree.saturating_mul(NEAR_BITS) > prober.max_bits().max(CHEAP_SIZING_BITS) / DEAR_SIZING_SHARE
            {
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
        let point = near.point.into_coordinates();
        let logarithms = point.iter().filter_map(Int::to_f64).map(f64::log2);
        let sizer = Self { scale: logarithms.sum::<f64>() / variables.max(1) as f64, point };

        let (seed, kind) = (prober.random().random(), prober.kind_of_values());
        let new_output = |(index, sample)| {
            OutputState::new(
                Candidate::new(index, seed),
                sample,
                kind,
                bounds.as_ref().map(|bounds| bounds[index]),
            )
        };
        let mut outputs: Vec<OutputState<I>> = near.values.into_iter().enumerate().map(new_output).collect();
        let mut open: Vec<&mut OutputState<I>> = outputs.iter_mut().collect();
        let mut constants = SeenConstants::default();
        for place in 0..open.len() {
            let output = &mut open[place];
            let is_short = variables == 1 && output.sample().bits() < NEAR_BITS / 2;
            if variables == 0 || is_short || output.bounds().is_some_and(|bounds| bounds.degree == 0) {
                // The sample is all the evidence so far, so equal samples can share one candidate.
                let (above, below) = (output.sample().numerator(), output.sample().denominator());
                let first = constants.first_place(above.is_negative(), &above.limbs(), &below.limbs(), place);
                if first == place {
                    output.offer_constant(variables, prober.evidence());
                } else {
                    let shared = open[first].candidate.function().cloned();
                    open[place].candidate.share(shared);
                }
            }
        }
        open.retain(|output| output.candidate.is_missing());
        // Each term has an exponent for each variable.
        let least_bits = (open.len() as u64).saturating_mul(CHARGE_PER_EXPONENT * variables as u64);
        Error::check_size(
            "each share of the answer",
            least_bits,
            prober.max_bits().max(CHEAP_EXPONENT_BITS),
        )?;
        if open.is_empty() {
            return Ok((sizer, outputs));
        }
        if variables <= EAGER_DEGREE_BOUNDS {
            fetch_degree_bounds(prober, &mut open);
        }
        if variables == 1 {
            let bits = open.iter().map(|output| output.sample().bits()).sum();
            prober.workers().map(open, bits, OutputState::size_from_sample);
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
            let steps = |far: u64, near: u64| (far.saturating_sub(near) + STEP_ROUNDING_BITS) / STEP_BITS;
            output.size_from_second_value(value, sizer.scale, &steps);
        });
        for output in open.iter_mut().filter(|output| output.degrees().total() == 0) {
            output.offer_constant(variables, prober.evidence());
        }
        open.retain(|output| output.candidate.is_missing());
        sizer.unmask_degrees(prober, &mut open)?;
        open.into_iter().for_each(|output| output.apply_height_bound(variables));
        Ok((sizer, outputs))
    }

    /// Measures again, at coordinates longer than any coefficient, where one is long enough to mislead.
    fn unmask_degrees(
        &self,
        prober: &mut Prober<'_, I>,
        open: &mut [&mut OutputState<I>],
    ) -> Result<(), Error> {
        let is_doubtful = |output: &OutputState<I>| {
            output.height() >= MASKING_HEIGHT + HEIGHT_SLACK
                && output.bounds().is_none_or(|bounds| output.degrees().total() < bounds.degree)
        };
        let mut doubtful: Vec<&mut OutputState<I>> =
            open.iter_mut().map(|output| &mut **output).filter(|output| is_doubtful(output)).collect();
        let Some(height) = doubtful.iter().map(|output| output.height()).max() else { return Ok(()) };
        let (width, degree) = (
            2 * (height + STEP_BITS),
            doubtful.iter().map(|output| output.degrees().total()).max().unwrap_or(0),
        );
        Error::check_size("a sizing probe", width.saturating_mul(degree.max(1)), prober.max_bits())?;
        doubtful.iter_mut().for_each(|output| output.doubt_cancelling());
        let probe = prober.ask_until_defined(&wants_of(prober.outputs(), &doubtful), |random, _| {
            Ok(self
                .point
                .iter()
                .map(|_| (Int::one() << width) + random_bits(random, width - SPREAD_BITS))
                .collect())
        })?;
        digest(prober, &mut doubtful, probe.values, &|output, value| {
            output.size_from_second_value(value, self.scale, &|far, _| (far + width / 4) / width);
        });
        Ok(())
    }
}
