//! A determinant by shared minors, which never divides and so suits plain expansion.
//!
//! The rows are taken one at a time, each with one of the columns that are still unused. A column whose
//! last row has passed must have been used, so only the *open* columns tell one minor from another. In
//! a good order of the rows, a banded or very sparse matrix has few of those.

use rustc_hash::FxHashMap;

use super::Matrix;
use crate::integer_matrix::is_odd;
use crate::tape::Arithmetic;

impl Matrix {
    /// The determinant of the diagonal block `start..end`, given the `values` of the entries, or `None` if
    /// that takes more products than `budget`, from which they are deducted.
    pub(super) fn minor_by_laplace<A: Arithmetic>(
        &self,
        [start, end]: [u32; 2],
        values: &[A::Value],
        numbers: &mut A,
        budget: &mut usize,
    ) -> Option<A::Value> {
        let inside = |row: u32| {
            self.row_among(start + row, values)
                .filter(|cell| cell.0 < end)
                .map(|cell| (cell.0 - start, cell.1))
        };
        let mut rows_of: Vec<Vec<u32>> = vec![Vec::new(); (end - start) as usize];
        (0..end - start).for_each(|row| inside(row).for_each(|cell| rows_of[cell.0 as usize].push(row)));
        let mut waiting: Vec<usize> = rows_of.iter().map(Vec::len).collect();
        // The rows and the columns in the order in which they come, which decides the sign.
        let (mut rows, mut columns, mut open) = (Vec::new(), Vec::new(), Vec::<u32>::new());
        let [mut is_taken, mut has_come] = [(); 2].map(|()| vec![false; waiting.len()]);
        // For each set of used columns among the open ones, as bits, its minor.
        let mut minors = vec![(0_u64, numbers.one())];
        while rows.len() < waiting.len() {
            let growth = |&row: &u32| {
                let change = |(column, _): (u32, _)| {
                    isize::from(!has_come[column as usize]) - isize::from(waiting[column as usize] == 1)
                };
                (
                    inside(row).map(change).sum::<isize>(),
                    inside(row).map(|cell| waiting[cell.0 as usize]).sum::<usize>(),
                )
            };
            let near = open.iter().flat_map(|&column| &rows_of[column as usize]).copied();
            let all = (0..waiting.len() as u32).take(if open.is_empty() { usize::MAX } else { 0 });
            let candidates: Vec<u32> = near.chain(all).filter(|&row| !is_taken[row as usize]).collect();
            *budget = budget.checked_sub(candidates.len() / 4)?;
            let row = candidates.into_iter().min_by_key(growth)?;
            is_taken[row as usize] = true;
            rows.push(row as usize);
            let mut cells = Vec::new();
            for (column, entry) in inside(row) {
                if !std::mem::replace(&mut has_come[column as usize], true) {
                    columns.push(column as usize);
                    open.push(column);
                }
                waiting[column as usize] -= 1;
                cells.push((open.iter().position(|&other| other == column).filter(|&bit| bit < 63)?, entry));
            }
            let closing: Vec<usize> =
                (0..open.len()).rev().filter(|&bit| waiting[open[bit] as usize] == 0).collect();
            open.retain(|&column| waiting[column as usize] > 0);
            minors = extend(&minors, &cells, &closing, numbers, budget)?;
        }
        let minor = minors.first().map(|minor| minor.1).unwrap_or_default();
        Some(if is_odd(&rows) == is_odd(&columns) { minor } else { numbers.negate(minor) })
    }
}

/// The `minors` with one more row, whose `cells` are in these bits. The `closing` bits, which descend, go.
fn extend<A: Arithmetic>(
    minors: &[(u64, A::Value)],
    cells: &[(usize, A::Value)],
    closing: &[usize],
    numbers: &mut A,
    budget: &mut usize,
) -> Option<Vec<(u64, A::Value)>> {
    let (mut larger, mut places) = (Vec::new(), FxHashMap::default());
    for (&(used, minor), &(bit, entry)) in
        minors.iter().flat_map(|minor| cells.iter().map(move |cell| (minor, cell)))
    {
        let below = |bit: usize| (1_u64 << bit) - 1;
        let close =
            |set: u64, &bit: &usize| (set >> bit & 1 == 1).then(|| set & below(bit) | set >> 1 & !below(bit));
        let Some(set) = closing.iter().try_fold(used | 1 << bit, close).filter(|_| used >> bit & 1 == 0)
        else {
            continue;
        };
        *budget = budget.checked_sub(1)?;
        let place = *places.entry(set).or_insert_with(|| {
            larger.push((set, A::Value::default()));
            larger.len() - 1
        });
        // Each unused column before this one will come later, and so is one inversion.
        let entry = if (!used & below(bit)).count_ones() % 2 == 1 { numbers.negate(entry) } else { entry };
        larger[place].1 = numbers.mul_add(larger[place].1, minor, entry);
    }
    larger.retain(|minor| !numbers.is_zero(minor.1));
    Some(larger.into_iter().map(|(set, minor)| (set, numbers.settle(minor))).collect())
}
