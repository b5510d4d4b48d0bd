//! The equations of a question: a state's value is the mean of those after it, plus what it earns.
//!
//! The strongly connected components are taken from the last to the first. Many need no equation, since they earn
//! nothing and all ways out lead to one value, or since an earlier state has the same row.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use ratlift::Error;
use ratlift::jobs::{Coefficient, SystemBuilder, Unknown};
use rustc_hash::FxHashMap;

use super::super::ANSWER;
use super::rates::Rates;
use super::{Measure, Question, Rewards};

/// What is known of the value of a state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Known {
    Zero,
    One,
    Unknown(Unknown),
}

/// The values after a state with their rates, and what the state earns.
type Row = (Vec<(Known, Coefficient)>, Option<Coefficient>);

struct Rows<'a> {
    rates: &'a Rates<'a>,
    rewards: Option<&'a Rewards>,
    is_labelled: &'a [bool],
    system: &'a mut SystemBuilder,
    /// `None` for a state whose component has not been done.
    known: Vec<Option<Known>>,
    /// The value of each state so far that lies on no cycle, by its row.
    lumped: FxHashMap<Row, Known>,
}

/// The components that can be reached without going on from a state that `is_final`, each after all that it leads to.
fn components(rates: &Rates, is_final: &dyn Fn(usize) -> bool) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<usize, (), usize>::default();
    let mut nodes = vec![None; rates.chain.states.len()];
    nodes[rates.chain.initial] = Some(graph.add_node(rates.chain.initial));
    for source in (0..nodes.len()).map(NodeIndex::new) {
        let Some(&state) = graph.node_weight(source) else { break };
        for (target, _) in rates.successors(state).filter(|_| !is_final(state)) {
            let target = *nodes[target].get_or_insert_with(|| graph.add_node(target));
            graph.add_edge(source, target, ());
        }
    }
    kosaraju_scc(&graph)
        .into_iter()
        .map(|nodes| nodes.into_iter().map(|node| graph[node]).collect())
        .collect()
}

/// Adds the equations of `question` to `system`, and its answer as the output.
pub(super) fn add(
    rates: &Rates,
    question: &Question,
    is_labelled: &[bool],
    rewards: Option<&Rewards>,
    system: &mut SystemBuilder,
) -> Result<(), Error> {
    let is_final = |state: usize| is_labelled[state] && question.measure != Measure::Stationary;
    let known = vec![None; is_labelled.len()];
    let mut rows = Rows { rates, rewards, is_labelled, system, known, lumped: FxHashMap::default() };
    for states in components(rates, &is_final) {
        let exits = states.iter().flat_map(|&state| rates.successors(state));
        let mut exits = exits.filter_map(|(target, _)| rows.known[target]);
        let (first_exit, earns) = (exits.next(), |&state: &usize| rows.earned(state) != [None; 2]);
        let is_uniform = exits.all(|exit| Some(exit) == first_exit) && !states.iter().any(earns);
        let common = match (first_exit, &question.measure) {
            (_, Measure::Reach) if is_final(states[0]) => Known::One,
            _ if is_final(states[0]) => Known::Zero,
            (None, Measure::Reach) => Known::Zero,
            (None, Measure::Stationary) => rows.long_run_share(&states),
            (None, Measure::Reward(_)) => {
                let cause = format!(
                    "the chain may come to this state, from which it never reaches `{}`",
                    question.label
                );
                return Err(rates
                    .chain
                    .error_at(states[0], format_args!("the expected reward is infinite: {cause}")));
            }
            (Some(exit), _) if is_uniform => exit,
            (Some(_), _) => {
                rows.transient(&states);
                continue;
            }
        };
        states.iter().for_each(|&state| rows.known[state] = Some(common));
    }
    let (answer, one) = (Known::Unknown(rows.system.unknown(ANSWER)), rows.system.integer(1));
    let initial = rows.known[rates.chain.initial].map(|value| (value, one));
    rows.equate((answer, one), initial, None);
    system.parse_outputs(ANSWER)
}

