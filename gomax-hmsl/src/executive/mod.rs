//! The polymorphous executive: what runs when.

mod actions;
mod groups;
mod notes;
mod passes;
mod players;
mod translation;

use std::{cmp::Ordering, sync::Arc};

pub(crate) use actions::{ActionTable, DEFAULT_PRIORITY_WEIGHTS, Perform};
pub(crate) use notes::{Key, Note, NoteId, Notes};
pub(crate) use passes::Run;

use crate::{
    Engine, Output, Tick,
    engine::{Scene, Task},
    morph::Id,
};

/// Where one run of a morph lies: each morph from the top of its hierarchy down to it, with the number of its launch.
///
/// Places are ordered as their events are at one tick: depth first, and a group after all that it has launched.
#[derive(Clone)]
pub(crate) struct Place(Arc<[(u64, Id)]>);

impl Place {
    fn new(parent: Option<&Self>, launch: u64, morph: Id) -> Self {
        Self(parent.map_or(&[][..], |parent| &parent.0).iter().copied().chain([(launch, morph)]).collect())
    }

    fn morph(&self) -> Id {
        self.0[self.0.len() - 1].1
    }

    fn parent(&self) -> Option<Id> {
        self.0.iter().nth_back(1).map(|&(_, parent)| parent)
    }

    fn is_under(&self, morph: Id) -> bool {
        self.0.iter().any(|&(_, above)| above == morph)
    }
}

impl Ord for Place {
    fn cmp(&self, other: &Self) -> Ordering {
        let mut launches = self.0.iter().zip(other.0.iter()).map(|(ours, theirs)| ours.0.cmp(&theirs.0));
        launches.find(|order| order.is_ne()).unwrap_or_else(|| other.0.len().cmp(&self.0.len()))
    }
}

impl PartialOrd for Place {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Place {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Place {}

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
