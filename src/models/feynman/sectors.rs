//! The sectors that are not zero, in the order of elimination, and which of them are equal.

use std::collections::BTreeMap;

use ratlift::Error;
use ratlift::finite_field::Workspace;
use rustc_hash::{FxHashMap, FxHashSet};

use super::indices::lines_of;
use super::legs::{LegMap, Legs};
use super::scalars::Scalars;
use super::symanzik::{CanonicalForm, Symanzik};
use super::symmetry::{Symmetry, change_of_momenta};
use super::topology::Topology;

/// A sector with more lines has too many under it.
pub(super) const MOST_SECTOR_LINES: u32 = 16;

/// A family's number, and a set of its lines.
pub(super) type SectorName = (usize, u32);

pub(super) struct Sector {
    pub(super) family: usize,
    pub(super) lines: u32,
    /// The first sector that is equal to it, and so holds its masters. That may be itself.
    pub(super) representative: usize,
    /// The orders of its lines that give its canonical form.
    orders: Vec<Vec<usize>>,
}

/// A sector comes after those under it, and after its representative.
pub(super) struct Sectors {
    pub(super) all: Vec<Sector>,
    numbers: FxHashMap<SectorName, usize>,
    leg_maps: Vec<LegMap>,
}

/// The sectors under the `tops` that are not zero, each with its canonical form if it `needs_forms`.
fn survivors(
    tops: &[SectorName],
    needs_forms: bool,
    (topologies, legs): (&[Topology], &Legs),
    scalars: &mut Scalars,
    work: &mut Workspace,
) -> Result<Vec<(Sector, Option<CanonicalForm>)>, Error> {
    let (mut seen, mut found, mut bytes) = (FxHashSet::default(), Vec::new(), 0);
    for &(family, top) in tops {
        let topology = &topologies[family];
        let mut pending = Vec::new();
        pending.extend(seen.insert((family, top)).then(|| (top, Symanzik::of(topology, top, legs, scalars))));
        while let Some((lines, polynomial)) = pending.pop() {
            let is_declared = topology.zero_sectors.iter().any(|zero| lines & !zero == 0);
            if is_declared || topology.cuts & !lines != 0 || polynomial.is_scaleless(scalars.field(), work)? {
                continue;
            }
            let canonical = needs_forms.then(|| polynomial.canonical(topology.cuts, work)).transpose()?;
            let (form, orders) = canonical.unzip();
            let orders = orders.unwrap_or_default();
            bytes += form.as_ref().map_or(0, |form| size_of_val(&form.0[..])) + 256 * (orders.len() + 1);
            work.reserve("the list of sectors", bytes as f64)?;
            found.push((Sector { family, lines, representative: 0, orders }, form));
            let below = lines_of(lines).filter(|line| seen.insert((family, lines ^ 1 << line)));
            pending.extend(below.map(|line| (lines ^ 1 << line, polynomial.without(line))));
        }
    }
    Ok(found)
}

impl Sectors {
    /// Equal sectors are mapped onto one of the `favoured`, or else the first by family and number. With no such
    /// list, no symmetry is used.
    pub(super) fn under(
        tops: &[SectorName],
        favoured: Option<&[SectorName]>,
        (topologies, legs): (&[Topology], &Legs),
        scalars: &mut Scalars,
        work: &mut Workspace,
    ) -> Result<Self, Error> {
        let mut found = survivors(tops, favoured.is_some(), (topologies, legs), scalars, work)?;
        found.sort_by_cached_key(|(sector, _)| {
            let name = (sector.family, sector.lines);
            (sector.lines.count_ones(), !favoured.is_some_and(|favoured| favoured.contains(&name)), name)
        });
        let (mut firsts, mut all) = (FxHashMap::default(), Vec::new());
        for (number, (sector, form)) in found.into_iter().enumerate() {
            let representative = form.map_or(number, |form| *firsts.entry(form).or_insert(number));
            all.push(Sector { representative, ..sector });
        }
        let numbers =
            all.iter().enumerate().map(|(number, sector)| ((sector.family, sector.lines), number)).collect();
        Ok(Self { all, numbers, leg_maps: if favoured.is_some() { legs.maps(scalars) } else { Vec::new() } })
    }

    /// The place of a sector in the order, or `None` if it is zero.
    pub(super) fn number(&self, name: SectorName) -> Option<usize> {
        self.numbers.get(&name).copied()
    }

    /// The representatives that the integrals of these sectors can reduce to, ascending.
    pub(super) fn representatives_under(&self, numbers: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut is_reached = vec![false; self.all.len()];
        numbers.for_each(|number| is_reached[number] = true);
        for (number, sector) in self.all.iter().enumerate().rev() {
            if is_reached[number] {
                let below = lines_of(sector.lines)
                    .filter_map(|line| self.number((sector.family, sector.lines ^ 1 << line)));
                below.chain([sector.representative]).for_each(|other| is_reached[other] = true);
            }
        }
        (0..self.all.len())
            .filter(|&number| is_reached[number] && self.all[number].representative == number)
            .collect()
    }

    /// One map of a sector onto its representative. For a representative, generators of its maps onto itself.
    pub(super) fn symmetries(
        &self,
        number: usize,
        topologies: &[Topology],
        scalars: &mut Scalars,
    ) -> Vec<Symmetry> {
        let (source, is_mapped) = (&self.all[number], self.all[number].representative != number);
        let target = &self.all[source.representative];
        // One permutation for each first line that moves and its image generates the group (Sims).
        let mut classes: BTreeMap<Option<[usize; 2]>, Vec<Vec<[usize; 2]>>> = BTreeMap::new();
        for order in &source.orders {
            let lines: Vec<[usize; 2]> =
                order.iter().zip(&target.orders[0]).map(|(&from, &to)| [from, to]).collect();
            let first_move = lines.iter().copied().find(|[from, to]| from != to);
            if is_mapped || first_move.is_some() {
                classes.entry(first_move.filter(|_| !is_mapped)).or_default().push(lines);
            }
        }
        let families = [source, target].map(|sector| &topologies[sector.family]);
        let best = |mut class: Vec<Vec<[usize; 2]>>| {
            let mut changes =
                class.iter().map(|lines| change_of_momenta(families, lines, &self.leg_maps, scalars));
            let found = changes.by_ref().enumerate().find(|(_, images)| images.is_some());
            let (place, images) = found.unwrap_or((0, None));
            Symmetry { family: target.family, lines: class.swap_remove(place), images }
        };
        classes.into_values().map(best).collect()
    }
}
