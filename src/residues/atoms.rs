//! The atoms of the denominators modulo one prime: a coprime base, in which each denominator is a product
//! of powers.
//!
//! An atom of several variables is built up one variable at a time. Given it in the earlier variables, a
//! line along the next one shows it up to a constant, which its known value at the base point then fixes.

use std::task::{Poll, ready};

use super::base::{atoms_of, restricted, telling_outputs};
use super::lines::{Line, follow};
use super::staircase::{Grid, Staircase};
use super::survey::Survey;
use super::transform::Transform;
use super::view::{Image, Signature, View};
use super::{Paused, Sampler};
use crate::costs;
use crate::modular::univariate::{evaluate, scale};
use crate::session::Stop;

/// An atom modulo one prime. It is monic.
pub(super) struct Atom {
    /// Its variable, if it has only one.
    pub(super) axis: Option<usize>,
    pub(super) signature: Signature,
    pub(super) image: Image,
}

/// The images of the factors that are known already, each with its signature.
type Known<'a, 'k> = &'a dyn Fn() -> Vec<(Image, &'k Signature)>;

/// The atoms so far.
pub(super) struct Atoms {
    singles: Vec<Atom>,
    /// Those of several variables, as polynomials in the variables before `axis`.
    mixed: Vec<Atom>,
    axis: usize,
    next: Option<Growth>,
}

/// The lines that give some atoms one more variable.
struct Growth {
    /// A few outputs that tell the atoms apart, and the points that each takes on a line.
    view: View,
    counts: Vec<usize>,
    /// Each atom's place, and its number of coefficients in the new variable.
    growing: Vec<(usize, usize)>,
    /// One line starts at each point of the staircase under the atoms' terms.
    staircase: Staircase,
    grid: Grid,
}

impl Atoms {
    pub(super) fn new(view: &View, survey: &Survey) -> Self {
        let mut singles = Vec::new();
        for (axis, slice) in survey.slices.iter().enumerate() {
            let denominators =
                view.outputs.iter().copied().zip(slice.single.iter().map(|sides| &sides[1][..]));
            let atom = |(atom, signature): (Vec<u64>, _)| Atom {
                axis: Some(axis),
                signature,
                image: Image::along(axis, survey.base.len(), &atom),
            };
            singles.extend(atoms_of(&view.field, denominators).into_iter().map(atom));
        }
        Self { singles, mixed: Vec::new(), axis: 0, next: None }
    }

    /// The atoms of the outputs of `view`, from which the `known` factors are taken out.
    pub(super) fn resume(
        &mut self,
        sampler: &mut Sampler,
        view: &View,
        survey: &Survey,
        known: Known,
    ) -> Paused<Vec<Atom>> {
        while self.axis < survey.slices.len() {
            if self.next.is_none() {
                self.next = self.plan(sampler, view, survey, known)?;
            }
            if let Some(growth) = &self.next {
                let (lines, counts) =
                    (growth.staircase.len() as f64, growth.counts.iter().map(|&count| count as f64));
                let fractions =
                    counts.clone().map(|count| count * count).sum::<f64>() * costs::RATIONAL_INTERPOLATION;
                let (probes, probe) = (
                    lines * counts.fold(1.0, f64::max),
                    growth.view.source(sampler.source).nanoseconds(false),
                );
                ready!(sampler.foresee_in_all([probes, probes * probe + lines * fractions]));
                growth.extend(sampler, (&survey.base, self.axis), &mut self.mixed)?;
            }
            (self.axis, self.next) = (self.axis + 1, None);
        }
        for atom in &mut self.mixed {
            let inverse = atom.image.coefficients.first().and_then(|&first| view.field.invert(first));
            scale(&view.field, &mut atom.image.coefficients, inverse.ok_or(Stop::Unlucky)?);
        }
        Poll::Ready(Ok(self.singles.drain(..).chain(self.mixed.drain(..)).collect()))
    }

