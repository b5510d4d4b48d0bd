//! Tables as spreadsheets save them, with commas, semicolons or tabs.

use super::super::notes::Topic;
use super::cells::{SEPARATORS, cells, content, find_separator};
use super::entry::{is_date, is_digits, read_cell};
use super::{Builder, Piece, headings};
use crate::text::diagnostic::{Fault, Parsed, brief};
use crate::text::outline::Style;

pub(super) fn read(builder: &mut Builder, text: &str, whole: Piece) -> Option<Parsed<()>> {
    let (separator, body) = match whole.text.as_bytes() {
        [b's', b'e', b'p', b'=', separator @ (b',' | b';' | b'\t' | b'|'), b'\r' | b'\n', ..] => {
            (*separator, whole.after(5))
        }
        _ => (find_separator(text, whole)?, whole),
    };
    let (mark, notes) = (builder.values.mark(), builder.notes.count());
    let result = read_table(builder, text, body, separator);
    // Statements, several to a line, can look like a table.
    if result.is_err() && whole.trim().text.ends_with(';') {
        builder.values.rewind(mark);
        builder.notes.truncate(notes);
        return None;
    }
    Some(result)
}

/// Reads rows with only blanks between their cells, if the text is such a table. Most would pass
/// for products, so this is for a text that could not be read as statements.
pub(super) fn read_with_blanks(builder: &mut Builder, text: &str, whole: Piece) -> Option<()> {
    // MATLAB and Julia display a matrix under `A =` and `2×2 Matrix{Int64}:`.
    let caption = whole.lines().next().filter(|line| line.trim().text.ends_with(['=', ':']));
    let body = whole.after(caption.map_or(0, |line| line.end() - whole.start));
    let mut rows = content(text, body).map(|line| cells(line, b' '));
    let (first, second) = (rows.next()?, rows.next()?);
    let is_full =
        |row: &Vec<Piece>| row.len() == first.len() && !row.iter().any(|cell| has_leading_zero(cell.text));
    (first.len() > 1 && is_full(&first) && is_full(&second) && rows.all(|row| is_full(&row))).then_some(())?;
    read_table(builder, text, body, b' ').ok()
}

fn read_table(builder: &mut Builder, text: &str, body: Piece, separator: u8) -> Parsed<()> {
    let rows = || content(text, body).map(|line| cells(line, separator)).filter(|row| !row.is_empty());
    let last_row = content(text, body).filter(|line| line.text.contains(char::is_alphanumeric)).last();
    let width =
        last_row.map_or(0, |line| cells(line, separator).iter().filter(|cell| !cell.is_empty()).count());
    let titles = rows().take_while(|row| is_title(text, row, width)).count();
    if let Some(title) =
        rows().next().filter(|_| titles > 0).and_then(|row| row.into_iter().find(|cell| !cell.is_empty()))
    {
        builder
            .notes
            .add(Topic::Title, title.span(), || format!("`{}` is skipped as a title", brief(title.text)));
    }
    let rows = || rows().skip(titles);
    let indent = |row: &[Piece]| row.iter().take_while(|cell| cell.is_empty()).count();
    let Some(first) = rows().next() else { return Ok(()) };
    let mut margin = rows().map(|row| indent(&row)).min().unwrap_or(0);
    let has_headings = headings::are_marked(builder, rows(), margin);
    margin += usize::from(has_headings);
    if !has_headings {
        headings::note_possible(builder, rows(), margin);
    }
    if separator == b',' {
        check_commas(builder, rows())?;
    }
    let last = first[first.len() - 1];
    if margin > usize::from(has_headings)
        || text.as_bytes()[last.end()..].iter().find(|byte| !b"\" ".contains(byte)) == Some(&separator)
    {
        let side = if margin > usize::from(has_headings) { "first" } else { "last" };
        builder.notes.add(Topic::EmptyColumn, first[0].span(), || {
            format!(
                "the {side} column is empty and is left out; write 0 in its cells if it belongs to the matrix"
            )
        });
    }
    let name = SEPARATORS
        .iter()
        .find(|known| known.0 == separator)
        .map_or(if separator == b' ' { "blanks" } else { "bars" }, |known| known.1);
    // These could also be statements, or one expression.
    if matches!(separator, b';' | b' ') || separator == b'\t' && rows().nth(1).is_none() {
        builder
            .notes
            .add(Topic::Layout, first[0].span(), || format!("read as a table with {name} between its cells"));
    }
    let is_decimal = |cell: Piece| {
        cell.text
            .trim_start_matches(['-', '−'])
            .split_once(',')
            .is_some_and(|(a, b)| is_digits(a) && is_digits(b))
    };
    let has_decimal_comma = separator == b';' && rows().flatten().any(is_decimal);
    builder.values.open(Style::Square, first[0].start);
    for row in rows().skip(has_headings.into()) {
        if row.len() != first.len() {
            let (found, expected) = (row.len().saturating_sub(margin), first.len() - margin);
            let span = row[0].start..row[row.len() - 1].end();
            return Fault::new(span, format!("this row has {found} cell(s), but the first has {expected}, up to the last that is filled"))
                .help(format!(
                    "the file is read as a table with {name} between its cells; write 0 in an empty cell"
                ))
                .into();
        }
        builder.values.open(Style::Square, row[margin].start);
        for &cell in &row[margin..] {
            let node = read_cell(builder, text, cell, separator, has_decimal_comma)?;
            builder.values.push_entry(node);
        }
        builder.values.close();
    }
    builder.values.close();
    Ok(())
}

