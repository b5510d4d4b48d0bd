//! The rank and the pivots of a matrix over a finite field.

use crate::modular::Field;

/// The first independent rows of a matrix, and its first independent columns.
pub(crate) struct Echelon {
    pub(crate) rows: Vec<usize>,
    pub(crate) columns: Vec<usize>,
    /// What is left of each other row.
    remainders: Vec<Vec<u64>>,
}

impl Echelon {
    /// Eliminates in the first `width` columns of `rows`. Any further columns are carried along.
    pub(crate) fn new(field: &Field, rows: impl Iterator<Item = Vec<u64>>, width: usize) -> Self {
        let mut echelon = Self { rows: Vec::new(), columns: Vec::new(), remainders: Vec::new() };
        // Each basis row as its non-zero entries, scaled so that the first is 1.
        let mut basis: Vec<Vec<(usize, u64)>> = Vec::new();
        for (index, mut row) in rows.enumerate() {
            for earlier in &basis {
                let multiplier = row[earlier[0].0];
                if multiplier != 0 {
                    earlier.iter().for_each(|&(column, entry)| {
                        row[column] = field.sub(row[column], field.mul(multiplier, entry))
                    });
                }
            }
            let Some((pivot, inverse)) =
                (0..width).find_map(|column| Some((column, field.invert(row[column])?)))
            else {
                echelon.remainders.push(row.split_off(width));
                continue;
            };
            let entries = row.into_iter().enumerate().filter(|&(_, entry)| entry != 0);
            basis.push(entries.map(|(column, entry)| (column, field.mul(entry, inverse))).collect());
            echelon.rows.push(index);
            echelon.columns.push(pivot);
        }
        echelon.columns.sort_unstable();
        echelon
    }
}

/// For each row that depends on earlier ones, the rows that take part, itself included.
pub(crate) fn dependent_rows(field: &Field, rows: &[&[u64]]) -> Vec<Vec<usize>> {
    let labelled = rows.iter().enumerate().map(|(index, row)| {
        let unit = (0..rows.len()).map(|other| if other == index { field.one() } else { 0 });
        row.iter().copied().chain(unit).collect()
    });
    let combinations = Echelon::new(field, labelled, rows.first().map_or(0, |row| row.len())).remainders;
    combinations.iter().map(|weights| (0..rows.len()).filter(|&row| weights[row] != 0).collect()).collect()
}
