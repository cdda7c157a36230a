//! Why a message did nothing.

use std::fmt;

use gomax_text::grouped;

/// What went wrong, and how to mend it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// The word for it in `error KIND`: `file`, `parse`, `name`, `args`, `cycle`, `busy` or `limit`.
    pub kind: &'static str,
    /// The cause and the mend, on one line.
    pub message: String,
    /// Whether it is the failure of a score's line, and not of something that the line set going.
    pub(crate) spoils_score: bool,
}

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub(crate) fn new(kind: &'static str, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), spoils_score: false }
    }

    pub(crate) fn args(message: impl Into<String>) -> Self {
        Self::new("args", message)
    }

    pub(crate) fn name(message: impl Into<String>) -> Self {
        Self::new("name", message)
    }

    pub(crate) fn overflow() -> Self {
        Self::args("this divides by zero or gives too large a number; change the numbers, or guard it with if")
    }

    /// Says where it happened.
    pub(crate) fn within(self, place: impl fmt::Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }
}

/// Refuses a `count` of `things` that is over the `limit`.
pub(crate) fn at_most(count: usize, limit: usize, things: &str, mend: &str) -> Outcome {
    if count <= limit {
        return Ok(());
    }
    Err(Failure::new("limit", format!("this is over the limit of {} {things}; {mend}", grouped(limit as u64))))
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Failure {}
