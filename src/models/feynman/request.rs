//! What a reduction is asked for, checked against its families: targets, preferred masters and relations.

use ratlift::Error;
use ratlift::finite_field::Workspace;

use super::super::excerpt::{Excerpt, some_of};
use super::formulas::Symbols;
use super::indices::{Packed, Packing, Shell};
use super::lists::{self, Listed, Source};
use super::scalars::{ONE, Scalar, Scalars};
use super::sectors::{MOST_SECTOR_LINES, SectorName};
use super::topology::{Topology, sector};

/// What one target takes in the system and in the answer, at least.
const BYTES_PER_TARGET: f64 = 1e3;

/// A family's number and the indices. It may be zero.
pub(super) type Named = (usize, Packed);

#[derive(Clone, Debug)]
pub(super) enum Targets {
    /// With the family of the integrals that name none.
    List(Source, Option<Excerpt>),
    Range(IndexRange),
}

/// All integrals in and under some sectors, within bounds on their indices.
#[derive(Clone, Debug, Default)]
pub(super) struct IndexRange {
    /// If there are none, all families, or their top sectors.
    pub(super) families: Vec<Excerpt>,
    pub(super) sectors: Vec<Excerpt>,
    /// The most that the positive indices add up to, the dots, and the rank.
    pub(super) positive: u32,
    pub(super) dots: u32,
    pub(super) rank: u32,
}

/// A preferred master, or a relation.
pub(super) struct Stated {
    pub(super) place: Excerpt,
    pub(super) terms: Vec<(Named, Scalar)>,
    /// Whether it was written with coefficients.
    pub(super) is_sum: bool,
}

pub(super) struct Families<'a> {
    pub(super) topologies: &'a [Topology],
    pub(super) packing: Packing,
}

