//! The check: agreement with the black box at a fresh random point.
//!
//! Let the box compute `F/G` and the candidate be `f/g ≠ F/G`, so `R = f·G − g·F ≠ 0`. The point
//! is a root of `R` with probability at most `deg R / 2^RANDOM_BITS` (Schwartz and Zippel).
//! Otherwise `f(x)·b − g(x)·a` is a non-zero integer, which few primes divide. `docs/check.md`
//! adds up the terms.
//!
//! That argument takes the box to be rational and its answers to be current. So a result must also
//! pass the [branch checks](super::branch_checks), and may not rest on a journal's answers alone.

use num_traits::One;

use super::branch_checks::{self, DEFAULT_SPOTS};
use super::{Evidence, Probe, Prober, Recovered, ValueKind, Want, random_bits, residue_class};
use crate::modular::{Field, Random};
use crate::{Error, Int, Integer, RationalFunction};

/// Each coordinate is uniform in a set of `2^RANDOM_BITS` integers. With `deg R ≤ 2^26`, eight tries
/// at a defined point and three checks of one output, a wrong candidate passes below `2^−65`.
const RANDOM_BITS: u64 = 96;

/// That set starts at `2^LEAST_COORDINATE_BITS`, so that no coordinate is short by chance.
const LEAST_COORDINATE_BITS: u64 = RANDOM_BITS - 8;

/// The primes together miss a non-zero difference with probability below `2^−PRIME_ERROR_BITS`.
const PRIME_ERROR_BITS: u64 = 70;

/// There are more than `2^53` primes of 60 bits.
const PRIME_COUNT_BITS: u64 = 53;

/// A checked result is wrong with probability below `2^−ERROR_BITS`.
pub(crate) const ERROR_BITS: u32 = 64;

/// The stream of the primes for a repeated check, which a run without a journal does not draw.
const CONFIRMATION_STREAM: u64 = u64::MAX - 1;

/// Decides which candidates are results.
pub(crate) struct Checker<I: Integer> {
    spot_count: u64,
    /// The values at the spots, once they have been asked.
    spots: Option<Evidence>,
    /// The outputs that passed on an answer from a journal.
    unconfirmed: Vec<usize>,
    /// While there are such outputs, the latest check, and whether it is a fresh answer for them all.
    latest: Option<(Probe<I>, bool)>,
}

impl<I: Integer> Checker<I> {
    /// Checks at `checks` points in all, or by default at one.
    pub(crate) fn new(checks: Option<u64>) -> Self {
        let spot_count = checks.map_or(0, |checks| checks.saturating_sub(1));
        Self { spot_count, spots: None, unconfirmed: Vec::new(), latest: None }
    }

    /// As [`new`](Self::new), but by default a box that may not be rational gets the spot checks.
    pub(crate) fn for_values(kind: ValueKind, checks: Option<u64>) -> Self {
        Self::new(checks.or((kind == ValueKind::Unknown).then_some(1 + DEFAULT_SPOTS)))
    }

    /// Whether each `(output, candidate)` agrees with the box at one new long point.
    pub(crate) fn check(
        &mut self,
        prober: &mut Prober<'_, I>,
        candidates: &[(usize, &RationalFunction<I>)],
    ) -> Result<Vec<bool>, Error> {
        // The long point comes last, so that an interrupted job resumes without repeating it.
        if self.spots.is_none() && self.spot_count > 0 && prober.variables() > 0 {
            self.spots = Some(branch_checks::ask(prober, self.spot_count)?);
        }
        let wants = wants_of(prober, candidates);
        let (variables, round) = (prober.variables(), prober.next_round());
        let probe = prober.ask_until_defined(&wants, |random, attempt| {
            let coordinate = |variable| {
                let (residue, modulus) = residue_class(round + attempt as u64, variable);
                let multiple: Int<I> =
                    (Int::one() << LEAST_COORDINATE_BITS) + random_bits(random, RANDOM_BITS);
                // The formula came from positive points, so a negative one exposes an absolute value.
                (if attempt == 0 { -multiple } else { multiple }) * Int::from(modulus) + Int::from(residue)
            };
            Ok((0..variables).map(coordinate).collect())
        })?;
        let images = images(candidates, &probe, &wants, prober.random());
        let verdicts = agree(prober, candidates, &images);

        let was_replayed = prober.latest_was_replayed();
        if was_replayed {
            let passed = candidates.iter().zip(&verdicts).filter(|&(_, &passed)| passed);
            self.unconfirmed.extend(passed.map(|(&(output, _), _)| output));
        }
        let is_fresh_for_all = !was_replayed && !prober.is_selective();
        self.latest = (!self.unconfirmed.is_empty()).then_some((probe, is_fresh_for_all));
        Ok(verdicts)
    }

