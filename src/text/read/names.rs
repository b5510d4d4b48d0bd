//! Names, plain or indexed. Each has one spelling, with no blanks and with letters in Unicode.

use std::borrow::Cow;

use super::builder::Builder;
use super::constant::way_out_of_root;
use super::expression::{Operand, not_linear};
use super::lexer::{Lexer, named_letter};
use super::token::{Bracket, Gap, Kind, Token};
use super::vocabulary::{self, MODULES, NON_NUMBERS, Refusal};

use crate::text::diagnostic::{Fault, Parsed, Span, brief};
use crate::text::greek::GREEK;
use crate::text::limits::MAX_DEPTH;

/// A name as it was read: `x`, `b[0]`, `GLI(top2,1,-1)`, or a call that may yet be refused.
pub(super) struct Name<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) span: Span,
    /// The length of the part before the indices, and their bracket.
    indexed: Option<(usize, Bracket)>,
    /// Whether it has the form `f(a + b)`, which could as well be a product.
    could_be_product: bool,
}

impl<'a> Lexer<'a> {
    /// The word that `token` spells, without its Python module and with Greek letters in Unicode.
    pub(super) fn word(&self, token: Token) -> Cow<'a, str> {
        let raw = &self.text[token.span()];
        if !raw.bytes().any(|byte| byte == b'\\' || byte == b'.') {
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
        while let Some(c) = chars.next() {
            match (c == '\\').then(|| chars.next()).flatten() {
                None => text.push(c),
                Some('n') => text.push('\n'),
                Some('r') => text.push('\r'),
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
        let plain = |text, end| Name { text, span: first.start..end, indexed: None, could_be_product: false };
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
            let text = if first.kind == Kind::Name { self.word(first) } else { self.unquoted(first).into() };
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
        if let Some(subscripted) = subscripted(&text) {
            return Ok(plain(subscripted.into(), end));
        }
        let could_be_product = bracket == Bracket::Round && has_arithmetic && !has_comma;
        Ok(Name { indexed: Some((head.len(), bracket)), could_be_product, ..plain(text.into(), end) })
    }

    fn at_further_index(&self) -> bool {
        self.token.kind == Kind::Open(Bracket::Square) && self.token.gap == Gap::None
    }

    fn follows_word(&self) -> bool {
        [self.previous, self.token].iter().all(|token| matches!(token.kind, Kind::Name | Kind::Number))
    }

    /// Appends the current token in its one spelling, and moves on.
    fn append_token(&mut self, text: &mut String) {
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
fn integer_indices(bytes: &[u8], bracket: Bracket) -> Option<usize> {
    let [open, close] = bracket.pair().map(|sign| sign as u8);
    let mut last = *bytes.first().filter(|&&byte| byte == open)?;
    for (at, &byte) in bytes.iter().enumerate().skip(1) {
        match (last.is_ascii_digit(), byte) {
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

/// `a_1` for Mathematica's `Subscript[a,1]`.
fn subscripted(name: &str) -> Option<String> {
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
    let is_built_in = |(head, bracket): (Cow<str>, _)| {
        vocabulary::function(&head, bracket).is_some() || vocabulary::constructor(&head, bracket).is_some()
    };
    lexer.token.kind == Kind::Name
        && !lexer.call().is_some_and(is_built_in)
        && !vocabulary::is_among(vocabulary::DECLARATIONS, text)
        && lexer.name().is_ok_and(|name| name.text == text && name.refuse(true).is_ok())
}

impl Name<'_> {
    /// Fails if the name cannot stand for a free variable.
    fn refuse(&self, is_bare: bool) -> Parsed<()> {
        let fault =
            |message: &str| Fault::new(self.span.clone(), format!("`{}` {message}", brief(&self.text)));
        let Some((head, bracket)) = self.indexed else {
            let is_number = !is_bare || !NON_NUMBERS.contains(&&*self.text);
            return if is_number { Ok(()) } else { fault("stands for no number").help(self.naming()).into() };
        };
        match vocabulary::refusal(&self.text[..head], bracket) {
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

    /// Whether its indices hold more than integers.
    fn has_words(&self) -> bool {
        self.indexed
            .is_some_and(|(head, bracket)| integer_indices(&self.text.as_bytes()[head..], bracket).is_none())
    }

    fn naming(&self) -> String {
        let quoted = brief(&self.text).replace('\'', "'\\''");
        format!("to treat it as a variable, give it a name, as in option `set` '{quoted}=u'")
    }

    fn radicand(&self) -> Option<&str> {
        let (head, _) = self.indexed?;
        self.text[..head]
            .eq_ignore_ascii_case("sqrt")
            .then(|| self.text.get(head + 1..self.text.len() - 1))?
    }
}

impl Builder {
    /// Reads a name: a variable, an unknown, or the value that is set for it.
    pub(super) fn named_operand(&mut self, lexer: &mut Lexer) -> Parsed<Operand> {
        let is_word = lexer.token.kind == Kind::Name;
        let (word_end, mut name) = (lexer.token.end, lexer.name()?);
        let is_bare = is_word && name.span.end == word_end;
        self.dialect.declares_constant |= !is_bare && vocabulary::is_constant(&name.text);
        self.remember_quotes(&name);
        if !self.settings.is_empty() {
            let root = name.radicand().and_then(|inner| self.root(inner, 2, name.span.clone()));
            if let Some(value) = self.settings.value(&name.text).or(root) {
                return Ok(Operand::Scalar(value));
            }
            if let Some((head, _)) = name.indexed.filter(|_| name.has_words() && name.refuse(is_bare).is_ok())
            {
                name.text = self.with_indices_set(&name.text, head).into();
                if let Some(value) = self.settings.value(&name.text) {
                    return Ok(Operand::Scalar(value));
                }
            }
        }
        if let Some(node) = self.symbols.get(&name.text) {
            return Ok(Operand::Scalar(node));
        }
        // The caller's word makes an unknown even of `gamma(1)`, but `x(a + b)` stays in doubt.
        if !name.could_be_product && self.linear.is_listed(&name.text) {
            self.linear.add_unknown(&name.text);
            return Ok(Operand::Linear);
        }
        name.refuse(is_bare)?;
        self.refuse_unknown_inside(&name)?;
        self.symbols.add(&mut self.nodes, &name.text, name.span).map(Operand::Scalar)
    }

    /// Keeps a name that looks like a call, but stood in quotes, from being written as one.
    pub(super) fn remember_quotes(&mut self, name: &Name) {
        if name.indexed.is_none() && name.text.ends_with([')', ']']) {
            self.dialect.quoted.insert(name.text.to_string());
        }
    }

    /// `f(x)` is no coefficient if `x` is an unknown, although it would pass for an opaque variable.
    fn refuse_unknown_inside(&self, name: &Name) -> Parsed<()> {
        let Some((head, _)) = name.indexed.filter(|_| self.linear.listed.len() > 0) else { return Ok(()) };
        let mut lexer = Lexer::new(&name.text, head..name.text.len());
        while lexer.token.kind != Kind::End {
            let (mut ahead, token) = (lexer, lexer.advance());
            let word = &name.text[token.span()];
            // Only the innermost indexed names are spelled out, which keeps this linear in the depth.
            let is_innermost = ahead.call().is_some_and(|(_, bracket)| {
                integer_indices(&name.text.as_bytes()[token.end..], bracket).is_some()
            });
            let inner = if is_innermost { ahead.name()?.text } else { word.into() };
            if token.kind == Kind::Name && self.linear.is_listed(&inner) {
                let obstacle = format!("the unknown `{}` is inside `{}`", brief(&inner), brief(&name.text));
                return Err(not_linear(name.span.clone(), &obstacle));
            }
        }
        Ok(())
    }

    /// `a[3]` for `a[n]`, if `n` is set to 3.
    fn with_indices_set(&mut self, name: &str, head: usize) -> String {
        let (mut lexer, mut text) = (Lexer::new(name, head..name.len()), name[..head].to_owned());
        while lexer.token.kind != Kind::End {
            let is_index = lexer.token.kind == Kind::Name && lexer.call().is_none();
            let Some(setting) = is_index.then(|| self.settings.get(&name[lexer.token.span()])).flatten()
            else {
                lexer.append_token(&mut text);
                continue;
            };

            let stands_alone = matches!(lexer.previous.kind, Kind::Open(_) | Kind::Comma)
                && matches!(lexer.peek().kind, Kind::Close(_) | Kind::Comma);
            let is_word = setting.text.chars().all(char::is_alphanumeric) && !lexer.follows_word();
            text +=
                &if stands_alone || is_word { setting.text.clone() } else { format!("({})", setting.text) };
            lexer.advance();
        }
        text
    }
}
