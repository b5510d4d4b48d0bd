//! The paper's digits, with each exact value from a [circuit](crate::circuit) that never divides.
//!
//! A value takes no gcd, so this wins on a sparse answer in many variables where little cancels, and on a
//! dense matrix of numbers.

use super::{Profile, Runner, Share, Turn};
use crate::circuit::Circuit;
use crate::linear::Matrix;
use crate::problem::{Found, Input, Place, Problem};
use crate::session::{Session, Stop};
use crate::{Error, Integer, Options, Progress, Route, costs};

pub(super) const PROFILE: Profile =
    Profile { reads_input: true, restarts: true, ..Profile::new("circuit", Route::Exact) };

/// A matrix with a non-zero in one cell of so many fills in entirely.
const DENSE_CELLS_PER_ENTRY: usize = 8;

struct Compiled<'a, I: Integer> {
    problem: &'a Problem<'a>,
    input: Input<'a>,
    circuit: Option<Circuit<I>>,
    spent: f64,
}

pub(super) fn start<'a, I: Integer>(problem: &'a Problem) -> Option<Box<dyn Runner<I> + 'a>> {
    let input = problem.input.filter(|&input| matrix_of(input).is_none_or(Matrix::fits_circuit))?;
    Some(Box::new(Compiled { problem, input, circuit: None, spent: 0.0 }))
}

fn matrix_of(input: Input<'_>) -> Option<&Matrix> {
    match input {
        Input::Formulas(_) => None,
        Input::Determinant(matrix) | Input::Solution(matrix) | Input::EchelonForm(matrix, _) => Some(matrix),
    }
}

/// The nodes or the cells that there are to compile.
fn size_of(input: Input) -> usize {
    match input {
        Input::Formulas(formulas) => formulas.graph.nodes().len(),
        _ => matrix_of(input).map_or(0, |matrix| matrix.rows() * matrix.columns()),
    }
}

/// For a dense matrix of numbers one exact value is the whole answer, and a tape would have `n³/3` steps.
fn is_unbeatable(input: Input, session: &Session) -> bool {
    let is_dense_in_numbers = |matrix: &Matrix| {
        matrix.variables() == 0 && size_of(input) <= DENSE_CELLS_PER_ENTRY * matrix.non_zeros()
    };
    session.route() == Route::Exact || matrix_of(input).is_some_and(is_dense_in_numbers)
}

fn compile<I: Integer>(input: Input, options: &Options) -> Result<Circuit<I>, Error> {
    match input {
        Input::Formulas(formulas) => formulas.circuit(options),
        Input::Determinant(matrix) => matrix.circuit_of_determinant(options),
        Input::Solution(matrix) => matrix.circuit_of_solution(options),
        Input::EchelonForm(matrix, _) => matrix.circuit_of_echelon_form(options),
    }
}

/// Where the circuit's non-zero `output` belongs among the problem's. A reduction gives each unknown in terms
/// of the other columns, which is the negative of its row in the echelon form, without the pivot.
fn place_of(input: Input, output: usize) -> Option<Place> {
    let (position, is_negative) = match input {
        Input::Formulas(_) | Input::Determinant(_) => (output, false),
        Input::Solution(matrix) => {
            let sides = matrix.columns() - matrix.rows();
            (output / sides * matrix.columns() + matrix.rows() + output % sides, true)
        }
        Input::EchelonForm(matrix, pivots) => {
            let (&pivot, column) = (pivots.get(output / matrix.columns())?, output % matrix.columns());
            ((column != pivot).then_some(pivot * matrix.columns() + column)?, true)
        }
    };
    Some((position as u64, output, is_negative).into())
}

impl<I: Integer> Compiled<'_, I> {
    fn recover(&mut self, allowance: f64, session: &mut Session) -> Result<Turn<I>, Stop> {
        let circuit = match &mut self.circuit {
            Some(circuit) => circuit,
            None => self.circuit.insert(compile(self.input, session.options)?),
        };
        if allowance.is_infinite() {
            session.journal.switch_to_exact();
        }
        let ([each_bit, fixed], end) = (circuit.nanoseconds(), self.spent + allowance);
        let mut goes_on = |progress: &Progress| {
            let bits = progress.bits as f64;
            self.spent += if progress.asking { each_bit * bits + fixed } else { costs::DECODED_BIT * bits };
            self.spent <= end
        };
        let Some(recovered) = session.recover(circuit, &mut goes_on)? else { return Ok(Turn::Paused) };
        let non_zero = recovered.functions().iter().enumerate().filter(|(_, function)| !function.is_zero());
        let places = non_zero.filter_map(|(output, _)| place_of(self.input, output)).collect();
        // The recovery has checked each function against the circuit, whose compiling involves no chance.
        Ok(Turn::Done(Found::of_functions(recovered.into_functions(), places).checked()))
    }
}

impl<I: Integer> Runner<I> for Compiled<'_, I> {
    fn goes_first(&self, session: &Session) -> bool {
        is_unbeatable(self.input, session)
    }

    fn may_win(&self, share: Share, session: &mut Session) -> Result<bool, Stop> {
        let compiling = costs::COMPILED_NODE * size_of(self.input) as f64;
        Ok(compiling < share.allowance && self.problem.may_be_sparse(session)?)
    }

    /// A circuit bounds each value before it forms it.
    fn is_last_resort(&self, _: &mut Session) -> Result<bool, Stop> {
        Ok(true)
    }

    fn spent(&self) -> f64 {
        self.spent
    }

    fn advance(&mut self, share: Share, session: &mut Session) -> Result<Turn<I>, Stop> {
        match self.recover(share.allowance, session) {
            outcome @ (Ok(_) | Err(Stop::Failed(Error::Cancelled))) => outcome,
            outcome if is_unbeatable(self.input, session) => outcome,
            Err(Stop::Failed(error)) if share.allowance.is_finite() => Ok(Turn::Unable(Some(error))),
            outcome => Turn::or_unable(outcome),
        }
    }
}
