//! What the six rational methods share: asking at the paper's points, and checking what they find.

use num_traits::Zero;

use super::bounds::GivenBounds;
use super::points::{Points, check_work};
use crate::algebra::CommonValue;
use crate::probe::{Checker, Prober, Task};
use crate::{Error, Fraction, Int, Integer, Polynomial, RationalFunction, Recovered};

/// How many pairs of points may be undefined at their second point.
const MAX_UNDEFINED_PAIRS: usize = 8;

/// A numerator and a denominator with what a search has learnt of their gcd, or where the method stopped.
pub(super) type Decoding<I> = Result<Decoded<I>, String>;
pub(super) type Decoded<I> = ([Polynomial<I>; 2], Option<CommonValue<I>>);

/// A point, and each output's value there.
pub(super) struct Single<I: Integer> {
    pub(super) point: Vec<Int<I>>,
    pub(super) values: Vec<Fraction<I>>,
}

/// Two neighbouring points, and each output's values at them.
pub(super) struct PointPair<I: Integer> {
    pub(super) points: [Vec<Int<I>>; 2],
    pub(super) values: Vec<[Fraction<I>; 2]>,
}

/// One method's run on one box. A box of no variables is read as one that ignores its only variable.
pub(super) struct Run<'a, 'b, I: Integer> {
    method: &'static str,
    prober: Prober<'a, I>,
    checker: Checker<I>,
    bounds: &'b GivenBounds<I>,
    attempts: usize,
}

impl<'a, 'b, I: Integer> Run<'a, 'b, I> {
    pub(super) fn new(
        method: &'static str,
        task: Task<'a, I>,
        bounds: &'b GivenBounds<I>,
    ) -> Result<Self, Error> {
        let checker = Checker::new(task.options.checks);
        Ok(Self { method, prober: Prober::new(task)?, checker, bounds, attempts: 0 })
    }

    pub(super) fn univariate(self) -> Result<Self, Error> {
        match self.prober.variables() {
            0 | 1 => Ok(self),
            variables => Err(Error::invalid(format!(
                "{} is for one variable, and there are {variables}; use mrfunsi1, mrfunsi2 or auto",
                self.method
            ))),
        }
    }

    /// Asks at the first of `points` where the box is defined.
    pub(super) fn ask(&mut self, points: &Points<I>) -> Result<Single<I>, Error> {
        let (variables, max_bits) = (self.prober.variables(), self.prober.max_bits());
        let mut point = Vec::new();
        let probe = self.prober.ask_until_defined(&[], |random, _| {
            point = points.choose(variables.max(1), self.attempts, self.bounds, max_bits, random)?;
            self.attempts += 1;
            Ok(point[..variables].iter().cloned().collect())
        })?;
        self.check_work(&probe.values)?;
        Ok(Single { point, values: probe.values })
    }

    /// Asks at one of `points`, and at the point whose last coordinate is greater by 1.
    pub(super) fn ask_pair(&mut self, points: &Points<I>) -> Result<PointPair<I>, Error> {
        for _ in 0..MAX_UNDEFINED_PAIRS {
            let first = self.ask(points)?;
            let mut next = first.point.clone();
            next[first.point.len() - 1] += 1;
            let asked = next[..self.prober.variables()].iter().cloned().collect();
            if let Some(values) = self.prober.ask(&asked, &[])? {
                self.check_work(&values)?;
                let values = first.values.into_iter().zip(values).map(<[_; 2]>::from).collect();
                return Ok(PointPair { points: [first.point, next], values });
            }
            // The next attempt would start at the point that has just failed.
            self.attempts += 1;
        }
        Err(Error::Undefined { attempts: MAX_UNDEFINED_PAIRS })
    }

    /// Decodes each output in turn, stopping at the first failure, and checks them all with one probe.
    pub(super) fn finish<V>(
        mut self,
        outputs: Vec<V>,
        decode: impl Fn(V) -> Decoding<I>,
    ) -> Result<Recovered<I>, Error> {
        let mut functions = Vec::new();
        for (output, values) in outputs.into_iter().enumerate() {
            let function = decode(values).and_then(|sides| self.in_lowest_terms(sides));
            functions.push(function.map_err(|detail| self.failure(output, &detail))?);
        }
        self.prober.set_finished(functions.len());
        let verdicts =
            self.checker.check(&mut self.prober, &functions.iter().enumerate().collect::<Vec<_>>())?;
        match verdicts.iter().position(|&passed| !passed) {
            Some(output) => Err(self.failure(output, "its candidate failed the check at a random point")),
            None => self.checker.finish(self.prober, functions),
        }
    }

    fn in_lowest_terms(&mut self, (mut sides, common): Decoded<I>) -> Result<RationalFunction<I>, String> {
        if self.prober.variables() == 0 {
            if sides.iter().any(|side| side.degree() > 0) {
                return Err("the constant is above the bound on the coefficients".to_owned());
            }
            let constant =
                |side: Polynomial<I>| side.terms().next().map_or(Int::zero(), |term| term.1.clone());
            sides = sides.map(|side| Polynomial::constant(0, constant(side)));
        }
        let [f, g] = sides;
        RationalFunction::if_coprime(f, g, common.as_ref(), self.prober.random())
            .ok_or_else(|| "its candidate is not in lowest terms".to_owned())
    }

    fn check_work(&self, values: &[Fraction<I>]) -> Result<(), Error> {
        check_work(values.iter().map(Fraction::bits).max().unwrap_or(0), self.prober.max_bits())
    }

    fn failure(&mut self, output: usize, detail: &str) -> Error {
        let detail = match self.prober.outputs() {
            1 => detail.to_owned(),
            _ => format!("for output {}, {detail}", output + 1),
        };
        self.prober.diagnose(Error::NotWithinBounds { method: self.method, detail })
    }
}
