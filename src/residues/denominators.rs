//! The denominators, as powers of atoms over the integers.

use std::task::{Poll, ready};

use rustc_hash::FxHashMap;

use super::atoms::Atoms;
use super::base::{restricted, square_free_parts, telling_outputs};
use super::lift::{Lifted, Lifts};
use super::survey::{DEGREES_PER_PRIME, Survey};
use super::view::{Image, Signature, View};
use super::{Paused, Sampler, Source};
use crate::algebra::Side;
use crate::modular::Field;
use crate::session::Stop;
use crate::{Integer, costs};

/// Nothing tests a factor until the numerators fail, so it needs this many bits to spare, and more after
/// each retry.
const FACTOR_MARGIN_BITS: u64 = 14;

/// Among many factors, one passes by chance at most once in `2^this` jobs.
const LEAST_MARGIN_BITS: u64 = 10;

/// A known factor of some outputs.
pub(super) struct Factor<I: Integer> {
    pub(super) polynomial: Side<I>,
    pub(super) signature: Signature,
}

/// Retires those of `lifts` that fit, as factors with the signature that `signature` gives for their index.
fn lifted<I: Integer>(
    lifts: &mut Lifts,
    signature: &dyn Fn(usize) -> Signature,
    sampler: &mut Sampler,
) -> Result<Vec<Factor<I>>, Stop> {
    let among_many = u64::from(lifts.open().count().max(1).ilog2()) + LEAST_MARGIN_BITS;
    let margin = FACTOR_MARGIN_BITS.max(among_many) + 10 * u64::from(sampler.session.retries);
    let factor = |(index, polynomial, _): Lifted<I>| Factor {
        polynomial: polynomial.primitive().into(),
        signature: signature(index),
    };
    Ok(lifts.retire(sampler, margin, &|_| true)?.into_iter().map(factor).collect())
}

/// The square-free factors of the numerators that have one variable, with their signatures.
fn single_factors(view: &View, survey: &Survey) -> (Vec<Image>, Vec<Signature>) {
    let (mut images, mut signatures) = (Vec::new(), Vec::<Signature>::new());
    for (axis, slice) in survey.slices.iter().enumerate() {
        // Many outputs have the same such factor, which is then split, lifted and evaluated only once.
        let mut known: FxHashMap<&[u64], Vec<(usize, i32)>> = FxHashMap::default();
        for (&output, [numerator, _]) in view.outputs.iter().zip(&slice.single) {
            let parts = known.entry(numerator).or_insert_with(|| {
                let new = |(part, exponent): (Vec<u64>, i32)| {
                    images.push(Image::along(axis, survey.base.len(), &part));
                    signatures.push(Vec::new());
                    (images.len() - 1, exponent)
                };
                square_free_parts(&view.field, numerator.clone()).into_iter().map(new).collect()
            });
            parts.iter().for_each(|&(place, exponent)| signatures[place].push((output, -exponent)));
        }
    }
    (images, signatures)
}

/// These `outputs` modulo one prime, with the `factors` taken out.
pub(super) fn view_without<I: Integer>(
    sampler: &mut Sampler,
    field: &Field,
    outputs: Vec<u32>,
    factors: &[Factor<I>],
) -> Result<View, Stop> {
    View::new(
        sampler,
        field,
        outputs,
        factors.iter().map(|factor| (Image::of(&factor.polynomial, field), &factor.signature)),
    )
}

/// The search for all factors of the denominators, and those of the numerators that have one variable and
/// short coefficients.
pub(super) struct Denominators<I: Integer> {
    known: Vec<Factor<I>>,
    of_numerators: Vec<Factor<I>>,
    /// Each atom's variable if it has only one, its signature, and its images.
    labels: Vec<(Option<usize>, Signature)>,
    lifts: Lifts,
    /// For each prime after the first: a few outputs that tell the open atoms apart, and their survey.
    further: Option<(View, Survey)>,
    atoms: Option<Atoms>,
    /// The probes and the time of the primes that are still expected, until the scheduler has seen them.
    forecast: Option<[f64; 2]>,
}

