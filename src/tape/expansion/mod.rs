//! A tape run on polynomials: plain expansion.
//!
//! It wins where every value on the way is about as small as the answer, as for sparse answers in many
//! variables or of huge degree. Whether that is so shows only on the way. So each operation is paid for
//! from an allowance before it is done, and the expansion can pause and go on later.

mod costs;
mod factored;
mod sums;

pub(crate) use costs::Forecast;
use costs::OPERATION_NANOSECONDS;
use factored::{Atoms, Factored};
use num_traits::{One, Zero};
use rustc_hash::FxHashSet;
use sums::{Adder, Halt};

use super::steps::Step;
use super::{Context, Product, Stop, Tape};
use crate::{Error, Fraction, Int, Integer};

/// The cost of the steps to come is judged by this share of the latest ones.
const RECENT_SHARE: f64 = 1.0 / 64.0;

/// The hook is called, and the memory counted, after this much work.
const REPORT_NANOSECONDS: f64 = 5e7;

pub(crate) struct Expansion<'a, I: Integer> {
    tape: &'a Tape,
    /// The value of each step so far, until its last use.
    values: Vec<Option<Factored<I>>>,
    uses: Vec<u32>,
    adder: Adder<I>,
    /// The mean cost of the latest steps.
    pace: f64,
    reported: f64,
    /// The outputs so far, with coprime factors above and below.
    pub(crate) outputs: Vec<Product<I>>,
}

impl<'a, I: Integer> Expansion<'a, I> {
    pub(crate) fn new(tape: &'a Tape, context: &Context) -> Self {
        let adder = Adder {
            variables: tape.variables,
            atoms: Atoms::new(),
            coprime: FxHashSet::default(),
            spent: 0.0,
            allowance: 0.0,
            max_bits: context.options.max_bits,
            memory_bytes: context.memory_bytes() / 2.0,
        };
        let (uses, pace) = (tape.uses_for(|_| true), OPERATION_NANOSECONDS);
        Self { tape, values: Vec::new(), uses, adder, pace, reported: 0.0, outputs: Vec::new() }
    }

    /// Goes on while its forecast time stays within `allowance`, and the pace promises an end within
    /// `horizon`. Returns whether it has finished. After an error it cannot go on.
    pub(crate) fn advance(
        &mut self,
        allowance: f64,
        horizon: f64,
        context: &mut Context,
    ) -> Result<bool, Stop> {
        self.adder.allowance = allowance;
        while self.outputs.len() < self.tape.outputs.len() {
            let (left, before) = ((self.tape.steps.len() - self.values.len()) as f64, self.adder.spent);
            if before + left * self.pace > horizon {
                return Ok(false);
            }
            match self.take_step() {
                Ok(true) => {}
                Ok(false) => return Err(Stop::Unlucky),
                Err(Halt::Paused) => return Ok(false),
                Err(Halt::Failed(error)) => return Err(error.into()),
            }
            self.pace +=
                (self.adder.spent - before - self.pace) / (1.0 + RECENT_SHARE * self.tape.steps.len() as f64);
            if self.adder.spent >= self.reported + REPORT_NANOSECONDS {
                self.reported = self.adder.spent;
                context.check_memory("the polynomials on the way", 2.0 * self.adder.atoms.bytes())?;
                context.reporter.decoding(0)?;
            }
        }
        Ok(true)
    }

    /// Computes the next step or output. Returns false if it divides by zero, which the recording missed.
    fn take_step(&mut self) -> Result<bool, Halt> {
        let (index, tape) = (self.values.len(), self.tape);
        let known = |step: usize| self.values[step].as_ref().expect("a value is kept until its last use");
        let Some(&step) = tape.steps.get(index) else {
            let output = tape.outputs[self.outputs.len()];
            let mut product =
                self.adder.lowest_terms(known(output.step()).clone())?.into_product(tape.variables);
            product.constant = if output.is_negative() { -product.constant } else { product.constant };
            self.outputs.push(product);
            return Ok(true);
        };
        let value = match step {
            Step::Word(word) => Factored::constant(Int::from(word).into()),
            Step::Variable(variable) => {
                Factored { monomial: vec![(variable, 1)], ..Factored::constant(Fraction::one()) }
            }
            Step::Inverse(operand) => match known(operand.step()).inverse() {
                Some(inverse) => inverse,
                None => return Ok(false),
            },
            Step::Sum(..) => {
                let mut terms = Vec::with_capacity(tape.terms_of(step).len());
                for [a, b] in tape.terms_of(step) {
                    let (left, right) = (known(a.step()), known(b.step()));
                    let (bits, factors) = (
                        left.constant.bits() + right.constant.bits(),
                        left.atoms.len() + left.monomial.len(),
                    );
                    Error::check_size("a number on the way", bits.saturating_sub(1), self.adder.max_bits)?;
                    self.adder.spend(
                        OPERATION_NANOSECONDS + 10.0 * factors as f64 + (bits as f64 / 64.0).powf(1.5),
                    )?;
                    let mut term = left.times(right)?;
                    term.constant = if a.is_negative() { -term.constant } else { term.constant };
                    terms.extend((!term.constant.is_zero()).then_some(term));
                }
                self.adder.sum(terms)?
            }
        };
        self.values.push(Some(value));
        for operand in tape.operands(index) {
            self.uses[operand] -= 1;
            self.values[operand].take_if(|_| self.uses[operand] == 0);
        }
        Ok(true)
    }
}
