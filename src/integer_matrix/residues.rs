//! Elimination modulo word-size primes, with Chinese remaindering.
//!
//! The work in each field is the same however long the entries are, so for a dense matrix this is
//! far cheaper than eliminating with the huge integers themselves.

use super::{Row, determinant_bounds};
use crate::algebra::{signed_limbs, sorted_distinct};
use crate::modular::{Field, Lifter};
use crate::workers::Workers;
use crate::{Int, Integer};

/// Smaller matrices, and those with at most this many entries in a row, fill in too little to gain.
const LEAST_SIZE: usize = 7;
const MOST_SPARSE_ENTRIES: f64 = 3.5;

/// Reducing the entries is quadratic in their length. It overtakes fraction-free elimination when an
/// entry has about this many non-zero limbs for each row of the matrix.
const MOST_LIMBS_PER_ROW: usize = 60;

/// So many products of a balanced limb and a field element fit 128 bits.
const LIMBS_PER_RUN: usize = 32;

/// The primes that one thread takes at a time.
const PRIMES_PER_JOB: usize = 32;

/// Whether this method is forecast to beat fraction-free elimination.
pub(super) fn are_cheaper<I: Integer>(rows: &[Row<I>]) -> bool {
    let size = rows.len();
    let entries = || rows.iter().flatten().filter(|&&(column, _)| column < size).map(|(_, entry)| entry);
    if size < LEAST_SIZE || entries().count() as f64 <= MOST_SPARSE_ENTRIES * size as f64 {
        return false;
    }
    let limbs: usize =
        rows.iter().flatten().map(|(_, entry)| signed_limbs(false, &entry.limbs()).count()).sum();
    limbs <= MOST_LIMBS_PER_ROW * size * entries().count()
}

/// The matrix as its non-zero balanced limbs, of which an entry at a probe has few.
struct Limbs {
    size: usize,
    width: usize,
    /// `(weight, magnitude)`. Weight `2i` is `2^(64·places[i])`, and weight `2i + 1` its negative.
    limbs: Vec<(usize, u64)>,
    /// A cell, and how many of the next limbs are its own: at most [`LIMBS_PER_RUN`].
    runs: Vec<(usize, usize)>,
    /// The indices of the limbs that occur, ascending.
    places: Vec<usize>,
}

/// See [`solve`](super::solve).
pub(super) fn solve<I: Integer>(rows: &[Row<I>], sides: usize, workers: &Workers) -> Option<Vec<Int<I>>> {
    let size = rows.len();
    let mut matrix =
        Limbs { size, width: size + sides, limbs: Vec::new(), runs: Vec::new(), places: Vec::new() };
    let mut sizes = vec![Vec::new(); size];
    for (index, row) in rows.iter().enumerate() {
        for (column, entry) in row {
            matrix.add_entry(index * matrix.width + column, entry.is_negative(), &entry.limbs());
            sizes[index].push((*column, entry.bits() as f64));
        }
    }
    let bits = determinant_bounds(&sizes, sides, 2.0).into_iter().fold(0.0, f64::max) + 2.0;
    let (mut lifter, count) = (matrix.solve_modulo_primes(bits, workers)?, 1 + size * sides);
    let (remainders, lists) = lifter.attempt();
    Some(
        workers.map((0..count).collect(), bits as u64 * count as u64, |place| {
            lists[0].integer(&remainders, place)
        }),
    )
}

impl Limbs {
    /// Until [`solve_modulo_primes`](Self::solve_modulo_primes), weights are numbered by the limb's own index.
    fn add_entry(&mut self, cell: usize, negative: bool, limbs: &[u64]) {
        let start = self.limbs.len();
        for (place, negative, magnitude) in signed_limbs(negative, limbs) {
            self.limbs.push((2 * place + usize::from(negative), magnitude));
        }
        self.runs.extend(self.limbs[start..].chunks(LIMBS_PER_RUN).map(|run| (cell, run.len())));
    }

    /// The results, as one list, modulo primes whose product has so many `bits`. `None` if there is a right
    /// side and the matrix is singular.
    fn solve_modulo_primes(mut self, bits: f64, workers: &Workers) -> Option<Lifter> {
        self.places = sorted_distinct(self.limbs.iter().map(|limb| limb.0 / 2).collect());
        for (weight, _) in &mut self.limbs {
            *weight = 2 * self.places.partition_point(|&place| place < *weight / 2) + *weight % 2;
        }
        // The primes are the largest of their size, and lose less than a hundredth of a bit each.
        let needed = (bits / (Field::BITS as f64 - 0.01)) as usize + 1;
        let (mut lifter, mut last, mut singular) = (Lifter::default(), None, 0);
        while lifter.fields().len() < needed {
            let fresh: Vec<Field> = (lifter.fields().len()..needed)
                .map(|_| last.insert(Field::after(last.as_ref())).clone())
                .collect();
            let work = (fresh.len() * self.size * self.size * self.width) as u64;
            let results =
                workers.map(fresh.chunks(PRIMES_PER_JOB).collect(), work, |fields| self.solve_in(fields));
            for (field, image) in fresh.into_iter().zip(results.into_iter().flatten()) {
                match image.or_else(|| (self.width == self.size).then(|| vec![0])) {
                    Some(image) => lifter.push(field, &[image]).expect("the primes descend"),
                    None => singular += 1,
                }
            }
            // So many primes divide the determinant only if it is zero.
            if singular >= needed {
                return None;
            }
        }
        Some(lifter)
    }

