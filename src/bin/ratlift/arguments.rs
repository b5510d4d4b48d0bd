//! The subcommands.

use std::path::PathBuf;

use clap::{Parser, Subcommand};

use crate::files::FileArguments;
use crate::run::RunArguments;

const AFTER_HELP: &str = "\
Examples:
  ratlift simplify -e '1/(x-1) - 1/(x+1)'
  ratlift det matrix.m --set d=4-2*eps --format mathematica
  ratlift run --vars x,y -- python3 model.py

Exit status: 0 done, 2 bad input or usage, 3 no answer within the limits, 4 the black box failed.";

/// Recover rational functions from a handful of exact values
#[derive(Parser)]
#[command(name = "ratlift", version, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Write every expression of a file as one fraction in lowest terms
    Simplify(FileArguments),
    /// The determinant of a square matrix
    Det(FileArguments),
    /// The inverse of a square matrix
    Inverse(FileArguments),
    /// Solve A x = b, given A and b, or the augmented matrix
    Solve {
        #[command(flatten)]
        arguments: FileArguments,
        /// The right-hand side: a vector, or a matrix with a column for each system
        rhs: Option<PathBuf>,
    },
    /// The reduced row echelon form of any matrix
    Rref(FileArguments),
    /// The function that a program computes
    Run(RunArguments),
    /// Print the completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}
