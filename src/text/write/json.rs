//! JSON, written as it is formed, so that a huge answer is never held as a tree.

use std::fmt;

use super::terms::{Expanded, Term};
use super::{Effort, Entries, Out, Quotient, Spellings};
use crate::probe::{Cost, ERROR_BITS};
use crate::text::outline::{Item, Outline};

pub(super) fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn array<T>(
    out: Out,
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(Out, T) -> fmt::Result,
) -> fmt::Result {
    out.write_char('[')?;
    for (index, item) in items.into_iter().enumerate() {
        out.write_str(if index > 0 { ", " } else { "" })?;
        write(out, item)?;
    }
    out.write_char(']')
}

pub(super) fn answer(
    out: Out,
    spellings: &Spellings,
    outline: &Outline,
    entries: Entries,
    effort: Effort,
) -> fmt::Result {
    let (backend, Cost { probes, probe_bits }) = effort;
    out.write_str("{\"variables\": ")?;
    array(out, &spellings.variables, |out, name| out.write_str(name))?;
    write!(out, ", \"probes\": {probes}, \"probe_bits\": {probe_bits}, \"error_bits\": {ERROR_BITS}")?;
    write!(out, ", \"backend\": {},\n \"labels\": ", string(backend))?;
    let text_or_null =
        |out: Out, text: Option<&str>| out.write_str(text.map(string).as_deref().unwrap_or("null"));
    array(out, outline.addresses().map(|(_, label)| label), text_or_null)?;
    if outline.has_sums() {
        out.write_str(",\n \"multiplies\": ")?;
        array(out, outline.multiplies(), text_or_null)?;
    }
    out.write_str(",\n \"paths\": ")?;
    array(out, outline.addresses(), |out, (path, _)| array(out, path, |out, index| write!(out, "{index}")))?;
    out.write_str(",\n \"results\": [")?;
    for index in 0..outline.items.iter().filter(|&&item| item == Item::Entry).count() {
        out.write_str(if index > 0 { ",\n  " } else { "\n  " })?;
        entries.write_json(out, index, spellings)?;
    }
    out.write_str("]}")
}

pub(super) fn quotient(out: Out, quotient: Quotient, spellings: &Spellings) -> fmt::Result {
    out.write_str("{\"numerator\": ")?;
    quotient.numerator.write(out, spellings)?;
    if let Some(denominator) = quotient.denominator {
        out.write_str(", \"denominator\": ")?;
        denominator.write(out, spellings)?;
    }
    out.write_char('}')
}

/// A function with its `factors`. One of its `sides` is missing if it is too large to expand.
pub(super) fn product(
    out: Out,
    sides: [Option<&dyn Expanded>; 2],
    factors: &[(&dyn Expanded, i64)],
) -> fmt::Result {
    for (key, side) in ["{\"numerator\": ", ", \"denominator\": "].into_iter().zip(sides) {
        out.write_str(key)?;
        match side {
            Some(side) => polynomial(out, side)?,
            None => out.write_str("null")?,
        }
    }
    out.write_str(", \"factors\": ")?;
    array(out, factors, |out, &(base, exponent)| {
        out.write_str("{\"terms\": ")?;
        polynomial(out, base)?;
        write!(out, ", \"exponent\": {exponent}}}")
    })?;
    out.write_char('}')
}

pub(super) fn polynomial(out: Out, terms: &dyn Expanded) -> fmt::Result {
    let (mut text, mut joint, mut exponents) = (String::new(), "", Vec::new());
    out.write_char('[')?;
    terms.visit(&mut |term @ Term { is_negative, digits, .. }| {
        exponents.clear();
        exponents.resize(term.spread.map_or(term.exponents.len(), |(variables, _)| variables), 0);
        term.powers().for_each(|(variable, exponent)| exponents[variable] = exponent);
        text.clear();
        text.extend([std::mem::replace(&mut joint, ", "), "{\"exponents\": ["]);
        for (index, &exponent) in exponents.iter().enumerate() {
            text += if index > 0 { ", " } else { "" };
            text += itoa::Buffer::new().format(exponent);
        }
        text.extend(["], \"coefficient\": \"", if is_negative { "-" } else { "" }, digits, "\"}"]);
        out.write_str(&text)
    })?;
    out.write_char(']')
}
