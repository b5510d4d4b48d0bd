//! One expression a line, between rules of `=====` and remarks that are indented by a tab.

use super::super::notes::Topic;
use super::{Builder, Piece};
use crate::text::diagnostic::{Fault, Parsed};

const RULE: &str = "=====";

fn is_rule(line: Piece) -> bool {
    let line = line.trim().text;
    line.starts_with(RULE) && line.bytes().all(|byte| byte == b'=')
}

pub(super) fn read(builder: &mut Builder, text: &str, whole: Piece) -> Option<Parsed<()>> {
    let rule = whole.text.contains(RULE).then(|| whole.lines().find(|&line| is_rule(line)))??;
    // A rule inside a block comment is only decoration.
    let before = &whole.text[..rule.start - whole.start];
    if [("(*", "*)"), ("/*", "*/")].iter().any(|(open, close)| before.rfind(open) > before.rfind(close)) {
        return None;
    }
    let is_remark = |line: &Piece| line.text.starts_with('\t');
    let remarks = whole.lines().filter(is_remark).count();
    builder.notes.add(Topic::Layout, rule.span(), || {
        format!(
            "read as one expression a line between `{RULE}` rules; {remarks} tab-indented lines are skipped"
        )
    });
    Some(whole.lines().filter(|&line| !is_rule(line)).try_for_each(|line| {
        if !is_remark(&line) {
            return builder.statements(text, line.span());
        }
        if line.trim().text.starts_with(['+', '-', '*', '/', '^']) {
            return Fault::new(
                line.trim().span(),
                "this indented line could be a remark or continue an expression",
            )
            .help(format!("between `{RULE}` rules, put each expression on one line"))
            .into();
        }
        Ok(())
    }))
}
