//! Linear algebra as circuits.

use super::{Builder, Circuit, GateProduct, blocks};
use crate::linear::{Echelon, Matrix, Order};
use crate::session::Session;
use crate::{Error, Integer, Options};

/// A circuit holds every cell of its system, zero or not.
const MOST_CIRCUIT_CELLS: usize = 1 << 23;

type DenseRows<I> = Vec<Vec<GateProduct<I>>>;

impl Matrix {
    /// The box whose one output is the determinant.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the matrix is not square or has over `2^23` entries, and those of
    /// [`Formulas::black_box`](crate::boxes::Formulas::black_box).
    pub fn determinant<I: Integer>(&self) -> Result<Circuit<I>, Error> {
        self.require_square("a determinant")?;
        self.circuit_of_determinant(&Options::new())
    }

    pub(crate) fn circuit_of_determinant<I: Integer>(&self, options: &Options) -> Result<Circuit<I>, Error> {
        let (mut builder, rows) = self.compile(options)?;
        let determinant = blocks::determinant(&mut builder, &rows)?;
        Ok(builder.finish([&determinant]))
    }

    /// The box whose outputs are the entries of the inverse, row by row.
    ///
    /// # Errors
    /// [`Error::Singular`] if there is none, and those of [`determinant`](Self::determinant).
    pub fn inverse<I: Integer>(&self) -> Result<Circuit<I>, Error> {
        self.require_square("an inverse")?;
        self.beside_identity().solve()
    }

    /// For an augmented matrix `[A | B]` with `A` square, the box of `A⁻¹B`, row by row.
    ///
    /// # Errors
    /// [`Error::Invalid`] if there is no column for `B`, [`Error::Singular`] if `A` has no inverse,
    /// and those of [`determinant`](Self::determinant).
    pub fn solve<I: Integer>(&self) -> Result<Circuit<I>, Error> {
        self.require_augmented()?;
        let options = Options::new();
        self.require_invertible(&mut Session::seeded(&options, self.entries.seed))?;
        self.circuit_of_solution(&options)
    }

    /// As [`solve`](Self::solve), where `A` is known to be invertible.
    pub(crate) fn circuit_of_solution<I: Integer>(&self, options: &Options) -> Result<Circuit<I>, Error> {
        let (mut builder, rows) = self.compile(options)?;
        let solution = blocks::solution(&mut builder, &rows)?;
        Ok(builder.finish(solution.iter().flatten()))
    }

    /// The box whose outputs are the entries of the reduced row echelon form, row by row.
    ///
    /// # Errors
    /// As [`determinant`](Self::determinant), for any shape.
    pub fn rref<I: Integer>(&self) -> Result<Circuit<I>, Error> {
        self.circuit_of_echelon_form(&Options::new())
    }

    pub(crate) fn circuit_of_echelon_form<I: Integer>(&self, options: &Options) -> Result<Circuit<I>, Error> {
        self.require_few_cells()?;
        let echelon = Echelon::generic(
            self,
            Order::as_written(self),
            &mut Session::seeded(options, self.entries.seed),
        )?;
        let (pivots, free): (Vec<u32>, Vec<u32>) =
            (0..self.columns() as u32).partition(|&column| echelon.has_pivot(column));
        let mut places = vec![0; self.columns()];
        pivots.iter().chain(&free).zip(0..).for_each(|(&column, place)| places[column as usize] = place);
        let rows = echelon.pivots().into_iter().map(|[row, _]| row);
        let (mut builder, rows) =
            self.select(rows, self.columns(), |column| Some(places[column as usize])).compile(options)?;
        let solution = blocks::solution(&mut builder, &rows)?;
        let [zero, one] = [0, 1].map(|number| GateProduct::constant(number.into()));
        let entry = |cell: usize| {
            let (row, place) = (cell / self.columns(), places[cell % self.columns()] as usize);
            match (solution.get(row), place.checked_sub(pivots.len())) {
                (Some(values), Some(free)) => &values[free],
                (Some(_), None) if place == row => &one,
                _ => &zero,
            }
        };
        Ok(builder.finish((0..self.rows() * self.columns()).map(entry)))
    }

    /// Whether this matrix is small enough for a circuit. That of an inverse has twice the columns.
    pub(crate) fn fits_circuit(&self) -> bool {
        self.rows().saturating_mul(self.columns()) <= 2 * MOST_CIRCUIT_CELLS
    }

    fn require_few_cells(&self) -> Result<(), Error> {
        if self.fits_circuit() {
            return Ok(());
        }
        let (rows, columns) = (self.rows(), self.columns());
        Err(Error::invalid(format!(
            "a {rows} x {columns} matrix is too large for a circuit; `jobs` takes any size"
        )))
    }

    fn compile<I: Integer>(&self, options: &Options) -> Result<(Builder<I>, DenseRows<I>), Error> {
        self.require_few_cells()?;
        let bytes = (self.rows() * self.columns() * size_of::<GateProduct<I>>()) as f64;
        Session::new(options).check_memory("the matrix", 2.0 * bytes)?;
        let (mut builder, mut entries) = self.entries.compile(options)?;
        entries.insert(0, GateProduct::constant(1.into()));
        let mut rows = vec![vec![GateProduct::constant(0.into()); self.columns()]; self.rows()];
        for (row, cells) in rows.iter_mut().zip(self.pattern.rows()) {
            for &(column, entry) in cells {
                let (cell, entry) = (&mut row[column as usize], entries[entry as usize].clone());
                *cell = if cell.is_zero() { entry } else { builder.sum(vec![cell.clone(), entry])? };
            }
        }
        Ok((builder, rows))
    }
}
