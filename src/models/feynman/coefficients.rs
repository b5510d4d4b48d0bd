//! The coefficients of a sector's masters in some of its integrals, on the maximal cut, and how they change when a
//! master is exchanged for one of those.

use ratlift::Error;
use ratlift::finite_field::{PrimeField, Residue, RowEchelon, Workspace};

use super::cut_matrix::{CutMatrix, Point};
use super::scalars::Scalars;

/// For each master, its coefficient in each of the integrals that are tested.
pub(super) type Table = Vec<Vec<Residue>>;

/// The place of a master, and of the tested integral that replaces it.
pub(super) type Exchange = [usize; 2];

pub(super) struct Coefficients<'a> {
    pub(super) matrix: CutMatrix,
    pub(super) scalars: &'a Scalars,
    /// The columns of the first masters, and of the tested integrals.
    pub(super) masters: Vec<u32>,
    pub(super) tested: Vec<u32>,
}

pub(super) fn dot(field: &PrimeField, a: &[Residue], b: impl Iterator<Item = Residue>) -> Residue {
    a.iter().zip(b).fold(Residue::default(), |sum, (&a, b)| field.add(sum, field.mul(a, b)))
}

pub(super) fn exchange(table: &mut Table, [master, integral]: Exchange, field: &PrimeField) {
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

impl Coefficients<'_> {
    /// The table at `point`, after these `exchanges`.
    pub(super) fn table(
        &self,
        point: Point,
        exchanges: &[Exchange],
        work: &mut Workspace,
    ) -> Result<Table, Error> {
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
        exchanges.iter().for_each(|&pair| exchange(&mut table, pair, field));
        Ok(table)
    }
}
