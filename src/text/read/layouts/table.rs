//! Tables as spreadsheets save them, with commas, semicolons or tabs.
//!
//! A general CSV reader would not do: a separator inside brackets, as in `b[1,2]`, belongs to its
//! cell, and errors need the place of each cell.

use rustc_hash::FxHashSet;

use super::super::builder::Topic;
use super::super::lexer::Lexer;
use super::super::token::Kind;
use super::{Builder, Piece};
use crate::boxes::NodeId;
use crate::text::diagnostic::{Fault, Parsed, brief};
use crate::text::outline::Style;

/// In order of precedence: a file with tabs or semicolons may have commas in its numbers.
const SEPARATORS: [(u8, &str); 3] = [(b'\t', "tabs"), (b';', "semicolons"), (b',', "commas")];

const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

pub(super) fn read(builder: &mut Builder, text: &str, whole: Piece) -> Option<Parsed<()>> {
    let (separator, body) = match whole.text.as_bytes() {
        [b's', b'e', b'p', b'=', separator @ (b',' | b';' | b'\t' | b'|'), b'\r' | b'\n', ..] => {
            (*separator, whole.after(5))
        }
        _ => (find_separator(text, whole)?, whole),
    };
    let mark = builder.mark();
    let result = read_table(builder, text, body, separator);
    // Statements, several to a line, can look like a table.
    if result.is_err() && whole.trim().text.ends_with(';') {
        builder.rewind(mark);
        return None;
    }
    Some(result)
}

/// The lines that are not comments.
fn content<'a>(text: &'a str, whole: Piece<'a>) -> impl Iterator<Item = Piece<'a>> {
    whole.lines().filter(|line| {
        let may_be_comment = line.trim().text.starts_with(['#', '%', '/', '*', '(']);
        !may_be_comment || Lexer::new(text, line.span()).token.kind != Kind::End
    })
}

/// Calls `visit` with each byte of `line` that is outside brackets and quotes, up to a comment.
/// Returns whether the brackets balance.
fn outer_bytes(line: &str, mut visit: impl FnMut(usize, u8)) -> bool {
    let (bytes, mut depth, mut is_quoted) = (line.as_bytes(), 0_isize, false);
    for (at, &byte) in bytes.iter().enumerate() {
        if depth == 0 && !is_quoted {
            if byte == b'#' && bytes.get(at + 1).is_none_or(|next| !next.is_ascii_uppercase()) {
                break;
            }
            visit(at, byte);
        }
        match byte {
            b'"' => is_quoted = !is_quoted,
            b'(' | b'[' | b'{' if !is_quoted => depth += 1,
            b')' | b']' | b'}' if !is_quoted => depth -= 1,
            _ => {}
        }
    }
    depth == 0
}

/// What one line tells about the layout.
#[derive(Default)]
struct Survey {
    /// For each of the separators, whether it stands between two cells.
    separates: [bool; 3],
    /// Whether the line has something that no row has, such as `=` or a list.
    is_code: bool,
}

fn survey(line: &str) -> Option<Survey> {
    let (mut survey, mut last) = (Survey::default(), b',');
    let is_balanced = outer_bytes(line, |at, byte| {
        let starts_cell = matches!(last, b',' | b';' | b'\t');
        match byte {
            b' ' => return,
            b'\t' | b';' | b',' if !starts_cell => {
                let next = line[at..].trim_start_matches([' ', '\t', byte.into()]);
                let is_operator = || {
                    b"+-*/^".contains(&last)
                        || next.starts_with(['+', '*', '/', '^', ',', ';'])
                        || next.starts_with("- ")
                };
                if byte == b'\t' && is_operator() {
                    return;
                }
                let is_comment = ["# ", "% ", "//", "/*", "(*"].iter().any(|start| next.starts_with(start));
                for (separates, (separator, _)) in survey.separates.iter_mut().zip(SEPARATORS) {
                    *separates |= byte == separator && !next.is_empty() && !is_comment;
                }
            }
            b'[' | b'{' => survey.is_code |= starts_cell,
            b'=' => survey.is_code |= !starts_cell,
            b'>' | b':' | b'$' => survey.is_code = true,
            b'*' => survey.is_code |= last == b'/',
            _ => {}
        }
        last = byte;
    });
    is_balanced.then_some(survey)
}

fn find_separator(text: &str, whole: Piece) -> Option<u8> {
    SEPARATORS.iter().any(|(separator, _)| whole.text.as_bytes().contains(separator)).then_some(())?;
    let mut rows = [0_usize; 3];
    for line in content(text, whole) {
        let Survey { separates, is_code } = survey(line.text)?;
        // A title may hold anything but a statement.
        let is_statement = || line.text.contains(['=', '[', '{', '$']) || line.text.contains("/*");
        if is_code && (rows != [0; 3] || is_statement()) || line.trim().text.starts_with("+ ") && rows[1] > 0
        {
            return None;
        }
        if !is_code {
            rows.iter_mut().zip(separates).for_each(|(count, separates)| *count += usize::from(separates));
        }
    }
    // One line of `a; b` is two statements.
    rows[1] *= usize::from(rows[1] > 1);
    let most = rows.into_iter().max().filter(|&most| most > 0)?;
    SEPARATORS.iter().zip(rows).find(|&(_, count)| 2 * count > most).map(|((separator, _), _)| *separator)
}

