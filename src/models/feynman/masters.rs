//! From the masters of the cuts to the basis of the answer.
//!
//! There can be fewer masters in all than on the cuts. A row that vanishes on its own cut may leave a relation
//! between the masters under it, and the user may state others. Then the preferred integrals and sums take
//! the places of as many masters as they can.

use ratlift::Error;
use ratlift::finite_field::{Residue, RowEchelon, Workspace};

use super::descent::{Reducer, Sum};
use super::rows::{Integral, Row};
use super::scalars::Scalar;

/// Relations between sectors are sought among the seeds up to this level.
pub(super) const MOST_RELATION_LEVEL: u32 = 1;

/// A sum of integrals with symbolic coefficients.
pub(super) type Combination = Vec<(Integral, Scalar)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Master {
    OfCut(Integral),
    /// The candidate with this number.
    Candidate(usize),
}

pub(super) struct Masters {
    /// Those that are eliminated last come first.
    pub(super) basis: Vec<Master>,
    /// The rows that relate the masters of different cuts.
    pub(super) hidden: Vec<Row>,
}

/// The relations among the masters of the cuts, whose columns descend, and the candidates after them.
struct Relations {
    masters: Vec<Integral>,
    echelon: RowEchelon,
    hidden: Vec<Row>,
}

impl Relations {
    fn reduced(
        &self,
        sum: Sum,
        reducer: &mut Reducer,
        work: &mut Workspace,
    ) -> Result<Vec<(u32, Residue)>, Error> {
        let column = |master| self.masters.iter().rev().position(|&other| other == master);
        let left = reducer.reduce(sum, work)?.masters.into_iter();
        Ok(left.filter_map(|(master, value)| Some((column(master)? as u32, value))).collect())
    }

    /// Keeps those of `rows` that are new relations. They are rare, so a random sum tests many at once.
    fn search(&mut self, rows: &[Row], reducer: &mut Reducer, work: &mut Workspace) -> Result<(), Error> {
        let mut sum = Sum::new();
        for &row in rows {
            let weight = work.random_unit(reducer.generator.scalars.field());
            sum.extend(reducer.multiple(row, weight));
        }
        let relation = self.reduced(sum, reducer, work)?;
        if let [row] = rows {
            let is_new = self.echelon.add_row(relation, work)?;
            self.hidden.extend(is_new.then_some(row));
        } else if !self.echelon.reduce(relation, work)?.remainder.is_empty() {
            let (first, second) = rows.split_at(rows.len() / 2);
            self.search(first, reducer, work)?;
            self.search(second, reducer, work)?;
        }
        Ok(())
    }
}

impl Masters {
    /// `vanished` are rows that vanish on their cuts, and each of `stated` is zero. The first of the `candidates`
    /// is the most preferred.
    pub(super) fn choose(
        vanished: &[Row],
        stated: &[Combination],
        candidates: &[Combination],
        reducer: &mut Reducer,
        work: &mut Workspace,
    ) -> Result<Self, Error> {
        let (masters, field) = (reducer.masters(), reducer.generator.scalars.field().clone());
        let columns = (masters.len() + candidates.len()) as u32;
        let mut relations =
            Relations { masters, echelon: RowEchelon::new(&field, columns as usize), hidden: Vec::new() };
        relations.search(vanished, reducer, work)?;
        let defined = candidates.iter().zip((0..columns).rev().map(Some));
        for (combination, own_column) in stated.iter().map(|stated| (stated, None)).chain(defined) {
            let sum = combination
                .iter()
                .map(|&(integral, factor)| (integral, reducer.generator.scalars.values(factor)[0]));
            let mut row = relations.reduced(sum.collect(), reducer, work)?;
            row.extend(own_column.map(|column| (column, field.integer(-1))));
            relations.echelon.add_row(row, work)?;
        }
        let all = (0..candidates.len())
            .map(Master::Candidate)
            .chain(relations.masters.iter().copied().map(Master::OfCut));
        let free = all.zip((0..columns).rev()).filter(|&(_, column)| !relations.echelon.has_pivot(column));
        Ok(Self { basis: free.map(|(master, _)| master).collect(), hidden: relations.hidden })
    }
}
