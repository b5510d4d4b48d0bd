//! The `ratlift` command.

// With no engine compiled in, no job can start, so the code that runs one is unused.
#![cfg_attr(not(any(feature = "malachite", feature = "num-bigint", feature = "rug")), allow(unused))]

mod arguments;
mod backend;
mod chain;
mod circuit;
mod files;
mod input;
mod journal_key;
mod memory;
mod output;
mod progress;
mod reduce;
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
    let command = Arguments::parse().command;
    memory::exit_if_refused(report::NO_ANSWER);
    // Each command advises only the options that it has.
    let advice = match command {
        Command::Solve { .. } => {
            "ask for fewer unknowns with --want, or give some variables values with --set"
        }
        Command::Reduce(_) => "ask for fewer integrals with --want, or give some variables values with --set",
        Command::Circuit(_) => "name fewer values with --symbolic, or give an --operating-point",
        Command::Run(_) => "give some variables values inside the program, and leave them out of --vars",
        _ => "give some variables values with --set",
    };
    let result = match command {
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
        Command::Reduce(arguments) => reduce::execute(&arguments),
        Command::Circuit(arguments) => circuit::execute(&arguments),
        Command::Chain(arguments) => chain::execute(&arguments),
        Command::Run(arguments) => run::execute(&arguments),
        Command::Completions { shell } => completions(shell),
    };
    result.map_or_else(|failure| failure.advising(advice).report(), |()| ExitCode::SUCCESS)
}

fn completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "ratlift", &mut script);
    Output::Standard.write(&String::from_utf8_lossy(&script).trim_end())
}
