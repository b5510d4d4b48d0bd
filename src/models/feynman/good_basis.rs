//! Masters in which no denominator mixes the dimension with the kinematics (Smirnov and Smirnov,
//! arXiv:2002.08042; Usovitsch, arXiv:2002.08173).
//!
//! Such a denominator is a factor of the determinant that takes a good basis to the present one. Exchanging a
//! master for another integral multiplies that determinant by the master's coefficient in that integral. So the
//! search takes the exchange that removes the most, until nothing is left. One sector's cut is enough for that.
//!
//! A coefficient is found as a function of `d` at two points of the kinematics. The factors that differ between
//! the two are the mixed ones.

use ratlift::Error;
use ratlift::finite_field::{Residue, Samples, Workspace};

use super::coefficients::{Coefficients, Exchange, Table, dot, exchange};
use super::cut::Cut;
use super::cut_matrix::{CutMatrix, Point};
use super::indices::{Packed, Shell};
use super::poles::fewer_poles;
use super::rows::Generator;

/// The values of `d` at first, and at most.
const FIRST_SAMPLES: usize = 8;
const MOST_SAMPLES: usize = 256;

/// A new master has at most this level, unless the old ones are higher.
const MOST_NEW_LEVEL: u32 = 2;

struct Search<'a> {
    coefficients: &'a Coefficients<'a>,
    samples: &'a Samples,
    /// For each value of `d`, at the two points of the kinematics.
    tables: Vec<[Table; 2]>,
    exchanges: Vec<Exchange>,
}

impl Search<'_> {
    /// The degrees in `d` of the mixed factors above and below, or `None` if the samples are too few.
    fn mixed_degrees(&self, value: impl Fn(&Table) -> Residue) -> Option<[usize; 2]> {
        let fraction = |point: usize| {
            self.samples.fraction(&self.tables.iter().map(|pair| value(&pair[point])).collect::<Vec<_>>())
        };
        let (first, second) = (fraction(0)?, fraction(1)?);
        Some([0, 1].map(|side| {
            first[side].degree() - first[side].gcd(&second[side], self.coefficients.scalars.field()).degree()
        }))
    }

    /// The masters that have a mixed denominator in some coefficient, or `None` if the degrees are too high to tell.
    fn bad_masters(&mut self, work: &mut Workspace) -> Result<Option<Vec<usize>>, Error> {
        let (field, mut bad) = (self.coefficients.scalars.field(), Vec::new());
        let weights: Vec<Residue> =
            self.coefficients.tested.iter().map(|_| work.random_unit(field)).collect();
        for master in 0..self.coefficients.masters.len() {
            let sum = |table: &Table| dot(field, &weights, table[master].iter().copied());
            let [_, below] = loop {
                let known = self.tables.len();
                match (known > 0).then(|| self.mixed_degrees(sum)).flatten() {
                    Some(degrees) => break degrees,
                    None if known == MOST_SAMPLES => return Ok(None),
                    None => {}
                }
                for index in known..(known + known / 2).clamp(FIRST_SAMPLES, MOST_SAMPLES) {
                    let mut at = |kinematics| {
                        let point = Point::Known { kinematics, dimension: self.samples.point(index) };
                        self.coefficients.table(point, &self.exchanges, work)
                    };
                    let pair = [at(0)?, at(1)?];
                    self.tables.push(pair);
                }
            };
            bad.extend((below > 0).then_some(master));
        }
        Ok(Some(bad))
    }

    /// Exchanges `masters` for `candidates` until no mixed denominator is left. Gives all exchanges up to the best
    /// basis that was found, and whether that has none.
    fn unmix(
        mut self,
        (masters, candidates): (&[Packed], &[Packed]),
        work: &mut Workspace,
    ) -> Result<(Vec<Exchange>, bool), Error> {
        let mut visited = vec![basis_after(masters, candidates, &self.exchanges)];
        let (mut excess, mut best) = (0, (0, self.exchanges.len()));
        // An exchange may make things worse, as the way out of a local minimum.
        while visited.len() <= 4 * (masters.len() + 1) {
            let Some(bad) = self.bad_masters(work)? else { break };
            if bad.is_empty() {
                return Ok((self.exchanges, true));
            }
            work.proceed((8 * bad.len() * candidates.len() * self.tables.len().pow(2)) as u64)?;
            let basis = &visited[visited.len() - 1];
            let change = |pair @ [master, integral]: Exchange| {
                let [above, below] = self.mixed_degrees(|table| table[master][integral])?;
                let next = basis_after(basis, candidates, &[pair]);
                let is_new = !visited.iter().any(|other| next.iter().all(|master| other.contains(master)));
                (below > 0 && is_new).then_some((above as isize - below as isize, pair, next))
            };
            // The hardest master goes first, so that the corner stays if it can.
            let pairs = (0..candidates.len())
                .flat_map(|integral| bad.iter().rev().map(move |&master| [master, integral]));
            let Some((change, pair, next)) = pairs.filter_map(change).min_by_key(|choice| choice.0) else {
                break;
            };
            self.tables
                .iter_mut()
                .flatten()
                .for_each(|table| exchange(table, pair, self.coefficients.scalars.field()));
            self.exchanges.push(pair);
            excess += change;
            best = best.min((excess, self.exchanges.len()));
            visited.push(next);
        }
        self.exchanges.truncate(best.1);
        Ok((self.exchanges, false))
    }
}

