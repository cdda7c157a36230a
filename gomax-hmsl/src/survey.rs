//! What a view needs to know, beyond each morph's sheet.

use crate::{Engine, Kind, morph::Body};

/// What a morph is doing.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Activity {
    /// This changes whenever its sheet may have.
    pub revision: u32,
    /// Whether it is running, or for a shape recording.
    pub is_running: bool,
    /// How often an action has responded.
    pub responses: u64,
    /// The points of a shape that players are at.
    pub points: Vec<usize>,
}

/// Where `space` has put a player.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placing {
    /// Its name.
    pub player: String,
    /// Its correlation with the origin, and with the target.
    pub correlation: [f64; 2],
    /// Its mutual information with each.
    pub information: [f64; 2],
}

impl Placing {
    /// From its parts.
    pub fn new(player: String, correlation: [f64; 2], information: [f64; 2]) -> Self {
        Self { player, correlation, information }
    }
}

impl Engine {
    /// The name and kind of each morph, oldest first, with its children or shapes.
    pub fn outline(&self) -> impl Iterator<Item = (&str, Kind, Vec<&str>)> {
        self.morphs.oldest_first().into_iter().map(|id| {
            let morph = &self.morphs[id];
            let members = morph.members.iter().map(|&member| self.morphs[member].name.as_str());
            (morph.name.as_str(), morph.kind, members.collect())
        })
    }

    /// This changes whenever the outline may have.
    pub fn outline_revision(&self) -> u32 {
        self.morphs.outline_revision
    }

    /// This changes whenever a morph may have.
    pub fn revision(&self) -> u32 {
        self.morphs.revision
    }

    /// The morphs that deleting this one would change.
    pub fn users(&self, name: &str) -> Vec<&str> {
        let users = self.morphs.id(name).map(|id| self.morphs.users(id)).unwrap_or_default();
        users.into_iter().map(|user| self.morphs[user].name.as_str()).collect()
    }

    /// What the morph of this name is doing, if there is one.
    pub fn activity(&self, name: &str) -> Option<Activity> {
        let id = self.morphs.id(name)?;
        let morph = &self.morphs[id];
        let point = |&holder| {
            let (player, run) = (&self.morphs[holder], self.morphs[holder].run.as_ref()?);
            run.point.checked_sub(1).filter(|_| player.members.get(run.member) == Some(&id))
        };
        let mut points: Vec<_> = morph.holders.keys().filter_map(point).collect();
        points.sort_unstable();
        points.dedup();
        Some(Activity {
            revision: morph.revision,
            is_running: morph.run.is_some() || self.takes.iter().any(|&(shape, _)| shape == id),
            responses: if let Body::Action(action) = &morph.body { action.responses } else { 0 },
            points,
        })
    }

    /// Whether `stop` has paused the polls.
    pub fn is_paused(&self) -> bool {
        self.table.is_paused
    }

    /// What the last `space` answered, in its order.
    pub fn placings(&self) -> &[Placing] {
        &self.space
    }
}
