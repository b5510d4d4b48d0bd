//! Names as each tool must see them to take them for plain variables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::monomials::Monomials;
use super::words::{MAPLE_CONSTANTS, in_form_brackets, is_maxima_function};
use super::{Format, json, latex};
use crate::Error;
use crate::text::TextError;
use crate::text::diagnostic::brief;
use crate::text::origin::Origin;
use crate::text::read::{Bracket, Kind, Lexer, reads_as_itself};

/// A format, and the variables as it spells them.
pub(in crate::text) struct Spellings {
    pub(super) format: Format,
    pub(super) origin: Origin,
    /// Whether fractions are written as FORM's `rat(a, b)`, which can hold only plain symbols.
    pub(super) has_rat: bool,
    pub(super) variables: Vec<String>,
    pub(super) monomials: Monomials,
}

impl Spellings {
    pub(in crate::text) fn plain(names: &[String]) -> Self {
        Self {
            format: Format::Plain,
            origin: Origin::default(),
            has_rat: false,
            monomials: Monomials::default(),
            variables: names.iter().map(|name| plain(name)).collect(),
        }
    }

    pub(in crate::text) fn new(format: Format, origin: &Origin, names: &[String]) -> Result<Self, Error> {
        let mut spellings = Self {
            format,
            origin: origin.clone(),
            has_rat: false,
            monomials: Monomials::default(),
            variables: Vec::with_capacity(names.len()),
        };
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
        if format == Format::Form {
            let mut heads = spellings.variables.iter().filter_map(|name| Some(name.split_once('(')?.0));
            if let Some(&index) = heads.find_map(|head| first_spelled.get(head)) {
                let problem =
                    format!("not take `{}` for a symbol and a function at once", brief(&names[index]));
                return Err(refuse(&names[index], problem).into());
            }
        }
        Ok(spellings.for_first(names.len()))
    }

    /// Keeps the first `count` names as the variables.
    fn for_first(mut self, count: usize) -> Self {
        self.variables.truncate(count);
        let is_symbol = |name: &String| name.starts_with('[') || !name.contains(['(', '.']) && name != "i_";
        self.has_rat = self.format == Format::Form && self.variables.iter().all(is_symbol);
        self
    }