impl Families<'_> {
    fn number(&self, name: &str, place: &Excerpt) -> Result<usize, Error> {
        let found = self.topologies.iter().position(|topology| topology.name == name);
        found.or((name.is_empty() && self.topologies.len() == 1).then_some(0)).ok_or_else(|| {
            let known = some_of(self.topologies.iter().map(|topology| &topology.name));
            place.error(format_args!("{} names no known family; there are: {known}", place.quoted()))
        })
    }

    /// Fails unless the sector lies under a top sector of its family, and is small enough.
    pub(super) fn check_sector(&self, (family, lines): SectorName, place: &Excerpt) -> Result<(), Error> {
        let (Topology { name, top_sectors: tops, .. }, what) = (&self.topologies[family], || place.quoted());
        if !tops.is_empty() && tops.iter().all(|top| lines & !top != 0) {
            let tops = some_of(tops.iter());
            Err(place.error(format_args!(
                "{} is in sector {lines}, outside the top sectors of `{name}`: {tops}",
                what()
            )))
        } else if lines.count_ones() > MOST_SECTOR_LINES {
            Err(place.error(format_args!(
                "{} has more than the limit of {MOST_SECTOR_LINES} lines in a sector",
                what()
            )))
        } else {
            Ok(())
        }
    }

    pub(super) fn integral(&self, family: &str, indices: &[i32], place: &Excerpt) -> Result<Named, Error> {
        let (family, lines, reach) = (self.number(family, place)?, self.packing.lines, self.packing.reach());
        if indices.len() != lines {
            let (what, found) = (place.quoted(), indices.len());
            return Err(place
                .error(format_args!("{what} has {found} indices, and its family has {lines} propagators")));
        }
        let size = |sign: i32| {
            indices
                .iter()
                .filter(move |index| index.signum() == sign)
                .map(|index| u64::from(index.unsigned_abs()))
        };
        if size(1).map(|index| index - 1).sum::<u64>().max(size(-1).sum()) > u64::from(reach) {
            let cause = format!("a family of {lines} lines allows {reach} dots or numerators");
            return Err(Error::out_of_reach(
                "the reduction",
                format!("{} is left unreduced: {cause}", place.quoted()),
            ));
        }
        let packed = self.packing.pack(indices.iter().copied().enumerate());
        self.check_sector((family, self.packing.sector(packed)), place).map(|()| (family, packed))
    }

    fn listed(&self, listed: &Listed, default: Option<&Excerpt>) -> Result<Named, Error> {
        let family = default.filter(|_| listed.family.is_empty()).map_or(&*listed.family, Excerpt::text);
        self.integral(family, &listed.indices, &listed.place)
    }

    /// The sectors that `range` names.
    pub(super) fn sectors(&self, range: &IndexRange) -> Result<Vec<SectorName>, Error> {
        let named = range
            .families
            .iter()
            .map(|name| self.number(name.text(), name))
            .collect::<Result<Vec<_>, _>>()?;
        let mut sectors = Vec::new();
        for family in if named.is_empty() { (0..self.topologies.len()).collect() } else { named } {
            if range.sectors.is_empty() {
                sectors.extend(self.tops(family)?);
            }
            for text in &range.sectors {
                sectors.push((family, sector(text, self.packing.lines)?));
                self.check_sector(sectors[sectors.len() - 1], text)?;
            }
        }
        Ok(sectors)
    }

    /// The top sectors of `family`, or else the one with all lines.
    pub(super) fn tops(&self, family: usize) -> Result<Vec<SectorName>, Error> {
        let Topology { name, top_sectors, .. } = &self.topologies[family];
        let (all, name) = ([self.packing.all_lines()], Excerpt::given(name));
        let tops = if top_sectors.is_empty() { &all } else { &top_sectors[..] }.iter();
        tops.map(|&top| self.check_sector((family, top), &name).map(|()| (family, top))).collect()
    }

    pub(super) fn targets(&self, targets: &Targets, work: &mut Workspace) -> Result<Vec<Named>, Error> {
        let range = match targets {
            Targets::Range(range) => range,
            Targets::List(source, family) => {
                family.iter().try_for_each(|name| self.number(name.text(), name).map(drop))?;
                return lists::read(&source.read()?, false)?
                    .iter()
                    .map(|one| self.listed(one, family.as_ref()))
                    .collect();
            }
        };
        let (mut found, reach) = (Vec::new(), self.packing.reach());
        for (family, top) in self.sectors(range)? {
            let under = std::iter::successors(Some(top), |&lines| Some(lines.checked_sub(1)? & top));
            for lines in Vec::from_iter(under.filter(|&lines| lines != 0)).into_iter().rev() {
                let Some(dots) = range.positive.checked_sub(lines.count_ones()) else { continue };
                let bounds = Shell { dots: dots.min(range.dots), rank: range.rank };
                if bounds.dots.max(bounds.rank) > reach {
                    let cause =
                        format!("a family of {} lines allows {reach} dots or numerators", self.packing.lines);
                    return Err(Error::out_of_reach(
                        "the reduction",
                        format!("the range of targets is too wide: {cause}"),
                    ));
                }
                for shell in bounds.and_below() {
                    work.reserve(
                        "the list of targets",
                        BYTES_PER_TARGET * (found.len() as f64 + self.packing.count(lines, shell)),
                    )?;
                    work.proceed(1 << 8)?;
                    found.extend(
                        self.packing.integrals(lines, shell).into_iter().map(|indices| (family, indices)),
                    );
                }
            }
        }
        Ok(found)
    }

    /// The sums of `source`, each of which ends at an empty line. An integral with no coefficient stands alone if
    /// the list `is_of_masters`.
    pub(super) fn sums(
        &self,
        source: &Source,
        is_of_masters: bool,
        symbols: &Symbols,
        scalars: &mut Scalars,
    ) -> Result<Vec<Stated>, Error> {
        let mut sums: Vec<Stated> = Vec::new();
        for listed in lists::read(&source.read()?, true)? {
            let coefficient =
                listed.coefficient.as_ref().map(|text| symbols.coefficient(text, scalars)).transpose()?;
            let (term, is_sum) = (
                (self.listed(&listed, None)?, coefficient.unwrap_or(ONE)),
                coefficient.is_some() || !is_of_masters,
            );
            match sums.last_mut().filter(|last| last.is_sum && !listed.follows_gap) {
                Some(sum) if is_sum => sum.terms.push(term),
                _ => sums.push(Stated { place: listed.place, terms: vec![term], is_sum }),
            }
        }
        Ok(sums)
    }
}
