//! Determinants and linear systems whose entries are huge integers.

mod bareiss;
mod hadamard;
mod residues;

pub(crate) use hadamard::{determinant_bounds, log_of_sum};

use crate::workers::Workers;
use crate::{Int, Integer};

/// The `(column, entry)` pairs of one row, ascending.
type Row<I> = Vec<(usize, Int<I>)>;

/// `det A` and then, row by row, `det A · A⁻¹B`, for the rows of `[A | B]`, where `B` has `sides`
/// columns. `None` if there is a `B` and `A` is singular.
pub(crate) fn solve<I: Integer>(
    mut rows: Vec<Row<I>>,
    sides: usize,
    workers: &Workers,
) -> Option<Vec<Int<I>>> {
    rows.iter_mut().for_each(|row| row.retain(|(_, entry)| entry.bits() > 0));
    if residues::are_cheaper(&rows) {
        residues::solve(&rows, sides, workers)
    } else {
        bareiss::solve(&rows, sides, workers)
    }
}

/// Whether the permutation `i → images[i]` is odd.
pub(crate) fn is_odd(images: &[usize]) -> bool {
    let (mut images, mut odd) = (images.to_vec(), false);
    for place in 0..images.len() {
        while images[place] != place {
            let target = images[place];
            images.swap(place, target);
            odd = !odd;
        }
    }
    odd
}
