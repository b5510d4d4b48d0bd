//! The black-box trait, and closures as black boxes.

use super::Insight;
use crate::{Error, Fraction, Int, Integer, RationalFunction};

/// Anything that computes exact values of one or many rational functions.
pub trait BlackBox<I: Integer> {
    /// The number of coordinates in a point.
    fn variables(&self) -> usize;

    /// The values at `point`, the same number each time, or `None` if any is undefined there.
    ///
    /// Values need not be reduced. Coordinates may be negative, and millions of bits long.
    ///
    /// # Errors
    /// Any error ends the recovery and is returned as it is. See [`Error::black_box`].
    fn evaluate(&mut self, point: &[Int<I>]) -> Result<Option<Vec<Fraction<I>>>, Error>;

    /// What this crate's own boxes know about themselves. Other crates cannot name the type.
    #[doc(hidden)]
    fn insight(&mut self) -> Option<&mut dyn Insight<I>> {
        None
    }
}

/// What a closure may return to serve as a black box.
///
/// That is an [`Int`] or a [`Fraction`]; a `Vec` or array of those for many
/// outputs; an `Option` of those, with `None` for "undefined here"; or a `Result` of those.
pub trait Values<I: Integer> {
    /// Appends the values to `values`, and returns whether they are all defined.
    ///
    /// # Errors
    /// The closure's own error, as [`Error::BlackBox`].
    fn append_to(self, values: &mut Vec<Fraction<I>>) -> Result<bool, Error>;
}

impl<I: Integer> Values<I> for Fraction<I> {
    fn append_to(self, values: &mut Vec<Fraction<I>>) -> Result<bool, Error> {
        values.push(self);
        Ok(true)
    }
}

impl<I: Integer> Values<I> for Int<I> {
    fn append_to(self, values: &mut Vec<Fraction<I>>) -> Result<bool, Error> {
        Fraction::from(self).append_to(values)
    }
}

impl<I: Integer, V: Values<I>> Values<I> for Option<V> {
    fn append_to(self, values: &mut Vec<Fraction<I>>) -> Result<bool, Error> {
        self.map_or(Ok(false), |inner| inner.append_to(values))
    }
}

impl<I: Integer, V: Values<I>> Values<I> for Vec<V> {
    fn append_to(self, values: &mut Vec<Fraction<I>>) -> Result<bool, Error> {
        self.into_iter().try_fold(true, |defined, item| Ok(item.append_to(values)? && defined))
    }
}

impl<I: Integer, V: Values<I>, const N: usize> Values<I> for [V; N] {
    fn append_to(self, values: &mut Vec<Fraction<I>>) -> Result<bool, Error> {
        Vec::from(self).append_to(values)
    }
}

impl<I: Integer, V: Values<I>, E: Into<Box<dyn std::error::Error + Send + Sync>>> Values<I> for Result<V, E> {
    fn append_to(self, values: &mut Vec<Fraction<I>>) -> Result<bool, Error> {
        self.map_err(Error::black_box)?.append_to(values)
    }
}

struct Closure<F> {
    variables: usize,
    function: F,
}

impl<I: Integer, V: Values<I>, F: FnMut(&[Int<I>]) -> V> BlackBox<I> for Closure<F> {
    fn variables(&self) -> usize {
        self.variables
    }

    fn evaluate(&mut self, point: &[Int<I>]) -> Result<Option<Vec<Fraction<I>>>, Error> {
        let mut values = Vec::new();
        Ok((self.function)(point).append_to(&mut values)?.then_some(values))
    }
}

/// The black box that calls `function` with points of `variables` coordinates.
pub fn from_fn<I: Integer, V: Values<I>>(
    variables: usize,
    function: impl FnMut(&[Int<I>]) -> V,
) -> impl BlackBox<I> {
    Closure { variables, function }
}

impl<I: Integer> BlackBox<I> for RationalFunction<I> {
    fn variables(&self) -> usize {
        RationalFunction::variables(self)
    }

    fn evaluate(&mut self, point: &[Int<I>]) -> Result<Option<Vec<Fraction<I>>>, Error> {
        Ok(RationalFunction::evaluate(self, point)?.map(|value| vec![value]))
    }
}
