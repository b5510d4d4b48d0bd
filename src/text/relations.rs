//! What the reader hands over about the roots, sines and stated relations of a text, and what it gets back.

use std::sync::Arc;

use super::Format;
use super::diagnostic::Span;
use super::origin::Origin;
use super::read::canonical;
use crate::tape::{Graph, NodeId, Tower};
use crate::{Expression, Integer, RationalFunction};

pub(crate) type Resolve = fn(&Problem) -> Result<Resolution, Flaw>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Algebraic {
    Root,
    Sine,
    Cosine,
}

pub(crate) struct Call {
    pub(crate) function: Algebraic,
    pub(crate) argument: NodeId,
    pub(crate) span: Span,
}

/// The relation `difference = 0`.
pub(crate) struct Stated {
    pub(crate) difference: NodeId,
    pub(crate) span: Span,
    /// Its variables, in the order of its text.
    pub(crate) names: Vec<usize>,
}

pub(crate) struct Problem {
    /// Its variables are those of `names`, and then one for each call.
    pub(crate) graph: Arc<Graph>,
    pub(crate) names: Vec<String>,
    pub(crate) unit: Option<usize>,
    pub(super) is_complex: bool,
    pub(crate) calls: Vec<Call>,
    pub(crate) relations: Vec<Stated>,
    pub(crate) origin: Origin,
}

impl Problem {
    /// The name of an imaginary unit that the text does not spell.
    pub(crate) fn name_for_unit(&self) -> &'static str {
        if self.is_complex || !self.names.iter().any(|name| name == "I") { "I" } else { "%i" }
    }

    /// `function` as it would be read.
    pub(crate) fn spell<I: Integer>(&self, function: &RationalFunction<I>, names: &[String]) -> String {
        let quoted: Vec<String> = self.origin.quoted.iter().cloned().collect();
        function
            .display_quoting(Format::Plain, names, &quoted)
            .map(|text| text.to_string())
            .unwrap_or_default()
    }
}

pub(crate) struct Resolution {
    /// Those of the problem, and then the new ones.
    pub(crate) names: Vec<String>,
    /// For each variable of the problem's graph.
    pub(crate) values: Vec<Expression>,
    pub(crate) tower: Tower,
    pub(crate) unit: Option<usize>,
    pub(crate) notes: Vec<Flaw>,
}

impl Resolution {
    /// The variable of this name, which is added if there is none.
    pub(crate) fn variable(&mut self, name: String) -> usize {
        self.names.iter().position(|other| *other == name).unwrap_or_else(|| {
            self.names.push(name);
            self.names.len() - 1
        })
    }
}

/// An error or a note, and its bytes in the text.
pub(crate) struct Flaw {
    pub(super) span: Span,
    pub(super) message: String,
}

impl Flaw {
    pub(crate) fn new(span: &Span, message: impl Into<String>) -> Self {
        Self { span: span.clone(), message: message.into() }
    }
}

/// `head(argument)` in its one spelling.
pub(crate) fn call_name(head: &str, argument: &str) -> String {
    let name = format!("{head}({argument})");
    canonical(&name).unwrap_or(name)
}
