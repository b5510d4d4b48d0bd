//! The equations of one sector on its maximal cut, where the sectors under it count as zero.
//!
//! These systems are small, and they decide all that matters about a sector: its masters, the seeds that it
//! takes to reduce a given sum of its integrals, and which of the equations of those seeds are needed.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use ratlift::Error;
use ratlift::finite_field::{Reduced, Residue, RowEchelon, Workspace};

use super::super::excerpt::some_of;
use super::cut_matrix::{Columns, CutMatrix, Point};
use super::indices::{Packed, Shell};
use super::rows::{Generator, Integral, Row};
use super::scalars::DIMENSION;

/// Masters are believed only if the seeds reach this level. Lower ones leave some integrals free by mistake.
const LEAST_SURVEY_LEVEL: u32 = 2;

/// The search for masters ends at this level, and that for seeds this far above the integrals to be reduced.
const MOST_SURVEY_LEVEL: u32 = 8;
const MOST_EXTRA_LEVELS: u32 = 4;

/// What one term of an identity takes while it is eliminated, with its share of the columns.
const BYTES_PER_TERM: f64 = 24.0;

/// The shells that may reduce an integral, by their distance from its own in dots and in rank, cheapest first.
/// An identity adds at most one dot and one numerator to its seed.
const WIDENINGS: [[i32; 2]; 9] = [[-1, -1], [-1, 0], [0, 0], [0, 1], [1, 0], [1, 1], [1, 2], [2, 1], [2, 2]];

pub(super) struct Cut {
    sector: usize,
    /// Where the seeds lie. With each shell, those below it are there too.
    shells: BTreeSet<Shell>,
    /// Its independent rows, as `echelon` numbers them.
    rows: Vec<Row>,
    echelon: RowEchelon,
    columns: Columns,
    /// The simplest first.
    pub(super) masters: Vec<Packed>,
    /// The level up to which the search for masters has seeded it.
    pub(super) level: u32,
}

/// What is left of a sum, and the multiple of each row that was added to it for that.
pub(super) type NormalForm = (Vec<(Packed, Residue)>, Vec<(Row, Residue)>);

impl Cut {
    /// No seeds and no masters, as suits a sector that is mapped onto one of this `level`.
    pub(super) fn new(sector: usize, level: u32, generator: &Generator) -> Self {
        let echelon = RowEchelon::new(generator.scalars.field(), 0);
        let (shells, rows, columns, masters) = Default::default();
        Self { sector, shells, rows, echelon, columns, masters, level }
    }

    /// Finds the masters, by adding seeds level by level until all integrals of some level reduce. Also gives the
    /// rows that vanished on the cut.
    pub(super) fn survey(
        sector: usize,
        generator: &mut Generator,
        work: &mut Workspace,
    ) -> Result<(Self, Vec<Row>), Error> {
        let (mut cut, mut vanished) = (Self::new(sector, 0, generator), Vec::new());
        let (packing, lines) = (generator.packing, generator.sectors.all[sector].lines);
        let shells = |level: u32| (0..=level).map(move |dots| Shell { dots, rank: level - dots });
        for reach in 1..=MOST_SURVEY_LEVEL {
            cut.level = reach;
            let is_seeded = cut.widen((0..=reach).flat_map(shells).collect(), generator, work)?;
            vanished.extend(is_seeded.map_err(|cause| cut.unreduced(&cut.masters, &cause, generator))?);
            cut.masters.clear();
            for level in 0..=reach {
                let mut free: Vec<Packed> =
                    shells(level).flat_map(|shell| packing.integrals(lines, shell)).collect();
                free.retain(|&indices| !cut.has_pivot(indices));
                free.sort_by_key(|&indices| packing.weight(indices));
                // The corner may reduce while an integral with a dot or a numerator does not.
                if free.is_empty() && level > 0 && (cut.masters.is_empty() || reach >= LEAST_SURVEY_LEVEL) {
                    return Ok((cut, vanished));
                }
                cut.masters.extend(free);
            }
        }
        Err(cut.unreduced(
            &cut.masters,
            &format!("the search for masters ends at {MOST_SURVEY_LEVEL} dots and numerators"),
            generator,
        ))
    }

    fn has_pivot(&self, indices: Packed) -> bool {
        self.columns.numbers.get(&indices).is_some_and(|&column| self.echelon.has_pivot(column))
    }

    /// What the present seeds leave of `sum`, and the rows that it takes, with their weights.
    pub(super) fn normal_form(
        &mut self,
        sum: &[(Packed, Residue)],
        work: &mut Workspace,
    ) -> Result<NormalForm, Error> {
        let cells =
            sum.iter().filter_map(|(indices, value)| Some((*self.columns.numbers.get(indices)?, *value)));
        let Reduced { remainder, weights, .. } = self.echelon.reduce(cells, work)?;
        let unseen = sum.iter().filter(|term| !self.columns.numbers.contains_key(&term.0)).copied();
        let left =
            remainder.into_iter().map(|(column, value)| (self.columns.integrals[column as usize], value));
        let rows = weights.into_iter().map(|(row, weight)| (self.rows[row as usize], weight));
        Ok((left.chain(unseen).collect(), rows.collect()))
    }

