//! Plays a score to nobody, to see whether every line holds before it replaces anything.

use std::{collections::HashMap, io};

use super::Score;
use crate::{Engine, Failure, Output, Surroundings, engine::Pace};

/// An empty copy of an engine, which may go to another thread.
pub struct Rehearsal(Engine);

impl Engine {
    /// What a score is tried on before [`Engine::begin_score`].
    pub fn rehearsal(&self) -> Rehearsal {
        let mut copy = Engine::new(0);
        (copy.dice, copy.clock, copy.heard) = (self.dice.clone(), self.clock.clone(), self.heard);
        copy.clipboard = self.clipboard.clone();
        copy.set_pace(Pace::default());
        Rehearsal(copy)
    }
}

impl Rehearsal {
    /// Tells the first line that fails. It reads files and arrays, and writes none.
    pub fn check(self, score: &Score, surroundings: &mut dyn Surroundings) -> Result<(), Failure> {
        let (Self(mut copy), mut surroundings) = (self, Untouched(surroundings, HashMap::new()));
        for (line, message) in &score.lines {
            copy.open_round(|copy| copy.queue_line(message.clone()));
            while let Some(output) = copy.next_output(&mut surroundings) {
                if let Output::Failed(failure @ Failure { spoils_score: true, .. }) = output {
                    let kind = if matches!(failure.kind, "busy" | "limit" | "file") { failure.kind } else { "parse" };
                    return Err(Failure::new(kind, format!("line {line}: {failure}")));
                }
            }
        }
        Ok(())
    }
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
