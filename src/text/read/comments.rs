//! What stands between tokens: blanks, line ends, and every dialect's comments.

use super::lexer::{Lexer, after_continuation};
use super::token::{Gap, Kind};
use super::vocabulary::{POSTFIX_FORMS, SKIPPED_LINES, spreadsheet_error_length};

impl Lexer<'_> {
    pub(super) fn skip_blanks(&self, mut at: usize) -> (usize, Gap) {
        let (bytes, mut gap, mut line_is_blank) = (self.text.as_bytes(), Gap::None, false);
        while let Some(&byte) = bytes.get(at) {
            let starts_line = gap >= Gap::Line || self.previous.kind == Kind::End;
            let length = match byte {
                b' ' | b'\t' | 0x0b | 0x0c | 0x1a => 1,
                b'\r' if bytes.get(at + 1) == Some(&b'\n') => 1,
                b'\n' | b'\r' => {
                    gap = gap.max(if line_is_blank { Gap::BlankLine } else { Gap::Line });
                    line_is_blank = true;
                    1
                }
                b'\\' if bytes.get(at + 1) == Some(&b'\\') => self.line_length(at),
                b'\\' => after_continuation(bytes, at) - at,
                0x80.. => {
                    let is_blank = |c: &char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}');
                    self.text[at..].chars().next().filter(is_blank).map_or(0, char::len_utf8)
                }
                _ if starts_line || matches!(byte, b'#' | b'%' | b'(' | b'/') => {
                    line_is_blank = false;
                    self.comment_length(at, starts_line)
                }
                _ => 0,
            };
            if length == 0 {
                break;
            }
            at += length;
            gap = gap.max(Gap::Space);
        }
        (at, gap)
    }

    /// The length of the comment at `at`, or 0. Signs that are also operators start a comment
    /// only where no operator can stand.
    fn comment_length(&self, at: usize, starts_line: bool) -> usize {
        let rest = &self.text[at..];
        let after_statement = matches!(self.previous.kind, Kind::End | Kind::Semicolon | Kind::Dollar);
        let after_item = after_statement || matches!(self.previous.kind, Kind::Comma | Kind::Open(_));
        let takes_line = match rest.as_bytes() {
            [b'(', b'*', ..] => return nested_comment_length(rest.as_bytes()),
            [b'/', b'*', ..] => return rest[2..].find("*/").map_or(0, |end| end + 4),
            [b'#', b'0'..=b'9', ..] => starts_line,
            [b'#', ..] => spreadsheet_error_length(rest).is_none(),
            // Julia's fraction, wrapped before its bar, must not vanish as a comment.
            [b'/', b'/', b'(', ..] if self.previous.ends_operand() => false,
            [b'/', b'/', ..] if starts_line || after_item => true,
            [b'/', b'/', ..] => return postfix_form_length(rest),
            [b'*', ..] => (after_statement || self.is_form) && self.is_first_column(at),
            // Maxima's names start with `%` too, but no word follows them.
            [b'%', ..] if starts_line || after_item => {
                let after = rest[1..].trim_start_matches(char::is_alphanumeric);
                let has_words =
                    after.strip_prefix(' ').is_some_and(|next| next.starts_with(char::is_alphabetic));
                after.len() + 1 == rest.len() || starts_line && has_words
            }
            _ => starts_line && SKIPPED_LINES.iter().any(|start| rest.starts_with(start)),
        };
        if takes_line { self.line_length(at) } else { 0 }
    }

    /// The bytes from `at` to the end of its line.
    pub(super) fn line_length(&self, at: usize) -> usize {
        memchr::memchr2(b'\n', b'\r', &self.text.as_bytes()[at..]).unwrap_or(self.text.len() - at)
    }

    pub(super) fn is_first_column(&self, at: usize) -> bool {
        at == 0 || self.text[..at].ends_with(['\n', '\r'])
    }
}

/// The length of the `(* ... *)` that starts `bytes`, or 0 if it is never closed.
fn nested_comment_length(bytes: &[u8]) -> usize {
    let (mut at, mut depth) = (0, 0_usize);
    loop {
        match bytes[at..] {
            [b'(', b'*', ..] => (at, depth) = (at + 2, depth + 1),
            [b'*', b')', ..] if depth == 1 => return at + 2,
            [b'*', b')', ..] => (at, depth) = (at + 2, depth - 1),
            [_, ..] => at += 1,
            [] => return 0,
        }
    }
}

/// The length of the `// MatrixForm` that starts `text`, or 0. It must end its value.
fn postfix_form_length(text: &str) -> usize {
    let call = text[2..].trim_start();
    let (name, after) = call.split_at(call.find(|c: char| !c.is_alphanumeric()).unwrap_or(call.len()));
    let next = after.trim_start_matches(' ');
    let ends_value =
        next.is_empty() || next.starts_with([';', ',', '=', '}', ')', '\r', '\n']) || next.starts_with("//");
    if ends_value && POSTFIX_FORMS.contains(&name) { text.len() - after.len() } else { 0 }
}
