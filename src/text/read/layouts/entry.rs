//! One cell of a table, and what spreadsheets do to it.

use super::super::lexer::Lexer;
use super::super::notes::Topic;
use super::{Builder, Piece};
use crate::tape::NodeId;
use crate::text::diagnostic::{Fault, Parsed};

/// In English and German, the commonest in saved tables.
const MONTHS: [&str; 16] = [
    "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec", "Mrz", "Mai", "Okt",
    "Dez",
];

/// What stands for a missing value, and could be a formula too.
const MISSING_MARKS: [&str; 4] = ["NA", "N/A", "n/a", "n.a"];

pub(super) fn is_digits(part: &str) -> bool {
    !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `cell` is like `02-Jan`, `01.Feb` or `1/2/2024`, which is what a typed `1/2` turns into.
pub(super) fn is_date(cell: &str) -> bool {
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
pub(super) fn read_cell(
    builder: &mut Builder,
    text: &str,
    cell: Piece,
    separator: u8,
    has_decimal_comma: bool,
) -> Parsed<NodeId> {
    let fault = |message: &str| Fault::new(cell.span(), message);
    if MISSING_MARKS.contains(&cell.text) {
        builder.notes.add(Topic::Undefined, cell.span(), || {
            format!("`{}` is read as a formula, not as a missing value", cell.text)
        });
    }
    let is_numeral = |text: &str| text.split(['.', ',', ' ', '\u{a0}', '\u{202f}', '\'']).all(is_digits);
    if cell.text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).is_some_and(is_numeral) {
        builder.notes.add(Topic::Accounting, cell.span(), || {
            "this number is read as positive; if its brackets mean that it is negative, write a minus sign".into()
        });
    }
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
    let marks = || unsigned.matches(|c: char| !c.is_ascii_digit());
    if is_numeral(unsigned) && marks().enumerate().any(|(index, mark)| index > 0 || !".,".contains(mark)) {
        return fault("this number has its digits in groups")
            .help("format the cells with no separator for thousands")
            .into();
    }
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
