//! Lists of integrals, and of sums of them, in the spellings that Kira's users have.

use std::ops::Range;
use std::path::PathBuf;

use ratlift::Error;

use super::super::excerpt::Excerpt;

/// A text, or a file that is read only if it is needed, with the place that names it.
#[derive(Clone, Debug)]
pub(super) enum Source {
    Text(Excerpt),
    File(PathBuf, Excerpt),
}

impl Source {
    pub(super) fn read(&self) -> Result<Excerpt, Error> {
        match self {
            Self::Text(text) => Ok(text.clone()),
            Self::File(path, names) => Excerpt::read(path, names),
        }
    }
}

/// One integral as it is written.
pub(super) struct Listed {
    pub(super) place: Excerpt,
    /// Empty if the list leaves it out.
    pub(super) family: String,
    pub(super) indices: Vec<i32>,
    /// What follows it on its line.
    pub(super) coefficient: Option<Excerpt>,
    /// Whether an empty line comes before it, which ends a sum.
    pub(super) follows_gap: bool,
}

/// The length of what may stand between two integrals at the start of `text`, if anything does.
fn separator(text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    // YAML's dash, in Kira's oldest lists. Anywhere else it would be a sign.
    let is_bullet = first == '-' && text[1..].trim_start().starts_with('[');
    match first {
        '#' => Some(line_length(text)),
        '(' if text.starts_with("(*") => text.find("*)").map(|end| end + 2),
        _ => (is_bullet || first.is_whitespace() || ",;{}\"'\u{feff}".contains(first))
            .then_some(first.len_utf8()),
    }
}

fn line_length(text: &str) -> usize {
    text.find(['\n', '\r']).unwrap_or(text.len())
}

/// The family, the indices and the length of the integral that `text` starts with.
pub(super) fn integral_at(text: &str) -> Option<(String, Vec<i32>, usize)> {
    let name = text.find(|c: char| !c.is_alphanumeric() && c != '_')?;
    let brackets = text[name..].trim_start_matches([' ', '\t']);
    let closing = [('[', ']'), ('(', ')')].into_iter().find(|pair| brackets.starts_with(pair.0))?.1;
    let inside = &brackets[1..brackets.find(closing)?];
    // Mathematica may break a line anywhere between two tokens, with a backslash.
    let mut items = inside
        .split(',')
        .map(|item| item.trim_matches(|c: char| c.is_whitespace() || "\\\"".contains(c)))
        .peekable();
    let inner_name = items.next_if(|first| name == 0 && first.starts_with(char::is_alphabetic));
    let index = |item: &str| match item.strip_prefix('-') {
        Some(size) => size.trim_start().parse::<i32>().ok().and_then(i32::checked_neg),
        None => item.parse().ok(),
    };
    let indices = items.map(index).collect::<Option<_>>()?;
    Some((
        inner_name.unwrap_or(&text[..name]).to_owned(),
        indices,
        text.len() - brackets.len() + inside.len() + 2,
    ))
}

/// The integrals of `list`. Each may have a coefficient if it `allows_sums`.
pub(super) fn read(list: &Excerpt, allows_sums: bool) -> Result<Vec<Listed>, Error> {
    let (text, mut at, mut listed) = (list.text(), 0, Vec::new());
    let (mut follows_gap, mut is_line_empty) = (false, true);
    while at < text.len() {
        let rest = &text[at..];
        if let Some(length) = separator(rest) {
            let ends_line = rest.starts_with('\n') || rest.starts_with('\r') && !rest.starts_with("\r\n");
            follows_gap |= ends_line && is_line_empty;
            is_line_empty = ends_line || is_line_empty && rest.starts_with(char::is_whitespace);
            at += length;
            continue;
        }
        let Some((family, indices, length)) = integral_at(rest) else {
            let found = list.part(at..at + line_length(rest));
            return Err(found.error(match rest.starts_with(|c: char| c.is_ascii_digit()) {
                true => format!(
                    "{} is a weight, which has a meaning only in Kira's own run; list the integral",
                    found.quoted()
                ),
                false => format!("expected an integral such as `F[1,0,-1]`, found {}", found.quoted()),
            }));
        };
        let place = list.part(at..at + length);
        let coefficient = coefficient_at(text, at + length).filter(|_| allows_sums);
        at = coefficient.as_ref().map_or(at + length, |span| span.end);
        listed.push(Listed {
            place,
            family,
            indices,
            coefficient: coefficient.map(|span| list.part(span)),
            follows_gap,
        });
        (follows_gap, is_line_empty) = (false, false);
    }
    Ok(listed)
}

/// The coefficient that follows the byte `at` on its line, as in `*(d - 4)`, `(d - 4)` or `*-1`.
fn coefficient_at(text: &str, at: usize) -> Option<Range<usize>> {
    let rest = text[at..].trim_start_matches([' ', '\t']);
    let coefficient =
        rest.strip_prefix('*').or((rest.starts_with('(') && !rest.starts_with("(*")).then_some(rest))?;
    let start = text.len() - coefficient.len();
    Some(start..start + coefficient.find(['\n', '\r', '#']).unwrap_or(coefficient.len()))
}
