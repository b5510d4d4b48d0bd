//! The numerators, which are polynomials once the denominators are known.
//!
//! Each prime serves all outputs that are still open, group by group. An output retires as soon as it is
//! lifted, and the others are then grouped again, by the terms that they have shown.

use std::borrow::Cow;
use std::task::{Poll, ready};

use rustc_hash::FxHashMap;

use super::denominators::{Factor, view_without};
use super::groups::{Group, Shape, groups_of};
use super::lift::Lifts;
use super::staircase::Staircase;
use super::survey::{DEGREES_PER_PRIME, Survey};
use super::task::{Support, Task, run_all};
use super::view::{Image, Signature};
use super::{Paused, Sampler};
use crate::algebra::Product;
use crate::modular::Field;
use crate::session::Stop;
use crate::tape::LANE_PRIME_BITS;
use crate::{Fraction, Int, Integer};

/// A value modulo one more prime tests each candidate, so the lift needs only enough bits to spare that
/// few false ones get so far.
const NUMERATOR_MARGIN_BITS: u64 = 3;

/// The search for every output, as its numerator times powers of the known factors.
pub(super) struct Numerators<I: Integer> {
    factors: Vec<Factor<I>>,
    /// For each output, the place of each of its factors, and its exponent in the denominator.
    powers: Vec<Vec<(u32, i32)>>,
    products: Vec<Product<I>>,
    /// About the length of the coefficients of each denominator, which its numerator's seldom fall short of.
    bits_below: Vec<f64>,
    /// A prime that no lift uses, a point, and each numerator's value there.
    witness: Field,
    spot: Vec<u64>,
    expected: Vec<Vec<u64>>,
    lifts: Lifts,
    /// The outputs that need more primes.
    groups: Vec<(Group, Support)>,
}

impl<I: Integer> Numerators<I> {
    /// Finds the terms, with the first prime.
    pub(super) fn new(sampler: &mut Sampler, survey: &Survey, factors: Vec<Factor<I>>) -> Result<Self, Stop> {
        let outputs = sampler.source.outputs();
        let (mut products, mut powers) =
            (vec![Product::constant(Int::from(1).into()); outputs], vec![Vec::new(); outputs]);
        let mut shapes: Vec<Shape> = (0..outputs).map(|output| survey.numerator(output)).collect();
        let mut bits_below = vec![0.0; outputs];
        for (Factor { polynomial, signature }, place) in factors.iter().zip(0..) {
            let bits = polynomial.height_bits().saturating_sub(1) as f64;
            for &(output, exponent) in signature {
                bits_below[output as usize] += bits * f64::from(exponent);
                products[output as usize].powers.push((polynomial.clone(), -i64::from(exponent)));
                powers[output as usize].push((place, exponent));
                if exponent < 0 {
                    shapes[output as usize].divide(polynomial.degrees(), exponent.unsigned_abs());
                }
            }
        }
        let within = |group: Group| {
            let shape = group.shape.clone();
            (group, Support::Within(shape))
        };
        let groups = groups_of(sampler.source, (0..).zip(shapes)).into_iter().map(within).collect();

        let witness = sampler.fresh_field()?;
        let (spot, all) = (sampler.random_point(&witness), (0..outputs as u32).collect());
        let expected = view_without(sampler, &witness, all, &factors)?.columns(sampler, &spot, 1)?;
        let mut numerators = Self {
            factors,
            powers,
            products,
            bits_below,
            witness,
            spot,
            expected,
            lifts: Lifts::default(),
            groups,
        };
        numerators.add_prime(sampler).map(|()| numerators)
    }

