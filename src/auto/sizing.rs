//! Small probes that measure degrees and heights from the sizes of values.
//!
//! At coordinates of `b` bits, a function of degree `D` and height `H` has about `D·b + H` bits.

use num_traits::{One, ToPrimitive, Zero};
use rand::RngExt;

use super::output::Output;
use crate::algebra::Random;
use crate::probe::{Prober, Want, random_bits, residue_class};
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

/// The size of the coordinates that stay small while one variable's degree is measured.
const BYSTANDER_BITS: u64 = 20;

/// The size of the primes with which [`find_absent_variables`] tells variables apart.
const MARKER_BITS: u64 = 30;

/// Up to this many variables, one probe for each is no dearer than first asking which occur.
const FEW_VARIABLES: usize = 4;

/// Past this many variables, the point that tells which of them occur would be too long.
const MOST_MARKED_VARIABLES: usize = 512;

/// The first sizing point, which later measurements refer to.
pub(super) struct Sizer<I: Integer> {
    point: Vec<Int<I>>,
    /// The binary logarithm of its typical coordinate.
    scale: f64,
}

/// The least integer from `floor` up in the residue class that this round asks of the variable.
fn into_class<I: Integer>(floor: Int<I>, round: u64, variable: usize) -> Int<I> {
    let (residue, modulus) = residue_class(round, variable);
    let (_, lift) = (Int::from(residue) - &floor).floor_div_rem(&modulus.into());
    floor + lift
}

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

impl<I: Integer> Sizer<I> {
    /// Measures every output with one probe, or with two if there are several variables.
    pub(super) fn start(prober: &mut Prober<'_, I>) -> Result<(Self, Vec<Output<I>>), Error> {
        let (variables, round) = (prober.variables(), prober.next_round());
        let (base, spread) = (1_u64 << NEAR_BITS, 1_u64 << (NEAR_BITS - SPREAD_BITS));
        let mut offsets = Vec::new();
        let near = prober.ask_until_defined(&[], |random, _| {
            offsets = (0..variables).map(|_| random.random_range(0..spread)).collect();
            Ok(offsets
                .iter()
                .enumerate()
                .map(|(i, offset)| into_class((base + offset).into(), round, i))
                .collect())
        })?;
        let logarithms = near.point.iter().filter_map(Int::to_f64).map(f64::log2);
        let sizer = Self { scale: logarithms.sum::<f64>() / variables.max(1) as f64, point: near.point };

        let bounds = prober.insight().map(|insight| insight.bounds());
        let seed: u64 = prober.random().random();
        let new_output = |(index, sample)| {
            let own_seed = seed.wrapping_add((index as u64) << 20);
            Output::new(index, sample, bounds.as_ref().map(|bounds| bounds[index]), own_seed)
        };
        let mut outputs: Vec<Output<I>> = near.values.into_iter().enumerate().map(new_output).collect();
        let mut open: Vec<&mut Output<I>> = outputs.iter_mut().collect();
        for output in &mut open {
            let is_short = variables == 1 && output.sample.bits() < NEAR_BITS / 2;
            if variables == 0 || is_short || output.bounds.is_some_and(|bounds| bounds.degree == 0) {
                output.offer_constant(variables, prober.evidence());
            }
        }
        open.retain(|output| output.candidate.is_none());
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
        let far = prober.ask_until_defined(&wants_of(prober.outputs(), &open), |random, _| {
            let mut coordinate = |(i, offset): (usize, &u64)| {
                let leading = Int::from(base + spread - offset) << STEP_BITS;
                into_class(leading + random_bits(random, STEP_BITS), round, i)
            };
            Ok(offsets.iter().enumerate().map(&mut coordinate).collect())
        })?;
        let evidence = prober.evidence();
        digest(prober, &mut open, far.values, &|output, value| {
            sizer.size_from_two_values(output, value);
            if output.degree == 0 {
                output.offer_constant(variables, evidence);
            }
        });
        Ok((sizer, outputs))
    }

    fn size_from_two_values(&self, output: &mut Output<I>, mut far: Fraction<I>) {
        let steps = |far_bits: u64, near_bits: u64| {
            (far_bits.saturating_sub(near_bits) + STEP_BITS * 5 / 8) / STEP_BITS
        };
        let unreduced_degree = steps(far.bits(), output.unreduced_sample_bits);
        output.reduce_sample();
        far.reduce();
        let near = &output.sample;
        let sides = [
            steps(far.numerator().bits(), near.numerator().bits()),
            steps(far.denominator().bits(), near.denominator().bits()),
        ];
        output.degree = sides[0].max(sides[1]);
        output.cancels = unreduced_degree > output.degree;
        output.needs_offsets = !output.is_exact_pair() && sides[0].min(sides[1]) > 0;
        output.degrees_are_tight = !output.degrees.is_empty()
            && output.bounds.is_some_and(|bounds| !output.cancels && bounds.degree <= output.degree);
        // Without reduction, the digits also hold any integer that the two sides share.
        let shared = if output.cancels { 0 } else { output.unreduced_sample_bits - near.bits() };
        let leading = self
            .leading_height(near.numerator(), sides[0])
            .max(self.leading_height(near.denominator(), sides[1]));
        output.height = leading + shared + HEIGHT_SLACK;
        apply_height_bound(output, self.point.len());
    }

    fn leading_height(&self, side: &Int<I>, degree: u64) -> u64 {
        side.bits().saturating_sub((self.scale * degree as f64) as u64)
    }

