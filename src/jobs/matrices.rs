//! The public jobs on formulas and matrices, whose answers are lists of functions.

use super::job::recovered;
use crate::linear::Matrix;
use crate::session::Session;
use crate::tape::Formulas;
use crate::{Error, Integer, Options, Recovered};

/// Each of `formulas` as one fraction in lowest terms.
///
/// # Errors
/// [`Error::DivisionByZero`] if a denominator is identically zero, and those of [`Options::recover`].
///
/// # Examples
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use ratlift::{Expression, Options, boxes::Formulas, engines::NumBigint, jobs};
///
/// let x = Expression::variable(0);
/// let formulas = Formulas::from_expressions(1, [1 / (&x - 1) - 1 / (&x + 1)])?;
/// let found = jobs::simplify::<NumBigint>(&formulas, &Options::new())?;
/// assert_eq!(found.functions()[0].to_string(), "2/(x^2 - 1)");
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
pub fn simplify<I: Integer>(formulas: &Formulas, options: &Options) -> Result<Recovered<I>, Error> {
    recovered(formulas.variables, options, &mut |job| job.simplify(formulas))
}

/// The determinant, as the only function.
///
/// # Errors
/// [`Error::Invalid`] if the matrix is not square, and those of [`simplify`].
///
/// [`Matrix`] has an example.
pub fn determinant<I: Integer>(matrix: &Matrix, options: &Options) -> Result<Recovered<I>, Error> {
    recovered(matrix.variables(), options, &mut |job| job.determinant(matrix))
}

/// `det(z − A)`, as the only function. `z` is a new last variable.
///
/// # Errors
/// As [`determinant`].
///
/// # Examples
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use ratlift::{Options, engines::NumBigint, jobs, text::Reader};
///
/// let matrix = Reader::new().read("{{0, 1}, {-k, 0}}")?.matrix()?;
/// let found = jobs::charpoly::<NumBigint>(&matrix, &Options::new())?;
/// assert_eq!(found.functions()[0].display(&["k", "z"]).to_string(), "k + z^2");
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
pub fn charpoly<I: Integer>(matrix: &Matrix, options: &Options) -> Result<Recovered<I>, Error> {
    matrix.require_square("a characteristic polynomial")?;
    determinant(&matrix.characteristic(matrix.variables()), options)
}

/// The rank for generic values of the variables. It is wrong with probability below `2^−64`.
///
/// # Errors
/// [`Error::DivisionByZero`] if a denominator is identically zero, and [`Error::TooLarge`] if the
/// elimination fills the memory.
///
/// # Examples
/// ```
/// use ratlift::{Options, jobs, text::Reader};
///
/// let matrix = Reader::new().read("{{1, x}, {1/x, 1}, {y, x*y}}")?.matrix()?;
/// assert_eq!(jobs::rank(&matrix, &Options::new())?, 1);
/// # Ok::<(), ratlift::Error>(())
/// ```
pub fn rank(matrix: &Matrix, options: &Options) -> Result<usize, Error> {
    matrix.rank(&mut Session::new(options))
}

/// The entries of the inverse, row by row.
///
/// # Errors
/// [`Error::Singular`] if there is none, and those of [`determinant`].
///
/// # Examples
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use ratlift::{Options, engines::NumBigint, jobs, text::Reader};
///
/// let matrix = Reader::new().read("{{1, x}, {0, x}}")?.matrix()?;
/// let found = jobs::inverse::<NumBigint>(&matrix, &Options::new())?;
/// assert!(found.functions().iter().map(|entry| entry.to_string()).eq(["1", "-1", "0", "1/x"]));
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
pub fn inverse<I: Integer>(matrix: &Matrix, options: &Options) -> Result<Recovered<I>, Error> {
    matrix.require_square("an inverse")?;
    solve(&matrix.beside_identity(), options)
}

/// For an augmented matrix `[A | B]` with `A` square, `A⁻¹B` row by row. [`System`](super::System) takes
/// any shape, and can give a few unknowns alone.
///
/// # Errors
/// [`Error::Invalid`] if there is no column for `B`, and those of [`inverse`].
///
/// # Examples
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use ratlift::{Options, engines::NumBigint, jobs, text::Reader};
///
/// let matrix = Reader::new().read("{{x, 1, 1}, {1, x, 1}}")?.matrix()?;
/// let found = jobs::solve::<NumBigint>(&matrix, &Options::new())?;
/// assert_eq!(found.functions()[1].to_string(), "1/(x + 1)");
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
pub fn solve<I: Integer>(matrix: &Matrix, options: &Options) -> Result<Recovered<I>, Error> {
    recovered(matrix.variables(), options, &mut |job| job.solution(matrix))
}

/// The entries of the reduced row echelon form, row by row.
///
/// # Errors
/// As [`simplify`].
///
/// # Examples
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use ratlift::{Options, engines::NumBigint, jobs, text::Reader};
///
/// let matrix = Reader::new().read("{{x, 1}, {x^2, x}}")?.matrix()?;
/// let found = jobs::rref::<NumBigint>(&matrix, &Options::new())?;
/// assert!(found.functions().iter().map(|entry| entry.to_string()).eq(["1", "1/x", "0", "0"]));
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
pub fn rref<I: Integer>(matrix: &Matrix, options: &Options) -> Result<Recovered<I>, Error> {
    recovered(matrix.variables(), options, &mut |job| job.echelon_form(matrix))
}

/// A basis of the vectors `v` with `A·v = 0`, one after another.
///
/// There is one for each column without a pivot. It has 1 there, and 0 in the other such columns.
///
/// # Errors
/// As [`simplify`].
///
/// # Examples
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use ratlift::{Options, engines::NumBigint, jobs, text::Reader};
///
/// let matrix = Reader::new().read("{{x, 1}, {x^2, x}}")?.matrix()?;
/// let found = jobs::nullspace::<NumBigint>(&matrix, &Options::new())?;
/// assert!(found.functions().iter().map(|entry| entry.to_string()).eq(["-1/x", "1"]));
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
pub fn nullspace<I: Integer>(matrix: &Matrix, options: &Options) -> Result<Recovered<I>, Error> {
    recovered(matrix.variables(), options, &mut |job| job.null_space(matrix))
}
