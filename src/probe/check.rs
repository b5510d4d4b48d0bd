//! The one check: agreement with the black box at a fresh random point.
//!
//! Let the box compute `F/G` and the candidate be `f/g ≠ F/G`, so `R = f·G − g·F ≠ 0`. The point
//! is a root of `R` with probability at most `deg R / 2^RANDOM_BITS` (Schwartz and Zippel).
//! Otherwise `f(x)·b − g(x)·a` is a non-zero integer, which few primes divide. `docs/check.md`
//! adds up the terms.

use num_traits::One;

use super::prober::Probe;
use super::{Evidence, Prober, Want, random_bits, residue_class};
use crate::modular::{Field, Random};
use crate::workers::Workers;
use crate::{Error, Int, Integer, RationalFunction};

/// Each coordinate is uniform in a set of `2^RANDOM_BITS` integers. With `deg R ≤ 2^26`, eight tries
/// at a defined point and three checks of one output, a wrong candidate passes below `2^−65`.
const RANDOM_BITS: u64 = 96;

/// The primes together miss a non-zero difference with probability below `2^−PRIME_ERROR_BITS`.
const PRIME_ERROR_BITS: u64 = 70;

/// There are more than `2^53` primes of 60 bits.
const PRIME_COUNT_BITS: u64 = 53;

/// A checked result is wrong with probability below `2^−ERROR_BITS`.
pub(super) const ERROR_BITS: u32 = 64;

impl<I: Integer> Prober<'_, I> {
    /// Checks each `(output, candidate)` with one new probe.
    pub(crate) fn check(&mut self, candidates: &[(usize, &RationalFunction<I>)]) -> Result<Vec<bool>, Error> {
        let mut wants = vec![Want::Skip; self.outputs()];
        candidates.iter().for_each(|&(output, _)| wants[output] = Want::AsIs);
        let (variables, round) = (self.variables(), self.next_round());
        let probe = self.ask_until_defined(&wants, |random, attempt| {
            let coordinate = |variable| {
                let (residue, modulus) = residue_class(round + attempt as u64, variable);
                let multiple: Int<I> = (Int::one() << (RANDOM_BITS - 8)) + random_bits(random, RANDOM_BITS);
                // All other probes are positive, so a negative one exposes an absolute value.
                (if attempt == 0 { -multiple } else { multiple }) * Int::from(modulus) + Int::from(residue)
            };
            Ok((0..variables).map(coordinate).collect())
        })?;

        let verdicts = {
            let (random, workers) = self.random_and_workers();
            agree(candidates, &probe, &wants, random, workers)
        };
        self.confirm_afresh(candidates, &verdicts, &probe)?;
        Ok(verdicts)
    }
}

/// Whether each `(output, candidate)` takes the value that `probe` holds for that output.
pub(super) fn agree<I: Integer>(
    candidates: &[(usize, &RationalFunction<I>)],
    probe: &Probe<I>,
    wants: &[Want],
    random: &mut Random,
    workers: &Workers,
) -> Vec<bool> {
    let coordinate_bits = probe.point.iter().map(Int::bits).max().unwrap_or(0);
    let difference_bits = |&(output, function): &(usize, &RationalFunction<I>)| {
        let sides = [function.numerator(), function.denominator()];
        let side_bits = sides.map(|side| side.height_bits() + 64 + side.degree() * coordinate_bits);
        side_bits[0].max(side_bits[1]) + probe.values[output].bits() + 1
    };
    let sizes: Vec<u64> = candidates.iter().map(difference_bits).collect();
    let dividing_primes = sizes.iter().max().unwrap_or(&0) / (Field::BITS - 1) + 1;
    let bits_per_prime = PRIME_COUNT_BITS.saturating_sub(u64::from(dividing_primes.ilog2()) + 1).max(1);
    let mut images = Vec::new();
    for _ in 0..PRIME_ERROR_BITS.div_ceil(bits_per_prime) {
        let mut image = Evidence::new(Field::random(random));
        image.record(&probe.point, &probe.values, wants);
        images.push(image);
    }
    let terms: usize =
        candidates.iter().map(|(_, h)| h.numerator().terms().len() + h.denominator().terms().len()).sum();
    workers.map(candidates.to_vec(), 64 * terms as u64, |(output, function)| {
        images.iter().all(|image| image.admits(output, function.numerator(), function.denominator()))
    })
}
