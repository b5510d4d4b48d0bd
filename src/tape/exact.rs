//! A tape as a black box of exact fractions.

use num_traits::Zero;

use super::steps::Step;
use super::{Tape, Value};
use crate::options::NUMBERS_IN_MEMORY;
use crate::probe::{Point, Request, Response, Selective, ValueKind};
use crate::workers::Workers;
use crate::{BlackBox, Error, Fraction, Int, Integer, Options};

impl<I: Integer> BlackBox<I> for Tape {
    fn variables(&self) -> usize {
        self.variables
    }

    fn evaluate(&mut self, point: &[Int<I>]) -> Result<Response<I>, Error> {
        let request =
            Request { wants: &[], max_bits: Options::new().max_bits, workers: &Workers::new(Some(1)) };
        self.evaluate_request(&point.iter().cloned().collect(), &request)
    }

    fn kind_of_values(&self) -> ValueKind {
        ValueKind::Rational
    }

    fn as_selective(&mut self) -> Option<&mut dyn Selective<I>> {
        Some(self)
    }
}

impl<I: Integer> Selective<I> for Tape {
    fn evaluate_request(&mut self, point: &Point<I>, request: &Request<'_>) -> Result<Response<I>, Error> {
        let mut uses = self.uses_for(|output| request.want(output) != crate::probe::Want::Skip);
        let (mut values, mut held) = (Vec::<Fraction<I>>::with_capacity(self.steps.len()), 0);
        for (index, &step) in self.steps.iter().enumerate() {
            if uses[index] == 0 {
                values.push(Fraction::zero());
                continue;
            }
            let value = match step {
                Step::Word(word) => Int::from(word).into(),
                Step::Variable(variable) => point.coordinates()[variable as usize].clone().into(),
                Step::Inverse(operand) => match values[operand.step()].recip() {
                    Some(inverse) => inverse,
                    None => return Ok(None),
                },
                Step::Sum(..) => {
                    let mut sum = Fraction::zero();
                    for [a, b] in self.terms_of(step) {
                        let (left, right) = (&values[a.step()], &values[b.step()]);
                        let bits = sum.bits().max(left.bits() + right.bits());
                        Error::check_size("a value on the way", bits, request.max_bits)?;
                        sum = if a.is_negative() { &sum - &(left * right) } else { &sum + &(left * right) };
                    }
                    sum.reduced()
                }
            };
            held += value.bits();
            Error::check_size(
                "each share of the values held at once",
                held / NUMBERS_IN_MEMORY,
                request.max_bits,
            )?;
            values.push(value);
            for operand in self.operands(index) {
                uses[operand] -= 1;
                if uses[operand] == 0 {
                    held -= std::mem::take(&mut values[operand]).bits();
                }
            }
        }
        let signed = |output: &Value| {
            let value = values[output.step()].clone();
            if output.is_negative() { -value } else { value }
        };
        Ok(Some(self.outputs.iter().map(signed).collect()))
    }
}
