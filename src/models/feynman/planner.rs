//! The stages of a reduction, from its definitions to the equations that it needs.

use ratlift::finite_field::Workspace;
use ratlift::text::Note;
use ratlift::{Error, Options};
use rustc_hash::FxHashSet;

use super::super::excerpt::{some_of, unplaced};
use super::descent::{Reducer, Sum};
use super::formulas::{Expand, Symbols, check_name};
use super::good_basis::good_basis;
use super::indices::{Packing, Shell};
use super::legs::Legs;
use super::masters::{Combination, MOST_RELATION_LEVEL, Master, Masters};
use super::plan::singular_dimension;
use super::request::{Families, Named, Stated};
use super::rows::{Generator, Integral, Row};
use super::scalars::{ONE, Scalars};
use super::sectors::{SectorName, Sectors};
use super::system::{Free, SUM_NAME, System};
use super::topology::Topology;
use super::{Basis, Plan, Reduction};

/// The input, checked.
struct Definitions<'a> {
    reduction: &'a Reduction,
    scalars: Scalars,
    symbols: Symbols,
    legs: Legs,
    topologies: Vec<Topology>,
    preferred: Vec<Stated>,
    relations: Vec<Stated>,
}

/// The masters of the cuts, and what else decides the basis.
struct Survey {
    reducer: Reducer,
    symbols: Symbols,
    vanished: Vec<Row>,
    preferred: Vec<Stated>,
    relations: Vec<Combination>,
    /// The preferred masters, and then those that are chosen to replace some of the cuts'.
    candidates: Vec<Combination>,
    notes: Vec<Note>,
}

pub(super) fn masters(reduction: &Reduction, expand: Expand, options: &Options) -> Result<Basis, Error> {
    let work = &mut Workspace::new(options);
    let definitions = Definitions::new(reduction, expand, work)?;
    let mut sectors = definitions.seeded_sectors()?;
    if sectors.is_empty() {
        sectors = definitions.families().sectors(&Default::default())?;
    }
    let mut survey = definitions.survey(sectors, work)?;
    let (masters, _) = survey.settle(None, work)?;
    Ok(survey.basis(&masters).0)
}

pub(super) fn plan(reduction: &Reduction, expand: Expand, options: &Options) -> Result<Plan, Error> {
    let work = &mut Workspace::new(options);
    let definitions = Definitions::new(reduction, expand, work)?;
    let (families, mut targets) = (definitions.families(), Vec::new());
    let amplitude = reduction.amplitude.as_ref();
    let mut system = System::new(&definitions.symbols, amplitude, &families, &mut targets)?;
    for list in reduction.targets.iter().filter(|_| amplitude.is_none()) {
        targets.extend(families.targets(list, work)?);
    }
    let mut seen = FxHashSet::default();
    targets.retain(|&target| seen.insert(target));
    if targets.is_empty() && amplitude.is_none() {
        return Err(unplaced("no integral is wanted; name some with option `want`"));
    }

    let sectors =
        targets.iter().map(|&(family, indices)| (family, families.packing.sector(indices))).collect();
    let mut survey = definitions.survey(sectors, work)?;
    let (masters, rows) = survey.settle(Some(&targets), work)?;
    let (basis, free) = survey.basis(&masters);

    work.begin("building the equations")?;
    let Survey { reducer: Reducer { mut generator, .. }, mut relations, .. } = survey;
    let terms: usize = rows.iter().map(|row| generator.terms_of_seed(row.seed.sector).min(32)).sum();
    work.reserve("the system", 64.0 * terms as f64)?;
    for &row in rows.iter().chain(&masters.hidden) {
        work.proceed(1 << 11)?;
        relations.push(generator.equation(row));
    }
    let names = system.add_targets(&targets, &generator);
    let equations = system.finish(&relations, &free, &generator)?;
    work.explain(format_args!("equations: {}, in {} integrals", equations.len(), equations.unknowns().len()));
    Ok(Plan { basis, equations, targets: names, has_amplitude: amplitude.is_some() })
}

