//! `ratlift run`: a program as the black box.

use std::ffi::OsString;
use std::time::Duration;

use clap::Args;
use ratlift::Integer;
use ratlift::boxes::Program;
use ratlift::text::{Answer, Reader};

use crate::backend::{self, Job};
use crate::journal_key;
use crate::report::{Failure, print_notes};
use crate::shared::Shared;

#[derive(Args)]
pub struct RunArguments {
    /// Exchange numbers in 0x hexadecimal, which is faster for the program
    #[arg(long)]
    hex: bool,

    /// The program works modulo primes: each line to it is a prime, then the coordinates
    #[arg(long)]
    modular: bool,

    /// Give up if one answer takes longer than this
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,

    /// The program and its arguments; it reads a point a line, and writes its values there
    #[arg(last = true, required = true)]
    program: Vec<OsString>,

    #[command(flatten)]
    shared: Shared,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive number of seconds")
}

pub fn execute(arguments: &RunArguments) -> Result<(), Failure> {
    backend::dispatch(arguments.shared.backend, arguments)
}

impl Job for RunArguments {
    fn run<I: Integer>(&self) -> Result<(), Failure> {
        let Some(names) = self.shared.variables() else {
            return Err(
                Failure::usage("`run` needs --vars").help("name the program's variables, as in --vars x,y")
            );
        };
        // Names that repeat or that the format cannot spell are refused before any probe is spent.
        let document = Reader::new().variables(names).read("0")?;
        document.check_format(self.shared.format)?;
        let names = document.variables();

        let job = || {
            journal_key::of_program(&self.program, names) + if self.modular { " modulo primes" } else { "" }
        };
        self.shared.answer::<I>(&job, &mut |options| {
            options.check_form(names)?;
            let program = Program::new(&self.program, names.len()).hex(self.hex);
            let program = self.shared.max_bits.into_iter().fold(program, Program::max_bits);
            let mut program = self.timeout.into_iter().fold(program, Program::timeout);
            let found = if self.modular {
                options.recover_modular(&mut program.modular())
            } else {
                options.recover(&mut program)
            };
            print_notes(program.notes());
            Ok(Answer::new(names, found?)?)
        })
    }
}
