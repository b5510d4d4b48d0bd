//! Tables as spreadsheets save them, with commas, semicolons or tabs.

use rustc_hash::FxHashSet;

use super::super::lexer::Lexer;
use super::super::notes::Topic;
use super::cells::{SEPARATORS, cells, content, find_separator};
use super::{Builder, Piece};
use crate::tape::NodeId;
use crate::text::diagnostic::{Fault, Parsed, brief};
use crate::text::outline::Style;

/// In English and German, the commonest in saved tables.
const MONTHS: [&str; 16] = [
    "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec", "Mrz", "Mai", "Okt",
    "Dez",
];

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
    // An empty corner tells that the first row and column are headings.
    let has_headings = indent(&first) == margin + 1
        && first[margin + 1..].iter().all(|cell| is_heading(cell.text))
        && rows().skip(1).all(|row| row.len() == first.len() && is_heading(row[margin].text))
        && rows().skip(1).any(|row| {
            row[margin].text.contains(char::is_alphabetic) || row[margin].text == first[margin + 1].text
        });
    if has_headings {
        margin += 1;
        builder.notes.add(Topic::Header, first[margin].span(), || {
            "the corner cell is empty, so the first row and the first column are skipped as headings".into()
        });
    }
    let names_repeat = first.len() > margin + 2
        && rows()
            .skip(1)
            .map(|row| row.get(margin).map(|cell| cell.text))
            .eq(first[margin + 1..].iter().map(|cell| Some(cell.text)))
        && first[margin..].iter().all(|cell| is_name(cell.text));
    if !has_headings && names_repeat {
        builder.notes.add(Topic::Header, first[margin].span(), || {
            "the first row and column are read as entries; if they hold headings, leave the corner cell empty".into()
        });
    }
    if !has_headings {
        note_possible_headings(
            builder,
            &first[margin..],
            body.after(first[first.len() - 1].end() - body.start),
        );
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
    let name = SEPARATORS.iter().find(|known| known.0 == separator).map_or("bars", |known| known.1);
    // These could also be statements, or one expression.
    if separator == b';' || separator == b'\t' && rows().nth(1).is_none() {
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

/// Notes a first row of lone names that the rest of the table, which has numbers, never uses.
fn note_possible_headings(builder: &mut Builder, first: &[Piece], rest: Piece) {
    let words = || rest.text.split(|c: char| !c.is_alphanumeric() && c != '_');
    if first.iter().all(|cell| is_name(cell.text)) {
        let names: FxHashSet<&str> = first.iter().map(|cell| cell.text).collect();
        let has_number = words().any(|word| word.starts_with(|c: char| c.is_ascii_digit()));
        if has_number && names.len() == first.len() && !words().any(|word| names.contains(word)) {
            builder.notes.add(Topic::Header, first[0].span(), || {
                "the first row is read as entries; if it holds headings, start it with `#`".into()
            });
        }
    }
}

fn is_name(cell: &str) -> bool {
    is_heading(cell) && cell.starts_with(char::is_alphabetic)
}

fn is_heading(cell: &str) -> bool {
    !cell.is_empty() && !cell.contains(['+', '-', '*', '/', '^'])
}

fn is_digits(part: &str) -> bool {
    !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `cell` is like `02-Jan`, `01.Feb` or `1/2/2024`, which is what a typed `1/2` turns into.
fn is_date(cell: &str) -> bool {
    let is_number = |part: &&str| is_digits(part) && part.len() <= 4;
    let words: Vec<&str> = cell.split(['-', '/', '.', ' ']).filter(|word| !word.is_empty()).take(4).collect();
    let months = words.iter().filter(|word| MONTHS.contains(word)).count();
    let has_three = |mark| cell.split(mark).count() == 3 && cell.split(mark).all(|part| is_number(&part));
    months == 1
        && (2..=3).contains(&words.len())
        && words.iter().filter(|word| is_number(word)).count() == words.len() - 1
        || has_three('/')
        || has_three('-')
}

/// `has_decimal_comma` says whether any cell of the table has one.
fn read_cell(
    builder: &mut Builder,
    text: &str,
    cell: Piece,
    separator: u8,
    has_decimal_comma: bool,
) -> Parsed<NodeId> {
    let fault = |message: &str| Fault::new(cell.span(), message);
    if cell.is_empty() {
        return fault("this cell is empty").help("write 0 if that is meant").into();
    }
    if is_date(cell.text) {
        return fault("a spreadsheet has turned this cell into a date")
            .help("format the cells as text, and enter it again")
            .into();
    }
    let unsigned = cell.text.trim_start_matches(['-', '−']);
    let could_group_thousands = |mark| {
        unsigned.split_once(mark).is_some_and(|(high, low)| {
            is_digits(high) && is_digits(low) && high.len() <= 3 && low.len() == 3 && !high.starts_with('0')
        })
    };
    if has_decimal_comma && could_group_thousands('.') {
        return fault("this point could separate thousands, since the table has decimal commas")
            .help("write a large number with no points")
            .into();
    }
    if could_group_thousands(',') && separator != b';' {
        return fault("this comma could be a decimal point or separate thousands")
            .help("write a decimal with a point, and a large number with no commas")
            .into();
    }
    builder.whole_expression(Lexer::with_decimal_comma(text, cell.span(), true))
}
