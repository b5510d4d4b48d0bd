//! Foreseeing that a determinant has too many terms, from its small minors.
//!
//! In very many variables the products in a minor are often all different monomials. Once that has held
//! up to minors of thousands of terms, it is taken to hold to the end, where the count is known.

use crate::tape::{Step, Tape};
use crate::{Error, costs};

/// In fewer variables, terms are bound to coincide in the end.
const FEWEST_VARIABLES_APART: usize = 32;

/// A sum of this many terms, none of which coincided, is convincing.
const CONVINCING_TERMS: f64 = 4096.0;

pub(super) struct TermForecast {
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
            if matches!(step, Step::Inverse(_)) {
                return None;
            }
        }
        let may_be_huge = tape.variables >= FEWEST_VARIABLES_APART
            && costs::term_bytes(longest_sum, tape.variables, 0.0) > bytes;
        may_be_huge.then_some(Self { counts, longest_sum, variables: tape.variables })
    }

    /// Takes note that `step` has come to this many `terms`, and returns whether the forecast stands.
    pub(super) fn observe(&self, step: usize, terms: f64, limit: f64) -> Result<bool, Error> {
        if terms == self.counts[step] && terms >= CONVINCING_TERMS {
            let forecast = format!("its minors point to {:.0e} terms", self.longest_sum);
            return Err(Error::too_large_answer(
                &forecast,
                costs::term_bytes(self.longest_sum, self.variables, 0.0),
                limit,
            ));
        }
        Ok(terms == self.counts[step])
    }
}
