//! What a view knows of its `[hmsl]`.

use std::{
    cell::RefCell,
    collections::{BTreeSet, HashMap},
    sync::Arc,
};

use gomax_hmsl::{Activity, Kind, Placing, Sheet};

use crate::{
    Atom,
    hmsl::link::{Entry, Look, Report, Summary},
};

/// How long the lamp of an action stays lit after a response, in ms.
pub(super) const FLASH_MS: f64 = 120.0;

/// What has been asked for while drawing, which is what to ask the engine for.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Wishes {
    activities: BTreeSet<String>,
    sheets: BTreeSet<String>,
    placings: bool,
}

#[derive(Default)]
pub(super) struct Mirror {
    /// Nothing unless an engine has answered.
    pub summary: Option<Summary>,
    pub entries: Arc<[Entry]>,
    places: HashMap<String, usize>,
    outline_revision: Option<u32>,
    /// Each with the time at which it last showed a new response.
    activities: HashMap<String, (Activity, f64)>,
    sheets: HashMap<String, (u32, Arc<Sheet>)>,
    placings: Vec<Placing>,
    /// The time of the last report.
    now: f64,
    pub wishes: RefCell<Wishes>,
}

impl Mirror {
    pub fn place(&self, name: &str) -> Option<usize> {
        self.places.get(name).copied()
    }

    pub fn kind(&self, name: &str) -> Option<Kind> {
        Some(self.entries[self.place(name)?].1.0)
    }

    pub fn names(&self, kind: Kind) -> Vec<&str> {
        self.entries.iter().filter(|(_, (its, _))| *its == kind).map(|(name, _)| name.as_str()).collect()
    }

    /// `chosen` if it is of this kind, or else the oldest that is.
    pub fn chosen_or_first<'a>(&'a self, chosen: &'a str, kind: Kind) -> Option<&'a str> {
        if self.kind(chosen) == Some(kind) { Some(chosen) } else { self.names(kind).first().copied() }
    }

    /// A name such as `shape2` that no morph has.
    pub fn free_name(&self, stem: &str) -> String {
        (1..).map(|number| format!("{stem}{number}")).find(|name| self.place(name).is_none()).unwrap_or_default()
    }

    pub fn sheet(&self, name: &str) -> Option<&Sheet> {
        self.wishes.borrow_mut().sheets.insert(name.into());
        self.sheets.get(name).map(|(_, sheet)| &**sheet).filter(|sheet| self.kind(name) == Some(sheet.kind))
    }

    pub fn activity(&self, name: &str) -> Option<&Activity> {
        self.wishes.borrow_mut().activities.insert(name.into());
        self.activities.get(name).map(|(activity, _)| activity)
    }

    /// Whether it is running or recording, or has just responded.
    pub fn is_lit(&self, name: &str) -> bool {
        self.activity(name).is_some_and(|it| it.is_running || self.now - self.activities[name].1 < FLASH_MS)
    }

    pub fn is_flashing(&self) -> bool {
        self.activities.values().any(|&(_, responded)| self.now - responded < FLASH_MS)
    }

    pub fn placings(&self) -> &[Placing] {
        self.wishes.borrow_mut().placings = true;
        &self.placings
    }

    /// What follows `command` in the engine's settings.
    pub fn setting(&self, command: &str) -> &[Atom] {
        let mut settings = self.summary.iter().flat_map(|summary| &summary.settings).filter_map(|it| it.split_first());
        settings.find(|(first, _)| first.to_string() == command).map_or(&[], |(_, rest)| rest)
    }

    /// Forgets all but what is wished for, and asks for that.
    pub fn look(&mut self) -> Look {
        let wishes = self.wishes.get_mut();
        self.activities.retain(|name, _| wishes.activities.contains(name));
        self.sheets.retain(|name, _| wishes.sheets.contains(name));
        let known = |name: &String| (name.clone(), self.sheets.get(name).map(|&(revision, _)| revision));
        Look {
            outline: self.outline_revision,
            activities: wishes.activities.iter().cloned().collect(),
            sheets: wishes.sheets.iter().map(known).collect(),
            wants_placings: wishes.placings,
        }
    }

    /// Takes in a report, which may have been meant for another view. Returns whether the outline is new.
    pub fn update(&mut self, report: &Report, now: f64) -> bool {
        (self.summary, self.now) = (Some(report.summary.clone()), now);
        for (name, activity) in report.activities.iter().cloned() {
            let responded = match self.activities.get(&name) {
                Some((old, _)) if old.responses != activity.responses => now,
                old => old.map_or(f64::NEG_INFINITY, |&(_, responded)| responded),
            };
            self.activities.insert(name, (activity, responded));
        }
        self.sheets.extend(report.sheets.iter().map(|entry| (entry.1.name.clone(), entry.clone())));
        if let Some(placings) = &report.placings {
            self.placings.clone_from(placings);
        }
        let Some((revision, entries)) = report.outline.clone() else { return false };
        self.places = entries.iter().zip(0..).map(|((name, _), place)| (name.clone(), place)).collect();
        (self.outline_revision, self.entries) = (Some(revision), entries);
        true
    }
}
