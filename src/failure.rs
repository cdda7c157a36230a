//! How the command fails: a message for people or for programs, and an exit code.

use std::{
    fmt::Display,
    io::{self, Write},
    process::ExitCode,
};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use gomax_core::{AgentError, GoalError, Position};
use gomax_objects::LoadError;
use serde_json::json;

pub enum Failure {
    Load(LoadError),
    Other {
        kind: String,
        message: String,
    },
    /// An error of this kind that has been printed already.
    Told(String),
    /// Standard input or output broke.
    Stream(io::Error),
}

impl From<LoadError> for Failure {
    fn from(error: LoadError) -> Self {
        Self::Load(error)
    }
}

impl From<AgentError> for Failure {
    fn from(error: AgentError) -> Self {
        Self::new(error.kind(), &error)
    }
}

impl From<GoalError> for Failure {
    fn from(error: GoalError) -> Self {
        AgentError::from(error).into()
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Stream(error)
    }
}

impl Failure {
    pub fn new(kind: &str, message: impl Display) -> Self {
        Self::Other { kind: kind.into(), message: message.to_string() }
    }

    pub fn report(self, as_json: bool, out: &mut impl Write) -> ExitCode {
        let (kind, message, place) = match &self {
            // The reader has all that it wants, as with `| head`.
            Self::Stream(error) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
            Self::Told(kind) => return exit_code(kind),
            Self::Stream(error) => ("file", format!("standard input or output failed: {error}"), None),
            Self::Other { kind, message } => (kind.as_str(), message.clone(), None),
            Self::Load(error) => match error {
                LoadError::Parse(path, cause) if cause.position.is_some() => {
                    let file = path.display().to_string();
                    (error.kind(), cause.message.clone(), cause.position.as_ref().map(|position| (file, position)))
                }
                _ => (error.kind(), error.to_string(), None),
            },
        };
        // If these streams are broken too, the exit code is all that is left to say.
        _ = match (as_json, place) {
            (true, None) => writeln!(out, "{}", json!({ "error": kind, "message": message })),
            (true, Some((file, Position { line, column, .. }))) => {
                writeln!(
                    out,
                    "{}",
                    json!({ "error": kind, "message": message, "file": file, "line": line, "column": column })
                )
            }
            (false, None) => writeln!(io::stderr(), "error: {message}"),
            (false, Some((file, position))) => writeln!(anstream::stderr(), "{}", excerpt(&message, &file, position)),
        };
        _ = out.flush();
        exit_code(kind)
    }
}

fn exit_code(kind: &str) -> ExitCode {
    ExitCode::from(match kind {
        "unreachable" => 3,
        "limit" => 4,
        _ => 1,
    })
}

/// The message over the line that it is about, with a mark under the place.
fn excerpt(message: &str, file: &str, position: &Position) -> String {
    let text = &position.text;
    let start = text.char_indices().nth(position.column - 1).map_or(text.len(), |(offset, _)| offset);
    let word = text[start..].split(|c: char| !c.is_alphanumeric() && !"_#".contains(c)).next().unwrap_or("");
    let mark = AnnotationKind::Primary.span(start..start + word.len());
    let snippet = Snippet::source(text).path(file).line_start(position.line).annotation(mark);
    Renderer::styled().render(&[Group::with_title(Level::ERROR.primary_title(message)).element(snippet)])
}
