//! Block-triangular form: a determinant is a product over diagonal blocks, and a system is solved
//! one block at a time.

use num_traits::Zero;

use super::minors::Expansion;
use super::{Builder, GateProduct};
use crate::integer_matrix::is_odd;
use crate::linear::{Ordering, Sparse};
use crate::{Error, Int, Integer};

/// The rows of `[A | B]`, with `A` square.
type Rows<'a, I> = &'a [Vec<GateProduct<I>>];

struct Blocks {
    /// The column that each row puts on the diagonal.
    diagonal: Vec<usize>,
    /// Sets of rows, each after those whose unknowns it uses.
    sets: Vec<Vec<usize>>,
}

impl Blocks {
    /// `None` if no permutation gives `A` a diagonal without zeros.
    fn of<I: Integer>(rows: Rows<'_, I>) -> Option<Self> {
        let (size, mut pattern) = (rows.len(), Sparse::new(rows.len()));
        for row in rows {
            pattern
                .push_row((0..).zip(&row[..size]).filter(|cell| !cell.1.is_zero()).map(|cell| (cell.0, ())));
        }
        let (row_of, sets) = Ordering::blocks(&pattern, size)?;
        let mut diagonal = vec![0; size];
        row_of.iter().enumerate().for_each(|(column, &row)| diagonal[row as usize] = column);
        let rows_of = |set: &Vec<u32>| set.iter().map(|&column| row_of[column as usize] as usize).collect();
        let mut sets: Vec<Vec<usize>> = sets.iter().map(rows_of).collect();
        sets.iter_mut().for_each(|set| set.sort_unstable());
        Some(Self { diagonal, sets })
    }

    /// The entries of `row` in the columns of block `set`.
    fn inside<I: Integer>(&self, row: &[GateProduct<I>], set: &[usize]) -> Vec<GateProduct<I>> {
        set.iter().map(|&other| row[self.diagonal[other]].clone()).collect()
    }
}

fn solve_block<I: Integer>(
    builder: &mut Builder<I>,
    rows: Vec<Vec<GateProduct<I>>>,
) -> Result<Vec<GateProduct<I>>, Error> {
    match Expansion::new(&rows) {
        Some(expansion) => expansion.solve(builder),
        None => builder.system(rows),
    }
}

/// `det A`.
pub(crate) fn determinant<I: Integer>(
    builder: &mut Builder<I>,
    rows: Rows<'_, I>,
) -> Result<GateProduct<I>, Error> {
    let Some(blocks) = Blocks::of(rows) else { return Ok(GateProduct::constant(Int::zero())) };
    let mut parts = Vec::new();
    for set in &blocks.sets {
        parts.extend(solve_block(builder, set.iter().map(|&row| blocks.inside(&rows[row], set)).collect())?);
    }
    let product = builder.product(&parts.iter().map(|part| (part, 1)).collect::<Vec<_>>())?;
    Ok(product.negated_if(is_odd(&blocks.diagonal)))
}

/// The rows of `A⁻¹B`, for an `A` that is known to be invertible.
pub(crate) fn solution<I: Integer>(
    builder: &mut Builder<I>,
    rows: Rows<'_, I>,
) -> Result<Vec<Vec<GateProduct<I>>>, Error> {
    let blocks = Blocks::of(rows).expect("an invertible matrix has a diagonal");
    let size = rows.len();
    let sides = rows.first().map_or(0, |row| row.len() - size);
    let mut unknowns: Vec<Vec<GateProduct<I>>> = vec![Vec::new(); size];
    for set in &blocks.sets {
        let mut rights = Vec::new();
        for row in set.iter().map(|&row| &rows[row]) {
            let solved: Vec<_> = row
                .iter()
                .zip(&unknowns)
                .filter(|(entry, values)| !entry.is_zero() && !values.is_empty())
                .collect();
            for (side, right) in row[size..].iter().enumerate() {
                let mut terms = vec![right.clone()];
                for (entry, values) in solved.iter().filter(|(_, values)| !values[side].is_zero()) {
                    terms.push(builder.product(&[(entry, 1), (&values[side], 1)])?.negated_if(true));
                }
                rights.push(builder.sum(terms)?);
            }
        }
        let live: Vec<usize> = (0..sides)
            .filter(|&side| rights[side..].iter().step_by(sides).any(|right| !right.is_zero()))
            .collect();
        let augmented = set.iter().enumerate().map(|(place, &row)| {
            let mut entries = blocks.inside(&rows[row], set);
            entries.extend(live.iter().map(|side| rights[place * sides + side].clone()));
            entries
        });
        let mut results = solve_block(builder, augmented.collect())?.into_iter().skip(1);
        for &row in set {
            let values = &mut unknowns[blocks.diagonal[row]];
            values.resize(sides, GateProduct::constant(Int::zero()));
            live.iter().zip(&mut results).for_each(|(&side, value)| values[side] = value);
        }
    }
    Ok(unknowns)
}
