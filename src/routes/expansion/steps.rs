//! Running a tape step by step on polynomials, within an allowance.

use num_traits::{One, Zero};
use rustc_hash::FxHashSet;

use super::atoms::{AtomProduct, Atoms};
use super::growth::{Growth, Milestone};
use super::sums::{Adder, Halt, Sum};
use super::term_forecast::TermForecast;
use crate::algebra::Product;
use crate::meter::Meter;
use crate::session::{Session, Stop};
use crate::tape::{Step, Tape};
use crate::{Fraction, Int, Integer, costs};

/// The cost of the products to come is judged by this share of the latest ones.
const RECENT_SHARE: f64 = 1.0 / 64.0;

/// One costly step says little about the others, so the pace counts only after this share of the horizon.
/// A pace that misses it by far counts up to eight times sooner.
const PATIENT_SHARE: f64 = 1.0 / 32.0;

/// Once only the outputs' gcds are left, which any route must pay for, they may overrun the allowance so far.
const LAST_LAP_FACTOR: f64 = 16.0;

/// A sum counts as the last one if it has this share of the products that are left.
const LAST_SUM_SHARE: f64 = 0.9;

/// In a job that may be huge, a number past this share of the limit is on its way there, which would take
/// hours of gcds. By default that is two million bits.
const TRIAL_SHARE_BITS: u32 = 9;

/// The hook is called, and the memory counted, after this much work.
const REPORT_NANOSECONDS: f64 = 5e7;

pub(super) struct Expansion<'a, I: Integer> {
    tape: &'a Tape,
    /// The value of each step so far, until its last use. A deferred one has none.
    values: Vec<Option<AtomProduct<I>>>,
    uses: Vec<u32>,
    is_deferred: Vec<bool>,
    adder: Adder<I>,
    /// The sum in which it has paused, and the steps that this stands for.
    paused: Option<(Sum<I>, Vec<usize>)>,
    /// The products that are still to come, and the mean cost of the latest ones.
    left: usize,
    pace: f64,
    growth: Growth,
    reported: f64,
    forecast: Option<TermForecast>,
    /// The outputs so far, with coprime factors above and below.
    pub(super) outputs: Vec<Product<I>>,
}

/// The sums that are only ever multiplied by one monomial, and added to something.
///
/// Each is multiplied out term by term where it is used. Otherwise every level of a Horner form would copy
/// all those inside it.
fn deferred(tape: &Tape, uses: &[u32]) -> Vec<bool> {
    let (mut is_monomial, mut is_deferred) = (Vec::new(), vec![false; uses.len()]);
    for (index, &step) in tape.steps.iter().enumerate() {
        let terms = tape.terms_of(step);
        is_monomial.push(terms.len() <= 1 && tape.operands(index).all(|operand| is_monomial[operand]));
        for (sum, other) in terms
            .iter()
            .filter(|_| terms.len() > 1)
            .flat_map(|[a, b]| [(a.step(), b.step()), (b.step(), a.step())])
        {
            is_deferred[sum] |=
                uses[sum] == 1 && is_monomial[other] && tape.terms_of(tape.steps[sum]).len() > 1;
        }
    }
    is_deferred
}

impl<'a, I: Integer> Expansion<'a, I> {
    /// The flags tell whether `tape` expands a determinant by minors, and whether the job may be huge.
    pub(super) fn new(tape: &'a Tape, [is_by_minors, may_be_huge]: [bool; 2], session: &Session) -> Self {
        let adder = Adder {
            variables: tape.variables,
            atoms: Atoms::new(),
            coprime: FxHashSet::default(),
            spent: 0.0,
            allowance: 0.0,
            random: session.random.clone(),
            max_bits: session.options.max_bits,
            trial_bits: if may_be_huge { session.options.trial_bits(TRIAL_SHARE_BITS) } else { u64::MAX },
            memory_bytes: session.memory_bytes() / 2.0,
        };
        let uses = tape.uses_for(|_| true);
        Self {
            tape,
            values: Vec::new(),
            is_deferred: deferred(tape, &uses),
            uses,
            adder,
            paused: None,
            left: tape.terms.len(),
            pace: costs::OPERATION,
            growth: Growth::default(),
            reported: 0.0,
            forecast: is_by_minors.then(|| TermForecast::of(tape, session.memory_bytes())).flatten(),
            outputs: Vec::new(),
        }
    }

