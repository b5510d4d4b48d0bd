//! The denominators, as powers of atoms over the integers.

use std::task::{Poll, ready};

use super::atoms::Atoms;
use super::base::{restricted, square_free_parts, telling_outputs};
use super::lift::{Lift, is_due};
use super::survey::Survey;
use super::view::{Image, Signature, View};
use super::{Paused, Sampler};
use crate::Integer;
use crate::algebra::Side;
use crate::modular::{Field, Remainders};
use crate::session::Stop;

/// Nothing tests a factor until the numerators fail, so it needs this many bits to spare, and more after
/// each retry.
const FACTOR_MARGIN_BITS: u64 = 14;

/// A known factor of some outputs.
pub(super) struct Factor<I: Integer> {
    pub(super) polynomial: Side<I>,
    pub(super) signature: Signature,
}

impl<I: Integer> Factor<I> {
    fn lifted(
        lift: &mut Lift,
        signature: &Signature,
        primes: (&[Field], &Remainders<I>),
        sampler: &Sampler,
    ) -> Option<Self> {
        let margin = FACTOR_MARGIN_BITS + 10 * u64::from(sampler.session.retries);
        let polynomial = lift.attempt(sampler.source.variables(), primes, margin)?.0.primitive().into();
        Some(Self { polynomial, signature: signature.clone() })
    }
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
    fields: Vec<Field>,
    known: Vec<Factor<I>>,
    of_numerators: Vec<Factor<I>>,
    /// The atoms that need more primes, each with its variable if it has only one.
    open: Vec<(Option<usize>, Signature, Lift)>,
    /// For each prime after the first: a few outputs that tell the open atoms apart, and their survey.
    further: Option<(View, Survey)>,
    atoms: Option<Atoms>,
}

impl<I: Integer> Denominators<I> {
    pub(super) fn new(sampler: &Sampler, view: &View, survey: &Survey) -> Self {
        let (variables, fields, mut of_numerators) =
            (survey.base.len(), vec![view.field.clone()], Vec::new());
        let remainders = Remainders::new(&fields);
        for (axis, slice) in survey.slices.iter().enumerate() {
            for (&output, [numerator, _]) in view.outputs.iter().zip(&slice.single) {
                for (part, exponent) in square_free_parts(&view.field, numerator.clone()) {
                    let (mut lift, signature) =
                        (Lift::new(Image::along(axis, variables, &part)), vec![(output, -exponent)]);
                    of_numerators.extend(Factor::lifted(
                        &mut lift,
                        &signature,
                        (&fields, &remainders),
                        sampler,
                    ));
                }
            }
        }
        Self { fields, known: Vec::new(), of_numerators, open: Vec::new(), further: None, atoms: None }
    }

    /// `view` and `survey` are those of the first prime.
    pub(super) fn resume(
        &mut self,
        sampler: &mut Sampler,
        view: &View,
        survey: &Survey,
    ) -> Paused<Vec<Factor<I>>> {
        loop {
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
            if self.further.is_none() {
                self.open
                    .extend(found.into_iter().map(|atom| (atom.axis, atom.signature, Lift::new(atom.image))));
            } else {
                for (axis, signature, lift) in &mut self.open {
                    let signature = restricted(signature, &view.outputs);
                    let place =
                        found.iter().position(|atom| atom.axis == *axis && atom.signature == signature);
                    lift.add(found.swap_remove(place.ok_or(Stop::Unlucky)?).image)?;
                }
            }
            self.lift(sampler)?;
            if self.open.is_empty() {
                self.known.append(&mut self.of_numerators);
                return Poll::Ready(Ok(std::mem::take(&mut self.known)));
            }
            let cost = |output: u32| {
                survey.slices.iter().flat_map(|slice| slice.degrees[output as usize]).sum::<u32>() as usize
            };
            let outputs = telling_outputs(&self.open.iter().map(|atom| &atom.1).collect::<Vec<_>>(), cost);
            let field = sampler.fresh_field()?;
            let view = view_without(sampler, &field, outputs, &self.known)?;
            let own = Survey::new(sampler, &view);
            self.fields.push(field);
            self.further = Some((view, own));
        }
    }

    /// Moves the atoms whose coefficients now fit to the known factors.
    fn lift(&mut self, sampler: &Sampler) -> Result<(), Stop> {
        if is_due(self.fields.len()) {
            let remainders = Remainders::new(&self.fields);
            sampler.check_growth(
                "a coefficient",
                remainders.modulus().bits(),
                sampler.session.options.max_bits,
            )?;
            self.open.retain_mut(|(_, signature, lift)| {
                let factor = Factor::lifted(lift, signature, (&self.fields, &remainders), sampler);
                factor.map(|factor| self.known.push(factor)).is_none()
            });
        }
        Ok(())
    }
}
