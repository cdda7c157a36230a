//! The notes that are sounding.
//!
//! A note is in the table from when its start goes out until its end does, whatever the patch does in between.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::Place;
use crate::{Engine, Output, Tick, engine::Task, morph::Id};

/// The numbers of a `note` message.
#[derive(Clone, Copy, Default)]
pub(crate) struct Key {
    pub pitch: f64,
    pub velocity: f64,
    pub channel: u32,
}

impl Key {
    /// Pitches are the same if a host cannot tell them apart.
    pub fn voice(self) -> u64 {
        u64::from((self.pitch as f32 + 0.0).to_bits()) << 32 | u64::from(self.channel)
    }
}

pub(crate) struct Note {
    pub key: Key,
    pub end: Tick,
    /// Who played it, if that was part of a hierarchy.
    pub place: Option<Place>,
    /// Whether it is not to start if that run has been stopped meanwhile.
    pub is_of_run: bool,
}

/// When a note is to end, and how many were struck before it.
pub(crate) type NoteId = (Tick, u64);

#[derive(Default)]
pub(crate) struct Notes {
    by_end: BTreeMap<NoteId, (Key, Option<Place>)>,
    by_voice: HashMap<u64, NoteId>,
    struck: u64,
    pub is_muted: bool,
}

impl Notes {
    pub(super) fn next_end(&self) -> Option<NoteId> {
        self.by_end.first_key_value().map(|(&id, _)| id)
    }
}

impl Engine {
    /// Starts a note unless it is a rest, with its pitch put through `gamut`.
    pub(crate) fn sound(&mut self, note: Note, gamut: Option<Id>) {
        if note.key.velocity <= 0.0 {
            return;
        }
        let Some(gamut) = gamut else { return self.queue(Task::Strike(note)) };
        let outcome = self.translate(gamut, note.key.pitch, move |engine, pitch| {
            engine.queue(Task::Strike(Note { key: Key { pitch, ..note.key }, ..note }));
            Ok(())
        });
        outcome.unwrap_or_else(|failure| self.report(failure));
    }

    pub(crate) fn strike(&mut self, note: Note) -> Option<Output> {
        if self.notes.is_muted || note.is_of_run && !note.place.as_ref().is_some_and(|place| self.is_alive(place)) {
            return None;
        }
        if self.needs_stamp() {
            return self.stamp(Task::Strike(note));
        }
        let id = (note.end, self.notes.struck);
        let sounding = *self.notes.by_voice.entry(note.key.voice()).or_insert(id);
        if sounding != id {
            self.queue(Task::Strike(note));
            return self.release(sounding);
        }
        self.notes.struck += 1;
        self.notes.by_end.insert(id, (note.key, note.place));
        Some(self.send_note(note.key))
    }

    pub(crate) fn release(&mut self, id: NoteId) -> Option<Output> {
        if self.needs_stamp() && self.notes.by_end.contains_key(&id) {
            return self.stamp(Task::Release(id));
        }
        let (key, _) = self.notes.by_end.remove(&id)?;
        self.notes.by_voice.remove(&key.voice());
        Some(self.send_note(Key { velocity: 0.0, ..key }))
    }

    fn send_note(&mut self, key: Key) -> Output {
        if let Some(capture) = &mut self.capture {
            capture.note(self.clock.now, key);
        }
        Output::Note { pitch: key.pitch, velocity: key.velocity, channel: key.channel }
    }

    /// Ends the notes that were played from the places that are `chosen`, oldest first.
    pub(crate) fn release_notes(&mut self, chosen: impl Fn(Option<&Place>) -> bool) {
        let notes = self.notes.by_end.iter().filter(|(_, (_, place))| chosen(place.as_ref()));
        let mut ids: Vec<_> = notes.map(|(&id, _)| id).collect();
        ids.sort_unstable_by_key(|&(_, age)| age);
        ids.into_iter().for_each(|id| self.queue(Task::Release(id)));
    }
}