/// The best basis that is found for the sector of `cut`, and whether it is a good one.
pub(super) fn good_basis(
    sector: usize,
    cut: &mut Cut,
    generator: &mut Generator,
    work: &mut Workspace,
) -> Result<(Vec<Packed>, bool), Error> {
    let (packing, lines) = (generator.packing, generator.sectors.all[sector].lines);
    let highest = cut.masters.iter().map(|&master| packing.shell(master).level()).max().unwrap_or(0);
    // Of two exchanges that are equally good, the earlier wins.
    let shells =
        (0..=highest + 1).flat_map(|level| (0..=level).map(move |rank| Shell { dots: level - rank, rank }));
    let tested: Vec<Packed> = shells.flat_map(|shell| packing.integrals(lines, shell)).collect();
    let sum: Vec<_> =
        tested.iter().map(|&indices| (indices, work.random_unit(generator.scalars.field()))).collect();
    let rows: Vec<_> = cut.reduce(&sum, generator, work)?.1.into_iter().map(|row| row.0).collect();
    let matrix = CutMatrix::new(&rows, &cut.masters, generator, work)?;
    let columns =
        |integrals: &[Packed]| integrals.iter().map(|indices| matrix.columns.numbers[indices]).collect();
    let (masters, field) = (columns(&cut.masters), generator.scalars.field());
    let coefficients =
        &Coefficients { masters, tested: columns(&tested), matrix, scalars: &generator.scalars };
    let samples = &Samples::new(field, MOST_SAMPLES, work);
    let candidates =
        tested.partition_point(|&indices| packing.shell(indices).level() <= highest.max(MOST_NEW_LEVEL));
    let search = |exchanges, work: &mut Workspace| {
        Search { coefficients, samples, tables: Vec::new(), exchanges }
            .unmix((&cut.masters, &tested[..candidates]), work)
    };
    let (mut exchanges, mut is_good) = search(Vec::new(), work)?;
    // A higher master has fewer poles only since it hides some, and raises the degrees of all coefficients.
    let low = tested.partition_point(|&indices| packing.shell(indices).level() <= 1);
    let dotted: Vec<usize> = (0..low).filter(|&place| packing.shell(tested[place]).rank == 0).collect();
    if let Some(fewer) = fewer_poles(coefficients, &exchanges, (low, &dotted), work)?
        && let (fewer, true) = search(fewer, work)?
    {
        (exchanges, is_good) = (fewer, true);
    }
    Ok((basis_after(&cut.masters, &tested, &exchanges), is_good))
}

fn basis_after(masters: &[Packed], tested: &[Packed], exchanges: &[Exchange]) -> Vec<Packed> {
    let mut basis = masters.to_vec();
    exchanges.iter().for_each(|&[master, integral]| basis[master] = tested[integral]);
    basis
}