impl Rows<'_> {
    fn earned(&self, state: usize) -> [Option<Coefficient>; 2] {
        let values = self.rewards.map_or([None; 2], |rewards| rewards.earned[state]);
        values.map(|value| self.rates.value(value?))
    }

    fn unknown(&mut self, family: &str, state: usize) -> Known {
        Known::Unknown(self.system.indexed(family, &[state as i64]))
    }

    /// Adds the equation that `left` is the sum of `terms` and `constant`. Each value comes with its factor.
    fn equate(
        &mut self,
        left: (Known, Coefficient),
        terms: impl IntoIterator<Item = (Known, Coefficient)>,
        constant: Option<Coefficient>,
    ) {
        let (mut constants, mut unknowns) = (Vec::from_iter(constant), Vec::new());
        for (value, factor) in terms.into_iter().chain([(left.0, self.system.negation(left.1))]) {
            match value {
                Known::Zero => {}
                Known::One => constants.push(factor),
                Known::Unknown(unknown) => unknowns.push((unknown, factor)),
            }
        }
        let constant = (!constants.is_empty()).then(|| self.system.sum(&constants));
        self.system.add_row(unknowns, constant);
    }

    /// The successors of `state` whose values are known, and what it earns in a unit of time.
    fn row(&mut self, state: usize) -> Row {
        let [in_time, on_leaving] = self.earned(state);
        let on_leaving = on_leaving.map(|reward| self.system.product(&[reward, self.rates.totals[state]]));
        let earned: Vec<Coefficient> = in_time.into_iter().chain(on_leaving).collect();
        let terms =
            self.rates.successors(state).filter_map(|(target, rate)| Some((self.known[target]?, rate)));
        (terms.collect(), (!earned.is_empty()).then(|| self.system.sum(&earned)))
    }

    /// Gives the states of a component that the chain leaves their values.
    fn transient(&mut self, states: &[usize]) {
        if let &[state] = states
            && self.rates.successors(state).all(|(target, _)| target != state)
        {
            let row = self.row(state);
            let value = self.lumped.get(&row).copied().unwrap_or_else(|| {
                let value = self.unknown("value", state);
                self.equate((value, self.rates.totals[state]), row.0.iter().copied(), row.1);
                self.lumped.insert(row, value);
                value
            });
            self.known[state] = Some(value);
            return;
        }
        let values: Vec<Known> = states.iter().map(|&state| self.unknown("value", state)).collect();
        states.iter().zip(&values).for_each(|(&state, &value)| self.known[state] = Some(value));
        for (&state, value) in states.iter().zip(values) {
            let (terms, earned) = self.row(state);
            self.equate((value, self.rates.totals[state]), terms, earned);
        }
    }

    /// The share of the labelled states in a component that the chain never leaves.
    ///
    /// A start in some state brings a little more time in the label than the share would give, or a little less.
    /// That is its *bias*, which is the mean of those after it, plus its own time in the label, less the share.
    /// Only differences count, so the first is 0.
    fn long_run_share(&mut self, states: &[usize]) -> Known {
        match states.iter().filter(|&&state| self.is_labelled[state]).count() {
            0 => return Known::Zero,
            count if count == states.len() => return Known::One,
            _ => {}
        }
        let (share, rates) = (self.unknown("value", states[0]), self.rates);
        let [one, minus_one] = [1, -1].map(|value| self.system.integer(value));
        let bias = |rows: &mut Self, state| {
            if state == states[0] { Known::Zero } else { rows.unknown("bias", state) }
        };
        for &state in states {
            let after = rates.successors(state).map(|(target, rate)| (bias(self, target), rate));
            let terms: Vec<_> = after.chain([(share, minus_one)]).collect();
            let own = bias(self, state);
            self.equate((own, rates.totals[state]), terms, self.is_labelled[state].then_some(one));
        }
        share
    }
}
