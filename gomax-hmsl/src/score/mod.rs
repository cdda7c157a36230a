//! Scores: a message a line.

mod text;
mod write;

use std::{collections::HashMap, io};

use gomax_text::decode_document;
pub use text::{line_of, messages_in};
pub(crate) use write::write;

use crate::{
    Atom, Engine, Failure, Output, Surroundings,
    arguments::Arguments,
    engine::{Pace, Source, Task},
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

/// Surroundings that are never changed, with the arrays as they would be.
struct Untouched<'a>(&'a mut dyn Surroundings, HashMap<String, Vec<f32>>);

impl Surroundings for Untouched<'_> {
    fn read_file(&mut self, name: &str, extension: &str) -> io::Result<Option<Vec<u8>>> {
        self.0.read_file(name, extension)
    }

    fn write_file(&mut self, _: &str, _: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn read_array(&mut self, name: &str) -> Option<Vec<f32>> {
        self.1.get(name).cloned().or_else(|| self.0.read_array(name))
    }

    fn write_array(&mut self, name: &str, values: &[f32]) -> bool {
        self.0.read_array(name).map(|_| self.1.insert(name.into(), values.into())).is_some()
    }
}

pub(crate) fn read(engine: &mut Engine, words: &mut Arguments<'_>) -> Outcome {
    engine.forbid(&[Source::Step, Source::Score, Source::Answer])?;
    let bytes = read_file(&words.file(), "hmsl", words.surroundings)?;
    let text = decode_document(&bytes, "score", "give the .hmsl file").map_err(|what| Failure::new("parse", what))?;
    let lines = messages_in(&text);
    rehearse(engine, &lines, &mut Untouched(words.surroundings, HashMap::new()))?;

    engine.stop_everything();
    engine.then(|engine| {
        // The patch may have answered the last notes' ends by starting something.
        engine.stop_everything();
        engine.morphs.clear();
        (engine.table, engine.has_parser) = (ActionTable::default(), true);
        (engine.takes, engine.space, engine.repeats) = Default::default();
        engine.set_pace(Pace::default());
        engine.queue(Task::Lines(lines.into_iter()));
        Ok(())
    });
    Ok(())
}

/// Plays a score to nobody, on an empty copy of `engine`, to see whether every line holds.
fn rehearse(engine: &Engine, lines: &[(usize, Vec<Atom>)], surroundings: &mut dyn Surroundings) -> Outcome {
    let mut copy = Engine::new(0);
    (copy.dice, copy.clock, copy.heard) = (engine.dice.clone(), engine.clock.clone(), engine.heard);
    copy.clipboard = engine.clipboard.clone();
    copy.set_pace(Pace::default());
    for (line, message) in lines {
        copy.open_round(|copy| copy.queue_line(message.clone()));
        while let Some(output) = copy.next_output(surroundings) {
            if let Output::Failed(failure @ Failure { spoils_score: true, .. }) = output {
                let kind = if matches!(failure.kind, "busy" | "limit" | "file") { failure.kind } else { "parse" };
                return Err(Failure::new(kind, format!("line {line}: {failure}")));
            }
        }
    }
    Ok(())
}

impl Engine {
    pub(crate) fn queue_line(&mut self, message: Vec<Atom>) {
        self.queue(Task::Message(message, Source::Score));
        self.queue(Task::RunDue);
    }
}
