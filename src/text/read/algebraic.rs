//! Roots, sines and stated relations, as they are read.
//!
//! Each call is a variable at first. How they depend on each other can be told only from all of them, and
//! takes an engine, so that is left to a [`Resolve`], which gives each its value.

use rustc_hash::FxHashMap;

use super::builder::Builder;
use super::lexer::Lexer;
use super::names::Name;
use super::notes::Topic;
use super::token::Kind;
use super::vocabulary::{self, CERTAIN_UNITS};
use crate::tape::{Node, NodeId};
use crate::text::diagnostic::{Fault, Parsed, Span, brief};
use crate::text::relations::{Algebraic, Call, Resolve};

/// The argument of a call is read by recursion, and twice.
const DEEPEST_CALL: usize = 16;

#[derive(Default)]
pub(super) struct Numbers {
    /// Without one, a root or a sine is refused.
    pub(super) resolve: Option<Resolve>,
    /// Whether a bare `I` is the imaginary unit.
    pub(super) is_complex: bool,
    pub(super) unit: Option<NodeId>,
    /// Each call, and the variable that stands for it.
    pub(super) calls: Vec<(Call, NodeId)>,
    /// Each stated relation as an expression that is 0, its place, and its names in the order of the text.
    pub(super) relations: Vec<(NodeId, Span, Vec<NodeId>)>,
    /// The calls by the spelling of their argument.
    pub(super) known: FxHashMap<(Algebraic, String), NodeId>,
    /// The roots and the like that are set to a variable.
    pub(super) renamed: Vec<(String, NodeId, Span)>,
    depth: usize,
}

impl Builder {
    /// The imaginary unit, if `name` means it. All its spellings are one variable, named as the first.
    pub(super) fn unit(&mut self, name: &Name, is_bare: bool) -> Option<NodeId> {
        let is_unit = if name.text == "I" {
            self.numbers.is_complex
        } else {
            is_bare && CERTAIN_UNITS.contains(&&*name.text)
        };
        if is_unit && self.numbers.unit.is_none() {
            let known = self.symbols.get(&name.text);
            self.numbers.unit = Some(
                known.unwrap_or_else(|| self.symbols.add(&mut self.nodes, &name.text, name.span.clone())),
            );
        }
        self.numbers.unit.filter(|_| is_unit)
    }

    /// The value of `name`, if it is a root, a sine or the like, and those are read.
    pub(super) fn algebraic_call(&mut self, name: &Name, text: &str) -> Parsed<Option<NodeId>> {
        let head =
            name.indexed.filter(|_| self.numbers.resolve.is_some()).map(|(head, _)| &name.text[..head]);
        let Some([above, below]) = head.and_then(vocabulary::algebraic) else { return Ok(None) };
        let call = vocabulary::split_call(&name.text).filter(|_| !self.linear.is_listed(&name.text));
        let Some((_, inside)) = call else { return Ok(None) };
        let mut lexer = Lexer::new(text, name.span.clone());
        lexer.advance();
        let (span, argument) = (&name.span, lexer.token.end..name.span.end - 1);
        let side = |builder: &mut Self, function: Option<Algebraic>| match function {
            None => Ok(builder.nodes.word(1)),
            Some(function) => {
                builder.call_of(function, inside, span, |builder| builder.expression(text, argument.clone()))
            }
        };
        let (above, below) = (side(self, above)?, below.map(|_| side(self, below)).transpose()?);
        let reciprocal = below.map(|below| self.nodes.power(below, -1, span.clone()));
        Ok(Some(reciprocal.map_or(above, |reciprocal| self.nodes.product(&[above, reciprocal]))))
    }

    /// The variable for `function` of what is spelled `inside`, which `read` reads if that is new.
    pub(super) fn call_of(
        &mut self,
        function: Algebraic,
        inside: &str,
        span: &Span,
        read: impl FnOnce(&mut Self) -> Parsed<NodeId>,
    ) -> Parsed<NodeId> {
        let key = (function, inside.to_owned());
        if let Some(&node) = self.numbers.known.get(&key) {
            return Ok(node);
        } else if self.numbers.depth == DEEPEST_CALL {
            let message = format!("roots and sines are nested deeper than the limit of {DEEPEST_CALL}");
            return Fault::new(span.clone(), message).into();
        }
        self.numbers.depth += 1;
        let argument = read(self);
        self.numbers.depth -= 1;
        let (argument, node) = (argument?, self.nodes.variable());
        self.numbers.calls.push((Call { function, argument, span: span.clone() }, node));
        self.numbers.known.insert(key, node);
        Ok(node)
    }

    /// Reads `a = b`, `a == b`, or an expression that is 0.
    pub(super) fn read_relation(&mut self, text: &str, span: Span) -> Parsed<()> {
        let (mut lexer, mut words, mut sign) = (Lexer::new(text, span.clone()), Vec::new(), None);
        while lexer.token.kind != Kind::End {
            match lexer.token.kind {
                Kind::Equals | Kind::Equality => sign = sign.or(Some(lexer.token.span())),
                Kind::Name | Kind::QuotedName => words.extend({ lexer }.whole_name()),
                _ => {}
            }
            lexer.advance();
        }
        let mut difference =
            self.expression(text, span.start..sign.as_ref().map_or(span.end, |sign| sign.start))?;
        if let Some(sign) = sign {
            let right = self.expression(text, sign.end..span.end)?;
            let negated = self.nodes.negation(right);
            difference = self.nodes.sum(&[difference, negated]);
        }
        let names = words.iter().filter_map(|word| self.symbols.get(word)).collect();
        self.numbers.relations.push((difference, span, names));
        Ok(())
    }

    /// Remembers a substitution that may hide a relation.
    pub(super) fn watch_setting(&mut self, name: &str, value: NodeId, place: &Span) {
        let is_related = CERTAIN_UNITS.contains(&name)
            || vocabulary::split_call(name).is_some_and(|(head, _)| vocabulary::algebraic(head).is_some());
        if is_related && matches!(self.nodes.get(value), Node::Variable(_)) {
            self.numbers.renamed.push((name.to_owned(), value, place.clone()));
        }
    }

    /// Notes a root or a sine that is set to a free variable.
    pub(super) fn note_lost_relations(&mut self, is_used: &[bool]) {
        let Numbers { renamed, relations, calls, unit, .. } = &self.numbers;
        let is_free = |node: &NodeId| {
            is_used[node.index()]
                && Some(*node) != *unit
                && calls.iter().all(|call| call.1 != *node)
                && relations.iter().all(|relation| !relation.2.contains(node))
        };
        if let Some((name, _, place)) = renamed.iter().find(|setting| is_free(&setting.1)) {
            self.notes.add(Topic::LostRelation, place.clone(), || {
                format!(
                    "`{}` is set to a free variable, so its relation is lost: a rank may come out too high, and a \
                     zero may be missed; leave it as it is, or state the relation with option `where`",
                    brief(name)
                )
            });
        }
    }
}
