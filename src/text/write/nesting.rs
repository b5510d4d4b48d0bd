//! Statements, labels and nested lists, in every format but JSON.

use std::fmt;

use super::names::quoted;
use super::{Entries, Format, Out, Spellings, latex, sums};
use crate::text::outline::{Label, Link, Outline, Part, Parts, Style};

/// Deeper lists are indented no further, so that the output stays linear in the depth.
const MAX_INDENT: usize = 16;

/// LaTeX's `pmatrix` has no more columns than this.
const PMATRIX_COLUMNS: usize = 10;

/// The indent of 100 nested `\left[`.
const LATEX_GROWING_INDENT: usize = 600;

/// A list that is being written.
struct Level<'a> {
    children: Parts<'a>,
    has_begun: bool,
    kind: ListKind,
    /// Whether each element starts a line.
    is_broken: bool,
    indent: usize,
    closing: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ListKind {
    Sequence,
    /// Python's dictionary, in which every element has a key.
    Dictionary,
    /// LaTeX's `pmatrix`, and one of its rows.
    Grid,
    GridRow,
    /// LaTeX's `aligned`, with a rule on each line.
    Aligned,
}

struct Writer<'a> {
    spellings: &'a Spellings,
    format: Format,
    outline: &'a Outline,
    entries: Entries<'a>,
}

pub(super) fn write(out: Out, spellings: &Spellings, outline: &Outline, entries: Entries) -> fmt::Result {
    let writer = Writer { spellings, format: spellings.format, outline, entries };
    let (mut values, mut is_first) = (outline.values().peekable(), true);
    while let Some(value) = values.next() {
        let is_last = values.peek().is_none();
        let terminator = match writer.format {
            Format::Plain if !(is_first && is_last) => ";",
            Format::Maxima if value.label.is_some() => "$",
            Format::Maple | Format::Maxima => ";",
            // In Mathematica a semicolon discards the value.
            Format::Mathematica
                if outline.label(&value).is_some_and(|label| writer.assignable(label).is_some()) =>
            {
                ";"
            }
            Format::Latex if !is_last => " \\\\",
            _ => "",
        };
        // Without terminators, a sign at the start of a line could continue the line before.
        let is_guarded = matches!(writer.format, Format::Mathematica | Format::Python)
            && !is_first
            && value.label.is_none()
            && (!value.is_list() || outline.is_sum(&value))
            && entries.at(value.entries.start).may_start_with_sign();
        out.write_str(if is_guarded { "(" } else { "" })?;
        writer.value(out, value)?;
        write!(out, "{}{terminator}{}", if is_guarded { ")" } else { "" }, if is_last { "" } else { "\n" })?;
        is_first = false;
    }
    Ok(())
}

