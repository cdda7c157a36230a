//! The engine: all state, and the stack of what is still to be done.

mod clock;
mod dispatch;
mod machine;
mod repeats;
mod runaway;

use std::collections::BTreeSet;

pub(crate) use clock::{Clock, Pace};
use gomax_core::Dice;
pub(crate) use machine::{Scene, Source, Task};

use crate::{
    Atom, Failure, Placing, Tick,
    executive::{ActionTable, Key, Notes, Place},
    midi::{Capture, Take},
    morph::{Id, Library, Shape},
};

/// Something for the patch.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Output {
    /// For the left outlet. A velocity of 0 ends the note.
    #[allow(missing_docs, reason = "as in MIDI, with channels from 1")]
    Note { pitch: f64, velocity: f64, channel: u32 },
    /// Any other message for the left outlet.
    Music(Vec<Atom>),
    /// A message for the right outlet.
    Status(Vec<Atom>),
    /// A message, a step or an event has failed.
    Failed(Failure),
    /// [`Surroundings::write_array`](crate::Surroundings::write_array) has been called. A host that has put the
    /// writing off must do it now.
    ArrayWritten,
    /// Views are to find this engine under a new name, or under none.
    Bind(Option<String>),
    /// After [`Engine::leave_scores_to_caller`]: `read` asks for the score of this name.
    ReadScore(String),
    /// The same for `write`.
    WriteScore(String),
    /// A line for the console about something that was done all the same.
    Warning(String),
}

/// A set of morphs and the executive that plays them.
///
/// After each [`receive`](Self::receive), [`wake`](Self::wake) or [`silence`](Self::silence), call
/// [`next_output`](Self::next_output) until it gives nothing. An output may be answered with another such round
/// before the next is asked for. Times are in ms since the engine was made.
pub struct Engine {
    pub(crate) morphs: Library,
    pub(crate) clock: Clock,
    pub(crate) dice: Dice,
    /// When each running morph is next due.
    pub(crate) agenda: BTreeSet<(Tick, Place)>,
    /// How often morphs have been set going.
    pub(crate) launches: u64,
    pub(crate) notes: Notes,
    pub(crate) table: ActionTable,
    pub(crate) has_parser: bool,
    /// The last `note` that came in.
    pub(crate) heard: Key,
    pub(crate) takes: Vec<(Id, Take)>,
    pub(crate) capture: Option<Capture>,
    /// See [`Engine::supply_import`].
    pub(crate) import: Option<(String, crate::Import)>,
    pub(crate) clipboard: Option<Shape>,
    /// What the last `space` answered.
    pub(crate) space: Vec<Placing>,
    pub(crate) has_stamps: bool,
    pub(crate) stamped: Option<Tick>,
    pub(crate) scene: Scene,
    pub(crate) repeats: repeats::Repeats,
    pub(crate) leaves_scores: bool,
    /// The morphs that a score has replaced, for the caller to free.
    pub(crate) retired: Option<Library>,
    machine: machine::Machine,
    tally: runaway::Tally,
}

impl Engine {
    /// An engine with no morphs, whose chance follows `seed`.
    pub fn new(seed: u64) -> Self {
        Self {
            morphs: Library::default(),
            clock: Clock::default(),
            dice: Dice::new(seed),
            agenda: BTreeSet::new(),
            launches: 0,
            notes: Notes::default(),
            table: ActionTable::default(),
            has_parser: true,
            heard: Key::default(),
            takes: Vec::new(),
            capture: None,
            import: None,
            clipboard: None,
            space: Vec::new(),
            has_stamps: false,
            stamped: None,
            scene: Scene::default(),
            machine: machine::Machine::default(),
            tally: runaway::Tally::default(),
            repeats: repeats::Repeats::default(),
            leaves_scores: false,
            retired: None,
        }
    }

    /// Takes a message. What was due before it comes first, and what it makes due comes after.
    pub fn receive(&mut self, ms: f64, message: Vec<Atom>) {
        self.begin(ms, Some(Task::Message(message, Source::Patch)));
    }

    /// Runs what is due, after [`alarm`](Self::alarm).
    pub fn wake(&mut self, ms: f64) {
        self.begin(ms, None);
    }

    /// Ends every note, even in the middle of other work, and lets no answer start another. The morphs play on.
    pub fn silence(&mut self) {
        self.open_round(|engine| {
            engine.notes.is_muted = true;
            engine.release_notes(|_| true);
            engine.queue(Task::Unmute);
        });
    }

    /// When it is next to be woken, if ever.
    pub fn alarm(&self) -> Option<f64> {
        self.clock.time_of(self.next_due()?.0)
    }

    /// Whether an output is out, so that a message would be an answer to it.
    pub fn is_busy(&self) -> bool {
        self.machine.rounds > 0
    }

    pub(crate) fn begin(&mut self, ms: f64, message: Option<Task>) {
        let is_answer = self.is_busy();
        self.open_round(|engine| {
            if is_answer {
                return message.into_iter().for_each(|message| engine.queue(message));
            }
            engine.clock.follow(ms);
            engine.restart_count();
            engine.queue(Task::RunDue);
            if let Some(message) = message {
                engine.queue(message);
                engine.queue(Task::RunDue);
            }
        });
    }
}
