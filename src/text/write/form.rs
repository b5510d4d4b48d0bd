//! FORM's statements. It has no lists, so each value is an expression or a rule of its own.

use std::fmt;

use super::{Entries, Out, Spellings, sums};
use crate::text::outline::{Label, Link, Outline, Part};

/// The name of a value that has none.
const UNLABELLED: &str = "F";

pub(super) fn write(out: Out, spellings: &Spellings, outline: &Outline, entries: Entries) -> fmt::Result {
    let is_alone = outline.values().nth(1).is_none();
    // For each open list: its remaining values, and how many have begun. The top level comes first.
    let (mut levels, mut joint, mut family) = (vec![(outline.values(), 0_usize)], "", None);
    while let Some((values, begun)) = levels.last_mut() {
        let Some(part) = values.next() else {
            levels.pop();
            continue;
        };
        *begun += 1;
        let (label, is_outermost) = (outline.label(&part), levels.len() == 1);
        let name = label.filter(|label| !label.quoted).and_then(|label| spellings.name(&label.text));
        if is_outermost {
            family = name.clone().filter(|name| !name.contains(['[', '(']));
        }
        if part.is_list() && !outline.is_sum(&part) {
            levels.push((outline.children(&part), 0));
            continue;
        }
        out.write_str(std::mem::replace(&mut joint, "\n"))?;
        match name.zip(label) {
            Some((name, label)) if is_rule(label) => write!(out, "id {name} = ")?,
            Some((name, _)) if is_outermost => write!(out, "Local {} = ", apart(name, spellings))?,
            _ => {
                if let Some(label) = label {
                    writeln!(out, "* {}", label.text.replace(|c: char| c.is_control() || c == '`', " "))?;
                }
                let positions = &levels[usize::from(is_alone || family.is_some())..];
                let positions: Vec<String> = positions.iter().map(|level| level.1.to_string()).collect();
                let family = family.as_deref().unwrap_or(UNLABELLED);
                let name = if positions.is_empty() {
                    family.into()
                } else {
                    format!("[{family}({})]", positions.join(","))
                };
                write!(out, "Local {} = ", apart(name, spellings))?;
            }
        }
        value(out, spellings, outline, entries, &part)?;
        out.write_char(';')?;
    }
    Ok(())
}

/// An expression cannot have indices, so a label with some is the left side of a rule.
fn is_rule(label: &Label) -> bool {
    matches!(label.link, Link::Rule | Link::Unknown | Link::Identification)
        || label.text.ends_with([')', ']']) && !label.text.starts_with('[')
}

/// `name`, in as many brackets as keep it apart from the variables. FORM has one namespace for both.
fn apart(mut name: String, spellings: &Spellings) -> String {
    let is_taken = |name: &str| {
        let is_head = |variable: &String| {
            variable.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with('('))
        };
        name == "rat" || spellings.variables.iter().any(is_head)
    };
    while is_taken(&name) {
        name = format!("[{name}]");
    }
    name
}

fn value(out: Out, spellings: &Spellings, outline: &Outline, entries: Entries, part: &Part) -> fmt::Result {
    match outline.is_sum(part) {
        true => sums::write(out, spellings, outline, entries, part),
        false => entries.at(part.entries.start).write(out, spellings),
    }
}