impl<I: Integer> Denominators<I> {
    pub(super) fn new(sampler: &mut Sampler, view: &View, survey: &Survey) -> Result<Self, Stop> {
        let ((images, signatures), mut lifts) = (single_factors(view, survey), Lifts::default());
        lifts.push(view.field.clone(), images)?;
        let of_numerators = lifted(&mut lifts, &|index| signatures[index].clone(), sampler)?;
        Ok(Self {
            known: Vec::new(),
            of_numerators,
            labels: Vec::new(),
            lifts: Lifts::default(),
            further: None,
            atoms: None,
            forecast: None,
        })
    }

    /// `view` and `survey` are those of the first prime.
    pub(super) fn resume(
        &mut self,
        sampler: &mut Sampler,
        view: &View,
        survey: &Survey,
    ) -> Paused<Vec<Factor<I>>> {
        loop {
            if let Some(forecast) = self.forecast {
                ready!(sampler.foresee_in_all(forecast));
                self.forecast = None;
            }
            if let Some((view, own)) = &mut self.further {
                ready!(own.resume(sampler, view, Some(survey)))?;
            }
            let (view, own) = self.further.as_ref().map_or((view, survey), |(view, own)| (view, own));
            let known = || {
                self.known
                    .iter()
                    .map(|factor| (Image::of(&factor.polynomial, &view.field), &factor.signature))
                    .collect()
            };
            let atoms = self.atoms.get_or_insert_with(|| Atoms::new(view, own));
            let mut found = ready!(atoms.resume(sampler, view, own, &known))?;
            self.atoms = None;
            let mut images = Vec::new();
            if self.further.is_none() {
                (self.labels, images) =
                    found.into_iter().map(|atom| ((atom.axis, atom.signature), atom.image)).unzip();
            } else {
                for (axis, signature) in self.lifts.open().map(|index| &self.labels[index]) {
                    let signature = restricted(signature, &view.outputs);
                    let place =
                        found.iter().position(|atom| atom.axis == *axis && atom.signature == signature);
                    images.push(found.swap_remove(place.ok_or(Stop::Unlucky)?).image);
                }
            }
            self.lifts.push(view.field.clone(), images)?;
            self.known.append(&mut lifted(&mut self.lifts, &|index| self.labels[index].1.clone(), sampler)?);
            let open: Vec<&Signature> = self.lifts.open().map(|index| &self.labels[index].1).collect();
            if open.is_empty() {
                self.known.append(&mut self.of_numerators);
                return Poll::Ready(Ok(std::mem::take(&mut self.known)));
            }
            let cost = |output: u32| {
                survey.slices.iter().flat_map(|slice| slice.degrees[output as usize]).sum::<u32>() as usize
            };
            let outputs = telling_outputs(&open, cost);
            sampler.spent += costs::GROUP_SETUP;
            let (field, points) =
                (sampler.fresh_field()?, outputs.iter().map(|&output| 2 * cost(output)).max());
            let view = view_without(sampler, &field, outputs, &self.known)?
                .pruned(sampler, points.unwrap_or(0) as f64);
            self.forecast = Some(
                self.foresee(view.source(sampler.source), view.outputs.iter().map(|&output| cost(output))),
            );
            let own = Survey::new(sampler, &view);
            self.further = Some((view, own));
        }
    }

    /// The slices of the primes to come, for outputs that take so many `points` on them. Coefficients that have
    /// not fitted so far are likely to be as long as their degree suggests, or else a few times what they are known to be.
    fn foresee(&self, source: &dyn Source, points: impl Iterator<Item = usize>) -> [f64; 2] {
        let degree =
            self.lifts.open().flat_map(|index| self.lifts.exponents(index)).max().copied().unwrap_or(0);
        let used = self.lifts.primes() as f64;
        let primes = (f64::from(degree) / DEGREES_PER_PRIME - used).max(2.0 * used);
        let (most, squares) = points
            .map(|count| count as f64)
            .fold((0.0, 0.0), |(most, sum), own| (own.max(most), sum + own * own));
        [primes * most, primes * (most * source.nanoseconds(false) + squares * costs::RATIONAL_INTERPOLATION)]
    }
}
