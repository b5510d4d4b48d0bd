//! The entry points: one dispatcher over the methods.

use crate::probe::Prober;
use crate::{BlackBox, Error, Int, Integer, Method, Options, Recovered, Values, from_fn};

/// Recovers the rational functions that `function` computes, with the default [`Options`].
///
/// `function` gets a point of `variables` integers and returns one or many exact [`Values`].
///
/// # Errors
/// As [`Options::recover`].
pub fn recover<I: Integer, V: Values<I>>(
    variables: usize,
    function: impl FnMut(&[Int<I>]) -> V,
) -> Result<Recovered<I>, Error> {
    Options::new().recover(&mut from_fn(variables, function))
}

impl Options {
    /// Recovers the rational functions that `black_box` computes, checked and in lowest terms.
    ///
    /// # Errors
    /// - The box's own error, unchanged.
    /// - [`Error::Undefined`] if it has no value at several random points in a row.
    /// - [`Error::NotRational`] if its values fit no rational function.
    /// - [`Error::TooLarge`] if the answer needs values beyond [`max_bits`](Self::max_bits).
    /// - For the paper's methods, [`Error::Invalid`] if a bound is missing and
    ///   [`Error::NotWithinBounds`] if the search fails.
    pub fn recover<I: Integer>(&self, black_box: &mut dyn BlackBox<I>) -> Result<Recovered<I>, Error> {
        match self.method {
            Method::Auto | Method::Dense | Method::Sparse => {
                crate::auto::recover(Prober::new(black_box, self)?, self.method)
            }
            _ => crate::paper::recover(black_box, self),
        }
    }
}
