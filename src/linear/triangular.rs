//! A square matrix in block triangular order, and the two computations that are done with one.
//!
//! Only the diagonal blocks are factored, each when it is first needed. The entries between the blocks
//! are used as they are, so they never fill in.

use super::accumulator::Accumulator;
use super::elimination::{Cells, Elimination};
use super::ordering::Ordering;
use super::{Matrix, Sparse};
use crate::integer_matrix::is_odd;
use crate::tape::{Arithmetic, Computation, Context, Outputs, Recorder, Stop, Value};

/// The rows of `[A | B]` with `A` block upper triangular, and then any rows `[C | 0]`.
pub(super) struct Triangular {
    matrix: Matrix,
    /// The place after each block.
    ends: Vec<u32>,
    /// Whether the reordering changed the sign of the determinant.
    is_odd: bool,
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

    fn order(&self) -> usize {
        self.ends.last().map_or(0, |&end| end as usize)
    }

    /// Adds the rows of diagonal block number `block`, and returns whether it is invertible.
    fn factor<A: Arithmetic>(
        &self,
        block: usize,
        values: &[A::Value],
        (elimination, numbers): (&mut Elimination<A>, &mut A),
        context: &mut Context,
    ) -> Result<bool, Stop> {
        let (start, end) = (block.checked_sub(1).map_or(0, |before| self.ends[before]), self.ends[block]);
        for row in start..end {
            let inside = self.matrix.row_among(row, values).filter(|cell| cell.0 < end);
            if !elimination.add_row(numbers, row, inside, context)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// `det A`.
    pub(super) fn determinant<A: Arithmetic>(
        &self,
        numbers: &mut A,
        context: &mut Context,
    ) -> Result<A::Value, Stop> {
        let (values, mut elimination) =
            (self.matrix.values(numbers, context)?, Elimination::new(self.order()));
        for block in 0..self.ends.len() {
            if !self.factor(block, &values, (&mut elimination, numbers), context)? {
                return Ok(A::Value::default());
            }
        }
        let (pivots, one) = (elimination.pivots(), numbers.one());
        let product = pivots.iter().fold(one, |product, pivot| numbers.mul(product, pivot.value));
        let is_swapped = is_odd(&pivots.iter().map(|pivot| pivot.column as usize).collect::<Vec<_>>());
        Ok(if is_swapped == self.is_odd { product } else { numbers.negate(product) })
    }

    /// The non-zero entries of `−C·A⁻¹·B`, as `(row, column, value)`.
    pub(super) fn complement<A: Arithmetic>(
        &self,
        numbers: &mut A,
        context: &mut Context,
    ) -> Result<Vec<(u32, u32, A::Value)>, Stop> {
        let (values, size, one) = (self.matrix.values(numbers, context)?, self.order(), numbers.one());
        let (mut elimination, mut vector) = (Elimination::new(size), Accumulator::new(self.matrix.columns()));
        let (mut inside, mut weights, mut found): (Cells<A>, _, _) = (Vec::new(), Vec::new(), Vec::new());
        for source in size..self.matrix.rows() {
            vector.add(numbers, one, self.matrix.row_among(source as u32, &values));
            while let Some(first) = vector.take_below(numbers, size) {
                let block = self.ends.partition_point(|&end| end <= first.0);
                let end = self.ends[block];
                if !elimination.has_pivot(first.0)
                    && !self.factor(block, &values, (&mut elimination, numbers), context)?
                {
                    return Err(Stop::Unlucky);
                }
                inside.push(first);
                inside.extend(std::iter::from_fn(|| vector.take_below(numbers, end as usize)));
                elimination.reduce(numbers, inside.drain(..), &mut weights, context)?;
                for &(row, weight) in &weights {
                    vector.add(
                        numbers,
                        weight,
                        self.matrix.row_among(row, &values).filter(|cell| cell.0 >= end),
                    );
                    let work = self.matrix.pattern.row(row as usize).len() as u64;
                    context.proceed(work, || numbers.bytes() + size_of_val(&found[..]))?;
                }
            }
            let left = std::iter::from_fn(|| vector.take(numbers));
            found.extend(left.map(|(column, value)| ((source - size) as u32, column - size as u32, value)));
        }
        Ok(found)
    }
}

/// The determinant of a square matrix, as output 0.
pub(crate) struct Determinant {
    variables: usize,
    matrix: Option<Triangular>,
}

impl Determinant {
    pub(crate) fn of(matrix: &Matrix) -> Self {
        Self { variables: matrix.variables(), matrix: Triangular::of(matrix, matrix.rows()) }
    }
}

impl Computation for Determinant {
    fn run_without_division(
        &self,
        recorder: &mut Recorder,
        mut budget: usize,
        context: &mut Context,
    ) -> Option<Value> {
        let Triangular { matrix, ends, is_odd } = self.matrix.as_ref()?;
        let (values, mut product) = (matrix.values(recorder, context).ok()?, Value::ONE.negated_if(*is_odd));
        for (&start, &end) in std::iter::once(&0).chain(ends).zip(ends) {
            let minor = matrix.minor_by_laplace([start, end], &values, recorder, &mut budget)?;
            product = recorder.mul(product, minor);
        }
        Some(product)
    }

    fn variables(&self) -> usize {
        self.variables
    }

    fn size(&self) -> f64 {
        self.matrix.as_ref().map_or(0.0, |square| square.matrix.size_of_minors())
    }

    fn run<A: Arithmetic>(&self, numbers: &mut A, context: &mut Context) -> Result<Outputs<A::Value>, Stop> {
        let value = self.matrix.as_ref().map(|square| square.determinant(numbers, context)).transpose()?;
        Ok(value.filter(|&value| !numbers.is_zero(value)).map(|value| (0, value)).into_iter().collect())
    }
}

/// Some unknowns of `matrix · x = 0` in terms of the others.
///
/// The output at `wanted · columns + column` is the coefficient of `x[column]` in that wanted unknown.
pub(crate) struct Reduction {
    bordered: Triangular,
    /// With fewer columns than wanted unknowns, the transpose takes fewer passes.
    is_transposed: bool,
    /// For each of the wanted unknowns that have a pivot, its place among all wanted.
    wanted: Vec<u32>,
    /// The columns without a pivot that occur, and the number of all columns.
    others: Vec<u32>,
    columns: u64,
}

impl Reduction {
    /// Solves with the rows and columns of `pivots`, for the `wanted` pairs of a place and a column.
    pub(super) fn new(matrix: &Matrix, pivots: &[[u32; 2]], wanted: &[(u32, u32)]) -> Option<Self> {
        const UNSEEN: u32 = u32::MAX;
        let (size, mut places, mut others) = (pivots.len(), vec![UNSEEN; matrix.columns()], Vec::new());
        let [mut rows, mut columns] =
            [0, 1].map(|side| pivots.iter().map(|pivot| pivot[side]).collect::<Vec<_>>());
        // A system that is written with its diagonal keeps it.
        rows.sort_unstable();
        columns.sort_unstable();
        columns.iter().zip(0..).for_each(|(&column, place)| places[column as usize] = place);
        for &(column, _) in rows.iter().flat_map(|&row| matrix.pattern.row(row as usize)) {
            if places[column as usize] == UNSEEN {
                places[column as usize] = (size + others.len()) as u32;
                others.push(column);
            }
        }
        let mut bordered =
            matrix.select(rows.into_iter(), size + others.len(), |column| Some(places[column as usize]));
        for &(_, column) in wanted {
            let place = Some(places[column as usize]).filter(|&place| (place as usize) < size)?;
            bordered.push_unit_row(place);
        }
        let is_transposed = others.len() < wanted.len();
        let bordered = Triangular::of(&if is_transposed { bordered.transposed() } else { bordered }, size)?;
        let wanted = wanted.iter().map(|&(place, _)| place).collect();
        Some(Self { bordered, is_transposed, wanted, others, columns: matrix.columns() as u64 })
    }

    /// `true` proves that the square of the pivots is invertible.
    pub(super) fn is_invertible(&self, context: &mut Context) -> Result<bool, Stop> {
        Ok(self.bordered.determinant(&mut context.trial_point(self.variables()), context)? != 0)
    }
}

impl Computation for Reduction {
    fn variables(&self) -> usize {
        self.bordered.matrix.variables()
    }

    fn size(&self) -> f64 {
        self.bordered.matrix.size_of_minors()
    }

    fn run<A: Arithmetic>(&self, numbers: &mut A, context: &mut Context) -> Result<Outputs<A::Value>, Stop> {
        let place = |(row, column, value): (u32, u32, A::Value)| {
            let (wanted, other) = if self.is_transposed { (column, row) } else { (row, column) };
            (
                u64::from(self.wanted[wanted as usize]) * self.columns
                    + u64::from(self.others[other as usize]),
                value,
            )
        };
        let mut outputs: Vec<_> =
            self.bordered.complement(numbers, context)?.into_iter().map(place).collect();
        outputs.sort_unstable_by_key(|output| output.0);
        Ok(outputs)
    }
}
