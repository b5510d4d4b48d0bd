//! Substitutions, as given to [`Reader::set`](super::Reader::set).

use rustc_hash::FxHashMap;

use super::builder::Builder;
use super::lexer::Lexer;
use super::names::{canonical, normalised};
use super::notes::Topic;
use super::token::Kind;
use crate::tape::NodeId;
use crate::text::diagnostic::{Fault, Parsed, Span, brief};

/// A substitution, by the places of its two sides.
pub(super) struct Sides {
    pub(super) name: Span,
    pub(super) value: Span,
}

pub(super) struct Setting {
    value: NodeId,
    /// The value as it is spelled in an index.
    pub(super) text: String,
    /// Where its name stands, until the name has been met in the text.
    unused_at: Option<Span>,
}

/// The substitutions, by the one spelling of their names.
#[derive(Default)]
pub(super) struct Settings(FxHashMap<String, Setting>);

impl Settings {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// What is set for `name`, if anything. That counts as a use.
    pub(super) fn get(&mut self, name: &str) -> Option<&Setting> {
        let setting = self.0.get_mut(name)?;
        setting.unused_at = None;
        Some(setting)
    }

    pub(super) fn value(&mut self, name: &str) -> Option<NodeId> {
        self.get(name).map(|setting| setting.value)
    }

    /// The first name that is set but has not been used, and its place.
    pub(super) fn first_unused(&self) -> Option<(&str, Span)> {
        let unused = self.0.iter().filter_map(|(name, setting)| Some((&**name, setting.unused_at.clone()?)));
        unused.min_by_key(|(_, span)| span.start)
    }
}

impl Builder {
    /// Reads the substitutions, so that names take these values from now on.
    ///
    /// A value may use the names that others set, in any order. Where that is circular, as in
    /// `x=y` with `y=x`, those values are in terms of the original variables.
    pub(super) fn read_settings(&mut self, text: &str, settings: &[Sides]) -> Parsed<()> {
        let mut names: Vec<String> = Vec::new();
        for Sides { name: span, .. } in settings {
            let Some(name) = canonical(&text[span.clone()]) else {
                return Fault::new(
                    span.clone(),
                    "only a name or a call, such as `d` or `sqrt(x)`, can be set",
                )
                .into();
            };
            if names.contains(&name) {
                return Fault::new(span.clone(), format!("`{}` is set twice", brief(&name))).into();
            }
            names.push(name);
        }
        let uses = |index: usize| -> Vec<usize> {
            let used = names_in(text, settings[index].value.clone());
            (0..names.len()).filter(|&other| other != index && used.contains(&names[other])).collect()
        };
        let mut waiting: Vec<(usize, Vec<usize>)> =
            (0..names.len()).map(|index| (index, uses(index))).collect();
        while !waiting.is_empty() {
            let is_ready = |(_, uses): &(usize, Vec<usize>)| {
                uses.iter().all(|&used| self.settings.0.contains_key(&names[used]))
            };
            let (mut ready, mut rest): (Vec<_>, Vec<_>) = waiting.into_iter().partition(is_ready);
            let is_circular = ready.is_empty();
            if is_circular {
                std::mem::swap(&mut ready, &mut rest);
            }
            let mut values = Vec::new();
            for (index, uses) in ready {
                let span = settings[index].value.clone();
                if let Some(&used) = uses.first() {
                    self.notes.add(Topic::Settings, span.clone(), || match is_circular {
                        true => "these substitutions refer to each other, so they are made at the same time"
                            .into(),
                        false => {
                            format!("`{}` is set too, and takes its value here as well", brief(&names[used]))
                        }
                    });
                }
                let value = self.expression(text, span.clone())?;
                values.push((
                    names[index].clone(),
                    Setting {
                        value,
                        text: normalised(text, span),
                        unused_at: Some(settings[index].name.clone()),
                    },
                ));
            }
            self.settings.0.extend(values);
            waiting = rest;
        }
        Ok(())
    }
}

fn names_in(text: &str, span: Span) -> Vec<String> {
    let (mut lexer, mut names) = (Lexer::new(text, span), Vec::new());
    while lexer.token.kind != Kind::End {
        let mut ahead = lexer;
        if matches!(lexer.advance().kind, Kind::Name | Kind::QuotedName) {
            let is_arithmetic = ahead
                .call()
                .is_some_and(|(head, bracket)| super::vocabulary::function(&head, bracket).is_some());
            if !is_arithmetic {
                let Ok(name) = ahead.name() else { break };
                names.push(name.text.into());
                lexer = ahead;
            }
        }
    }
    names
}
