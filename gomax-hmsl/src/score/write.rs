//! Writes all that has been edited as a score.

use super::{STORED, line_of, write_file};
use crate::{
    Engine, Kind, Output, Sheet,
    arguments::Arguments,
    engine::Task,
    failure::Outcome,
    morph::{Behavior, Body, Id, Stimulus},
};

const HEADING: &str = "// An HMSL score: one message to [hmsl] a line.\n";

/// An engine's morphs and settings as they stood, which may go to another thread.
pub struct Snapshot(Engine);

impl Snapshot {
    /// The text that `write` saves.
    pub fn to_score(&self) -> String {
        self.0.score()
    }
}

impl Engine {
    /// A copy of all that `write` saves. It takes far less time than the text does.
    pub fn snapshot(&self) -> Snapshot {
        let mut copy = Engine::new(0);
        (copy.morphs, copy.clock, copy.has_parser) = (self.morphs.clone(), self.clock.clone(), self.has_parser);
        copy.table.perform = self.table.perform;
        Snapshot(copy)
    }

    /// Whether a morph may name one that is made after it.
    fn looks_ahead(&self, id: Id) -> bool {
        let morph = &self.morphs[id];
        let has_function = match &morph.body {
            Body::Structure(structure) => matches!(structure.behavior, Behavior::Function(_)),
            Body::Translator(translator) => translator.function.is_some(),
            Body::Action(action) => matches!(action.stimulus, Stimulus::Function(_)),
            _ => false,
        };
        has_function || morph.members.iter().copied().chain(morph.helper()).any(|other| other > id)
    }

    fn score(&self) -> String {
        let add =
            |text: &mut String, messages: &[Vec<_>]| text.extend(messages.iter().map(|line| line_of(line) + "\n"));
        let (mut text, mut postponed) = (String::from(HEADING), String::new());
        add(&mut text, &self.settings());
        // Age settles ties among actions and translators, so morphs are made again in their order.
        for id in self.morphs.oldest_first() {
            let messages = Sheet::changes(None, Some(&self.describe(&self.morphs[id])));
            let (at_once, later) = messages.split_at(if self.looks_ahead(id) { 1 } else { messages.len() });
            text += if self.morphs[id].kind == Kind::Var { "" } else { "\n" };
            add(&mut text, at_once);
            postponed += if later.is_empty() { "" } else { "\n" };
            add(&mut postponed, later);
        }
        text + &postponed
    }
}

pub(crate) fn write(engine: &mut Engine, words: &mut Arguments<'_>) -> Outcome {
    engine.forbid(STORED)?;
    if engine.leaves_scores {
        engine.queue(Task::Emit(Output::WriteScore(words.file())));
        return Ok(());
    }
    write_file(&words.file(), engine.score().as_bytes(), words.surroundings)
}
