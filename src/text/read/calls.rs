//! Arithmetic that is spelled as a call, such as `rat(a, b)` or `Power[a, 2]`.

use super::builder::Builder;
use super::notes::Topic;
use super::vocabulary::Function;
use crate::tape::{Node, NodeId};
use crate::text::diagnostic::{Fault, Parsed, Span};

impl Builder {
    /// The value of the call that is the `span` of `text`.
    pub(super) fn call(
        &mut self,
        function: Function,
        arguments: &[NodeId],
        text: &str,
        span: Span,
    ) -> Parsed<NodeId> {
        Ok(match (function, arguments) {
            (Function::Sum, terms) => self.nodes.sum(terms),
            (Function::Product, factors) => self.nodes.product(factors),
            (Function::Identity | Function::Quotient, &[only]) => only,
            (Function::Reciprocal, &[only]) => {
                self.notes
                    .add(Topic::Denominator, span.clone(), || "`den(a)` is read as 1/a, as in FORM".into());
                self.nodes.power(only, -1, span)
            }
            (Function::Quotient, &[numerator, denominator]) => {
                if matches!(self.nodes.get(denominator), Node::Variable(_))
                    && text[span.clone()].starts_with("rat")
                {
                    self.notes.add(Topic::Quotient, span.clone(), || {
                        "`rat(a, x)` is read as a/x, as in FORM; in Maxima it would be a".into()
                    });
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
