//! A problem as the passes and the routes see it, its outputs, and their check.
//!
//! A problem is recorded only when something first asks for its tape, since some routes need none.

mod check;
mod output;

use std::cell::{Cell, OnceCell};
use std::sync::Arc;

pub(crate) use output::{Entry, Found, Output, Place, Term};
use rustc_hash::FxHashMap;

use crate::algebra::Product;
use crate::linear::Matrix;
use crate::meter::Meter;
use crate::options::{DEFAULT_MAX_BITS, Form};
use crate::probe::check_variables_together;
use crate::residues::{ExactValues, GoesOn, Sampler, Source, TapeSource};
use crate::session::{Session, Stop};
use crate::tape::{Domain, Formulas, Recordable, Recorder, Scalings, Tape};
use crate::{Error, Integer, costs};

/// No line can be followed to a higher degree.
const HIGHEST_PLAUSIBLE_DEGREE: f64 = (1 << 17) as f64;

/// In fewer variables, an answer has hardly fewer terms than the staircase under them has points.
const FEWEST_VARIABLES_OF_SPARSE_ANSWER: usize = 4;

/// The value that measures a box may take the limit on one number over this. By default that allows
/// degrees of 20,000 above and below, and tells a box that is not rational after 10,000 probes.
const MEASURE_DIVISOR: u64 = 2048;

/// Short values may be so by chance, so a line is always given this many points.
const LEAST_LINE_BOUND: usize = 512;

/// The rest of the pipeline: the later passes, and the routes. Its outputs are not yet checked.
pub(crate) type Rest<'a, I> = &'a dyn Fn(&Problem, &mut Session) -> Result<Found<I>, Stop>;

