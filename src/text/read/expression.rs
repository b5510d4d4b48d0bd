//! Infix expressions, read with explicit stacks so that depth costs no call stack.

use super::builder::Topic;
use super::names::too_deep;
use super::parser::{ONE_DIMENSION, Parser};
use super::token::{Bracket, Gap, Kind};
use super::vocabulary::{self, Function, SUPERSCRIPT_DIGITS};
use crate::tape::{Node, NodeId};
use crate::text::diagnostic::{Fault, Parsed, Span};
use crate::text::limits::MAX_DEPTH;

pub(super) enum Outcome {
    Value(NodeId),
    /// This many of the leading round brackets turned out to open tuples.
    Tuples(usize),
}

/// The state inside one pair of brackets. Its finished arguments, terms and factors lie in that
/// order on the operand stack, from the positions given here.
#[derive(Clone, Copy, Default)]
struct Frame {
    /// Where the bracket or the function's name starts.
    start: u32,
    function: Option<Function>,
    is_square: bool,
    arguments: u32,
    terms: u32,
    factors: u32,
    bases: u32,
    is_negative: bool,
    is_dividing: bool,
}

/// A base that waits for its exponent.
struct Base {
    node: NodeId,
    span: [u32; 2],
    exponent_start: u32,
    exponent_is_negative: bool,
}

#[derive(Default)]
pub(super) struct Stacks {
    frame: Frame,
    outer: Vec<Frame>,
    operands: Vec<NodeId>,
    bases: Vec<Base>,
}

impl Parser<'_, '_> {
    /// Reads one expression, and stops at the first token that cannot continue it.
    pub(super) fn expression(&mut self) -> Parsed<Outcome> {
        self.stacks.frame = Frame::default();
        self.stacks.outer.clear();
        self.stacks.operands.clear();
        self.stacks.bases.clear();
        while self.lexer.token.kind == Kind::Open(Bracket::Round) {
            self.enter(None, Bracket::Round)?;
        }
        let leading_end = self.lexer.token.start;
        if !self.stacks.outer.is_empty() && (self.at_list() || self.lexer.token.kind == Kind::Text) {
            return Ok(Outcome::Tuples(self.stacks.outer.len()));
        }
        loop {
            let (mut node, mut start) = self.operand()?;
            while !self.continues_after(node, start)? {
                node = self.end_sum();
                let Some(&outer) = self.stacks.outer.last() else { return Ok(Outcome::Value(node)) };
                let (frame, token) = (self.stacks.frame, self.lexer.token);
                let bracket = if frame.is_square { Bracket::Square } else { Bracket::Round };
                start = frame.start as usize;
                match token.kind {
                    Kind::Comma if frame.function.is_some() => {
                        self.stacks.operands.push(node);
                        let next = self.stacks.operands.len() as u32;
                        self.stacks.frame = Frame { terms: next, factors: next, ..frame };
                        self.lexer.advance();
                        break;
                    }
                    Kind::Comma if start < leading_end => {
                        return Ok(Outcome::Tuples(self.stacks.outer.len()));
                    }
                    Kind::Close(closing) if closing == bracket => {
                        if let Some(function) = frame.function {
                            node = self.apply(function, node, start..token.end)?;
                        }
                        self.stacks.outer.pop();
                        self.stacks.frame = outer;
                        self.lexer.advance();
                    }
                    _ => {
                        let at = start + self.lexer.text[start..].find(['(', '[']).unwrap_or(0);
                        return Err(token.unclosed(self.lexer.text, at..at + 1, bracket, "an operator"));
                    }
                }
            }
        }
    }

    /// Opens a frame at the current bracket, or at the name before it.
    fn enter(&mut self, function: Option<Function>, bracket: Bracket) -> Parsed<()> {
        let start = self.lexer.token.start as u32;
        self.check_depth()?;
        let (next, bases) = (self.stacks.operands.len() as u32, self.stacks.bases.len() as u32);
        let is_square = bracket == Bracket::Square;
        let frame = Frame {
            start,
            function,
            is_square,
            arguments: next,
            terms: next,
            factors: next,
            bases,
            ..Frame::default()
        };
        self.stacks.outer.push(std::mem::replace(&mut self.stacks.frame, frame));
        self.lexer.eat(Kind::Name);
        self.lexer.advance();
        Ok(())
    }

