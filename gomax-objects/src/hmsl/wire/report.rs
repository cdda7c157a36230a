//! What a view asks to see, and what it gets.

use gomax_hmsl::{Activity, Engine, Kind, Placing, Sheet};

use super::{
    Notice,
    packing::{REVISIONS, Wired, record},
};
use crate::Atom;

/// The most atoms in one message, which every host can carry.
const PART: usize = 1000;

record! {
    /// What a view shows, and the revisions that it has of that.
    Look {
        outline: Option<u32>,
        activities: Vec<String>,
        sheets: Vec<(String, Option<u32>)>,
        wants_placings: bool,
    }
}

record! {
    /// What does not belong to one morph.
    Summary {
        /// The messages that set the rate, `perform` and `parser`.
        settings: Vec<Vec<Atom>>,
        is_paused: bool,
        can_undo: bool,
        can_redo: bool,
    }
}

/// A morph's name, kind and members.
pub(crate) type Entry = (String, (Kind, Vec<String>));

record! {
    /// The answer to a [`Look`]. The outline, with its revision, and the placings are there once or not at all.
    Report {
        summary: Summary,
        outline: Vec<(u32, Vec<Entry>)>,
        activities: Vec<(String, Activity)>,
        sheets: Vec<(u32, Sheet)>,
        placings: Vec<Vec<Placing>>,
    }
}

impl Report {
    pub fn of(engine: &Engine, look: &Look, [undoable, redoable]: [usize; 2]) -> Self {
        let is_news = |known: Option<u32>, revision: &u32| known != Some(revision % REVISIONS);
        let entry = |(name, kind, members): (&str, _, Vec<&str>)| {
            (name.into(), (kind, members.into_iter().map(String::from).collect()))
        };
        let sheet = |(name, known): &(String, _)| {
            Some((Some(engine.activity(name)?.revision).filter(|it| is_news(*known, it))?, engine.sheet(name)?))
        };
        let outline = Some(engine.outline_revision()).filter(|revision| is_news(look.outline, revision));
        Self {
            summary: Summary {
                settings: engine.settings(),
                is_paused: engine.is_paused(),
                can_undo: undoable > 0,
                can_redo: redoable > 0,
            },
            outline: outline.map(|revision| (revision, engine.outline().map(entry).collect())).into_iter().collect(),
            activities: look
                .activities
                .iter()
                .filter_map(|name| Some((name.clone(), engine.activity(name)?)))
                .collect(),
            sheets: look.sheets.iter().filter_map(sheet).collect(),
            placings: look.wants_placings.then(|| engine.placings().into()).into_iter().collect(),
        }
    }

    pub fn notices(self) -> Vec<Notice> {
        let mut atoms = Vec::new();
        self.put(&mut atoms);
        atoms.chunks(PART).map(|part| Notice::Part(part.into())).chain([Notice::End]).collect()
    }

    /// From all of its parts.
    pub fn from_atoms(mut atoms: &[Atom]) -> Option<Self> {
        Self::take(&mut atoms)
    }
}
