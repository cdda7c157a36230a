//! Depth-first search within a bound on the cost, with a transposition table: one iteration of IDA*.
//!
//! The bound is never above the cheapest cost, so any plan that it finds is a cheapest one. Which comes out depends on
//! the order in which moves are tried and not on the heuristic, so no improvement to a heuristic changes a user's music.

use alloc::vec::Vec;
use core::task::{Poll, ready};

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use super::space::{Heuristics, Question, SearchSpace};
use crate::{
    compile::{Cursor, Move, Moves},
    heuristic::DEAD_END,
    model::{Choice, Step},
    no_plan::NoPlan,
    random::{Count, Dice},
    registry::{copy, mix},
    subproblem::Subproblem,
    work::pause_after,
};

/// Which of the cheapest plans is wanted.
#[derive(Clone, Copy, Debug)]
pub(super) enum Pick {
    Canonical,
    /// The first in an order that this seed shuffles anew for every step.
    Any(u64),
    /// One drawn evenly with this seed, for which all of them are counted.
    Even(u64),
}

pub(super) enum Outcome {
    Plan(Vec<Step>),
    /// No plan costs less than this, which is [`DEAD_END`] if there is none at all.
    Exceeded(u64),
}

/// A state on the way down.
#[derive(Debug)]
struct Frame {
    state: u32,
    /// The actions still to try are those of the stack from here on, the next one last.
    first_action: usize,
    /// What is left of the action before those, if it is lifted.
    cursor: Option<Cursor>,
    /// The move that is being followed.
    taken: Move,
    found: Tally,
}

/// The cheapest plans that go on from a state: how many, and the first move of one drawn evenly.
#[derive(Clone, Copy, Debug)]
struct Tally {
    plans: Count,
    drawn: Option<(Move, u32)>,
}

#[derive(Debug)]
pub(super) struct DepthFirst {
    pub bound: u64,
    /// The least that a plan could cost by any move that was cut off.
    next_bound: u64,
    pick: Pick,
    frames: Vec<Frame>,
    actions: Vec<u32>,
    moves: Moves,
    /// The states that have been entered at the cost that their nodes now have, and how often one has been entered.
    entered: FixedBitSet,
    pub entries: u64,
    pub distinct_entries: u64,
    tallies: HashMap<u32, Tally>,
    dice: Dice,
    scratch: [Vec<u64>; 2],
}

impl DepthFirst {
    pub fn new(problem: &Subproblem, space: &SearchSpace, bound: u64, pick: Pick, work: &mut u64) -> Self {
        let mut search = Self {
            bound,
            next_bound: DEAD_END,
            pick,
            frames: Vec::new(),
            actions: Vec::new(),
            moves: Moves::new(&problem.planner.task),
            entered: FixedBitSet::new(),
            entries: 0,
            distinct_entries: 0,
            tallies: HashMap::new(),
            dice: Dice::new(if let Pick::Even(seed) = pick { seed } else { 0 }),
            scratch: [problem.start.clone(), problem.start.clone()],
        };
        *work += 100;
        search.enter(problem, space, SearchSpace::START, work);
        search
    }

    /// Whether it has gone more or less straight down so far.
    pub fn is_diving(&self) -> bool {
        self.entries <= 2 * self.frames.len() as u64 + 8
    }

