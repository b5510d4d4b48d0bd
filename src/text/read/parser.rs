//! Statements: where each starts and ends.

use super::builder::Builder;
use super::expression::{Operand, Outcome, Stacks, list_in_arithmetic};
use super::lexer::Lexer;
use super::notes::Topic;
use super::token::{Gap, Kind};
use crate::tape::NodeId;
use crate::text::diagnostic::{Fault, Parsed, Span, brief};

/// Where the expression that is being read stands. That decides what the end of a line means.
#[derive(Default)]
pub(super) struct Context {
    /// Outside all lists, where a line's end may end the expression.
    pub(super) in_statement: bool,
    /// In square brackets, where a line's end may end a row in MATLAB.
    pub(super) in_square_list: bool,
    /// In square brackets where a blank ends an entry too.
    pub(super) blanks_separate: bool,
    /// In a statement that has a label.
    pub(super) has_label: bool,
    /// After the `=` of an equation.
    pub(super) in_right_side: bool,
}

/// The reading of one stretch of text.
pub(super) struct Parser<'a, 'b> {
    pub(super) lexer: Lexer<'a>,
    pub(super) builder: &'b mut Builder,
    pub(super) stacks: Stacks,
    pub(super) context: Context,
    /// How many blanks so far would separate two entries in MATLAB.
    pub(super) blank_separators: usize,
    /// The start of the next `;` or `$`, or `usize::MAX`, once it has been looked for.
    next_terminator: usize,
    /// Where the statement starts, and the indent of that line once it has been measured.
    statement_start: usize,
    indent: Option<usize>,
}

impl Builder {
    /// Reads all statements in `span`, and adds their values.
    pub(super) fn statements(&mut self, text: &str, span: Span) -> Parsed<()> {
        Parser::new(Lexer::new(text, span), self).statements(Parser::value)
    }

    /// Reads `span`, which must be one expression.
    pub(super) fn expression(&mut self, text: &str, span: Span) -> Parsed<NodeId> {
        self.whole_expression(Lexer::new(text, span))
    }

    pub(super) fn whole_expression(&mut self, lexer: Lexer) -> Parsed<NodeId> {
        let mut parser = Parser::new(lexer, self);
        let node = match parser.expression()? {
            Outcome::Value(Operand::Scalar(node)) => node,
            Outcome::Value(Operand::Linear) => {
                let span = lexer.token.start..parser.lexer.previous.end;
                return Fault::new(span, "a coefficient or a substitution cannot hold an unknown").into();
            }
            Outcome::Tuples(_) => {
                return Fault::new(lexer.token.span(), "expected one expression, found a list").into();
            }
        };
        match parser.lexer.token {
            token if token.kind == Kind::End => Ok(node),
            token => Err(token.unexpected(lexer.text, "an operator")),
        }
    }
}

impl<'a, 'b> Parser<'a, 'b> {
    pub(super) fn new(lexer: Lexer<'a>, builder: &'b mut Builder) -> Self {
        let (stacks, context) = Default::default();
        Self {
            lexer,
            builder,
            stacks,
            context,
            blank_separators: 0,
            next_terminator: 0,
            statement_start: 0,
            indent: None,
        }
    }

    /// Reads up to the end, with `statement` for each statement that declares nothing.
    pub(super) fn statements(&mut self, mut statement: impl FnMut(&mut Self) -> Parsed<()>) -> Parsed<()> {
        self.lexer.detect_form();
        loop {
            while self.lexer.eat(Kind::Semicolon) || self.lexer.eat(Kind::Dollar) {}
            if self.lexer.token.kind == Kind::End {
                return Ok(());
            }
            if self.skip_declaration() {
                continue;
            }
            (self.statement_start, self.indent) = (self.lexer.token.start, None);
            self.skip_defining_word();
            statement(self)?;
            self.end_statement()?;
        }
    }

