//! Undo and redo for what views edit.
//!
//! A gesture's morphs are compared before and after it, so every message can be undone with no inverse of its own,
//! and what the music changes between gestures is left alone.

use gomax_hmsl::{Engine, Sheet};

use crate::Atom;

type Messages = Vec<Vec<Atom>>;

/// How many gestures can be undone.
const DEPTH: usize = 200;

struct Gesture {
    backward: Messages,
    forward: Messages,
}

/// What was there before the present gesture.
struct Before {
    settings: Messages,
    /// In the order in which they were touched.
    sheets: Vec<(String, Option<Sheet>)>,
}

#[derive(Default)]
pub(super) struct History {
    before: Option<Before>,
    done: Vec<Gesture>,
    undone: Vec<Gesture>,
}

fn lacking(messages: &Messages, others: &Messages) -> Messages {
    messages.iter().filter(|message| !others.contains(message)).cloned().collect()
}

impl History {
    /// How many gestures can be undone, and how many redone.
    pub fn depths(&self) -> [usize; 2] {
        [self.done.len(), self.undone.len()]
    }

    /// Remembers what `message` is about to change.
    pub fn note(&mut self, engine: &Engine, message: &[Atom]) {
        let before = self.before.get_or_insert_with(|| Before { settings: engine.settings(), sheets: Vec::new() });
        let names = match message {
            [Atom::Symbol(name), ..] if engine.activity(name).is_some() => vec![name.as_str()],
            [Atom::Symbol(command), Atom::Symbol(name), ..] if command.eq_ignore_ascii_case("delete") => {
                [engine.users(name), vec![name]].concat()
            }
            [_, Atom::Symbol(name), ..] => vec![name.as_str()],
            _ => Vec::new(),
        };
        for name in names {
            if !before.sheets.iter().any(|(known, _)| known == name) {
                before.sheets.push((name.into(), engine.sheet(name)));
            }
        }
    }

    /// Ends the present gesture.
    pub fn commit(&mut self, engine: &Engine) {
        let Some(before) = self.before.take() else { return };
        let settings = engine.settings();
        let (mut backward, mut forward) =
            (vec![lacking(&before.settings, &settings)], lacking(&settings, &before.settings));
        for (name, old) in before.sheets {
            let new = engine.sheet(&name);
            backward.push(Sheet::changes(new.as_ref(), old.as_ref()));
            forward.extend(Sheet::changes(old.as_ref(), new.as_ref()));
        }
        if !forward.is_empty() {
            self.done.push(Gesture { backward: backward.into_iter().rev().flatten().collect(), forward });
            self.done.drain(..self.done.len().saturating_sub(DEPTH));
            self.undone.clear();
        }
    }

    pub fn undo(&mut self, engine: &Engine) -> Messages {
        self.commit(engine);
        let Some(gesture) = self.done.pop() else { return Vec::new() };
        let messages = gesture.backward.clone();
        self.undone.push(gesture);
        messages
    }

    pub fn redo(&mut self, engine: &Engine) -> Messages {
        self.commit(engine);
        let Some(gesture) = self.undone.pop() else { return Vec::new() };
        let messages = gesture.forward.clone();
        self.done.push(gesture);
        messages
    }
}
