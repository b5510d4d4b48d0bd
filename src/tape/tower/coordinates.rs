//! A tape in related variables, as a job in the free ones alone.

use super::extension::Extension;
use super::{Domain, Tower};
use crate::tape::steps::Step;
use crate::tape::{Arithmetic, Computation, Context, Outputs, Stop, Tape, Value};

/// Its output `i·degree + j` is the `j`th coordinate of the tape's output `i`. The digits of `j`, lowest
/// first and each below the degree of its relation, are the powers of the roots that it multiplies.
///
/// The variable of each cosine stands for the tangent of half its angle. Sines and roots do not occur.
pub(crate) struct Coordinates<'a> {
    pub(crate) tape: Tape,
    pub(crate) tower: &'a Tower,
    /// The [`size`](Computation::size) of the job that the tape was recorded from.
    pub(crate) size: f64,
}

impl Computation for Coordinates<'_> {
    fn domain(&self) -> Domain {
        Domain::free(self.tape.variables)
    }

    fn size(&self) -> f64 {
        self.size
    }

    fn run<A: Arithmetic>(&self, base: &mut A, context: &mut Context) -> Result<Outputs<A::Value>, Stop> {
        let (tape, degree) = (&self.tape, self.tower.degree());
        context
            .check_memory("the coordinates", 8.0 * (tape.len() + tape.variables) as f64 * degree as f64)?;
        let mut numbers = Extension::new(base, self.tower, tape.variables).ok_or(Stop::Unlucky)?;
        let mut values = Vec::with_capacity(tape.steps.len());
        let signed = |numbers: &mut Extension<A>, values: &[usize], value: Value| {
            if value.is_negative() { numbers.negate(values[value.step()]) } else { values[value.step()] }
        };
        for &step in &tape.steps {
            let mut value = match step {
                Step::Word(word) => numbers.word(word),
                Step::Variable(index) => numbers.variable(index as usize),
                Step::Inverse(operand) => numbers.invert(values[operand.step()]).ok_or(Stop::Unlucky)?,
                Step::Sum(..) => 0,
            };
            for &[a, b] in tape.terms_of(step) {
                let a = signed(&mut numbers, &values, a);
                value = numbers.mul_add(value, a, values[b.step()]);
                context.proceed(16 * (degree * degree) as u64, || numbers.bytes())?;
            }
            values.push(numbers.settle(value));
        }
        let mut outputs = Vec::new();
        for (index, &output) in tape.outputs.iter().enumerate() {
            let element = signed(&mut numbers, &values, output);
            outputs.extend(((index * degree) as u64..).zip(numbers.coordinates(element).iter().copied()));
        }
        outputs.retain(|&(_, value)| !base.is_zero(value));
        Ok(outputs)
    }
}
