//! The landmarks that each state's estimate was made of, kept for its successors.

use alloc::vec::Vec;
use core::ops::Range;

use super::relaxed_task::Lists;

/// Past this many numbers in all, no more states are remembered.
const MOST_ENTRIES: u64 = 8 << 20;

#[derive(Debug)]
pub(super) struct LandmarkStore {
    /// For each landmark: its relaxed operators, the actions of those in rising order, and its share of their costs.
    pub operators: Lists,
    actions: Lists,
    pub costs: Vec<u32>,
    /// For each state, where in `members` its landmarks are.
    states: Vec<Range<u32>>,
    members: Vec<u32>,
}

impl LandmarkStore {
    pub fn new() -> Self {
        Self {
            operators: Lists::new(),
            actions: Lists::new(),
            costs: Vec::new(),
            states: Vec::new(),
            members: Vec::new(),
        }
    }

    pub fn has_room(&self) -> bool {
        self.operators.total() + self.actions.total() + self.members.len() as u64 <= MOST_ENTRIES
    }

    /// Gives the new landmark's number.
    pub fn add(&mut self, operators: &[u32], actions: impl Iterator<Item = u32>, cost: u32) -> u32 {
        let mut actions: Vec<_> = actions.collect();
        actions.sort_unstable();
        actions.dedup();
        self.operators.push(operators.iter().copied());
        self.actions.push(actions);
        self.costs.push(cost);
        self.costs.len() as u32 - 1
    }

    pub fn remember(&mut self, state: u32, landmarks: &[u32]) {
        self.states.resize(self.states.len().max(state as usize + 1), 0..0);
        let start = self.members.len() as u32;
        self.members.extend(landmarks);
        self.states[state as usize] = start..self.members.len() as u32;
    }

    /// The landmarks of `state` that `action` has no part in. They are landmarks after it too.
    pub fn surviving(&self, state: u32, action: u32) -> impl Iterator<Item = u32> {
        let range = self.states.get(state as usize).map_or(0..0, |range| range.start as usize..range.end as usize);
        self.members[range]
            .iter()
            .copied()
            .filter(move |&landmark| self.actions.get(landmark).binary_search(&action).is_err())
    }
}