impl<'a> Definitions<'a> {
    fn new(reduction: &'a Reduction, expand: Expand, work: &mut Workspace) -> Result<Self, Error> {
        work.begin("reading the families")?;
        let mut scalars = Scalars::new(work);
        let symbols =
            Symbols::new(&reduction.kinematics, reduction.reader.clone(), expand, &mut scalars, work)?;
        let (legs, mut topologies) =
            (Legs::new(&reduction.kinematics, &symbols, &mut scalars)?, Vec::<Topology>::new());
        for family in &reduction.families {
            check_name(
                &family.name,
                topologies.iter().map(|other| &*other.name).chain(symbols.names()).chain([SUM_NAME]),
            )?;
            if topologies.first().is_some_and(|first| first.loops != family.loops.len()) {
                return Err(family.name.error("all families must have the same number of loops"));
            }
            topologies.push(Topology::new(family, &legs, &symbols, &mut scalars)?);
        }
        let first = topologies.first().ok_or_else(|| unplaced("there is no family"))?;
        let families = Families { topologies: &topologies, packing: Packing::new(first.lines.len()) };
        let [mut preferred, mut relations] = [Vec::new(), Vec::new()];
        for source in &reduction.preferred {
            preferred.extend(families.sums(source, true, &symbols, &mut scalars)?);
        }
        for source in &reduction.relations {
            relations.extend(families.sums(source, false, &symbols, &mut scalars)?);
        }
        Ok(Self { reduction, scalars, symbols, legs, topologies, preferred, relations })
    }

    fn families(&self) -> Families<'_> {
        Families { topologies: &self.topologies, packing: Packing::new(self.topologies[0].lines.len()) }
    }

    fn seeded_sectors(&self) -> Result<Vec<SectorName>, Error> {
        let sectors = self.reduction.seeded.iter().map(|range| self.families().sectors(range));
        Ok(sectors.collect::<Result<Vec<_>, _>>()?.concat())
    }

    /// Finds the masters on the cuts of the `wanted` sectors, and of those under them.
    fn survey(mut self, mut wanted: Vec<SectorName>, work: &mut Workspace) -> Result<Survey, Error> {
        work.begin("finding zero sectors and symmetries")?;
        let packing = self.families().packing;
        let sectors_of = |stated: &Stated| {
            stated
                .terms
                .iter()
                .map(|&((family, indices), _)| (family, packing.sector(indices)))
                .collect::<Vec<_>>()
        };
        let favoured: Vec<SectorName> = self.preferred.iter().flat_map(sectors_of).collect();
        wanted.extend(self.relations.iter().flat_map(sectors_of).chain(favoured.iter().copied()));
        wanted.sort_unstable();
        wanted.dedup();
        // Sectors are compared under all tops, so that the masters' names do not depend on the targets.
        let mut tops = self.seeded_sectors()?;
        for (family, _) in
            self.topologies.iter().enumerate().filter(|(_, topology)| !topology.top_sectors.is_empty())
        {
            tops.extend(self.families().tops(family)?);
        }
        tops.extend(wanted.iter().rev());
        tops.retain(|top| wanted.last().is_some_and(|last| top.0 <= last.0));
        let choice = self.reduction.has_symmetries.then_some(&favoured[..]);
        let sectors = Sectors::under(&tops, choice, (&self.topologies, &self.legs), &mut self.scalars, work)?;
        let unique = sectors.representatives_under(wanted.iter().filter_map(|&name| sectors.number(name)));
        work.explain(format_args!(
            "sectors: {} are not zero; {} are needed, up to symmetries",
            sectors.all.len(),
            unique.len()
        ));

        work.begin("finding the masters")?;
        let (reducer, mut vanished) =
            Reducer::survey(&unique, Generator::new(self.topologies, sectors, self.scalars), work)?;
        vanished.retain(|row| packing.shell(row.seed.indices).level() <= MOST_RELATION_LEVEL);
        let combination = |stated: &Stated| -> Combination {
            let integral =
                |&((family, indices), factor)| Some((reducer.generator.integral(family, indices)?, factor));
            stated.terms.iter().filter_map(integral).collect()
        };
        let [candidates, relations] =
            [&self.preferred, &self.relations].map(|list| list.iter().map(combination).collect());
        let Self { symbols, preferred, reduction, .. } = self;
        let mut survey = Survey {
            reducer,
            symbols,
            vanished,
            preferred,
            relations,
            candidates,
            notes: reduction.notes.clone(),
        };
        if survey.symbols.have_variables(&survey.reducer.generator.scalars) {
            survey.improve(work)?;
        }
        Ok(survey)
    }
}

