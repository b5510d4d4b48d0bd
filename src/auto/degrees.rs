//! The degree in each variable, and which variables do not occur.

use num_traits::Zero;
use rand::RngExt;

use super::batch::{digest, wants_of};
use super::output::OutputState;
use super::sizing::Sizer;
use crate::modular::Random;
use crate::probe::{Prober, Shifted};
use crate::{Error, Int, Integer};

/// The size of the coordinates that stay small while one variable's degree is measured.
const BYSTANDER_BITS: u64 = 20;

/// A value may fall this far short of `degree · width` bits, if a chance factor cancels.
const ROUNDING_BITS: u64 = 32;

/// The measured variable has at most this many bits, plus this many times the height. At a high total
/// degree the other variables then add enough to the value for the degree to be overestimated by a few.
/// That costs less than a longer probe would.
const WIDEST_MEASURE_BITS: u64 = 768;
const WIDEST_MEASURE_HEIGHTS: u64 = 4;

/// The size of the primes with which one probe tells variables apart.
const MARKER_BITS: u64 = 30;

/// Up to this many variables, one probe for each is no dearer than first asking which occur.
pub(super) const FEW_VARIABLES: usize = 4;

/// Past this many variables, the point that tells which of them occur would be too long.
const MOST_MARKED_VARIABLES: usize = 512;

impl<I: Integer> Sizer<I> {
    /// Makes the degree in each variable tight for `chosen` outputs.
    pub(super) fn measure_degrees(
        &self,
        prober: &mut Prober<'_, I>,
        chosen: &mut [&mut OutputState<I>],
    ) -> Result<(), Error> {
        let variables = self.point.len();
        if chosen.iter().any(|output| !output.degrees().are_separate()) {
            fetch_degree_bounds(prober, chosen);
        }
        let has_bounds = chosen.iter().all(|output| output.degrees().are_separate());
        chosen.iter_mut().for_each(|output| output.begin_measuring(variables));
        if !has_bounds && (FEW_VARIABLES + 1..=MOST_MARKED_VARIABLES).contains(&variables) {
            self.find_absent_variables(prober, chosen)?;
        }
        let wants = wants_of(prober.outputs(), chosen);
        // The other variables lengthen a value by up to `bystanders` bits. One more power of the measured
        // variable must lengthen it by clearly more.
        let width = |output: &&mut OutputState<I>| {
            let bystanders = BYSTANDER_BITS * output.degrees().total() + output.height();
            (bystanders * 3 / 2 + 2 * ROUNDING_BITS)
                .min(WIDEST_MEASURE_BITS + WIDEST_MEASURE_HEIGHTS * output.height())
        };
        let width = chosen.iter().map(width).max().unwrap_or(0);
        for variable in 0..variables {
            let most = chosen.iter().map(|output| output.degrees().of(variable)).max().unwrap_or(0);
            if most <= u64::from(has_bounds) {
                continue;
            }
            Error::check_size("a sizing probe", most.saturating_mul(width), prober.max_bits())?;
            let probe = prober.ask_until_defined(&wants, |random, _| {
                let coordinate = |i| match bystander(random) {
                    offset if i == variable => Shifted::near_power(width, offset),
                    short => Shifted::short(short),
                };
                Ok((0..variables).map(coordinate).collect())
            })?;
            digest(prober, chosen, probe.values, &|output, value| {
                output.lower_degree(variable, (value.bits() + ROUNDING_BITS) / width);
            });
        }
        Ok(())
    }

    /// One probe for all variables: modulo the `i`-th of some primes, its point differs from the
    /// first sizing point in coordinate `i` alone, so the values agree there if `xᵢ` is absent.
    fn find_absent_variables(
        &self,
        prober: &mut Prober<'_, I>,
        chosen: &mut [&mut OutputState<I>],
    ) -> Result<(), Error> {
        let start = prober.random().random_range(1_u64 << (MARKER_BITS - 1)..1 << MARKER_BITS);
        let markers: Vec<Int<I>> =
            (start..).filter(|&n| machine_prime::is_prime(n)).take(self.point.len()).map(Int::from).collect();
        let product: Int<I> = markers.iter().cloned().product();
        let degree = chosen.iter().map(|output| output.degrees().total()).max().unwrap_or(0);
        Error::check_size("a sizing probe", degree.saturating_mul(product.bits()), prober.max_bits())?;
        let probe = prober.ask_until_defined(&wants_of(prober.outputs(), chosen), |random, _| {
            let moved = |(x, marker): (&Int<I>, &Int<I>)| {
                x + product.div_exact(marker) * Int::from(bystander(random))
            };
            Ok(self.point.iter().zip(&markers).map(moved).collect())
        })?;
        digest(prober, chosen, probe.values, &|output, value| {
            let value = value.reduced();
            let difference = value.numerator() * output.sample().denominator()
                - value.denominator() * output.sample().numerator();
            let difference = difference.floor_div_rem(&product).1;
            for (variable, marker) in markers.iter().enumerate() {
                if difference.floor_div_rem(marker).1.is_zero() {
                    output.lower_degree(variable, 0);
                }
            }
        });
        Ok(())
    }
}

/// A coordinate that is small, yet unlikely to be special.
pub(super) fn bystander(random: &mut Random) -> u32 {
    random.random_range(1_u64 << (BYSTANDER_BITS - 1)..1 << BYSTANDER_BITS) as u32
}

/// Takes the box's own bounds on each degree, if it has any.
pub(super) fn fetch_degree_bounds<I: Integer>(
    prober: &mut Prober<'_, I>,
    chosen: &mut [&mut OutputState<I>],
) {
    let variables = prober.variables();
    let Some(bounded) = prober.bounded().filter(|_| variables <= MOST_MARKED_VARIABLES) else { return };
    chosen.iter_mut().for_each(|output| output.clear_degree_bounds());
    for variable in 0..variables {
        let weights: Vec<u64> = (0..variables).map(|i| u64::from(i == variable)).collect();
        let degrees = bounded.degree_bounds(&weights);
        chosen.iter_mut().for_each(|output| output.push_degree_bound(degrees[output.index()]));
    }
}
