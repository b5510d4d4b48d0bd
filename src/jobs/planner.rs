//! From a computation to its checked outputs: record it, drop variables, take a route, and check.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::check::{Place, confirm, confirm_tape};
use super::forming::is_sum_in;
use super::known::{Known, Results};
use super::race;
use super::rivals::{Exact, Winner};
use crate::options::Form;
use crate::probe::journal::ResidueJournal;
use crate::tape::{Context, Forecast, Product, Recordable, Recorder, Scalings, Split, Stop, Tape};
use crate::{Error, Integer, Method, Options, RationalFunction, Recovered, Route};

/// The non-zero outputs of a computation, each with its position.
pub(super) type Found<I> = Vec<(u64, Known<I>)>;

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
        let Results { values: functions, probes, probe_bits } = self.results(functions);
        Recovered { functions, probes, probe_bits }
    }

    /// `values`, with what the job has cost.
    pub(super) fn results<T>(&self, values: T) -> Results<T> {
        Results { values, probes: self.context.reporter.progress.probe, probe_bits: self.context.probe_bits }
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
        if let Some(tower) = job.space().tower {
            self.context.has_relations = true;
            return self.find_in(&tower, job, admits);
        }
        let options = self.context.options;
        self.find_for(&options.goal, job, admits, exact)
    }

    pub(super) fn find_for<I: Integer>(
        &mut self,
        goal: &Form<usize>,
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
            let mut own = options.clone();
            // Release 0.1.0 stored the values with `%i` as a free variable, which are of no use here.
            let is_outdated = context.has_relations && options.route == Route::Auto;
            own.journal.take_if(|(path, _)| is_outdated && ResidueJournal::is_exact(path));
            let recovered = own.recover::<I>(&mut tape)?;
            (context.reporter.progress.probe, context.probe_bits) = (recovered.probes, recovered.probe_bits);
            (Winner::Functions(recovered.functions), scalings)
        } else {
            context.is_in_doubt = job.size_bound() > options.max_bits as f64;
            let plain = record_without_division(job, tape.len(), context);
            let whole = plain.as_ref().unwrap_or(&tape);
            if goal.has_parts()
                && let Some(split) = Split::new(whole, goal, context)
            {
                confirm_tape(job, &places, whole, context)?;
                return Ok(placed(places, &self.find_parts(&split, whole, goal)?));
            }
            race::run((&tape, plain.as_ref()), exact, context, self.journal.as_deref_mut())?
        };
        drop(tape);
        let values = match winner {
            Winner::Exact(recovered) => return Ok(Outcome::Exact(recovered)),
            Winner::Functions(functions) => restore(functions, scalings.as_ref(), job, context)?,
            Winner::Products(products, are_coprime) => {
                let variables = scalings.as_ref().map_or(job.variable_count(), Scalings::kept);
                if goal.is_factored {
                    keep_products(
                        products,
                        are_coprime,
                        scalings.as_ref(),
                        goal,
                        job.variable_count(),
                        context,
                    )?
                } else {
                    restore(
                        expand(products, are_coprime, variables, context)?,
                        scalings.as_ref(),
                        job,
                        context,
                    )?
                }
            }
        };
        confirm(job, &places, &values, context)?;
        Ok(placed(places, &values))
    }

    /// Each output of `tape` as the sum of its parts in `split`.
    fn find_parts<I: Integer>(
        &mut self,
        split: &Split,
        tape: &Tape,
        goal: &Form<usize>,
    ) -> Result<Vec<Known<I>>, Stop> {
        let Outcome::Found(found) = self.find_for::<I>(&split.rest_of(goal), split, &|_| true, None)? else {
            unreachable!("no circuit was offered");
        };
        let terms: usize = found.iter().map(|(_, value)| value.terms()).sum();
        check_answer_size(terms + 2 * found.len(), tape.variables(), self.context)?;
        let mut sums = vec![Vec::new(); tape.outputs()];
        for (position, coefficient) in found {
            let (output, monomial) = &split.parts[position as usize];
            sums[*output].push((monomial.clone(), coefficient.moved(tape.variables(), &split.kept)?));
        }
        Ok(sums.into_iter().map(|parts| Known::Parts(Arc::new(parts))).collect())
    }
}

