//! The words of a patch file.

use std::fmt;

/// What Pd calls an atom.
#[derive(Clone, Debug, PartialEq)]
pub enum Word {
    /// Pd has no other kind of number.
    Number(f64),
    /// Without its backslashes. It may hold blanks and dollar signs.
    Symbol(String),
    /// Parts two messages.
    Comma,
    /// Comes before the name of a receiver.
    Semicolon,
}

impl Word {
    fn new(text: &str) -> Self {
        let is_numeric = text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
        match (text, text.parse()) {
            (",", _) => Self::Comma,
            (";", _) => Self::Semicolon,
            (_, Ok(number)) if is_numeric => Self::Number(number),
            _ => Self::Symbol(text.into()),
        }
    }

    pub(crate) fn number(&self) -> Option<f64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    pub(crate) fn symbol(&self) -> Option<&str> {
        if let Self::Symbol(symbol) = self { Some(symbol) } else { None }
    }

    /// The number after the dollar sign that it starts with, and what follows that.
    pub(crate) fn dollar(&self) -> Option<(usize, &str)> {
        let after = self.symbol()?.strip_prefix('$')?;
        let (digits, rest) = after.split_at(after.bytes().take_while(u8::is_ascii_digit).count());
        Some((digits.parse().ok()?, rest))
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Symbol(symbol) => symbol.fmt(f),
            Self::Comma => ",".fmt(f),
            Self::Semicolon => ";".fmt(f),
        }
    }
}

/// One statement of a file, as text with its escapes undone.
#[derive(Default)]
pub(super) struct Record(pub Vec<String>);

impl Record {
    /// The records of a file. What follows a bare comma, as in `, f 20`, is a record of its own.
    pub fn all_in(file: &str) -> Vec<Self> {
        let (mut records, mut words, mut word) = (Vec::new(), Vec::<String>::new(), String::new());
        let mut characters = file.trim_start_matches('\u{feff}').chars();
        while let Some(character) = characters.next() {
            match character {
                '\\' => word.extend(characters.next()),
                ' ' | '\t' | '\r' | '\n' | ',' | ';' => {
                    words.extend((!word.is_empty()).then(|| std::mem::take(&mut word)));
                    if matches!(character, ',' | ';') {
                        let next = Vec::from_iter(words.first().filter(|_| character == ',').cloned());
                        records.push(Self(std::mem::replace(&mut words, next)));
                    }
                }
                _ => word.push(character),
            }
        }
        records
    }

    /// Its words from the one at `start` on.
    pub fn words(&self, start: usize) -> Vec<Word> {
        self.0.iter().skip(start).map(|text| Word::new(text)).collect()
    }
}
