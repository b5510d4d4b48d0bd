//! Whether a stored job is the one that is asked.

/// Whether the texts are equal, once `\u{…}` in `stored` is read as the character beyond ASCII that it names.
///
/// Release 0.1.0 wrote combining and unprintable characters in that way, by the Unicode tables of
/// whichever compiler built it. They are now written as they are.
pub(super) fn is_same(stored: &str, asked: &str) -> bool {
    stored == asked || unescaped(stored) == asked
}

fn unescaped(mut rest: &str) -> String {
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once('\\') {
        text += before;
        let escape = after.strip_prefix("u{").and_then(|digits| {
            let (digits, after) = digits.split_at(digits.find(|c: char| !c.is_ascii_hexdigit())?);
            let character = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
            Some((character, after.strip_prefix('}')?)).filter(|_| !character.is_ascii())
        });
        if let Some((character, after)) = escape {
            text.push(character);
            rest = after;
        } else {
            // An escaped backslash starts no escape of its own.
            let mut characters = after.chars();
            text.push('\\');
            text.extend(characters.next());
            rest = characters.as_str();
        }
    }
    text + rest
}

#[cfg(test)]
mod tests {
    use super::is_same;

    #[test]
    fn only_escapes_beyond_ascii_are_undone() {
        assert!(is_same(r#"["x\u{302}", "\u{1b}\\"]"#, "[\"x\u{302}\", \"\\u{1b}\\\\\"]"));
        assert!(!is_same(r"\\u{302}", "\\\u{302}"));
        assert!(!is_same(r"\u{78}", "x"));
        assert!(!is_same(r"\u{302", "\u{302}"));
        assert!(!is_same("x\\", "x"));
    }
}
