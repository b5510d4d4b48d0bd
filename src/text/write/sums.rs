//! A sum of parts, each a function times a product of powers of names.

use std::fmt;

use super::terms::LONGEST_PYTHON_SUM;
use super::{Entries, Format, Out, Quotient, Spellings};
use crate::text::outline::{Outline, Part};

pub(super) fn write(
    out: Out,
    spellings: &Spellings,
    outline: &Outline,
    entries: Entries,
    sum: &Part,
) -> fmt::Result {
    let mut parts = outline.children(sum).map(|part| {
        let powers = outline.multiplier(&part).into_iter().flat_map(|multiplier| &multiplier.powers);
        (
            entries.at(part.entries.start),
            powers.map(|(name, power)| (spellings.name_or_string(name), *power)).collect(),
        )
    });
    // TeX reads a line at a time, into a buffer of fixed size.
    let blank = if spellings.format == Format::Latex { "\n" } else { " " };
    write_parts(out, spellings, sum.entries.len(), &mut parts, blank)
}

/// A coefficient, and the powers that it multiplies, with their names as the format spells them.
type Summand<'a> = (Quotient<'a>, Vec<(String, i64)>);

/// The sum of `count` parts, with `blank` before each sign between them.
pub(super) fn write_parts(
    out: Out,
    spellings: &Spellings,
    count: usize,
    parts: &mut dyn Iterator<Item = Summand>,
    blank: &str,
) -> fmt::Result {
    let is_grouped = spellings.format == Format::Python && count > LONGEST_PYTHON_SUM;
    let group = if is_grouped { LONGEST_PYTHON_SUM.max(count.isqrt()) } else { count };
    out.write_str(if is_grouped { "(" } else { "" })?;
    for (index, (coefficient, powers)) in parts.enumerate() {
        let multiplier = powers.first();
        // A numerator of one term has its sign taken out, and needs no brackets unless a denominator follows.
        let is_negative = coefficient.numerator.count() == 1 && coefficient.numerator.starts_negative();
        match (index, index % group, is_negative) {
            (0, ..) => out.write_str(if is_negative { "-" } else { "" })?,
            (_, 0, _) => out.write_str(if is_negative { ") + (-" } else { ") + (" })?,
            _ => write!(out, "{blank}{} ", if is_negative { '-' } else { '+' })?,
        }
        let is_whole = coefficient.is_whole();
        // FORM adds up the coefficients of a name only where each is one `rat`, a polynomial too.
        let is_rat = spellings.has_rat && !coefficient.is_constant();
        let size = super::displayed(|out| match is_rat {
            true => coefficient.write_rat(out, spellings),
            false => coefficient.write(out, spellings),
        });
        let short = (coefficient.numerator.count() <= 1)
            .then(|| size.to_string().replacen('-', "", is_negative.into()));
        let needs_brackets = match multiplier {
            _ if is_rat => false,
            None => index > 0 && is_whole && short.is_none() && coefficient.may_start_with_sign(),
            Some(_) if spellings.format == Format::Latex => is_whole && short.is_none(),
            Some(_) => !is_whole || short.is_none(),
        };
        let (open, close, times) = match (spellings.format, needs_brackets) {
            (Format::Latex, true) => ("\\left(", "\\right)", "\\,"),
            (Format::Latex, false) => ("", "", "\\,"),
            (_, true) => ("(", ")", "*"),
            (_, false) => ("", "", "*"),
        };
        let is_implied = multiplier.is_some() && short.as_deref() == Some("1");
        match &short {
            _ if is_implied => {}
            Some(short) => write!(out, "{open}{short}{close}")?,
            None => write!(out, "{open}{size}{close}")?,
        }
        for (position, (name, exponent)) in powers.iter().enumerate() {
            let times = if is_implied && position == 0 { "" } else { times };
            write!(out, "{times}{name}")?;
            match (spellings.format, exponent) {
                (_, 1) => {}
                (Format::Latex, _) => write!(out, "^{{{exponent}}}")?,
                (Format::Python, _) => write!(out, "**{exponent}")?,
                (Format::Maple, ..=0) => write!(out, "^({exponent})")?,
                _ => write!(out, "^{exponent}")?,
            }
        }
    }
    out.write_str(if is_grouped { ")" } else { "" })
}
