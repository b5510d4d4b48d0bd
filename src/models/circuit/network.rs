//! The equations of modified nodal analysis: the currents that leave each node sum to zero, and each branch that
//! fixes a voltage has its current as one more unknown.

use ratlift::Error;
use ratlift::jobs::{Coefficient, SystemBuilder, Unknown};
use ratlift::text::Equations;
use rustc_hash::FxHashMap;

use super::super::ANSWER;
use super::super::excerpt::unplaced;
use super::hierarchy::GROUND;
use super::topology::{Node, Pair, Topology};

/// A sum of unknowns with their factors.
pub(super) type Linear = Vec<(Unknown, Coefficient)>;

pub(super) struct Network {
    pub(super) system: SystemBuilder,
    pub(super) one: Coefficient,
    pub(super) topology: Topology,
    names: Vec<String>,
    nodes: FxHashMap<String, Node>,
    /// For each node, the currents that leave it, and any that an input draws.
    leaving: Vec<(Linear, Vec<Coefficient>)>,
    /// The current of each element that has one, by its path.
    currents: FxHashMap<String, Option<Linear>>,
    /// The elements whose current something reads, each with the error if it has none.
    sensed: Vec<(String, Error)>,
}

impl Network {
    pub(super) fn new(mut system: SystemBuilder) -> Self {
        Self {
            one: system.integer(1),
            system,
            topology: Topology::default(),
            names: vec![GROUND.into()],
            nodes: FxHashMap::from_iter([(GROUND.into(), 0)]),
            leaving: vec![Default::default()],
            currents: FxHashMap::default(),
            sensed: Vec::new(),
        }
    }

    pub(super) fn node(&mut self, name: String) -> Node {
        *self.nodes.entry(name).or_insert_with_key(|name| {
            self.names.push(name.clone());
            self.leaving.push(Default::default());
            self.names.len() - 1
        })
    }

    pub(super) fn known_node(&self, name: &str) -> Option<Node> {
        self.nodes.get(name).copied()
    }

    /// `s` times `value`.
    pub(super) fn reactive(&mut self, value: Coefficient) -> Coefficient {
        let s = self.system.variable("s");
        self.system.product(&[s, value])
    }

    /// `factor` times the voltage across `nodes`, which an element reads.
    pub(super) fn voltage(&mut self, nodes: Pair, factor: Coefficient) -> Linear {
        self.topology.read(nodes);
        self.difference(nodes, factor)
    }

    pub(super) fn difference(&mut self, nodes: Pair, factor: Coefficient) -> Linear {
        let terms = nodes.into_iter().zip([factor, self.system.negation(factor)]).filter(|term| term.0 != 0);
        terms
            .map(|(node, factor)| (self.system.unknown(&format!("v({})", self.names[node])), factor))
            .collect()
    }

    fn current_of(&mut self, path: &str) -> Unknown {
        self.system.unknown(&format!("i({path})"))
    }

    /// `factor` times the current of the element at `path`, which may come later. `missing` is for one that has none.
    pub(super) fn current(&mut self, path: &str, factor: Coefficient, missing: Error) -> Linear {
        self.sensed.push((path.into(), missing));
        vec![(self.current_of(path), factor)]
    }

    /// Lets `current` flow from the first of `nodes` to the second.
    pub(super) fn flow(&mut self, nodes: Pair, current: &Linear) {
        self.topology.carry(nodes);
        self.leaving[nodes[0]].0.extend(current);
        self.leaving[nodes[1]]
            .0
            .extend(current.iter().map(|&(unknown, factor)| (unknown, self.system.negation(factor))));
    }

    /// The same for a current of 1.
    pub(super) fn drive(&mut self, nodes: Pair) {
        self.leaving[nodes[0]].1.push(self.one);
        self.leaving[nodes[1]].1.push(self.system.negation(self.one));
    }

    /// Joins `nodes` by an `admittance`, and gives its current.
    pub(super) fn admit(&mut self, nodes: Pair, admittance: Coefficient) -> Linear {
        let current = self.voltage(nodes, admittance);
        self.flow(nodes, &current);
        current
    }

    pub(super) fn name_current(&mut self, path: String, current: Linear) {
        self.currents.insert(path, Some(current));
    }

    /// Joins `nodes` by the element at `path`, with a current that is unknown. It needs one equation.
    pub(super) fn branch(&mut self, path: &str, nodes: Pair) -> Unknown {
        let current = self.current_of(path);
        self.currents.insert(path.into(), None);
        self.flow(nodes, &vec![(current, self.one)]);
        current
    }

    /// States that the voltage across `nodes` is `value`, plus 1 if it `is_driven`.
    pub(super) fn fix(&mut self, nodes: Pair, value: Linear, is_driven: bool) {
        let row = self.voltage([nodes[1], nodes[0]], self.one);
        self.system.add_row(row.into_iter().chain(value), is_driven.then_some(self.one));
    }

    fn define(&mut self, unknown: Unknown, value: Linear) {
        let left = (unknown, self.system.negation(self.one));
        self.system.add_row(value.into_iter().chain([left]), None);
    }

    pub(super) fn equations(mut self, output: Linear) -> Result<Equations, Error> {
        for (path, missing) in std::mem::take(&mut self.sensed) {
            if let Some(value) = self.currents.get_mut(&path).ok_or(missing)?.take() {
                let current = self.current_of(&path);
                self.define(current, value);
            }
        }
        self.topology.check(&self.names).map_err(unplaced)?;
        for (currents, drawn) in std::mem::take(&mut self.leaving).into_iter().skip(1) {
            let drawn = (!drawn.is_empty()).then(|| self.system.sum(&drawn));
            self.system.add_row(currents, drawn);
        }
        let answer = self.system.unknown(ANSWER);
        self.define(answer, output);
        self.system.parse_outputs(ANSWER)?;
        self.system.build()
    }
}
