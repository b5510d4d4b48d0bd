//! A square matrix in block triangular order.
//!
//! Only the diagonal blocks are factored, each when it is first needed. The entries between the blocks
//! are used as they are, so they never fill in.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::RngExt;

use super::accumulator::Accumulator;
use super::elimination::{Cells, Elimination};
use super::ordering::Ordering;
use super::{Matrix, Sparse};
use crate::integer_matrix::is_odd;
use crate::session::{Session, Stop};
use crate::tape::{Arithmetic, Recorder, Value};

/// One more pass goes side by side for so many cells. The factors of a small matrix stay in the cache anyway.
const CELLS_PER_PASS: usize = 1 << 10;

/// The vectors of the passes that go side by side have at most this many entries in all.
const MOST_ENTRIES_SIDE_BY_SIDE: usize = 1 << 22;

/// The rows of `[A | B]` with `A` block upper triangular, and then any rows `[C | 0]`.
pub(super) struct Triangular {
    pub(super) matrix: Matrix,
    /// The place after each block.
    pub(super) ends: Vec<u32>,
    /// Whether the reordering changed the sign of the determinant.
    pub(super) is_odd: bool,
}

impl Triangular {
    /// Reorders the leading `size × size` square, or returns `None` if its zeros make it singular.
    pub(super) fn of(matrix: &Matrix, size: usize) -> Option<Self> {
        let mut square = Sparse::new(matrix.columns());
        matrix.pattern.rows().take(size).for_each(|row| square.push_row(row.iter().map(|cell| (cell.0, ()))));
        let ordering = Ordering::of(&square, size)?;
        let places = ordering.places_of_columns(matrix.columns());
        let rows = ordering.diagonal.iter().map(|&[row, _]| row).chain(size as u32..matrix.rows() as u32);
        let sign = |side: usize| {
            is_odd(&ordering.diagonal.iter().map(|pair| pair[side] as usize).collect::<Vec<_>>())
        };
        Some(Self {
            matrix: matrix.select(rows, matrix.columns(), |column| Some(places[column as usize])),
            is_odd: sign(0) != sign(1),
            ends: ordering.ends,
        })
    }

    pub(super) fn order(&self) -> usize {
        self.ends.last().map_or(0, |&end| end as usize)
    }

