//! Scores: a message a line.

mod rehearsal;
mod text;
mod write;

use std::collections::VecDeque;

use gomax_text::decode_document;
pub use rehearsal::Rehearsal;
pub use text::{line_of, messages_in};
pub use write::Snapshot;
pub(crate) use write::write;

use crate::{
    Atom, Engine, Failure, Output, Surroundings,
    arguments::Arguments,
    engine::{Pace, Scene, Source, Task},
    executive::ActionTable,
    failure::Outcome,
    limits::MAX_FILE_BYTES,
};

/// Where no file may be written from.
pub(crate) const STORED: &[Source] = &[Source::Step, Source::Score];

fn too_large() -> Failure {
    Failure::new("limit", format!("the file is over the limit of {} MiB; split it", MAX_FILE_BYTES >> 20))
}

pub(crate) fn read_file(name: &str, extension: &str, surroundings: &mut dyn Surroundings) -> Outcome<Vec<u8>> {
    let bytes = surroundings.read_file(name, extension).map_err(|cause| Failure::new("file", cause.to_string()))?;
    bytes.filter(|bytes| bytes.len() <= MAX_FILE_BYTES).ok_or_else(too_large)
}

pub(crate) fn write_file(name: &str, bytes: &[u8], surroundings: &mut dyn Surroundings) -> Outcome {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(too_large());
    }
    surroundings.write_file(name, bytes).map_err(|cause| Failure::new("file", cause.to_string()))
}

pub(crate) fn read(engine: &mut Engine, words: &mut Arguments<'_>) -> Outcome {
    engine.forbid(&[Source::Step, Source::Score, Source::Answer])?;
    if engine.leaves_scores {
        engine.queue(Task::Emit(Output::ReadScore(words.file())));
        return Ok(());
    }
    let score = Score::parse(&read_file(&words.file(), "hmsl", words.surroundings)?)?;
    engine.rehearsal().check(&score, words.surroundings)?;
    engine.replace_morphs(score.lines.into());
    Ok(())
}

/// The messages of a score that are still to be run.
pub struct Score {
    lines: VecDeque<Line>,
}

/// A message, with the number of its line.
type Line = (usize, Vec<Atom>);

impl Score {
    /// From a file's bytes, in any encoding.
    pub fn parse(bytes: &[u8]) -> Result<Self, Failure> {
        let text =
            decode_document(bytes, "score", "give the .hmsl file").map_err(|what| Failure::new("parse", what))?;
        Ok(Self { lines: messages_in(&text).into() })
    }

    /// The messages, in their order.
    pub fn messages(&self) -> impl Iterator<Item = &[Atom]> {
        self.lines.iter().map(|(_, message)| &message[..])
    }

    /// Whether all have been run.
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// Whole messages, up to the one that makes `words` or more.
    fn take(&mut self, words: usize) -> Vec<Line> {
        let (mut lines, mut count) = (Vec::new(), 0);
        while count < words
            && let Some(line) = self.lines.pop_front()
        {
            count += line.1.len();
            lines.push(line);
        }
        lines
    }
}

/// For a caller that reads and writes scores on another thread.
impl Engine {
    /// From now on `read` and `write` give [`Output::ReadScore`] and [`Output::WriteScore`], and do nothing else.
    pub fn leave_scores_to_caller(&mut self) {
        self.leaves_scores = true;
    }

    /// Begins a round that stops, replaces all morphs, and runs about so many `words` of a score that has passed its
    /// [`Rehearsal`]. If some are left, give them to [`Engine::continue_score`] with the same `ms`.
    pub fn begin_score(&mut self, ms: f64, score: &mut Score, words: usize) {
        let lines = score.take(words);
        let replace = move |engine: &mut Self| {
            engine.replace_morphs(lines);
            Ok(())
        };
        self.begin(ms, Some(Task::Then(Box::new(replace), Scene { source: Source::Patch, ..Scene::default() })));
    }

    /// Begins a round that runs about so many more `words` of a score.
    pub fn continue_score(&mut self, ms: f64, score: &mut Score, words: usize) {
        self.begin(ms, Some(Task::Lines(score.take(words).into_iter())));
    }

    /// The morphs that the last score has replaced, which may take long to free.
    pub fn take_replaced(&mut self) -> Option<impl Send + use<>> {
        self.retired.take()
    }
}

impl Engine {
    fn replace_morphs(&mut self, lines: Vec<Line>) {
        self.stop_everything();
        self.then(|engine| {
            // The patch may have answered the last notes' ends by starting something.
            engine.stop_everything();
            engine.retired = Some(engine.morphs.clear()).filter(|_| engine.leaves_scores);
            (engine.table, engine.has_parser) = (ActionTable::default(), true);
            (engine.takes, engine.space, engine.repeats) = Default::default();
            engine.set_pace(Pace::default());
            engine.queue(Task::Lines(lines.into_iter()));
            Ok(())
        });
    }

    pub(crate) fn queue_line(&mut self, message: Vec<Atom>) {
        self.queue(Task::Message(message, Source::Score));
        self.queue(Task::RunDue);
    }
}
