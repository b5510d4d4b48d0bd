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
use ratlift::finite_field::{PrimeField, Residue, RowEchelon, Samples, Workspace};

use super::cut::Cut;
use super::cut_matrix::{CutMatrix, Point};
use super::indices::{Packed, Shell};
use super::rows::Generator;
use super::scalars::Scalars;

/// The values of `d` at first, and at most.
const FIRST_SAMPLES: usize = 8;
const MOST_SAMPLES: usize = 256;

/// A new master has at most this level, unless the old ones are higher.
const MOST_NEW_LEVEL: u32 = 2;

/// For each master, its coefficient in each of the integrals that are tested.
type Table = Vec<Vec<Residue>>;

struct Search<'a> {
    matrix: CutMatrix,
    scalars: &'a Scalars,
    /// The columns of the first masters, and of the tested integrals.
    masters: Vec<u32>,
    tested: Vec<u32>,
    samples: Samples,
    /// For each value of `d`, at the two points of the kinematics.
    tables: Vec<[Table; 2]>,
    /// The master that each exchange has replaced, and the tested integral that took its place.
    exchanges: Vec<[usize; 2]>,
}

fn exchange(table: &mut Table, [master, integral]: [usize; 2], field: &PrimeField) {
    let inverse = field.invert(table[master][integral]).unwrap_or_default();
    let pivot: Vec<Residue> = table[master].iter().map(|&entry| field.mul(inverse, entry)).collect();
    for row in &mut *table {
        let factor = field.negate(row[integral]);
        row.iter_mut()
            .zip(&pivot)
            .for_each(|(entry, &other)| *entry = field.add(*entry, field.mul(factor, other)));
    }
    table[master] = pivot;
}

impl Search<'_> {
    fn table(&self, point: Point, work: &mut Workspace) -> Result<Table, Error> {
        let field = self.scalars.field();
        let mut echelon = RowEchelon::new(field, self.matrix.width());
        for (_, cells) in self.matrix.at(point, self.scalars) {
            echelon.add_row(cells, work)?;
        }
        let row = |&master: &u32| {
            let mut values = vec![Residue::default(); self.matrix.width()];
            values[master as usize] = field.integer(1);
            let solution = echelon.solution(values);
            self.tested.iter().map(|&column| solution[column as usize]).collect()
        };
        let mut table = self.masters.iter().map(row).collect();
        self.exchanges.iter().for_each(|&pair| exchange(&mut table, pair, field));
        Ok(table)
    }

    /// The degrees in `d` of the mixed factors above and below, or `None` if the samples are too few.
    fn mixed_degrees(&self, value: impl Fn(&Table) -> Residue) -> Option<[usize; 2]> {
        let fraction = |point: usize| {
            self.samples.fraction(&self.tables.iter().map(|pair| value(&pair[point])).collect::<Vec<_>>())
        };
        let (first, second) = (fraction(0)?, fraction(1)?);
        Some(
            [0, 1].map(|side| {
                first[side].degree() - first[side].gcd(&second[side], self.scalars.field()).degree()
            }),
        )
    }

    /// The masters that have a mixed denominator in some coefficient, or `None` if the degrees are too high to tell.
    fn bad_masters(&mut self, work: &mut Workspace) -> Result<Option<Vec<usize>>, Error> {
        let (field, mut bad) = (self.scalars.field(), Vec::new());
        let weights: Vec<Residue> = self.tested.iter().map(|_| work.random_unit(field)).collect();
        for master in 0..self.masters.len() {
            let term = |sum, (&a, &b): (&Residue, &Residue)| field.add(sum, field.mul(a, b));
            let sum = |table: &Table| table[master].iter().zip(&weights).fold(Residue::default(), term);
            let [_, below] = loop {
                let known = self.tables.len();
                match (known > 0).then(|| self.mixed_degrees(sum)).flatten() {
                    Some(degrees) => break degrees,
                    None if known == MOST_SAMPLES => return Ok(None),
                    None => {}
                }
                for index in known..(known + known / 2).clamp(FIRST_SAMPLES, MOST_SAMPLES) {
                    let mut at = |kinematics| {
                        self.table(Point { kinematics, dimension: self.samples.point(index) }, work)
                    };
                    let pair = [at(0)?, at(1)?];
                    self.tables.push(pair);
                }
            };
            bad.extend((below > 0).then_some(master));
        }
        Ok(Some(bad))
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
    let mut search = Search {
        masters: columns(&cut.masters),
        tested: columns(&tested),
        matrix,
        scalars: &generator.scalars,
        samples: Samples::new(generator.scalars.field(), MOST_SAMPLES, work),
        tables: Vec::new(),
        exchanges: Vec::new(),
    };

    let candidates =
        tested.partition_point(|&indices| packing.shell(indices).level() <= highest.max(MOST_NEW_LEVEL));
    let (mut visited, mut excess, mut best) = (vec![cut.masters.clone()], 0, (0, 0));
    // An exchange may make things worse, as the way out of a local minimum.
    while visited.len() <= 4 * (cut.masters.len() + 1) {
        let Some(bad) = search.bad_masters(work)? else { break };
        let mut basis = visited[visited.len() - 1].clone();
        if bad.is_empty() {
            return Ok((basis, true));
        }
        work.proceed((8 * bad.len() * candidates * search.tables.len().pow(2)) as u64)?;
        let change = |pair @ [master, integral]: [usize; 2]| {
            let [above, below] = search.mixed_degrees(|table| table[master][integral])?;
            let is_in = |other: &Vec<Packed>, place: usize| {
                other.contains(if place == master { &tested[integral] } else { &basis[place] })
            };
            let is_new = !visited.iter().any(|other| (0..basis.len()).all(|place| is_in(other, place)));
            (below > 0 && is_new).then_some((above as isize - below as isize, pair))
        };
        // The hardest master goes first, so that the corner stays if it can.
        let pairs =
            (0..candidates).flat_map(|integral| bad.iter().rev().map(move |&master| [master, integral]));
        let Some((change, pair)) = pairs.filter_map(change).min_by_key(|choice| choice.0) else { break };
        search.tables.iter_mut().flatten().for_each(|table| exchange(table, pair, generator.scalars.field()));
        search.exchanges.push(pair);
        (basis[pair[0]], excess) = (tested[pair[1]], excess + change);
        best = best.min((excess, visited.len()));
        visited.push(basis);
    }
    Ok((visited.swap_remove(best.1), false))
}
