//! Errors in a model's text, and where they are.

use alloc::{
    format,
    string::{String, ToString},
};
use core::fmt;

use gomax_text::{decimal_comma, number_hint};

use crate::limits::{MAX_FILE_BYTES, grouped};

/// Why a model does not compile.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ModelError {
    /// The cause and the mend, on one line.
    pub message: String,
    /// Where it is; nowhere if the file as a whole is at fault.
    pub position: Option<Position>,
}

/// A place in a model's text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// The line, from 1.
    pub line: usize,
    /// The character in that line, from 1.
    pub column: usize,
    /// The whole line.
    pub text: String,
}

impl ModelError {
    /// The error for a file over [`MAX_FILE_BYTES`], for a caller who can tell without reading it.
    pub fn too_large() -> Self {
        Self::about_file(format!(
            "the file is over the limit of {} MiB ({} bytes); use parameters in place of many similar operators",
            MAX_FILE_BYTES >> 20,
            grouped(MAX_FILE_BYTES as u64)
        ))
    }

    pub(crate) fn about_file(message: String) -> Self {
        Self { message, position: None }
    }
}

impl fmt::Display for ModelError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(position) = &self.position {
            write!(f, "{}:{}: ", position.line, position.column)?;
        }
        f.write_str(&self.message)
    }
}

impl core::error::Error for ModelError {}

/// A place in the text, counted from its end: all that a parser knows of where it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct At(usize);

impl At {
    pub fn start_of(rest: &str) -> Self {
        Self(rest.len())
    }

    /// The place so many bytes further on.
    pub fn after(self, bytes: usize) -> Self {
        Self(self.0.saturating_sub(bytes))
    }
}

/// An error whose line and column are still to be worked out.
#[derive(Debug)]
pub(crate) struct Fault {
    at: At,
    pub message: String,
    /// Whether it is about the number of items in the next pair of brackets.
    is_miscount: bool,
}

impl Fault {
    pub fn new(at: At, message: impl Into<String>) -> Self {
        Self { at, message: message.into(), is_miscount: false }
    }

    /// The brackets at or after `at` hold a wrong number of items.
    pub fn miscount(at: At, message: impl Into<String>) -> Self {
        Self { is_miscount: true, ..Self::new(at, message) }
    }

    pub fn locate(self, text: &str) -> ModelError {
        ModelError { position: Some(self.position(text)), message: self.explain(text) }
    }

    pub fn position(&self, text: &str) -> Position {
        let before = &text[..text.len() - self.at.0];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        Position {
            line: before.matches('\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
            text: text[line_start..].lines().next().unwrap_or("").to_string(),
        }
    }

    /// Its message, with a hint if a decimal comma may be the cause. The parser takes `0,5` for two items of a list,
    /// and so fails at the comma, just after it, or at the length of the list.
    pub fn explain(self, text: &str) -> String {
        let offset = text.len() - self.at.0;
        let mut suspects = if self.is_miscount {
            offset..offset + length_through_brackets(&text[offset..])
        } else {
            offset.saturating_sub(1)..offset + 1
        };
        match suspects.find_map(|comma| decimal_comma(text, comma)).and_then(number_hint) {
            Some(hint) => format!("{}; {hint}", self.message),
            None => self.message,
        }
    }
}

/// How many bytes of `text` come before the end of its first pair of round brackets or braces.
fn length_through_brackets(text: &str) -> usize {
    let mut depth = 0;
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            b'(' | b'{' => depth += 1,
            b')' | b'}' if depth <= 1 => return offset,
            b')' | b'}' => depth -= 1,
            _ => {}
        }
    }
    0
}
