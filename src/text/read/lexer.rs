//! One lexer for every dialect. It never fails and never allocates: what it does not know is a
//! [`Kind::Stray`].

use std::borrow::Cow;

use super::numeral;
use super::token::{Bracket, Gap, Kind, Token};
use super::vocabulary::{
    LETTER_FAMILIES, POSTFIX_FORMS, SIGNS, SKIPPED_LINES, SUPERSCRIPT_DIGITS, spreadsheet_error_length,
};
use crate::text::diagnostic::Span;
use crate::text::greek::GREEK;

/// A position in a text, with the token that stands there. Copy it to look ahead.
#[derive(Clone, Copy)]
pub(in crate::text) struct Lexer<'a> {
    /// Everything up to the end of the part that is read.
    pub(super) text: &'a str,
    pub(in crate::text) token: Token,
    /// Before the first token this has the kind `End`.
    pub(in crate::text) previous: Token,
    /// Whether a comma between digits, outside all brackets, is a decimal point.
    decimal_comma: bool,
    depth: usize,
}

impl<'a> Lexer<'a> {
    pub(in crate::text) fn new(text: &'a str, span: Span) -> Self {
        Self::with_decimal_comma(text, span, false)
    }

    pub(super) fn with_decimal_comma(text: &'a str, span: Span, decimal_comma: bool) -> Self {
        let start = Token { kind: Kind::End, gap: Gap::None, start: span.start, end: span.start };
        let mut lexer =
            Self { text: &text[..span.end], token: start, previous: start, decimal_comma, depth: 0 };
        lexer.advance();
        lexer
    }

    /// Moves on, and returns the token that was current.
    pub(in crate::text) fn advance(&mut self) -> Token {
        self.previous = self.token;
        let (start, gap) = self.skip_blanks(self.token.end);
        let (kind, end) = self.scan(start);
        match kind {
            Kind::Open(_) => self.depth += 1,
            Kind::Close(_) => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        let span = if kind == Kind::End { self.previous.end..self.previous.end } else { start..end };
        self.token = Token { kind, gap, start: span.start, end: span.end };
        self.previous
    }

    /// Moves past the brackets that follow the current name and close just before `end`.
    pub(super) fn skip_indices(&mut self, bracket: Bracket, end: usize) {
        self.token = Token { kind: Kind::Close(bracket), gap: Gap::None, start: end - 1, end };
        self.advance();
    }

    /// Moves on if the token is of this kind.
    pub(super) fn eat(&mut self, kind: Kind) -> bool {
        let found = self.token.kind == kind;
        if found {
            self.advance();
        }
        found
    }

    /// The token after the current one.
    pub(super) fn peek(mut self) -> Token {
        self.advance();
        self.token
    }

    /// The text of `token`, without line continuations.
    pub(in crate::text) fn spelling(&self, token: Token) -> Cow<'a, str> {
        let text = &self.text[token.span()];
        if !text.bytes().any(|byte| byte == b'\\') {
            return text.into();
        }
        let (mut joined, mut at) = (String::new(), 0);
        while let Some(c) = text[at..].chars().next() {
            joined.push(c);
            at = after_continuation(text.as_bytes(), at + c.len_utf8());
        }
        joined.into()
    }

