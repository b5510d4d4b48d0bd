//! `ratlift reduce`: from the folder of a job of Kira's to its table.

use std::path::PathBuf;

use clap::Args;
use ratlift::Integer;
use ratlift::models::feynman::{Plan, Reduction};
use ratlift::text::{Format, Reader};

use crate::backend::{self, Job};
use crate::input::{self, Input, Substitutions};
use crate::journal_key;
use crate::output::Output;
use crate::report::Failure;
use crate::shared::Shared;

#[derive(Args)]
pub struct ReduceArguments {
    /// Kira's job file, or the folder that holds it and config/
    #[arg(value_name = "JOB")]
    job: PathBuf,

    /// These integrals in place of the job's. @FILE reads the list
    #[arg(long, value_name = "LIST")]
    want: Option<String>,

    /// Prefer these masters in place of the job's. @FILE reads the list
    #[arg(long, value_name = "LIST")]
    free: Option<String>,

    /// Only list the master integrals
    #[arg(long, conflicts_with_all = ["insert", "equations"])]
    masters: bool,

    /// Use no symmetry between or within sectors
    #[arg(long)]
    no_symmetries: bool,

    /// Write the chosen equations to this file in Kira's layout, and stop
    #[arg(long, value_name = "FILE", conflicts_with = "insert")]
    equations: Option<PathBuf>,

    /// Give the amplitude in this file in terms of the masters, and no table
    #[arg(long, value_name = "FILE", conflicts_with = "want")]
    insert: Option<PathBuf>,

    #[command(flatten)]
    substitutions: Substitutions,

    #[command(flatten)]
    shared: Shared,
}

pub fn execute(arguments: &ReduceArguments) -> Result<(), Failure> {
    backend::dispatch(arguments.shared.backend, arguments)
}

impl Job for ReduceArguments {
    fn run<I: Integer>(&self) -> Result<(), Failure> {
        let (input, reduction) = self.read(Reader::new().algebraic::<I>())?;
        let output = self
            .equations
            .as_deref()
            .map_or_else(|| self.shared.output(), |path| Output::new(Some(path), None))?;
        if self.masters {
            let basis = input.prepare(|options| match self.want {
                Some(_) => Ok(reduction.plan::<I>(options)?.basis().clone()),
                None => reduction.masters::<I>(options),
            })?;
            input.origins.print_notes(basis.notes());
            return output.write(&listed(basis.masters(), self.shared.format));
        }
        let plan = input.prepare(|options| reduction.plan::<I>(options))?;
        let equations = plan.equations();
        input.origins.print_notes(plan.basis().notes());
        input.origins.print_notes(equations.notes());
        if self.equations.is_some() {
            return output
                .write(&input.prepare(|options| equations.to_kira_layout::<I>(options))?.trim_end());
        }
        equations.check_format(self.shared.format)?;
        self.shared.answer::<I>(&|| journal_key(&input, &plan), &mut |options| {
            input.reported(equations, plan.solve(options))
        })
    }
}

impl ReduceArguments {
    fn read(&self, reader: Reader) -> Result<(Input<'_>, Reduction), Failure> {
        let amplitude = self.insert.as_deref().map(input::read).transpose()?;
        let (input, reader) = Input::new(&self.substitutions, &self.shared, amplitude.as_slice(), reader)?;
        let reduction = Reduction::read(&self.job).map_err(|error| input.origins.failure(error))?;
        let mut reduction = reduction.reader(reader).symmetries(!self.no_symmetries);
        if let Some(list) = &self.want {
            reduction = match list.strip_prefix('@') {
                Some(path) => reduction.want_file(path),
                None => reduction.want(list),
            };
        }
        if let Some(list) = &self.free {
            reduction = match list.strip_prefix('@') {
                Some(path) => reduction.free_file(path),
                None => reduction.free(list),
            };
        }
        Ok((
            input,
            amplitude
                .into_iter()
                .fold(reduction, |reduction, (name, text)| reduction.insert_from(name, text)),
        ))
    }
}

/// A journal belongs to the answer, so its key has the targets and the masters, and not the equations.
fn journal_key(input: &Input, plan: &Plan) -> String {
    let [targets, masters] =
        [plan.targets(), plan.basis().masters()].map(|names| journal_key::checksum(&names.join("\n")));
    input.journal_key(&format!("Reduce {targets} to {masters}"), plan.equations().variables())
}

/// One name on each line, as `--free` and Kira read them, unless the format has lists of its own.
fn listed(names: &[String], format: Format) -> String {
    match format {
        Format::Json => serde_json::json!({ "masters": names }).to_string(),
        Format::Mathematica => format!("{{{}}}", names.join(",\n ")),
        Format::Form => names.join("\n").replace('[', "(").replace(']', ")"),
        _ => names.join("\n"),
    }
}