    /// Starts the atoms whose first variable is the next one. `None` if no earlier atom has it.
    fn plan(
        &mut self,
        sampler: &mut Sampler,
        view: &View,
        survey: &Survey,
        known: Known,
    ) -> Result<Option<Growth>, Stop> {
        let (axis, field, variables) = (self.axis, &view.field, survey.base.len());
        let (slice, mut growing) = (&survey.slices[axis], Vec::new());
        for (atom, signature) in &slice.mixed {
            match self.mixed.iter().position(|earlier| earlier.signature == *signature) {
                Some(place) => growing.push((place, atom.len())),
                None => self.mixed.push(Atom {
                    axis: None,
                    signature: signature.clone(),
                    image: Image::along(axis, variables, atom),
                }),
            }
        }
        if growing.is_empty() {
            return Ok(None);
        }
        let points = |output: u32| {
            let place = view.outputs.partition_point(|&other| other < output);
            slice.degrees[place].iter().sum::<u32>() as usize + 3 - slice.single[place][1].len()
        };
        let outputs = telling_outputs(&slice.mixed.iter().map(|atom| &atom.1).collect::<Vec<_>>(), points);
        let counts: Vec<usize> = outputs.iter().map(|&output| points(output)).collect();
        let own = self.singles.iter().filter(|atom| atom.axis == Some(axis));
        let factors = known().into_iter();
        let view = View::new(
            sampler,
            field,
            outputs,
            factors.chain(own.map(|atom| (atom.image.clone(), &atom.signature))),
        )?;
        let staircase = Staircase::under(
            variables,
            growing.iter().map(|&(place, _)| &self.mixed[place].image.exponents[..]),
        );
        let grid = Grid::new(sampler, field, survey.base.clone(), staircase.degrees())?;
        let view = view.pruned(sampler, (staircase.len() * counts.iter().max().unwrap_or(&1)) as f64);
        Ok(Some(Growth { view, counts, growing, staircase, grid }))
    }
}

impl Growth {
    /// Gives the growing `atoms` the variable `axis` too.
    fn extend(
        &self,
        sampler: &mut Sampler,
        (base, axis): (&[u64], usize),
        atoms: &mut [Atom],
    ) -> Result<(), Stop> {
        let Self { view, counts, growing, staircase, grid } = self;
        let (field, variables) = (&view.field, base.len());
        let coefficients = staircase.len() as f64 * growing.iter().map(|atom| atom.1).sum::<usize>() as f64;
        sampler.session.check_memory("a denominator", coefficients * (16 + 8 * variables) as f64)?;
        let (feet, count) = (grid.points(field, staircase.rows()), counts.iter().copied().max().unwrap_or(1));
        let transform = Transform::new(field, staircase, grid);
        let signatures: Vec<Signature> =
            growing.iter().map(|&(place, _)| restricted(&atoms[place].signature, &view.outputs)).collect();
        // For each atom and each power of the new variable, the coefficient on each line.
        let mut tables: Vec<Vec<Vec<u64>>> =
            growing.iter().map(|&(_, length)| vec![Vec::new(); length]).collect();
        let mut earlier: Vec<_> = transform
            .evaluate(growing.iter().map(|&(place, _)| &atoms[place].image))
            .into_iter()
            .map(Vec::into_iter)
            .collect();
        for feet in feet.chunks(variables * view.source(sampler.source).slice_length(false).div_ceil(count)) {
            let lines: Vec<Line> =
                feet.chunks(variables).map(|foot| Line::along(field, axis, foot)).collect();
            for fractions in follow(sampler, view, &lines, counts)? {
                let found = atoms_of(
                    field,
                    view.outputs.iter().copied().zip(fractions.iter().map(|sides| &sides[1][..])),
                );
                let parts = growing.iter().zip(&signatures).zip(&mut tables).zip(&mut earlier);
                for (((&(_, length), signature), table), earlier) in parts {
                    let atom = found.iter().find(|atom| atom.1 == *signature && atom.0.len() == length);
                    let atom = &atom.ok_or(Stop::Unlucky)?.0;
                    let inverse = field.invert(evaluate(field, atom, base[axis])).ok_or(Stop::Unlucky)?;
                    let factor = field.mul(earlier.next().unwrap_or(0), inverse);
                    table
                        .iter_mut()
                        .zip(atom)
                        .for_each(|(column, &coefficient)| column.push(field.mul(coefficient, factor)));
                }
            }
        }
        for (&(place, _), mut table) in growing.iter().zip(tables) {
            transform.interpolate(&mut table);
            atoms[place].image = transform.image_with(axis, &table);
        }
        Ok(())
    }
}
