//! The jobs on formulas and matrices whose answers are lists of functions.

use super::known::{Known, Listed};
use super::planner::{Attempt, Found, Outcome, Planner, is_exact};
use super::rivals::Exact;
use crate::linear::{Determinant, Matrix, Solver};
use crate::tape::{Circuit, Context, Formulas, Recordable, Stop};
use crate::{Error, Int, Integer, Options, RationalFunction, Recovered, Route};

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
    find_simplified(formulas, options).map(Listed::into_recovered)
}

pub(super) fn find_simplified<I: Integer>(
    formulas: &Formulas,
    options: &Options,
) -> Result<Listed<I>, Error> {
    if let Some(grouped) = super::groups::simplify(formulas, options)? {
        return Ok(grouped.into());
    }
    if let Some(cancelled) = super::written::cancel(formulas, options)? {
        return Ok(cancelled.into());
    }
    let nanoseconds = COMPILED_NANOSECONDS * formulas.graph.nodes().len() as f64;
    let exact = Exact { compile: &|| formulas.black_box(), nanoseconds };
    // A circuit knows no relations.
    let choice = if formulas.has_relations() { Choice::TapeAlone } else { Choice::Race(exact) };
    listed(formulas, formulas.len(), choice, options)
}

/// The determinant, as the only function.
///
/// # Errors
/// [`Error::Invalid`] if the matrix is not square, and those of [`simplify`].
///
/// [`Matrix`] has an example.
pub fn determinant<I: Integer>(matrix: &Matrix, options: &Options) -> Result<Recovered<I>, Error> {
    find_determinant(matrix, options).map(Listed::into_recovered)
}

pub(super) fn find_determinant<I: Integer>(matrix: &Matrix, options: &Options) -> Result<Listed<I>, Error> {
    matrix.require_square("a determinant")?;
    let circuit: Compile<I> = &|| matrix.determinant();
    listed(&Determinant::of(matrix), 1, Choice::of(matrix, circuit), options)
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
    matrix.rank(&mut Context::new(options, options.seed.unwrap_or(0)))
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
    find_solution(matrix, options).map(Listed::into_recovered)
}

pub(super) fn find_solution<I: Integer>(matrix: &Matrix, options: &Options) -> Result<Listed<I>, Error> {
    matrix.require_augmented()?;
    let (size, columns, circuit): (_, _, Compile<I>) = (matrix.rows(), matrix.columns(), &|| matrix.solve());
    by_any_route(matrix.variables(), Choice::of(matrix, circuit), options, |planner, exact| {
        let mut table = Table::new([size, columns - size], matrix.variables(), &planner.context)?;
        let mut solver = Solver::of_invertible(matrix, (0..size as u32).collect(), &mut planner.context)?;
        planner.persist(|attempt| reduce(&mut solver, attempt, exact))?.finish(planner, |found| {
            cells(found, columns).for_each(|(row, column, value)| table.set(row, column - size, -value));
            table.functions
        })
    })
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
    find_rref(matrix, options).map(Listed::into_recovered)
}

pub(super) fn find_rref<I: Integer>(matrix: &Matrix, options: &Options) -> Result<Listed<I>, Error> {
    let (columns, circuit): (_, Compile<I>) = (matrix.columns(), &|| matrix.rref());
    by_any_route(matrix.variables(), Choice::of(matrix, circuit), options, |planner, exact| {
        let mut table = Table::new([matrix.rows(), columns], matrix.variables(), &planner.context)?;
        let mut solver =
            Solver::new(matrix, columns, (0..columns as u32).collect(), &[], &mut planner.context)?;
        planner.persist(|attempt| reduce(&mut solver, attempt, exact))?.finish(planner, |found| {
            let pivots: Vec<usize> = (0..columns).filter(|&column| solver.has_pivot(column as u32)).collect();
            table.set_ones(pivots.iter().copied().enumerate());
            for (pivot, column, value) in cells(found, columns) {
                table.set(pivots.partition_point(|&other| other < pivot), column, -value);
            }
            table.functions
        })
    })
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
    find_nullspace(matrix, options).map(Listed::into_recovered)
}

pub(super) fn find_nullspace<I: Integer>(matrix: &Matrix, options: &Options) -> Result<Listed<I>, Error> {
    Planner::with(options, matrix.variables(), |planner| {
        let columns = matrix.columns();
        let mut solver =
            Solver::new(matrix, columns, (0..columns as u32).collect(), &[], &mut planner.context)?;
        let free: Vec<usize> = (0..columns).filter(|&column| !solver.has_pivot(column as u32)).collect();
        let mut table = Table::new([free.len(), columns], matrix.variables(), &planner.context)?;
        table.set_ones(free.iter().copied().enumerate());
        planner.persist(|attempt| reduce(&mut solver, attempt, None))?.finish(planner, |found| {
            for (pivot, column, value) in cells(found, columns) {
                table.set(free.partition_point(|&other| other < column), pivot, value);
            }
            table.functions
        })
    })
}

type Compile<'a, I> = &'a dyn Fn() -> Result<Circuit<I>, Error>;

/// What a refusal calls a dense answer, and the size from which it is refused on every route alike.
const ENTRIES: &str = "the list of entries";
const LONG_LIST_BITS: u64 = 1 << 27;

/// Compiling one node or cell into a circuit.
const COMPILED_NANOSECONDS: f64 = 100.0;

/// A matrix with a non-zero in one cell of so many fills in entirely.
const DENSE_CELLS_PER_ENTRY: usize = 8;

