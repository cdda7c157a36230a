//! Errors in a model's text, and where they are.

use alloc::{
    format,
    string::{String, ToString},
};
use core::fmt;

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
}

/// An error whose line and column are still to be worked out.
#[derive(Debug)]
pub(crate) struct Fault {
    at: At,
    pub message: String,
}

impl Fault {
    pub fn new(at: At, message: impl Into<String>) -> Self {
        Self { at, message: message.into() }
    }

    pub fn locate(self, text: &str) -> ModelError {
        let before = &text[..text.len() - self.at.0];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let position = Position {
            line: before.matches('\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
            text: text[line_start..].lines().next().unwrap_or("").to_string(),
        };
        ModelError { message: self.message, position: Some(position) }
    }
}
