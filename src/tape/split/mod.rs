//! The coefficients of a tape's outputs in some of its variables, as a computation in the others.
//!
//! The tape is run on polynomials or on series whose coefficients are numbers of any [`Arithmetic`]. So
//! each coefficient is recovered by itself, in fewer variables, and by the same routes as any output.

mod polynomials;
mod series;

use super::steps::Step;
use super::{Arithmetic, AtPoint, Computation, Context, Domain, Outputs, Stop, Tape};
use crate::options::Form;

/// A product of powers of variables, by ascending index. No exponent is zero.
pub(crate) type Monomial = Vec<(usize, i64)>;

/// The non-zero coefficients, each with its output and what it multiplies, in ascending order of those.
type Coefficients<V> = Vec<((usize, Monomial), V)>;

/// Splitting may multiply the steps of a tape by this, as a variable less seldom saves more probes.
const MOST_SPLIT_GROWTH: usize = 100;

/// However short the tape, this many products are cheap. However long, these take a gigabyte to record.
const CHEAP_SPLIT_PRODUCTS: usize = 1 << 18;
const MOST_SPLIT_PRODUCTS: usize = 1 << 25;

/// Below this, sums of exponents cannot overflow.
const HIGHEST_SPLIT_POWER: i64 = 1 << 31;

enum Ring {
    Polynomials,
    /// Up to this power, with each step computed below its own.
    Series {
        order: i64,
        ends: Vec<i64>,
    },
}

pub(crate) struct Split<'a> {
    tape: &'a Tape,
    ring: Ring,
    /// The tape's variables that the coefficients depend on.
    pub(crate) kept: Vec<usize>,
    /// For each output of this computation, that of the tape and what the coefficient multiplies.
    pub(crate) parts: Vec<(usize, Monomial)>,
}

impl<'a> Split<'a> {
    /// Splits by the collected variables, or else into the series. `None` if the whole function is needed
    /// or is likely to cost less.
    pub(crate) fn new(tape: &'a Tape, form: &Form<usize>, context: &mut Context) -> Option<Self> {
        let mut occurs = vec![false; tape.variables];
        for step in &tape.steps {
            if let Step::Variable(variable) = *step {
                occurs[variable as usize] = true;
            }
        }
        let others = |chosen: &[usize]| {
            let mut is_kept = occurs.clone();
            chosen.iter().for_each(|&variable| is_kept[variable] = false);
            (is_kept != occurs).then(|| (0..tape.variables).filter(|&each| is_kept[each]).collect::<Vec<_>>())
        };
        let collected = others(&form.collected).and_then(|kept| {
            let mut at = context.working_point(Domain::free(kept.len()));
            Self::with_parts(tape, Ring::Polynomials, kept, &mut at)
        });
        collected.or_else(|| {
            let (variable, order) = form.series?;
            let kept = others(&[variable])?;
            let mut at = context.working_point(Domain::free(kept.len()));
            let ends = series::plan(tape, &kept, order, &mut at)?;
            Self::with_parts(tape, Ring::Series { order, ends }, kept, &mut at)
        })
    }

    fn with_parts(tape: &'a Tape, ring: Ring, kept: Vec<usize>, at: &mut AtPoint) -> Option<Self> {
        let mut split = Self { tape, ring, kept, parts: Vec::new() };
        split.parts = split.coefficients(at)?.into_iter().map(|(part, _)| part).collect();
        Some(split)
    }

    fn coefficients<A: Arithmetic>(&self, numbers: &mut A) -> Option<Coefficients<A::Value>> {
        match &self.ring {
            Ring::Polynomials => polynomials::coefficients(self.tape, &self.kept, numbers),
            Ring::Series { order, ends } => {
                series::coefficients(self.tape, &self.kept, *order, ends, numbers)
            }
        }
    }

    /// What remains of `form` for the coefficients, in their own variables.
    pub(crate) fn rest_of(&self, form: &Form<usize>) -> Form<usize> {
        let place = |variable: usize| self.kept.binary_search(&variable).ok();
        Form {
            is_factored: form.is_factored,
            collected: form.collected.iter().copied().filter_map(place).collect(),
            apart: form.apart.and_then(place),
            series: form.series.and_then(|(variable, order)| Some((place(variable)?, order))),
        }
    }
}

impl Computation for Split<'_> {
    fn domain(&self) -> Domain {
        Domain::free(self.kept.len())
    }

    /// No bound is kept, so the check takes the most trials.
    fn size(&self) -> f64 {
        f64::INFINITY
    }

    fn run<A: Arithmetic>(&self, numbers: &mut A, context: &mut Context) -> Result<Outputs<A::Value>, Stop> {
        let coefficients = self.coefficients(numbers).ok_or(Stop::Unlucky)?;
        context.proceed(MOST_SPLIT_PRODUCTS as u64, || numbers.bytes())?;
        // A part that is not on the list was zero by accident when the list was made.
        let place = |(part, value)| Some((self.parts.binary_search(&part).ok()? as u64, value));
        coefficients.into_iter().map(place).collect::<Option<_>>().ok_or(Stop::Unlucky)
    }
}

impl Tape {
    /// The residue of each output, or `None` if a step divides by zero.
    pub(crate) fn outputs_at(&self, at: &AtPoint) -> Option<Vec<u64>> {
        let residues = self.residues(&at.field, &at.point)?;
        Some(self.outputs.iter().map(|output| output.among(&at.field, &residues)).collect())
    }

    /// The products that a split of this tape may take.
    fn split_budget(&self) -> usize {
        (MOST_SPLIT_GROWTH * self.len()).clamp(CHEAP_SPLIT_PRODUCTS, MOST_SPLIT_PRODUCTS)
    }
}
