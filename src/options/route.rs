//! The routes from an expression, a matrix or equations to their values.

/// How a job of [`jobs`](crate::jobs) or [`text`](crate::text) gets its values. The answer is the same.
///
/// [`Options::only_route`](crate::Options::only_route) forces one single route by its name.
///
/// # Examples
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use ratlift::{Options, Route, engines::NumBigint, text::Reader};
///
/// let matrix = Reader::new().read("{{x, 1}, {1, 1/y}}")?;
/// for route in [Route::Auto, Route::Exact, Route::Residues] {
///     let answer = matrix.determinant::<NumBigint>(&Options::new().route(route))?;
///     assert_eq!(answer.functions()[0].display(&["x", "y"]).to_string(), "(x - y)/y");
/// }
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Route {
    /// Whichever of the others, or plain expansion, is forecast to cost least. With a
    /// [`Method`](crate::Method) other than `Auto` it is the exact route.
    #[default]
    Auto,
    /// Exact fractions at a few huge points.
    Exact,
    /// Residues modulo primes of one word, at many points.
    Residues,
}