/// What a circuit can do for a job.
enum Choice<'a, I: Integer> {
    TapeAlone,
    Race(Exact<'a, I>),
    /// For a dense matrix of numbers, one exact value is the whole answer.
    Circuit(Exact<'a, I>),
}

impl<'a, I: Integer> Choice<'a, I> {
    fn of(matrix: &Matrix, compile: Compile<'a, I>) -> Self {
        let cells = matrix.rows().saturating_mul(matrix.columns());
        let exact = Exact { compile, nanoseconds: COMPILED_NANOSECONDS * cells as f64 };
        match matrix.variables() {
            _ if !matrix.fits_circuit() || matrix.domain().tower.is_some() => Self::TapeAlone,
            0 if cells <= DENSE_CELLS_PER_ENTRY * matrix.non_zeros() => Self::Circuit(exact),
            _ => Self::Race(exact),
        }
    }
}

/// Takes the circuit where the options ask for it, and also where the tape is refused.
fn by_any_route<I: Integer>(
    variables: usize,
    choice: Choice<I>,
    options: &Options,
    on_tape: impl FnOnce(&mut Planner, Option<Exact<I>>) -> Result<Listed<I>, Error>,
) -> Result<Listed<I>, Error> {
    let by_circuit = |exact: &Exact<I>| options.recover(&mut (exact.compile)()?).map(Listed::from);
    let exact = match choice {
        _ if options.route == Route::Residues => None,
        Choice::TapeAlone => None,
        Choice::Race(exact) if !is_exact(options) => Some(exact),
        Choice::Race(exact) | Choice::Circuit(exact) => return by_circuit(&exact),
    };
    let mut is_hopeless = false;
    let outcome = Planner::with(options, variables, |planner| {
        on_tape(planner, exact).inspect_err(|_| is_hopeless = planner.context.is_hopeless)
    });
    match (outcome, exact) {
        // The circuit's list would be longer still.
        (Err(refusal @ Error::TooLarge { what: ENTRIES, bits: LONG_LIST_BITS.., .. }), _) => Err(refusal),
        (Err(refusal @ Error::TooLarge { what, .. }), Some(exact)) if !is_hopeless => {
            match by_circuit(&exact) {
                // A forecast of the answer tells the user more than the size of a probe does.
                Err(Error::TooLarge { .. }) if what == "the answer" => Err(refusal),
                Err(Error::Journal { .. }) => Err(refusal),
                outcome => outcome,
            }
        }
        (outcome, _) => outcome,
    }
}

/// The first `count` outputs of `job`.
fn listed<I: Integer>(
    job: &dyn Recordable,
    count: usize,
    choice: Choice<I>,
    options: &Options,
) -> Result<Listed<I>, Error> {
    by_any_route(job.variable_count(), choice, options, |planner, exact| {
        let mut table = Table::new([1, count], job.variable_count(), &planner.context)?;
        planner.persist(|attempt| attempt.find(job, &|_| true, exact))?.finish(planner, |found| {
            found.into_iter().for_each(|(position, value)| table.set(0, position as usize, value));
            table.functions
        })
    })
}

/// The coefficients of the unknowns that `solver` wants.
pub(super) fn reduce<I: Integer>(
    solver: &mut Solver,
    attempt: &mut Attempt,
    exact: Option<Exact<I>>,
) -> Result<Outcome<I>, Stop> {
    solver.choose_rows(attempt.context)?;
    attempt.find(solver.reduction()?, &|position| solver.admits(position), exact)
}

/// Each of the outputs of a reduction, as its wanted unknown, its column and its value.
pub(super) fn cells<I: Integer>(
    found: Found<I>,
    columns: usize,
) -> impl Iterator<Item = (usize, usize, Known<I>)> {
    found.into_iter().map(move |(position, value)| {
        ((position / columns as u64) as usize, (position % columns as u64) as usize, value)
    })
}

impl<I: Integer> Outcome<I> {
    fn finish(
        self,
        planner: &Planner,
        lay_out: impl FnOnce(Found<I>) -> Vec<Known<I>>,
    ) -> Result<Listed<I>, Error> {
        Ok(match self {
            Self::Found(found) => planner.results(lay_out(found)),
            Self::Exact(recovered) => recovered.into(),
        })
    }
}

/// A dense answer, row by row. Its zeros share one function.
pub(super) struct Table<I: Integer> {
    pub(super) functions: Vec<Known<I>>,
    columns: usize,
    variables: usize,
}

impl<I: Integer> Table<I> {
    pub(super) fn new(
        [rows, columns]: [usize; 2],
        variables: usize,
        context: &Context,
    ) -> Result<Self, Error> {
        // The list is copied on its way into an answer, which also has an outline of it.
        context.check_memory(ENTRIES, 3.0 * rows as f64 * columns as f64 * size_of::<Known<I>>() as f64)?;
        Ok(Self {
            functions: vec![RationalFunction::constant(variables, Int::from(0)).into(); rows * columns],
            columns,
            variables,
        })
    }

    pub(super) fn set(&mut self, row: usize, column: usize, value: Known<I>) {
        self.functions[row * self.columns + column] = value;
    }

    fn set_ones(&mut self, cells: impl Iterator<Item = (usize, usize)>) {
        let one = RationalFunction::constant(self.variables, Int::from(1));
        cells.for_each(|(row, column)| self.set(row, column, one.clone().into()));
    }
}
