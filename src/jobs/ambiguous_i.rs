//! A bare `I` is a variable, unless that decides a rank or a division. Then the user must say which it is.

use crate::linear::{Matrix, Solver};
use crate::session::Session;
use crate::tape::Formulas;
use crate::text::{AmbiguousI, Origin};
use crate::{Error, Options};

const ZERO_DIVISOR: &str = "a divisor is zero";

impl Origin {
    /// Fails if `formulas` divide by zero where a bare `I` is the imaginary unit, and only there.
    pub(super) fn check_divisors(&self, formulas: &Formulas, session: &mut Session) -> Result<(), Error> {
        let Some(ambiguous_i) = &self.ambiguous_i else { return Ok(()) };
        formulas.with_unit(ambiguous_i.variable).require_defined(session).or_else(|_| {
            formulas.require_defined(session)?;
            Err(ambiguous_i.refusal(ZERO_DIVISOR))
        })
    }

    /// The same for `matrix`, whose first columns are its `unknowns`, and also if its pivots change.
    pub(super) fn check_ranks(
        &self,
        matrix: &Matrix,
        unknowns: usize,
        session: &mut Session,
    ) -> Result<(), Error> {
        self.ambiguous_i
            .as_ref()
            .map_or(Ok(()), |ambiguous_i| check_pivots(ambiguous_i, matrix, unknowns, session))
    }
}

/// Makes sure that no rank or division in `matrix` depends on whether `variable` is the imaginary unit. The
/// first columns are the `unknowns`. The jobs on a text do this by themselves for a bare `I`.
///
/// # Errors
/// [`Error::Text`] if one does, [`Error::Invalid`] if an argument is out of range, and those of
/// [`rank`](crate::jobs::rank).
///
/// # Examples
/// ```
/// use ratlift::{Options, jobs, text::Reader};
///
/// let check = |text| jobs::rule_out_unit(&Reader::new().read(text)?.matrix()?, 0, 2, &Options::new());
/// assert!(check("{{j, 1}, {1, j}}").is_ok());
/// assert!(check("{{j, 1}, {-1, j}}").is_err());
/// ```
#[doc(hidden)]
pub fn rule_out_unit(
    matrix: &Matrix,
    variable: usize,
    unknowns: usize,
    options: &Options,
) -> Result<(), Error> {
    crate::algebra::check_variable(variable, matrix.variables())?;
    if unknowns > matrix.columns() {
        return Err(Error::invalid(format!("the matrix has fewer columns than {unknowns} unknowns")));
    }
    check_pivots(&AmbiguousI { variable, place: None }, matrix, unknowns, &mut Session::new(options))
}

fn check_pivots(
    ambiguous_i: &AmbiguousI,
    matrix: &Matrix,
    unknowns: usize,
    session: &mut Session,
) -> Result<(), Error> {
    let (rows, columns) = (matrix.rows(), matrix.columns());
    let mut pivots = |matrix: &Matrix| -> Result<Vec<u32>, Error> {
        if rows == columns && matrix.rank(session)? == rows {
            return Ok((0..columns as u32).collect());
        }
        let solver = Solver::new(matrix, unknowns, (0..unknowns as u32).collect(), &[], session)?;
        Ok((0..columns as u32).filter(|&column| solver.has_pivot(column)).collect())
    };
    match pivots(&matrix.with_unit(ambiguous_i.variable)) {
        // A free variable cannot give earlier pivots than these.
        Ok(found) if found.iter().copied().eq(0..rows.min(columns) as u32) => Ok(()),
        Ok(found) if found == pivots(matrix)? => Ok(()),
        Ok(_) => Err(ambiguous_i.refusal("a rank is lower")),
        Err(Error::DivisionByZero { .. }) => pivots(matrix).and(Err(ambiguous_i.refusal(ZERO_DIVISOR))),
        Err(error) => Err(error),
    }
}