/// Whether `row` is prose, and not a row of the table that has lost some of its `width` cells.
fn is_title(text: &str, row: &[Piece], width: usize) -> bool {
    let filled = || row.iter().filter(|cell| !cell.is_empty());
    let is_prose = |cell: &Piece| {
        let has_word = cell.text.split(|c: char| !c.is_alphabetic()).any(|word| word.chars().count() >= 4);
        let is_formula = || Builder::default().expression(text, cell.span()).is_ok();
        has_word && !(cell.text.contains(['+', '*', '/', '^']) && is_formula())
    };
    match filled().count() {
        count if count == width => false,
        1 => filled().all(is_prose),
        _ => filled().take(1).all(|cell| is_prose(cell) && cell.text.contains(' ')),
    }
}

/// Refuses or notes commas that could be part of a number, as in `1,000*x` and `0,5*x`.
fn check_commas<'a>(builder: &mut Builder, rows: impl Iterator<Item = Vec<Piece<'a>>>) -> Parsed<()> {
    let is_between_digits = |pair: &[Piece]| {
        pair[0].end() + 1 == pair[1].start
            && pair[0].text.ends_with(|c: char| c.is_ascii_digit())
            && pair[1].text.starts_with(|c: char| c.is_ascii_digit())
    };
    let (mut first_comma, mut all_in_doubt, mut has_formula, mut count) = (None, true, false, 0);
    for row in rows {
        for pair in row.windows(2) {
            if is_between_digits(pair) && has_leading_zero(pair[1].text) && !is_date(pair[1].text) {
                return Fault::new(pair[0].end()..pair[1].start, "this comma could be part of a number or separate two cells")
                    .help("write a decimal with a point, a large number with no commas, and a cell with no leading zero")
                    .into();
            }
            first_comma.get_or_insert(pair[0].end()..pair[1].start);
            all_in_doubt &= is_between_digits(pair);
        }
        has_formula |= row.iter().any(|cell| cell.text.contains(char::is_alphabetic));
        count += 1;
        all_in_doubt &= count == 1 || row.len() == 2;
    }
    if let Some(comma) = first_comma.filter(|_| all_in_doubt && (has_formula || count == 1)) {
        builder.notes.add(Topic::Layout, comma, || {
            "this comma is read as separating two cells of a table; write a decimal with a point".into()
        });
    }
    Ok(())
}

fn has_leading_zero(cell: &str) -> bool {
    matches!(cell.as_bytes(), [b'0', b'0'..=b'9', ..])
}