/// Every output, given the distinct `values`.
pub(super) fn placed<I: Integer>(places: Vec<Place>, values: &[Known<I>]) -> Outcome<I> {
    let mut negatives = vec![None; values.len()];
    let place = |(position, index, is_negative): Place| {
        let value = &values[index];
        (
            position,
            if is_negative { negatives[index].get_or_insert_with(|| -value.clone()) } else { value }.clone(),
        )
    };
    Outcome::Found(places.into_iter().map(place).collect())
}

fn check_answer_size(terms: usize, variables: usize, context: &Context) -> Result<(), Error> {
    context.check_memory("the answer", terms as f64 * (32 + 4 * variables) as f64)
}

/// The `reduced` functions in all the variables of `job`.
fn restore<I: Integer>(
    reduced: Vec<RationalFunction<I>>,
    scalings: Option<&Scalings>,
    job: &dyn Recordable,
    context: &Context,
) -> Result<Vec<Known<I>>, Error> {
    let terms: usize =
        reduced.iter().map(|h| h.numerator().terms().len() + h.denominator().terms().len()).sum();
    check_answer_size(terms + 2 * reduced.len(), job.variable_count(), context)?;
    let restore = |(output, function)| match scalings {
        Some(scalings) => scalings.restore(output, function).map(Known::Whole),
        None => Ok(Known::Whole(function)),
    };
    context
        .workers
        .map(reduced.into_iter().enumerate().collect(), 64 * terms as u64, restore)
        .into_iter()
        .collect()
}

/// The `products` in all `variables`. Only one that is still to be split into parts is multiplied out.
fn keep_products<I: Integer>(
    products: Vec<Product<I>>,
    are_coprime: bool,
    scalings: Option<&Scalings>,
    goal: &Form<usize>,
    variables: usize,
    context: &mut Context,
) -> Result<Vec<Known<I>>, Error> {
    let terms = products.iter().flat_map(|product| &product.powers).map(|power| power.0.terms().len()).sum();
    check_answer_size(terms, variables, context)?;
    let keep = |(output, product)| {
        let product: Product<I> = match scalings {
            Some(scalings) => scalings.restore_product(output, product)?,
            None => product,
        };
        let occurs = |&x: &usize| product.powers.iter().any(|power| power.0.degrees()[x] > 0);
        let stays_whole = || {
            are_coprime
                && product
                    .powers
                    .iter()
                    .any(|(base, exponent)| *exponent < 0 && is_sum_in(base, &goal.collected))
        };
        let is_split = goal.apart.iter().chain(goal.series.as_ref().map(|series| &series.0)).any(occurs)
            || goal.collected.iter().any(occurs) && !stays_whole();
        if !is_split {
            return Ok(Known::Product(Arc::new(product)));
        }
        Ok(Known::Whole(expand(vec![product], are_coprime, variables, context)?.swap_remove(0)))
    };
    products.into_iter().enumerate().map(keep).collect()
}

/// The tape of the outputs of `job` that differ by more than their sign, and the place of every output.
pub(super) fn record(job: &dyn Recordable, context: &mut Context) -> Result<(Tape, Vec<Place>), Stop> {
    let mut recorder = Recorder::new(context.working_point(job.space()));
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
pub(super) fn record_without_division(
    job: &dyn Recordable,
    steps: usize,
    context: &mut Context,
) -> Option<Tape> {
    const MOST_EXTRA_PRODUCTS: usize = 1 << 18;
    let variables = job.variable_count();
    let budget = 2 * steps + (steps * variables * variables / 2).min(MOST_EXTRA_PRODUCTS);
    let mut recorder = Recorder::new(context.working_point(job.space()));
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
