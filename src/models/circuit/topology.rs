//! The faults that make a circuit singular whatever its values, in the circuit's own terms.

use petgraph::algo::astar;
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

use super::super::excerpt::some_of;

/// The place of a node. Ground is 0.
pub(super) type Node = usize;

/// The positive node and the negative one. A current flows from the first, through the element, to the second.
pub(super) type Pair = [Node; 2];

#[derive(Default)]
pub(super) struct Topology {
    /// The pairs between which a current can flow, and those whose voltage some equation has.
    carrying: Vec<Pair>,
    read: Vec<Pair>,
    /// The branches that take any current, each with its path.
    sources: Vec<(String, Pair)>,
    /// The paths of those whose current controls a source, which may fix it even in a loop.
    controlling: FxHashSet<String>,
}

impl Topology {
    pub(super) fn carry(&mut self, nodes: Pair) {
        self.carrying.push(nodes);
    }

    pub(super) fn read(&mut self, nodes: Pair) {
        self.read.push(nodes);
    }

    pub(super) fn add_source(&mut self, path: &str, nodes: Pair) {
        self.sources.push((path.into(), nodes));
    }

    pub(super) fn control_by(&mut self, path: String) {
        self.controlling.insert(path);
    }

    /// `names` are those of the nodes.
    pub(super) fn check(&self, names: &[String]) -> Result<(), String> {
        for pairs in [&self.carrying, &self.read] {
            let mut joined = UnionFind::new(names.len());
            pairs.iter().for_each(|&[a, b]| _ = joined.union(a, b));
            let floating = some_of(
                (0..names.len())
                    .filter(|&node| !joined.equiv(node, 0))
                    .map(|node| format!("`{}`", names[node])),
            );
            if !floating.is_empty() {
                return Err(format!(
                    "these nodes float, with no path to ground but through current sources or inputs: {floating}"
                ));
            }
        }
        let (mut joined, mut forest) = (UnionFind::new(names.len()), UnGraph::<(), &str, usize>::default());
        names.iter().for_each(|_| _ = forest.add_node(()));
        for (path, nodes) in self.sources.iter().filter(|(path, _)| !self.controlling.contains(path)) {
            let [a, b] = nodes.map(NodeIndex::new);
            if !joined.union(nodes[0], nodes[1]) {
                let way = astar(&forest, a, |node| node == b, |_| 1, |_| 0).unwrap_or_default().1;
                let others = way
                    .windows(2)
                    .filter_map(|step| forest.find_edge(step[0], step[1]))
                    .map(|edge| forest[edge]);
                return Err(format!(
                    "these voltage sources form a loop: {}",
                    some_of(others.chain([&**path]))
                ));
            }
            forest.add_edge(a, b, path);
        }
        Ok(())
    }
}