    /// The counted time so far.
    pub(super) fn spent(&self) -> f64 {
        self.adder.spent
    }

    /// Goes on while its forecast time stays within `allowance`, and the pace promises an end within
    /// `horizon`. Returns whether it has finished. After an error it cannot go on.
    pub(super) fn advance(
        &mut self,
        allowance: f64,
        horizon: f64,
        session: &mut Session,
    ) -> Result<bool, Stop> {
        let poll = session.reporter.poll();
        let meter = &Meter::new(&poll);
        while self.outputs.len() < self.tape.outputs.len() {
            let is_last_lap = self.values.len() == self.tape.steps.len();
            let (left, before) = (self.left, self.adder.spent);
            let patience =
                PATIENT_SHARE * horizon * (8.0 * horizon / (left as f64 * self.pace)).clamp(0.125, 1.0);
            let pace = if before < patience { costs::OPERATION } else { self.pace };
            if before + left as f64 * pace > horizon && !is_last_lap {
                return Ok(false);
            }
            let outcome = if is_last_lap {
                self.adder.allowance = LAST_LAP_FACTOR * allowance;
                self.take_step(meter)
            } else {
                let utmost = horizon.min(LAST_LAP_FACTOR * allowance);
                let is_ending = self.ends_within(utmost);
                let allowance = if is_ending { utmost } else { allowance.min(horizon) };
                let outcome = self.take_step_unless_swelling(allowance, horizon, meter);
                if matches!(outcome, Err(Halt::Paused(_))) && !is_ending && self.ends_within(utmost) {
                    continue;
                }
                outcome
            };
            match outcome {
                Ok(true) => {}
                Ok(false) => return Err(Stop::Unlucky),
                Err(Halt::Paused(_)) => return Ok(false),
                Err(Halt::Failed(error)) => return Err(error.into()),
            }
            let (products, weight) =
                ((left - self.left) as f64, 1.0 + RECENT_SHARE * self.tape.terms.len() as f64);
            self.pace = (weight * self.pace + self.adder.spent - before) / (weight + products);
            if self.adder.spent >= self.reported + REPORT_NANOSECONDS {
                self.reported = self.adder.spent;
                session.check_memory("the polynomials on the way", 2.0 * self.adder.atoms.bytes())?;
                session.reporter.decoding(0)?;
            }
        }
        Ok(true)
    }

    /// Whether it has paused in the tape's last long sum, and is forecast to end that within `horizon`. It is then
    /// the faster route, whatever its share.
    fn ends_within(&self, horizon: f64) -> bool {
        self.paused.as_ref().is_some_and(|(sum, steps)| {
            let own: usize = steps.iter().map(|&step| self.tape.terms_of(self.tape.steps[step]).len()).sum();
            own as f64 >= LAST_SUM_SHARE * self.left as f64
                && sum.forecast().is_some_and(|end| end <= horizon)
        })
    }

    /// Before a step that would multiply the work so far, looks whether an end is still in sight.
    fn take_step_unless_swelling(
        &mut self,
        allowance: f64,
        horizon: f64,
        meter: &Meter,
    ) -> Result<bool, Halt> {
        let (tape, step) = (self.tape, self.values.len());
        let products = tape.terms.len() - self.left + tape.terms_of(tape.steps[step]).len();
        self.adder.allowance = allowance.min(self.growth.next_look());
        let mut outcome = self.take_step(meter);
        if let Err(Halt::Paused(nanoseconds)) = outcome
            && nanoseconds <= allowance
            && self.growth.may_end_within(horizon, tape, Milestone { nanoseconds, products, step })
        {
            self.adder.allowance = allowance;
            outcome = self.take_step(meter);
        }
        if matches!(outcome, Ok(true)) {
            let products = tape.terms.len() - self.left;
            self.growth.observe(Milestone { nanoseconds: self.adder.spent, products, step });
        }
        outcome
    }

