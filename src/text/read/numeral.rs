//! Integers and decimals. A decimal is exactly the fraction that it spells.

use super::builder::Builder;
use super::lexer::{Lexer, after_continuation};
use super::notes::Topic;
use crate::tape::NodeId;
use crate::text::diagnostic::{Fault, Parsed, Span, brief};
use crate::text::limits::MAX_DECIMAL_EXPONENT;

/// Where the numeral that starts at `start` ends.
pub(super) fn end(bytes: &[u8], start: usize, decimal_comma: bool) -> usize {
    let after = |at: usize, wanted: &[u8]| {
        let at = after_continuation(bytes, at);
        bytes.get(at).is_some_and(|byte| wanted.contains(byte)).then_some(at + 1)
    };
    let after_digits = |mut end: usize| loop {
        let at = after_continuation(bytes, end);
        match bytes[at..].iter().take_while(|byte| byte.is_ascii_digit()).count() {
            0 => return end,
            digits => end = at + digits,
        }
    };
    let after_some_digits = |at: usize| Some(after_digits(at)).filter(|&end| end > at);
    let after_decimal = |at: usize| after(after_digits(at), b".").map_or(after_digits(at), after_digits);

    let mut end = after_digits(start);
    let may_go_on = matches!(bytes[end..], [b'.' | b',' | b'`' | b'e' | b'E' | b'\\', ..] | [b'*', b'^', ..]);
    if !may_go_on || bytes[end..].starts_with(b"..") {
        return end;
    }
    let with_comma = after(end, b",").filter(|_| decimal_comma).and_then(after_some_digits);
    end = with_comma.unwrap_or_else(|| after_decimal(start));
    // Mathematica's precision, as in 1.5`20.
    if let Some(mark) = after(end, b"`") {
        end = after_decimal(after(mark, b"`").unwrap_or(mark));
    }
    let has_point = || bytes[start..end].contains(&b'.');
    let marker = match bytes[end..] {
        // gp puts a blank before the exponent, and Fortran's double precision has at least two digits.
        [b' ', b'e' | b'E', ..] if has_point() && is_whole_exponent(&bytes[end + 2..]) => Some(end + 2),
        [b'D', b'+' | b'-', b'0'..=b'9', b'0'..=b'9', ..] | [b'd', b'+' | b'-', b'0', b'0'..=b'9', ..]
            if has_point() =>
        {
            Some(end + 1)
        }
        _ => after(end, b"eE").or_else(|| after(after(end, b"*")?, b"^")),
    };
    marker.and_then(|at| after_some_digits(after(at, b"+-").unwrap_or(at))).unwrap_or(end)
}

/// Whether `bytes` start with an integer that is neither the rest of a name nor a factor or a base.
fn is_whole_exponent(bytes: &[u8]) -> bool {
    let unsigned = bytes.strip_prefix(b"-").or(bytes.strip_prefix(b"+")).unwrap_or(bytes);
    let after = unsigned.iter().find(|byte| !byte.is_ascii_digit());
    after.is_none_or(|byte| !byte.is_ascii_alphabetic() && !b"_.^[(".contains(byte))
}

impl Builder {
    /// The value of the lexer's token, which is a numeral.
    pub(super) fn numeral(&mut self, lexer: &Lexer) -> Parsed<NodeId> {
        let span = lexer.token.span();
        if let Ok(word) = lexer.text[span.clone()].parse() {
            return Ok(self.nodes.word(word));
        }
        let text = lexer.spelling(lexer.token);
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(self.nodes.integer(&text));
        }
        if text.contains(' ') {
            self.notes.add(Topic::SpacedExponent, span.clone(), || {
                format!("`{}` is read as one number, as gp writes it; write `*` for a product", brief(&text))
            });
        }
        let is_bare_exponent =
            text.contains(['e', 'E']) && text.contains(['+', '-']) && !text.contains(['.', ',']);
        if is_bare_exponent || text.contains([' ', 'd', 'D']) {
            self.symbols.doubtful_exponent.get_or_insert(span.clone());
        }
        self.decimal(&text, &text, span)
    }

    /// The value of the decimal `text`, which the input spells as `shown`.
    pub(super) fn decimal(&mut self, text: &str, shown: &str, span: Span) -> Parsed<NodeId> {
        self.notes.add(Topic::Decimal, span.clone(), || {
            format!(
                "decimals such as `{}` are taken as exact; if they are rounded, so is the answer",
                brief(shown)
            )
        });
        let (mantissa, exponent) = text.split_once(['e', 'E', 'd', 'D', '*']).unwrap_or((text, "0"));
        let exponent = exponent.trim_start_matches('^').parse::<i64>().ok();
        let Some(exponent) = exponent.filter(|exponent| exponent.unsigned_abs() <= MAX_DECIMAL_EXPONENT)
        else {
            let message = format!("this power of ten is too large: the limit is {MAX_DECIMAL_EXPONENT}");
            return Fault::new(span, message).into();
        };
        let mantissa = mantissa.split_once('`').map_or(mantissa, |(digits, _precision)| digits).trim_end();
        let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
        let digits = [whole, fraction].concat();
        let significant = digits.trim_end_matches('0');
        if significant.is_empty() {
            return Ok(self.nodes.word(0));
        }
        let scale = exponent + (digits.len() - significant.len()) as i64 - fraction.len() as i64;
        let (value, ten) = (self.nodes.integer(significant), self.nodes.word(10));
        let power = self.nodes.power(ten, scale, span);
        Ok(if scale == 0 { value } else { self.nodes.product(&[value, power]) })
    }
}
