//! Formulas that are already one polynomial over another. Only a gcd is left to do, and no tape is needed.

mod sums;

use std::sync::Arc;

use sums::{Sum, SumReader};

use super::{Profile, Runner, Share, Turn};
use crate::algebra::Side;
use crate::meter::Meter;
use crate::options::MAX_VARIABLES;
use crate::problem::{Found, Input, Problem};
use crate::session::{Session, Stop, require_available};
use crate::tape::{Formulas, Node, NodeId};
use crate::{Error, Int, Integer, RationalFunction, Route, costs};

pub(super) const PROFILE: Profile =
    Profile { reads_input: true, ..Profile::new("expanded-input", Route::Auto) };

/// A shared node is read once for each use, so the reading gives up after this many visits for each node.
const VISITS_PER_NODE: usize = 16;

/// With this many variables, a term's exponents take far more room than the rest of it does.
const MANY_VARIABLES: usize = 256;

struct ExpandedInput<'a> {
    problem: &'a Problem<'a>,
    formulas: &'a Formulas,
}

pub(super) fn start<'a, I: Integer>(problem: &'a Problem) -> Option<Box<dyn Runner<I> + 'a>> {
    let Some(Input::Formulas(formulas)) = problem.input else { return None };
    Some(Box::new(ExpandedInput { problem, formulas }))
}

impl<I: Integer> Runner<I> for ExpandedInput<'_> {
    fn goes_first(&self, _: &Session) -> bool {
        true
    }

    fn advance(&mut self, _: Share, session: &mut Session) -> Result<Turn<I>, Stop> {
        let (variables, limit) = (self.formulas.variables, session.memory_bytes() / 4.0);
        let Some(quotients) = quotients::<I>(self.formulas) else { return Ok(Turn::Unable(None)) };
        let terms = || quotients.iter().flatten().flat_map(|sum| &sum.terms);
        if terms().any(|term| term.1.bits() > session.options.max_bits) {
            return Ok(Turn::Unable(None));
        }
        session.reporter.progress.outputs = quotients.len();
        let work = 64 * terms().count() as u64;
        let reduced = session
            .map_metered(quotients, work, |sums, meter| in_lowest_terms(sums, variables, limit, meter))?;
        let Some(reduced) = reduced.into_iter().collect::<Option<Vec<_>>>() else {
            return Ok(Turn::Unable(None));
        };
        let places = (0..).zip(&reduced).filter(|(_, function)| !function.is_zero());
        let places = places.map(|(position, _)| (position, position as usize, false).into()).collect();
        // The gcds are proved, so one point is enough to guard against a fault in the reading.
        self.problem.check_proved(Found::of_functions(reduced, places), session).map(Turn::Done)
    }
}

/// The numerator and the denominator of each formula, if all are written out as such.
fn quotients<I: Integer>(formulas: &Formulas) -> Option<Vec<[Sum<Int<I>>; 2]>> {
    let nodes = formulas.graph.nodes();
    let mut reader = SumReader { nodes, visits: VISITS_PER_NODE * nodes.len() };
    let sides = |&entry: &NodeId| {
        if let Node::Product(factors) = &nodes[entry.index()]
            && let [above, last] = factors[..]
            && let Node::Power { base, exponent: -1, .. } = nodes[last.index()]
        {
            return Some([reader.read(above)?, reader.read(base)?]);
        }
        Some([reader.read(entry)?, Sum::one()])
    };
    formulas.entries.iter().map(sides).collect()
}

/// The quotient of two `sums`, or `None` if it divides by zero or has too many variables, or would take more than
/// `most_bytes`.
fn in_lowest_terms<I: Integer>(
    sums: [Sum<Int<I>>; 2],
    variables: usize,
    most_bytes: f64,
    meter: &Meter,
) -> Result<Option<RationalFunction<I>>, Error> {
    let mut places = None;
    if variables >= MANY_VARIABLES {
        let [mut all, below] = sums.each_ref().map(Sum::occurring);
        let shared: Vec<usize> = below.iter().copied().filter(|x| all.binary_search(x).is_ok()).collect();
        all.extend(below);
        all.sort_unstable();
        all.dedup();
        let is_wide = all.len() >= MANY_VARIABLES && shared.len() < MANY_VARIABLES;
        if is_wide && sums.iter().all(Sum::is_tidy) && sums::are_coprime(&sums, &shared, meter)? {
            let [above, below] = sums.map(|sum| sum.into_side(variables));
            return Ok(Some(RationalFunction::of_coprime_sides(above, below)));
        }
        places = Some(Arc::<[usize]>::from(all));
    }
    let own = places.as_ref().map_or(variables, |places| places.len());
    let bytes = costs::term_bytes(sums.iter().map(|sum| sum.terms.len() as f64).sum(), own, 0.0);
    if bytes > most_bytes || own > MAX_VARIABLES {
        return Ok(None);
    }
    require_available("the formula", bytes)?;
    let place = |x: u32| {
        places.as_ref().map_or(x as usize, |places| places.partition_point(|&other| other < x as usize))
    };
    let [above, below] = sums.map(|sum| sum.into_polynomial(own, place));
    if below.is_zero() {
        return Ok(None);
    }
    let function = RationalFunction::metered(above, below, meter)?;
    let Some(places) = places else { return Ok(Some(function)) };
    let [above, below] = function.sides().map(|side: &Side<I>| side.spread(variables, &places));
    Ok(Some(RationalFunction::of_coprime_sides(above, below)))
}
