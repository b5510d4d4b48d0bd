//! The expressions of a chain as coefficients: which are zero, and whether each row has the right sum.

use ratlift::Error;
use ratlift::jobs::{Coefficient, SystemBuilder};
use ratlift::text::Document;
use rustc_hash::FxHashSet;

use super::{Chain, Value};

/// Tells which entries of a document are zero.
type ZeroTest<'a> = &'a dyn Fn(Document) -> Result<Vec<bool>, Error>;

pub(super) struct Rates<'a> {
    pub(super) chain: &'a Chain,
    /// Each value of the chain, unless it is zero.
    values: Vec<Option<Coefficient>>,
    /// For each state, the sum of its row.
    pub(super) totals: Vec<Coefficient>,
}

impl<'a> Rates<'a> {
    pub(super) fn new(
        chain: &'a Chain,
        system: &mut SystemBuilder,
        are_zero: ZeroTest,
    ) -> Result<Self, Error> {
        let excerpts = || chain.values.iter().map(|span| chain.file.part(span.clone()));
        let values = excerpts().map(|text| system.parse(text.text()).map_err(|error| text.adopt(error)));
        let values: Vec<Coefficient> = values.collect::<Result<_, _>>()?;
        let (one, mut totals, mut row) = (system.integer(1), Vec::new(), Vec::new());
        // What each distinct row has too much, and the first state that has this row.
        let (mut excesses, mut rows) = (Vec::new(), FxHashSet::default());
        for (index, state) in chain.states.iter().enumerate() {
            row.clear();
            row.extend(chain.transitions[state.transitions.clone()].iter().map(|&(_, value)| values[value]));
            let sum = system.sum(&row);
            let total =
                if chain.is_continuous { state.exit_rate.map_or(sum, |rate| values[rate]) } else { one };
            if rows.insert((sum, total)) {
                let negated = system.negation(total);
                excesses.push((system.sum(&[sum, negated]), index));
            }
            totals.push(total);
        }
        let entries: Vec<Coefficient> =
            values.iter().copied().chain(excesses.iter().map(|excess| excess.0)).collect();
        let zeros = are_zero(system.clone().into_document(&entries)?)?;
        if let Some(((_, state), _)) = excesses.iter().zip(&zeros[values.len()..]).find(|pair| !pair.1) {
            let message = match chain.is_continuous {
                true => "the rates of this state do not sum to its exit rate",
                false => "the probabilities of this state do not sum to 1",
            };
            return Err(chain.error_at(
                *state,
                format_args!("{message}; if they are rounded, export the chain with exact numbers"),
            ));
        }
        let values =
            values.into_iter().zip(zeros).map(|(value, is_zero)| (!is_zero).then_some(value)).collect();
        Ok(Self { chain, values, totals })
    }

    /// `None` if it is zero.
    pub(super) fn value(&self, value: Value) -> Option<Coefficient> {
        self.values[value]
    }

    /// Each state that can follow `state`, with the probability or the rate of that.
    pub(super) fn successors(&self, state: usize) -> impl Iterator<Item = (usize, Coefficient)> {
        let transitions = self.chain.transitions[self.chain.states[state].transitions.clone()].iter();
        transitions.filter_map(|&(target, value)| Some((target, self.value(value)?)))
    }
}