    fn end_statement(&mut self) -> Parsed<()> {
        let (previous, token) = (self.lexer.previous, self.lexer.token);
        let is_digit_next = || self.lexer.text[token.end..].starts_with(|c: char| c.is_ascii_digit());
        match token.kind {
            Kind::Comma if previous.kind == Kind::Number && token.gap == Gap::None && is_digit_next() => {
                return Fault::new(
                    token.span(),
                    "this comma could be part of a number or separate two values",
                )
                .help("write a decimal with a point, a large number with no commas, and a list in brackets")
                .into();
            }
            Kind::Dollar
                if previous.kind == Kind::Name && token.gap == Gap::None && self.dollar_is_in_doubt() =>
            {
                let name = brief(&self.lexer.text[previous.span()]);
                return Fault::new(
                    token.span(),
                    format!("this `$` could end the statement, or the name `{name}$`"),
                )
                .help(format!("write `{name};` or `{name}$;`"))
                .into();
            }
            Kind::Semicolon | Kind::Dollar | Kind::Colon | Kind::Comma => drop(self.lexer.advance()),
            Kind::End => {}
            _ if token.gap >= Gap::Line => {
                if self.terminator_follows() {
                    self.builder.notes.add(Topic::MissingTerminator, token.span(), || {
                        "this line starts a new expression, although no `;` ends the one before".into()
                    });
                }
            }
            Kind::Plus | Kind::Minus | Kind::Times | Kind::Over | Kind::Caret => {
                return Err(list_in_arithmetic(token.span()));
            }
            _ => return Err(token.unexpected(self.lexer.text, "an operator, `;` or a new line")),
        }
        Ok(())
    }

    /// Whether taking this `$` for Maxima's terminator could cut a product of Mathematica's, or join its
    /// `x` and `x$`. Maxima itself writes no blanks around a sign, and labels what it saves.
    fn dollar_is_in_doubt(&self) -> bool {
        let (text, name, dollar) = (self.lexer.text, self.lexer.previous, self.lexer.token);
        let (symbols, before) = (&self.builder.symbols, &text[self.statement_start..name.start]);
        let next = self.lexer.peek();
        let could_be_factor = || {
            let after_word = text[next.start..].trim_start_matches(char::is_alphanumeric);
            next.starts_operand()
                && next.gap == Gap::Space
                && !before.contains(':')
                && !after_word.starts_with(':')
        };
        symbols.get(&text[name.start..dollar.end]).is_some()
            || could_be_factor()
            || !self.context.has_label
                && next.kind == Kind::End
                && !text[..dollar.start].contains('$')
                && (before.contains(" + ") || before.contains(" - "))
                && before.split(|c: char| !c.is_alphanumeric()).any(|word| word == &text[name.span()])
    }

    /// Whether the sign that starts this line continues the expression on the line before.
    pub(super) fn sign_continues(&mut self) -> bool {
        let (token, text) = (self.lexer.token, self.lexer.text);
        // An equation has one `=`, so a line with another starts the next.
        if self.context.in_right_side {
            let rest = &text[token.end..];
            let (line, after) = rest.split_at(rest.find(['\n', '\r', ';', '$', '#']).unwrap_or(rest.len()));
            if line.contains('=') || after.trim_start().starts_with('=') {
                return false;
            } else if token.gap < Gap::BlankLine && text[token.end..].starts_with(' ') {
                return true;
            }
        }
        if self.terminator_follows() {
            return true;
        }
        // A wrapped line is indented further than the first line of its statement.
        let line_start = |at: usize| text[..at].rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let first_indent = *self.indent.get_or_insert_with(|| {
            let first_line = &text[line_start(self.statement_start)..];
            first_line.len() - first_line.trim_start().len()
        });
        let is_spaced = text[token.end..].starts_with(' ');
        let continues = token.gap < Gap::BlankLine
            && (token.kind == Kind::Plus
                || is_spaced
                || self.context.has_label
                || self.context.in_right_side
                || token.start - line_start(token.start) > first_indent);
        let (topic, reading) = match continues {
            true => (Topic::SignContinues, "continuing the expression before it"),
            false => (Topic::SignStarts, "a new expression"),
        };
        self.builder.notes.add(topic, token.span(), || {
            format!("this line starts with a sign and is read as {reading}; end each expression with `;` to be sure")
        });
        continues
    }

    pub(super) fn terminator_follows(&mut self) -> bool {
        if self.next_terminator < self.lexer.token.start {
            let mut ahead = self.lexer;
            while !matches!(ahead.token.kind, Kind::Semicolon | Kind::Dollar | Kind::End | Kind::Stray) {
                ahead.advance();
            }
            let is_found = matches!(ahead.token.kind, Kind::Semicolon | Kind::Dollar);
            self.next_terminator = if is_found { ahead.token.start } else { usize::MAX };
        }
        self.next_terminator != usize::MAX
    }
}