    pub fn advance(
        &mut self,
        problem: &Subproblem,
        space: &mut SearchSpace,
        heuristics: &mut Heuristics<'_>,
        work: &mut u64,
    ) -> Poll<Result<Outcome, NoPlan>> {
        let pause = pause_after(*work);
        while *work < pause {
            let Some(from) = self.frames.last().map(|frame| frame.state) else {
                return Poll::Ready(Ok(self
                    .drawn_plan(problem)
                    .map_or(Outcome::Exceeded(self.next_bound), Outcome::Plan)));
            };
            let cost_so_far = space.nodes[from as usize].cost;
            let Some(step_cost) = ready!(self.next_move(problem, heuristics, cost_so_far, work)) else {
                self.leave(space);
                continue;
            };
            let cost = cost_so_far.saturating_add(step_cost);
            let slack = self.bound.saturating_sub(cost);
            let estimate = heuristics.tables.estimate(problem, &self.moves.to, slack, work);
            *work += 4;
            if self.exceeds(cost, estimate) {
                continue;
            }
            let (state, _) = space.visit(&self.moves.to, work);
            problem.check_room(space.nodes.len(), self.tallies.len() * 2 * size_of::<(u32, Tally)>())?;
            if estimate == 0 {
                if !matches!(self.pick, Pick::Even(_)) {
                    let steps = self.frames.iter().map(|frame| problem.planner.task.step(frame.taken));
                    return Poll::Ready(Ok(Outcome::Plan(steps.collect())));
                }
                self.count(state, Count::ONE);
                continue;
            }
            let node = &mut space.nodes[state as usize];
            node.raise(estimate);
            if cost > node.cost {
                continue;
            }
            if cost == node.cost && self.entered.contains(state as usize) {
                if let Some(tally) = self.tallies.get(&state) {
                    self.count(state, tally.plans);
                }
                continue;
            }
            if let Some(costly) = heuristics.costly.as_deref_mut().filter(|_| !space.is_evaluated(state)) {
                let inherited = self.estimate_by_transposition(problem, space, work);
                space.nodes[state as usize].raise(inherited.unwrap_or(0));
                if space.nodes[state as usize].estimate() <= slack {
                    let origin = self.frames.last().map(|frame| (frame.state, frame.taken.action));
                    space.evaluate(state, costly, Question { origin, slack, is_yes_or_no: true }, work);
                }
            }
            if !self.exceeds(cost, space.nodes[state as usize].estimate()) {
                space.nodes[state as usize].cost = cost;
                self.enter(problem, space, state, work);
            }
        }
        Poll::Pending
    }

    /// Whether a plan that has cost so much, and will cost `estimate` more, is past the bound. If so, that is noted.
    #[inline]
    fn exceeds(&mut self, cost: u64, estimate: u64) -> bool {
        if estimate == DEAD_END {
            return true;
        }
        let total = cost.saturating_add(estimate).min(DEAD_END - 1);
        if total > self.bound {
            self.next_bound = self.next_bound.min(total);
        }
        total > self.bound
    }

    /// If the last two moves commute, the new state is one step from a state that was looked at a level higher, and
    /// cannot be more than that step nearer to the goal. So a move that is of no use is evaluated once, as with sleep
    /// sets, and not again at every level.
    fn estimate_by_transposition(&mut self, problem: &Subproblem, space: &SearchSpace, work: &mut u64) -> Option<u64> {
        let (task, machine) = (&problem.planner.task, &problem.planner.machine);
        let [earlier, later] = self.frames.last_chunk()?;
        let [between, result] = &mut self.scratch;
        let mut apply = |frame: &Frame, from: &[u64], to: &mut [u64]| {
            let action = frame.taken.action;
            (frame.cursor.is_none() && machine.admits(action, from))
                .then(|| machine.apply(task, action, from, to, work))?
        };
        apply(later, space.states.get(earlier.state), between)?;
        let cost = apply(earlier, between, result).filter(|_| *result == self.moves.to)?;
        *work += space.states.lookup_work();
        Some(space.nodes[space.states.find(between)? as usize].estimate().min(DEAD_END - 1).saturating_sub(cost))
    }

    fn enter(&mut self, problem: &Subproblem, space: &SearchSpace, state: u32, work: &mut u64) {
        self.entries += 1;
        self.distinct_entries += u64::from(!self.entered.contains(state as usize));
        self.entered.grow_and_insert(state as usize);
        problem.open(space.states.get(state), &mut self.moves, work);
        let depth = self.frames.len();
        match self.pick {
            Pick::Any(seed) => self.moves.actions.sort_by_cached_key(|&action| shuffled(problem, seed, depth, action)),
            _ => self.moves.actions.sort_unstable(),
        }
        *work += 20 + self.moves.actions.len() as u64;
        let found = Tally { plans: Count::ZERO, drawn: None };
        self.frames.push(Frame {
            state,
            first_action: self.actions.len(),
            cursor: None,
            taken: Move::default(),
            found,
        });
        self.actions.extend(self.moves.actions.iter().rev());
    }

