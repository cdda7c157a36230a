//! The states that an optimal search has visited, with what it knows of each.

use alloc::vec::Vec;

use super::Part;
use crate::states::StateSet;

/// A lower bound on the cost from a state to the goal, or nothing if there is no way. It adds up its work.
pub(super) trait Estimate: FnMut(&[u64], &mut u64) -> Option<u64> {}

impl<F: FnMut(&[u64], &mut u64) -> Option<u64>> Estimate for F {}

const DEAD_END: u32 = u32::MAX;

/// Packed, since padding would be a tenth of a search's memory.
#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed(4))]
pub(super) struct Node {
    /// The cost of the cheapest way here that is known.
    pub cost: u64,
    /// 0 in a goal state and only there.
    estimate: u32,
}

impl Node {
    pub fn estimate(self) -> Option<u32> {
        (self.estimate != DEAD_END).then_some(self.estimate)
    }
}

#[derive(Debug)]
pub(super) struct Space {
    pub states: StateSet,
    pub nodes: Vec<Node>,
}

impl Space {
    /// The number of the start state.
    pub const START: u32 = 0;

    pub fn new(part: &Part, estimate: &mut impl Estimate, work: &mut u64) -> Self {
        let mut space = Self { states: StateSet::new(part.start.len()), nodes: Vec::new() };
        space.visit(part, &part.start, estimate, work).1.cost = 0;
        space
    }

    /// The state's number and node. A new node has the greatest cost.
    #[inline]
    pub fn visit(
        &mut self,
        part: &Part,
        state: &[u64],
        estimate: &mut impl Estimate,
        work: &mut u64,
    ) -> (u32, &mut Node) {
        *work += 2 * self.states.lookup_work();
        let (number, is_new) = self.states.insert(state);
        if is_new {
            let estimate = match part.target.holds(state) {
                true => 0,
                false => estimate(state, work)
                    .map_or(DEAD_END, |cost| cost.max(part.least_cost).min(u64::from(DEAD_END - 1)) as u32),
            };
            self.nodes.push(Node { cost: u64::MAX, estimate });
        }
        (number, &mut self.nodes[number as usize])
    }
}