    fn solve_in(&self, fields: &[Field]) -> Vec<Option<Vec<u64>>> {
        let (mut cells, mut weights) = (vec![0; self.size * self.width], Vec::new());
        let mut transposed = cells.clone();
        let last = self.places.last().copied().unwrap_or(0);
        let step_bits = last.max(1).ilog2().div_ceil(2);
        let solve = |field: &Field| {
            // The places may be far apart, so the powers of 2^64 come from baby steps and giant steps. Each
            // has one factor 2^64 too many, which brings the plain limb that it multiplies to Montgomery form.
            let babies: Vec<u64> =
                field.powers(field.limb_radix(), field.limb_radix()).take(1 << step_bits).collect();
            let giants: Vec<u64> =
                field.powers(field.one(), babies[babies.len() - 1]).take((last >> step_bits) + 1).collect();
            let weight = |&place: &usize| {
                field.mul(giants[place >> step_bits], babies[place & ((1 << step_bits) - 1)])
            };
            weights.clear();
            weights.extend(self.places.iter().map(weight).flat_map(|power| [power, field.sub(0, power)]));
            cells.fill(0);
            let mut rest = &self.limbs[..];
            for &(cell, length) in &self.runs {
                let run;
                (run, rest) = rest.split_at(length);
                let sum = run
                    .iter()
                    .map(|&(weight, magnitude)| u128::from(magnitude) * u128::from(weights[weight]))
                    .sum();
                cells[cell] = field.add(cells[cell], field.reduce_wide(sum));
            }
            eliminate(field, &mut cells, &mut transposed, self.size)
        };
        fields.iter().map(solve).collect()
    }
}

/// The determinant and its multiple of the solution, or `None` if it is zero.
///
/// In Doolittle's LU decomposition each entry of `L` and `U` is one dot product, so it is reduced once.
/// `upper` receives `U` by columns. Leading zeros are skipped, which makes a band cheap.
fn eliminate(field: &Field, cells: &mut [u64], upper: &mut [u64], size: usize) -> Option<Vec<u64>> {
    let width = cells.len() / size;
    let (mut row_starts, mut column_starts) = (vec![0; size], vec![0; width]);
    let (mut determinant, mut inverses) = (field.one(), Vec::with_capacity(size));
    for k in 0..size {
        for (row, &start) in cells.chunks_exact_mut(width).zip(&row_starts).skip(k) {
            let start = start.max(column_starts[k]);
            if start < k {
                row[k] = field.sub(row[k], field.dot(&row[start..k], &upper[k * size..][start..k]));
            }
        }
        let chosen = (k..size).find(|&row| cells[row * width + k] != 0)?;
        if chosen != k {
            (0..width).for_each(|column| cells.swap(k * width + column, chosen * width + column));
            row_starts.swap(k, chosen);
        }
        determinant = field.negate_if(chosen != k, field.mul(determinant, cells[k * width + k]));
        if k + 1 == width {
            break;
        }
        inverses.push(field.invert(cells[k * width + k])?);
        let (lower, right) = cells[k * width..][..width].split_at_mut(k + 1);
        for ((entry, column), first) in
            right.iter_mut().zip(upper.chunks_exact_mut(size).skip(k + 1)).zip(&mut column_starts[k + 1..])
        {
            let start = row_starts[k].max(*first);
            if start < k {
                *entry = field.sub(*entry, field.dot(&lower[start..k], &column[start..k]));
            }
            column[k] = *entry;
            *first += usize::from(*first == k && *entry == 0);
        }
        for (row, first) in cells.chunks_exact_mut(width).zip(&mut row_starts).skip(k + 1) {
            row[k] = field.mul(row[k], inverses[k]);
            *first += usize::from(*first == k && row[k] == 0);
        }
    }
    let mut results = vec![determinant; 1 + size * (width - size)];
    for (side, solution) in upper.chunks_mut(size).skip(size).enumerate() {
        for row in (0..size).rev() {
            let known = field.dot(&cells[row * width..][row + 1..size], &solution[row + 1..]);
            solution[row] = field.mul(field.sub(solution[row], known), inverses[row]);
            results[1 + row * (width - size) + side] = field.mul(solution[row], determinant);
        }
    }
    Some(results)
}
