//! Matrices as MATLAB, Julia, NumPy and gp write them: `[a b; c d]`, or with a line for each row.

use super::lexer::Lexer;
use super::parser::Parser;
use super::token::{Bracket, Gap, Kind};

impl Lexer<'_> {
    /// Whether MATLAB would start a new entry at this token: `a b` and `a -b` are two, `a - b` is one.
    pub(super) fn at_entry_after_blank(&self) -> bool {
        let is_tight_sign = || {
            matches!(self.token.kind, Kind::Plus | Kind::Minus)
                && !self.text[self.token.end..].starts_with(char::is_whitespace)
        };
        self.token.gap > Gap::None
            && self.previous.ends_operand()
            && (self.token.starts_operand() || is_tight_sign())
    }

    /// Whether this `[` starts a line right after another row's `]`.
    pub(super) fn at_next_row(&self) -> bool {
        self.previous.kind == Kind::Close(Bracket::Square)
            && self.token.kind == Kind::Open(Bracket::Square)
            && self.token.gap >= Gap::Line
    }

    /// Whether blanks separate the entries of the list that opens here. They do if it has no comma,
    /// and either has other rows in it or beside it, or could not be read as one product.
    pub(super) fn opens_row_with_blanks(mut self) -> bool {
        let (mut depth, mut has_blank, mut is_matrix) = (0_usize, false, self.at_next_row());
        loop {
            self.advance();
            match self.token.kind {
                Kind::End | Kind::Stray => return false,
                Kind::Open(Bracket::Square | Bracket::Curly)
                    if depth == 0 && !self.previous.ends_operand() =>
                {
                    return false;
                }
                Kind::Close(_) if depth == 0 => {
                    self.advance();
                    return has_blank && (is_matrix || self.at_next_row());
                }
                Kind::Close(_) => depth -= 1,
                _ if depth > 0 => {}
                Kind::Comma => return false,
                Kind::Semicolon => is_matrix = true,
                kind if self.at_entry_after_blank() => match self.token.gap {
                    Gap::Space => (has_blank, is_matrix) = (true, is_matrix || kind == Kind::Number),
                    _ => is_matrix |= has_blank || self.token.starts_operand(),
                },
                _ => {}
            }
            depth += usize::from(matches!(self.token.kind, Kind::Open(_)));
        }
    }
}

impl Parser<'_, '_> {
    /// Whether the current token, directly inside square brackets, starts an entry with no comma before it.
    pub(super) fn ends_entry(&self) -> bool {
        let starts_row = self.lexer.token.gap >= Gap::Line && self.lexer.token.starts_operand();
        (self.context.blanks_separate || starts_row) && self.lexer.at_entry_after_blank()
    }
}