    /// In one variable, a failed probe at `2^width` serves as the second sizing point.
    pub(super) fn learn_from_failure(&self, output: &mut Output<I>, value_bits: u64, width: u64) {
        let (step, near_bits) = (width as f64 - self.scale, output.sample.bits());
        if step >= 16.0 {
            output.degree = (value_bits.saturating_sub(near_bits) as f64 / step).round() as u64;
            let leading = near_bits.saturating_sub((self.scale * output.degree as f64) as u64);
            output.height = output.height.max(leading + HEIGHT_SLACK);
        }
    }

    /// Makes the degree in each variable tight for `chosen` outputs.
    pub(super) fn measure_degrees(
        &self,
        prober: &mut Prober<'_, I>,
        chosen: &mut [&mut Output<I>],
    ) -> Result<(), Error> {
        let variables = self.point.len();
        if chosen.iter().any(|output| output.degrees.is_empty()) {
            fetch_degree_bounds(prober, chosen);
        }
        let has_bounds = chosen.iter().all(|output| !output.degrees.is_empty());
        for output in chosen.iter_mut() {
            output.degrees.resize(variables, output.degree);
            output.degrees_are_tight = true;
        }
        if !has_bounds && (FEW_VARIABLES + 1..=MOST_MARKED_VARIABLES).contains(&variables) {
            self.find_absent_variables(prober, chosen)?;
        }
        let wants = wants_of(prober.outputs(), chosen);
        // The other variables add up to `bystanders` bits to a value, which must not pass for a degree.
        let width = |output: &&mut Output<I>| {
            let bystanders = BYSTANDER_BITS * output.degree + output.height;
            (bystanders * 3 / 2 + 64).min(768 + 4 * output.height)
        };
        let width = chosen.iter().map(width).max().unwrap_or(0);
        for variable in 0..variables {
            let most = chosen.iter().map(|output| output.degree_in(variable)).max().unwrap_or(0);
            if most <= u64::from(has_bounds) {
                continue;
            }
            Error::check_size("a sizing probe", most.saturating_mul(width), prober.max_bits())?;
            let probe = prober.ask_until_defined(&wants, |random, _| {
                let mut point: Vec<Int<I>> = (0..variables).map(|_| bystander(random)).collect();
                point[variable] += Int::one() << width;
                Ok(point)
            })?;
            digest(prober, chosen, probe.values, &|output, value| {
                output.degrees[variable] = output.degrees[variable].min((value.bits() + 32) / width);
            });
        }
        Ok(())
    }

    /// One probe for all variables: modulo the `i`-th of some primes, its point differs from the
    /// first sizing point in coordinate `i` alone, so the values agree there if `xᵢ` is absent.
    fn find_absent_variables(
        &self,
        prober: &mut Prober<'_, I>,
        chosen: &mut [&mut Output<I>],
    ) -> Result<(), Error> {
        let start = prober.random().random_range(1_u64 << (MARKER_BITS - 1)..1 << MARKER_BITS);
        let markers: Vec<Int<I>> =
            (start..).filter(|&n| machine_prime::is_prime(n)).take(self.point.len()).map(Int::from).collect();
        let product: Int<I> = markers.iter().cloned().product();
        let degree = chosen.iter().map(|output| output.degree).max().unwrap_or(0);
        Error::check_size("a sizing probe", degree.saturating_mul(product.bits()), prober.max_bits())?;
        let probe = prober.ask_until_defined(&wants_of(prober.outputs(), chosen), |random, _| {
            let moved = |(x, marker): (&Int<I>, &Int<I>)| x + product.div_exact(marker) * bystander(random);
            Ok(self.point.iter().zip(&markers).map(moved).collect())
        })?;
        digest(prober, chosen, probe.values, &|output, value| {
            let value = value.reduced();
            let difference = value.numerator() * output.sample.denominator()
                - value.denominator() * output.sample.numerator();
            let difference = difference.floor_div_rem(&product).1;
            for (degree, marker) in output.degrees.iter_mut().zip(&markers) {
                if difference.floor_div_rem(marker).1.is_zero() {
                    *degree = 0;
                }
            }
        });
        Ok(())
    }
}

/// A coordinate that is small, yet unlikely to be special.
pub(super) fn bystander<I: Integer>(random: &mut Random) -> Int<I> {
    random.random_range(1_u64 << (BYSTANDER_BITS - 1)..1 << BYSTANDER_BITS).into()
}

/// Sizes a function of one variable, from above, by its sample alone.
fn size_from_sample<I: Integer>(output: &mut Output<I>) {
    // For a box with no bounds, the gcd is put off until an attempt without it has failed.
    output.cancels = output.bounds.is_some() && output.reduce_sample();
    output.degree = (output.sample.bits() + NEAR_BITS / 2) / NEAR_BITS;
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

fn fetch_degree_bounds<I: Integer>(prober: &mut Prober<'_, I>, chosen: &mut [&mut Output<I>]) {
    let variables = prober.variables();
    let Some(insight) = prober.insight().filter(|_| variables <= MOST_MARKED_VARIABLES) else { return };
    chosen.iter_mut().for_each(|output| output.degrees.clear());
    for variable in 0..variables {
        let weights: Vec<u64> = (0..variables).map(|i| u64::from(i == variable)).collect();
        let degrees = insight.degree_bounds(&weights);
        chosen.iter_mut().for_each(|output| output.degrees.push(degrees[output.index]));
    }
}
