//! Equations in Kira's layout: one term a line, `unknown*(coefficient)`, and a blank line after
//! each equation. An unknown is a name with indices, or a bare integer.

use super::super::names::canonical;
use super::super::spelled::Spelled;
use super::{Builder, Piece};
use crate::text::diagnostic::{Fault, Parsed, Span};
use crate::text::unknowns::head;

/// This many lines are looked at. One or two lines such as `2*(a + b)` could also be a matrix of one entry
/// and its right-hand side, but three could not.
const TERMS_THAT_TELL: usize = 3;

/// Whether `text` starts like equations in Kira's layout: one term a line, as
/// `unknown*(coefficient)`, with an indexed name or an integer for the unknown. Only the first few
/// lines are looked at. [`Reader::read_equations`](crate::text::Reader::read_equations) reads such a text.
///
/// # Examples
/// ```
/// use ratlift::text::is_kira_layout;
///
/// assert!(is_kira_layout("G[2,0]*(-2*m2)\nG[1,0]*(d-2)\n"));
/// assert!(!is_kira_layout("G[2,0]*(-2*m2) + G[1,0]*(d-2)\n"));
/// ```
#[doc(hidden)]
pub fn is_kira_layout(text: &str) -> bool {
    let first_lines = content(Piece { text, start: 0 }).take(TERMS_THAT_TELL);
    let terms: Option<Vec<_>> = first_lines.map(well_formed_term).collect();
    terms.is_some_and(|terms| terms.len() == TERMS_THAT_TELL || terms.iter().any(|name| head(name).is_some()))
}

/// Whether `text` is to be read in this layout. If the caller lists unknowns, its first term must be one.
pub(in crate::text::read) fn is_meant(builder: &Builder, text: &str) -> bool {
    content(Piece { text, start: 0 }).next().and_then(well_formed_term).is_some_and(|first| {
        builder.linear.listed.len() == 0 || builder.linear.is_listed(&first) && is_kira_layout(text)
    })
}

/// Whether `text` has only blank lines and comments.
pub(in crate::text::read) fn is_empty(text: &str) -> bool {
    content(Piece { text, start: 0 }).next().is_none()
}

fn content(whole: Piece) -> impl Iterator<Item = Piece> {
    whole
        .without_wrapping()
        .all_lines()
        .map(Piece::trim)
        .filter(|line| !line.is_empty() && !is_comment(*line))
}

fn is_comment(line: Piece) -> bool {
    line.text.starts_with('#')
}

/// The unknown of `line` in its one spelling, if the line is a term.
fn well_formed_term(line: Piece) -> Option<String> {
    let (unknown, coefficient) = split_term(line)?;
    (coefficient.text.starts_with('(') && is_one_term(coefficient.text)).then(|| spelling(unknown.text))?
}

fn split_term(line: Piece) -> Option<(Piece, Piece)> {
    let star = memchr::memchr(b'*', line.text.as_bytes())?;
    Some((line.slice(0..star).trim(), line.after(star + 1).trim()))
}

/// Whether `coefficient` has no sum or separator outside its brackets, so that all of it is a factor.
fn is_one_term(coefficient: &str) -> bool {
    let (mut depth, mut last) = (0_isize, b'*');
    coefficient.bytes().filter(|&byte| byte != b' ').all(|byte| {
        depth += isize::from(matches!(byte, b'(' | b'[')) - isize::from(matches!(byte, b')' | b']'));
        let follows_operator = matches!(std::mem::replace(&mut last, byte), b'*' | b'/' | b'^');
        depth > 0 || !(b",;=\t".contains(&byte) || matches!(byte, b'+' | b'-') && !follows_operator)
    })
}

/// The one spelling of an unknown.
fn spelling(unknown: &str) -> Option<String> {
    if !unknown.is_empty() && unknown.bytes().all(|byte| byte.is_ascii_digit()) {
        let zeros = unknown.len() - unknown.trim_start_matches('0').len();
        return Some(unknown[zeros.min(unknown.len() - 1)..].to_owned());
    }
    canonical(unknown).filter(|name| name.ends_with(']'))
}

/// Reads `span`, which holds whole equations.
pub(in crate::text::read) fn read(builder: &mut Builder, text: &str, span: Span) -> Parsed<()> {
    let whole = Piece { text: &text[span.clone()], start: span.start }.without_wrapping();
    let (mut coefficients, mut start) = (Spelled::default(), None);
    for line in whole.all_lines().map(Piece::trim).filter(|&line| !is_comment(line)) {
        if line.is_empty() {
            start.take().into_iter().for_each(|start| builder.linear.end_row(start));
            continue;
        }
        start.get_or_insert(line.start);
        let (unknown, coefficient) = split_term(line).ok_or_else(|| no_term(line))?;
        let coefficient = coefficients.get(coefficient.text, || match is_one_term(coefficient.text) {
            true => builder.expression(text, coefficient.span()),
            false => Err(no_term(line)),
        })?;
        match builder.linear.names.get(unknown.text) {
            Some(number) => builder.linear.add_cell(number, coefficient),
            // The unknown is new, or spelled in a new way, or has been set to a value.
            None => {
                let term = builder.term(&spelling(unknown.text).ok_or_else(|| no_term(line))?);
                builder.add_term(term, coefficient);
            }
        }
    }
    start.into_iter().for_each(|start| builder.linear.end_row(start));
    Ok(())
}

fn no_term(line: Piece) -> Fault {
    Fault::new(line.span(), "expected one term, `unknown*(coefficient)`, as in the rest of Kira's layout")
        .help("an unknown is a name with indices, such as `G[1,0]`, or an integer")
}
