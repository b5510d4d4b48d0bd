//! Black boxes that compute modulo primes.

use crate::Error;

/// A prime, and a residue modulo that prime for each variable. [`ModularBox`] has an example.
#[derive(Clone, Copy, Debug)]
pub struct ModularPoint<'a> {
    pub(crate) prime: u64,
    pub(crate) coordinates: &'a [u64],
}

impl<'a> ModularPoint<'a> {
    /// A random prime between `2^49` and `2^60`.
    pub fn prime(&self) -> u64 {
        self.prime
    }

    /// The value of each variable, in `0..prime`.
    pub fn coordinates(&self) -> &'a [u64] {
        self.coordinates
    }
}

/// Anything that computes one or many rational functions modulo any prime that it is given.
///
/// [`from_modular_fn`] makes one of a closure, and
/// [`Options::recover_modular`](crate::Options::recover_modular) finds its formulas.
///
/// # Examples
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use ratlift::{Error, ModularBox, ModularPoint, Options, engines::NumBigint};
///
/// struct SumAndProduct;
///
/// impl ModularBox for SumAndProduct {
///     fn variables(&self) -> usize {
///         2
///     }
///
///     fn evaluate(&mut self, batch: &[ModularPoint]) -> Result<Vec<Option<Vec<u64>>>, Error> {
///         let values = |point: &ModularPoint| {
///             let (p, [x, y]) = (point.prime(), [0, 1].map(|i| point.coordinates()[i]));
///             Some(vec![(x + y) % p, (u128::from(x) * u128::from(y) % u128::from(p)) as u64])
///         };
///         Ok(batch.iter().map(values).collect())
///     }
/// }
///
/// let found = Options::new().recover_modular::<NumBigint>(&mut SumAndProduct)?;
/// assert_eq!(found.functions()[1].display(&["x", "y"]).to_string(), "x*y");
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
pub trait ModularBox {
    /// The number of coordinates in a point.
    fn variables(&self) -> usize;

    /// For each point of `batch` in order, its values in `0..prime`, or `None` if it is a pole.
    ///
    /// Every point has the same number of values. A batch has up to some hundreds of points, which may
    /// be computed in parallel. They may share one prime, or each have another.
    ///
    /// # Errors
    /// Any error ends the recovery and is returned as it is. See [`Error::black_box`].
    fn evaluate(&mut self, batch: &[ModularPoint<'_>]) -> Result<Vec<Option<Vec<u64>>>, Error>;
}

/// The box whose values modulo `prime` are `function(prime, coordinates)`, with `None` at a pole.
///
/// [`Options::recover_modular`](crate::Options::recover_modular) has an example.
pub fn from_modular_fn(
    variables: usize,
    function: impl FnMut(u64, &[u64]) -> Option<Vec<u64>>,
) -> impl ModularBox {
    ModularClosure { variables, function }
}

struct ModularClosure<F> {
    variables: usize,
    function: F,
}

impl<F: FnMut(u64, &[u64]) -> Option<Vec<u64>>> ModularBox for ModularClosure<F> {
    fn variables(&self) -> usize {
        self.variables
    }

    fn evaluate(&mut self, batch: &[ModularPoint<'_>]) -> Result<Vec<Option<Vec<u64>>>, Error> {
        Ok(batch.iter().map(|point| (self.function)(point.prime, point.coordinates)).collect())
    }
}
