//! A*, which finds what the cheapest plan costs. A [depth-first search](super::depth_first) then picks a plan of that
//! cost. A costly heuristic is evaluated lazily, when a state's turn has come (Tolpin et al., 2013).

use alloc::{collections::BTreeMap, vec::Vec};
use core::task::Poll;

use fixedbitset::FixedBitSet;

use super::space::{Heuristics, Question, SearchSpace};
use crate::{
    compile::{AnyChoice, Moves},
    heuristic::DEAD_END,
    no_plan::NoPlan,
    subproblem::Subproblem,
    work::pause_after,
};

/// A cost to which any estimate can still be added.
pub(super) const MOST_COST: u64 = u64::MAX - u32::MAX as u64 - 1;

#[derive(Debug)]
pub(super) struct AStar {
    /// States by the least that a plan through them costs, then by their estimates.
    open: BTreeMap<(u64, u64), Vec<u32>>,
    /// The states that have been in `open`. Others may have their costs from an earlier search.
    opened: FixedBitSet,
    moves: Moves,
    /// Under a costly heuristic, the state before each and the action from there.
    origins: Vec<Option<(u32, u32)>>,
    /// The state that `moves` leaves, the cost of the way there, and its estimate.
    from: u32,
    cost_so_far: u64,
    estimate: u64,
    /// The version of the tables that all estimates are at least as new as.
    version: u32,
    /// No plan costs less.
    pub bound: u64,
    has_overflowed: bool,
}

impl AStar {
    pub fn new(problem: &Subproblem, space: &SearchSpace, bound: u64, version: u32) -> Self {
        let mut search = Self {
            open: BTreeMap::new(),
            opened: FixedBitSet::new(),
            moves: Moves::new(&problem.planner.task),
            origins: Vec::new(),
            from: SearchSpace::START,
            cost_so_far: 0,
            estimate: 0,
            version,
            bound,
            has_overflowed: false,
        };
        search.push(space, SearchSpace::START);
        search
    }

    #[inline]
    fn push(&mut self, space: &SearchSpace, state: u32) {
        let node = space.nodes[state as usize];
        self.opened.grow_and_insert(state as usize);
        if node.estimate() != DEAD_END {
            self.open.entry((node.cost + node.estimate(), node.estimate())).or_default().push(state);
        }
    }

    pub fn advance(
        &mut self,
        problem: &Subproblem,
        space: &mut SearchSpace,
        heuristics: &mut Heuristics<'_>,
        work: &mut u64,
    ) -> Poll<Result<u64, NoPlan>> {
        let planner = &*problem.planner;
        let pause = pause_after(*work);
        while *work < pause {
            let Poll::Ready(next) = self.moves.next(&planner.task, &planner.machine, &mut AnyChoice, work) else {
                break;
            };
            let Some((taken, step_cost)) = next else {
                if let Some(cost) = self.expand_next(problem, space, heuristics, work)? {
                    return Poll::Ready(Ok(cost));
                }
                continue;
            };
            let cost = self.cost_so_far.saturating_add(step_cost);
            if cost > MOST_COST {
                self.has_overflowed = true;
                continue;
            }
            let (state, is_new) = space.visit(&self.moves.to, work);
            let node = &mut space.nodes[state as usize];
            if is_new {
                node.raise(heuristics.tables.estimate(problem, &self.moves.to, DEAD_END - 1, work));
                problem.check_room(state as usize + 1, 0)?;
            }
            if cost < node.cost || cost == node.cost && !self.opened.contains(state as usize) {
                node.cost = cost;
                node.raise(self.estimate.saturating_sub(step_cost));
                if node.estimate() == 0 && cost <= self.bound {
                    return Poll::Ready(Ok(cost));
                }
                *work += 10;
                self.push(space, state);
                if heuristics.costly.is_some() {
                    self.origins.resize(space.nodes.len(), None);
                    self.origins[state as usize] = Some((self.from, taken.action));
                }
            }
        }
        Poll::Pending
    }

    /// Takes up the most promising state. Gives its cost if it is a goal.
    fn expand_next(
        &mut self,
        problem: &Subproblem,
        space: &mut SearchSpace,
        heuristics: &mut Heuristics<'_>,
        work: &mut u64,
    ) -> Result<Option<u64>, NoPlan> {
        let failure = if self.has_overflowed { NoPlan::CostLimit } else { NoPlan::Unreachable };
        let mut first = self.open.first_entry().ok_or(failure)?;
        let ((total, estimate), state) = (*first.key(), first.get_mut().pop().expect("no list is left empty"));
        if first.get().is_empty() {
            first.remove();
        }
        *work += 10;
        // A state is queued again when a cheaper way to it is found, which outdates the earlier entry.
        let cost = space.nodes[state as usize].cost;
        if cost + estimate != total {
            return Ok(None);
        }
        self.bound = self.bound.max(total);
        if estimate == 0 {
            return Ok(Some(cost));
        }
        if heuristics.tables.version != self.version {
            let newer = heuristics.tables.estimate(problem, space.states.get(state), DEAD_END - 1, work);
            space.nodes[state as usize].raise(newer);
        }
        if let Some(costly) =
            heuristics.costly.as_deref_mut().filter(|_| space.nodes[state as usize].estimate() == estimate)
        {
            let origin = self.origins.get(state as usize).copied().flatten();
            space.evaluate(state, costly, Question { origin, slack: estimate, is_yes_or_no: false }, work);
        }
        if space.nodes[state as usize].estimate() > estimate {
            self.push(space, state);
        } else {
            (self.from, self.cost_so_far, self.estimate) = (state, cost, estimate);
            problem.open(space.states.get(state), &mut self.moves, work);
        }
        Ok(None)
    }
}
