//! Reduze's linear combinations: `name = ...`, then lines that name an integral, each followed by
//! its coefficient, then `;`. Each combination becomes a dictionary.

use super::super::notes::Topic;
use super::{Builder, Piece};
use crate::text::diagnostic::{Fault, Parsed};
use crate::text::outline::{Label, Link, Style};

fn combination_name<'a>(line: Piece<'a>) -> Option<&'a str> {
    Some(line.text.strip_prefix("name")?.trim_start().strip_prefix('=')?.trim())
}

/// Whether `line` is a family's name and then integers: four that describe the sector, and indices.
fn is_integral(line: Piece) -> bool {
    let (family, numbers) = line.split_word();
    let mut numbers = numbers.text.split_whitespace();
    family.text.starts_with(char::is_alphabetic)
        && family.text.chars().all(|c| c.is_alphanumeric() || c == '_')
        && numbers.clone().take(4).filter(|word| word.parse::<u64>().is_ok()).count() == 4
        && numbers.all(|word| word.parse::<i64>().is_ok())
}

pub(super) fn read(builder: &mut Builder, text: &str, whole: Piece) -> Option<Parsed<()>> {
    let lines = whole.lines().map(Piece::trim).filter(|line| !line.text.starts_with('#'));
    let integral = lines.clone().take(2).find(|&line| is_integral(line))?;
    builder.notes.add(Topic::Layout, integral.span(), || {
        "read in Reduze's layout: each line that names an integral labels the coefficient after it".into()
    });
    Some(read_combinations(builder, text, lines))
}

fn read_combinations<'a>(
    builder: &mut Builder,
    text: &str,
    lines: impl Iterator<Item = Piece<'a>>,
) -> Parsed<()> {
    let mut lines = lines.peekable();
    while let Some(&first) = lines.peek() {
        if let Some(name) = combination_name(first) {
            builder.values.outline.push_label(Label {
                text: name.into(),
                quoted: false,
                link: Link::Assignment,
            });
            lines.next();
        }
        builder.values.open(Style::Curly, first.start);
        while let Some(integral) = lines.next_if(|&line| is_integral(line)) {
            let mut coefficient = integral.end()..integral.end();
            while let Some(line) = lines.next_if(|&line| !is_integral(line) && line.text != ";") {
                if !coefficient.is_empty()
                    && !text[coefficient.clone()].ends_with(['+', '-', '*', '/', '^', '('])
                    && !line.text.starts_with(['+', '-', '*', '/', '^', ')'])
                {
                    return Fault::new(line.span(), "expected an integral or `;` in Reduze's layout").into();
                }
                coefficient.end = line.end();
            }
            let label = integral.text.split_whitespace().collect::<Vec<_>>().join(" ");
            builder.values.outline.push_label(Label { text: label, quoted: true, link: Link::Key });
            let node = builder.expression(text, coefficient)?;
            builder.values.push_entry(node);
        }
        builder.values.close();
        match lines.next() {
            Some(line) if line.text == ";" => {}
            Some(line) => {
                return Fault::new(line.span(), "expected an integral or `;` in Reduze's layout").into();
            }
            None => {
                return Fault::new(
                    first.span(),
                    "no `;` ends this combination, so the file may be cut short",
                )
                .into();
            }
        }
    }
    Ok(())
}
