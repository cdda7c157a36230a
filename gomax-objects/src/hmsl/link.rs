//! What `[hmsl]` and its views tell one another. A view asks for just what it shows, so a large score costs no more
//! than a small one.

use std::sync::Arc;

use gomax_hmsl::{Activity, Engine, Kind, Placing, Sheet};

use crate::{Atom, document::Status, undo::Direction};

/// From a view.
#[derive(Clone)]
pub(crate) enum Request {
    Look(Look),
    /// A message that is not to be undone.
    Do(Vec<Atom>),
    /// A message that is part of a gesture.
    Edit(Vec<Atom>),
    /// The gesture is over.
    Commit,
    Travel(Direction),
    Revert,
}

/// To the views: why a message from one of them has failed.
pub(crate) struct Failed(pub String);

/// What a view shows, and the revisions that it has of that.
#[derive(Clone)]
pub(crate) struct Look {
    pub outline: Option<u32>,
    pub activities: Vec<String>,
    pub sheets: Vec<(String, Option<u32>)>,
    pub wants_placings: bool,
}

/// What does not belong to one morph.
#[derive(Clone)]
pub(crate) struct Summary {
    /// The messages that set the rate, `perform` and `parser`.
    pub settings: Vec<Vec<Atom>>,
    pub is_paused: bool,
    pub can_undo: bool,
    pub can_redo: bool,
    pub document: Status,
}

/// A morph's name, kind and members.
pub(crate) type Entry = (String, (Kind, Vec<String>));

/// The answer to a [`Look`]. The outline and the sheets, with their revisions, are there only if they are news.
pub(crate) struct Report {
    pub summary: Summary,
    pub outline: Option<(u32, Arc<[Entry]>)>,
    pub activities: Vec<(String, Activity)>,
    pub sheets: Vec<(u32, Arc<Sheet>)>,
    pub placings: Option<Vec<Placing>>,
}

impl Report {
    pub fn of(engine: &Engine, look: &Look, summary: Summary) -> Self {
        let entry = |(name, kind, members): (&str, _, Vec<&str>)| {
            (name.into(), (kind, members.into_iter().map(String::from).collect()))
        };
        let sheet = |(name, known): &(String, Option<u32>)| {
            let revision = Some(engine.activity(name)?.revision).filter(|&revision| Some(revision) != *known)?;
            Some((revision, engine.sheet(name)?.into()))
        };
        let activity = |name: &String| Some((name.clone(), engine.activity(name)?));
        let outline = Some(engine.outline_revision()).filter(|&revision| Some(revision) != look.outline);
        Self {
            summary,
            outline: outline.map(|revision| (revision, engine.outline().map(entry).collect())),
            activities: look.activities.iter().filter_map(activity).collect(),
            sheets: look.sheets.iter().filter_map(sheet).collect(),
            placings: look.wants_placings.then(|| engine.placings().into()),
        }
    }
}
