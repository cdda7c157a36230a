//! Where one run of a morph lies in its hierarchy.

use std::{cmp::Ordering, sync::Arc};

use crate::morph::Id;

/// Places are ordered as their events are at one tick: depth first, and a group after all that it has launched.
#[derive(Clone)]
pub(crate) struct Place {
    /// Each morph from the top of the hierarchy down to this one, with the number of its launch.
    rungs: Arc<[(u64, Id)]>,
    /// The first two of those numbers, which mostly settle the order without a trip to memory.
    head: [u64; 2],
}

impl Place {
    pub(super) fn new(parent: Option<&Self>, launch: u64, morph: Id) -> Self {
        let above = parent.map_or(&[][..], |parent| &parent.rungs);
        let rungs: Arc<[_]> = above.iter().copied().chain([(launch, morph)]).collect();
        Self { head: [0, 1].map(|depth| rungs.get(depth).map_or(u64::MAX, |&(launch, _)| launch)), rungs }
    }

    pub(super) fn morph(&self) -> Id {
        self.rungs[self.rungs.len() - 1].1
    }

    pub(super) fn parent(&self) -> Option<Id> {
        self.rungs.iter().nth_back(1).map(|&(_, parent)| parent)
    }

    pub(super) fn is_under(&self, morph: Id) -> bool {
        self.rungs.iter().any(|&(_, above)| above == morph)
    }
}

impl Ord for Place {
    fn cmp(&self, other: &Self) -> Ordering {
        self.head.cmp(&other.head).then_with(|| {
            let mut launches = self.rungs.iter().zip(other.rungs.iter()).map(|(ours, theirs)| ours.0.cmp(&theirs.0));
            launches.find(|order| order.is_ne()).unwrap_or_else(|| other.rungs.len().cmp(&self.rungs.len()))
        })
    }
}

impl PartialOrd for Place {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Place {
    /// No two launches have one number, so equal places are copies of one another.
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.rungs, &other.rungs)
    }
}

impl Eq for Place {}
