//! What every layout is read into. Each part has one job, and a file of its own.

use std::collections::BTreeSet;

use super::generators::Generators;
use super::linear::Linear;
use super::nodes::Nodes;
use super::notes::Notes;
use super::settings::Settings;
use super::symbols::Symbols;
use super::values::Values;
use super::vocabulary;
use crate::text::Format;
use crate::text::origin::Origin;

#[derive(Clone, Default)]
pub(super) struct Builder {
    pub(super) nodes: Nodes,
    pub(super) symbols: Symbols,
    pub(super) settings: Settings,
    pub(super) generators: Generators,
    pub(super) values: Values,
    /// This stays empty unless the text is read as equations.
    pub(super) linear: Linear,
    pub(super) notes: Notes,
    pub(super) dialect: Dialect,
}

/// What the spelling of the text tells about the tool that wrote it.
#[derive(Clone, Default)]
pub(super) struct Dialect {
    tool: Option<Format>,
    /// Whether the text declares a constant's name, such as `I`, to be a variable.
    pub(super) declares_constant: bool,
    /// The names that it gives in quotes.
    pub(super) quoted: BTreeSet<String>,
    /// The calls of known functions that it is allowed to hold.
    pub(super) functions: BTreeSet<String>,
}

impl Dialect {
    /// Records a sign of this tool. The first sign decides.
    pub(super) fn suggest(&mut self, tool: Format) {
        self.tool.get_or_insert(tool);
    }

    /// Records that `name` is a variable, even if it is that of a constant.
    pub(super) fn declare(&mut self, name: &str) {
        self.declares_constant |= vocabulary::is_constant(name);
        self.set_apart_from_pi(name);
    }

    /// Whether `name` is the number π.
    pub(super) fn is_pi(&self, name: &str) -> bool {
        vocabulary::is_pi(name) && !self.quoted.contains(name)
    }

    /// A name in quotes is never π.
    pub(super) fn set_apart_from_pi(&mut self, name: &str) {
        if vocabulary::is_pi(name) {
            self.quoted.insert(name.to_owned());
        }
    }

    /// The tool is forgotten if the text declares one of its constants to be a variable, since that name
    /// could then not be written back to it as it is.
    pub(super) fn origin(self) -> Origin {
        Origin {
            tool: self.tool.filter(|_| !self.declares_constant),
            quoted: self.quoted,
            functions: self.functions,
            ..Origin::default()
        }
    }
}