impl Writer<'_> {
    fn value(&self, out: Out, value: Part) -> fmt::Result {
        let (mut levels, mut next): (Vec<Level>, _) = (Vec::new(), Some(value));
        loop {
            if let Some(part) = next {
                let (before, after) = match self.outline.label(&part) {
                    Some(label) => self.label(label, levels.last().map(|level| level.kind)),
                    None => (String::new(), ""),
                };
                out.write_str(&before)?;
                if self.outline.is_sum(&part) {
                    sums::write(out, self.spellings, self.outline, self.entries, &part)?;
                    out.write_str(after)?;
                } else if let Some((style, _)) = self.outline.opening(&part) {
                    let (opening, level) = self.list(&part, style, levels.last(), before.chars().count());
                    out.write_str(&opening)?;
                    levels.push(Level { closing: level.closing + after, ..level });
                } else {
                    self.entries.at(part.entries.start).write(out, self.spellings)?;
                    out.write_str(after)?;
                }
            } else if let Some(finished) = levels.pop() {
                out.write_str(&finished.closing)?;
            }
            let Some(level) = levels.last_mut() else { return Ok(()) };
            next = level.children.next();
            if std::mem::replace(&mut level.has_begun, true) && next.is_some() {
                match level.kind {
                    ListKind::Grid | ListKind::Aligned => out.write_str(" \\\\\n")?,
                    ListKind::GridRow => out.write_str(" & ")?,
                    _ if level.is_broken => write!(out, ",\n{:1$}", "", level.indent.min(MAX_INDENT))?,
                    _ => out.write_str(", ")?,
                }
            }
        }
    }

    /// The text that opens a list, and the state for its elements.
    fn list(
        &self,
        list: &Part,
        style: Style,
        parent: Option<&Level>,
        label_width: usize,
    ) -> (String, Level<'_>) {
        let children = self.outline.children(list);
        let first = children.clone().next();
        let is_grid = || {
            let columns = self.outline.row_length(first.as_ref()?).filter(|&columns| columns > 0)?;
            children.clone().all(|row| self.outline.row_length(&row) == Some(columns)).then_some(columns)
        };
        let is_dictionary = || first.is_some() && children.clone().all(|child| child.label.is_some());
        let mut wide_opening = String::new();
        let (kind, opening, closing) = match (self.format, style) {
            (Format::Latex, _) if parent.is_some_and(|parent| parent.kind == ListKind::Grid) => {
                (ListKind::GridRow, "", "")
            }
            (Format::Latex, Style::Rules) => (ListKind::Aligned, "\\begin{aligned}\n", "\n\\end{aligned}"),
            (Format::Latex, _) => match is_grid() {
                Some(..=PMATRIX_COLUMNS) => (ListKind::Grid, "\\begin{pmatrix}\n", "\n\\end{pmatrix}"),

                Some(columns) => {
                    wide_opening += &format!("\\left(\\begin{{array}}{{{}}}\n", "c".repeat(columns));
                    (ListKind::Grid, &*wide_opening, "\n\\end{array}\\right)")
                }
                // TeX nests no more than 255 groups, so only the outer brackets grow with their contents.
                None if parent.is_some_and(|parent| parent.indent > LATEX_GROWING_INDENT) => {
                    (ListKind::Sequence, "[", "]")
                }
                None => (ListKind::Sequence, "\\left[", "\\right]"),
            },
            (Format::Python, _) if style == Style::Rules || is_dictionary() => {
                (ListKind::Dictionary, "{", "}")
            }
            (Format::Mathematica, _) | (Format::Plain, Style::Curly | Style::Rules) => {
                (ListKind::Sequence, "{", "}")
            }
            (Format::Plain, Style::Rows) => (ListKind::Sequence, "matrix(", ")"),
            (Format::Maxima, Style::Matrix | Style::Rows) if is_grid().is_some() => {
                (ListKind::Sequence, "matrix(", ")")
            }
            (Format::Maxima, _) => (ListKind::Sequence, "[", "]"),
            (_, Style::Matrix | Style::Rows) => (ListKind::Sequence, "Matrix([", "])"),
            _ => (ListKind::Sequence, "[", "]"),
        };
        let is_broken = parent.is_none() || !self.outline.is_flat(list);
        let indent = parent.map_or(0, |parent| parent.indent) + label_width + opening.len();
        (
            opening.to_owned(),
            Level { children, has_begun: false, kind, is_broken, indent, closing: closing.to_owned() },
        )
    }

    /// The label's name, if the format can assign to it.
    fn assignable(&self, label: &Label) -> Option<String> {
        let name =
            self.name(label).filter(|_| matches!(label.link, Link::Assignment | Link::Identification))?;
        let is_protected = match self.format {
            Format::Python => !name.chars().all(|c| c.is_alphanumeric() || c == '_'),
            Format::Mathematica => ["C", "D", "E", "I", "K", "N", "O"].contains(&&*name),
            // There a call takes a value only as a function's definition.
            Format::Maxima => name.contains('(') || name.starts_with('%'),
            Format::Maple => ["D", "I", "O"].contains(&&*name),
            _ => false,
        };
        (!is_protected).then_some(name)
    }

    fn name(&self, label: &Label) -> Option<String> {
        self.spellings.name(&label.text).filter(|_| !label.quoted && !label.text.is_empty())
    }

    /// What stands before and after a labelled value, in a list of this kind or at the top level.
    fn label(&self, label: &Label, within: Option<ListKind>) -> (String, &'static str) {
        let assigned = self.assignable(label).filter(|_| within.is_none());
        let key = || {
            self.name(label).unwrap_or_else(|| match self.format {
                Format::Latex => latex::literal(&label.text),
                Format::Plain | Format::Python => quoted(&label.text, '\''),
                _ => quoted(&label.text, '"'),
            })
        };
        match (self.format, assigned, label.link) {
            (Format::Maple, Some(name), _) => (name + " := ", ""),
            (Format::Maxima, Some(name), _) => (name + ": ", ""),
            (_, Some(name), _) => (name + " = ", ""),
            (Format::Python, ..) if within == Some(ListKind::Dictionary) => (key() + ": ", ""),
            (Format::Python, ..) => (format!("{{{}: ", key()), "}"),
            (Format::Mathematica, ..) | (Format::Plain, _, Link::Rule | Link::Unknown) => {
                (key() + " -> ", "")
            }
            (Format::Plain, _, Link::Key) => (key() + ": ", ""),
            (Format::Latex, _, Link::Rule) => (key() + " \\to ", ""),
            (Format::Latex, _, Link::Unknown) => (key() + " &\\to ", ""),
            _ => (key() + " = ", ""),
        }
    }
}
