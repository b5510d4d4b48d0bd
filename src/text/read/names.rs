//! Names, plain or indexed. Each has one spelling, with no blanks and with letters in Unicode.

use std::borrow::Cow;

use super::constant::way_out_of_root;
use super::indices::folded;
use super::lexer::{Lexer, named_letter};
use super::token::{Bracket, Gap, Kind, Token};
use super::vocabulary::{self, Arguments, MODULES, NON_NUMBERS, Refusal};

use crate::text::diagnostic::{Fault, Parsed, Span, brief};
use crate::text::greek::GREEK;
use crate::text::limits::MAX_DEPTH;

/// A name as it was read: `x`, `b[0]`, `GLI(top2,1,-1)`, or a call that may yet be refused.
pub(super) struct Name<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) span: Span,
    /// The length of the part before the indices, and their bracket.
    pub(super) indexed: Option<(usize, Bracket)>,
    /// Whether it has the form `f(a + b)`, which could as well be a product.
    pub(super) could_be_product: bool,
    /// `Subscript[a,n]`, if that is how `a_n` was spelled.
    pub(super) subscript: Option<String>,
    /// Whether it was spelled with arithmetic in its indices.
    pub(super) has_arithmetic: bool,
}

impl<'a> Lexer<'a> {
    /// The word that `token` spells, without its Python module and with Greek letters in Unicode.
    pub(super) fn word(&self, token: Token) -> Cow<'a, str> {
        let raw = &self.text[token.span()];
        if !raw.bytes().any(|byte| matches!(byte, b'\\' | b'.' | b'`')) {
            return raw.into();
        }
        let spelled = self.spelling(token);
        let is_call = self.text[token.end..].starts_with('(');
        let is_module = |module: &str| {
            MODULES.contains(&module) || is_call && module.chars().all(|c| c.is_ascii_lowercase())
        };
        let mut rest = spelled
            .split_once('.')
            .filter(|(module, _)| is_module(module))
            .map_or(&*spelled, |(_, word)| word);
        rest = rest.strip_prefix("Global`").filter(|name| !name.contains('`')).unwrap_or(rest);
        let mut word = String::new();
        while let Some(first) = rest.chars().next() {
            let greek = named_letter(rest).and_then(|name| GREEK.iter().find(|letter| letter.1 == name));
            word.push(greek.map_or(first, |letter| letter.0));
            rest = &rest[greek.map_or(first.len_utf8(), |letter| letter.1.len() + 3)..];
        }
        word.into()
    }

    /// The bytes between the quotes of `token`.
    pub(super) fn inside_quotes(&self, token: Token) -> Span {
        let quote = self.text[token.span()].chars().next().map_or(0, char::len_utf8);
        token.start + quote..token.end - quote
    }

    /// What stands between the quotes of `token`. An unknown escape, as in `'\alpha'`, is kept.
    pub(super) fn unquoted(&self, token: Token) -> String {
        let mut chars = self.text[self.inside_quotes(token)].chars();
        let mut text = String::new();
        let code_point = |digits: &str| char::from_u32(u32::from_str_radix(digits.get(..4)?, 16).ok()?);
        while let Some(c) = chars.next() {
            match (c == '\\').then(|| chars.next()).flatten() {
                None => text.push(c),
                Some('n') => text.push('\n'),
                Some('r') => text.push('\r'),
                Some('u') if code_point(chars.as_str()).is_some() => {
                    text.extend(code_point(chars.as_str()));
                    chars.nth(3);
                }
                Some(quote @ ('\\' | '\'' | '"' | '`')) => text.push(quote),
                Some(other) => text.extend([c, other]),
            }
        }
        text
    }

    /// The current word and the bracket that follows it at once, if there is one.
    pub(super) fn call(&self) -> Option<(Cow<'a, str>, Bracket)> {
        let bracket = match self.text.as_bytes()[self.token.end..] {
            _ if self.token.kind != Kind::Name => return None,
            [b'(', b'*', ..] => return None,
            [b'(', ..] => Bracket::Round,
            [b'[', ..] => Bracket::Square,
            [b'\\', ..] => match self.peek() {
                Token { kind: Kind::Open(bracket), start, .. }
                    if start == super::lexer::after_continuation(self.text.as_bytes(), self.token.end) =>
                {
                    bracket
                }
                _ => return None,
            },
            _ => return None,
        };
        Some((self.word(self.token), bracket))
    }

    /// Reads the name that starts at the current token, which is a word or a quoted name.
    pub(super) fn name(&mut self) -> Parsed<Name<'a>> {
        let (first, call) = (self.token, self.call());
        let plain = |text, end| Name {
            text,
            span: first.start..end,
            indexed: None,
            could_be_product: false,
            subscript: None,
            has_arithmetic: false,
        };
        // Most indexed names, such as `x[12]`, are in their one spelling already.
        if let Some((Cow::Borrowed(head), bracket)) = call
            && let Some(length) = integer_indices(&self.text.as_bytes()[first.end..], bracket)
        {
            let end = first.end + length;
            self.skip_indices(bracket, end);
            let text = self.text[first.start..end].into();
            return Ok(Name { indexed: Some((head.len(), bracket)), ..plain(text, end) });
        }
        self.advance();
        let Some((head, bracket)) = call else {
            let text = match first.kind {
                Kind::Name => self.word(first),
                _ if self.text[first.span()].starts_with('[') => bracketed(&self.text[first.span()]).into(),
                _ => self.unquoted(first).into(),
            };
            return Ok(plain(text, first.end));
        };
        let (first_index, mut text, mut open) = (self.peek(), String::from(&*head), Vec::new());
        let (mut has_arithmetic, mut has_comma) = (false, false);
        while !open.is_empty() || text.len() == head.len() || self.at_further_index() {
            let token = self.token;
            match (token.kind, open.last()) {
                (Kind::Open(_), _) if open.len() == MAX_DEPTH => return Err(too_deep(token.span())),
                (Kind::Open(bracket), _) => open.push((bracket, token.start as u32)),
                (Kind::Close(closing), Some(&(bracket, _))) if closing == bracket => drop(open.pop()),
                (
                    Kind::Close(_)
                    | Kind::End
                    | Kind::Stray
                    | Kind::Equality
                    | Kind::And
                    | Kind::Range
                    | Kind::Semicolon
                    | Kind::Dollar,
                    Some(&(bracket, at)),
                ) => {
                    return Err(token.unclosed(self.text, at as usize..at as usize + 1, bracket, "an index"));
                }
                (Kind::Comma, _) => has_comma |= open.len() == 1,
                (Kind::Minus, _) if token.start == first_index.start => {}
                (Kind::Name | Kind::Number, _) => has_arithmetic |= self.follows_word(),
                _ => has_arithmetic = true,
            }
            self.append_token(&mut text);
        }
        let end = self.previous.end;
        if head == "Symbol" && first_index.kind == Kind::Text {
            return Ok(plain(self.unquoted(first_index).into(), end));
        }
        let text = folded(text);
        if let Some(subscripted) = subscripted(&text) {
            return Ok(Name { subscript: Some(text), ..plain(subscripted.into(), end) });
        }
        let could_be_product = bracket == Bracket::Round && has_arithmetic && !has_comma;
        Ok(Name {
            indexed: Some((head.len(), bracket)),
            could_be_product,
            has_arithmetic,
            ..plain(text.into(), end)
        })
    }

    /// As [`name`](Self::name), for its one spelling alone.
    pub(in crate::text) fn whole_name(&mut self) -> Option<Cow<'a, str>> {
        self.name().ok().map(|name| name.text)
    }

    fn at_further_index(&self) -> bool {
        self.token.kind == Kind::Open(Bracket::Square) && self.token.gap == Gap::None
    }

    pub(super) fn follows_word(&self) -> bool {
        [self.previous, self.token].iter().all(|token| matches!(token.kind, Kind::Name | Kind::Number))
    }

    /// Appends the current token in its one spelling, and moves on.
    pub(super) fn append_token(&mut self, text: &mut String) {
        if self.follows_word() {
            text.push(' ');
        }
        let token = self.advance();
        match token.kind {
            Kind::Name => *text += &self.word(token),
            Kind::Plus => text.push('+'),
            Kind::Minus => text.push('-'),
            Kind::Times => text.push('*'),
            Kind::Over => text.push('/'),
            Kind::Caret => text.push('^'),
            _ => *text += &self.spelling(token),
        }
    }
}

