//! The states that an optimal search has visited, with what it knows of each.

use alloc::{boxed::Box, vec::Vec};

use fixedbitset::FixedBitSet;

use crate::{
    compile::Engine,
    heuristic::{CostlyHeuristic, DEAD_END, Query, Tables},
    registry::StateRegistry,
};

/// A costly heuristic, with a record of whether it has ever told more than the tables.
#[derive(Debug)]
pub(super) struct Costly {
    pub engine: Engine,
    pub heuristic: Box<dyn CostlyHeuristic>,
    pub has_helped: bool,
}

/// What guides one search.
pub(super) struct Heuristics<'a> {
    pub tables: &'a mut Tables,
    pub costly: Option<&'a mut Costly>,
}

/// A [`Query`] without its state.
pub(super) struct Question {
    pub origin: Option<(u32, u32)>,
    pub slack: u64,
    pub is_yes_or_no: bool,
}

impl Question {
    pub const ESTIMATE: Self = Self { origin: None, slack: DEAD_END, is_yes_or_no: false };
}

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
    /// A lower bound on the cost from here, or [`DEAD_END`].
    #[inline]
    pub fn estimate(self) -> u64 {
        if self.estimate == u32::MAX { DEAD_END } else { self.estimate.into() }
    }

    #[inline]
    pub fn raise(&mut self, estimate: u64) {
        let short = if estimate == DEAD_END { u32::MAX } else { estimate.min(u64::from(u32::MAX - 1)) as u32 };
        self.estimate = short.max(self.estimate);
    }
}

#[derive(Debug)]
pub(super) struct SearchSpace {
    pub states: StateRegistry,
    pub nodes: Vec<Node>,
    /// The states about which the costly heuristic has no more to say.
    evaluated: FixedBitSet,
}

impl SearchSpace {
    /// The number of the start state.
    pub const START: u32 = 0;

    pub fn new(start: &[u64]) -> Self {
        let mut space =
            Self { states: StateRegistry::new(start.len()), nodes: Vec::new(), evaluated: FixedBitSet::new() };
        space.visit(start, &mut 0);
        space.nodes[0].cost = 0;
        space
    }

    /// The state's number, and whether it is new. A new node has the greatest cost, and no estimate yet.
    #[inline]
    pub fn visit(&mut self, state: &[u64], work: &mut u64) -> (u32, bool) {
        *work += 2 * self.states.lookup_work();
        let (number, is_new) = self.states.insert(state);
        if is_new {
            self.nodes.push(Node { cost: u64::MAX, estimate: 0 });
        }
        (number, is_new)
    }

    pub fn is_evaluated(&self, state: u32) -> bool {
        self.evaluated.contains(state as usize)
    }

    pub fn forget_evaluation(&mut self, state: u32) {
        if self.is_evaluated(state) {
            self.evaluated.remove(state as usize);
        }
    }

    /// Asks the costly heuristic about a state that is no goal, unless it has had its say, and gives the estimate.
    pub fn evaluate(&mut self, state: u32, costly: &mut Costly, question: Question, work: &mut u64) -> u64 {
        let index = state as usize;
        if !self.evaluated.contains(index) {
            let Question { origin, slack, is_yes_or_no } = question;
            let estimate = costly
                .heuristic
                .estimate(Query { state: self.states.get(state), number: state, origin, slack, is_yes_or_no }, work);
            costly.has_helped |= estimate.cost > self.nodes[index].estimate();
            self.nodes[index].raise(estimate.cost);
            if estimate.is_final {
                self.evaluated.grow_and_insert(index);
            }
        }
        self.nodes[index].estimate()
    }
}
