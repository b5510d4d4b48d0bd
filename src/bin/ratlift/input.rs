//! The input of a subcommand that reads a file: its texts, and a reader with its substitutions.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use clap::Args;
use ratlift::Integer;
use ratlift::text::{self, Reader};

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

    #[command(flatten)]
    pub shared: Shared,
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=EXPR, as in d=4-2*eps")?;
    Ok((name.to_owned(), value.to_owned()))
}

pub struct Input<'a> {
    arguments: &'a FileArguments,
    pub text: String,
    pub right_side: Option<String>,
    pub reader: Reader,
    pub origins: Origins,
    /// Those of all texts, if a journal needs them.
    checksums: Vec<String>,
}

impl<'a> Input<'a> {
    pub fn read<I: Integer>(
        arguments: &'a FileArguments,
        right_side: Option<&Path>,
    ) -> Result<Self, Failure> {
        let FileArguments { file, expression, set, rules, complex, relations, shared } = arguments;
        let (main, text) = match file {
            None if !expression.is_empty() => ("-e".to_owned(), expression.join("\n;\n")),
            None if std::io::stdin().is_terminal() => {
                return Err(
                    Failure::usage("there is no input").help("give a file, or -e EXPR, or - to type it")
                );
            }
            _ => read(file.as_deref().unwrap_or("-".as_ref()))?,
        };
        let (right_name, right_side) = right_side.map(read).transpose()?.unzip();
        let (rules, tables): (_, Vec<String>) =
            rules.iter().map(|path| read(path)).collect::<Result<_, _>>()?;
        let texts = std::iter::once(&text).chain(&right_side).chain(&tables).filter(|_| shared.has_journal());
        let stated = complex.then_some("I^2 = -1").into_iter().chain(relations.iter().map(String::as_str));
        let stated = stated.map(|relation| format!("where {}", journal_key::checksum(relation)));
        let checksums = texts.map(|text| journal_key::checksum(text)).chain(stated).collect();

        let mut reader =
            relations.iter().fold(Reader::new().algebraic::<I>().complex(*complex), Reader::relation);
        reader = set.iter().fold(reader, |reader, (name, value)| reader.set(name, value));
        reader = tables.into_iter().fold(reader, Reader::rules);
        reader = shared.variables().into_iter().fold(reader, Reader::variables);
        let origins = Origins { main, right_side: right_name.unwrap_or_default(), rules };
        Ok(Self { arguments, text, right_side, reader, origins, checksums })
    }

    /// The text by which a journal knows `operation` on this input.
    pub fn journal_key(&self, operation: &str, variables: &[String]) -> String {
        journal_key::of_input(operation, &self.checksums.join(" and "), &self.arguments.set, variables)
    }
}

/// The name by which messages call a file, and its text.
pub fn read(path: &Path) -> Result<(String, String), Failure> {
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

/// The names in `list`. Commas or blanks separate them, except inside brackets.
pub fn names(list: &str) -> Vec<&str> {
    let mut depth = 0_isize;
    let separates = move |c: char| {
        depth += isize::from(matches!(c, '(' | '[' | '{')) - isize::from(matches!(c, ')' | ']' | '}'));
        depth == 0 && (c == ',' || c.is_whitespace())
    };
    list.split(separates).filter(|name| !name.is_empty()).collect()
}
