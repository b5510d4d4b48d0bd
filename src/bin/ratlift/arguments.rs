//! The subcommands.

use clap::{Parser, Subcommand};

use crate::chain::ChainArguments;
use crate::circuit::CircuitArguments;
use crate::input::FileArguments;
use crate::reduce::ReduceArguments;
use crate::run::RunArguments;
use crate::unknowns::SolveArguments;

const AFTER_HELP: &str = "\
Examples:
  ratlift simplify -e '1/(x-1) - 1/(x+1)'
  ratlift det matrix.m --set d=4-2*eps --format mathematica
  ratlift solve chain.eqs.gz --for x --want 'x[0]'
  ratlift reduce job_folder --format form -o table.inc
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
    Simplify {
        #[command(flatten)]
        arguments: FileArguments,
        /// Add all the expressions of the input
        #[arg(long)]
        sum: bool,
    },
    /// The determinant of a square matrix
    Det(FileArguments),
    /// The inverse of a square matrix
    Inverse(FileArguments),
    /// Solve linear equations from files or a folder; or A x = b, given A and b, or the augmented matrix
    Solve {
        #[command(flatten)]
        arguments: FileArguments,
        #[command(flatten)]
        solve: SolveArguments,
    },
    /// The reduced row echelon form of any matrix
    Rref(FileArguments),
    /// A basis of the null space of any matrix
    Nullspace(FileArguments),
    /// The rank of any matrix
    Rank(FileArguments),
    /// The characteristic polynomial det(z - A) of a square matrix
    Charpoly {
        #[command(flatten)]
        arguments: FileArguments,
        /// The name of its variable
        #[arg(long = "in", value_name = "NAME", default_value = "z")]
        variable: String,
    },
    /// Reduce Feynman integrals to master integrals, from the folder of a job of Kira's
    Reduce(ReduceArguments),
    /// A transfer function of a SPICE netlist
    Circuit(CircuitArguments),
    /// A probability or an expected reward of a Markov chain, from Storm's .drn
    Chain(ChainArguments),
    /// The function that a program computes
    Run(RunArguments),
    /// Print the completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}
