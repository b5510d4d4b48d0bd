//! Tables of rules: `a -> b`, `a = b`, `id a = b;` or `a: b`, as statements or in lists.
//!
//! This only finds the two sides of each rule. A value may use any other rule, so it is read later.

use super::builder::Builder;
use super::lexer::Lexer;
use super::names::canonical;
use super::parser::Parser;
use super::settings::Sides;
use super::token::{Bracket, Gap, Kind};
use crate::text::diagnostic::{Fault, Parsed, Span};

const HOW_TO_WRITE_RULES: &str =
    "a rule is a name or a call and its value, as in `a -> b`, `a = b` or `id a = b;`";

impl Builder {
    /// The rules in `span`, without those like `G[1] -> G[1]`, which change nothing.
    pub(super) fn rules<'a>(&mut self, text: &'a str, span: Span) -> Parsed<Vec<Sides<'a>>> {
        let mut rules = Vec::new();
        Parser::new(Lexer::new(text, span), self).statements(|parser| parser.nested_rules(&mut rules))?;
        Ok(rules)
    }
}

impl<'a> Parser<'a, '_> {
    /// Reads one rule, or a list with all the rules in it.
    fn nested_rules(&mut self, rules: &mut Vec<Sides<'a>>) -> Parsed<()> {
        let mut lists: Vec<(Bracket, Span)> = Vec::new();
        loop {
            let token = self.lexer.token;
            match (token.kind, lists.last()) {
                (Kind::Close(closing), Some((bracket, _))) if closing == *bracket => {
                    lists.pop();
                    self.lexer.advance();
                }
                (Kind::End | Kind::Close(_), Some((bracket, opening))) => {
                    return Err(token.unclosed(self.lexer.text, opening.clone(), *bracket, "a rule"));
                }
                (Kind::Comma, Some(_)) => drop(self.lexer.advance()),
                _ if self.at_list() => {
                    let (bracket, opening) = self.opening_bracket();
                    lists.push((bracket, opening.span()));
                }
                _ => {
                    let (name, place) = self.left_side()?;
                    // The name of a whole table.
                    if lists.is_empty() && self.at_list() {
                        continue;
                    }
                    let value = self.right_side(lists.is_empty())?;
                    let mut ahead = value;
                    let is_itself = matches!(value.token.kind, Kind::Name | Kind::QuotedName)
                        && value.function().is_none()
                        && ahead.name().is_ok_and(|same| same.text == name)
                        && ahead.token.kind == Kind::End;
                    rules.extend((!is_itself).then_some(Sides { name, place, value }));
                }
            }
            if lists.is_empty() {
                return Ok(());
            }
        }
    }

    /// Reads the name of a rule, and the sign after it.
    fn left_side(&mut self) -> Parsed<(String, Span)> {
        let (first, text) = (self.lexer.token, self.lexer.text);
        let name = match first.kind {
            Kind::Name | Kind::QuotedName if !self.lexer.at_built_in() => {
                self.lexer.name()?.text.into_owned()
            }
            Kind::Text => {
                let key = self.lexer.unquoted(first);
                self.lexer.has_numbered_names |= key.parse::<u128>().is_ok();
                self.lexer.advance();
                canonical(&key).unwrap_or(key)
            }
            Kind::Stray => return Err(first.unexpected(text, "a rule")),
            _ => return Err(first.unexpected(text, "a rule").help(HOW_TO_WRITE_RULES)),
        };
        let (place, link) = (first.start..self.lexer.previous.end, self.lexer.advance());
        if first.kind == Kind::Name
            && name.contains('[')
            && ["_,", "_]", "_?"].iter().any(|blank| name.contains(blank))
        {
            return Fault::new(place, "patterns are not read").help("give each case its own rule").into();
        }
        match link.kind {
            Kind::Arrow | Kind::Equals | Kind::Equality | Kind::Define | Kind::Colon => Ok((name, place)),
            _ => Err(link.unexpected(text, "`->` or `=`").help(HOW_TO_WRITE_RULES)),
        }
    }

    /// Moves past the value of a rule, and returns a lexer for that alone.
    fn right_side(&mut self, in_statement: bool) -> Parsed<Lexer<'a>> {
        let (start, mut depth) = (self.lexer, 0_usize);
        loop {
            let (previous, token) = (self.lexer.previous, self.lexer.token);
            let follows_value = previous.ends_operand() || previous.kind == Kind::Text;
            match token.kind {
                Kind::End | Kind::Semicolon | Kind::Dollar => break,
                Kind::Comma | Kind::Colon | Kind::Close(_) if depth == 0 => break,
                Kind::Name | Kind::QuotedName | Kind::Text | Kind::Open(Bracket::Square | Bracket::Curly)
                    if in_statement && depth == 0 && token.gap >= Gap::Line && follows_value =>
                {
                    break;
                }
                Kind::Open(_) => depth += 1,
                Kind::Close(_) => depth -= 1,
                _ => {}
            }
            self.lexer.advance();
        }
        let last = self.lexer.previous;
        if last.start < start.token.start {
            Err(start.token.unexpected(start.text, "the value of this rule"))
        } else if last.start == start.token.start && last.kind == Kind::Text {
            Ok(Lexer::new(start.text, start.inside_quotes(last)))
        } else {
            Ok(start.up_to(last.end))
        }
    }
}
