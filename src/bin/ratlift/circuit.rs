//! `ratlift circuit`: from a SPICE netlist to a transfer function.

use std::path::PathBuf;

use clap::Args;
use ratlift::models::circuit::{Circuit, Transfer};
use ratlift::text::Reader;
use ratlift::{Error, Integer};

use crate::backend::{self, Job};
use crate::input::{self, Input, Named, Substitutions};
use crate::report::Failure;
use crate::shared::Shared;

// Here `--output` is the circuit's, so the file is only `-o`.
#[derive(Args)]
#[command(mut_arg("output", |file| file.long(None)))]
pub struct CircuitArguments {
    /// The netlist, or - for standard input
    file: PathBuf,

    /// The quantity that is wanted over the input: v(NODE), v(NODE,NODE) or i(ELEMENT)
    #[arg(long = "output", value_name = "QUANTITY")]
    quantity: Option<String>,

    /// The input source [default: the one with an AC value]
    #[arg(long, value_name = "NAME")]
    input: Option<String>,

    /// Make these elements, small-signal values or parameters variables; or all
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    symbolic: Vec<String>,

    /// Take the small-signal values from what ngspice -b prints for .op
    #[arg(long, value_name = "LOG")]
    operating_point: Option<PathBuf>,

    /// Drop terms while each coefficient of s stays within this share at the nominal values, such as 0.1
    #[arg(long, value_name = "SHARE")]
    dominant: Option<f64>,

    #[command(flatten)]
    substitutions: Substitutions,

    #[command(flatten)]
    shared: Shared,
}

pub fn execute(arguments: &CircuitArguments) -> Result<(), Failure> {
    backend::dispatch(arguments.shared.backend, arguments)
}

impl CircuitArguments {
    fn transfer(&self, (name, text): Named, reader: Reader) -> Result<Transfer, Error> {
        let symbolic = self.symbolic.iter().flat_map(|names| names.split_whitespace());
        let circuit = Circuit::parse(name, text)?.reader(reader).symbolic(symbolic);
        let circuit = self.quantity.as_deref().into_iter().fold(circuit, Circuit::output);
        let circuit = self.input.as_deref().into_iter().fold(circuit, Circuit::input);
        let circuit = self.dominant.into_iter().fold(circuit, Circuit::dominant);
        self.operating_point.iter().try_fold(circuit, Circuit::operating_point)?.transfer()
    }
}

impl Job for CircuitArguments {
    fn run<I: Integer>(&self) -> Result<(), Failure> {
        let texts = [input::read(&self.file)?];
        let (input, reader) =
            Input::new(&self.substitutions, &self.shared, &texts, Reader::new().algebraic::<I>())?;
        let [netlist] = texts;
        let transfer = self.transfer(netlist, reader).map_err(|error| input.origins.failure(error))?;
        let equations = transfer.equations();
        input.origins.print_notes(transfer.notes());
        input.origins.print_notes(equations.notes());
        equations.check_format(self.shared.format)?;
        self.shared
            .answer::<I>(&|| input.journal_key(transfer.name(), equations.variables()), &mut |options| {
                input.reported(equations, transfer.solve(options))
            })
    }
}
