//! Names and text for LaTeX's mathematics mode.

use crate::text::greek::GREEK;

/// `\alpha_{12}` for `alpha12`, `α_12` or `alpha[12]`; any other name as [`literal`].
pub(super) fn name(name: &str) -> String {
    let (head, rest) = name.split_at(name.find(|c: char| !c.is_alphabetic()).unwrap_or(name.len()));
    let rest: String = rest.chars().map(lowered_digit).collect();
    let inside = |open, close| rest.strip_prefix(open)?.strip_suffix(close);
    let indices = inside('[', ']').or(inside('(', ')')).or(rest.strip_prefix('_')).unwrap_or(&rest);
    let is_index = |index: &str| {
        let unsigned = index.strip_prefix('-').unwrap_or(index);
        !unsigned.is_empty() && unsigned.chars().all(char::is_alphanumeric)
    };
    if head.is_empty() || !rest.is_empty() && !indices.split(',').all(is_index) {
        return literal(name);
    }
    let indices = indices.split(',').map(word).collect::<Vec<_>>().join(",");
    match rest.chars().next() {
        None => word(head),
        Some('(') => format!("{}({indices})", word(head)),
        Some(_) => format!("{}_{{{indices}}}", word(head)),
    }
}

fn lowered_digit(c: char) -> char {
    char::from_digit(u32::from(c).wrapping_sub('₀'.into()), 10).unwrap_or(c)
}

fn word(word: &str) -> String {
    let is_letter =
        |&&(letter, _, command): &&(char, &str, &str)| word == command || word.chars().eq([letter]);
    match GREEK.iter().find(is_letter) {
        Some((.., command)) => format!("\\{command}"),
        None if word.len() == 1 || !word.contains(char::is_alphabetic) && word.is_ascii() => word.to_owned(),
        None if word.is_ascii() => format!("\\mathit{{{word}}}"),
        None => literal(word),
    }
}

/// `text` as it is, with nothing in it that LaTeX would act on.
pub(super) fn literal(text: &str) -> String {
    let mut escaped = String::from("\\text{");
    for c in text.chars() {
        match (c, GREEK.iter().find(|letter| letter.0 == c)) {
            (_, Some((.., command))) => escaped.extend(["$\\", command, "$"]),
            ('_' | '%' | '$' | '#' | '&' | '{' | '}', _) => escaped.extend(['\\', c]),
            ('\\', _) => escaped += "\\textbackslash{}",
            ('^', _) => escaped += "\\textasciicircum{}",
            ('~', _) => escaped += "\\textasciitilde{}",
            ('<' | '>' | '|', _) => escaped.extend(['$', c, '$']),
            _ => escaped.push(if c.is_control() { ' ' } else { c }),
        }
    }
    escaped + "}"
}
