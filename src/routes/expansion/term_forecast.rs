//! Foreseeing that a determinant has too many terms, from its small minors.
//!
//! In very many variables the products in a minor are often all different monomials. Once that has held
//! up to minors of thousands of terms, it is taken to hold to the end, where the count is known. If some
//! coincide, the terms still grow as a power of that count. Such an estimate is rough, so it must be far
//! past the limit.

use crate::tape::Tape;
use crate::{Error, costs};

/// In fewer variables, terms are bound to coincide in the end.
const FEWEST_VARIABLES_APART: usize = 32;

/// A sum of this many terms, none of which coincided, is convincing.
const CONVINCING_TERMS: f64 = 4096.0;

/// The power is measured from such a sum to one that is so many times as long.
const MEASURED_GROWTH: f64 = 16.0;

/// How far a rough estimate must pass the limit.
const ROUGH_MARGIN: f64 = 1e3;

pub(super) struct TermForecast {
    /// The count and the terms of the first convincing sum.
    first: Option<[f64; 2]>,
    /// The terms of each step if none coincide.
    counts: Vec<f64>,
    longest_sum: f64,
    variables: usize,
}

impl TermForecast {
    /// `None` if nothing can be foreseen, or if the answer fits `bytes` in any case.
    pub(super) fn of(tape: &Tape, bytes: f64) -> Option<Self> {
        let (mut counts, mut longest_sum) = (Vec::<f64>::with_capacity(tape.steps.len()), 0.0_f64);
        for &step in &tape.steps {
            let terms = tape.terms_of(step);
            let count =
                terms.iter().map(|[a, b]| counts[a.step()] * counts[b.step()]).sum::<f64>().clamp(1.0, 1e100);
            longest_sum = longest_sum.max(if terms.len() > 1 { count } else { 0.0 });
            counts.push(count);
        }
        let may_be_huge = tape.variables >= FEWEST_VARIABLES_APART
            && costs::term_bytes(longest_sum, tape.variables, 0.0) > bytes;
        may_be_huge.then_some(Self { first: None, counts, longest_sum, variables: tape.variables })
    }

    /// Takes note that `step` has come to this many `terms`, and returns whether the forecast stands.
    pub(super) fn observe(&mut self, step: usize, terms: f64, limit: f64) -> Result<bool, Error> {
        let count = self.counts[step];
        if terms < CONVINCING_TERMS {
            return Ok(true);
        }
        let [first_count, first_terms] = *self.first.get_or_insert([count, terms]);
        let (power, margin) = match terms / first_terms {
            _ if terms == count => (1.0, 1.0),
            ..MEASURED_GROWTH => return Ok(true),
            growth => ((growth.ln() / (count / first_count).ln()).clamp(0.0, 1.0), ROUGH_MARGIN),
        };
        let estimate = terms * (self.longest_sum / count).powf(power);
        let bytes = costs::term_bytes(estimate, self.variables, 0.0);
        if bytes > margin * limit {
            return Err(Error::too_large_answer(
                &format!("its minors point to {estimate:.0e} terms"),
                bytes,
                limit,
            ));
        }
        Ok(false)
    }
}