impl Survey {
    /// Seeks a good basis for each sector in which the user prefers no master.
    fn improve(&mut self, work: &mut Workspace) -> Result<(), Error> {
        work.begin("choosing the basis")?;
        let Reducer { generator, cuts } = &mut self.reducer;
        let leading = |sum: &Combination| {
            sum.iter().map(|term| generator.sectors.all[term.0.sector].representative).max()
        };
        let (taken, mut failed): (Vec<usize>, _) =
            (self.candidates.iter().filter_map(leading).collect(), Vec::new());
        for (&sector, cut) in
            cuts.iter_mut().filter(|(sector, cut)| !cut.masters.is_empty() && !taken.contains(sector))
        {
            let (basis, is_good) = good_basis(sector, cut, generator, work)?;
            if basis != cut.masters {
                self.candidates
                    .extend(basis.iter().map(|&indices| vec![(Integral { sector, indices }, ONE)]));
            }
            failed.extend((!is_good).then(|| generator.name(Integral { sector, indices: basis[0] })));
        }
        if !failed.is_empty() {
            let failed = some_of(failed.iter());
            let message = format!(
                "no basis was found in which no denominator mixes `d` with the kinematics, for the sectors of {failed}"
            );
            self.notes.push(Note::new(message, None));
        }
        Ok(())
    }

    /// The basis, and the rows that reduce the `targets` to it.
    fn settle(
        &mut self,
        targets: Option<&[Named]>,
        work: &mut Workspace,
    ) -> Result<(Masters, Vec<Row>), Error> {
        loop {
            work.begin("relating the masters")?;
            let on_cuts = self.reducer.masters().len();
            let masters =
                Masters::choose(&self.vanished, &self.relations, &self.candidates, &mut self.reducer, work)?;
            let rows = targets.map(|targets| self.rows(targets, &masters.hidden, work)).transpose()?;
            // Wider seeds may have shown that some master is none.
            if self.reducer.masters().len() == on_cuts {
                work.explain(format_args!(
                    "masters: {}, of {on_cuts} on the maximal cuts",
                    masters.basis.len()
                ));
                return Ok((masters, rows.unwrap_or_default()));
            }
        }
    }

    fn rows(&mut self, targets: &[Named], hidden: &[Row], work: &mut Workspace) -> Result<Vec<Row>, Error> {
        work.begin("choosing the seeds")?;
        let (field, reducer) = (self.reducer.generator.scalars.field().clone(), &mut self.reducer);
        let stated = self.candidates.iter().chain(&self.relations).flatten().map(|term| term.0);
        let integrals =
            targets.iter().filter_map(|&(family, indices)| reducer.generator.integral(family, indices));
        let mut sum: Sum =
            integrals.chain(stated).map(|integral| (integral, work.random_unit(&field))).collect();
        hidden.iter().for_each(|&row| sum.extend(reducer.multiple(row, work.random_unit(&field))));
        let rows = reducer.reduce(sum, work)?.rows;
        let most = |size: fn(Shell) -> u32| {
            reducer.cuts.values().flat_map(|cut| cut.bounds()).map(size).max().unwrap_or(0)
        };
        work.explain(format_args!(
            "seeds: up to {} dots, and up to rank {}",
            most(|shell| shell.dots),
            most(|shell| shell.rank)
        ));
        match self.symbols.fixed_dimension {
            Some(dimension) if !reducer.is_regular(&rows, dimension, work)? => Err(singular_dimension()),
            _ => Ok(rows),
        }
    }

    /// The masters by their names, and as the system will hold them.
    fn basis(&self, masters: &Masters) -> (Basis, Vec<Free>) {
        let free = |&master: &Master| match master {
            Master::OfCut(integral) => (true, Free::Integral(integral)),
            Master::Candidate(number) => match self.preferred.get(number) {
                Some(stated) if stated.is_sum => {
                    let count = self.preferred[..=number].iter().filter(|other| other.is_sum).count();
                    (false, Free::Sum(count, self.candidates[number].clone()))
                }
                stated => (stated.is_none(), Free::Integral(self.candidates[number][0].0)),
            },
        };
        let (generator, mut free): (_, Vec<_>) =
            (&self.reducer.generator, masters.basis.iter().map(free).collect());
        free.sort_by_key(|(is_chosen, free)| match free {
            Free::Integral(integral) if *is_chosen => Some(generator.weight(*integral)),
            _ => None,
        });
        let free: Vec<Free> = free.into_iter().map(|pair| pair.1).collect();

        let mut notes = self.notes.clone();
        let is_repeated = |number: usize| self.candidates[..number].contains(&self.candidates[number]);
        let unused = (0..self.preferred.len())
            .filter(|&number| !masters.basis.contains(&Master::Candidate(number)) && !is_repeated(number));
        let unused: Vec<_> = unused.map(|number| &self.preferred[number].place).collect();
        notes.extend(unused.first().map(|first| {
            let names = some_of(unused.iter().map(|place| place.quoted()));
            first.note(format_args!(
                "these preferred masters are zero or depend on earlier ones, and are not used: {names}"
            ))
        }));
        (Basis { masters: free.iter().map(|free| free.name(generator)).collect(), notes }, free)
    }
}
