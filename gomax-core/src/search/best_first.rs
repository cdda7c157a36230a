//! A*, which finds what the cheapest plan costs. The [descent](super::descent) then picks a plan of that cost.

use alloc::{collections::BTreeMap, vec::Vec};
use core::task::Poll;

use super::{
    NoPlan, Part, pause_after,
    space::{Estimate, Space},
};
use crate::compile::Moves;

#[derive(Debug)]
pub(super) struct BestFirst {
    /// States by the least that a plan through them costs, then by their estimates.
    open: BTreeMap<(u64, u32), Vec<u32>>,
    moves: Moves,
    /// The cost of the way to the state that `moves` leaves.
    cost_so_far: u64,
    /// No plan costs less.
    pub bound: u64,
    has_overflowed: bool,
}

impl BestFirst {
    pub fn new(part: &Part, space: &Space) -> Self {
        let estimate = space.nodes[Space::START as usize].estimate();
        Self {
            open: estimate.map(|estimate| ((estimate.into(), estimate), [Space::START].into())).into_iter().collect(),
            moves: Moves::new(&part.planner.task),
            cost_so_far: 0,
            bound: estimate.unwrap_or(0).into(),
            has_overflowed: false,
        }
    }

    pub fn advance(
        &mut self,
        part: &Part,
        space: &mut Space,
        estimate: &mut impl Estimate,
        work: &mut u64,
    ) -> Poll<Result<u64, NoPlan>> {
        let planner = &*part.planner;
        let pause = pause_after(*work);
        while *work < pause {
            let Some(taken) = self.moves.next(&planner.machine) else {
                let (state, remaining) = self.pop(space)?;
                self.cost_so_far = space.nodes[state as usize].cost;
                if remaining == 0 {
                    return Poll::Ready(Ok(self.cost_so_far));
                }
                part.open(space.states.get(state), &mut self.moves, work);
                continue;
            };
            let Some(step_cost) = self.moves.take(&planner.task, &planner.machine, taken, work) else { continue };
            let cost = self.cost_so_far.saturating_add(step_cost);
            if cost > u64::MAX - u64::from(u32::MAX) {
                self.has_overflowed = true;
                continue;
            }
            let (state, node) = space.visit(part, &self.moves.to, estimate, work);
            if let Some(remaining) = node.estimate().filter(|_| cost < node.cost) {
                node.cost = cost;
                let total = cost + u64::from(remaining);
                self.open.entry((total, remaining)).or_default().push(state);
                if remaining == 0 && total <= self.bound {
                    // Nothing cheaper can turn up, so the other moves need no trying.
                    self.moves.restart();
                }
            }
            part.check_room(space.nodes.len(), 0)?;
        }
        Poll::Pending
    }

    /// The most promising state, with its estimate.
    fn pop(&mut self, space: &Space) -> Result<(u32, u32), NoPlan> {
        loop {
            let mut first = self.open.first_entry().ok_or(if self.has_overflowed {
                NoPlan::CostLimit
            } else {
                NoPlan::Unreachable
            })?;
            let (total, remaining) = *first.key();
            let state = first.get_mut().pop();
            if first.get().is_empty() {
                first.remove();
            }
            // A state is filed again when a cheaper way to it is found, which outdates the earlier entry.
            if let Some(state) = state.filter(|&state| space.nodes[state as usize].cost + u64::from(remaining) == total)
            {
                self.bound = self.bound.max(total);
                return Ok((state, remaining));
            }
        }
    }
}
