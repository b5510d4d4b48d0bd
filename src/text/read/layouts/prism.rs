//! What the model checkers print: PRISM's `([0.0,1.0]): { numerator | denominator }` for each
//! region of the parameters, and Storm's `Result (initial states): formula`.

use super::super::notes::Topic;
use super::{Builder, Piece};
use crate::text::diagnostic::{Fault, Parsed};

const PRISM_MARK: &str = "]): {";
const STORM_MARK: &str = "Result (initial states):";

pub(super) fn read(builder: &mut Builder, text: &str, whole: Piece) -> Option<Parsed<()>> {
    whole.text.contains("Result").then_some(())?;
    let starts_result = |line: &Piece| line.text.starts_with("Result") || line.text.starts_with("([");
    let results = whole.lines().filter(starts_result).filter_map(|line| {
        let (mark, at) =
            [PRISM_MARK, STORM_MARK].into_iter().find_map(|mark| Some((mark, line.text.find(mark)?)))?;
        Some((mark, line.after(at + mark.len())))
    });
    builder.notes.add(Topic::Layout, results.clone().next()?.1.trim().span(), || {
        "only the model checker's results are read; the regions in which they hold are left out".into()
    });
    Some(results.into_iter().try_for_each(|(mark, mut formula)| {
        if mark == PRISM_MARK {
            let unclosed = || Fault::new(formula.start - 1..formula.start, "this `{` is never closed");
            formula = formula.slice(0..formula.text.find('}').ok_or_else(unclosed)?);
        }
        let bar = formula.text.find('|');
        let mut node =
            builder.expression(text, formula.slice(0..bar.unwrap_or(formula.text.len())).span())?;
        if let Some(below) = bar.map(|bar| formula.after(bar + 1).trim().span()) {
            let denominator = builder.expression(text, below.clone())?;
            let reciprocal = builder.nodes.power(denominator, -1, below);
            node = builder.nodes.product(&[node, reciprocal]);
        }
        builder.values.push_entry(node);
        Ok(())
    }))
}
