//! From a computation to its checked outputs: record it, drop variables, take a route, and check.

use rustc_hash::FxHashMap;

use super::check::{Place, confirm};
use super::race;
use super::rivals::{Exact, Winner};
use crate::probe::journal::ResidueJournal;
use crate::tape::{Context, Forecast, Product, Recordable, Recorder, Scalings, Stop, Tape};
use crate::{Error, Integer, Method, Options, RationalFunction, Recovered, Route};

/// The non-zero outputs of a computation, each with its position.
pub(super) type Found<I> = Vec<(u64, RationalFunction<I>)>;

pub(super) enum Outcome<I: Integer> {
    Found(Found<I>),
    /// The exact route has won, with the whole answer.
    Exact(Recovered<I>),
}

/// One job, from its first random choice to its last.
pub(super) struct Planner<'a> {
    pub(super) context: Context<'a>,
    journal: Option<ResidueJournal>,
}

/// Whether the options leave only the exact route.
pub(super) fn is_exact(options: &Options) -> bool {
    match options.route {
        Route::Exact => true,
        Route::Residues => false,
        Route::Auto => {
            options.method != Method::Auto
                || options.journal.as_ref().is_some_and(|(path, _)| ResidueJournal::is_exact(path))
        }
    }
}

impl<'a> Planner<'a> {
    /// Runs `job`, and keeps what it has computed in the journal however it ends.
    pub(super) fn with<T>(
        options: &'a Options,
        variables: usize,
        job: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        crate::probe::check_variables(variables)?;
        let open = |(path, job): &(_, String)| {
            ResidueJournal::open(std::path::PathBuf::as_path(path), job, variables, options.seed)
        };
        let journal = options.journal.as_ref().filter(|_| !is_exact(options)).map(open).transpose()?;
        let seed = journal.as_ref().map(ResidueJournal::seed).or(options.seed).unwrap_or(0);
        let mut planner = Self { context: Context::new(options, seed), journal };
        let outcome = job(&mut planner);
        // After a refusal, an empty file leaves the way open to the exact route.
        let is_refused = matches!(outcome, Err(Error::TooLarge { .. }));
        let kept = planner
            .journal
            .as_mut()
            .filter(|journal| journal.has_begun() || !is_refused)
            .map(ResidueJournal::write);
        outcome.and_then(|result| kept.transpose().map(|_| result))
    }

    /// Repeats `attempt` while it is unlucky.
    pub(super) fn persist<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Attempt<'_, 'a>) -> Result<T, Stop>,
    ) -> Result<T, Error> {
        let journal = &mut self.journal;
        self.context.persist(|context| attempt(&mut Attempt { context, journal: journal.as_mut() }))
    }

    /// `functions`, with what the job has cost.
    pub(super) fn recovered<I: Integer>(&self, functions: Vec<RationalFunction<I>>) -> Recovered<I> {
        Recovered {
            functions,
            probes: self.context.reporter.progress.probe,
            probe_bits: self.context.probe_bits,
        }
    }
}

pub(super) struct Attempt<'p, 'a> {
    pub(super) context: &'p mut Context<'a>,
    pub(super) journal: Option<&'p mut ResidueJournal>,
}

