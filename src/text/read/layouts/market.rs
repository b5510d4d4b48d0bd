//! MatrixMarket files, as arrays or coordinates, with any expression for an entry.

use rustc_hash::FxHashSet;

use super::{Builder, Piece};
use crate::text::diagnostic::{Fault, Parsed, brief};
use crate::text::outline::Style;

const BANNER: &str = "%%matrixmarket";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

struct Header {
    has_coordinates: bool,
    is_pattern: bool,
    symmetry: Symmetry,
}

pub(super) fn read(builder: &mut Builder, text: &str, whole: Piece) -> Option<Parsed<()>> {
    let whole = whole.trim();
    whole.text.get(..BANNER.len())?.eq_ignore_ascii_case(BANNER).then(|| read_matrix(builder, text, whole))
}

fn read_header(banner: Piece) -> Parsed<Header> {
    let lowercase = banner.text.to_lowercase();
    let unsupported = |word: &str| {
        Fault::new(banner.span(), format!("MatrixMarket files of the kind `{}` are not supported", brief(word)))
            .help("the header must be `%%MatrixMarket matrix array|coordinate FIELD general|symmetric|skew-symmetric`")
    };
    let words: Vec<&str> = lowercase.split_whitespace().skip(1).collect();
    let ["matrix", storage @ ("array" | "coordinate"), field, symmetry] = words[..] else {
        return Err(unsupported(&words.join(" ")));
    };
    let symmetry = match symmetry {
        _ if field == "complex" => {
            return Err(unsupported(field).help("write each entry as one expression, `a + b*I`"));
        }
        "general" => Symmetry::General,
        "symmetric" => Symmetry::Symmetric,
        "skew-symmetric" => Symmetry::Skew,
        _ => return Err(unsupported(symmetry)),
    };
    Ok(Header { has_coordinates: storage == "coordinate", is_pattern: field == "pattern", symmetry })
}

/// Whether a line is a comment. An entry saved by Maxima may start with a name such as `%i`.
fn is_comment(line: &Piece) -> bool {
    let Some(rest) = line.trim().text.strip_prefix('%') else { return false };
    let after_name = ["i", "pi", "e"].iter().find_map(|name| rest.strip_prefix(name));
    after_name.is_none_or(|after| after.starts_with(char::is_alphanumeric))
}

fn read_matrix(builder: &mut Builder, text: &str, whole: Piece) -> Parsed<()> {
    let banner = whole.lines().next().unwrap_or(whole);
    let Header { has_coordinates, is_pattern, symmetry } = read_header(banner)?;
    let mut lines = whole.lines().skip(1).filter(|line| !is_comment(line)).map(Piece::trim);
    let size = lines.next().unwrap_or(banner);
    let numbers: Option<Vec<usize>> = size.text.split_whitespace().map(|word| word.parse().ok()).collect();
    let (rows, columns, expected) = match numbers.as_deref() {
        Some(&[rows, columns, count]) if has_coordinates => (rows, columns, count),
        Some(&[rows, columns]) if !has_coordinates => {
            let all = rows.saturating_mul(columns);
            let below = all.saturating_sub(rows) / 2;
            let stored = match symmetry {
                Symmetry::General => all,
                Symmetry::Symmetric => all - below,
                Symmetry::Skew => below,
            };
            (rows, columns, stored)
        }
        _ => {
            let wanted = if has_coordinates { "rows, columns and entries" } else { "rows and columns" };
            return Fault::new(
                size.span(),
                format!("expected the MatrixMarket line with the numbers of {wanted}"),
            )
            .into();
        }
    };
    if symmetry != Symmetry::General && rows != columns {
        return Fault::new(size.span(), "a symmetric matrix must be square").into();
    }
    let found = lines.clone().count();
    if found != expected {
        let message =
            format!("this MatrixMarket header calls for {expected} entries, one a line, but {found} follow");
        return Fault::new(size.span(), message).into();
    }

    let first = builder.entries.len();
    builder.push_zeros([rows, columns], Style::Square, size.span())?;
    let top = |column: usize| {
        if symmetry == Symmetry::General { 0 } else { column + usize::from(symmetry == Symmetry::Skew) }
    };
    let mut by_columns = (0..columns).flat_map(|column| (top(column)..rows).map(move |row| (row, column)));
    let mut seen = FxHashSet::default();
    for line in lines {
        let ((row, column), value) = if has_coordinates {
            let (row, rest) = line.split_word();
            let (column, value) = rest.split_word();
            ((index(row, rows)?, index(column, columns)?), value)
        } else {
            (by_columns.next().unwrap_or_default(), line)
        };
        let cell =
            if symmetry == Symmetry::General { (row, column) } else { (row.max(column), row.min(column)) };
        if has_coordinates && !seen.insert(cell) {
            return Fault::new(line.span(), format!("entry ({}, {}) is given twice", row + 1, column + 1))
                .help("keep one, or join the two with `+`")
                .into();
        }
        if symmetry == Symmetry::Skew && row == column {
            return Fault::new(line.span(), "a skew-symmetric matrix has no entries on its diagonal").into();
        }
        let node = if is_pattern && value.is_empty() {
            builder.word(1)
        } else {
            builder.expression(text, value.span())?
        };
        builder.entries[first + row * columns + column] = node;
        if symmetry != Symmetry::General {
            let mirrored = if symmetry == Symmetry::Skew { builder.negation(node) } else { node };
            builder.entries[first + column * columns + row] = mirrored;
        }
    }
    Ok(())
}

fn index(word: Piece, size: usize) -> Parsed<usize> {
    match word.text.parse::<usize>() {
        Ok(index @ 1..) if index <= size => Ok(index - 1),
        _ => Fault::new(word.span(), format!("expected an index from 1 to {size}")).into(),
    }
}