/// What the user gave, for the routes that take it as it is.
#[derive(Clone, Copy)]
pub(crate) enum Input<'a> {
    Formulas(&'a Formulas),
    Determinant(&'a Matrix),
    /// An augmented matrix, whose leading square is invertible.
    Solution(&'a Matrix),
    /// A matrix, and its pivot columns in ascending order.
    EchelonForm(&'a Matrix, &'a [usize]),
}

#[derive(Clone, Copy)]
enum Subject<'a> {
    Computation(&'a dyn Recordable),
    /// A user's modular box, which has no tape.
    External(&'a dyn Source),
}

/// The tape of the outputs that differ by more than their sign, and the place of every non-zero output.
struct Recording {
    tape: Arc<Tape>,
    places: Vec<Place>,
    highest_powers: [f64; 2],
}

pub(crate) struct Problem<'a> {
    subject: Subject<'a>,
    pub(crate) domain: Domain,
    /// `None` once a pass has changed the problem.
    pub(crate) input: Option<Input<'a>>,
    /// The form that the outputs will be given, which tells the passes and the routes what they can spare.
    pub(crate) form: Form<usize>,
    /// A bound on the size of the user's own job. A problem that a pass makes inherits it.
    size: OnceCell<f64>,
    may_be_huge: OnceCell<bool>,
    recording: OnceCell<Recording>,
    division_free: OnceCell<Option<Tape>>,
    /// The replay of the tape without the variables that scalings drop.
    replay: OnceCell<(TapeSource, Scalings)>,
    is_identified: Cell<bool>,
    is_measured: Cell<bool>,
}

/// What `cell` holds, after `make` has filled it if it was empty.
fn once<T>(cell: &OnceCell<T>, make: impl FnOnce() -> Result<T, Stop>) -> Result<&T, Stop> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}

impl<'a> Problem<'a> {
    pub(crate) fn new(computation: &'a dyn Recordable, input: Option<Input<'a>>, form: Form<usize>) -> Self {
        Self { input, ..Self::of(Subject::Computation(computation), computation.domain(), form) }
    }

    pub(crate) fn external(source: &'a dyn Source) -> Self {
        Self::of(Subject::External(source), Domain::free(source.variables()), Form::default())
    }

    /// A problem that a pass has made of this one.
    pub(crate) fn derived<'d>(&self, computation: &'d dyn Recordable, form: Form<usize>) -> Problem<'d> {
        Problem { size: self.size().into(), ..Problem::new(computation, None, form) }
    }

    fn of(subject: Subject<'a>, domain: Domain, form: Form<usize>) -> Self {
        Self {
            subject,
            domain,
            input: None,
            form,
            size: OnceCell::new(),
            may_be_huge: OnceCell::new(),
            recording: OnceCell::new(),
            division_free: OnceCell::new(),
            replay: OnceCell::new(),
            is_identified: Cell::new(false),
            is_measured: Cell::new(false),
        }
    }

    fn computation(&self) -> Result<&'a dyn Recordable, Error> {
        match self.subject {
            Subject::Computation(computation) => Ok(computation),
            Subject::External(_) => Err(Error::invalid("a modular box has no tape")),
        }
    }

    pub(crate) fn has_tape(&self) -> bool {
        matches!(self.subject, Subject::Computation(_))
    }

    /// Whether it has a tape, which may have several outputs.
    pub(crate) fn may_have_many_outputs(&self) -> bool {
        matches!(self.subject, Subject::Computation(computation) if !computation.has_one_output())
    }

    fn size(&self) -> f64 {
        *self.size.get_or_init(|| {
            if let Subject::Computation(computation) = self.subject { computation.size() } else { 0.0 }
        })
    }

    fn recording(&self, session: &mut Session) -> Result<&Recording, Stop> {
        once(&self.recording, || {
            let mut recorder = Recorder::new(self.domain.working_point(session));
            let (mut distinct, mut indices, mut places) = (Vec::new(), FxHashMap::default(), Vec::new());
            for (position, value) in self.computation()?.record(&mut recorder, session)? {
                let index = *indices.entry(value.unsigned()).or_insert_with(|| {
                    distinct.push(value);
                    distinct.len() - 1
                });
                places.push((position, index, value != distinct[index]).into());
            }
            let tape = recorder.finish(&distinct);
            let (steps, variables, outputs) = (tape.len(), tape.variables(), tape.outputs());
            session.explain(format_args!("tape: {steps} steps, {variables} variables, {outputs} outputs"));
            session.reporter.progress.outputs = outputs;
            Ok(Recording { highest_powers: tape.highest_powers(), tape: tape.into(), places })
        })
    }

    /// The tape of the outputs that are not zero, and that differ by more than their sign.
    pub(crate) fn tape(&self, session: &mut Session) -> Result<&Tape, Stop> {
        Ok(&self.recording(session)?.tape)
    }

    /// As [`Tape::highest_powers`].
    pub(crate) fn highest_powers(&self, session: &mut Session) -> Result<[f64; 2], Stop> {
        Ok(self.recording(session)?.highest_powers)
    }

    /// A tape for the same outputs that leaves any division to its end, if there is one that is not too much
    /// longer. The more variables, the more the gcds cost that divisions bring, so the longer it may be.
    pub(crate) fn division_free_tape(&self, session: &mut Session) -> Result<Option<&Tape>, Stop> {
        const MOST_EXTRA_PRODUCTS: usize = 1 << 18;
        let record = || {
            let (steps, variables) = (self.tape(session)?.len(), self.domain.variables);
            let budget = 2 * steps + (steps * variables * variables / 2).min(MOST_EXTRA_PRODUCTS);
            let mut recorder = Recorder::new(self.domain.working_point(session));
            // Each output of the tape first stands at a place where it has its own sign.
            let mut positions = Vec::new();
            for place in &self.recording(session)?.places {
                positions.extend((place.entry.output as usize == positions.len()).then_some(place.position));
            }
            let outputs =
                self.computation()?.record_without_division(&positions, &mut recorder, budget, session);
            Ok(outputs
                .filter(|outputs| outputs.len() == positions.len())
                .map(|outputs| recorder.finish(&outputs)))
        };
        once(&self.division_free, record).map(Option::as_ref)
    }

    /// The division-free tape if there is one, and otherwise the tape.
    pub(crate) fn tape_with_fewest_divisions(&self, session: &mut Session) -> Result<&Tape, Stop> {
        self.division_free_tape(session)?.map_or_else(|| self.tape(session), Ok)
    }

    /// Whether every output is zero.
    pub(crate) fn is_zero(&self, session: &mut Session) -> Result<bool, Stop> {
        Ok(match self.subject {
            Subject::Computation(_) => self.tape(session)?.outputs() == 0,
            Subject::External(source) => source.outputs() == 0,
        })
    }

    /// Whether the answer is out of reach unless much of it cancels, as with `x^1000000` or `2^2^30`.
    pub(crate) fn may_be_huge(&self, session: &mut Session) -> Result<bool, Stop> {
        let judge = || {
            let max_bits = session.options.max_bits as f64;
            let [degree, bits] = if self.has_tape() { self.highest_powers(session)? } else { [0.0; 2] };
            Ok(self.size().max(bits) > max_bits || degree > HIGHEST_PLAUSIBLE_DEGREE)
        };
        once(&self.may_be_huge, judge).copied()
    }

    /// Whether the answer could have far fewer terms than its degrees allow, or is only numbers.
    pub(crate) fn may_be_sparse(&self, session: &mut Session) -> Result<bool, Stop> {
        Ok(!(1..FEWEST_VARIABLES_OF_SPARSE_ANSWER).contains(&self.source(session)?.variables()))
    }

    /// The outputs modulo primes. Those of a tape lack the variables that scalings drop. Seeking those costs
    /// more than a small job does, so it waits until a route needs values.
    pub(crate) fn source(&self, session: &mut Session) -> Result<&dyn Source, Stop> {
        check_variables_together(self.domain.variables)?;
        if let Subject::External(source) = self.subject {
            return Ok(source);
        }
        let replay = || {
            let (tape, division_free) = (&self.recording(session)?.tape, self.division_free_tape(session)?);
            let shorter = division_free.filter(|other| other.work() < tape.work());
            let mut smaller = shorter.map_or_else(|| Arc::clone(tape), |other| other.clone().into());
            let scalings = Scalings::drop_from(&mut smaller, session);
            Ok((TapeSource::new(smaller, session)?, scalings))
        };
        Ok(&once(&self.replay, replay)?.0)
    }

    /// Bounds the degrees of a user's box, or finds that it is not rational. A route must call this before it
    /// takes the [`sampler`](Self::sampler), or it may never end. `goes_on` can break it off, which counts as
    /// an accident.
    pub(crate) fn measure<I: Integer>(&self, session: &mut Session, goes_on: GoesOn) -> Result<(), Stop> {
        if let Subject::External(source) = self.subject
            && !self.is_measured.replace(true)
        {
            let most_bits = session.options.max_bits.max(DEFAULT_MAX_BITS) / MEASURE_DIVISOR;
            let mut sampler = Sampler::direct(source, session);
            let bits = ExactValues::new(&mut sampler, f64::INFINITY).measure::<I>(most_bits, goes_on)?;
            source.bound_lines(LEAST_LINE_BOUND + bits.ok_or(Stop::Unlucky)? as usize);
        }
        Ok(())
    }

    /// Whether it is a user's box that has been measured.
    pub(crate) fn is_measured(&self) -> bool {
        self.is_measured.get()
    }

    /// The way to the [`source`](Self::source), through the journal.
    pub(crate) fn sampler<'s, 'c>(&'s self, session: &'s mut Session<'c>) -> Result<Sampler<'s, 'c>, Stop> {
        let (may_be_huge, source) = (self.may_be_huge(session)?, self.source(session)?);
        let mut sampler = Sampler::direct(source, session);
        sampler.may_be_huge = may_be_huge;
        if !self.is_identified.replace(true) {
            sampler.identify()?;
        }
        Ok(sampler.journaled())
    }

    /// The problem's outputs, given one for each of its tape's. None of those is zero, so one that is missing
    /// was zero by accident.
    pub(crate) fn placed<I: Integer>(&self, outputs: Vec<Output<I>>) -> Result<Found<I>, Stop> {
        if self.recording.get().is_some_and(|recording| recording.tape.outputs() != outputs.len()) {
            return Err(Stop::Unlucky);
        }
        let in_order = || (0..outputs.len()).map(|index| (index as u64, index, false).into()).collect();
        let places = self.recording.get().map_or_else(in_order, |recording| recording.places.clone());
        Ok(Found::new(outputs, places))
    }

    /// The same, given `parts` of its tape that hold the outputs in order, each with the places of its variables.
    /// `solve` finds the outputs of one part.
    pub(crate) fn by_parts<I: Integer>(
        &self,
        parts: &mut dyn Iterator<Item = (Tape, Arc<[usize]>)>,
        solve: Rest<I>,
        session: &mut Session,
    ) -> Result<Found<I>, Stop> {
        let mut outputs = Vec::new();
        for (tape, places) in parts {
            for (_, mut output) in
                solve(&self.derived(&tape, self.form.among(&places)), session)?.into_cells()
            {
                output.spread(self.domain.variables, &places);
                outputs.push(output);
            }
        }
        self.placed(outputs)
    }

    /// The same, for a route that has found each output of the tape as a product.
    pub(crate) fn found<I: Integer>(
        &self,
        products: Vec<Product<I>>,
        session: &Session,
    ) -> Result<Found<I>, Stop> {
        self.found_with(products, None, session)
    }

    /// The same, for a route that has found each output of the [`source`](Self::source).
    pub(crate) fn found_by_sampling<I: Integer>(
        &self,
        products: Vec<Product<I>>,
        session: &Session,
    ) -> Result<Found<I>, Stop> {
        self.found_with(products, self.replay.get().map(|replay| &replay.1), session)
    }

    /// The same, where `scalings` have dropped some variables. Unless factors are wanted, each product is
    /// multiplied out and reduced before those are restored, while its gcd is cheapest.
    pub(crate) fn found_with<I: Integer>(
        &self,
        products: Vec<Product<I>>,
        scalings: Option<&Scalings>,
        session: &Session,
    ) -> Result<Found<I>, Stop> {
        let (variables, is_factored) = (self.domain.variables, self.form.is_factored);
        let kept = scalings.map_or(variables, Scalings::kept);
        let nanoseconds =
            if is_factored { 0.0 } else { check_expansion(&mut products.iter(), kept, session)? };
        let terms: usize = products.iter().map(|product| product.terms() + 2).sum();
        session.check_memory("the answer", costs::term_bytes(terms as f64, variables, 0.0))?;
        let finish = |(output, product): (usize, Product<I>), meter: &Meter| {
            let expand = |product: Product<I>, variables| {
                if is_factored { Ok(product) } else { product.expand(variables, meter).map(Product::from) }
            };
            let product = expand(product, kept)?;
            match scalings.filter(|_| kept < variables) {
                Some(scalings) => expand(scalings.restore(output, product)?, variables).map(Output::from),
                None => Ok(product.into()),
            }
        };
        let outputs = session.map_metered(
            products.into_iter().enumerate().collect(),
            nanoseconds as u64 + 64 * terms as u64,
            finish,
        )?;
        self.placed(outputs)
    }
}

/// The counted time of multiplying `products` out. Fails if they would not fit the limits.
pub(crate) fn check_expansion<I: Integer>(
    products: &mut dyn Iterator<Item = &Product<I>>,
    variables: usize,
    session: &Session,
) -> Result<f64, Error> {
    let (mut bytes, mut nanoseconds) = (0.0, 0.0);
    for product in products.filter(|product| !product.is_expanded()) {
        for forecast in product.forecasts(variables) {
            Error::check_size("a coefficient of the answer", forecast.bits as u64, session.options.max_bits)?;
            (bytes, nanoseconds) = (bytes + forecast.bytes, nanoseconds + forecast.nanoseconds);
        }
    }
    session.check_memory("the answer", bytes).map(|()| nanoseconds)
}
