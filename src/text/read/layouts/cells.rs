//! Telling a table from statements, and splitting its rows.
//!
//! A general CSV reader would not do: a separator inside brackets, as in `b[1,2]`, belongs to its
//! cell, and errors need the place of each cell.

use super::super::lexer::Lexer;
use super::super::token::Kind;
use super::Piece;

/// In order of precedence: a file with tabs or semicolons may have commas in its numbers.
pub(super) const SEPARATORS: [(u8, &str); 3] = [(b'\t', "tabs"), (b';', "semicolons"), (b',', "commas")];

/// The lines that are not comments.
pub(super) fn content<'a>(text: &'a str, whole: Piece<'a>) -> impl Iterator<Item = Piece<'a>> + Clone {
    whole.lines().filter(|line| {
        let may_be_comment = line.trim().text.starts_with(['#', '%', '/', '*', '(', '\\']);
        !may_be_comment || Lexer::new(text, line.span()).token.kind != Kind::End
    })
}

/// Calls `visit` with each byte of `line` that is outside brackets and quotes, up to a comment.
/// Returns whether the brackets balance.
fn outer_bytes(line: &str, mut visit: impl FnMut(usize, u8)) -> bool {
    let (bytes, mut depth, mut quote) = (line.as_bytes(), 0_isize, None);
    let mut rest = bytes.iter().copied().enumerate();
    while let Some((at, byte)) = rest.next() {
        if depth == 0 && quote.is_none() {
            if byte == b'#' && bytes.get(at + 1).is_none_or(|next| !next.is_ascii_uppercase())
                || bytes[at..].starts_with(b"\\\\")
            {
                break;
            }
            visit(at, byte);
        }
        match (byte, quote) {
            (b'\\', Some(b'`')) => drop(rest.next()),
            (_, Some(open)) => quote = quote.filter(|_| byte != open),
            // After a name or a number, a backquote is Mathematica's context or precision.
            (b'`', _) if line[..at].ends_with(|c: char| c.is_alphanumeric() || ".`".contains(c)) => {}
            (b'"' | b'`', _) => quote = Some(byte),
            (b'(' | b'[' | b'{', _) => depth += 1,
            (b')' | b']' | b'}', _) => depth -= 1,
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
                        || next.starts_with(['*', '/', '^', ',', ';'])
                        || ["+ ", "- "].iter().any(|sign| next.starts_with(sign))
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

pub(super) fn find_separator(text: &str, whole: Piece) -> Option<u8> {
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
pub(super) fn cells(line: Piece, separator: u8) -> Vec<Piece> {
    let (mut cells, mut start) = (Vec::new(), 0);
    outer_bytes(line.text, |at, byte| {
        if byte == separator {
            cells.push(line.slice(std::mem::replace(&mut start, at + 1)..at));
        }
    });
    cells.push(line.after(start));
    if separator == b' ' {
        cells.retain(|cell| !cell.trim().is_empty());
    }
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