    /// Adds primes until every numerator is lifted.
    pub(super) fn resume(&mut self, sampler: &mut Sampler) -> Paused<Vec<Product<I>>> {
        while !self.groups.is_empty() {
            let (used, mut forecast) = (self.lifts.primes(), [0.0; 2]);
            for (group, _) in &self.groups {
                let bits =
                    group.outputs.iter().map(|&output| self.bits_below[output as usize]).fold(0.0, f64::max);
                let expected =
                    (group.shape.sum_of_degrees() / DEGREES_PER_PRIME).max(bits / LANE_PRIME_BITS as f64);
                let primes = (expected - used as f64).max(used.div_ceil(2) as f64);
                forecast = [forecast[0] + primes * group.points, forecast[1] + primes * group.nanoseconds];
            }
            ready!(sampler.foresee_in_all(forecast));
            self.add_prime(sampler)?;
        }
        Poll::Ready(Ok(std::mem::take(&mut self.products)))
    }

    fn add_prime(&mut self, sampler: &mut Sampler) -> Result<(), Stop> {
        let field = sampler.fresh_field()?;
        if self.groups.len() > 1 {
            let (prime, groups) = (self.lifts.primes() + 1, self.groups.len());
            let outputs: usize = self.groups.iter().map(|(group, _)| group.outputs.len()).sum();
            sampler.session.explain(format_args!("prime {prime}: {outputs} outputs in {groups} groups"));
        }
        let tasks: Vec<Task> =
            self.groups.iter().map(|(group, support)| self.task(group, support, &field)).collect();
        let images = run_all(&tasks, sampler, &field)?.into_iter().flatten();
        let mut images: Vec<(u32, Image)> =
            tasks.iter().flat_map(|task| &*task.outputs).copied().zip(images).collect();
        drop(tasks);
        images.sort_unstable_by_key(|pair| pair.0);
        self.lifts.push(field, images.into_iter().map(|pair| pair.1).collect())?;
        self.lift(sampler)
    }

    fn task<'a>(&self, group: &'a Group, support: &'a Support, field: &Field) -> Task<'a> {
        let (mut places, mut factors) = (FxHashMap::default(), Vec::<(Image, Signature)>::new());
        for &output in &group.outputs {
            for &(factor, exponent) in &self.powers[output as usize] {
                let place = *places.entry(factor).or_insert_with(|| {
                    factors.push((Image::of(&self.factors[factor as usize].polynomial, field), Vec::new()));
                    factors.len() - 1
                });
                factors[place].1.push((output, exponent));
            }
        }
        let (outputs, support) = (Cow::Borrowed(&group.outputs[..]), Cow::Borrowed(support));
        Task { outputs, support, factors, points: group.points, nanoseconds: group.nanoseconds }
    }

    /// Retires the outputs whose coefficients now fit, and groups the others.
    fn lift(&mut self, sampler: &mut Sampler) -> Result<(), Stop> {
        let Self { products, witness, spot, expected, lifts, .. } = self;
        let lifted = lifts.retire(sampler, NUMERATOR_MARGIN_BITS, &|(output, above, below)| {
            above.residues_at(witness, &[spot]) == [witness.mul(witness.of_int(below), expected[*output][0])]
        })?;
        if lifted.is_empty() && lifts.primes() > 1 {
            return Ok(());
        }
        for (output, above, below) in lifted {
            products[output].constant = Fraction::new(1.into(), below).ok_or(Stop::Unlucky)?;
            products[output].include(above, 1)?;
        }
        sampler.session.reporter.progress.finished = products.len() - lifts.open().count();
        let shapes =
            lifts.open().map(|output| (output as u32, Shape::of_terms(spot.len(), lifts.exponents(output))));
        let under = |mut group: Group| {
            let exponents = group.outputs.iter().map(|&output| lifts.exponents(output as usize));
            let staircase = Staircase::under(spot.len(), exponents);
            let share = staircase.len() as f64 / group.points;
            (group.points, group.nanoseconds) = (share * group.points, share * group.nanoseconds);
            (group, Support::Under(staircase))
        };
        let terms: usize = lifts.open().map(|output| lifts.exponents(output).len()).sum();
        self.groups =
            sampler.session.workers.map(groups_of(sampler.source, shapes), 16 * terms as u64, under);
        Ok(())
    }
}
