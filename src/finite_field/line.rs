//! Rational functions of one variable modulo a prime, from their values.

use std::fmt;

use super::{PrimeField, Residue, Workspace};
use crate::modular::{Field, Nodes, univariate};

/// Random points at which to sample a rational function of one variable.
///
/// # Examples
/// ```
/// use ratlift::{Options, finite_field::{Samples, Workspace}};
///
/// let options = Options::new();
/// let mut work = Workspace::new(&options);
/// let field = work.random_field();
/// let samples = Samples::new(&field, 8, &mut work);
/// // x²/(x + 1).
/// let value = |x| field.mul(field.mul(x, x), field.invert(field.add(x, field.integer(1))).unwrap());
/// let values: Vec<_> = (0..8).map(|index| value(samples.point(index))).collect();
/// let [above, below] = samples.fraction(&values).unwrap();
/// assert_eq!([above.degree(), below.degree(), above.gcd(&below, &field).degree()], [2, 1, 0]);
/// assert!(samples.fraction(&values[..4]).is_none());
/// ```
pub struct Samples {
    field: Field,
    nodes: Nodes,
    /// The points are the nodes times this, since the first node is 1.
    scale: u64,
}

/// A polynomial from [`Samples::fraction`], up to a constant factor and a scaling of its variable. Those from
/// the same samples can be compared.
#[derive(Clone, Debug)]
pub struct UnivariatePolynomial(Vec<u64>);

impl Samples {
    /// There are `count` points.
    pub fn new(field: &PrimeField, count: usize, work: &mut Workspace) -> Self {
        loop {
            if let Some(nodes) = Nodes::new(&field.0, work.random_unit(field).0, count) {
                return Self { field: field.0.clone(), nodes, scale: work.random_unit(field).0 };
            }
        }
    }

    /// The point with this `index`, which must be below the count.
    pub fn point(&self, index: usize) -> Residue {
        Residue(self.field.mul(self.scale, self.nodes.node(index)))
    }

    /// The numerator and the denominator that take these `values` at the first points, if their degrees add up
    /// to less than `values.len() − 1`.
    pub fn fraction(&self, values: &[Residue]) -> Option<[UnivariatePolynomial; 2]> {
        let values: Vec<u64> = values.iter().map(|value| value.0).collect();
        self.nodes.fraction(&self.field, &values).map(|sides| sides.map(UnivariatePolynomial))
    }
}

impl UnivariatePolynomial {
    /// Its degree, which is 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The number of its distinct roots, in any extension of the field.
    pub fn distinct_roots(&self, field: &PrimeField) -> usize {
        self.degree() - self.gcd(&Self(univariate::derivative(&field.0, &self.0)), field).degree()
    }

    /// The greatest common divisor.
    #[must_use]
    pub fn gcd(&self, other: &Self, field: &PrimeField) -> Self {
        Self(univariate::gcd(&field.0, self.0.clone(), other.0.clone()))
    }
}

impl fmt::Debug for Samples {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Samples").finish_non_exhaustive()
    }
}
