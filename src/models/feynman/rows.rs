//! The equations of a reduction, each known by its seed and generated when it is needed.

use ratlift::finite_field::Residue;

use super::identities::{Identity, identities};
use super::indices::{Packed, Packing, Shell, Weight, lines_of};
use super::scalars::{ONE, Scalar, Scalars, ZERO};
use super::sectors::Sectors;
use super::symmetry::Symmetry;
use super::topology::Topology;

/// An integral that is not zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Integral {
    /// Its sector's place in the order.
    pub(super) sector: usize,
    pub(super) indices: Packed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Template {
    /// The seed equals its image under this symmetry of its sector.
    Symmetry(usize),
    Identity(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Row {
    pub(super) seed: Integral,
    pub(super) template: Template,
}

/// `factor·coefficient` times the integral with these `indices`.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) indices: Packed,
    pub(super) factor: i32,
    pub(super) coefficient: Scalar,
}

/// Everything that equations are made of.
pub(super) struct Generator {
    pub(super) scalars: Scalars,
    pub(super) packing: Packing,
    pub(super) topologies: Vec<Topology>,
    pub(super) sectors: Sectors,
    /// For each family.
    identities: Vec<Vec<Identity>>,
    /// For each sector, once it has been asked for.
    symmetries: Vec<Option<Vec<Symmetry>>>,
}

/// As in `F[1,0,-2]`.
pub(super) fn spell(family: &str, indices: impl Iterator<Item = i32>) -> String {
    format!("{family}[{}]", indices.map(|index| index.to_string()).collect::<Vec<_>>().join(","))
}

impl Generator {
    pub(super) fn new(topologies: Vec<Topology>, sectors: Sectors, mut scalars: Scalars) -> Self {
        let identities = topologies.iter().map(|topology| identities(topology, &mut scalars)).collect();
        let (packing, symmetries) =
            (Packing::new(topologies[0].lines.len()), sectors.all.iter().map(|_| None).collect());
        Self { scalars, packing, topologies, sectors, identities, symmetries }
    }

    /// `None` if it is zero.
    pub(super) fn integral(&self, family: usize, indices: Packed) -> Option<Integral> {
        Some(Integral { sector: self.sectors.number((family, self.packing.sector(indices)))?, indices })
    }

    pub(super) fn name(&self, integral: Integral) -> String {
        let family = &self.topologies[self.sectors.all[integral.sector].family];
        spell(&family.name, self.packing.indices(integral.indices))
    }

    /// Its place in Laporta's order.
    pub(super) fn weight(&self, integral: Integral) -> (usize, Weight) {
        (integral.sector, self.packing.weight(integral.indices))
    }

    pub(super) fn is_mapped(&self, sector: usize) -> bool {
        self.sectors.all[sector].representative != sector
    }

    pub(super) fn symmetries(&mut self, sector: usize) -> &[Symmetry] {
        let Self { sectors, topologies, scalars, symmetries, .. } = self;
        symmetries[sector].get_or_insert_with(|| sectors.symmetries(sector, topologies, scalars))
    }

    /// The number of terms in the identities of one seed of `sector`.
    pub(super) fn terms_of_seed(&self, sector: usize) -> usize {
        self.identities[self.sectors.all[sector].family].iter().map(Vec::len).sum()
    }

    /// The rows of all seeds of `sector` in `shell`.
    pub(super) fn rows(&mut self, sector: usize, shell: Shell, has_symmetries: bool) -> Vec<Row> {
        let (family, lines) = (self.sectors.all[sector].family, self.sectors.all[sector].lines);
        let mut templates: Vec<Template> =
            (0..self.identities[family].len()).map(Template::Identity).collect();
        let usable = self
            .symmetries(sector)
            .iter()
            .enumerate()
            .filter(|(_, map)| has_symmetries && map.can_map(shell.rank));
        templates.extend(usable.map(|(number, _)| Template::Symmetry(number)));
        let seeds =
            self.packing.integrals(lines, shell).into_iter().map(|indices| Integral { sector, indices });
        seeds.flat_map(|seed| templates.iter().map(move |&template| Row { seed, template })).collect()
    }

    /// The value of `cell` at the point where equations are chosen.
    pub(super) fn value(&self, cell: Cell) -> Residue {
        let field = self.scalars.field();
        field.mul(field.integer(cell.factor.into()), self.scalars.values(cell.coefficient)[0])
    }

    /// Appends the terms of `row` that are in its seed's sector: the row on the maximal cut.
    pub(super) fn on_cut(&mut self, row: Row, cells: &mut Vec<Cell>) {
        let (Row { seed, template }, packing) = (row, self.packing);
        let lines = self.sectors.all[seed.sector].lines;
        let undotted = lines_of(lines).filter(|&line| packing.index(seed.indices, line) == 1);
        match template {
            Template::Identity(number) => {
                self.identity(seed, number, undotted.map(|line| 1 << line).sum(), cells)
            }
            Template::Symmetry(number) => {
                cells.push(Cell { indices: seed.indices, factor: 1, coefficient: ONE });
                if !self.is_mapped(seed.sector) {
                    let (symmetry, undotted) =
                        (self.symmetry(seed.sector, number), undotted.collect::<Vec<_>>());
                    let dropped = symmetry
                        .lines
                        .iter()
                        .filter(|[from, _]| undotted.contains(from))
                        .map(|[_, to]| 1 << to)
                        .sum();
                    let image = self.image(seed, number, dropped);
                    cells.extend(image.filter(|cell| packing.sector(cell.indices) == lines));
                }
            }
        }
    }

    /// All terms of `row` that are not zero integrals. Those of one integral add up.
    pub(super) fn terms(&mut self, Row { seed, template }: Row) -> Vec<(Integral, Cell)> {
        let (mut cells, mut terms) = (Vec::new(), Vec::new());
        let family = match template {
            Template::Identity(number) => {
                self.identity(seed, number, 0, &mut cells);
                self.sectors.all[seed.sector].family
            }
            Template::Symmetry(number) => {
                terms.push((seed, Cell { indices: seed.indices, factor: 1, coefficient: ONE }));
                cells.extend(self.image(seed, number, 0));
                self.symmetry(seed.sector, number).family
            }
        };
        terms.extend(cells.into_iter().filter_map(|cell| Some((self.integral(family, cell.indices)?, cell))));
        terms
    }

    /// `row` with one coefficient for each integral.
    pub(super) fn equation(&mut self, row: Row) -> Vec<(Integral, Scalar)> {
        let (mut terms, mut equation) = (self.terms(row), Vec::new());
        terms.sort_by_key(|term| term.0);
        for parts in terms.chunk_by(|a, b| a.0 == b.0) {
            let coefficient = parts.iter().fold(ZERO, |sum, (_, cell)| {
                let factor = self.scalars.integer(cell.factor.into());
                self.scalars.mul_add(sum, factor, cell.coefficient)
            });
            equation.extend((coefficient != ZERO).then_some((parts[0].0, coefficient)));
        }
        equation
    }

    fn symmetry(&mut self, sector: usize, number: usize) -> &Symmetry {
        &self.symmetries(sector)[number]
    }

    /// Minus the image of `seed`, without the terms that lower one of the `dropped` lines.
    fn image(&mut self, seed: Integral, number: usize, dropped: u32) -> impl Iterator<Item = Cell> + use<> {
        let Self { sectors, topologies, scalars, symmetries, packing, .. } = self;
        let symmetries = symmetries[seed.sector]
            .get_or_insert_with(|| sectors.symmetries(seed.sector, topologies, scalars));
        let image = symmetries[number].image(seed.indices, dropped, *packing, scalars);
        image.map(|(indices, coefficient)| Cell { indices, factor: -1, coefficient })
    }

    /// Appends the terms of an identity at `seed`, without those that lower one of the `dropped` lines.
    fn identity(&self, seed: Integral, number: usize, dropped: u32, cells: &mut Vec<Cell>) {
        let step = |line: Option<usize>| line.map_or(0, |line| self.packing.step(line));
        for term in &self.identities[self.sectors.all[seed.sector].family][number] {
            let factor = term.raised.map_or(1, |line| self.packing.index(seed.indices, line));
            let is_dropped =
                term.lowered != term.raised && term.lowered.is_some_and(|line| dropped >> line & 1 == 1);
            if factor != 0 && !is_dropped {
                let indices = seed.indices + step(term.raised) - step(term.lowered);
                cells.push(Cell { indices, factor, coefficient: term.coefficient });
            }
        }
    }
}
