//! What `[gomax]` and its views tell one another.

use std::{
    any::Any,
    path::PathBuf,
    sync::{Arc, LazyLock},
};

use super::Progress;
use crate::{Atom, document};

/// How many facts a [`Status`] holds at most, and how many steps on each side of the present.
pub const MOST_FACTS: usize = 96;
pub const MOST_STEPS: usize = 64;

type Writer = Box<dyn FnOnce() -> Arc<str> + Send>;

/// A model's text. That of an edit is written only when it is first needed, which is usually on a worker.
#[derive(Clone)]
pub struct Text {
    text: Arc<LazyLock<Arc<str>, Writer>>,
    /// What a view has written it from, so that no view need read it.
    pub origin: Option<Arc<dyn Any + Send + Sync>>,
}

impl Text {
    pub fn new(text: &str) -> Self {
        let text: Arc<str> = text.into();
        Self { text: Arc::new(LazyLock::new(Box::new(|| text))), origin: None }
    }

    pub fn written_from<O: Any + Send + Sync>(origin: O, write: fn(&O) -> String) -> Self {
        let origin = Arc::new(origin);
        let kept = origin.clone();
        Self { text: Arc::new(LazyLock::new(Box::new(move || write(&kept).into()))), origin: Some(origin) }
    }

    pub fn get(&self) -> &Arc<str> {
        &self.text
    }
}

/// A text equals only itself and its clones.
impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.text, &other.text)
    }
}

/// A new version of the model, which keeps the state.
#[derive(Clone)]
pub struct Revision {
    pub text: Text,
    /// Whether it differs from the file, unless it is no edit but what the patch held.
    pub differs: Option<bool>,
    /// The old and the new name of a value of the first variable.
    pub renaming: Option<[String; 2]>,
    pub is_async: bool,
}

/// From a view to an agent.
pub enum Request {
    /// Asks for a [`Report`], with the controls' values even if no glide is under way.
    Look {
        wants_values: bool,
    },
    Goal(String),
    /// Ends any plan and sets a fact.
    Place(String),
    Stop,
    /// The patch has just sent this message of a control.
    Moved(Vec<Atom>),
    /// Controls were like this, which an agent that came later may not know.
    Introduce(Vec<Vec<Atom>>),
    Play(Revision),
    /// Take the file at this absolute path for the model, and keep the state.
    Load {
        path: PathBuf,
        is_async: bool,
    },
    Revert,
}

/// From an agent to its views.
pub struct Report {
    pub status: Status,
    pub model: Description,
    /// The present message of each control that has glided.
    pub values: Vec<Vec<Atom>>,
    pub is_async: bool,
    /// Whether another model is on its way, and whether that comes from a file.
    pub is_loading: bool,
    pub is_reading: bool,
}

/// Where an agent is and what it is doing. A fact is a name and a value, and a step an operator and its parameters.
#[derive(Clone, Default, PartialEq)]
pub struct Status {
    pub is_searching: bool,
    pub fact_count: usize,
    /// How many steps of the plan under way, or else of the last one, have begun and have not.
    pub begun: usize,
    pub left: usize,
    pub glide: Progress,
    pub facts: Vec<Vec<Atom>>,
    /// The first fact's value before that plan.
    pub departure: Option<Atom>,
    pub behind: Vec<Vec<Atom>>,
    pub ahead: Vec<Vec<Atom>>,
}

/// An agent's model, and where it came from.
#[derive(Clone, Default, PartialEq)]
pub struct Description {
    /// That of the model that plays.
    pub text: Option<Text>,
    pub document: document::Status,
    /// What `parse` was last given, which need not exist.
    pub wanted: Option<document::File>,
}
