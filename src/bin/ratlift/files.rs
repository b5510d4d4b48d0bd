//! The subcommands that read a file.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use clap::Args;
use ratlift::text::{self, Document, Reader};
use ratlift::{Error, Integer};

use crate::backend::{self, Job};
use crate::journal_key;
use crate::report::{Failure, Origins};
use crate::shared::Shared;

#[derive(Args)]
pub struct FileArguments {
    /// The input, or - for standard input [default: -]
    file: Option<PathBuf>,

    /// Take this text as the input
    #[arg(short, long, value_name = "EXPR", allow_hyphen_values = true, conflicts_with = "file")]
    expression: Vec<String>,

    /// Substitute before anything else, as in d=4-2*eps; may be repeated
    #[arg(long, value_name = "NAME=EXPR", value_parser = setting)]
    set: Vec<(String, String)>,

    #[command(flatten)]
    shared: Shared,
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=EXPR, as in d=4-2*eps")?;
    Ok((name.to_owned(), value.to_owned()))
}

#[derive(Clone, Copy)]
pub enum Operation {
    Simplify,
    Det,
    Inverse,
    Solve,
    Rref,
}

impl Operation {
    /// What stored journals call it.
    fn journal_name(self) -> &'static str {
        match self {
            Self::Simplify => "Simplify",
            Self::Det => "Det",
            Self::Inverse => "Inverse",
            Self::Solve => "Solve",
            Self::Rref => "Rref",
        }
    }
}

struct FileJob<'a> {
    operation: Operation,
    arguments: &'a FileArguments,
    right_side: Option<&'a Path>,
}

pub fn execute(
    operation: Operation,
    arguments: &FileArguments,
    right_side: Option<&Path>,
) -> Result<(), Failure> {
    backend::dispatch(arguments.shared.backend, &FileJob { operation, arguments, right_side })
}

impl Job for FileJob<'_> {
    fn run<I: Integer>(&self) -> Result<(), Failure> {
        let (document, origins, checksum) = self.read()?;
        let shared = &self.arguments.shared;
        let job = || {
            journal_key::of_input(
                self.operation.journal_name(),
                &checksum,
                &self.arguments.set,
                document.variables(),
            )
        };
        shared.answer::<I>(&job, &mut |options| {
            let answer = match self.operation {
                Operation::Simplify => document.simplify(options),
                Operation::Det => document.determinant(options),
                Operation::Inverse => document.inverse(options),
                Operation::Solve => document.solve(options),
                Operation::Rref => document.rref(options),
            };
            let answer = answer
                .map_err(|error| origins.failure(document.locate(&error).map_or(error, Error::Text)))?;
            origins.print_notes(answer.notes());
            Ok(answer)
        })
    }
}

impl FileJob<'_> {
    /// The document, the names of its texts, and their checksums. Its notes are printed.
    fn read(&self) -> Result<(Document, Origins, String), Failure> {
        let FileArguments { file, expression, set, shared } = self.arguments;
        let (main, text) = match file {
            None if !expression.is_empty() => ("-e".to_owned(), expression.join("\n;\n")),
            None if std::io::stdin().is_terminal() => {
                return Err(
                    Failure::usage("there is no input").help("give a file, or -e EXPR, or - to type it")
                );
            }
            _ => read(file.as_deref().unwrap_or("-".as_ref()))?,
        };
        let (right_side, right_text) = self.right_side.map(read).transpose()?.unzip();
        let origins = Origins { main, right_side: right_side.unwrap_or_default() };

        let mut reader = set.iter().fold(Reader::new(), |reader, (name, value)| reader.set(name, value));
        reader = shared.variables().into_iter().fold(reader, Reader::variables);
        let document = match &right_text {
            Some(right_text) => reader.read_system(&text, right_text),
            None => reader.read(&text),
        };
        let document = document.map_err(|error| origins.failure(error))?;
        origins.print_notes(document.notes());
        document.check_format(shared.format)?;
        let checksum =
            |text: &String| format!("{} bytes, CRC {:08x}", text.len(), crc32fast::hash(text.as_bytes()));
        let checksums: Vec<String> = std::iter::once(&text).chain(&right_text).map(checksum).collect();
        Ok((document, origins, checksums.join(" and ")))
    }
}

/// The name by which messages call a file, and its text.
fn read(path: &Path) -> Result<(String, String), Failure> {
    let path = Some(path).filter(|path| path.as_os_str() != "-");
    let name = path.map_or("<stdin>".to_owned(), |path| path.display().to_string());
    let text = text::read_file(path).map_err(|error| {
        let failure = Failure::usage(format!("cannot read {name}: {error}"));
        let is_formula =
            error.kind() == std::io::ErrorKind::NotFound && name.contains(['+', '*', '^', '(', '{']);
        if is_formula { failure.help("give an expression with -e") } else { failure }
    })?;
    Ok((name, text))
}
