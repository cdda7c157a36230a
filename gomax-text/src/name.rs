//! What a name is, and what stands between names.

/// White space, with the invisible marks that editors and old systems leave behind.
#[inline]
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

/// Whether `text` starts with a letter or `_`, and goes on with letters, digits, `_` and `#`.
pub fn is_name(text: &str) -> bool {
    leading_name(text) == Some(text)
}

/// The longest name that `text` starts with.
#[inline]
pub fn leading_name(text: &str) -> Option<&str> {
    if !text.starts_with(starts_name) {
        return None;
    }
    text.split(|c| !continues_name(c)).next()
}

fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '#' | '\u{300}'..='\u{36f}')
}
