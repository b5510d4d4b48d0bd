//! An output as the routes have found it, which is as near to the form that was asked for as they can come.

use std::ops::Neg;
use std::sync::Arc;

use crate::modular::Field;
use crate::tape::{Monomial, Product};
use crate::{Error, Integer, Polynomial, RationalFunction, Recovered};

#[derive(Clone)]
pub(super) enum Known<I: Integer> {
    Whole(RationalFunction<I>),
    /// Only where factors are asked for, and no further parts.
    Product(Arc<Product<I>>),
    /// A sum of coefficients, each with what it multiplies.
    Parts(Arc<Vec<(Monomial, Known<I>)>>),
}

impl<I: Integer> From<RationalFunction<I>> for Known<I> {
    fn from(function: RationalFunction<I>) -> Self {
        Self::Whole(function)
    }
}

impl<I: Integer> Neg for Known<I> {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::Whole(function) => Self::Whole(-function),
            Self::Product(product) => Self::Product(Arc::new(Product {
                constant: -&product.constant,
                powers: product.powers.clone(),
            })),
            Self::Parts(parts) => {
                let parts = Arc::unwrap_or_clone(parts).into_iter();
                Self::Parts(Arc::new(parts.map(|(monomial, part)| (monomial, -part)).collect()))
            }
        }
    }
}

impl<I: Integer> Known<I> {
    /// The function, for a job that has no goal.
    pub(super) fn into_function(self) -> RationalFunction<I> {
        match self {
            Self::Whole(function) => function,
            _ => unreachable!("only a job that gives an answer with names has a goal"),
        }
    }

    /// The same among `variables` variables, of which variable `i` becomes `places[i]`. Those ascend.
    pub(super) fn moved(&self, variables: usize, places: &[usize]) -> Result<Self, Error> {
        Ok(match self {
            Self::Whole(function) => Self::Whole(function.with_variables(variables, places)?),
            Self::Product(product) => {
                let mut moved = Product::constant(product.constant.clone());
                for (base, exponent) in &product.powers {
                    moved.powers.push((Arc::new(base.with_variables(variables, places)?), *exponent));
                }
                Self::Product(Arc::new(moved))
            }
            Self::Parts(parts) => {
                let part = |(monomial, part): &(Monomial, Self)| {
                    let monomial = monomial.iter().map(|&(variable, power)| (places[variable], power));
                    Ok((monomial.collect(), part.moved(variables, places)?))
                };
                Self::Parts(Arc::new(parts.iter().map(part).collect::<Result<_, Error>>()?))
            }
        })
    }

    /// The polynomials that it is the product of, with their exponents, but without a product's number.
    pub(super) fn powers(&self) -> Vec<(&Polynomial<I>, i64)> {
        match self {
            Self::Whole(function) => vec![(function.numerator(), 1), (function.denominator(), -1)],
            Self::Product(product) => {
                product.powers.iter().map(|(base, exponent)| (&**base, *exponent)).collect()
            }
            Self::Parts(_) => unreachable!("parts are checked and factored one by one"),
        }
    }

    /// The residues of a numerator and a denominator at `point`.
    pub(super) fn sides_at(&self, field: &Field, point: &[u64]) -> [u64; 2] {
        let mut sides = match self {
            Self::Product(product) => {
                [product.constant.numerator(), product.constant.denominator()].map(|side| field.of_int(side))
            }
            _ => [field.one(); 2],
        };
        for (base, exponent) in self.powers() {
            let side = &mut sides[usize::from(exponent < 0)];
            *side =
                field.mul(*side, field.pow(base.residues_at(field, &[point])[0], exponent.unsigned_abs()));
        }
        sides
    }

    /// A bound on the degree plus the bits of the coefficients, for either of those sides.
    pub(super) fn size(&self) -> f64 {
        let number = if let Self::Product(product) = self { product.constant.bits() } else { 0 };
        let mut sides = [number as f64; 2];
        for (base, exponent) in self.powers() {
            // A sum has fewer than 2^64 terms.
            let size = (base.degree() + base.height_bits() + 64) as f64;
            sides[usize::from(exponent < 0)] += size * exponent.unsigned_abs() as f64;
        }
        sides[0].max(sides[1])
    }

    pub(super) fn terms(&self) -> usize {
        match self {
            Self::Parts(parts) => parts.iter().map(|(_, part)| part.terms()).sum(),
            _ => self.powers().iter().map(|(base, _)| base.terms().len()).sum(),
        }
    }
}

/// The checked outputs of a job, and what they cost.
#[derive(Default)]
pub(super) struct Results<T> {
    pub(super) values: T,
    pub(super) probes: u64,
    pub(super) probe_bits: u64,
}

/// Results that are one list.
pub(super) type Listed<I> = Results<Vec<Known<I>>>;

impl<I: Integer> From<Recovered<I>> for Listed<I> {
    fn from(Recovered { functions, probes, probe_bits }: Recovered<I>) -> Self {
        Self { values: functions.into_iter().map(Known::Whole).collect(), probes, probe_bits }
    }
}

impl<I: Integer> Listed<I> {
    /// For a job that has no goal.
    pub(super) fn into_recovered(self) -> Recovered<I> {
        let Self { values, probes, probe_bits } = self;
        Recovered { functions: values.into_iter().map(Known::into_function).collect(), probes, probe_bits }
    }

    pub(super) fn append(&mut self, later: Self) {
        self.probes += later.probes;
        self.probe_bits += later.probe_bits;
        self.values.extend(later.values);
    }
}
