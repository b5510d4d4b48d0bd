//! The result files of probabilistic model checkers: `$Result:` among other sections, often in
//! the prefix form of SMT-LIB, `(/ (* 2 p) (+ p 1))`.

use super::super::names::too_deep;
use super::super::notes::Topic;
use super::{Builder, Piece};
use crate::tape::NodeId;
use crate::text::diagnostic::{Fault, Parsed, Span};
use crate::text::limits::MAX_DEPTH;

const HEADING: &str = "$Result:";

pub(super) fn read(builder: &mut Builder, text: &str, whole: Piece) -> Option<Parsed<()>> {
    if whole.text.trim_start().starts_with("(/ ") {
        return Some(read_prefix(builder, text, whole).map(|node| builder.values.push_entry(node)));
    }
    let is_heading = |line: &Piece| line.trim().text.starts_with(HEADING);
    let headings: Vec<Piece> =
        whole.text.contains(HEADING).then(|| whole.lines().filter(is_heading).collect())?;
    builder.notes.add(Topic::Layout, headings.first()?.span(), || {
        "only the `$Result:` section is read; parameter ranges and constraints are left out".into()
    });
    Some(headings.into_iter().try_for_each(|heading| {
        let rest = whole.after(heading.trim().start - whole.start + HEADING.len());
        let next_section = rest.lines().find(|line| line.trim().text.starts_with('$'));
        let body = rest.slice(0..next_section.map_or(rest.end(), |line| line.start) - rest.start).trim();
        let starts_with_operator =
            matches!(body.text.as_bytes(), [b'(', b'+' | b'-' | b'*' | b'/' | b'^', b' ', ..]);
        let node = if starts_with_operator {
            read_prefix(builder, text, body)?
        } else {
            builder.expression(text, body.span())?
        };
        builder.values.push_entry(node);
        Ok(())
    }))
}

fn read_prefix(builder: &mut Builder, text: &str, body: Piece) -> Parsed<NodeId> {
    // Each open form: its operator, where it starts, and where its operands start.
    let mut forms: Vec<(u8, usize, usize)> = Vec::new();
    let mut operands: Vec<(NodeId, Span)> = Vec::new();
    let mut rest = body.trim();
    while !rest.is_empty() {
        let here = rest.start..rest.start + 1;
        let length = match (rest.text.as_bytes()[0], forms.last()) {
            (_, None) if !operands.is_empty() => {
                return Fault::new(rest.span(), "expected the end of the formula in prefix form").into();
            }
            (b'(', _) if forms.len() == MAX_DEPTH => return Err(too_deep(here)),
            (b'(', _) => {
                let inside = rest.after(1).trim();
                let [operator @ (b'+' | b'-' | b'*' | b'/' | b'^'), ..] = *inside.text.as_bytes() else {
                    return Fault::new(here, "expected `+`, `-`, `*`, `/` or `^` after `(` in prefix form")
                        .into();
                };
                forms.push((operator, rest.start, operands.len()));
                inside.start + 1 - rest.start
            }
            (b')', None) => return Fault::new(here, "this `)` closes nothing").into(),
            (b')', Some(&(operator, start, first))) => {
                let node = apply(builder, text, operator, &operands[first..], start..here.end)?;
                forms.pop();
                operands.truncate(first);
                operands.push((node, start..here.end));
                1
            }
            _ => {
                let length = rest
                    .text
                    .find(|c: char| c.is_whitespace() || c == '(' || c == ')')
                    .unwrap_or(rest.text.len());
                let span = rest.slice(0..length).span();
                operands.push((builder.expression(text, span.clone())?, span));
                length
            }
        };
        rest = rest.after(length).trim();
    }
    match (forms.last(), &operands[..]) {
        (None, [(node, _)]) => Ok(*node),
        (form, _) => {
            let start = form.map_or(body.start, |form| form.1);
            Fault::new(start..start + 1, "this `(` is never closed").into()
        }
    }
}

fn apply(
    builder: &mut Builder,
    text: &str,
    operator: u8,
    operands: &[(NodeId, Span)],
    span: Span,
) -> Parsed<NodeId> {
    let (first, rest) = match (operator, operands) {
        (b'^', [base, exponent]) => return builder.raise(text, base.clone(), exponent.clone()),
        (b'-', [(only, _)]) => return Ok(builder.nodes.negation(*only)),
        (b'^', _) | (b'/', [_]) | (_, []) => {
            return Fault::new(span, "wrong number of operands in prefix form").into();
        }
        (_, [(first, _), rest @ ..]) => (*first, rest),
    };
    let mut nodes = vec![first];
    nodes.extend(rest.iter().map(|(node, span)| match operator {
        b'-' => builder.nodes.negation(*node),
        b'/' => builder.nodes.power(*node, -1, span.clone()),
        _ => *node,
    }));
    Ok(if matches!(operator, b'+' | b'-') {
        builder.nodes.sum(&nodes)
    } else {
        builder.nodes.product(&nodes)
    })
}
