//! Reducing one sum of integrals modulo a prime, from the top sector down.
//!
//! The part of the sum in the highest sector is reduced on that sector's cut. The rows that this takes, with
//! their weights, then add their terms in lower sectors to the sum. So each sector is seeded for just what
//! reaches it, after all cancellations, and nothing fills in between sectors. A random sum of some integrals
//! needs every row that one of them needs.

use std::collections::BTreeMap;

use ratlift::Error;
use ratlift::finite_field::{Residue, RowEchelon, Workspace};
use rustc_hash::FxHashMap;

use super::cut::{Cut, NormalForm};
use super::cut_matrix::{CutMatrix, Point};
use super::indices::Packed;
use super::rows::{Generator, Integral, Row, Template};

/// Integrals up to this rank go straight to an equal sector. The image of a higher numerator is so long that
/// it is cheaper to reduce it first.
const MOST_MAPPED_RANK: u32 = 2;

pub(super) type Sum = Vec<(Integral, Residue)>;

pub(super) struct Reducer {
    pub(super) generator: Generator,
    /// The sectors that have been reached.
    pub(super) cuts: BTreeMap<usize, Cut>,
}

/// A sum in terms of the masters of the cuts, and the rows that it took, sector by sector.
#[derive(Default)]
pub(super) struct Descent {
    pub(super) masters: Sum,
    pub(super) rows: Vec<Row>,
}

impl Reducer {
    /// Finds the masters of these sectors on their cuts. Also gives the rows that vanished there.
    pub(super) fn survey(
        sectors: &[usize],
        mut generator: Generator,
        work: &mut Workspace,
    ) -> Result<(Self, Vec<Row>), Error> {
        let (mut cuts, mut vanished) = (BTreeMap::new(), Vec::new());
        for &sector in sectors {
            let (cut, rows) = Cut::survey(sector, &mut generator, work)?;
            cuts.insert(sector, cut);
            vanished.extend(rows);
        }
        Ok((Self { generator, cuts }, vanished))
    }

    /// Those of all cuts, the simplest first.
    pub(super) fn masters(&self) -> Vec<Integral> {
        let cuts = self.cuts.iter();
        cuts.flat_map(|(&sector, cut)| cut.masters.iter().map(move |&indices| Integral { sector, indices }))
            .collect()
    }

    /// `weight` times the terms of `row`.
    pub(super) fn multiple(
        &mut self,
        row: Row,
        weight: Residue,
    ) -> impl Iterator<Item = (Integral, Residue)> {
        let (terms, generator) = (self.generator.terms(row), &self.generator);
        terms.into_iter().map(move |(integral, cell)| {
            (integral, generator.scalars.field().mul(weight, generator.value(cell)))
        })
    }

    /// Reduces a `sum` whose integrals lie under the sectors of the survey.
    pub(super) fn reduce(&mut self, sum: Sum, work: &mut Workspace) -> Result<Descent, Error> {
        let (field, mut descent) = (self.generator.scalars.field().clone(), Descent::default());
        let mut pending: BTreeMap<usize, FxHashMap<Packed, Residue>> = BTreeMap::new();
        let add = |pending: &mut BTreeMap<_, FxHashMap<_, _>>, (integral, value): (Integral, Residue)| {
            let total = pending.entry(integral.sector).or_default().entry(integral.indices).or_default();
            *total = field.add(*total, value);
        };
        sum.into_iter().for_each(|term| add(&mut pending, term));
        while let Some((sector, part)) = pending.pop_last() {
            let part: Vec<_> = part.into_iter().filter(|term| !term.1.is_zero()).collect();
            let (masters, rows) = self.on_cut(sector, &part, work)?;
            descent
                .masters
                .extend(masters.into_iter().map(|(indices, value)| (Integral { sector, indices }, value)));
            for (row, weight) in rows {
                work.proceed(1 << 10)?;
                self.multiple(row, weight)
                    .filter(|term| term.0.sector != sector)
                    .for_each(|term| add(&mut pending, term));
                descent.rows.push(row);
            }
        }
        Ok(descent)
    }

    fn on_cut(
        &mut self,
        sector: usize,
        part: &[(Packed, Residue)],
        work: &mut Workspace,
    ) -> Result<NormalForm, Error> {
        let generator = &mut self.generator;
        let Some(rank) = part.iter().map(|term| generator.packing.shell(term.0).rank).max() else {
            return Ok(NormalForm::default());
        };
        if generator.is_mapped(sector)
            && rank <= MOST_MAPPED_RANK
            && generator.symmetries(sector)[0].can_map(rank)
        {
            let row = |indices| Row { seed: Integral { sector, indices }, template: Template::Symmetry(0) };
            let field = generator.scalars.field();
            return Ok((
                Vec::new(),
                part.iter().map(|&(indices, value)| (row(indices), field.negate(value))).collect(),
            ));
        }
        let level = self.cuts.get(&generator.sectors.all[sector].representative).map_or(0, |cut| cut.level);
        self.cuts
            .entry(sector)
            .or_insert_with(|| Cut::new(sector, level, generator))
            .reduce(part, generator, work)
    }

    /// Whether the `rows` of a descent still give every integral that they gave, in this `dimension`. Their
    /// solution there is then the limit of the generic one.
    pub(super) fn is_regular(
        &mut self,
        rows: &[Row],
        dimension: Residue,
        work: &mut Workspace,
    ) -> Result<bool, Error> {
        for rows in rows.chunk_by(|a, b| a.seed.sector == b.seed.sector) {
            let masters = self.cuts.get(&rows[0].seed.sector).map_or(&[][..], |cut| &cut.masters);
            let (matrix, scalars) =
                (CutMatrix::new(rows, masters, &mut self.generator, work)?, &self.generator.scalars);
            let others = matrix.width() - masters.len();
            let mut echelon = RowEchelon::new(scalars.field(), others);
            for (_, cells) in matrix.at(Point::Known { kinematics: 0, dimension }, scalars) {
                if !echelon.add_row(cells.filter(|cell| (cell.0 as usize) < others), work)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