/// The length of the indices that start `bytes`, if they are like `[1,-2]` and no more follow.
pub(super) fn integer_indices(bytes: &[u8], bracket: Bracket) -> Option<usize> {
    let [open, close] = bracket.pair().map(|sign| sign as u8);
    let mut last = *bytes.first().filter(|&&byte| byte == open)?;
    for (at, &byte) in bytes.iter().enumerate().skip(1) {
        match (last.is_ascii_digit(), byte) {
            // `-0` has another spelling, and `01` gets a note.
            (false, b'0') if last == b'-' || bytes.get(at + 1).is_some_and(u8::is_ascii_digit) => {
                return None;
            }
            (_, b'0'..=b'9') | (true, b',') => {}
            (false, b'-') if last != b'-' => {}
            (true, _) if byte == close && bytes.get(at + 1) != Some(&b'[') => return Some(at + 1),
            _ => return None,
        }
        last = byte;
    }
    None
}

pub(super) fn too_deep(span: Span) -> Fault {
    Fault::new(span, format!("brackets and powers are nested deeper than the limit of {MAX_DEPTH}"))
}

/// FORM's `[a+b]`. One such as `[a_1]`, which could not be spelled there without brackets, loses them.
fn bracketed(spelled: &str) -> String {
    let inside = spelled[1..spelled.len() - 1].replace(' ', "");
    let is_word = inside.chars().all(|c| !c.is_ascii_punctuation() || "_%$".contains(c));
    let is_forms_own = inside.starts_with(|c: char| c.is_ascii_alphabetic())
        && inside.trim_end_matches('_').bytes().all(|byte| byte.is_ascii_alphanumeric());
    if is_word && !is_forms_own && !inside.is_empty() { inside } else { format!("[{inside}]") }
}

