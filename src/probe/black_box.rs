//! The black-box trait, and closures as black boxes.

use super::{Bounded, Selective, ValueKind};
use crate::{Error, Fraction, Int, Integer, RationalFunction};

/// The value of each output at one point, or `None` if the box is undefined there.
pub(crate) type Response<I> = Option<Vec<Fraction<I>>>;

/// Anything that computes exact values of one or many rational functions.
///
/// [`from_fn`] makes one of a closure. `Box<dyn BlackBox<I>>` and `&mut dyn BlackBox<I>` are boxes too.
///
/// # Examples
/// ```
/// # #[cfg(feature = "malachite")] {
/// use ratlift::{BlackBox, Error, Fraction, Int, Integer, Options, engines::Malachite};
///
/// /// The resistance of two resistors in parallel.
/// struct Parallel;
///
/// impl<I: Integer> BlackBox<I> for Parallel {
///     fn variables(&self) -> usize {
///         2
///     }
///
///     fn evaluate(&mut self, r: &[Int<I>]) -> Result<Option<Vec<Fraction<I>>>, Error> {
///         Ok(Fraction::new(&r[0] * &r[1], &r[0] + &r[1]).map(|value| vec![value]))
///     }
/// }
///
/// let found = Options::new().recover::<Malachite>(&mut Parallel)?;
/// assert_eq!(found.functions()[0].display(&["a", "b"]).to_string(), "a*b/(a + b)");
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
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

    /// What is certain about the values.
    #[doc(hidden)]
    fn kind_of_values(&self) -> ValueKind {
        ValueKind::Unknown
    }

    /// This box, if it can bound its outputs.
    #[doc(hidden)]
    fn as_bounded(&self) -> Option<&dyn Bounded> {
        None
    }

    /// This box, if it can leave outputs out.
    #[doc(hidden)]
    fn as_selective(&mut self) -> Option<&mut dyn Selective<I>> {
        None
    }
}

/// Makes a box of each pointer to a trait object.
///
/// There is no such rule for `&mut B` or `Box<B>` in general. Through those pointers, this trait's
/// methods would then hide any that `B` has of the same name, as [`RationalFunction`] does.
macro_rules! forward_through {
    ($($pointer:ty),*) => {$(
        impl<I: Integer> BlackBox<I> for $pointer {
            fn variables(&self) -> usize {
                (**self).variables()
            }

            fn evaluate(&mut self, point: &[Int<I>]) -> Result<Response<I>, Error> {
                (**self).evaluate(point)
            }

            fn kind_of_values(&self) -> ValueKind {
                (**self).kind_of_values()
            }

            fn as_bounded(&self) -> Option<&dyn Bounded> {
                (**self).as_bounded()
            }

            fn as_selective(&mut self) -> Option<&mut dyn Selective<I>> {
                (**self).as_selective()
            }
        }
    )*};
}

forward_through!(
    &mut (dyn BlackBox<I> + '_),
    Box<dyn BlackBox<I> + '_>,
    Box<dyn BlackBox<I> + Send + '_>,
    Box<dyn BlackBox<I> + Send + Sync + '_>
);

/// What a closure may return to serve as a black box.
///
/// That is an [`Int`] or a [`Fraction`]; a `Vec` or array of those for many
/// outputs; an `Option` of those, with `None` for "undefined here"; or a `Result` of those.
///
/// # Examples
/// ```
/// # #[cfg(feature = "malachite")] {
/// use ratlift::{Error, Fraction, Int, engines::Malachite, recover};
///
/// // A `Vec` of `Option`s: two outputs, undefined where either denominator is zero.
/// let found = recover(1, |p: &[Int<Malachite>]| {
///     (1..=2).map(|k| Fraction::new(1.into(), &p[0] + k)).collect::<Vec<_>>()
/// })?;
/// assert_eq!(found.functions()[1].display(&["x"]).to_string(), "1/(x + 2)");
///
/// let failed = recover(1, |_: &[Int<Malachite>]| Err::<Int<Malachite>, _>("no licence"));
/// assert!(matches!(failed, Err(Error::BlackBox(own)) if own.to_string() == "no licence"));
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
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
///
/// # Examples
/// ```
/// # #[cfg(feature = "malachite")] {
/// use ratlift::{BlackBox, Int, Options, engines::Malachite, from_fn};
///
/// let boxes: [Box<dyn BlackBox<Malachite>>; 2] = [
///     Box::new(from_fn(1, |p: &[Int<Malachite>]| p[0].pow(3))),
///     Box::new(from_fn(3, |p: &[Int<Malachite>]| &p[0] * &p[1] * &p[2])),
/// ];
/// for mut cubic in boxes {
///     assert_eq!(Options::new().recover(&mut cubic)?.functions()[0].numerator().degree(), 3);
/// }
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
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

    fn kind_of_values(&self) -> ValueKind {
        ValueKind::Rational
    }
}
