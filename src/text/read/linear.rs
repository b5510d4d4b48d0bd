//! Expressions that are linear in some unknowns, and the rows that they become.
//!
//! Unknowns never enter the graph. The parser leaves a list of steps instead, in reading order, in
//! which a sum is just its terms side by side, and a factor follows the terms that it multiplies:
//! `p*(x + 2*y) + z` is `x`, `y`, `2` (from `y` on), `p` (from `x` on), `z`. One pass from the end
//! multiplies the factors out, at one product for each step however deep the brackets are.

use super::nodes::Nodes;
use crate::linear::Sparse;
use crate::tape::NodeId;
use crate::text::name_table::NameTable;
use crate::text::outline::Outline;
use crate::text::sources::Start;
use crate::text::unknowns::{Candidates, Unknowns, head};

/// Stands for the column of the constant term until the unknowns have been counted.
const CONSTANT_COLUMN: u32 = u32::MAX;

#[derive(Clone, Copy)]
enum Step {
    /// The unknown with this number.
    Unknown(u32),
    Constant(NodeId),
    /// Multiplies all the steps from the one at `from` up to here.
    Factor {
        from: u32,
        factor: NodeId,
    },
}

/// The rows of a system with their columns in the order of elimination, and where each row starts.
pub(crate) struct OrderedRows {
    pub(super) unknowns: Unknowns,
    pub(super) rows: Sparse<NodeId>,
    pub(super) starts: Vec<Start>,
    /// The length and the CRC-32 of each file that they come from.
    pub(super) checksums: Vec<(u64, u32)>,
    pub(super) outputs: Option<Outline>,
}

#[derive(Clone)]
pub(super) struct Linear {
    /// The names that the caller gives as unknowns, numbered by their position.
    pub(super) listed: NameTable,
    /// The unknowns that have occurred.
    pub(super) names: NameTable,
    /// The equation that is being read.
    steps: Vec<Step>,
    /// For `end_equation`: each factor that applies so far, times those around it, and where it starts.
    factors: Vec<(u32, NodeId)>,
    cells: Vec<(u32, NodeId)>,
    pub(super) rows: Sparse<NodeId>,
    pub(super) starts: Vec<Start>,
}

impl Default for Linear {
    fn default() -> Self {
        Self {
            listed: NameTable::default(),
            names: NameTable::default(),
            steps: Vec::new(),
            factors: Vec::new(),
            cells: Vec::new(),
            rows: Sparse::new(0),
            starts: Vec::new(),
        }
    }
}

impl Linear {
    /// The position at which the caller lists `name`, or else the name that it is an indexed form of.
    pub(super) fn listed_at(listed: &NameTable, name: &str) -> Option<u32> {
        listed.get(name).or_else(|| listed.get(head(name)?))
    }

    pub(super) fn is_listed(&self, name: &str) -> bool {
        self.listed.len() > 0 && Self::listed_at(&self.listed, name).is_some()
    }

    /// The position of the next step.
    pub(super) fn position(&self) -> u32 {
        self.steps.len() as u32
    }

    /// Drops the steps from `position` on.
    pub(super) fn rewind(&mut self, position: u32) {
        self.steps.truncate(position as usize);
    }

    pub(super) fn add_unknown(&mut self, name: &str) {
        self.steps.push(Step::Unknown(self.names.number(name)));
    }

    pub(super) fn add_constant(&mut self, constant: NodeId) {
        self.steps.push(Step::Constant(constant));
    }

    /// Multiplies everything that was added from the position `from` on.
    pub(super) fn multiply(&mut self, from: u32, factor: NodeId) {
        self.steps.push(Step::Factor { from, factor });
    }

    /// Ends the equation that starts at the byte `start`: the sum of its steps is zero.
    pub(super) fn end_equation(&mut self, nodes: &mut Nodes, start: usize) {
        let (zero, one) = (nodes.word(0), nodes.word(1));
        self.factors.clear();
        for (position, step) in self.steps.drain(..).enumerate().rev() {
            while self.factors.pop_if(|(from, _)| *from as usize > position).is_some() {}
            let outer = self.factors.last().map_or(one, |&(_, factor)| factor);
            match step {
                Step::Unknown(number) => self.cells.push((number, outer)),
                Step::Constant(constant) if constant == zero => {}
                Step::Constant(constant) => self.cells.push((CONSTANT_COLUMN, nodes.scaled(outer, constant))),
                Step::Factor { from, factor } => self.factors.push((from, nodes.scaled(outer, factor))),
            }
        }
        self.cells.reverse();
        self.end_row(start);
    }

    /// Adds a term whose coefficient is already known, for [`end_row`](Self::end_row).
    pub(super) fn add_cell(&mut self, unknown: u32, coefficient: NodeId) {
        self.cells.push((unknown, coefficient));
    }

    pub(super) fn add_constant_cell(&mut self, constant: NodeId) {
        self.add_cell(CONSTANT_COLUMN, constant);
    }

    pub(super) fn end_row(&mut self, start: usize) {
        self.rows.push_row(self.cells.drain(..));
        self.starts.push(Start::Byte(start as u32));
    }

    /// Puts the unknowns in the default order, which `reorder` may change.
    pub(super) fn finish(self, reorder: &mut dyn FnMut(&Candidates, &mut [u32])) -> OrderedRows {
        let Self { listed, names, mut rows, starts, .. } = self;
        let unknowns = Unknowns::new(names, |name| Self::listed_at(&listed, name), reorder);
        let last = unknowns.len() as u32;
        rows.renumber(
            unknowns.len() + 1,
            |old| if old == CONSTANT_COLUMN { last } else { unknowns.column(old) },
        );
        OrderedRows { unknowns, rows, starts, checksums: Vec::new(), outputs: None }
    }
}
