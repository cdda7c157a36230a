//! What views edit: undo and redo, and what differs from the file.
//!
//! A gesture's morphs are compared before and after it, so every message can be undone with no inverse of its own,
//! and what the music changes between gestures is left alone.

use std::collections::{BTreeSet, HashMap};

use gomax_hmsl::{Engine, Kind, Sheet};
use gomax_text::same_name;

use super::{Reply, score::is_one_of};
use crate::{
    Atom,
    undo::{Direction, History},
};

type Messages = Vec<Vec<Atom>>;

/// What the rate, `perform` and `parser` are called among the edits. No morph can have this name.
const SETTINGS: &str = "the settings";

/// The verbs that give a shape its points whatever it had.
const REFILLS: &[&str] = &["fromarray", "import", "randomize", "record", "scramble"];

/// A morph, or the settings, at one time.
#[derive(PartialEq)]
enum Version {
    Morph(Option<Sheet>),
    Settings(Messages),
}

impl Version {
    fn of(engine: &Engine, name: &str) -> Self {
        if name == SETTINGS { Self::Settings(engine.settings()) } else { Self::Morph(engine.sheet(name)) }
    }

    /// The messages that turn this into `other`.
    fn changes(&self, other: &Self) -> Messages {
        match (self, other) {
            (Self::Morph(old), Self::Morph(new)) => Sheet::changes(old.as_ref(), new.as_ref()),
            (Self::Settings(old), Self::Settings(new)) => new.iter().filter(|it| !old.contains(it)).cloned().collect(),
            _ => Vec::new(),
        }
    }
}

struct Gesture {
    names: Vec<String>,
    backward: Messages,
    forward: Messages,
}

#[derive(Default)]
pub(super) struct Edits {
    /// What was there before the present gesture, in the order in which it was touched.
    before: Vec<(String, Version)>,
    history: History<Gesture>,
    /// What each was before its first edit since the file was read or written, as far as that is known.
    originals: HashMap<String, Version>,
    /// Those that are to be compared with their originals once the engine is at rest.
    touched: BTreeSet<String>,
    /// While a patch that holds the score is loading: the edited morphs as it holds them.
    restored: Vec<(String, Version)>,
    /// The others that it has sent a message to, as they were. Nothing stands for one that it has made anew.
    guarded: Vec<(String, Option<Sheet>)>,
}

impl Edits {
    /// For a score from a patch that is loading, in which these have been edited.
    pub fn restored(engine: &Engine, names: &BTreeSet<String>) -> Self {
        let restored = names.iter().map(|name| (name.clone(), Version::of(engine, name))).collect();
        Self { restored, ..Self::default() }
    }

    /// Notes the morph that a message from a `[loadbang]` is for. The patch's copy has had that message already, so
    /// an `add` or a `transpose` must not count again. A morph that the message makes or fills anew is left to it.
    pub fn guard(&mut self, engine: &Engine, message: &[Atom]) {
        let (name, is_kept) = match message {
            [Atom::Symbol(name), ..] if engine.activity(name).is_some() => (name, !is_one_of(message.get(1), REFILLS)),
            [Atom::Symbol(kind), Atom::Symbol(name), ..] if Kind::ALL.iter().any(|it| it.name() == kind) => {
                (name, false)
            }
            _ => return,
        };
        if !self.guarded.iter().any(|(known, _)| known == name) && !self.restored.iter().any(|(known, _)| known == name)
        {
            self.guarded.push((name.clone(), engine.sheet(name).filter(|_| is_kept)));
        }
    }

    /// Once the patch has loaded: the messages that bring back what a `[loadbang]` has overwritten or done twice.
    pub fn settle(&mut self, engine: &Engine) -> Messages {
        for (name, old) in self.guarded.drain(..) {
            if let Some((mut new, old)) = engine.sheet(&name).zip(old) {
                new.items = old.items;
                new.tendencies = old.tendencies;
                self.restored.push((name, Version::Morph(Some(new))));
            }
        }
        self.restored.drain(..).flat_map(|(name, edited)| Version::of(engine, &name).changes(&edited)).collect()
    }

    pub fn can(&self, direction: Direction) -> bool {
        self.history.can(direction)
    }

    /// Remembers what `message` is about to change.
    pub fn note(&mut self, engine: &Engine, message: &[Atom]) {
        let names = match message {
            [Atom::Symbol(name), ..] if engine.activity(name).is_some() => vec![name.as_str()],
            [Atom::Symbol(command), Atom::Symbol(name), ..] if command.eq_ignore_ascii_case("delete") => {
                [engine.users(name), vec![name]].concat()
            }
            [_, Atom::Symbol(name), ..] => vec![name.as_str()],
            _ => Vec::new(),
        };
        for name in [SETTINGS].into_iter().chain(names) {
            if !self.before.iter().any(|(known, _)| same_name(known, name)) {
                self.before.push((name.into(), Version::of(engine, name)));
            }
        }
    }

    /// Ends the present gesture.
    pub fn commit(&mut self, engine: &Engine, reply: &Reply<'_>) {
        let (mut names, mut backward, mut forward) = (Vec::new(), Vec::new(), Vec::new());
        let edited = reply.document_status().edits;
        for (name, old) in std::mem::take(&mut self.before) {
            let new = Version::of(engine, &name);
            let is_recording = matches!(&new, Version::Morph(Some(sheet)) if sheet.dimensions() > 0)
                && engine.activity(&name).is_some_and(|activity| activity.is_running);
            if new != old {
                backward.push(new.changes(&old));
                forward.extend(old.changes(&new));
                names.push(name.clone());
            }
            if is_recording {
                // It goes on changing, with no further gesture.
                self.originals.remove(&name);
                self.touched.insert(name);
            } else if new != old && !edited.contains(&name) {
                self.originals.insert(name, old);
            }
        }
        if !forward.is_empty() {
            self.touched.extend(names.iter().cloned());
            self.history.record(Gesture { names, backward: backward.into_iter().rev().flatten().collect(), forward });
        }
    }

    /// The messages that undo or redo a gesture.
    pub fn travel(&mut self, direction: Direction, engine: &Engine, reply: &Reply<'_>) -> Messages {
        self.commit(engine, reply);
        let Some(gesture) = self.history.travel(direction) else { return Vec::new() };
        let edited = reply.document_status().edits;
        for name in gesture.names.iter().filter(|&name| !edited.contains(name)) {
            self.originals.insert(name.clone(), Version::of(engine, name));
        }
        self.touched.extend(gesture.names.iter().cloned());
        if direction == Direction::Undo { gesture.backward.clone() } else { gesture.forward.clone() }
    }

    /// Tells the document what has been edited since the last call.
    pub fn publish(&mut self, engine: &Engine, reply: &mut Reply<'_>) {
        while let Some(name) = self.touched.pop_first() {
            let differs = self.originals.get(&name).is_none_or(|original| *original != Version::of(engine, &name));
            reply.note_edit(&name, differs);
        }
    }
}
