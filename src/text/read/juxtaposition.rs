//! Products that are written with no sign: `3 y`, `2(x + 1)`.

use super::notes::Topic;
use super::parser::Parser;
use super::token::{Gap, Kind};
use super::vocabulary::{self, NEVER_FACTORS};
use crate::text::diagnostic::{Fault, Parsed, brief};

impl Parser<'_, '_> {
    /// Refuses or notes a product with no sign, unless it can be read in only one way.
    pub(super) fn check_implicit_product(&mut self, after_division: bool, start: usize) -> Parsed<()> {
        let (text, left, right) = (self.lexer.text, self.lexer.previous, self.lexer.token);
        let (left_text, right_text, span) = (&text[left.span()], &text[right.span()], start..right.end);
        let is_joined = right.gap == Gap::None;
        if right.kind == Kind::Number {
            return Fault::new(right.span(), format!("expected an operator before `{}`", brief(right_text)))
                .help("write `*` for a product, and commas between the entries of a matrix")
                .into();
        }
        if right_text.starts_with('%') {
            return Fault::new(right.span(), "expected an operator before this name")
                .help("write `*` for a product and `#` for a comment; a remainder is not a rational function")
                .into();
        }
        if left.kind == Kind::Name && vocabulary::is_among(NEVER_FACTORS, left_text) {
            let message = format!("`{left_text}` is a function, and its bracket must follow it at once");
            return Fault::new(left.span(), message).into();
        }
        if is_joined && left.kind == Kind::Number && is_foreign_numeral(left_text, &text[right.start..]) {
            return Fault::new(left.start..right.end, "this could be one number or a product")
                .help("write a number as `1500` or `1.5e3`, and a product with `*`")
                .into();
        }
        if is_joined && after_division {
            return Fault::new(span, "it is not clear whether the second factor is part of the denominator")
                .help("write `a/(b*c)` or `a/b*c`")
                .into();
        }
        if after_division {
            self.builder.notes.add(Topic::ProductAfterDivision, span, || {
                "`a/b c` is read as `(a/b)*c`, as in Mathematica".into()
            });
        } else if left.kind == Kind::Name && matches!(right.kind, Kind::Open(_)) {
            self.builder.notes.add(Topic::ProductAfterName, span, || {
                format!("`{} (...)` is read as a product, because of the blank", brief(left_text))
            });
        } else if right.gap >= Gap::Line || left.kind == Kind::Name {
            self.builder.notes.add(Topic::ProductOfWords, span.clone(), || {
                format!("the blank in `{}` is read as a product", brief(&text[span]))
            });
        }
        Ok(())
    }
}

/// Whether `number` and what follows spell something like `0x1F`, `1_000` or Fortran's `1.5d-3`.
fn is_foreign_numeral(number: &str, rest: &str) -> bool {
    match rest.as_bytes() {
        [b'_', ..] => true,
        [b'x' | b'X' | b'b' | b'o', b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F', ..] if number == "0" => true,
        [b'd' | b'D' | b'b', b'0'..=b'9', ..] | [b'd' | b'D' | b'b', b'+' | b'-', b'0'..=b'9', ..] => {
            number.contains('.')
        }
        _ => false,
    }
}
