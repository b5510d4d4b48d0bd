//! The `ratlift` command.

// With no engine compiled in, no job can start, so the code that runs one is unused.
#![cfg_attr(not(any(feature = "malachite", feature = "num-bigint", feature = "rug")), allow(unused))]

mod arguments;
mod backend;
mod files;
mod input;
mod journal_key;
mod output;
mod progress;
mod report;
mod run;
mod shared;
mod unknowns;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use arguments::{Arguments, Command};
use files::Operation;
use output::Output;
use report::Failure;

fn main() -> ExitCode {
    let result = match Arguments::parse().command {
        Command::Simplify { arguments, sum } => {
            files::execute(Operation::Simplify { is_sum: sum }, &arguments)
        }
        Command::Det(arguments) => files::execute(Operation::Det, &arguments),
        Command::Inverse(arguments) => files::execute(Operation::Inverse, &arguments),
        Command::Solve { arguments, solve } => files::execute(Operation::Solve(&solve), &arguments),
        Command::Rref(arguments) => files::execute(Operation::Rref, &arguments),
        Command::Nullspace(arguments) => files::execute(Operation::Nullspace, &arguments),
        Command::Rank(arguments) => files::execute(Operation::Rank, &arguments),
        Command::Charpoly { arguments, variable } => {
            files::execute(Operation::Charpoly { variable: &variable }, &arguments)
        }
        Command::Run(arguments) => run::execute(&arguments),
        Command::Completions { shell } => completions(shell),
    };
    result.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "ratlift", &mut script);
    Output::Standard.write(&String::from_utf8_lossy(&script).trim_end())
}
