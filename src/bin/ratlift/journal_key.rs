//! The text by which a journal knows its job.
//!
//! Journals outlive releases, so every byte is spelled out here, and none is left to `Debug`.
//! `docs/journal.md` specifies them.

use std::ffi::OsString;

use serde_json::json;

/// The key of `ratlift run`.
pub fn of_program(argv: &[OsString], variables: &[String]) -> String {
    let words: Vec<_> = argv.iter().map(|word| word.to_string_lossy()).collect();
    format!("run {} in {}", json!(words), json!(variables))
}

/// The key of `operation` on the texts with these `checksums`, after the substitutions `settings`.
pub fn of_input(
    operation: &str,
    checksums: &str,
    settings: &[(String, String)],
    variables: &[String],
) -> String {
    let settings =
        list(settings.iter().map(|(name, value)| format!("({}, {})", quoted(name), quoted(value))));
    let variables = list(variables.iter().map(|name| quoted(name)));
    format!("{operation} of {checksums} with {settings} in {variables}")
}

pub fn checksum(text: &str) -> String {
    spell_checksum(&(text.len() as u64, crc32fast::hash(text.as_bytes())))
}

pub fn spell_checksum((length, crc): &(u64, u32)) -> String {
    format!("{length} bytes, CRC {crc:08x}")
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

fn quoted(text: &str) -> String {
    let spell = |character: char| match character {
        '"' | '\\' => format!("\\{character}"),
        '\0' => r"\0".to_owned(),
        '\t' => r"\t".to_owned(),
        '\n' => r"\n".to_owned(),
        '\r' => r"\r".to_owned(),
        _ if character.is_ascii_control() => format!("\\u{{{:x}}}", u32::from(character)),
        _ => character.to_string(),
    };
    format!("\"{}\"", text.chars().map(spell).collect::<String>())
}