    /// As [`normal_form`](Self::normal_form), with seeds added until only masters are left.
    pub(super) fn reduce(
        &mut self,
        sum: &[(Packed, Residue)],
        generator: &mut Generator,
        work: &mut Workspace,
    ) -> Result<NormalForm, Error> {
        let packing = generator.packing;
        let highest = sum.iter().map(|term| packing.shell(term.0).level()).fold(self.level, u32::max)
            + MOST_EXTRA_LEVELS;
        loop {
            let (left, rows) = self.normal_form(sum, work)?;
            let mut unreduced: Vec<Packed> =
                left.iter().map(|term| term.0).filter(|own| !self.masters.contains(own)).collect();
            if unreduced.is_empty() {
                return Ok((left, rows));
            }
            let shells: BTreeSet<Shell> = unreduced.iter().map(|&indices| packing.shell(indices)).collect();
            let is_outermost = |own: &&Shell| {
                !shells.iter().any(|other| other != *own && other.dots >= own.dots && other.rank >= own.rank)
            };
            let next = |shell: &Shell| {
                let moved = |&[dots, rank]: &[i32; 2]| {
                    Some(Shell {
                        dots: shell.dots.checked_add_signed(dots)?,
                        rank: shell.rank.saturating_add_signed(rank),
                    })
                };
                WIDENINGS
                    .iter()
                    .filter_map(moved)
                    .find(|wider| wider.level() <= highest && !self.shells.contains(wider))
            };
            let mut wider: Vec<Shell> = shells.iter().filter(is_outermost).filter_map(next).collect();
            if self.shells.is_empty() && generator.symmetries(self.sector).iter().any(|map| !map.can_map(1)) {
                // Numerators can reach the other sector only by way of dots.
                wider.push(Shell { dots: self.level, rank: 0 });
            }
            let outcome = match wider.is_empty() {
                true => Err(format!(
                    "seeds with up to {MOST_EXTRA_LEVELS} more dots and numerators do not reduce them"
                )),
                false => self.widen(wider, generator, work)?,
            };
            if let Err(cause) = outcome {
                unreduced.sort_by_key(|&indices| Reverse(packing.weight(indices)));
                return Err(self.unreduced(&unreduced, &cause, generator));
            }
            // More seeds may show that one of the masters is none.
            let masters = std::mem::take(&mut self.masters);
            self.masters = masters.into_iter().filter(|&master| !self.has_pivot(master)).collect();
        }
    }

    fn unreduced(&self, integrals: &[Packed], cause: &str, generator: &Generator) -> Error {
        let corner = generator.packing.integrals(generator.sectors.all[self.sector].lines, Shell::default());
        let integrals = if integrals.is_empty() { &corner } else { integrals };
        let names = some_of(
            integrals.iter().map(|&indices| generator.name(Integral { sector: self.sector, indices })),
        );
        Error::out_of_reach("the reduction", format!("these integrals are left unreduced: {names}; {cause}"))
    }

    /// Adds the seeds of the `wider` shells and of those below them, and returns the new rows that vanish. The
    /// inner error says why there is no room for them.
    fn widen(
        &mut self,
        wider: Vec<Shell>,
        generator: &mut Generator,
        work: &mut Workspace,
    ) -> Result<Result<Vec<Row>, String>, Error> {
        let (packing, lines) = (generator.packing, generator.sectors.all[self.sector].lines);
        if wider.iter().any(|shell| shell.dots.max(shell.rank) > packing.reach()) {
            return Ok(Err(format!(
                "a family of {} lines allows seeds with {} dots or numerators",
                packing.lines,
                packing.reach()
            )));
        }
        let seeds = |shell: &Shell| shell.and_below().map(|shell| packing.count(lines, shell)).sum::<f64>();
        let terms = wider.iter().map(seeds).fold(0.0, f64::max) * generator.terms_of_seed(self.sector) as f64;
        if let Err(error) = work.reserve("the list of their seeds", BYTES_PER_TERM * terms) {
            return Ok(Err(error.to_string()));
        }
        let mut rows = std::mem::take(&mut self.rows);
        for shell in wider.into_iter().flat_map(Shell::and_below).filter(|&shell| self.shells.insert(shell)) {
            // The image of a high numerator is long, and the masters are low.
            let has_symmetries = shell.rank <= 1 || shell.level() <= self.level;
            rows.extend(generator.rows(self.sector, shell, has_symmetries));
        }
        match self.eliminate(&rows, generator, work) {
            Err(error @ Error::TooLarge { .. }) => Ok(Err(error.to_string())),
            outcome => outcome.map(Ok),
        }
    }

    /// Starts again with `rows`, since their new integrals fall between the old ones. Returns those that vanish.
    fn eliminate(
        &mut self,
        rows: &[Row],
        generator: &mut Generator,
        work: &mut Workspace,
    ) -> Result<Vec<Row>, Error> {
        let (matrix, scalars) = (CutMatrix::new(rows, &self.masters, generator, work)?, &generator.scalars);
        let (point, mut vanished) =
            (Point::Known { kinematics: 0, dimension: scalars.values(DIMENSION)[0] }, Vec::new());
        self.echelon = RowEchelon::new(scalars.field(), matrix.width());
        for (row, cells) in matrix.at(point, scalars) {
            if self.echelon.add_row(cells, work)? { &mut self.rows } else { &mut vanished }.push(row);
        }
        self.columns = matrix.columns;
        Ok(vanished)
    }

    /// The shells of seeds that no other contains.
    pub(super) fn bounds(&self) -> impl Iterator<Item = Shell> {
        let has = |dots, rank| self.shells.contains(&Shell { dots, rank });
        self.shells
            .iter()
            .copied()
            .filter(move |&Shell { dots, rank }| !has(dots + 1, rank) && !has(dots, rank + 1))
    }
}