    fn skip_blanks(&self, mut at: usize) -> (usize, Gap) {
        let (bytes, mut gap, mut line_is_blank) = (self.text.as_bytes(), Gap::None, false);
        while let Some(&byte) = bytes.get(at) {
            let starts_line = gap >= Gap::Line || self.previous.kind == Kind::End;
            let length = match byte {
                b' ' | b'\t' | 0x0b | 0x0c | 0x1a => 1,
                b'\r' if bytes.get(at + 1) == Some(&b'\n') => 1,
                b'\n' | b'\r' => {
                    gap = gap.max(if line_is_blank { Gap::BlankLine } else { Gap::Line });
                    line_is_blank = true;
                    1
                }
                b'\\' => after_continuation(bytes, at) - at,
                0x80.. => {
                    let is_blank = |c: &char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}');
                    self.text[at..].chars().next().filter(is_blank).map_or(0, char::len_utf8)
                }
                _ if starts_line || matches!(byte, b'#' | b'%' | b'(' | b'/') => {
                    line_is_blank = false;
                    self.comment_length(at, starts_line)
                }
                _ => 0,
            };
            if length == 0 {
                break;
            }
            at += length;
            gap = gap.max(Gap::Space);
        }
        (at, gap)
    }

    /// The length of the comment at `at`, or 0. Signs that are also operators start a comment
    /// only where no operator can stand.
    fn comment_length(&self, at: usize, starts_line: bool) -> usize {
        let rest = &self.text[at..];
        let after_statement = matches!(self.previous.kind, Kind::End | Kind::Semicolon | Kind::Dollar);
        let after_item = after_statement || matches!(self.previous.kind, Kind::Comma | Kind::Open(_));
        let takes_line = match rest.as_bytes() {
            [b'(', b'*', ..] => return nested_comment_length(rest.as_bytes()),
            [b'/', b'*', ..] => return rest[2..].find("*/").map_or(0, |end| end + 4),
            // A prompt of Maxima's, such as `(%o3)`.
            [b'(', b'%', b'i' | b'o', b'0'..=b'9', ..] if starts_line => {
                let after = rest[3..].trim_start_matches(|c: char| c.is_ascii_digit());
                return after.strip_prefix(')').map_or(0, |after| rest.len() - after.len());
            }
            [b'#', b'0'..=b'9', ..] => starts_line,
            [b'#', ..] => spreadsheet_error_length(rest).is_none(),
            [b'/', b'/', ..] if starts_line || after_item => true,
            [b'/', b'/', ..] => return postfix_form_length(rest),
            [b'*', ..] => after_statement && (at == 0 || self.text[..at].ends_with(['\n', '\r'])),
            // Maxima's names start with `%` too, but no word follows them.
            [b'%', ..] if starts_line || after_item => {
                let after = rest[1..].trim_start_matches(char::is_alphanumeric);
                let has_words =
                    after.strip_prefix(' ').is_some_and(|next| next.starts_with(char::is_alphabetic));
                after.len() + 1 == rest.len() || starts_line && has_words
            }
            _ => starts_line && SKIPPED_LINES.iter().any(|start| rest.starts_with(start)),
        };
        if takes_line { rest.find(['\n', '\r']).unwrap_or(rest.len()) } else { 0 }
    }

    fn scan(&self, at: usize) -> (Kind, usize) {
        let kind = match self.text.as_bytes()[at..] {
            [] => return (Kind::End, at),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
                let comma = self.decimal_comma && self.depth == 0;
                return (Kind::Number, numeral::end(self.text.as_bytes(), at, comma));
            }
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => return (Kind::Name, self.name_end(at + 1)),
            [b'(' | b'/', b'*', ..] => return (Kind::Stray, at + 2),
            [b'=', b'=', ..] => return (Kind::Equality, at + 2),
            [b'*', b'*', ..] | [b'-' | b':' | b'=', b'>', ..] | [b':', b'=', ..] | [b'/', b'/', ..] => {
                return self.scan_rare(at);
            }
            [b'+', ..] => Kind::Plus,
            [b'-', ..] => Kind::Minus,
            [b'*', ..] => Kind::Times,
            [b'/', ..] => Kind::Over,
            [b'^', ..] => Kind::Caret,
            [b'(', ..] => Kind::Open(Bracket::Round),
            [b')', ..] => Kind::Close(Bracket::Round),
            [b'[', ..] => Kind::Open(Bracket::Square),
            [b']', ..] => Kind::Close(Bracket::Square),
            [b'{', ..] => Kind::Open(Bracket::Curly),
            [b'}', ..] => Kind::Close(Bracket::Curly),
            [b',', ..] => Kind::Comma,
            [b';', ..] => Kind::Semicolon,
            [b'$', ..] => Kind::Dollar,
            [b':', ..] => Kind::Colon,
            [b'=', ..] => Kind::Equals,
            _ => return self.scan_rare(at),
        };
        (kind, at + 1)
    }

    fn scan_rare(&self, at: usize) -> (Kind, usize) {
        let rest = &self.text[at..];
        if let Some(length) = spreadsheet_error_length(rest) {
            return (Kind::Stray, at + length);
        }
        for (spellings, kind) in SIGNS {
            if let Some(sign) = spellings.iter().find(|sign| rest.starts_with(**sign)) {
                return (*kind, at + sign.len());
            }
        }
        let Some(first) = rest.chars().next() else { return (Kind::End, at) };
        let after_first = at + first.len_utf8();
        let unsigned = rest.strip_prefix(['⁻', '⁺']).unwrap_or(rest);
        match first {
            '"' | '\'' => self.scan_quoted(after_first, first, Kind::Text),
            '“' => self.scan_quoted(after_first, '”', Kind::Text),
            '‘' => self.scan_quoted(after_first, '’', Kind::Text),
            '`' => self.scan_quoted(after_first, first, Kind::QuotedName),
            '%' if rest[1..].starts_with(char::is_alphanumeric) => (Kind::Name, self.name_end(at + 1)),
            '\\' if named_letter(rest).is_some() => (Kind::Name, self.name_end(at)),
            _ if unsigned.starts_with(SUPERSCRIPT_DIGITS) => {
                (Kind::Superscript, self.text.len() - unsigned.trim_start_matches(SUPERSCRIPT_DIGITS).len())
            }
            _ if unicode_ident::is_xid_start(first) && continues_name(first) => {
                (Kind::Name, self.name_end(after_first))
            }
            _ => (Kind::Stray, after_first),
        }
    }

    fn scan_quoted(&self, inside: usize, quote: char, kind: Kind) -> (Kind, usize) {
        let mut chars = self.text[inside..].char_indices();
        while let Some((offset, c)) = chars.next() {
            match c {
                '\\' => drop(chars.next()),
                '\n' | '\r' => break,
                char::REPLACEMENT_CHARACTER => return (Kind::Stray, inside + offset + c.len_utf8()),
                _ if c == quote => return (kind, inside + offset + c.len_utf8()),
                _ => {}
            }
        }
        (Kind::Stray, inside)
    }

    fn name_end(&self, mut end: usize) -> usize {
        let bytes = self.text.as_bytes();
        loop {
            let at = after_continuation(bytes, end);
            let length = match bytes[at..] {
                [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_', ..] | [b'$', b'0'..=b'9', ..] => Some(1),
                // A Python module's function, or FORM's scalar product `p1.p2`.
                [b'.', b'a'..=b'z' | b'A'..=b'Z', ..] => Some(1),
                [b'\\', ..] => named_letter(&self.text[at..]).map(|name| name.len() + 3),
                [0x80..=0xff, ..] => {
                    self.text[at..].chars().next().filter(|&c| continues_name(c)).map(char::len_utf8)
                }
                _ => None,
            };
            let Some(length) = length else { return end };
            end = at + length;
        }
    }
}

