//! The recovery of a box that works modulo primes.

use super::job::{Job, recovered};
use crate::probe::MAX_UNDEFINED;
use crate::problem::{Entry, Problem};
use crate::residues::{External, Sampler, Source};
use crate::session::Session;
use crate::tape::{AtPoint, Domain};
use crate::{Error, Integer, ModularBox, Options, Recovered, Route};

impl Options {
    /// Recovers the rational functions that `black_box` computes modulo primes, checked and in lowest terms.
    ///
    /// It takes the route that is forecast to need fewer probes: one for each coefficient and prime, the
    /// paper's digits of values that are put together from their residues, or a few for each term of a sparse
    /// polynomial. Each formula is checked at
    /// [`checks`](Self::checks) fresh points, 9 by default and never under 3, each with a prime of its own.
    ///
    /// # Errors
    /// - The box's own error, unchanged, and [`Error::BlackBox`] if a residue is not below its prime, or
    ///   the number of values changes.
    /// - [`Error::Undefined`] if it has no value at several random points in a row.
    /// - [`Error::NotRational`] if its values fit no rational function. So it also seems past degrees of
    ///   about 20,000, a limit that grows with [`max_bits`](Self::max_bits).
    /// - The others of [`recover`](Self::recover).
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// use ratlift::{Error, Options, engines::NumBigint, from_modular_fn};
    ///
    /// let mut half = from_modular_fn(1, |p, x| Some(vec![(x[0] + x[0] % 2 * p) / 2]));
    /// assert_eq!(Options::new().recover_modular::<NumBigint>(&mut half)?.functions()[0].to_string(), "x/2");
    ///
    /// let mut floor = from_modular_fn(1, |_, x| Some(vec![x[0] / 2]));
    /// let outcome = Options::new().recover_modular::<NumBigint>(&mut floor);
    /// assert!(matches!(outcome, Err(Error::NotRational { .. })));
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn recover_modular<I: Integer>(&self, black_box: &mut dyn ModularBox) -> Result<Recovered<I>, Error> {
        let source = External::new(black_box);
        let mut options = self.clone();
        options.route = Route::Residues;
        recovered(source.variables(), &options, &mut |job| {
            job.run(source.variables(), |job| find(&source, job))
        })
    }
}

fn find(source: &External, job: &mut Job) -> Result<Vec<Entry>, Error> {
    count_outputs(source, job.session)?;
    let mut poles = 0;
    let outcome = job.session.retry_or_none(&mut |session| {
        let found = if source.outputs() == 0 {
            Ok(Vec::new())
        } else {
            job.store.find(&Problem::external(source), session)
        };
        poles += usize::from(source.has_met_pole.take());
        found
    });
    let probes = job.session.cost().probes;
    match outcome.and_then(|places| places.ok_or(Error::NotRational { output: 0, probes })) {
        Err(Error::NotRational { .. } | Error::Undefined { .. }) if poles > 0 => Err(Error::black_box(
            "the black box is undefined at many random points, where a rational function almost never is; it \
             must take every prime, and be undefined only where it divides by zero",
        )),
        outcome => Ok(outcome?.into_iter().map(|place| place.entry).collect()),
    }
}

/// Asks until `source` has had a value, and so knows its number of outputs.
fn count_outputs(source: &External, session: &mut Session) -> Result<(), Error> {
    for _ in 0..MAX_UNDEFINED {
        let AtPoint { field, point } = Domain::free(source.variables()).trial_point(session);
        if Sampler::direct(source, session).ask(&[field], &point, 1)?.is_some() {
            session.reporter.progress.outputs = source.outputs();
            source.has_met_pole.set(false);
            return Ok(());
        }
    }
    Err(Error::Undefined { attempts: MAX_UNDEFINED })
}