impl Attempt<'_, '_> {
    /// The outputs of `job`, checked and in lowest terms. `admits` may reject the position of an output as
    /// an accident, and `exact` is a circuit for the same job.
    pub(super) fn find<I: Integer>(
        &mut self,
        job: &dyn Recordable,
        admits: &dyn Fn(u64) -> bool,
        exact: Option<Exact<I>>,
    ) -> Result<Outcome<I>, Stop> {
        let context = &mut *self.context;
        let (mut tape, places) = record(job, context)?;
        if !places.iter().all(|place| admits(place.0)) {
            return Err(Stop::Unlucky);
        }
        context.reporter.progress.outputs = tape.outputs();
        let options = context.options;
        let (winner, scalings) = if tape.outputs() == 0 {
            (Winner::Functions(Vec::new()), None)
        } else if is_exact(options) {
            // What a journal of exact probes holds must not depend on how a release chooses its scalings.
            let scalings = options.journal.is_none().then(|| Scalings::drop_from(&mut tape, context));
            let recovered = options.recover::<I>(&mut tape)?;
            (context.reporter.progress.probe, context.probe_bits) = (recovered.probes, recovered.probe_bits);
            (Winner::Functions(recovered.functions), scalings)
        } else {
            let plain = record_without_division(job, tape.len(), context);
            race::run((&tape, plain.as_ref()), exact, context, self.journal.as_deref_mut())?
        };
        drop(tape);
        let variables = scalings.as_ref().map_or(job.variable_count(), Scalings::kept);
        let reduced = match winner {
            Winner::Exact(recovered) => return Ok(Outcome::Exact(recovered)),
            Winner::Functions(functions) => functions,
            Winner::Products(products, are_coprime) => expand(products, are_coprime, variables, context)?,
        };
        let terms: usize =
            reduced.iter().map(|h| h.numerator().terms().len() + h.denominator().terms().len()).sum();
        context.check_memory(
            "the answer",
            (terms + 2 * reduced.len()) as f64 * (32 + 4 * job.variable_count()) as f64,
        )?;
        let restore = |(output, function)| match &scalings {
            Some(scalings) => scalings.restore(output, function),
            None => Ok(function),
        };
        let functions =
            context.workers.map(reduced.into_iter().enumerate().collect(), 64 * terms as u64, restore);
        let functions = functions.into_iter().collect::<Result<Vec<_>, _>>()?;
        confirm(job, &places, &functions, context)?;

        let mut negatives = vec![None; functions.len()];
        let place = |(position, index, is_negative): Place| {
            let function: &RationalFunction<I> = &functions[index];
            (
                position,
                if is_negative { negatives[index].get_or_insert_with(|| -function) } else { function }
                    .clone(),
            )
        };
        Ok(Outcome::Found(places.into_iter().map(place).collect()))
    }
}

/// The tape of the outputs of `job` that differ by more than their sign, and the place of every output.
fn record(job: &dyn Recordable, context: &mut Context) -> Result<(Tape, Vec<Place>), Stop> {
    let mut recorder = Recorder::new(context.working_point(job.variable_count()));
    let outputs = job.record(&mut recorder, context)?;
    let (mut distinct, mut indices) = (Vec::new(), FxHashMap::default());
    let place = |(position, value): (u64, crate::tape::Value)| {
        let index = *indices.entry(value.unsigned()).or_insert_with(|| {
            distinct.push(value);
            distinct.len() - 1
        });
        (position, index, value != distinct[index])
    };
    let places = outputs.into_iter().map(place).collect();
    Ok((recorder.finish(&distinct), places))
}

/// A tape that never divides, if it is not too much longer than one of `steps` that does. The more
/// variables, the dearer are the gcds that division brings.
fn record_without_division(job: &dyn Recordable, steps: usize, context: &mut Context) -> Option<Tape> {
    const MOST_EXTRA_PRODUCTS: usize = 1 << 18;
    let variables = job.variable_count();
    let budget = 2 * steps + (steps * variables * variables / 2).min(MOST_EXTRA_PRODUCTS);
    let mut recorder = Recorder::new(context.working_point(variables));
    let output = job.record_without_division(&mut recorder, budget, context)?;
    Some(recorder.finish(&[output]))
}

/// Multiplies `products` out, if they fit the limits.
pub(super) fn expand<I: Integer>(
    products: Vec<Product<I>>,
    are_coprime: bool,
    variables: usize,
    context: &mut Context,
) -> Result<Vec<RationalFunction<I>>, Error> {
    let (mut bytes, mut nanoseconds) = (0.0, 0.0);
    for (product, is_above) in products.iter().flat_map(|product| [(product, true), (product, false)]) {
        let forecast =
            Forecast::of(variables, product.powers.iter().filter(|power| (power.1 > 0) == is_above));
        Error::check_size("a coefficient of the answer", forecast.bits as u64, context.options.max_bits)?;
        (bytes, nanoseconds) = (bytes + forecast.bytes, nanoseconds + forecast.nanoseconds);
    }
    context.check_memory("the answer", bytes)?;
    let expand = |product: Product<I>| {
        if are_coprime { product.expand_coprime(variables) } else { product.expand(variables) }
    };
    context.workers.map(products, nanoseconds as u64, expand).into_iter().collect()
}
