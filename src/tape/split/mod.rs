//! The coefficients of a tape's outputs in some of its variables, as a computation in the others.
//!
//! The tape is run on polynomials or on series whose coefficients are numbers of any [`Arithmetic`]. So
//! each coefficient is recovered by itself, in fewer variables, and by the same routes as any output.

mod polynomials;
mod series;

use super::{Arithmetic, AtPoint, Computation, Domain, Outputs, Tape};
use crate::session::{Session, Stop};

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
    domain: Domain,
    /// The tape's variables that the coefficients depend on.
    pub(crate) kept: Vec<usize>,
    /// For each output of this computation, that of the tape and what the coefficient multiplies.
    pub(crate) parts: Vec<(usize, Monomial)>,
}

impl<'a> Split<'a> {
    /// The coefficients of the powers of `variables`, in which `tape` must be a Laurent polynomial at every
    /// step. `None` if it is not, or if the whole function is likely to cost less.
    pub(crate) fn collected(
        tape: &'a Tape,
        domain: &Domain,
        variables: &[usize],
        session: &mut Session,
    ) -> Option<Self> {
        let split = Self::without(tape, domain, variables)?;
        let mut at = split.domain.working_point(session);
        split.with_parts(&mut at)
    }

    /// The coefficients of the series in `variable`, up to the power `order`. `None` if the whole function
    /// is likely to cost less.
    pub(crate) fn series(
        tape: &'a Tape,
        domain: &Domain,
        (variable, order): (usize, i64),
        session: &mut Session,
    ) -> Option<Self> {
        let mut split = Self::without(tape, domain, &[variable])?;
        let mut at = split.domain.working_point(session);
        split.ring = Ring::Series { order, ends: series::plan(tape, &split.kept, order, &mut at)? };
        split.with_parts(&mut at)
    }

    /// `None` if none of the `chosen` variables occurs, or if a relation needs one.
    fn without(tape: &'a Tape, domain: &Domain, chosen: &[usize]) -> Option<Self> {
        let (mut is_kept, mut is_chosen) = (vec![false; tape.variables], vec![false; tape.variables]);
        chosen.iter().for_each(|&variable| is_chosen[variable] = true);
        let occurring = tape.occurring();
        let mentioned: Vec<usize> = domain.tower.iter().flat_map(|tower| tower.mentioned()).collect();
        if mentioned.iter().any(|&x| is_chosen[x]) || !occurring.iter().any(|&x| is_chosen[x]) {
            return None;
        }
        occurring.into_iter().chain(mentioned).for_each(|x| is_kept[x] = !is_chosen[x]);
        let kept: Vec<usize> = (0..tape.variables).filter(|&x| is_kept[x]).collect();
        let place = |x: usize| kept.partition_point(|&other| other < x);
        let tower = domain.tower.as_ref().map(|tower| tower.renumbered(&place).into());
        let domain = Domain { variables: kept.len(), tower };
        Some(Self { tape, ring: Ring::Polynomials, domain, kept, parts: Vec::new() })
    }

    fn with_parts(mut self, at: &mut AtPoint) -> Option<Self> {
        self.parts = self.coefficients(at)?.into_iter().map(|(part, _)| part).collect();
        Some(self)
    }

    fn coefficients<A: Arithmetic>(&self, numbers: &mut A) -> Option<Coefficients<A::Value>> {
        match &self.ring {
            Ring::Polynomials => polynomials::coefficients(self.tape, &self.kept, numbers),
            Ring::Series { order, ends } => {
                series::coefficients(self.tape, &self.kept, *order, ends, numbers)
            }
        }
    }
}

impl Computation for Split<'_> {
    fn domain(&self) -> Domain {
        self.domain.clone()
    }

    /// No bound is kept, so the check takes the most trials.
    fn size(&self) -> f64 {
        f64::INFINITY
    }

    fn run<A: Arithmetic>(&self, numbers: &mut A, session: &mut Session) -> Result<Outputs<A::Value>, Stop> {
        let coefficients = self.coefficients(numbers).ok_or(Stop::Unlucky)?;
        session.proceed(MOST_SPLIT_PRODUCTS as u64, || numbers.bytes())?;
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
