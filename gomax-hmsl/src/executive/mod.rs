//! The polymorphous executive: what runs when.

mod actions;
mod groups;
mod notes;
mod passes;
mod place;
mod players;
mod read_ahead;
mod translation;

pub(crate) use actions::{ActionTable, DEFAULT_PRIORITY_WEIGHTS, Perform};
pub(crate) use notes::{Key, Note, NoteId, Notes};
pub(crate) use passes::Run;
pub(crate) use place::Place;

use crate::{
    Engine, Output, Tick,
    engine::{Scene, Task},
};

/// What can be due, in its order at one tick.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Event {
    NoteOff,
    Morph,
    Poll,
}

impl Engine {
    pub(crate) fn next_due(&self) -> Option<(Tick, Event)> {
        let note_off = self.notes.next_end().map(|(due, _)| (due, Event::NoteOff));
        let morph = self.agenda.first().map(|&(due, _)| (due, Event::Morph));
        let poll = self.table.next_poll(self.clock.now).map(|due| (due, Event::Poll));
        [note_off, morph, poll].into_iter().flatten().min()
    }

    /// Runs the next event within the clock's reach, and queues itself after it.
    pub(crate) fn run_due(&mut self) -> Option<Output> {
        if self.is_overrun() && !self.agenda.is_empty() {
            self.halt();
        }
        let next = self.next_due().filter(|&(due, _)| due <= self.clock.reach);
        let tick = next.map_or(self.clock.reach, |(due, _)| due);
        if tick > self.clock.now {
            self.clock.now = tick;
            self.restart_count();
            self.read_ahead(tick);
        }
        self.scene = Scene::default();
        let mut output = None;
        match next {
            Some((_, Event::NoteOff)) => output = self.notes.next_end().and_then(|note| self.release(note)),
            Some((due, Event::Morph)) => self.wake_first(due),
            Some((_, Event::Poll)) => self.poll_next(),
            None => {
                self.table.close_tick(tick);
                return None;
            }
        }
        self.queue(Task::RunDue);
        output
    }

    /// Ends every run, and leaves the notes.
    fn halt(&mut self) {
        self.agenda.clear();
        self.morphs.iter_mut().for_each(|morph| morph.run = None);
    }

    pub(crate) fn stop_everything(&mut self) {
        self.halt();
        self.table.is_paused = true;
        self.release_notes(|_| true);
    }
}
