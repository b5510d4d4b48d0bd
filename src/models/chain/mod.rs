//! Markov chains in Storm's `.drn` format: the chance of reaching a label, the reward until then, and its share in
//! the long run.
//!
//! # Examples
//! ```
//! # #[cfg(feature = "num-bigint")] {
//! use ratlift::models::chain::{Chain, Question};
//! use ratlift::text::{Format, Reader};
//! use ratlift::{Options, engines::NumBigint, jobs::Selection};
//!
//! let (chain, options) = (Chain::read("examples/data/retry.drn")?, Options::new());
//! let equations = chain.equations::<NumBigint>(&Question::reward("done", "sent"), &Reader::new(), &options)?;
//! let answer = equations.solve::<NumBigint>(&Selection::new(), &options)?;
//! assert_eq!(answer.display(Format::Plain)?.to_string(), "-1/(loss*retry - 1)");
//! # }
//! # Ok::<(), ratlift::Error>(())
//! ```

mod drn;
mod rates;
mod rows;

use std::ops::Range;
use std::path::{Path, PathBuf};

use ratlift::jobs::SystemBuilder;
use ratlift::text::{Equations, Reader};
use ratlift::{Error, Integer, Options, RationalFunction};

use super::excerpt::{Excerpt, some_of, unplaced};
use rates::Rates;

/// The place of an expression among the distinct ones of a chain.
type Value = usize;

#[derive(Clone, Debug)]
struct State {
    /// Its `state` line in the file.
    line: Range<usize>,
    /// Its places among the transitions of the chain.
    transitions: Range<usize>,
    /// What its rates add up to, if the file says so.
    exit_rate: Option<Value>,
}

#[derive(Clone, Debug, Default)]
struct Rewards {
    name: String,
    /// For each state, what it earns in a unit of time and what it earns when it is left.
    earned: Vec<[Option<Value>; 2]>,
}

/// A Markov chain in discrete or continuous time, whose transitions may have parameters.
#[derive(Clone, Debug, Default)]
pub struct Chain {
    file: Excerpt,
    is_continuous: bool,
    /// Where each distinct expression first stands in the file.
    values: Vec<Range<usize>>,
    states: Vec<State>,
    /// The target, and the probability or the rate.
    transitions: Vec<(usize, Value)>,
    initial: usize,
    /// Each label and its states, in the order of their first use.
    labels: Vec<(String, Vec<usize>)>,
    rewards: Vec<Rewards>,
}

/// What is asked of a [`Chain`], from its initial state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Question {
    label: String,
    measure: Measure,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Measure {
    Reach,
    Reward(String),
    Stationary,
}

impl Question {
    /// The probability of ever being in a state with this `label`.
    pub fn reach(label: &str) -> Self {
        Self { label: label.into(), measure: Measure::Reach }
    }

    /// The expected total of the reward model `name`, until a state with this `label` is reached.
    pub fn reward(label: &str, name: &str) -> Self {
        Self { label: label.into(), measure: Measure::Reward(name.into()) }
    }

    /// The expected share of the steps, or of the time, that is spent in states with this `label` in the long run.
    pub fn stationary(label: &str) -> Self {
        Self { label: label.into(), measure: Measure::Stationary }
    }
}

impl std::fmt::Display for Question {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.measure {
            Measure::Reach => write!(f, "reach {}", self.label),
            Measure::Reward(name) => write!(f, "reward {name} until {}", self.label),
            Measure::Stationary => write!(f, "share of {}", self.label),
        }
    }
}

impl Chain {
    /// The chain in the file at `path`, which may be gzipped.
    ///
    /// # Errors
    /// [`Error::Text`] if the file cannot be read, or is no DTMC or CTMC with one initial state.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        drn::read(Excerpt::read(path.as_ref(), &Excerpt::default())?)
    }

    /// The chain in `text`, which messages call `name`.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn parse(name: impl Into<PathBuf>, text: impl Into<String>) -> Result<Self, Error> {
        drn::read(Excerpt::of_file(name.into(), text.into()))
    }

    /// Equations whose one [output](SystemBuilder::parse_outputs) answers `question`, so that [`Equations::solve`]
    /// gives that value. The substitutions of `reader` come first: a transition that they make zero is left out.
    ///
    /// # Errors
    /// [`Error::Text`] if a label or a reward model is unknown, a row has the wrong sum, or the reward is infinite.
    pub fn equations<I: Integer>(
        &self,
        question: &Question,
        reader: &Reader,
        options: &Options,
    ) -> Result<Equations, Error> {
        let is_labelled = self.states_with(&question.label)?;
        let rewards = match &question.measure {
            Measure::Reward(name) => Some(self.reward_model(name)?),
            _ => None,
        };
        let mut system = SystemBuilder::with_reader(&reader.clone().unknowns([super::ANSWER]))?;
        let rates = Rates::new(self, &mut system, &|document| {
            Ok(document.simplify::<I>(options)?.functions().iter().map(RationalFunction::is_zero).collect())
        })?;
        rows::add(&rates, question, &is_labelled, rewards, &mut system)?;
        system.build()
    }

    fn states_with(&self, label: &str) -> Result<Vec<bool>, Error> {
        let Some((_, states)) = self.labels.iter().find(|(name, _)| name == label) else {
            let known = some_of(self.labels.iter().map(|(name, _)| name));
            return Err(unplaced(format_args!("no state has the label `{label}`; the labels are {known}")));
        };
        let mut is_labelled = vec![false; self.states.len()];
        states.iter().for_each(|&state| is_labelled[state] = true);
        Ok(is_labelled)
    }

    fn reward_model(&self, name: &str) -> Result<&Rewards, Error> {
        self.rewards.iter().find(|model| model.name == name).ok_or_else(|| {
            let known = some_of(self.rewards.iter().map(|model| format!("`{}`", model.name)));
            let known = if known.is_empty() { "none" } else { &known };
            unplaced(format_args!("there is no reward model `{name}`; the chain has {known}"))
        })
    }

    fn error_at(&self, state: usize, message: impl std::fmt::Display) -> Error {
        self.file.part(self.states[state].line.clone()).error(message)
    }
}
