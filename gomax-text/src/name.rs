//! What a name is, when two are the same, and what stands between names.
//!
//! Unicode can write `é` as one character or as `e` and an accent, and macOS makes the second form of file names.
//! Names are kept as they are written, and compared by canonical equivalence (Unicode Standard Annex 15).

use alloc::borrow::Cow;

use unicode_ident::{is_xid_continue, is_xid_start};
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// White space, with the invisible marks that editors and old systems leave behind.
#[inline]
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

/// Whether `text` starts with a letter or `_`, and goes on with letters, their marks, digits, `_` and `#`.
///
/// These may be of any script: every identifier of Unicode Standard Annex 31 is a name.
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

#[inline]
fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_' || !c.is_ascii() && is_xid_start(c)
}

#[inline]
fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '#' || !c.is_ascii() && is_xid_continue(c)
}

/// The composed form (NFC) of `text`, which is borrowed if `text` has that form already.
#[inline]
pub fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) { text.into() } else { text.nfc().collect() }
}

/// Whether two names have the same [`composed`] form.
#[inline]
pub fn same_name(a: &str, b: &str) -> bool {
    a == b || !(a.is_ascii() && b.is_ascii()) && a.nfd().eq(b.nfd())
}

/// The one of the `known` names that is written as `name` is, or else the first that is the [`same_name`].
pub fn find_name<'a>(name: &str, mut known: impl Iterator<Item = &'a str> + Clone) -> Option<&'a str> {
    known.clone().find(|&other| other == name).or_else(|| known.find(|other| same_name(other, name)))
}
