//! Long lists of formulas in thousands of variables, of which each has a few.
//!
//! Every term costs a word for each variable of its job. So the list is halved for as long as that also
//! parts the variables, and each group is a job in its own variables alone.

use std::sync::Arc;

use crate::tape::{Formulas, Node, NodeId};
use crate::{Error, Integer, Options, Recovered};

/// With fewer variables, a term's exponents take less than the term does in any case.
const FEWEST_VARIABLES_TO_PART: usize = 32;

/// Some of the formulas in the variables that they use, and the place of each of those among all.
struct Group {
    formulas: Formulas,
    places: Arc<[usize]>,
}

impl Group {
    fn part(&self, entries: &[NodeId]) -> Self {
        let (mut graph, entries) = self.formulas.graph.extract(entries);
        let variable = |node: &Node| if let Node::Variable(variable) = *node { Some(variable) } else { None };
        let mut used: Vec<u32> = graph.nodes().iter().filter_map(variable).collect();
        used.sort_unstable();
        used.dedup();
        for node in graph.nodes_mut() {
            if let Node::Variable(variable) = node {
                *variable = used.partition_point(|other| other < variable) as u32;
            }
        }
        let places = used.iter().map(|&variable| self.places[variable as usize]).collect();
        Self { formulas: Formulas::new(graph.into(), used.len(), entries, self.formulas.seed), places }
    }

    /// Two groups, if they have few variables and little work in common.
    fn halves(&self) -> Option<[Self; 2]> {
        let Formulas { entries, variables, graph, .. } = &self.formulas;
        if entries.len() < 2 || *variables < FEWEST_VARIABLES_TO_PART {
            return None;
        }
        let halves = <[_; 2]>::from(entries.split_at(entries.len() / 2)).map(|half| self.part(half));
        let is_apart = |size: &dyn Fn(&Formulas) -> usize, whole: usize| {
            4 * (size(&halves[0].formulas) + size(&halves[1].formulas)) <= 5 * whole
        };
        let is_worthwhile = is_apart(&|half| half.variables, *variables)
            && is_apart(&|half| half.graph.nodes().len(), graph.nodes().len());
        is_worthwhile.then_some(halves)
    }
}

/// `formulas` in lowest terms, or `None` if they do not fall into groups.
pub(super) fn simplify<I: Integer>(
    formulas: &Formulas,
    options: &Options,
) -> Result<Option<Recovered<I>>, Error> {
    if options.journal.is_some()
        || !options.form.is_plain()
        || formulas.has_relations()
        || super::planner::is_exact(options)
    {
        return Ok(None);
    }
    crate::probe::check_variables(formulas.variables)?;
    let whole = Group { formulas: formulas.clone(), places: (0..formulas.variables).collect() };
    let Some([first, second]) = whole.halves() else { return Ok(None) };
    let (mut all, mut pending) =
        (Recovered { functions: Vec::new(), probes: 0, probe_bits: 0 }, vec![second, first]);
    while let Some(group) = pending.pop() {
        if let Some([first, second]) = group.halves() {
            pending.extend([second, first]);
            continue;
        }
        let Recovered { functions, probes, probe_bits } = super::simplify::<I>(&group.formulas, options)?;
        all.functions
            .extend(functions.iter().map(|function| function.spread(formulas.variables, &group.places)));
        (all.probes, all.probe_bits) = (all.probes + probes, all.probe_bits + probe_bits);
    }
    Ok(Some(all))
}