/// The cells of `line`, without quotes, up to the last that is not empty.
fn cells(line: Piece, separator: u8) -> Vec<Piece> {
    let (mut cells, mut start) = (Vec::new(), 0);
    outer_bytes(line.text, |at, byte| {
        if byte == separator {
            cells.push(line.slice(std::mem::replace(&mut start, at + 1)..at));
        }
    });
    cells.push(line.after(start));
    for cell in &mut cells {
        *cell = cell.trim();
        // Spreadsheets guard text as `'-x` or `="-x"`.
        if cell.text.starts_with('=') || cell.text.starts_with('\'') && !cell.text.ends_with('\'') {
            *cell = cell.after(1);
        }
        if let [b'"', .., b'"'] | [b'\'', .., b'\''] = cell.text.as_bytes() {
            *cell = cell.slice(1..cell.text.len() - 1).trim();
        }
    }
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

fn read_table(builder: &mut Builder, text: &str, body: Piece, separator: u8) -> Parsed<()> {
    let rows = || content(text, body).map(|line| cells(line, separator)).filter(|row| !row.is_empty());
    let titles = rows().take_while(|row| is_title(text, row)).count();
    if let Some(title) = rows().next().filter(|_| titles > 0).and_then(|mut row| row.pop()) {
        builder.note(Topic::Title, title.span(), || format!("`{}` is skipped as a title", brief(title.text)));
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
        builder.note(Topic::Header, first[margin].span(), || {
            "the corner cell is empty, so the first row and the first column are skipped as headings".into()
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
        builder.note(Topic::EmptyColumn, first[0].span(), || {
            format!(
                "the {side} column is empty and is left out; write 0 in its cells if it belongs to the matrix"
            )
        });
    }
    if separator == b';' {
        builder.note(Topic::Layout, first[0].span(), || {
            "read as a table with semicolons between its cells".into()
        });
    }
    builder.open(Style::Square, first[0].start);
    for row in rows().skip(has_headings.into()) {
        if row.len() != first.len() {
            let name = SEPARATORS.iter().find(|known| known.0 == separator).map_or("bars", |known| known.1);
            let (found, expected) = (row.len().saturating_sub(margin), first.len() - margin);
            let span = row[0].start..row[row.len() - 1].end();
            return Fault::new(span, format!("this row has {found} cell(s), but the first has {expected}"))
                .help(format!(
                    "the file is read as a table with {name} between its cells; write 0 in an empty cell"
                ))
                .into();
        }
        builder.open(Style::Square, row[margin].start);
        for &cell in &row[margin..] {
            let node = read_cell(builder, text, cell, separator)?;
            builder.push_entry(node);
        }
        builder.close();
    }
    builder.close();
    Ok(())
}

/// Whether `row` is one cell of prose, and not a row that has lost its other cells.
fn is_title(text: &str, row: &[Piece]) -> bool {
    let mut filled = row.iter().filter(|cell| !cell.is_empty());
    let (Some(cell), None) = (filled.next(), filled.next()) else { return false };
    let has_word = cell.text.split(|c: char| !c.is_alphabetic()).any(|word| word.chars().count() >= 4);
    has_word
        && (!cell.text.contains(['+', '*', '/', '^'])
            || Builder::default().expression(text, cell.span()).is_err())
}

/// Notes a first row of lone names that the rest of the table, which has numbers, never uses.
fn note_possible_headings(builder: &mut Builder, first: &[Piece], rest: Piece) {
    let words = || rest.text.split(|c: char| !c.is_alphanumeric() && c != '_');
    if first.iter().all(|cell| is_heading(cell.text) && cell.text.starts_with(char::is_alphabetic)) {
        let names: FxHashSet<&str> = first.iter().map(|cell| cell.text).collect();
        let has_number = words().any(|word| word.starts_with(|c: char| c.is_ascii_digit()));
        if has_number && names.len() == first.len() && !words().any(|word| names.contains(word)) {
            builder.note(Topic::Header, first[0].span(), || {
                "the first row is read as entries; if it holds headings, start it with `#`".into()
            });
        }
    }
}

fn is_heading(cell: &str) -> bool {
    !cell.is_empty() && !cell.contains(['+', '-', '*', '/', '^'])
}

fn read_cell(builder: &mut Builder, text: &str, cell: Piece, separator: u8) -> Parsed<NodeId> {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let fault = |message: &str| Fault::new(cell.span(), message);
    if cell.is_empty() {
        return fault("this cell is empty").help("write 0 if that is meant").into();
    }
    let parts = cell.text.split_once('-');
    if parts.is_some_and(|(a, b)| is_digits(a) && MONTHS.contains(&b) || MONTHS.contains(&a) && is_digits(b))
    {
        return fault("a spreadsheet has turned this cell into a date")
            .help("format the cells as text, and enter it again")
            .into();
    }
    let unsigned = cell.text.trim_start_matches(['-', '−']);
    let could_group_thousands = unsigned.split_once(',').is_some_and(|(high, low)| {
        is_digits(high) && is_digits(low) && high.len() <= 3 && low.len() == 3 && !high.starts_with('0')
    });
    if could_group_thousands && separator != b';' {
        return fault("this comma could be a decimal point or separate thousands")
            .help("write a decimal with a point, and a large number with no commas")
            .into();
    }
    builder.whole_expression(Lexer::with_decimal_comma(text, cell.span(), true))
}
