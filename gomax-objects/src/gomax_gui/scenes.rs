//! A map with its history, and what its file holds.

use std::path::PathBuf;

use super::{map::Map, reader::Reading};
use crate::{
    gomax::link::Text,
    undo::{Direction, History},
};

/// What the user must decide.
pub enum Question {
    /// Whether to go on with the work in the spare file.
    Restore(Map),
    /// Whether to write over a file, and what is the matter with it.
    Overwrite(PathBuf, &'static str),
}

#[derive(Default)]
pub struct Scenes {
    pub map: Map,
    /// What the file held when it was last read or written.
    pub saved: Option<Reading>,
    /// The last text that had something which a map cannot hold, with its map. It comes back when that map does.
    pub by_hand: Option<(Map, Text)>,
    pub history: History<Map>,
    pub question: Option<Question>,
}

impl Scenes {
    pub fn is_saved(&self) -> bool {
        self.saved.as_ref().map_or(self.map.scenes.is_empty(), |saved| saved.map == self.map)
    }

    /// The text with edits by hand that plays for the present map, if one does.
    pub fn text_by_hand(&self) -> Option<&Text> {
        self.by_hand.as_ref().filter(|(map, _)| *map == self.map).map(|(_, text)| text)
    }

    /// Shows what the agent plays. If there were scenes, that can be undone.
    pub fn follow(&mut self, map: Map) {
        if self.map.scenes.is_empty() {
            self.map = map;
        } else {
            self.replace(map);
        }
    }

    /// Takes another map in a way that can be undone, and returns whether it differs.
    pub fn replace(&mut self, map: Map) -> bool {
        let differs = map != self.map;
        if differs {
            self.history.record(std::mem::replace(&mut self.map, map));
        }
        differs
    }

    /// Undoes or redoes, and returns whether there was anything to.
    pub fn travel(&mut self, direction: Direction) -> bool {
        self.history.travel(direction).map(|other| std::mem::swap(other, &mut self.map)).is_some()
    }

    /// Fails while a change would take the place of the work in the spare file.
    pub fn ensure_open(&self) -> Result<(), String> {
        match self.question {
            Some(Question::Restore(_)) => Err("there is unsaved work from before; restore or discard it first".into()),
            _ => Ok(()),
        }
    }
}
