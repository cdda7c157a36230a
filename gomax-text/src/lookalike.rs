//! Characters that pass for ASCII, as word processors, web pages and other keyboards make them.

use alloc::{
    borrow::Cow,
    format,
    string::{String, ToString},
};
use core::{fmt, iter};

use unicode_normalization::UnicodeNormalization;

/// The zero of each script's digits, which the other nine follow.
const ZEROS: [u32; 22] = [
    0x660, 0x6f0, 0x7c0, 0x966, 0x9e6, 0xa66, 0xae6, 0xb66, 0xbe6, 0xc66, 0xce6, 0xd66, 0xde6, 0xe50, 0xed0, 0xf20,
    0x1040, 0x1090, 0x17e0, 0x1810, 0x1b50, 0xa9d0,
];

/// Cyrillic and Greek letters, above the Latin ones that they are drawn like.
const HOMOGLYPHS: [(&str, &str); 2] =
    [("АВЕЅІЈКМНОРСТХаеѕіјорсух", "ABESIJKMHOPCTXaesijopcyx"), ("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧνο", "ABEZHIKMNOPTYXvo")];

/// A character that is easily taken for plain text. It is shown as a sentence that names it and says what to type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lookalike {
    found: char,
    what: &'static str,
    plain: String,
}

impl Lookalike {
    /// What `c` passes for, wherever it stands.
    pub fn of(c: char) -> Option<Self> {
        let compatible = || iter::once(c).nfkc().collect::<String>();
        let (what, plain) = match c {
            _ if c.is_ascii() => return None,
            '\u{2212}' | '\u{2d7}' | '\u{207b}' | '\u{208b}' | '\u{2796}' | '\u{fe63}' | '\u{ff0d}' => {
                ("a typographic minus", "-".into())
            }
            '\u{2010}'..='\u{2015}' | '\u{58a}' | '\u{5be}' | '\u{2043}' | '\u{23af}' | '\u{2500}' | '\u{2501}' => {
                ("a dash", "-".into())
            }
            // Japanese keyboards give a long vowel mark for the minus key.
            '\u{2e3a}' | '\u{2e3b}' | '\u{fe58}' | '\u{30fc}' | '\u{ff70}' => ("a dash", "-".into()),
            '\u{2018}'..='\u{201b}' | '\u{2032}' => ("a curly quote", "'".into()),
            '\u{201c}'..='\u{201f}' | '\u{2033}' => ("a curly quote", "\"".into()),
            '\u{2044}' | '\u{2215}' => ("a typographic slash", "/".into()),
            '\u{2217}' => ("a typographic star", "*".into()),
            '\u{2236}' => ("a ratio sign", ":".into()),
            '\u{2dc}' | '\u{223c}' => ("a typographic tilde", "~".into()),
            '\u{66b}' | '\u{3002}' => ("another script's point", ".".into()),
            '\u{60c}' | '\u{3001}' => ("another script's comma", ",".into()),
            '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' => {
                ("an invisible character", String::new())
            }
            '\u{fb00}'..='\u{fb06}' | '\u{132}' | '\u{133}' => ("a ligature", compatible()),
            '\u{ff10}'..='\u{ff19}' => ("a full-width digit", compatible()),
            '\u{ff01}'..='\u{ff5e}' => ("a full-width character", compatible()),
            '\u{2024}'..='\u{2026}' | '\u{2113}' | '\u{212a}' | '\u{2160}'..='\u{217f}' | '\u{fe50}'..='\u{fe6b}' => {
                ("a typographic character", compatible())
            }
            '\u{1d400}'..='\u{1d7ff}' => ("a mathematical character", compatible()),
            _ => {
                let digit = ZEROS.iter().find_map(|&zero| u32::from(c).checked_sub(zero).filter(|&it| it < 10))?;
                ("another script's digit", digit.to_string())
            }
        };
        plain.is_ascii().then_some(Self { found: c, what, plain })
    }

    /// The first one in `word`. Text in another script has digits and punctuation of its own, so there only a ligature
    /// or a dash before a digit counts. Neither does the apostrophe of `l’été`.
    pub fn find(word: &str) -> Option<Self> {
        if word.is_ascii() {
            return None;
        }
        let is_other_script = word.chars().any(|c| !is_latin(c) && Self::of(c).is_none());
        let counts = |it: &Self, before: &str, after: &str| match it.plain.as_str() {
            "-" if is_other_script => !before.ends_with(char::is_alphabetic) && after.starts_with(char::is_numeric),
            "'" if before.ends_with(char::is_alphabetic) && after.starts_with(char::is_alphabetic) => false,
            _ => !is_other_script || it.what == "a ligature",
        };
        let found = word
            .char_indices()
            .find_map(|(at, c)| Self::of(c).filter(|it| counts(it, &word[..at], &word[at + c.len_utf8()..])));
        found.or_else(|| word.split(|c: char| !c.is_alphabetic()).find_map(Self::homoglyph))
    }

    /// The ASCII text that it passes for, which is empty for an invisible character.
    pub fn plain(&self) -> &str {
        &self.plain
    }

    /// The first Cyrillic or Greek one of `letters`, if they are mixed with Latin ones and all look Latin.
    fn homoglyph(letters: &str) -> Option<Self> {
        let latin = |c| HOMOGLYPHS.iter().find_map(|(own, latin)| own.chars().zip(latin.chars()).find(|it| it.0 == c));
        let is_mixed = letters.contains(is_latin) && letters.chars().all(|c| is_latin(c) || latin(c).is_some());
        let (found, plain) = letters.chars().find_map(latin).filter(|_| is_mixed)?;
        Some(Self { found, what: "a letter of another alphabet", plain: plain.into() })
    }
}

/// Whether `c` is in a block of the Latin script, of its accents, or of the signs that go with it.
fn is_latin(c: char) -> bool {
    matches!(c, '\0'..='\u{36f}' | '\u{1e00}'..='\u{1eff}' | '\u{2000}'..='\u{23ff}' | '\u{266d}'..='\u{266f}')
}

impl fmt::Display for Lookalike {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { found, what, plain } = self;
        let code = format!("U+{:04X}", u32::from(*found));
        match plain.as_str() {
            "" => write!(f, "there is {what} ({code}); take it out"),
            "-" => write!(f, "'{found}' ({code}) is {what}; type a plain minus sign (-)"),
            _ => write!(f, "'{found}' ({code}) is {what}; type a plain {plain}"),
        }
    }
}

/// `text` with ASCII in the place of each [`Lookalike`].
pub fn plain_form(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let mut plain = String::new();
    for c in text.chars() {
        match Lookalike::of(c) {
            Some(lookalike) => plain += &lookalike.plain,
            None => plain.push(c),
        }
    }
    plain.into()
}