    fn known(&self, step: usize) -> &AtomProduct<I> {
        self.values[step].as_ref().expect("a value is kept until its last use")
    }

    /// Computes the next step or output. Returns false if it divides by zero, which the recording missed.
    fn take_step(&mut self, meter: &Meter) -> Result<bool, Halt> {
        let (index, tape) = (self.values.len(), self.tape);
        let Some(&step) = tape.steps.get(index) else {
            let output = tape.outputs[self.outputs.len()];
            let value = self.known(output.step()).clone().negated_if(output.is_negative());
            self.outputs.push(self.adder.lowest_terms(value, meter)?.into_product(tape.variables));
            return Ok(true);
        };
        let mut done = vec![index];
        let value = match step {
            _ if self.is_deferred[index] => {
                self.values.push(None);
                return Ok(true);
            }
            Step::Word(word) => AtomProduct::constant(Int::from(word).into()),
            Step::Variable(variable) => {
                AtomProduct { monomial: vec![(variable, 1)], ..AtomProduct::constant(Fraction::one()) }
            }
            Step::Inverse(operand) => match self.known(operand.step()).inverse() {
                Some(inverse) => inverse,
                None => return Ok(false),
            },
            Step::Sum(..) => {
                let mut sum;
                (sum, done) = match self.paused.take() {
                    Some(paused) => paused,
                    None => (Sum::of(self.terms(index, &mut done)?), done),
                };
                self.adder.finish(&mut sum, meter).inspect_err(|_| self.paused = Some((sum, done.clone())))?
            }
        };
        if let Some(forecast) = &mut self.forecast {
            let terms = value.atoms.iter().map(|(atom, _)| atom.polynomial.terms().len() as f64).product();
            if !forecast.observe(index, terms, 2.0 * self.adder.memory_bytes)? {
                self.forecast = None;
            }
        }
        self.values.push(Some(value));
        for step in done {
            self.left -= tape.terms_of(tape.steps[step]).len();
            for operand in tape.operands(step) {
                self.uses[operand] -= 1;
                self.values[operand].take_if(|_| self.uses[operand] == 0);
            }
        }
        Ok(true)
    }

    /// The non-zero terms of the sum `index`. The deferred sums that are among them are added to `done`.
    fn terms(&mut self, index: usize, done: &mut Vec<usize>) -> Result<Vec<AtomProduct<I>>, Halt> {
        let (tape, mut terms, mut pending, mut bits) =
            (self.tape, Vec::new(), vec![(index, None::<AtomProduct<I>>)], 0);
        while let Some((sum, multiplier)) = pending.pop() {
            for [a, b] in tape.terms_of(tape.steps[sum]) {
                let inner =
                    [a, b].into_iter().map(|factor| factor.step()).find(|&step| self.is_deferred[step]);
                let mut factors = [a, b]
                    .into_iter()
                    .filter_map(|factor| self.values[factor.step()].as_ref())
                    .chain(&multiplier);
                let first = factors.next().expect("one factor of two is not deferred").clone();
                let term = factors
                    .try_fold(first, |term, factor| self.adder.multiply(term, factor))?
                    .negated_if(a.is_negative());
                bits += term.constant.bits();
                self.adder.check_bytes(bits as f64 / 8.0)?;
                done.extend(inner);
                match inner {
                    Some(inner) => pending.push((inner, Some(term))),
                    None => terms.extend((!term.constant.is_zero()).then_some(term)),
                }
            }
        }
        Ok(terms)
    }
}
