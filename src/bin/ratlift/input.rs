//! The input of a subcommand that reads a file: its texts, and a reader with its substitutions.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use clap::Args;
use ratlift::text::{self, Answer, Equations, Reader, TextFile};
use ratlift::{Error, Integer, Options};

use crate::journal_key;
use crate::report::{Failure, Origins};
use crate::shared::Shared;

#[derive(Args)]
pub struct FileArguments {
    /// The input, which may be gzipped, or - for standard input [default: -]
    file: Option<PathBuf>,

    /// Take this text as the input
    #[arg(short, long, value_name = "EXPR", allow_hyphen_values = true, conflicts_with = "file")]
    expression: Vec<String>,

    #[command(flatten)]
    pub substitutions: Substitutions,

    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Args)]
pub struct Substitutions {
    /// Substitute before anything else, as in d=4-2*eps; may be repeated
    #[arg(long, value_name = "NAME=EXPR", value_parser = setting)]
    set: Vec<(String, String)>,

    /// Substitute the rules of this file, such as the answer of solve; may be repeated
    #[arg(long, value_name = "FILE")]
    rules: Vec<PathBuf>,

    /// Read I as the imaginary unit, as %i and i_ always are
    #[arg(long)]
    complex: bool,

    /// A relation that a new variable satisfies, as in 'w^3 = 5'; may be repeated
    #[arg(long = "where", value_name = "EQUATION", allow_hyphen_values = true)]
    relations: Vec<String>,
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=EXPR, as in d=4-2*eps")?;
    Ok((name.to_owned(), value.to_owned()))
}

impl FileArguments {
    /// The path of the input, unless that is given with `-e`.
    pub fn path(&self) -> Result<Option<&Path>, Failure> {
        match &self.file {
            None if !self.expression.is_empty() => Ok(None),
            None if std::io::stdin().is_terminal() => {
                Err(Failure::usage("there is no input").help("give a file, or -e EXPR, or - to type it"))
            }
            file => Ok(Some(file.as_deref().unwrap_or("-".as_ref()))),
        }
    }

    /// The whole input.
    pub fn text(&self) -> Result<Named, Failure> {
        self.path()?.map_or_else(|| Ok(("-e".to_owned(), self.expression.join("\n;\n"))), read)
    }
}

/// The name by which messages call a text, and that text.
pub type Named = (String, String);

/// What is left of the input once it has been parsed: enough for messages and for a journal.
pub struct Input<'a> {
    substitutions: &'a Substitutions,
    shared: &'a Shared,
    pub origins: Origins,
    /// Those of all texts in order, if a journal needs them.
    pub checksums: Vec<String>,
}

impl<'a> Input<'a> {
    /// Adds the options of the command line to `reader`. `texts` are the main text and the right-hand side,
    /// as far as they have been read.
    pub fn new(
        substitutions: &'a Substitutions,
        shared: &'a Shared,
        texts: &[Named],
        reader: Reader,
    ) -> Result<(Self, Reader), Failure> {
        let Substitutions { set, rules, complex, relations } = substitutions;
        let (rules, tables): (_, Vec<String>) =
            rules.iter().map(|path| read(path)).collect::<Result<_, _>>()?;
        let summed = texts.iter().map(|(_, text)| text).chain(&tables).filter(|_| shared.has_journal());
        let stated = complex.then_some("I^2 = -1").into_iter().chain(relations.iter().map(String::as_str));
        let stated = stated.map(|relation| format!("where {}", journal_key::checksum(relation)));
        let checksums = summed.map(|text| journal_key::checksum(text)).chain(stated).collect();

        let mut reader =
            relations.iter().fold(reader.complex(*complex).opaque(shared.collected()), Reader::relation);
        reader = set.iter().fold(reader, |reader, (name, value)| reader.set(name, value));
        reader = tables.into_iter().fold(reader, Reader::rules);
        reader = shared.variables().into_iter().fold(reader, Reader::variables);
        let name = |index: usize| texts.get(index).map_or(String::new(), |(name, _)| name.clone());
        let origins = Origins { main: name(0), right_side: name(1), rules };
        Ok((Self { substitutions, shared, origins, checksums }, reader))
    }

    /// Runs `work` that comes before the job, within the limits of the command line and with a display of its
    /// progress.
    pub fn prepare<T>(&self, work: impl FnOnce(&Options) -> Result<T, Error>) -> Result<T, Failure> {
        let (limits, _progress) = crate::progress::watch(self.shared.limits(), self.shared.memory());
        work(&limits).map_err(|error| self.origins.failure(error))
    }

    /// The `outcome` of solving `equations`: an answer whose notes are printed, or an error at its place in the input.
    pub fn reported<I: Integer>(
        &self,
        equations: &Equations,
        outcome: Result<Answer<I>, Error>,
    ) -> Result<Answer<I>, Failure> {
        let answer = outcome
            .map_err(|error| self.origins.failure(equations.locate(&error).map_or(error, Error::Text)))?;
        self.origins.print_notes(answer.notes());
        Ok(answer)
    }

    /// The text by which a journal knows `operation` on this input.
    pub fn journal_key(&self, operation: &str, variables: &[String]) -> String {
        journal_key::of_input(operation, &self.checksums.join(" and "), &self.substitutions.set, variables)
    }
}

pub fn read(path: &Path) -> Result<Named, Failure> {
    access(path, text::read_file)
}

/// Opens a file that may be too long to be read whole.
pub fn open(path: &Path) -> Result<(String, TextFile), Failure> {
    access(path, TextFile::open)
}

/// The name by which messages call `path`, where `-` is standard input, and what `action` makes of it.
fn access<T>(path: &Path, action: fn(Option<&Path>) -> std::io::Result<T>) -> Result<(String, T), Failure> {
    let path = Some(path).filter(|path| path.as_os_str() != "-");
    let name = path.map_or("<stdin>".to_owned(), |path| path.display().to_string());
    let result = action(path).map_err(|error| {
        let failure = Failure::usage(format!("cannot read {name}: {error}"));
        let is_formula =
            error.kind() == std::io::ErrorKind::NotFound && name.contains(['+', '*', '^', '(', '{']);
        if is_formula { failure.help("give an expression with -e") } else { failure }
    })?;
    Ok((name, result))
}
