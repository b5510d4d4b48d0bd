//! `ratlift chain`: from a Markov chain in Storm's format to a probability or an expected reward.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use ratlift::Integer;
use ratlift::jobs::Selection;
use ratlift::models::chain::{Chain, Question};
use ratlift::text::Reader;

use crate::backend::{self, Job};
use crate::input::{self, Input, Substitutions};
use crate::report::Failure;
use crate::shared::Shared;

#[derive(Args)]
#[command(group = ArgGroup::new("question").required(true))]
pub struct ChainArguments {
    /// A DTMC or a CTMC in Storm's .drn format, which may be gzipped, or - for standard input
    file: PathBuf,

    /// The probability of reaching a state with this label
    #[arg(long, value_name = "LABEL", group = "question")]
    reach: Option<String>,

    /// With --reach: the expected total of this reward model until then
    #[arg(long, value_name = "NAME", conflicts_with = "stationary")]
    reward: Option<String>,

    /// The share of the states with this label in the long run
    #[arg(long, value_name = "LABEL", group = "question")]
    stationary: Option<String>,

    #[command(flatten)]
    substitutions: Substitutions,

    #[command(flatten)]
    shared: Shared,
}

pub fn execute(arguments: &ChainArguments) -> Result<(), Failure> {
    backend::dispatch(arguments.shared.backend, arguments)
}

impl ChainArguments {
    fn question(&self) -> Question {
        match (&self.reach, &self.reward) {
            (Some(label), Some(name)) => Question::reward(label, name),
            (Some(label), None) => Question::reach(label),
            (None, _) => Question::stationary(self.stationary.as_deref().unwrap_or_default()),
        }
    }
}

impl Job for ChainArguments {
    fn run<I: Integer>(&self) -> Result<(), Failure> {
        let (texts, question) = ([input::read(&self.file)?], self.question());
        let (input, reader) =
            Input::new(&self.substitutions, &self.shared, &texts, Reader::new().algebraic::<I>())?;
        let [(name, text)] = texts;
        let equations =
            input.prepare(|options| Chain::parse(name, text)?.equations::<I>(&question, &reader, options))?;
        input.origins.print_notes(equations.notes());
        equations.check_format(self.shared.format)?;
        let key = || input.journal_key(&format!("Chain, {question},"), equations.variables());
        self.shared.answer::<I>(&key, &mut |options| {
            input.reported(&equations, equations.solve(&Selection::new(), options))
        })
    }
}
