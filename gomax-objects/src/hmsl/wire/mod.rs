//! What `[hmsl]` and its views tell one another under their name.
//!
//! A view asks for just what it shows, and only after word of a change. So an `[hmsl]` that nobody looks at does
//! nothing for views, and a large score costs no more than a small one. Every view hears every report.

mod packing;
mod report;

use packing::Wired;
pub(crate) use report::{Entry, Look, Report, Summary};

use crate::{Atom, atoms::symbol};

/// From a view.
pub(crate) enum Request {
    Look(Look),
    /// A message that is not to be undone.
    Do(Vec<Atom>),
    /// A message that is part of a gesture.
    Edit(Vec<Atom>),
    /// The gesture is over.
    Commit,
    Undo,
    Redo,
}

/// To the views.
pub(crate) enum Notice {
    Changed,
    /// Another engine, or none, has the name now.
    Rebound,
    Failed(String),
    Part(Vec<Atom>),
    /// A report is whole.
    End,
}

fn message(selector: &str, rest: &[Atom]) -> Vec<Atom> {
    [&[symbol(selector)], rest].concat()
}

impl Request {
    pub fn message(&self) -> Vec<Atom> {
        match self {
            Self::Look(look) => {
                let mut atoms = message("look", &[]);
                look.clone().put(&mut atoms);
                atoms
            }
            Self::Do(rest) => message("do", rest),
            Self::Edit(rest) => message("edit", rest),
            Self::Commit => message("commit", &[]),
            Self::Undo => message("undo", &[]),
            Self::Redo => message("redo", &[]),
        }
    }

    pub(super) fn from_message(message: &[Atom]) -> Option<Self> {
        let (Atom::Symbol(selector), mut rest) = message.split_first()? else { return None };
        Some(match selector.as_str() {
            "look" => Self::Look(Look::take(&mut rest)?),
            "do" => Self::Do(rest.into()),
            "edit" => Self::Edit(rest.into()),
            "commit" => Self::Commit,
            "undo" => Self::Undo,
            "redo" => Self::Redo,
            _ => return None,
        })
    }
}

impl Notice {
    pub(super) fn message(&self) -> Vec<Atom> {
        match self {
            Self::Changed => message("changed", &[]),
            Self::Rebound => message("rebound", &[]),
            Self::Failed(cause) => message("failed", &[symbol(cause)]),
            Self::Part(atoms) => message("part", atoms),
            Self::End => message("end", &[]),
        }
    }

    pub fn from_message(message: &[Atom]) -> Option<Self> {
        let (Atom::Symbol(selector), rest) = message.split_first()? else { return None };
        Some(match selector.as_str() {
            "changed" => Self::Changed,
            "rebound" => Self::Rebound,
            "failed" => Self::Failed(rest.first()?.to_string()),
            "part" => Self::Part(rest.into()),
            "end" => Self::End,
            _ => return None,
        })
    }
}