    /// The result, for `functions` that have all passed [`check`](Self::check).
    pub(crate) fn finish(
        self,
        mut prober: Prober<'_, I>,
        functions: Vec<RationalFunction<I>>,
    ) -> Result<Recovered<I>, Error> {
        if let Some((probe, is_fresh)) = self.latest {
            let formulas: Vec<_> =
                self.unconfirmed.iter().map(|&output| (output, &functions[output])).collect();
            if !confirm(&mut prober, &formulas, probe, is_fresh)? {
                return Err(prober.contradiction().unwrap_or_else(|| prober.not_rational(formulas[0].0)));
            }
        }
        if let Some(spots) = self.spots {
            // If the box were rational, these formulas would be right, and so would agree everywhere.
            let verdicts = agree(&prober, &functions.iter().enumerate().collect::<Vec<_>>(), &[spots]);
            if let Some(output) = verdicts.iter().position(|&passed| !passed) {
                return Err(prober.not_rational(output));
            }
        }
        Ok(prober.into_recovered(functions))
    }
}

/// Whether all `formulas` agree with the box itself at the point of `probe`. Unless its values are
/// fresh, they are asked again.
fn confirm<I: Integer>(
    prober: &mut Prober<'_, I>,
    formulas: &[(usize, &RationalFunction<I>)],
    mut probe: Probe<I>,
    is_fresh: bool,
) -> Result<bool, Error> {
    let wants = wants_of(prober, formulas);
    if !is_fresh {
        match prober.ask_afresh(&probe.point, &wants)? {
            Some(values) if values.len() == wants.len() => probe.values = values,
            _ => return Ok(false),
        }
    }
    let images = images(formulas, &probe, &wants, &mut prober.side_random(CONFIRMATION_STREAM));
    Ok(!agree(prober, formulas, &images).contains(&false))
}

fn wants_of<I: Integer>(prober: &Prober<'_, I>, candidates: &[(usize, &RationalFunction<I>)]) -> Vec<Want> {
    Want::only(prober.outputs(), candidates.iter().map(|&(output, _)| (output, Want::AsIs)))
}

/// `probe` modulo enough random primes that no candidate's difference from it is likely to vanish in all.
fn images<I: Integer>(
    candidates: &[(usize, &RationalFunction<I>)],
    probe: &Probe<I>,
    wants: &[Want],
    random: &mut Random,
) -> Vec<Evidence> {
    let coordinate_bits = probe.point.bits();
    let difference_bits = |&(output, function): &(usize, &RationalFunction<I>)| {
        let sides = [function.numerator(), function.denominator()];
        // A sum has fewer than 2^64 terms.
        let side_bits = sides.map(|side| side.height_bits() + 64 + side.degree() * coordinate_bits);
        side_bits[0].max(side_bits[1]) + probe.values[output].bits() + 1
    };
    let dividing_primes = candidates.iter().map(difference_bits).max().unwrap_or(0) / (Field::BITS - 1) + 1;
    let bits_per_prime = PRIME_COUNT_BITS.saturating_sub(u64::from(dividing_primes.ilog2()) + 1).max(1);
    let image = |_| {
        let mut image = Evidence::new(Field::random(random));
        image.record(probe.point.coordinates(), &probe.values, wants);
        image
    };
    (0..PRIME_ERROR_BITS.div_ceil(bits_per_prime)).map(image).collect()
}

/// Whether each `(output, candidate)` takes all the values that `images` hold for that output.
fn agree<I: Integer>(
    prober: &Prober<'_, I>,
    candidates: &[(usize, &RationalFunction<I>)],
    images: &[Evidence],
) -> Vec<bool> {
    let terms: usize =
        candidates.iter().map(|(_, h)| h.numerator().terms().len() + h.denominator().terms().len()).sum();
    prober.workers().map(candidates.to_vec(), u64::from(u64::BITS) * terms as u64, |(output, function)| {
        images.iter().all(|image| image.admits(output, function.numerator(), function.denominator()))
    })
}
