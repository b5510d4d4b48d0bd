//! Arithmetic that is spelled as a call, such as `rat(a, b)` or `Power[a, 2]`.

use super::builder::Builder;
use super::lexer::{Lexer, group_length};
use super::notes::Topic;
use super::token::{Bracket, Gap, Kind};
use super::vocabulary::{self, Constructor, Function};
use crate::tape::{Node, NodeId};
use crate::text::diagnostic::{Fault, Parsed, Span};

impl Lexer<'_> {
    /// The arithmetic that is called here, if any, and its bracket.
    pub(super) fn function(&self) -> Option<(Function, Bracket)> {
        let (head, bracket) = self.call()?;
        let is_index = || {
            let inside = self.text[self.token.end..].trim_start_matches(['[', ' ']);
            inside.trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ').starts_with(']')
        };
        Some((vocabulary::function(&head, bracket, is_index)?, bracket))
    }

    /// The list that is spelled as a call here, if any.
    pub(super) fn constructor(&self) -> Option<Constructor> {
        let (head, bracket) = self.call()?;
        let rest = &self.text[self.token.end..];
        let is_of_list = rest.starts_with("([");
        // gp's `Mat(x)` stands alone. A factor, or one like `Mat(F1)`, is a matrix element of FormCalc's.
        let is_matrix = || {
            let starts_value = matches!(self.previous.kind, Kind::End | Kind::Semicolon | Kind::Equals)
                || self.token.gap >= Gap::Line && self.previous.ends_operand();
            let ends_value = |length: usize| {
                rest[length..]
                    .trim_start_matches(' ')
                    .chars()
                    .next()
                    .is_none_or(|next| ";\r\n".contains(next))
            };
            let is_element = |length: usize| {
                let inside = &rest.as_bytes()[1..length - 1];
                matches!(inside, [b'A'..=b'Z', .., b'0'..=b'9'])
                    && inside.iter().all(u8::is_ascii_alphanumeric)
            };
            is_of_list
                || starts_value
                    && group_length(rest.as_bytes())
                        .is_some_and(|length| ends_value(length) && !is_element(length))
        };
        vocabulary::constructor(&head, bracket, is_of_list)
            .filter(|&found| found != Constructor::Row || is_matrix())
    }

    pub(super) fn at_built_in(&self) -> bool {
        self.function().is_some() || self.constructor().is_some()
    }
}

impl Builder {
    /// The value of the call that is the `span` of the lexer's text.
    pub(super) fn call(
        &mut self,
        function: Function,
        arguments: &[NodeId],
        &Lexer { text, is_form, .. }: &Lexer,
        span: Span,
    ) -> Parsed<NodeId> {
        Ok(match (function, arguments) {
            (Function::Sum, terms) => self.nodes.sum(terms),
            (Function::Product, factors) => self.nodes.product(factors),
            (Function::Identity | Function::Quotient | Function::Arrangement, &[only]) => only,
            (Function::Arrangement, &[value, _variable]) => value,
            (Function::Reciprocal, &[only]) => {
                self.notes
                    .add(Topic::Denominator, span.clone(), || "`den(a)` is read as 1/a, as in FORM".into());
                self.nodes.power(only, -1, span)
            }
            (Function::Quotient, &[numerator, denominator]) => {
                let is_by_name = matches!(self.nodes.get(denominator), Node::Variable(_));
                match text.as_bytes()[span.clone()] {
                    _ if is_form => {}
                    [b'r', b'a', b't', b'[', ..] => self.notes.add(Topic::Quotient, span.clone(), || {
                        "`rat[a, b]` is read as a/b, as FORM prints it, and not as an indexed name".into()
                    }),
                    [b'r', ..] if is_by_name => self.notes.add(Topic::Quotient, span.clone(), || {
                        "`rat(a, x)` is read as a/x, as in FORM; in Maxima it would be a".into()
                    }),
                    _ => {}
                }
                let reciprocal = self.nodes.power(denominator, -1, span);
                self.nodes.product(&[numerator, reciprocal])
            }
            (Function::Power, &[base, exponent]) => {
                self.raise(text, (base, span.clone()), (exponent, span))?
            }
            _ => {
                let wanted = if matches!(function, Function::Quotient | Function::Power) { 2 } else { 1 };
                let message = format!("expected {wanted} argument(s), found {}", arguments.len());
                return Fault::new(span, message).into();
            }
        })
    }
}
