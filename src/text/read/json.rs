//! Our own answer in JSON, turned back into rules.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde_json::Value;
use serde_json::value::RawValue;

use crate::text::write::quoted;

/// Without a byte-order mark, and without the fences of a Markdown code block.
fn unwrapped(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '`' | '\u{feff}')).trim_start_matches("json")
}

pub(super) fn is_answer(text: &str) -> bool {
    unwrapped(text).trim_start().starts_with('{')
        && ["\"variables\"", "\"results\""].iter().all(|key| text.contains(key))
}

/// The answer as statements `label -> value;`, or why it holds no rules.
pub(super) fn rules(text: &str) -> Result<String, String> {
    // Each result becomes a tree only while it is written out, since a tree takes many times its text.
    let fields: BTreeMap<String, &RawValue> = serde_json::from_str(unwrapped(text))
        .map_err(|error| format!("this JSON cannot be read: {error}"))?;
    statements(&fields).ok_or_else(|| "this JSON is not an answer with a label on each result".to_owned())
}

fn statements(fields: &BTreeMap<String, &RawValue>) -> Option<String> {
    let field = |key: &str| fields.get(key).map(|raw| raw.get());
    let variables: Vec<String> = serde_json::from_str(field("variables")?).ok()?;
    let variables: Vec<String> = variables.iter().map(|name| quoted(name, '`')).collect();
    let labels: Vec<String> = serde_json::from_str(field("labels")?).ok()?;
    let paths: Vec<Vec<usize>> = serde_json::from_str(field("paths")?).ok()?;
    let results: Vec<&RawValue> = serde_json::from_str(field("results")?).ok()?;
    let multiplies: Vec<Option<String>> = match field("multiplies") {
        Some(list) => serde_json::from_str(list).ok()?,
        None => vec![None; results.len()],
    };
    [labels.len(), paths.len(), multiplies.len()].iter().all(|&count| count == results.len()).then_some(())?;

    let mut text = String::new();
    for (index, result) in results.iter().enumerate() {
        // The parts of one sum have one label and one path.
        match index.checked_sub(1).filter(|&before| labels[before] == labels[index]) {
            Some(before) => (paths[before] == paths[index]).then(|| text.push('+'))?,
            None => write!(text, ";\n{} -> ", quoted(&labels[index], '`')).ok()?,
        }
        let result: Value = serde_json::from_str(result.get()).ok()?;
        polynomial(&mut text, &result["numerator"], &variables)?;
        text.push('/');
        polynomial(&mut text, &result["denominator"], &variables)?;
        match &multiplies[index] {
            Some(product) if product.contains(['*', '^', '/']) => write!(text, "*({product})").ok()?,
            Some(name) => write!(text, "*{}", quoted(name, '`')).ok()?,
            None => {}
        }
    }
    Some(text)
}

fn polynomial(text: &mut String, terms: &Value, variables: &[String]) -> Option<()> {
    text.push_str("(0");
    for term in terms.as_array()? {
        let (coefficient, exponents) = (term["coefficient"].as_str()?, term["exponents"].as_array()?);
        let is_integer = coefficient.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit());
        (is_integer && exponents.len() == variables.len()).then(|| text.extend(["+", coefficient]))?;
        for (name, exponent) in variables.iter().zip(exponents).filter(|(_, exponent)| **exponent != 0) {
            write!(text, "*{name}^{}", exponent.as_u64()?).ok()?;
        }
    }
    text.push(')');
    Some(())
}