    /// Finds the next move that applies in the deepest state, and gives its cost.
    #[inline]
    fn next_move(
        &mut self,
        problem: &Subproblem,
        heuristics: &mut Heuristics<'_>,
        cost_so_far: u64,
        work: &mut u64,
    ) -> Poll<Option<u64>> {
        let (task, machine) = (&problem.planner.task, &problem.planner.machine);
        let depth = self.frames.len() - 1;
        let frame = &mut self.frames[depth];
        loop {
            if let Some(cursor) = &mut frame.cursor {
                let mut filter = heuristics.tables.filter(task, self.bound - cost_so_far);
                let next = self.moves.next_choice(task, machine, cursor, &mut filter, work);
                if filter.least_excess != DEAD_END {
                    self.next_bound =
                        self.next_bound.min(cost_so_far.saturating_add(filter.least_excess).min(DEAD_END - 1));
                }
                if let Some((taken, cost)) = ready!(next) {
                    frame.taken = taken;
                    return Poll::Ready(Some(cost));
                }
                frame.cursor = None;
            }
            let Some(&action) = self.actions[frame.first_action..].last() else { return Poll::Ready(None) };
            self.actions.pop();
            if let Some(choices) = machine.choices(action) {
                let first = if let Pick::Any(seed) = self.pick {
                    first_choice(problem, seed, depth, action, choices)
                } else {
                    0
                };
                frame.cursor = Some(Cursor::new(action, first));
            } else if let Some(cost) = machine.apply(task, action, &self.moves.from, &mut self.moves.to, work) {
                frame.taken = Move { action, choice: 0 };
                return Poll::Ready(Some(cost));
            }
        }
    }

    fn leave(&mut self, space: &mut SearchSpace) {
        let Some(Frame { state, found, .. }) = self.frames.pop() else { return };
        if found.plans.is_zero() {
            let node = &mut space.nodes[state as usize];
            node.raise(self.bound - node.cost + 1);
        } else {
            self.tallies.insert(state, found);
            self.count(state, found.plans);
        }
        if let Some(frame) = self.frames.last() {
            copy(&mut self.moves.from, space.states.get(frame.state));
        }
    }

    /// Adds the `plans` that go on through `state`. Keeping each move by its share so far draws evenly from all.
    fn count(&mut self, state: u32, plans: Count) {
        if let Some(Frame { found, taken, .. }) = self.frames.last_mut()
            && self.dice.fraction() < found.plans.add(plans)
        {
            found.drawn = Some((*taken, state));
        }
    }

    fn drawn_plan(&self, problem: &Subproblem) -> Option<Vec<Step>> {
        let onward = |state: u32| self.tallies.get(&state).and_then(|tally| tally.drawn);
        let moves = core::iter::successors(Some(onward(SearchSpace::START)?), |&(_, state)| onward(state));
        Some(moves.map(|(taken, _)| problem.planner.task.step(taken)).collect())
    }
}

/// An action's rank at one depth. It comes from the step, not the action's number, which depends on the compiler.
fn shuffled(problem: &Subproblem, seed: u64, depth: usize, action: u32) -> u64 {
    let step = problem.planner.task.actions[action as usize].first;
    mix(mix(mix(seed, depth as u64), u64::from(step.operator) << 32 | step.choice as u64), seed)
}

/// Where a lifted action's `choices` start at one depth.
fn first_choice(problem: &Subproblem, seed: u64, depth: usize, action: u32, choices: Choice) -> Choice {
    let low = shuffled(problem, !seed, depth, action);
    let number = if choices <= 1 << 24 {
        Choice::from(low as u32)
    } else {
        Choice::from(mix(seed, low)) << 64 | Choice::from(low)
    };
    number % choices
}
