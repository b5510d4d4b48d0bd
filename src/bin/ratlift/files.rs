//! The subcommands that read a file.

use ratlift::text::{Answer, is_kira_layout};
use ratlift::{Error, Integer};

use crate::backend::{self, Job};
use crate::input::{FileArguments, Input};
use crate::report::Failure;
use crate::unknowns::{Choices, SolveArguments};

#[derive(Clone, Copy)]
pub enum Operation<'a> {
    Simplify { is_sum: bool },
    Det,
    Inverse,
    Solve(&'a SolveArguments),
    Rref,
    Nullspace,
    Rank,
    Charpoly { variable: &'a str },
}

impl Operation<'_> {
    /// What stored journals call it.
    fn journal_name(self) -> &'static str {
        match self {
            Self::Simplify { is_sum: false } => "Simplify",
            Self::Simplify { is_sum: true } => "Sum",
            Self::Det => "Det",
            Self::Inverse => "Inverse",
            Self::Solve(_) => "Solve",
            Self::Rref => "Rref",
            Self::Nullspace => "Nullspace",
            Self::Rank => "Rank",
            Self::Charpoly { .. } => "Charpoly",
        }
    }
}

struct FileJob<'a> {
    operation: Operation<'a>,
    arguments: &'a FileArguments,
}

pub fn execute(operation: Operation, arguments: &FileArguments) -> Result<(), Failure> {
    backend::dispatch(arguments.shared.backend, &FileJob { operation, arguments })
}

impl Job for FileJob<'_> {
    fn run<I: Integer>(&self) -> Result<(), Failure> {
        let Operation::Solve(solve) = self.operation else {
            return self.on_document::<I>(Input::read::<I>(self.arguments, None)?, &Choices::default());
        };
        let (choices, input) = (solve.choices()?, Input::read::<I>(self.arguments, solve.rhs.as_deref())?);
        if choices.unknowns.is_empty() && (solve.rhs.is_some() || !is_kira_layout(&input.text)) {
            self.on_document::<I>(input, &choices)
        } else {
            self.on_equations::<I>(input, &choices)
        }
    }
}

impl FileJob<'_> {
    fn on_document<I: Integer>(&self, mut input: Input, choices: &Choices) -> Result<(), Failure> {
        let (shared, text) = (&self.arguments.shared, std::mem::take(&mut input.text));
        let reader = std::mem::take(&mut input.reader)
            .sum(matches!(self.operation, Operation::Simplify { is_sum: true }));
        let document = match input.right_side.take() {
            Some(right_side) => reader.read_system(&text, &right_side),
            None => reader.read(&text),
        };
        drop((reader, text));
        let document = document.map_err(|error| input.origins.failure(error))?;
        input.origins.print_notes(document.notes());
        document.check_format(shared.format)?;
        let job = || input.journal_key(&choices.qualify(self.operation.journal_name()), document.variables());
        shared.answer::<I>(&job, &mut |options| {
            let answer = match self.operation {
                Operation::Simplify { .. } => document.simplify(options),
                Operation::Det => document.determinant(options),
                Operation::Inverse => document.inverse(options),
                Operation::Solve(_) => document.solve_for(&choices.selection(), options),
                Operation::Rref => document.rref(options),
                Operation::Nullspace => document.nullspace(options),
                Operation::Rank => document.rank(options),
                Operation::Charpoly { variable } => document.charpoly(variable, options),
            };
            with_notes(&input, answer.map_err(|error| document.locate(&error).map_or(error, Error::Text)))
        })
    }

    fn on_equations<I: Integer>(&self, mut input: Input, choices: &Choices) -> Result<(), Failure> {
        let (shared, reader) =
            (&self.arguments.shared, std::mem::take(&mut input.reader).unknowns(&choices.unknowns));
        let equations = reader
            .read_equations(std::mem::take(&mut input.text))
            .map_err(|error| input.origins.failure(error))?;
        input.origins.print_notes(equations.notes());
        equations.check_format(shared.format)?;
        let job = || input.journal_key(&choices.qualify("Equations"), equations.variables());
        shared.answer::<I>(&job, &mut |options| {
            let answer = equations.solve(&choices.selection(), options);
            with_notes(&input, answer.map_err(|error| equations.locate(&error).map_or(error, Error::Text)))
        })
    }
}

fn with_notes<I: Integer>(input: &Input, answer: Result<Answer<I>, Error>) -> Result<Answer<I>, Failure> {
    answer
        .inspect(|answer| input.origins.print_notes(answer.notes()))
        .map_err(|error| input.origins.failure(error))
}