    fn check_depth(&self) -> Parsed<()> {
        let depth = self.stacks.outer.len() + self.stacks.bases.len();
        if depth < MAX_DEPTH { Ok(()) } else { Err(too_deep(self.lexer.token.span())) }
    }

    /// Reads signs and opening brackets up to a number or a name, and returns that and its start.
    fn operand(&mut self) -> Parsed<(NodeId, usize)> {
        loop {
            let token = self.lexer.token;
            match token.kind {
                Kind::Plus => drop(self.lexer.advance()),
                Kind::Minus => {
                    self.refuse_fraction_bar()?;
                    match self.stacks.bases[self.stacks.frame.bases as usize..].last_mut() {
                        Some(base) => base.exponent_is_negative ^= true,
                        None => self.stacks.frame.is_negative ^= true,
                    }
                    self.lexer.advance();
                }
                Kind::Open(Bracket::Round) => self.enter(None, Bracket::Round)?,
                Kind::Number => {
                    let node = self.builder.numeral(&self.lexer)?;
                    return Ok((node, self.lexer.advance().start));
                }
                Kind::Open(_) => return Err(list_in_arithmetic(token.span())),
                Kind::Name | Kind::QuotedName => {
                    if let Some((head, bracket)) = self.lexer.call() {
                        if let Some(function) = vocabulary::function(&head, bracket) {
                            self.enter(Some(function), bracket)?;
                            continue;
                        } else if vocabulary::constructor(&head, bracket).is_some() {
                            return Err(list_in_arithmetic(token.span()));
                        }
                    }
                    return Ok((self.builder.variable(&mut self.lexer)?, token.start));
                }
                _ => return Err(token.unexpected(self.lexer.text, "a number, a name or `(`")),
            }
        }
    }

    /// A run of dashes that ends its line is no stack of signs.
    fn refuse_fraction_bar(&self) -> Parsed<()> {
        let (start, text) = (self.lexer.token.start, self.lexer.text);
        if !text[start..].starts_with("---") || text[..start].ends_with('-') {
            return Ok(());
        }
        let after = text[start..].trim_start_matches('-');
        if after.is_empty() || after.starts_with(char::is_whitespace) {
            let span = start..text.len() - after.len();
            return Fault::new(span, "this looks like the bar of a fraction in a two-dimensional layout")
                .help(ONE_DIMENSION)
                .into();
        }
        Ok(())
    }