/// Unicode counts the multiplication dot and the raised `n` as letters; subscript digits it does not.
fn continues_name(c: char) -> bool {
    unicode_ident::is_xid_continue(c) && !matches!(c, '·' | 'ⁿ' | 'ⁱ') || matches!(c, '₀'..='₉' | '′')
}

/// The `Alpha` of a leading `\[Alpha]`, if it names a letter.
pub(in crate::text) fn named_letter(text: &str) -> Option<&str> {
    let rest = text.strip_prefix("\\[")?;
    let (name, after) = rest.split_at(rest.find(|c: char| !c.is_ascii_alphabetic())?);
    let is_letter = GREEK.iter().any(|&(_, greek, _)| greek == name)
        || LETTER_FAMILIES.iter().any(|family| name.starts_with(family));
    (is_letter && after.starts_with(']')).then_some(name)
}

/// The position after any backslashes that end lines at `at`, and the indents that follow them.
pub(super) fn after_continuation(bytes: &[u8], mut at: usize) -> usize {
    let after_blanks = |at: usize| at + bytes[at..].iter().take_while(|&&b| b == b' ' || b == b'\t').count();
    while bytes.get(at) == Some(&b'\\') {
        let end = after_blanks(at + 1);
        match bytes[end..] {
            [b'\r', b'\n', ..] => at = after_blanks(end + 2),
            [b'\r' | b'\n', ..] => at = after_blanks(end + 1),
            _ => break,
        }
    }
    at
}

/// The length of the `(* ... *)` that starts `bytes`, or 0 if it is never closed.
fn nested_comment_length(bytes: &[u8]) -> usize {
    let (mut at, mut depth) = (0, 0_usize);
    loop {
        match bytes[at..] {
            [b'(', b'*', ..] => (at, depth) = (at + 2, depth + 1),
            [b'*', b')', ..] if depth == 1 => return at + 2,
            [b'*', b')', ..] => (at, depth) = (at + 2, depth - 1),
            [_, ..] => at += 1,
            [] => return 0,
        }
    }
}

/// The length of the `// MatrixForm` that starts `text`, or 0. It must end its value.
fn postfix_form_length(text: &str) -> usize {
    let call = text[2..].trim_start();
    let (name, after) = call.split_at(call.find(|c: char| !c.is_alphanumeric()).unwrap_or(call.len()));
    let next = after.trim_start_matches(' ');
    let ends_value =
        next.is_empty() || next.starts_with([';', ',', '=', '}', ')', '\r', '\n']) || next.starts_with("//");
    if ends_value && POSTFIX_FORMS.contains(&name) { text.len() - after.len() } else { 0 }
}