    /// As [`new`](Self::new), if `others` can be told from the variables and from each other too.
    pub(in crate::text) fn with_others<'a>(
        format: Format,
        origin: &Origin,
        variables: &'a [String],
        others: impl Iterator<Item = &'a str>,
    ) -> Result<Self, Error> {
        let mut names = variables.to_vec();
        if !matches!(format, Format::Plain | Format::Latex | Format::Json) && !format.is_code() {
            let mut seen: FxHashSet<&str> = variables.iter().map(String::as_str).collect();
            // An unknown that is a bare integer can always be written as a string.
            let is_integer = |name: &str| name.bytes().all(|byte| byte.is_ascii_digit());
            names.extend(others.filter(|name| !is_integer(name) && seen.insert(name)).map(str::to_owned));
        }
        Ok(Self::new(format, origin, &names)?.for_first(variables.len()))
    }

    /// `name` in this format, or else a string that holds it.
    pub(super) fn name_or_string(&self, name: &str) -> String {
        self.name(name).unwrap_or_else(|| quoted(name, '"'))
    }

    /// `name` in this format, if it can be spelled.
    pub(super) fn name(&self, name: &str) -> Option<String> {
        if let Some(call) = self.origin.functions.get(name).and_then(|name| self.function(name)) {
            return Some(call);
        }
        let is_unit = self.origin.is_unit(name);
        match self.format {
            Format::Plain if self.origin.call(name).is_some() => Some(name.to_owned()),
            // Code has its names only in comments.
            Format::Plain | Format::C | Format::Fortran | Format::Numpy => Some(plain(name)),
            Format::Json => Some(json::string(name)),
            Format::Latex if is_unit => Some(r"\mathrm{i}".to_owned()),
            Format::Maxima if is_unit => Some("%i".to_owned()),
            Format::Form if is_unit => Some("i_".to_owned()),
            _ if is_unit => Some("I".to_owned()),
            _ if self.origin.call(name).is_some() => self.call(name),
            Format::Latex => Some(latex::name(name)),
            Format::Mathematica => {
                match name.strip_suffix('$').filter(|stem| stem.chars().all(char::is_alphanumeric)) {
                    Some(stem) => self.word(stem, false).map(|stem| stem + "$"),
                    None => self.respell(name),
                }
            }
            Format::Maxima => self.respell(name),
            Format::Form => self.respell(name).or_else(|| in_form_brackets(name)),
            Format::Maple => {
                let can_quote = !MAPLE_CONSTANTS.contains(&name)
                    && name != "infinity"
                    && !name.contains(['\0', char::REPLACEMENT_CHARACTER]);
                self.respell(name).or_else(|| can_quote.then(|| quoted(name, '`')))
            }
            Format::Python => self.respell(name).or_else(|| Some(format!("Symbol({})", quoted(name, '\'')))),
        }
    }

    /// A call such as `Log[x]` as it stands, if its brackets are those of a call in this format.
    fn function(&self, name: &str) -> Option<String> {
        let [open, close] = match self.format {
            Format::Plain => return Some(name.to_owned()),
            Format::Mathematica => Bracket::Square.pair(),
            Format::Maple | Format::Maxima | Format::Python => Bracket::Round.pair(),
            _ => return None,
        };
        let (head, arguments) = name.strip_suffix(close)?.split_once(open)?;
        // As indices they are spelled alike, and are not taken for a factor.
        let indexed =
            self.respell(&format!("f[{arguments}]")).filter(|_| head.chars().all(char::is_alphanumeric))?;
        Some(format!("{head}{open}{}{close}", indexed.strip_prefix("f[")?.strip_suffix(']')?))
    }

    /// A root, a sine, a cosine or an exponential, as the tool's own function.
    fn call(&self, name: &str) -> Option<String> {
        let ((head, argument), is_latex) = (self.origin.call(name)?, self.format == Format::Latex);
        let (mut lexer, mut inside) = (Lexer::new(argument, 0..argument.len()), String::new());
        while lexer.token.kind != Kind::End {
            let is_exponent = lexer.previous.kind == Kind::Caret;
            if matches!(lexer.token.kind, Kind::Name | Kind::QuotedName) {
                inside += &self.name(&lexer.whole_name()?)?;
                continue;
            }
            let token = lexer.advance();
            match (token.kind, &argument[token.span()]) {
                (Kind::Number, digits) if is_latex && is_exponent => inside.extend(["{", digits, "}"]),
                (Kind::Times, _) if is_latex => inside.push(' '),
                (Kind::Caret, _) if self.format == Format::Python => inside += "**",
                (Kind::Number | Kind::Plus | Kind::Minus | Kind::Times | Kind::Over | Kind::Caret, text)
                | (Kind::Open(Bracket::Round) | Kind::Close(Bracket::Round), text) => inside += text,
                _ => return None,
            }
        }
        let is_fraction =
            argument.contains('/') && argument.bytes().all(|byte| byte == b'/' || byte.is_ascii_digit());
        Some(match self.format {
            Format::Latex if head == "sqrt" => format!(r"\sqrt{{{inside}}}"),
            Format::Latex => format!(r"\{head}({inside})"),
            Format::Mathematica => format!("{}{}[{inside}]", head[..1].to_uppercase(), &head[1..]),
            Format::Form => format!("{head}_({inside})"),
            // Python would divide two integers in floating point.
            Format::Python if is_fraction => format!("{head}(Rational({}))", inside.replace('/', ", ")),
            _ => format!("{head}({inside})"),
        })
    }

    /// `name` token by token, if the tool takes it for a variable, with indices or without.
    fn respell(&self, name: &str) -> Option<String> {
        let is_call = name.contains("()")
            || name.contains("[]")
            || name.contains(['(', '[']) && self.origin.quoted.contains(name);
        (reads_as_itself(name) && !is_call).then_some(())?;
        let (mut lexer, mut spelled, mut closers) =
            (Lexer::new(name, 0..name.len()), String::new(), Vec::new());
        while lexer.token.kind != Kind::End {
            let (before, head, token) = (lexer.previous.kind, &name[lexer.previous.span()], lexer.advance());
            let (text, follows_value) =
                (&name[token.span()], matches!(before, Kind::Name | Kind::Number | Kind::Close(_)));
            match token.kind {
                Kind::Name | Kind::Number if follows_value => return None,
                Kind::Name => spelled += &self.word(text, matches!(lexer.token.kind, Kind::Open(_)))?,
                Kind::Open(bracket) => {
                    let [open, close] = match (self.format, bracket, follows_value) {
                        (Format::Mathematica, Bracket::Round, _) if before == Kind::Name => Bracket::Square,
                        (Format::Mathematica, Bracket::Square, false) if before != Kind::Open(bracket) => {
                            Bracket::Curly
                        }
                        // Outside Mathematica, braces make a set, which forgets the order of the indices.
                        (Format::Maple | Format::Python, Bracket::Curly, _) => return None,
                        (Format::Form, _, _) if before == Kind::Name && !head.contains('.') => Bracket::Round,
                        (Format::Form, Bracket::Round, false) => bracket,
                        (Format::Form, ..) => return None,
                        // Square brackets are indices and never a call, so the head need not be safe to call.
                        (Format::Maxima, Bracket::Round, true) if is_maxima_function(head) => Bracket::Square,
                        (Format::Maxima, Bracket::Curly, _) => Bracket::Square,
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
}

fn plain(name: &str) -> String {
    // Only before a digit is a `$` a letter wherever the name stands.
    let has_dollar = name.split('$').skip(1).any(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()));
    if reads_as_itself(name) && !has_dollar { name.to_owned() } else { quoted(name, '`') }
}

/// `text` in quotes, with escapes that the languages and the reader share.
pub(in crate::text) fn quoted(text: &str, quote: char) -> String {
    let mut spelled = String::from(quote);
    for c in text.chars() {
        match c {
            '\n' => spelled += "\\n",
            '\r' => spelled += "\\r",
            // Such a character would pass for a sign of another encoding, or of a damaged file.
            '\0' | char::REPLACEMENT_CHARACTER => spelled += &format!("\\u{:04x}", u32::from(c)),
            _ if c == quote || c == '\\' => spelled.extend(['\\', c]),
            _ => spelled.push(c),
        }
    }
    spelled.push(quote);
    spelled
}
