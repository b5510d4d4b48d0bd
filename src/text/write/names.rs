//! Names as each tool must see them to take them for plain variables.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Format, json, latex};
use crate::Error;
use crate::text::TextError;
use crate::text::diagnostic::brief;
use crate::text::greek::GREEK;
use crate::text::origin::Origin;
use crate::text::read::{Bracket, Kind, Lexer, named_letter, reads_as_itself};

/// Python's keywords and built-in functions, and what `from sympy import *` defines.
static PYTHON_NAMES: LazyLock<FxHashSet<&str>> =
    LazyLock::new(|| include_str!("python_names.txt").split_whitespace().collect());

/// These mean the same in every tool that has them, so they pass if the input came from one.
const SHARED_CONSTANTS: &[&str] = &["I", "Pi"];

#[rustfmt::skip]
const MATHEMATICA_CONSTANTS: &[&str] = &[
    "I", "E", "Pi", "π", "ⅈ", "ⅇ", "Degree", "Catalan", "EulerGamma", "GoldenRatio", "GoldenAngle", "Glaisher",
    "Khinchin", "MachinePrecision", "True", "False", "Nothing", "Now", "Today", "Red", "Green", "Blue", "Black",
    "White", "Gray", "Pink", "Brown", "Orange", "Purple", "Yellow", "Cyan", "Magenta",
];

/// Short names that Mathematica would call if they had indices.
const MATHEMATICA_FUNCTIONS: &[&str] = &[
    "D", "N", "O", "Dt", "Re", "Im", "Tr", "In", "Out", "If", "Do", "Or", "And", "Not", "Arg", "Beta", "Zeta",
];

const MAPLE_CONSTANTS: &[&str] = &["I", "Pi", "gamma", "Catalan", "true", "false", "FAIL", "Digits", "Order"];

const MAPLE_FUNCTIONS: &[&str] = &["D", "O", "Re", "Im", "Psi", "Beta", "Zeta", "Ei", "Li", "Si", "Ci", "op"];

#[rustfmt::skip]
const MAPLE_KEYWORDS: &[&str] = &[
    "and", "assuming", "break", "by", "catch", "description", "do", "done", "elif", "else", "end", "error",
    "export", "fi", "finally", "for", "from", "global", "if", "implies", "in", "intersect", "local", "minus",
    "mod", "module", "next", "not", "od", "option", "options", "or", "proc", "quit", "read", "return", "save",
    "stop", "subset", "then", "to", "try", "union", "until", "use", "uses", "while", "xor",
];

/// A format, and the variables as it spells them.
pub(in crate::text) struct Spellings {
    pub(super) format: Format,
    origin: Origin,
    pub(super) variables: Vec<String>,
}

impl Spellings {
    pub(in crate::text) fn plain(names: &[String]) -> Self {
        Self {
            format: Format::Plain,
            origin: Origin::default(),
            variables: names.iter().map(|name| plain(name)).collect(),
        }
    }

    pub(in crate::text) fn new(format: Format, origin: &Origin, names: &[String]) -> Result<Self, Error> {
        let mut spellings =
            Self { format, origin: origin.clone(), variables: Vec::with_capacity(names.len()) };
        let refuse = |name: &str, problem: String| {
            let help = format!(
                "rename it, as in option `set` '{}=NEW', or use the plain format; a constant of that tool passes if the input is in braces",
                brief(&plain(name)).replace('\'', "'\\''")
            );
            TextError::unplaced(format!("{format:?} would {problem}"), help)
        };
        let mut first_spelled = FxHashMap::default();
        for name in names {
            let problem = || format!("not take `{}` for a variable", brief(name));
            let spelled = spellings.name(name).ok_or_else(|| refuse(name, problem()))?;
            let first = *first_spelled.entry(spelled.clone()).or_insert(spellings.variables.len());
            spellings.variables.push(spelled);
            let last = spellings.variables.len() - 1;
            if first != last && format == Format::Latex {
                [first, last]
                    .into_iter()
                    .for_each(|index| spellings.variables[index] = latex::literal(&names[index]));
            } else if first != last {
                let problem =
                    format!("take `{}` and `{}` for one variable", brief(&names[first]), brief(name));
                return Err(refuse(name, problem).into());
            }
        }
        Ok(spellings)
    }

