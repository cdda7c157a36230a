//! The words of messages.

use alloc::string::String;
use core::fmt;

use crate::number_word;

/// One word of a message, as Pd and Max know it.
#[derive(Clone, Debug, PartialEq)]
pub enum Atom {
    /// A whole number. Max tells it from a float; Pd does not.
    Integer(i64),
    /// Any other number.
    Float(f64),
    /// A word that is no number.
    Symbol(String),
}

impl Atom {
    /// The atom that a message box makes of `word`.
    pub fn from_word(word: &str) -> Self {
        match number_word(word) {
            Some(number) => word.parse().map_or(Self::Float(number), Self::Integer),
            None => Self::Symbol(word.into()),
        }
    }

    /// Its value, if it is a number.
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Integer(number) => Some(number as f64),
            Self::Float(number) => Some(number),
            Self::Symbol(_) => None,
        }
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(number) => number.fmt(f),
            Self::Float(number) => number.fmt(f),
            Self::Symbol(text) => text.fmt(f),
        }
    }
}
