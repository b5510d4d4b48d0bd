//! Bareiss's fraction-free elimination on sparse rows of huge integers.
//!
//! A row that a step does not touch is left as it is: Bareiss's factors telescope, so the row is
//! later divided by the pivot of the step that last changed it.

use std::cmp::Reverse;

use num_traits::{One, Zero};

use super::{Row, is_odd};
use crate::algebra::{divide, multiply, sorted_distinct};
use crate::workers::Workers;
use crate::{Int, Integer};

struct Active<I: Integer> {
    index: usize,
    entries: Row<I>,
    /// The number of steps that had been taken when it last changed.
    stamp: usize,
}

fn entry<I: Integer>(row: &Row<I>, column: usize) -> Option<&Int<I>> {
    row.binary_search_by_key(&column, |&(column, _)| column).ok().map(|place| &row[place].1)
}

fn divided<I: Integer>(value: Int<I>, divisor: &Int<I>) -> Int<I> {
    if divisor.is_one() { value } else { divide(&value, divisor) }
}

/// See [`solve`](super::solve).
pub(super) fn solve<I: Integer>(rows: &[Row<I>], sides: usize, workers: &Workers) -> Option<Vec<Int<I>>> {
    let size = rows.len();
    let mut active: Vec<Active<I>> = rows
        .iter()
        .enumerate()
        .map(|(index, row)| Active { index, entries: row.clone(), stamp: 0 })
        .collect();
    let (mut pivots, mut reduced, mut matching) = (vec![Int::<I>::one()], Vec::new(), vec![0; size]);
    for step in 0..size {
        let Some((place, column)) = choose_pivot(&active, size) else {
            return (sides == 0).then(|| vec![Int::zero()]);
        };
        let Active { index, entries: mut top, stamp } = active.remove(place);
        if stamp != step {
            top.iter_mut()
                .for_each(|(_, value)| *value = divided(multiply(value, &pivots[step]), &pivots[stamp]));
        }
        let pivot = entry(&top, column)?.clone();
        let touched: Vec<&mut Active<I>> =
            active.iter_mut().filter(|row| entry(&row.entries, column).is_some()).collect();
        let bits = pivot.bits() * (touched.len() * top.len()) as u64;
        workers.map(touched, bits, |row| {
            row.entries = eliminate(&row.entries, &top, column, &pivots[row.stamp]);
            row.stamp = step + 1;
        });
        matching[index] = column;
        pivots.push(pivot);
        if sides > 0 {
            reduced.push((column, top));
        }
    }
    let last = pivots.pop()?;
    drop(pivots);
    let determinant = if is_odd(&matching) { -last } else { last };
    let order = substitution_order(rows, &reduced);
    let solve_side = |side| substitute(&order, size, size + side, &determinant);
    let mut columns = workers.map((0..sides).collect(), determinant.bits() * size as u64, solve_side);
    let mut solution = vec![determinant];
    for unknown in 0..size {
        solution.extend(columns.iter_mut().map(|column| std::mem::take(&mut column[unknown])));
    }
    Some(solution)
}

/// The entry that fills in least (Markowitz). Of those, the one that touches the fewest rows, in the
/// most recently changed row: a row that is touched once needs no division.
fn choose_pivot<I: Integer>(active: &[Active<I>], size: usize) -> Option<(usize, usize)> {
    let length = |row: &Active<I>| row.entries.partition_point(|&(column, _)| column < size);
    let mut occupancy = vec![0; size];
    active.iter().flat_map(|row| &row.entries[..length(row)]).for_each(|&(column, _)| occupancy[column] += 1);
    let mut best = None;
    for (place, row) in active.iter().enumerate() {
        let others = length(row).checked_sub(1)?;
        for &(column, _) in &row.entries[..=others] {
            let below = occupancy[column] - 1;
            let candidate = ((others * below, below, Reverse(row.stamp)), (place, column));
            best = Some(best.map_or(candidate, |best| candidate.min(best)));
        }
    }
    best.map(|(_, pivot)| pivot)
}

/// `(top[column] · row − row[column] · top) / divisor`.
fn eliminate<I: Integer>(row: &Row<I>, top: &Row<I>, column: usize, divisor: &Int<I>) -> Row<I> {
    let product =
        |a: Option<&Int<I>>, b: Option<&Int<I>>| a.zip(b).map_or_else(Int::zero, |(a, b)| multiply(a, b));
    let columns =
        sorted_distinct(row.iter().chain(top).map(|&(at, _)| at).filter(|&at| at != column).collect());
    let (pivot, multiplier) = (entry(top, column), entry(row, column));
    let combine =
        |at| (at, divided(product(pivot, entry(row, at)) - product(multiplier, entry(top, at)), divisor));
    columns.into_iter().map(combine).filter(|(_, value)| !value.is_zero()).collect()
}

/// Each unknown with an equation in which it is the only one not yet known. An original row serves
/// wherever it can, since its entries are far shorter than those of a reduced row.
fn substitution_order<'a, I: Integer>(
    rows: &'a [Row<I>],
    reduced: &'a [(usize, Row<I>)],
) -> Vec<(usize, &'a Row<I>)> {
    let size = rows.len();
    let mut is_known = vec![false; size];
    let mut order = Vec::new();
    while let Some((column, row)) = reduced.iter().rfind(|(column, _)| !is_known[*column]) {
        let ready = rows.iter().find_map(|row| {
            let mut unknowns = row.iter().map(|&(at, _)| at).filter(|&at| at < size && !is_known[at]);
            unknowns.next().filter(|_| unknowns.next().is_none()).map(|only| (only, row))
        });
        let next = ready.unwrap_or((*column, row));
        is_known[next.0] = true;
        order.push(next);
    }
    order
}

/// `determinant · x` for the right-hand side in column `side`.
fn substitute<I: Integer>(
    order: &[(usize, &Row<I>)],
    size: usize,
    side: usize,
    determinant: &Int<I>,
) -> Vec<Int<I>> {
    let mut solution = vec![Int::zero(); size];
    for &(unknown, row) in order {
        let own = entry(row, unknown).expect("the equation was chosen for this unknown");
        let right = entry(row, side).cloned().unwrap_or_default();
        let others = || row.iter().filter(|&&(column, _)| column < size && column != unknown);
        // The last pivot is the determinant, up to its sign.
        solution[unknown] = if others().next().is_none() && own.limbs() == determinant.limbs() {
            if own == determinant { right } else { -right }
        } else {
            let known: Int<I> = others().map(|(column, value)| multiply(value, &solution[*column])).sum();
            divided(multiply(&right, determinant) - known, own)
        };
    }
    solution
}
