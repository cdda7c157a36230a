//! What is wrong with a file or a command.

use std::fmt;

use gomax_text::suggest::{mend, quoted};

/// The sort of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Something is broken, missing or unknown.
    Invalid,
    /// It goes beyond one of the [`limits`](crate::limits).
    Limit,
}

/// Why a file or a command was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// Its sort.
    pub kind: ErrorKind,
    /// The line of the file, from 1.
    pub line: Option<usize>,
    /// The cause, for people.
    pub message: String,
}

impl Error {
    /// An error of the kind [`ErrorKind::Invalid`].
    pub fn new(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Invalid, line: None, message: message.into() }
    }

    pub(crate) fn limit(most: impl fmt::Display, what: &str) -> Self {
        Self { kind: ErrorKind::Limit, ..Self::new(format!("over the limit of {most} {what}")) }
    }

    pub(crate) fn memory() -> Self {
        Self::limit(crate::limits::MAX_MEMORY, "seconds of sound in all delay lines and memories")
    }

    /// Tells that there is no `what` of this name, and which of the `known` may have been meant.
    pub(crate) fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        const SHOWN: usize = 12;
        let known: Vec<_> = known.into_iter().collect();
        let advice = match known.len() {
            0 => "there is none at all".into(),
            1..=SHOWN => format!("there is {}", known.join(", ")),
            _ => "check its spelling".into(),
        };
        Self::new(format!("no {what} {}; {}", quoted(name), mend(name, known, &advice)))
    }

    /// Gives it a line, unless it has one.
    pub(crate) fn at(self, line: Option<usize>) -> Self {
        Self { line: self.line.or(line), ..self }
    }

    /// Says in what it was found.
    pub(crate) fn within(self, name: &str) -> Self {
        Self { message: format!("{}: {}", quoted(name), self.message), ..self }
    }
}

/// Refuses a `count` of `what` that is over the `most`.
pub(crate) fn at_most(count: usize, most: usize, what: &str) -> Result<(), Error> {
    if count > most { Err(Error::limit(most, what)) } else { Ok(()) }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for Error {}
