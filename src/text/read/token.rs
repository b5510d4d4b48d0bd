//! Tokens, and what to say about one that stands where it cannot.

use super::vocabulary::spreadsheet_error_length;
use crate::text::diagnostic::{Fault, Span, brief};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::text) enum Bracket {
    Round,
    Square,
    Curly,
}

impl Bracket {
    pub(in crate::text) fn pair(self) -> [char; 2] {
        match self {
            Self::Round => ['(', ')'],
            Self::Square => ['[', ']'],
            Self::Curly => ['{', '}'],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::text) enum Kind {
    Number,
    Name,
    /// Any name, in backquotes.
    QuotedName,
    /// A string in single or double quotes.
    Text,
    /// An exponent such as `²` or `⁻¹`.
    Superscript,
    Plus,
    Minus,
    Times,
    Over,
    Caret,
    Open(Bracket),
    Close(Bracket),
    Comma,
    Semicolon,
    Dollar,
    Colon,
    Equals,
    /// `==`.
    Equality,
    /// `&&`, between equations.
    And,
    /// `..`, in the bounds of an array.
    Range,
    /// `:=`.
    Define,
    Arrow,
    /// Anything else, such as an unknown character or a comment that never ends.
    Stray,
    End,
}

/// What separates a token from the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    None,
    Space,
    Line,
    BlankLine,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::text) struct Token {
    pub(in crate::text) kind: Kind,
    pub(super) gap: Gap,
    pub(super) start: usize,
    pub(super) end: usize,
}

impl Token {
    pub(in crate::text) fn span(self) -> Span {
        self.start..self.end
    }

    /// Whether an operator could follow it.
    pub(super) fn ends_operand(self) -> bool {
        matches!(self.kind, Kind::Number | Kind::Name | Kind::QuotedName | Kind::Superscript | Kind::Close(_))
    }

    pub(super) fn starts_operand(self) -> bool {
        matches!(self.kind, Kind::Number | Kind::Name | Kind::QuotedName | Kind::Open(Bracket::Round))
    }

    /// The fault of finding this token of `text` in place of `expected`.
    pub(super) fn unexpected(self, text: &str, expected: &str) -> Fault {
        let spelled = &text[self.span()];
        let found = match self.kind {
            Kind::End => "the end of the input".to_owned(),
            _ => format!("`{}`", brief(spelled)),
        };
        let fault = |message: &str| Fault::new(self.span(), message);
        let plain = || fault(&format!("expected {expected}, found {found}"));
        match (self.kind, spelled) {
            (Kind::Equals | Kind::Equality | Kind::Define | Kind::Arrow, _) => plain().help(
                "only a name can label a value; to solve equations, name their unknowns with option `unknowns`",
            ),
            (Kind::Stray, "(*" | "/*") => fault("this comment is never closed"),
            (Kind::Stray, "\"" | "'" | "`" | "“" | "‘") => fault("this quote is never closed"),
            (Kind::Stray, "//") => plain().help("divide with `/`, and start a comment with `#`"),
            (Kind::Stray, "√" | "!" | "|") => {
                plain().help("roots, factorials and absolute values are not rational functions")
            }
            (Kind::Stray, "?") if text[..self.start].ends_with(char::is_alphanumeric) => plain().help("patterns are not read; give each case its own rule"),
            (Kind::Stray, "\u{1b}") => fault("this is a terminal's colour code").help("save the output without colours"),
            (Kind::Stray, "<") => plain().help("write a matrix as `Matrix([[a, b], [c, d]])`"),
            (Kind::Stray, "\\") => plain().help("LaTeX is not read; write `a/b` for a fraction"),
            (Kind::Stray, "%") => plain().help("write a percentage as a fraction, such as `5/100`"),
            (Kind::Stray, _) if spreadsheet_error_length(&text[self.start..]).is_some() => {
                fault(&format!("the spreadsheet saved the error {found} in place of this cell"))
                    .help("format the cells as text, and enter it again")
            }
            (Kind::Stray, _) if spelled.contains(['\0', char::REPLACEMENT_CHARACTER]) => {
                fault("these bytes are not text in UTF-8 or UTF-16").help("save the file as text in UTF-8")
            }
            _ => plain(),
        }
    }

    /// The fault of finding this token while the bracket that ends `opening` is open.
    pub(super) fn unclosed(self, text: &str, opening: Span, bracket: Bracket, expected: &str) -> Fault {
        let [open, close] = bracket.pair();
        match self.kind {
            Kind::End => Fault::new(opening, format!("this `{open}` is never closed"))
                .help("a bracket is missing, or the file was cut short"),
            _ => self.unexpected(text, &format!("{expected} or `{close}`")),
        }
    }
}