    /// Adds the rows of diagonal block number `block`, and returns whether it is invertible.
    fn factor<A: Arithmetic>(
        &self,
        block: usize,
        values: &[A::Value],
        (elimination, numbers): (&mut Elimination<A>, &mut A),
        session: &mut Session,
    ) -> Result<bool, Stop> {
        let (start, end) = (block.checked_sub(1).map_or(0, |before| self.ends[before]), self.ends[block]);
        for row in start..end {
            let inside = self.matrix.row_among(row, values).filter(|cell| cell.0 < end);
            if !elimination.add_row(numbers, row, inside, session)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// `det A`.
    pub(super) fn determinant<A: Arithmetic>(
        &self,
        numbers: &mut A,
        session: &mut Session,
    ) -> Result<A::Value, Stop> {
        let (values, mut elimination) =
            (self.matrix.values(numbers, session)?, Elimination::new(self.order()));
        for block in 0..self.ends.len() {
            if !self.factor(block, &values, (&mut elimination, numbers), session)? {
                return Ok(A::Value::default());
            }
        }
        let (pivots, one) = (elimination.pivots(), numbers.one());
        let product = pivots.iter().fold(one, |product, pivot| numbers.mul(product, pivot.value));
        let is_swapped = is_odd(&pivots.iter().map(|pivot| pivot.column as usize).collect::<Vec<_>>());
        Ok(if is_swapped == self.is_odd { product } else { numbers.negate(product) })
    }

    /// `det A` with no division, or `None` if that takes more products than `budget`.
    pub(super) fn determinant_by_minors(
        &self,
        recorder: &mut Recorder,
        budget: &mut usize,
        session: &mut Session,
    ) -> Option<Value> {
        let (values, mut product) =
            (self.matrix.values(recorder, session).ok()?, Value::ONE.negated_if(self.is_odd));
        for (&start, &end) in std::iter::once(&0).chain(&self.ends).zip(&self.ends) {
            let minor = self.matrix.minor_by_laplace([start, end], &values, recorder, budget)?;
            product = recorder.mul(product, minor);
        }
        Some(product)
    }

    /// The block of the first entry of `vector`, unless that lies beyond the square.
    fn first_block<A: Arithmetic>(&self, vector: &Accumulator<A>) -> Option<usize> {
        let first = vector.first().filter(|&first| first < self.order())?;
        Some(self.ends.partition_point(|&end| end as usize <= first))
    }

    /// The non-zero entries of `−C·A⁻¹·B`, as `(row, column, value)`. The rows after the first `apart` are
    /// expected to give none, so one random sum of them stands for them all.
    ///
    /// Each row takes one pass through the blocks. Many passes go through a block before any goes on to the next,
    /// so that a replay fetches its factors from memory once for them all.
    pub(super) fn complement<A: Arithmetic>(
        &self,
        apart: usize,
        numbers: &mut A,
        session: &mut Session,
    ) -> Result<Vec<(u32, u32, A::Value)>, Stop> {
        let (values, size, one) = (self.matrix.values(numbers, session)?, self.order(), numbers.one());
        let (passes, columns) = ((self.matrix.rows() - size).min(apart + 1), self.matrix.columns());
        let side_by_side = (self.matrix.pattern.cells().len() / CELLS_PER_PASS)
            .min(MOST_ENTRIES_SIDE_BY_SIDE / columns.max(1))
            .clamp(1, passes.max(1));
        let mut vectors: Vec<_> = (0..side_by_side).map(|_| Accumulator::new(columns)).collect();
        let (mut inside, mut weights, mut found): (Cells<A>, _, _) = (Vec::new(), Vec::new(), Vec::new());
        let (mut elimination, mut waiting, mut random) =
            (Elimination::new(size), BinaryHeap::new(), session.side_stream());
        for first in (0..passes).step_by(side_by_side) {
            for (place, (pass, vector)) in (first..passes).zip(&mut vectors).enumerate() {
                let last = if pass < apart { size + pass } else { self.matrix.rows() - 1 };
                for row in size + pass..=last {
                    let weight = if pass < apart { one } else { numbers.word(random.random()) };
                    vector.add(numbers, weight, self.matrix.row_among(row as u32, &values));
                }
                waiting.extend(self.first_block(vector).map(|block| Reverse((block, place))));
            }
            while let Some(Reverse((block, place))) = waiting.pop() {
                let (vector, end) = (&mut vectors[place], self.ends[block]);
                inside.extend(std::iter::from_fn(|| vector.take_below(numbers, end as usize)));
                if inside.first().is_some_and(|cell| !elimination.has_pivot(cell.0))
                    && !self.factor(block, &values, (&mut elimination, numbers), session)?
                {
                    return Err(Stop::Unlucky);
                }
                elimination.reduce(numbers, inside.drain(..), &mut weights, session)?;
                for &(row, weight) in &weights {
                    let beyond = self.matrix.row_among(row, &values).filter(|cell| cell.0 >= end);
                    vector.add(numbers, weight, beyond);
                    let work = self.matrix.pattern.row(row as usize).len() as u64;
                    session.proceed(work, || numbers.bytes() + size_of_val(&found[..]))?;
                }
                waiting.extend(self.first_block(vector).map(|block| Reverse((block, place))));
            }
            for (pass, vector) in (first as u32..).zip(&mut vectors) {
                let left = std::iter::from_fn(|| vector.take(numbers));
                found.extend(left.map(|(column, value)| (pass, column - size as u32, value)));
            }
        }
        Ok(found)
    }
}