/// `a_1` for Mathematica's `Subscript[a,1]`.
pub(super) fn subscripted(name: &str) -> Option<String> {
    let parts = name.strip_prefix("Subscript[")?.strip_suffix(']')?;
    let is_simple = parts.split(',').all(|part| !part.is_empty() && part.chars().all(char::is_alphanumeric));
    (is_simple && parts.contains(',') && parts.starts_with(char::is_alphabetic))
        .then(|| parts.replace(',', "_"))
}

/// The tokens of `span`, each in its one spelling.
pub(super) fn normalised(text: &str, span: Span) -> String {
    let (mut lexer, mut spelled) = (Lexer::new(text, span), String::new());
    while lexer.token.kind != Kind::End {
        lexer.append_token(&mut spelled);
    }
    spelled
}

/// The one spelling of `text`, if it is a name and nothing else.
pub(in crate::text) fn canonical(text: &str) -> Option<String> {
    let mut lexer = Lexer::new(text, 0..text.len());
    let name = matches!(lexer.token.kind, Kind::Name | Kind::QuotedName).then(|| lexer.name().ok())??;
    (lexer.token.kind == Kind::End).then(|| name.text.into())
}

/// Whether `text`, with no quotes, is read as the variable of that name.
pub(in crate::text) fn reads_as_itself(text: &str) -> bool {
    let mut lexer = Lexer::new(text, 0..text.len());
    lexer.token.kind == Kind::Name
        && !lexer.at_built_in()
        && !vocabulary::is_among(vocabulary::DECLARATIONS, text)
        && !text.contains(char::is_control)
        && lexer.name().is_ok_and(|name| name.text == text && name.refuse(true).is_ok())
}

impl Name<'_> {
    /// Fails if the name cannot stand for a free variable.
    pub(super) fn refuse(&self, is_bare: bool) -> Parsed<()> {
        let fault =
            |message: &str| Fault::new(self.span.clone(), format!("`{}` {message}", brief(&self.text)));
        let Some((head, bracket)) = self.indexed else {
            let is_number = !is_bare || !NON_NUMBERS.contains(&&*self.text);
            return if is_number { Ok(()) } else { fault("stands for no number").help(self.naming()).into() };
        };
        match vocabulary::refusal(&self.text[..head], bracket, self.arguments(head)) {
            Some(Refusal::NotRational) => {
                let help = self.radicand().map_or_else(|| self.naming(), |inner| way_out_of_root(inner, 2));
                fault("is not a rational function").help(help).into()
            }
            Some(Refusal::NotEvaluated) => fault("is an operation that has not been carried out")
                .help("save its result instead, as an expression or a list of rows")
                .into(),
            None if self.could_be_product => fault("could be a product or a function")
                .help(format!(
                    "write `{}*(` for a product; otherwise {}",
                    brief(&self.text[..head]),
                    self.naming()
                ))
                .into(),
            None => Ok(()),
        }
    }

    fn arguments(&self, head: usize) -> Arguments {
        let inside = &self.text[head + 1..self.text.len() - 1];
        // In `D[x+y,x]` the last argument recurs in the first, which indices such as `i+1,j` do not.
        let names_a_variable = inside.rsplit_once(',').is_some_and(|(first, last)| {
            first.contains(['+', '-', '[', '('])
                && last.starts_with(char::is_alphabetic)
                && first.split(|c: char| !c.is_alphanumeric()).any(|word| word == last)
        });
        if !self.has_words() {
            Arguments::Integers
        } else if inside.contains(['*', '/', '^'])
            || inside.starts_with("{{")
            || inside.starts_with('[')
            || names_a_variable
        {
            Arguments::Formulas
        } else {
            Arguments::Names
        }
    }

    /// The part before its indices, if it has any.
    pub(super) fn head(&self) -> Option<&str> {
        self.indexed.map(|(head, _)| &self.text[..head])
    }

    /// Whether its indices hold more than integers.
    pub(super) fn has_words(&self) -> bool {
        self.indexed
            .is_some_and(|(head, bracket)| integer_indices(&self.text.as_bytes()[head..], bracket).is_none())
    }

    fn naming(&self) -> String {
        let quoted = brief(&self.text).replace('\'', "'\\''");
        format!("to treat it as a variable, give it a name, as in option `set` '{quoted}=u'")
    }

    pub(super) fn radicand(&self) -> Option<&str> {
        let (head, _) = self.indexed?;
        self.text[..head]
            .eq_ignore_ascii_case("sqrt")
            .then(|| self.text.get(head + 1..self.text.len() - 1))?
    }
}
