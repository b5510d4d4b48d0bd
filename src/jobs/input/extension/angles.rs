//! Sines and cosines, as polynomials in those of independent angles.
//!
//! Each angle is a sum of rational multiples of monomials. Each monomial gets one base angle, the largest
//! of which all its multiples are whole multiples, and the addition theorems do the rest.

use std::collections::BTreeMap;

use num_traits::{ToPrimitive, Zero};

use super::Resolver;
use crate::text::{Head, is_pi};
use crate::{Error, Expression, Fraction, Int, Integer, Polynomial, RationalFunction};

/// The cosine of a higher multiple has thousands of terms of thousands of digits.
const HIGHEST_MULTIPLE: u64 = 1 << 10;

/// The cosine and the sine of an angle.
type Rotation = [Expression; 2];

fn sum([a, b]: &Rotation, [c, d]: &Rotation) -> Rotation {
    [a * c - b * d, a * d + b * c]
}

fn multiple(turn: &Rotation, count: i64) -> Rotation {
    let size = count.unsigned_abs();
    let [cosine, sine] = (0..size.ilog2()).rev().fold(turn.clone(), |part, bit| {
        let double = sum(&part, &part);
        if size >> bit & 1 == 1 { sum(&double, turn) } else { double }
    });
    [cosine, if count < 0 { -sine } else { sine }]
}

/// The greatest number of which both are whole multiples.
fn common_measure<I: Integer>(a: &Fraction<I>, b: &Fraction<I>) -> Fraction<I> {
    let above = (a.numerator() * b.denominator()).gcd(&(b.numerator() * a.denominator()));
    (Fraction::from(above) / Fraction::from(a.denominator() * b.denominator())).reduced()
}

fn whole<I: Integer>(number: Fraction<I>) -> Option<i64> {
    let (above, below) = number.reduced().into_parts();
    above.to_i64().filter(|_| below == Int::from(1))
}

/// `number` times the variables to these powers.
fn monomial<I: Integer>(number: &Fraction<I>, powers: &[i64]) -> RationalFunction<I> {
    let side = |sign: i64, coefficient: &Int<I>| {
        let row = powers.iter().map(|power| (sign * power).max(0) as u32).collect();
        Polynomial::from_rows(powers.len(), row, vec![coefficient.clone()])
    };
    RationalFunction::of_coprime(side(1, number.numerator()), side(-1, number.denominator()))
}

impl Resolver<'_> {
    pub(super) fn adjoin_angles<I: Integer>(&mut self, calls: &[usize]) -> Result<(), Error> {
        // For each monomial, the angles that hold it and its coefficient there.
        let mut uses: BTreeMap<Vec<i64>, Vec<(usize, Fraction<I>)>> = BTreeMap::new();
        for (index, angle) in self.arguments::<I>(calls)?.iter().enumerate() {
            let mut terms = angle.denominator().terms();
            let (Some((below, divisor)), None) = (terms.next(), terms.next()) else {
                return Err(self
                    .problem
                    .error(self.span(calls[index]), "an angle cannot be divided by a sum"));
            };
            for (above, coefficient) in angle.numerator().terms() {
                let powers = above.iter().zip(below).map(|(&up, &down)| i64::from(up) - i64::from(down));
                let number = Fraction::from(coefficient.clone()) / Fraction::from(divisor.clone());
                uses.entry(powers.collect()).or_default().push((index, number));
            }
        }
        let mut turns: Vec<Rotation> = vec![[1.into(), 0.into()]; calls.len()];
        for (powers, users) in uses {
            let mut present = powers.iter().zip(&self.found.names).filter(|pair| *pair.0 != 0);
            let is_half_turn =
                matches!((present.next(), present.next()), (Some((1, name)), None) if is_pi(name));
            let (measure, base, problem) = if is_half_turn {
                let problem = "only whole multiples of pi/2 can be part of an angle; write the others with square roots";
                (Fraction::from(Int::from(2)).pow(-1), [0.into(), 1.into()], problem.to_owned())
            } else {
                let measure = users.iter().fold(Fraction::zero(), |all, user| common_measure(&all, &user.1));
                let (angle, call) = (monomial(&measure, &powers), calls[users[0].0]);
                let circle = [self.variable("cos", &angle, call)?, self.variable("sin", &angle, call)?];
                self.found.tower.circles.push(circle);
                let problem = format!(
                    "this angle holds `{}` more than the limit of {HIGHEST_MULTIPLE} times",
                    crate::text::brief(&self.spelled(&angle))
                );
                (measure, circle.map(Expression::variable), problem)
            };
            for (index, number) in users {
                let count = whole(&number / &measure)
                    .filter(|count| is_half_turn || count.unsigned_abs() <= HIGHEST_MULTIPLE);
                let count = count.ok_or_else(|| self.problem.error(self.span(calls[index]), &problem))?;
                turns[index] = sum(&turns[index], &multiple(&base, count));
            }
        }
        for (&call, [cosine, sine]) in calls.iter().zip(turns) {
            self.settle(call, if self.problem.calls[call].function == Head::Sine { sine } else { cosine });
        }
        Ok(())
    }
}
