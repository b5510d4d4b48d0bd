//! The outputs of a problem, as near to the form that was asked for as the passes and routes have come.

use std::ops::Neg;
use std::sync::Arc;

use crate::algebra::Product;
use crate::meter::Meter;
use crate::modular::Field;
use crate::tape::Monomial;
use crate::{Error, Int, Integer, RationalFunction};

/// `monomial · product`.
#[derive(Clone)]
pub(crate) struct Term<I: Integer> {
    pub(crate) monomial: Monomial,
    pub(crate) product: Product<I>,
}

/// A sum of terms. It has several only if the form splits it, and its products are multiplied out unless the
/// form asks for factors.
#[derive(Clone)]
pub(crate) struct Output<I: Integer>(pub(crate) Vec<Term<I>>);

impl<I: Integer> From<Product<I>> for Output<I> {
    fn from(product: Product<I>) -> Self {
        Self(vec![Term { monomial: Monomial::new(), product }])
    }
}

impl<I: Integer> Neg for Output<I> {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0.into_iter().map(|term| Term { product: -term.product, ..term }).collect())
    }
}

impl<I: Integer> Output<I> {
    /// Moves it among `variables` variables, in which its own have the ascending `places`.
    pub(crate) fn spread(&mut self, variables: usize, places: &Arc<[usize]>) {
        for Term { monomial, product } in &mut self.0 {
            monomial.iter_mut().for_each(|(variable, _)| *variable = places[*variable]);
            product.spread(variables, places);
        }
    }

    /// The terms of all its polynomials.
    pub(crate) fn terms(&self) -> usize {
        self.0.iter().map(|term| term.product.terms()).sum()
    }

    /// A bound on the degree plus the bits of the coefficients, for either side of it as one fraction.
    pub(super) fn size(&self) -> f64 {
        let degree =
            |monomial: &Monomial| monomial.iter().map(|power| power.1.unsigned_abs() as f64).sum::<f64>();
        self.0.iter().map(|term| term.product.size() + degree(&term.monomial)).sum()
    }

    /// The residues of a numerator and a denominator at `point`.
    pub(super) fn sides_at(&self, field: &Field, point: &[u64]) -> [u64; 2] {
        self.0.iter().fold([0, field.one()], |[above, below], term| {
            let mut own = term.product.sides_at(field, point);
            for &(variable, power) in &term.monomial {
                let side = &mut own[usize::from(power < 0)];
                *side = field.mul(*side, field.pow(point[variable], power.unsigned_abs()));
            }
            [field.add(field.mul(above, own[1]), field.mul(own[0], below)), field.mul(below, own[1])]
        })
    }

    /// It as one function in lowest terms. That costs nothing where no form was asked for.
    pub(crate) fn into_function(self, variables: usize, meter: &Meter) -> Result<RationalFunction<I>, Error> {
        let mut sum: Option<RationalFunction<I>> = None;
        for Term { monomial, product } in self.0 {
            let mut term = product.expand(variables, meter)?;
            for (variable, power) in monomial {
                term = term.mul_metered(
                    &RationalFunction::variable(variables, variable).checked_pow(power)?,
                    meter,
                )?;
            }
            sum = Some(if let Some(sum) = sum { sum.add_metered(&term, meter)? } else { term });
        }
        Ok(sum.unwrap_or_else(|| RationalFunction::constant(variables, Int::from(0))))
    }
}

/// One of some distinct outputs, or its negative. Equal entries of a matrix are found and formed only once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Entry {
    pub(crate) output: u32,
    pub(crate) is_negative: bool,
}

impl Neg for Entry {
    type Output = Self;

    fn neg(self) -> Self {
        Self { is_negative: !self.is_negative, ..self }
    }
}

/// The entry at one position among a problem's outputs.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(crate) position: u64,
    pub(crate) entry: Entry,
}

impl From<(u64, usize, bool)> for Place {
    fn from((position, output, is_negative): (u64, usize, bool)) -> Self {
        Self { position, entry: Entry { output: output as u32, is_negative } }
    }
}

/// All outputs of a problem. The one at a position that has no place is zero.
pub(crate) struct Found<I: Integer> {
    pub(crate) outputs: Vec<Output<I>>,
    /// By ascending position.
    pub(crate) places: Vec<Place>,
    pub(super) is_checked: bool,
}

impl<I: Integer> Found<I> {
    pub(crate) fn new(outputs: Vec<Output<I>>, places: Vec<Place>) -> Self {
        Self { outputs, places, is_checked: false }
    }

    pub(crate) fn of_functions(functions: Vec<RationalFunction<I>>, places: Vec<Place>) -> Self {
        // A sparse matrix is mostly zeros, which have no place and should take no room.
        let output = |function: RationalFunction<I>| {
            if function.is_zero() { Output(Vec::new()) } else { Product::from(function).into() }
        };
        Self::new(functions.into_iter().map(output).collect(), places)
    }

    /// The same, for outputs that have passed a check as strong as [`Problem::check`](super::Problem::check).
    pub(crate) fn checked(self) -> Self {
        Self { is_checked: true, ..self }
    }

    /// Each non-zero output with its position. Those that are equal share their polynomials.
    pub(crate) fn into_cells(self) -> Vec<(u64, Output<I>)> {
        let cell = |&Place { position, entry }: &Place| {
            let output = self.outputs[entry.output as usize].clone();
            (position, if entry.is_negative { -output } else { output })
        };
        self.places.iter().map(cell).collect()
    }
}
