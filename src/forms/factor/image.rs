//! From the factors of one image to the factors themselves, by sparse interpolation.
//!
//! Hensel lifting along a [`Curve`] samples all factors at once. A factor is found times the top term of
//! its cofactor. So its terms are terms of the product, unless they cancelled there, and are always
//! within the product's degrees.

use super::curve::Curve;
use super::layers::Layers;
use super::{Factor, Work};
use crate::algebra::AnyPolynomial;
use crate::modular::sparse::{ImageSource, Path, Samples, Sampling, SparseInterpolation};
use crate::modular::{Field, Random};
use crate::{Int, Integer, Polynomial};

/// Coefficients this far below the product of the primes are worth a trial division.
const SPARE_MODULUS_BITS: u64 = 4;

/// The work of finding the roots of a polynomial, over the square of its degree.
const ROOT_FINDING_COST: f64 = 500.0;

/// The image in `y` at a point, with its factors.
pub(super) struct FactoredImage<'a, I: Integer> {
    pub(super) layers: &'a Layers<I>,
    /// Those of the polynomial.
    pub(super) degrees: Vec<u32>,
    pub(super) point: &'a [i64],
    pub(super) pieces: &'a [Factor<I>],
    /// The integer that the pieces' product lacks.
    pub(super) content: Int<I>,
}

impl<I: Integer> FactoredImage<'_, I> {
    /// Offers `accept` a piece and a candidate for the factor whose image it is, for all pieces but the one
    /// whose factor has most terms.
    pub(super) fn interpolate(
        &self,
        most_derivatives: usize,
        most_bits: u64,
        work: &Work,
        random: &mut Random,
        accept: &mut dyn FnMut(usize, Polynomial<I>) -> bool,
    ) -> Option<()> {
        let (top, lead) = self.layers.top();
        let sampling = Sampling::Derivatives { point: self.point, top };
        let source = HenselImages {
            layers: self.layers.0.iter().map(|layer| layer as &dyn AnyPolynomial).collect(),
            pieces: self.pieces.iter().map(|piece| &piece.polynomial as &dyn AnyPolynomial).collect(),
            sampling,
            work,
        };
        let interpolation = SparseInterpolation {
            source: &source,
            sampling,
            degrees: &self.degrees,
            wanted: self.pieces.len() - 1,
            most_samples: most_derivatives,
            most_bits: most_bits + Field::BITS,
            meter: work.meter,
        };
        interpolation.run(random, &mut |lifter, skeletons| {
            let (remainders, lists) = lifter.attempt::<I>();
            for list in lists {
                let skeleton = &skeletons[list.index()];
                // The factor's top coefficient divides that of the product, and that of its own image.
                let piece = &self.pieces[skeleton.polynomial].polynomial;
                let scale = lead.gcd(&(&piece.coefficients()[0] * &self.content));
                let Some(mut coefficients) =
                    list.integers(&remainders, &scale, SPARE_MODULUS_BITS, work.meter)
                else {
                    continue;
                };
                coefficients.push(scale);
                let raised =
                    Polynomial::from_rows(top.len(), [&skeleton.layers.concat(), top].concat(), coefficients);
                let candidate = raised.without_monomial().primitive();
                if !candidate.is_one() && accept(skeleton.polynomial, candidate) {
                    list.retire();
                }
            }
        })
    }
}

/// The factors of a polynomial as a source of images, given those of its image at one point.
pub(super) struct HenselImages<'a> {
    /// As in [`Layers`].
    pub(super) layers: Vec<&'a dyn AnyPolynomial>,
    pub(super) pieces: Vec<&'a dyn AnyPolynomial>,
    pub(super) sampling: Sampling<'a>,
    pub(super) work: &'a Work<'a>,
}

impl ImageSource for HenselImages<'_> {
    fn along<'a>(&'a self, field: &'a Field, path: &'a Path) -> Option<Box<dyn Samples + 'a>> {
        Some(Box::new(Curve::new(self, field, path)?))
    }

    fn allow_root_finding(&self, degree: usize) -> Option<()> {
        self.work.spend(ROOT_FINDING_COST * (degree as f64).powi(2))
    }
}
