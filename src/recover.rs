//! The recovery of an exact black box: one dispatcher over the methods.

use std::ops::ControlFlow;

use crate::probe::Task;
use crate::{BlackBox, Error, Int, Integer, Method, Options, Progress, Recovered, Values, from_fn};

/// Recovers the rational functions that `function` computes, with the default [`Options`].
///
/// `function` gets a point of `variables` integers and returns one or many exact [`Values`].
///
/// # Errors
/// As [`Options::recover`].
///
/// # Examples
/// ```
/// # #[cfg(feature = "malachite")] {
/// use ratlift::{Fraction, Int, engines::Malachite, recover};
///
/// let found = recover(1, |p: &[Int<Malachite>]| Fraction::new(p[0].pow(2) - 1, &p[0] + 1))?;
/// assert_eq!(found.functions()[0].display(&["x"]).to_string(), "x - 1");
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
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
    ///
    /// [`Options`] and [`BlackBox`] have examples.
    pub fn recover<I: Integer>(&self, black_box: &mut dyn BlackBox<I>) -> Result<Recovered<I>, Error> {
        run(Task::new(black_box, self))
    }

    /// As [`recover`](Self::recover), with a progress hook that may borrow and change its surroundings.
    /// It is called after any hook that was given to [`progress`](Self::progress).
    ///
    /// # Errors
    /// As [`recover`](Self::recover), and [`Error::Cancelled`] if `hook` breaks.
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "malachite")] {
    /// use std::ops::ControlFlow;
    /// use ratlift::{Int, Options, engines::Malachite, from_fn};
    ///
    /// let mut asked = 0;
    /// let mut cube = from_fn(1, |p: &[Int<Malachite>]| p[0].pow(3));
    /// let found = Options::new().recover_with(&mut cube, |progress| {
    ///     asked += u64::from(progress.asking);
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(asked, found.probes());
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn recover_with<I: Integer>(
        &self,
        black_box: &mut dyn BlackBox<I>,
        mut hook: impl FnMut(&Progress) -> ControlFlow<()>,
    ) -> Result<Recovered<I>, Error> {
        run(Task { black_box, options: self, reporter: self.reporter().and(&mut hook) })
    }
}

fn run<I: Integer>(task: Task<'_, I>) -> Result<Recovered<I>, Error> {
    let options = task.options;
    let recovered = match options.method {
        Method::Auto | Method::Dense | Method::Sparse => crate::auto::recover(task),
        _ => crate::paper::recover(task),
    }?;
    options.explain_line(format_args!(
        "winner: digits of exact values, by the method {}",
        options.method.name()
    ));
    options.explain_line(format_args!(
        "probes: {}, with values of {} bits in all",
        recovered.probes(),
        recovered.probe_bits()
    ));
    Ok(recovered)
}