    /// Takes in the operand that was just read, and returns whether another must follow it.
    fn continues_after(&mut self, mut node: NodeId, mut start: usize) -> Parsed<bool> {
        if self.lexer.token.kind == Kind::Superscript {
            let (base, token) = (start..self.lexer.previous.end, self.lexer.advance());
            let exponent = self.builder.word(superscript(&self.lexer.text[token.span()]));
            node = self.builder.raise(self.lexer.text, (node, base), (exponent, token.span()))?;
        }
        let (token, end) = (self.lexer.token, self.lexer.previous.end);
        if token.kind == Kind::Caret {
            self.check_depth()?;
            self.lexer.advance();
            let (span, exponent_start) = ([start as u32, end as u32], self.lexer.token.start as u32);
            self.stacks.bases.push(Base { node, span, exponent_start, exponent_is_negative: false });
            return Ok(true);
        }
        for base in self.stacks.bases.drain(self.stacks.frame.bases as usize..).rev() {
            let exponent = if base.exponent_is_negative { self.builder.negation(node) } else { node };
            start = base.span[0] as usize;
            let spans = (start..base.span[1] as usize, base.exponent_start as usize..end);
            node = self.builder.raise(self.lexer.text, (base.node, spans.0), (exponent, spans.1))?;
        }
        let was_dividing = std::mem::replace(&mut self.stacks.frame.is_dividing, token.kind == Kind::Over);
        self.stacks.operands.push(if was_dividing { self.builder.power(node, -1, start..end) } else { node });

        let is_outermost = self.stacks.outer.is_empty();
        let may_end_statement = is_outermost && self.in_statement && token.gap >= Gap::Line;
        match token.kind {
            Kind::Times | Kind::Over => drop(self.lexer.advance()),
            Kind::Plus | Kind::Minus if !may_end_statement || self.sign_continues() => {
                let is_tight = || !self.lexer.text[token.end..].starts_with(char::is_whitespace);
                if is_outermost && token.gap > Gap::None && is_tight() {
                    self.blank_separators += 1;
                    if token.kind == Kind::Minus && (token.gap == Gap::Space || self.in_square_list) {
                        self.builder.note(Topic::BlankBeforeSign, token.span(), || {
                            "this is read as a subtraction; if the blank before it separates two entries, put a comma there".into()
                        });
                    }
                }
                self.end_term();
            }
            Kind::Name | Kind::QuotedName | Kind::Number | Kind::Open(Bracket::Round)
                if !may_end_statement =>
            {
                self.blank_separators += usize::from(is_outermost && token.gap > Gap::None);
                if self.lexer.previous.kind == Kind::Number
                    && token.gap == Gap::None
                    && matches!(&self.lexer.text[token.span()], "i" | "j")
                {
                    self.builder.note(Topic::Imaginary, token.span(), || {
                        "this letter is taken as a free variable, not as the imaginary unit".into()
                    });
                }
                self.check_implicit_product(was_dividing, start)?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn end_term(&mut self) {
        let Stacks { frame, operands, .. } = &mut self.stacks;
        let factors = &mut operands[frame.factors as usize..];
        let mut is_negative = std::mem::take(&mut frame.is_negative);
        if is_negative && matches!(self.builder.node(factors[0]), Node::Word(_)) {
            (factors[0], is_negative) = (self.builder.negation(factors[0]), false);
        }
        let product = self.builder.product(factors);
        operands.truncate(frame.factors as usize);
        operands.push(if is_negative { self.builder.negation(product) } else { product });
        frame.factors += 1;
    }

    fn end_sum(&mut self) -> NodeId {
        self.end_term();
        let first = self.stacks.frame.terms as usize;
        let sum = self.builder.sum(&self.stacks.operands[first..]);
        self.stacks.operands.truncate(first);
        sum
    }

    fn apply(&mut self, function: Function, last: NodeId, span: Span) -> Parsed<NodeId> {
        let first = self.stacks.frame.arguments as usize;
        self.stacks.operands.push(last);
        let builder = &mut *self.builder;
        let node = match (function, &self.stacks.operands[first..]) {
            (Function::Sum, terms) => builder.sum(terms),
            (Function::Product, factors) => builder.product(factors),
            (Function::Identity | Function::Quotient, &[only]) => only,
            (Function::Reciprocal, &[only]) => {
                builder
                    .note(Topic::Denominator, span.clone(), || "`den(a)` is read as 1/a, as in FORM".into());
                builder.power(only, -1, span)
            }
            (Function::Quotient, &[numerator, denominator]) => {
                if matches!(builder.node(denominator), Node::Variable(_))
                    && self.lexer.text[span.clone()].starts_with("rat")
                {
                    builder.note(Topic::Quotient, span.clone(), || {
                        "`rat(a, x)` is read as a/x, as in FORM; in Maxima it would be a".into()
                    });
                }
                let reciprocal = builder.power(denominator, -1, span);
                builder.product(&[numerator, reciprocal])
            }
            (Function::Power, &[base, exponent]) => {
                builder.raise(self.lexer.text, (base, span.clone()), (exponent, span))?
            }
            (_, arguments) => {
                let wanted = if matches!(function, Function::Quotient | Function::Power) { 2 } else { 1 };
                return Fault::new(span, format!("expected {wanted} argument(s), found {}", arguments.len()))
                    .into();
            }
        };
        self.stacks.operands.truncate(first);
        Ok(node)
    }
}

pub(super) fn list_in_arithmetic(span: Span) -> Fault {
    Fault::new(span, "a list or a matrix cannot be used in arithmetic")
        .help("group with round brackets, and multiply a common factor into each entry")
}

/// The value of raised digits, saturating.
fn superscript(text: &str) -> i64 {
    let digits = text.chars().filter_map(|c| SUPERSCRIPT_DIGITS.iter().position(|&digit| digit == c));
    let value = digits.fold(0_i64, |value, digit| value.saturating_mul(10).saturating_add(digit as i64));
    if text.starts_with('⁻') { -value } else { value }
}
