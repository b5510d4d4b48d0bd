//! The recovery of a box that works modulo primes.

use super::planner::{Attempt, Planner, expand};
use super::race;
use super::rivals::Winner;
use crate::modular::Field;
use crate::options::DEFAULT_MAX_BITS;
use crate::probe::MAX_UNDEFINED;
use crate::residues::{Digits, Foreign, Sampler, Source};
use crate::tape::{AtPoint, Context, Domain, Stop, trials_for};
use crate::{Error, Integer, ModularBox, Options, RationalFunction, Recovered, Route};

/// As for a box of fractions. The points past the first few expose one that is only sometimes wrong.
const DEFAULT_MODULAR_CHECKS: u64 = 9;

/// The bound of the check holds for a box whose degrees and bits of coefficients add up to less than this.
const ASSUMED_BOX_SIZE: f64 = (1 << 26) as f64;

/// The value that measures a box may take the limit on one number over this. By default that allows
/// degrees of 20,000 above and below, and tells a box that is not rational after 10,000 probes.
const MEASURE_DIVISOR: u64 = 2048;

/// Short values may be so by chance, so a line is always given this many points.
const LEAST_LINE_BOUND: usize = 512;

impl Options {
    /// Recovers the rational functions that `black_box` computes modulo primes, checked and in lowest terms.
    ///
    /// It takes the route that is forecast to need fewer probes: one for each coefficient and prime, or
    /// the paper's digits of values that are put together from their residues. Each formula is checked at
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
        let (mut source, checks) = (Foreign::new(black_box), self.checks.unwrap_or(DEFAULT_MODULAR_CHECKS));
        let mut options = self.clone().route(Route::Residues);
        options.checks = None;
        Planner::with(&options, source.variables(), |planner| {
            count_outputs(&mut source, &mut planner.context)?;
            let mut poles = 0;
            let outcome = planner.persist(|attempt| {
                source.has_met_pole = false;
                let found = find(&mut source, attempt, checks);
                poles += usize::from(source.has_met_pole);
                found
            });
            match outcome {
                Err(Error::NotRational { .. } | Error::Undefined { .. }) if poles > 0 => {
                    Err(Error::black_box(
                        "the black box is undefined at many random points, where a rational function almost never \
                     is; it must take every prime, and be undefined only where it divides by zero",
                    ))
                }
                outcome => Ok(planner.recovered(outcome?)),
            }
        })
    }
}

/// A way to `source` past any journal.
fn direct<'a, 'c>(source: &'a mut Foreign, context: &'a mut Context<'c>) -> Sampler<'a, 'c> {
    Sampler { source, context, journal: None, rival: None, spent: 0.0 }
}

/// Asks until `source` has had a value, and so knows its number of outputs.
fn count_outputs(source: &mut Foreign, context: &mut Context) -> Result<(), Error> {
    for _ in 0..MAX_UNDEFINED {
        let AtPoint { field, point } = context.trial_point(Domain::free(source.variables()));
        if direct(source, context).ask(&[field], &point, 1)?.is_some() {
            context.reporter.progress.outputs = source.outputs();
            return Ok(());
        }
    }
    Err(Error::Undefined { attempts: MAX_UNDEFINED })
}

fn find<I: Integer>(
    source: &mut Foreign,
    attempt: &mut Attempt,
    checks: u64,
) -> Result<Vec<RationalFunction<I>>, Stop> {
    if source.outputs() == 0 {
        return Ok(Vec::new());
    }
    let context = &mut *attempt.context;
    let most_bits = context.options.max_bits.max(DEFAULT_MAX_BITS) / MEASURE_DIVISOR;
    let bits = Digits::new(&mut direct(source, context), f64::INFINITY).measure::<I>(most_bits)?;
    source.most_points_on_line = LEAST_LINE_BOUND + bits.ok_or(Stop::Unlucky)? as usize;
    let functions = match race::run_foreign(source, context, attempt.journal.as_deref_mut())? {
        Winner::Products(products, are_coprime) => {
            expand(products, are_coprime, source.variables(), context)?
        }
        Winner::Functions(functions) => functions,
        Winner::Exact(recovered) => recovered.into_functions(),
    };
    check(&mut direct(source, context), &functions, checks)?;
    context.reporter.progress.finished = functions.len();
    Ok(functions)
}

/// Fails unless `functions` agree with the box at `checks` random points of random fields, or more.
fn check<I: Integer>(
    sampler: &mut Sampler,
    functions: &[RationalFunction<I>],
    checks: u64,
) -> Result<(), Stop> {
    let sides = || functions.iter().flat_map(|function| [function.numerator(), function.denominator()]);
    let size = sides().map(|side| side.degree() + side.height_bits()).max().unwrap_or(0);
    let mut left = checks.max(trials_for(ASSUMED_BOX_SIZE + size as f64) as u64);
    while left > 0 {
        let (count, variables) = (left.min(sampler.slice_length(true) as u64), sampler.source.variables());
        let draw = |_| {
            let AtPoint { field, point } = sampler.context.trial_point(Domain::free(variables));
            (field, point)
        };
        let (fields, points): (Vec<Field>, Vec<Vec<u64>>) = (0..count).map(draw).unzip();
        let values = sampler.ask(&fields, &points.concat(), fields.len())?.ok_or(Stop::Unlucky)?;
        for ((field, point), values) in fields.iter().zip(&points).zip(values.chunks(functions.len())) {
            let agrees = |(function, &value): (&RationalFunction<I>, &u64)| {
                let [above, below] = [function.numerator(), function.denominator()]
                    .map(|side| side.residues_at(field, &[point])[0]);
                below != 0 && field.mul(value, below) == above
            };
            if !functions.iter().zip(values).all(agrees) {
                return Err(Stop::Unlucky);
            }
        }
        left -= count;
    }
    Ok(())
}
