//! The end of reading, for variables that are not free: each call gets its value, and the graph its tower.

use std::sync::Arc;

use super::builder::Builder;
use super::notes::Topic;
use crate::Error;
use crate::tape::{Node, NodeId, Relation, Tower, graph_of};
use crate::text::diagnostic::{Fault, Sources, Span};
use crate::text::origin::{Doubt, Origin};
use crate::text::relations::{Flaw, Problem, Resolution, Stated};

/// The variables of a text, what is known about them, and where each node has gone.
pub(super) struct Settled {
    pub(super) variables: Vec<String>,
    pub(super) origin: Origin,
    pub(super) moved: Option<Box<dyn Fn(NodeId) -> NodeId>>,
}

impl Builder {
    /// Relates the variables, which have been numbered as `names`. New ones follow those that the caller
    /// has `listed`; otherwise all are sorted by name.
    pub(super) fn relate(
        &mut self,
        (names, is_listed): (Vec<String>, bool),
        is_used: &[bool],
        bare_unit: Option<Span>,
        sources: &Sources,
    ) -> Result<Settled, Error> {
        let numbers = std::mem::take(&mut self.numbers);
        let mut origin = std::mem::take(&mut self.dialect).origin();
        origin.has_calls = numbers.resolve.is_some();
        let mut calls = Vec::new();
        for (call, node) in numbers.calls {
            let index = (names.len() + calls.len()) as u32;
            self.nodes.graph.nodes_mut()[node.index()] =
                if is_used[node.index()] { Node::Variable(index) } else { Node::Word(1) };
            calls.extend(is_used[node.index()].then_some(call));
        }
        let number = |node: &NodeId| match *self.nodes.get(*node) {
            Node::Variable(variable) => Some(variable as usize),
            _ => None,
        };
        let unit = numbers.unit.as_ref().and_then(number);
        let state = |(difference, span, names): (NodeId, Span, Vec<NodeId>)| Stated {
            difference,
            span,
            names: names.iter().filter_map(number).collect(),
        };
        let relations: Vec<Stated> = numbers.relations.into_iter().map(state).collect();

        let mut settled = match numbers.resolve.filter(|_| calls.len() + relations.len() > 0) {
            None => {
                let relations = unit.map(Relation::imaginary).into_iter().collect();
                self.nodes.graph.tower = Tower { relations, circles: Vec::new() }.shared();
                origin.unit = unit.map(|unit| names[unit].clone());
                Settled { variables: names, origin, moved: None }
            }
            Some(resolve) => {
                let arguments = calls.iter().map(|call| call.argument);
                let uses =
                    self.nodes.graph.use_counts(arguments.chain(relations.iter().map(|one| one.difference)));
                for (node, _) in self.nodes.graph.nodes().iter().zip(uses).filter(|pair| pair.1 > 0) {
                    if let Node::Variable(variable) = *node {
                        origin.tied.extend(names.get(variable as usize).cloned());
                    }
                }
                let (graph, is_complex) =
                    (Arc::new(std::mem::take(&mut self.nodes.graph)), numbers.is_complex);
                let problem = Problem { graph, names, unit, is_complex, calls, relations, origin };
                let resolution =
                    resolve(&problem).map_err(|flaw| sources.error(Fault::new(flaw.span, flaw.message)))?;
                self.apply(problem, resolution, is_listed)?
            }
        };
        let related: Vec<usize> = self.nodes.graph.tower.iter().flat_map(|tower| tower.related()).collect();
        settled.origin.tied.extend(related.iter().map(|&index| settled.variables[index].clone()));
        let free_unit =
            settled.variables.iter().position(|name| name == "I").filter(|index| !related.contains(index));
        if let Some((variable, span)) = free_unit.zip(bare_unit) {
            self.notes.add(Topic::Imaginary, span.clone(), || {
                "`I` is taken as a free variable; option `complex` makes it the imaginary unit".into()
            });
            let place = sources.error(Fault::new(span, "")).place().cloned();
            settled.origin.doubt = Some(Doubt { variable, place });
        }
        Ok(settled)
    }

    fn apply(&mut self, problem: Problem, resolution: Resolution, is_listed: bool) -> Result<Settled, Error> {
        let Resolution { names, values, tower, unit, notes } = resolution;
        for Flaw { span, message } in notes {
            self.notes.add(Topic::Branch, span, || message);
        }
        let mut variables = names.clone();
        variables[if is_listed { problem.names.len() } else { 0 }..].sort_unstable();
        let positions: rustc_hash::FxHashMap<&String, usize> = variables.iter().zip(0..).collect();
        let (mut graph, values) = graph_of(names.len(), &values)?;
        graph.tower = tower.shared();
        graph.renumber(&|index| positions[&names[index]]);
        let moved = graph.append(Arc::unwrap_or_clone(problem.graph), &values);
        self.nodes.graph = graph;
        let origin = Origin { unit: unit.map(|unit| names[unit].clone()), ..problem.origin };
        Ok(Settled { variables, origin, moved: Some(Box::new(moved)) })
    }
}