    /// As [`new`](Self::new), if `others` can be told from the variables and from each other too.
    pub(in crate::text) fn with_others<'a>(
        format: Format,
        origin: &Origin,
        variables: &'a [String],
        others: impl Iterator<Item = &'a str>,
    ) -> Result<Self, Error> {
        let mut names = variables.to_vec();
        if matches!(format, Format::Mathematica | Format::Maple | Format::Python) {
            let mut seen: FxHashSet<&str> = variables.iter().map(String::as_str).collect();
            // An unknown that is a bare integer can always be written as a string.
            let is_integer = |name: &str| name.bytes().all(|byte| byte.is_ascii_digit());
            names.extend(others.filter(|name| !is_integer(name) && seen.insert(name)).map(str::to_owned));
        }
        let mut spellings = Self::new(format, origin, &names)?;
        spellings.variables.truncate(variables.len());
        Ok(spellings)
    }

    /// `name` in this format, or else a string that holds it.
    pub(super) fn name_or_string(&self, name: &str) -> String {
        self.name(name).unwrap_or_else(|| quoted(name, '"'))
    }

    /// `name` in this format, if it can be spelled.
    pub(super) fn name(&self, name: &str) -> Option<String> {
        match self.format {
            Format::Plain => Some(plain(name)),
            Format::Json => Some(json::string(name)),
            Format::Latex => Some(latex::name(name)),
            Format::Mathematica => self.respell(name, &|word, is_head| self.mathematica_word(word, is_head)),
            Format::Maple => match self.respell(name, &|word, is_head| self.maple_word(word, is_head)) {
                None if !MAPLE_CONSTANTS.contains(&name) && name != "infinity" => Some(quoted(name, '`')),
                spelled => spelled,
            },
            Format::Python => {
                let bare = self.respell(name, &|word, _| self.is_python_word(word).then(|| word.to_owned()));
                Some(bare.unwrap_or_else(|| format!("Symbol({})", quoted(name, '\''))))
            }
        }
    }

    /// `name` token by token, with each word as `word` spells it, given whether it has indices.
    fn respell(&self, name: &str, word: &dyn Fn(&str, bool) -> Option<String>) -> Option<String> {
        let is_quoted_call = name.contains(['(', '[']) && self.origin.quoted.contains(name);
        (reads_as_itself(name) && !is_quoted_call).then_some(())?;
        let (mut lexer, mut spelled, mut closers) =
            (Lexer::new(name, 0..name.len()), String::new(), Vec::new());
        while lexer.token.kind != Kind::End {
            let (before, token) = (lexer.previous.kind, lexer.advance());
            let (text, follows_value) =
                (&name[token.span()], matches!(before, Kind::Name | Kind::Number | Kind::Close(_)));
            match token.kind {
                Kind::Name | Kind::Number if follows_value => return None,
                Kind::Name => spelled += &word(text, matches!(lexer.token.kind, Kind::Open(_)))?,
                Kind::Open(bracket) => {
                    let [open, close] = match (self.format, bracket, follows_value) {
                        (Format::Mathematica, Bracket::Round, _) if before == Kind::Name => Bracket::Square,
                        (Format::Mathematica, Bracket::Square, false) if before != Kind::Open(bracket) => {
                            Bracket::Curly
                        }
                        // Elsewhere braces make a set, which forgets the order of the indices.
                        (Format::Maple | Format::Python, Bracket::Curly, _) => return None,
                        _ => bracket,
                    }
                    .pair();
                    spelled.push(open);
                    closers.push(close);
                }
                Kind::Close(_) => spelled.extend(closers.pop()),
                Kind::Number if text.len() > 1 && text.starts_with('0') => return None,
                Kind::Over | Kind::Caret if self.format == Format::Python => return None,
                Kind::Number
                | Kind::Comma
                | Kind::Plus
                | Kind::Minus
                | Kind::Times
                | Kind::Over
                | Kind::Caret => spelled += text,
                _ => return None,
            }
        }
        Some(spelled)
    }

    /// Whether `word` is one of the target's `reserved` words, and was not so in the input.
    fn changes_meaning(&self, word: &str, reserved: &[&str]) -> bool {
        reserved.contains(&word) && self.origin.tool != Some(self.format) && !self.is_shared_constant(word)
    }

    fn is_shared_constant(&self, word: &str) -> bool {
        self.origin.tool.is_some() && SHARED_CONSTANTS.contains(&word)
    }

    /// An underscore makes a pattern, so `a_1` becomes `Subscript[a, 1]`.
    fn mathematica_word(&self, word: &str, is_head: bool) -> Option<String> {
        if !word.contains('_') {
            return self.mathematica_symbol(word, is_head);
        }
        let part = |(index, part): (usize, &str)| match part.parse::<u64>() {
            Ok(number) if index > 0 && number.to_string() == part => Some(part.to_owned()),
            _ => self.mathematica_symbol(part, false).filter(|_| !part.contains(['\\', '$'])),
        };
        let parts: Vec<String> = word.split('_').enumerate().map(part).collect::<Option<_>>()?;
        Some(format!("Subscript[{}]", parts.join(", ")))
    }

    fn mathematica_symbol(&self, word: &str, is_head: bool) -> Option<String> {
        if self.changes_meaning(word, MATHEMATICA_CONSTANTS)
            || is_head && self.changes_meaning(word, MATHEMATICA_FUNCTIONS)
        {
            return None;
        }
        (word.starts_with(char::is_alphabetic) || named_letter(word).is_some()).then_some(())?;
        let mut spelled = String::new();
        for c in word.chars() {
            match GREEK.iter().find(|letter| letter.0 == c) {
                Some((_, name, _)) => spelled.extend(["\\[", name, "]"]),
                None if c.is_ascii() && c != '.' || c.is_alphabetic() => spelled.push(c),
                None => return None,
            }
        }
        Some(spelled)
    }

    fn maple_word(&self, word: &str, is_head: bool) -> Option<String> {
        let is_reserved = self.changes_meaning(word, MAPLE_CONSTANTS)
            || is_head && self.changes_meaning(word, MAPLE_FUNCTIONS);
        let is_bare = word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        (is_bare && !is_reserved && !MAPLE_KEYWORDS.contains(&word)).then(|| word.to_owned())
    }

    /// Python folds many other letters together, such as `ϵ` and `ε`.
    fn is_python_word(&self, word: &str) -> bool {
        word.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | 'α'..='ω' | 'Α'..='Ω'))
            && (!PYTHON_NAMES.contains(word)
                || self.is_shared_constant(word)
                || word == "pi" && self.origin.tool == Some(Format::Python))
    }
}

fn plain(name: &str) -> String {
    if reads_as_itself(name) { name.to_owned() } else { quoted(name, '`') }
}

/// `text` in quotes, with escapes that all four languages and the reader share.
pub(super) fn quoted(text: &str, quote: char) -> String {
    let mut spelled = String::from(quote);
    for c in text.chars() {
        match c {
            '\n' => spelled += "\\n",
            '\r' => spelled += "\\r",
            _ if c == quote || c == '\\' => spelled.extend(['\\', c]),
            _ => spelled.push(c),
        }
    }
    spelled.push(quote);
    spelled
}
