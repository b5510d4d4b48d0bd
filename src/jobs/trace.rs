//! Tracing: a function is run once on recording numbers, and the recording is simplified.

use rand::SeedableRng;

use super::simplify;
use crate::modular::Random;
use crate::options::MAX_VARIABLES;
use crate::probe::{Checker, Prober, Task, check_variables};
use crate::tape::Formulas;
use crate::{Error, Fraction, Int, Integer, Options, Recovered, Traced, Values, from_fn};

/// A test for zero goes wrong far less than once in a billion traces, so a second mismatch is no accident.
const TRACE_ATTEMPTS: u64 = 2;

/// What a traced function may return: a [`Traced`], a `Vec` or array of those, or an `Option` or `Result`
/// of those. It mirrors [`Values`].
pub trait TracedValues {
    /// Appends the values to `values`, and returns whether they are all defined.
    ///
    /// # Errors
    /// The function's own error, as [`Error::BlackBox`].
    fn record_in(self, values: &mut Vec<Traced>) -> Result<bool, Error>;
}

impl TracedValues for Traced {
    fn record_in(self, values: &mut Vec<Traced>) -> Result<bool, Error> {
        values.push(self);
        Ok(true)
    }
}

impl<V: TracedValues> TracedValues for Option<V> {
    fn record_in(self, values: &mut Vec<Traced>) -> Result<bool, Error> {
        self.map_or(Ok(false), |inner| inner.record_in(values))
    }
}

impl<V: TracedValues> TracedValues for Vec<V> {
    fn record_in(self, values: &mut Vec<Traced>) -> Result<bool, Error> {
        self.into_iter().try_fold(true, |defined, item| Ok(item.record_in(values)? && defined))
    }
}

impl<V: TracedValues, const N: usize> TracedValues for [V; N] {
    fn record_in(self, values: &mut Vec<Traced>) -> Result<bool, Error> {
        Vec::from(self).record_in(values)
    }
}

impl<V: TracedValues, E: Into<Box<dyn std::error::Error + Send + Sync>>> TracedValues for Result<V, E> {
    fn record_in(self, values: &mut Vec<Traced>) -> Result<bool, Error> {
        self.map_err(Error::black_box)?.record_in(values)
    }
}

impl Options {
    /// Recovers a function that is generic over its numbers, from one call that is recorded.
    ///
    /// Pass the function twice. As `traced` it gets [`Traced`] numbers, and what it does with them is
    /// replayed modulo primes. So its cost follows the answer, and not the huge fractions on the way there.
    /// As `exact` it gets fractions at a random point, which checks the result: once, or
    /// [`checks`](Self::checks) times.
    ///
    /// # Errors
    /// - [`Error::Invalid`] if the function takes a remainder, or gives other values on fractions.
    /// - [`Error::Undefined`] if it returns `None` at random points.
    /// - Its own error, and those of [`jobs::simplify`](simplify).
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// use num_traits::Num;
    /// use ratlift::{Options, engines::NumBigint};
    ///
    /// fn parallel<T: Num + Clone>(r: &[T]) -> T {
    ///     let is_shorted = r.iter().any(T::is_zero);
    ///     if is_shorted { T::zero() } else { T::one() / (T::one() / r[0].clone() + T::one() / r[1].clone()) }
    /// }
    ///
    /// let found = Options::new().recover_traced::<NumBigint, _, _>(2, parallel, parallel)?;
    /// assert_eq!(found.functions()[0].display(&["a", "b"]).to_string(), "a*b/(a + b)");
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn recover_traced<I: Integer, T: TracedValues, V: Values<I>>(
        &self,
        variables: usize,
        mut traced: impl FnMut(&[Traced]) -> T,
        mut exact: impl FnMut(&[Fraction<I>]) -> V,
    ) -> Result<Recovered<I>, Error> {
        check_variables(variables, MAX_VARIABLES)?;
        let mut black_box = from_fn(variables, |point: &[Int<I>]| {
            exact(&point.iter().cloned().map(Fraction::from).collect::<Vec<_>>())
        });
        let (mut replaying, mut undefined) = (self.clone(), 0);
        replaying.checks = None;
        for attempt in 0..TRACE_ATTEMPTS {
            let seed = self.seed.unwrap_or(0).wrapping_add(attempt);
            let Some(formulas) = record(variables, &mut traced, seed)? else {
                undefined += 1;
                continue;
            };
            let found = simplify::<I>(&formulas, &replaying)?;
            // The check must be a real call, and so may not come from a journal.
            let mut checking = self.clone().seed(seed);
            checking.journal = None;
            let mut task = Task::new(&mut black_box, &checking);
            task.reporter.progress.probe = found.probes();
            let (mut prober, mut checker) =
                (Prober::new(task)?.expecting(formulas.len()), Checker::new(self.checks));
            let candidates: Vec<_> = found.functions.iter().enumerate().collect();
            if !checker.check(&mut prober, &candidates)?.contains(&false) {
                let mut checked = checker.finish(prober, found.functions)?;
                checked.cost.probe_bits += found.cost.probe_bits;
                return Ok(checked);
            }
        }
        Err(if undefined == TRACE_ATTEMPTS {
            Error::Undefined { attempts: undefined as usize }
        } else {
            Error::invalid(
                "the function gave other values on fractions than its recording does, so it cannot be traced: \
                 it may look at the type of its arguments, keep state between calls, or draw random numbers",
            )
        })
    }
}

/// What `function` computes, or `None` if it is undefined at the point that `seed` gives.
fn record<T: TracedValues>(
    variables: usize,
    function: &mut impl FnMut(&[Traced]) -> T,
    seed: u64,
) -> Result<Option<Formulas>, Error> {
    /// Probes draw from streams 0 and 1, and must not meet the point that chose the branches.
    const TRACE_STREAM: u64 = 2;
    let (mut random, mut values) = (Random::seed_from_u64(seed), Vec::new());
    random.set_stream(TRACE_STREAM);
    let point: Vec<Traced> = (0..variables).map(|index| Traced::variable(index, &mut random)).collect();
    if !function(&point).record_in(&mut values)? {
        return Ok(None);
    }
    let expressions = values.into_iter().map(Traced::into_expression).collect::<Result<Vec<_>, _>>()?;
    Formulas::from_expressions(variables, expressions).map(Some)
}
