//! One call of a job, apart from its engine.
//!
//! A job sets up its problem, has the pipeline find the outputs, and lays them out. Only the finding depends
//! on the engine. So the outputs stay in a [`Store`], and the job handles them by number, and is compiled once.

use crate::algebra::Product;
use crate::meter::Meter;
use crate::options::Form;
use crate::problem::{Entry, Output, Place, Problem};
use crate::session::{Session, Stop};
use crate::{Error, Int, Integer, Options, RationalFunction, Recovered};

pub(super) trait Store {
    /// Finds and keeps the outputs of `problem`, and returns the places of those that are not zero.
    fn find(&mut self, problem: &Problem, session: &mut Session) -> Result<Vec<Place>, Stop>;

    /// Keeps a constant function.
    fn number(&mut self, variables: usize, number: usize) -> Entry;
}

impl<I: Integer> Store for Vec<Output<I>> {
    fn find(&mut self, problem: &Problem, session: &mut Session) -> Result<Vec<Place>, Stop> {
        let mut found = crate::plan::find(problem, session)?;
        found.places.iter_mut().for_each(|place| place.entry.output += self.len() as u32);
        self.append(&mut found.outputs);
        Ok(found.places)
    }

    fn number(&mut self, variables: usize, number: usize) -> Entry {
        self.push(Product::from(RationalFunction::constant(variables, Int::from(number))).into());
        Entry { output: self.len() as u32 - 1, is_negative: false }
    }
}

pub(super) struct Job<'a, 'c> {
    pub(super) session: &'a mut Session<'c>,
    pub(super) store: &'a mut dyn Store,
    /// The form that the outputs will be given.
    pub(super) form: Form<usize>,
}

impl Job<'_, '_> {
    /// Runs `work` on functions of this many `variables`, with the journal open.
    pub(super) fn run<T>(
        &mut self,
        variables: usize,
        work: impl FnOnce(&mut Job) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let Self { session, store, form } = self;
        session.job(variables, |session| work(&mut Job { session, store: *store, form: form.clone() }))
    }
}

/// The checked outputs of a job that has no form, as `work` lays them out.
pub(super) fn recovered<I: Integer>(
    variables: usize,
    options: &Options,
    work: &mut dyn FnMut(&mut Job) -> Result<Vec<Entry>, Error>,
) -> Result<Recovered<I>, Error> {
    let (mut session, mut outputs) = (Session::new(options), Vec::new());
    let entries = work(&mut Job { session: &mut session, store: &mut outputs, form: Form::default() })?;
    let (outputs, indices) = signed_outputs(outputs, entries);
    Ok(Recovered { functions: functions_at(outputs, &indices, variables, &session)?, cost: session.cost() })
}

/// The distinct outputs that `entries` stand for, each with its sign, and the index of each entry among those.
pub(super) fn signed_outputs<I: Integer>(
    mut outputs: Vec<Output<I>>,
    entries: Vec<Entry>,
) -> (Vec<Output<I>>, Vec<u32>) {
    let (distinct, indices) = distinct(outputs.len(), entries);
    // An output that nothing else shares is negated in place.
    let mut uses = vec![0_u8; outputs.len()];
    distinct.iter().for_each(|entry| uses[entry.output as usize] += 1);
    let signed = |entry: Entry| {
        let (output, uses) = (&mut outputs[entry.output as usize], &mut uses[entry.output as usize]);
        *uses -= 1;
        let output = if *uses == 0 { Output(std::mem::take(&mut output.0)) } else { output.clone() };
        if entry.is_negative { -output } else { output }
    };
    (distinct.into_iter().map(signed).collect(), indices)
}

fn distinct(outputs: usize, entries: Vec<Entry>) -> (Vec<Entry>, Vec<u32>) {
    let (mut distinct, mut known) = (Vec::new(), vec![[None; 2]; outputs]);
    let index = |entry: Entry| {
        *known[entry.output as usize][usize::from(entry.is_negative)].get_or_insert_with(|| {
            distinct.push(entry);
            distinct.len() as u32 - 1
        })
    };
    let indices = entries.into_iter().map(index).collect();
    (distinct, indices)
}

/// The function of the output at each of `indices`. Those that are equal share their polynomials.
pub(super) fn functions_at<I: Integer>(
    outputs: Vec<Output<I>>,
    indices: &[u32],
    variables: usize,
    session: &Session,
) -> Result<Vec<RationalFunction<I>>, Error> {
    let (poll, mut functions) = (session.reporter.poll(), Vec::with_capacity(outputs.len()));
    let meter = Meter::new(&poll);
    for output in outputs {
        functions.push(output.into_function(variables, &meter)?);
    }
    Ok(indices.iter().map(|&index| functions[index as usize].clone()).collect())
}
