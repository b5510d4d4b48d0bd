//! Expressions and linear algebra compiled to a circuit that never divides.
//!
//! Each gate is a polynomial in earlier gates, and each output a quotient of two gates. Sums are
//! put over the least common multiple of their denominators *as written*, and equal gates are
//! shared. So a value needs no gcd, and its degree and height can be bounded in advance.

mod blocks;
mod bounds;
mod builder;
mod evaluate;
mod formulas;
mod gate;
mod lower;
mod matrices;
mod minors;
mod powers;
mod sums;

use std::sync::OnceLock;

use builder::Builder;
use gate::Gate;
use powers::GateProduct;

use crate::probe::{Bounded, Bounds, Point, Request, Response, Selective, ValueKind};
use crate::workers::Workers;
use crate::{BlackBox, Error, Fraction, Int, Integer, Options};

/// A black box compiled from [`Formulas`](crate::boxes::Formulas) or a [`Matrix`](crate::boxes::Matrix).
///
/// Pass it to [`Options::recover`].
///
/// # Examples
/// ```
/// # #[cfg(feature = "malachite")] {
/// use ratlift::{BlackBox, Fraction, Options, boxes::Circuit, engines::Malachite, text::Reader};
///
/// let mut circuit: Circuit<Malachite> = Reader::new().read("1/x + 1/y")?.formulas().black_box()?;
/// let values = circuit.evaluate(&[2.into(), 3.into()])?;
/// assert_eq!(values.unwrap()[0], Fraction::new(5.into(), 6.into()).unwrap());
///
/// let found = Options::new().recover(&mut circuit)?;
/// assert_eq!(found.functions()[0].display(&["x", "y"]).to_string(), "(x + y)/(x*y)");
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
pub struct Circuit<I: Integer> {
    variables: usize,
    /// The variables, then each gate after those that it uses.
    gates: Vec<Gate<I>>,
    /// The gates of the numerator and the denominator.
    outputs: Vec<[u32; 2]>,
    degrees_and_heights: OnceLock<[Vec<f64>; 2]>,
}

impl<I: Integer> BlackBox<I> for Circuit<I> {
    fn variables(&self) -> usize {
        self.variables
    }

    fn evaluate(&mut self, point: &[Int<I>]) -> Result<Option<Vec<Fraction<I>>>, Error> {
        if point.len() != self.variables {
            return Err(Error::invalid(format!(
                "{} values were given for {} variables",
                point.len(),
                self.variables
            )));
        }
        self.values_at(
            &point.iter().cloned().collect(),
            &Request { wants: &[], max_bits: Options::new().max_bits, workers: &Workers::new(Some(1)) },
        )
    }

    fn kind_of_values(&self) -> ValueKind {
        ValueKind::ExactPair
    }

    fn as_bounded(&self) -> Option<&dyn Bounded> {
        Some(self)
    }

    fn as_selective(&mut self) -> Option<&mut dyn Selective<I>> {
        Some(self)
    }
}

impl<I: Integer> Bounded for Circuit<I> {
    fn degree_bounds(&self, weights: &[u64]) -> Vec<u64> {
        self.output_degrees(weights)
    }

    fn bounds(&self) -> Vec<Bounds> {
        self.output_bounds()
    }
}

impl<I: Integer> Selective<I> for Circuit<I> {
    fn evaluate_request(&mut self, point: &Point<I>, request: &Request<'_>) -> Result<Response<I>, Error> {
        self.values_at(point, request)
    }
}

impl<I: Integer> std::fmt::Debug for Circuit<I> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut summary = f.debug_struct("Circuit");
        summary
            .field("variables", &self.variables)
            .field("outputs", &self.outputs.len())
            .finish_non_exhaustive()
    }
}
