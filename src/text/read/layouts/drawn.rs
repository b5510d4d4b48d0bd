//! Formulas that are drawn over several lines, with raised exponents and fraction bars. Line by
//! line they would often be read as something else, so they are told by their columns and refused.

use super::super::lexer::{Lexer, prompt_length};
use super::super::notes::{Notes, Topic};
use super::Piece;
use crate::text::diagnostic::{Fault, Parsed, Span};

/// A drawing is no wider than a screen, and columns are counted by walking along the line.
const WIDEST_DRAWING: usize = 1000;

const ONE_DIMENSION: &str = "save the formula on one line, with `lprint`, `display2d:false` or `InputForm`";

fn drawn(span: Span, what: &str) -> Parsed<()> {
    Fault::new(span, format!("this looks like {what} in a two-dimensional layout")).help(ONE_DIMENSION).into()
}

/// Fails if the text is a drawing. A text that `was_read` without an error and ends with a terminator is
/// taken as statements, unless it is a session of Maxima's.
pub(super) fn refuse(notes: &mut Notes, whole: Piece, was_read: bool) -> Parsed<()> {
    if was_read && whole.trim().text.ends_with([';', '$']) && !whole.text.contains("(%o") {
        return Ok(());
    }
    let mut above = [whole.slice(0..0); 2];
    for mut lower in whole.all_lines() {
        // Where Maxima's input is piped, the first line of a drawing starts after the unanswered prompt.
        while let Some(length) = prompt_length(lower.text).filter(|_| lower.text.starts_with("(%i")) {
            lower = lower.after(length + usize::from(lower.text[length..].starts_with(' ')));
        }
        let lower = if lower.text.len() > WIDEST_DRAWING { lower.slice(0..0) } else { lower };
        let [upper, middle] = above;
        let awaits_operand = upper.trim().text.ends_with(['=', '+', '*', '/', '^', '(', ',']);
        let is_lone_bar = was_read && middle.trim().text == "-";
        let is_empty_row =
            middle.text.ends_with("  ]") && words(middle).all(|(_, word)| matches!(word, "[" | "]"));
        if is_empty_row && lower.trim().text.starts_with('[') {
            return drawn(middle.trim().span(), "the gap between the rows of a matrix");
        } else if !awaits_operand && all_words(middle, |column, word| is_script(lower, column, word)) {
            return drawn(middle.trim().span(), "a raised exponent");
        } else if all_words(lower, |column, word| is_script(middle, column, word)) {
            return drawn(lower.trim().span(), "a lowered index");
        } else if [upper, lower]
            .iter()
            .all(|&line| hangs_on_bars(line, middle) || is_lone_bar && !line.trim().is_empty())
        {
            return drawn(middle.trim().span(), "the bar of a fraction");
        } else if middle.text.starts_with("  ")
            && middle.trim().text.parse::<u32>().is_ok()
            && lower.text.contains(char::is_alphabetic)
        {
            // Copying a drawing often shifts its first line.
            notes.add(Topic::RaisedExponent, middle.trim().span(), || {
                format!("if this is a raised exponent, it is not read as one; {ONE_DIMENSION}")
            });
        }
        above = [middle, lower];
    }
    Ok(())
}

/// The words of `line` after any prompt, each with its column.
fn words(line: Piece<'_>) -> impl Iterator<Item = (usize, &str)> {
    let mut column = prompt_length(line.text).unwrap_or(0);
    line.text[column..].split(' ').filter_map(move |word| {
        let start = column;
        column += word.chars().count() + 1;
        (!word.is_empty()).then_some((start, word))
    })
}

fn all_words(line: Piece, test: impl Fn(usize, &str) -> bool) -> bool {
    let mut words = words(line).peekable();
    words.peek().is_some() && words.all(|(column, word)| test(column, word))
}

/// Whether `word` is an integer that fills a gap right after an operand of the line `base`.
fn is_script(base: Piece, column: usize, word: &str) -> bool {
    let is_integer = word.strip_prefix('-').unwrap_or(word).parse::<u32>().is_ok();
    let mut beside = base.text.chars().skip(column.saturating_sub(1)).take(word.len() + 1);
    is_integer
        && column > prompt_length(base.text).unwrap_or(0)
        && beside.next().is_some_and(|last| last.is_alphanumeric() || matches!(last, ')' | ']'))
        && beside.all(|c| c == ' ')
        // Columns of numbers may be ragged.
        && base.text.contains(|c: char| !c.is_ascii_digit() && !" -.".contains(c))
}

/// Whether all of `line` is numerators or denominators for bars of `middle`, or exponents beside them.
fn hangs_on_bars(line: Piece, middle: Piece) -> bool {
    let is_over_bar = |column: usize, word: &str| {
        let mut from_bar = words(middle).skip_while(|(start, bar)| start + bar.chars().count() <= column);
        from_bar.next().is_some_and(|(start, bar)| {
            let (length, next) = (bar.trim_end_matches(',').chars().count(), from_bar.next());
            start <= column
                && column + word.chars().count() <= start + length
                && bar.chars().take(length).all(|c| matches!(c, '-' | '─'))
                // One dash before an operand is a sign.
                && (bar != "-" || next.is_none_or(|(_, next)| next.starts_with(['+', '-', '=', ']'])))
        })
    };
    all_words(line, |column, word| is_over_bar(column, word) || is_script(middle, column, word))
}

impl Lexer<'_> {
    /// Dashes at the end of a line have no operand after them, so they are a bar and not minus signs.
    pub(in crate::text::read) fn refuse_fraction_bar(&self) -> Parsed<()> {
        let (start, text) = (self.token.start, self.text);
        if !text[start..].starts_with("---") || text[..start].ends_with('-') {
            return Ok(());
        }
        let after = text[start..].trim_start_matches('-');
        if after.is_empty() || after.starts_with(char::is_whitespace) {
            let span = start..text.len() - after.len();
            return drawn(span, "the bar of a fraction");
        }
        Ok(())
    }
}
