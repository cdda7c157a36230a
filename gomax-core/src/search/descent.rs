//! Picks one of the cheapest plans, depth first, given what they cost.
//!
//! Only moves that may still end at that cost are followed. Which plan comes out depends on the order in which
//! moves are tried and not on the heuristic, so no improvement to a heuristic changes a user's music.

use alloc::{vec, vec::Vec};
use core::task::Poll;

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use super::{
    NoPlan, Part, Progress, pause_after,
    random::{Count, Dice},
    space::{Estimate, Space},
};
use crate::{
    compile::{Choices, Move, Moves},
    states::mix,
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

/// A state on the way down.
#[derive(Debug)]
struct Frame {
    state: u32,
    /// The actions still to try are those of the stack from here on, the next one last.
    first_action: usize,
    /// What is left of the action before those.
    choices: Choices,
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
pub(super) struct Descent {
    pub bound: u64,
    pick: Pick,
    frames: Vec<Frame>,
    actions: Vec<u32>,
    moves: Moves,
    /// The states that have been entered at the cost that their nodes now have.
    entered: FixedBitSet,
    tallies: HashMap<u32, Tally>,
    dice: Dice,
}

impl Descent {
    pub fn new(part: &Part, space: &Space, bound: u64, pick: Pick, work: &mut u64) -> Self {
        let seed = if let Pick::Even(seed) = pick { seed } else { 0 };
        let moves = Moves::new(&part.planner.task);
        let mut descent = Self {
            bound,
            pick,
            frames: vec![],
            actions: vec![],
            moves,
            entered: FixedBitSet::new(),
            tallies: HashMap::new(),
            dice: Dice::new(seed),
        };
        descent.enter(part, space, Space::START, work);
        descent
    }

    pub fn advance(
        &mut self,
        part: &Part,
        space: &mut Space,
        estimate: &mut impl Estimate,
        work: &mut u64,
    ) -> Progress {
        let planner = &*part.planner;
        let pause = pause_after(*work);
        while *work < pause {
            let Some(from) = self.frames.last().map(|frame| frame.state) else {
                return Poll::Ready(self.drawn_plan(part));
            };
            let Some(taken) = self.next_move(part) else {
                self.leave(space);
                continue;
            };
            let Some(step_cost) = self.moves.take(&planner.task, &planner.machine, taken, work) else { continue };
            let cost = space.nodes[from as usize].cost.saturating_add(step_cost);
            let Some(slack) = self.bound.checked_sub(cost) else { continue };
            if slack < part.least_cost && !part.target.holds(&self.moves.to) {
                continue;
            }
            let (state, node) = space.visit(part, &self.moves.to, estimate, work);
            let (known, remaining) = (*node, node.estimate().filter(|&remaining| u64::from(remaining) <= slack));
            part.check_room(space.nodes.len(), self.tallies.len() * 2 * size_of::<(u32, Tally)>())?;
            match remaining {
                Some(0) if matches!(self.pick, Pick::Even(_)) => self.count(state, Count::ONE),
                Some(0) => {
                    return Poll::Ready(Ok(self.frames.iter().map(|frame| planner.task.step(frame.taken)).collect()));
                }
                Some(_) if cost < known.cost || cost == known.cost && !self.entered.contains(state as usize) => {
                    space.nodes[state as usize].cost = cost;
                    self.enter(part, space, state, work);
                }
                Some(_) if cost == known.cost => {
                    if let Some(tally) = self.tallies.get(&state) {
                        self.count(state, tally.plans);
                    }
                }
                _ => {}
            }
        }
        Poll::Pending
    }

    fn enter(&mut self, part: &Part, space: &Space, state: u32, work: &mut u64) {
        self.entered.grow_and_insert(state as usize);
        part.open(space.states.get(state), &mut self.moves, work);
        let depth = self.frames.len();
        match self.pick {
            Pick::Any(seed) => self.moves.actions.sort_unstable_by_key(|&action| shuffled(part, seed, depth, action)),
            _ => self.moves.actions.sort_unstable(),
        }
        let found = Tally { plans: Count::ZERO, drawn: None };
        self.frames.push(Frame {
            state,
            first_action: self.actions.len(),
            choices: Choices::default(),
            taken: Move::default(),
            found,
        });
        self.actions.extend(self.moves.actions.iter().rev());
    }

    fn next_move(&mut self, part: &Part) -> Option<Move> {
        let depth = self.frames.len().checked_sub(1)?;
        let (frame, machine) = (&mut self.frames[depth], &part.planner.machine);
        frame.taken = self.moves.next_of(&mut frame.choices, machine).or_else(|| {
            let action = *self.actions[frame.first_action..].last()?;
            self.actions.pop();
            frame.choices = machine.choices(action, |count| match self.pick {
                Pick::Any(seed) => shuffled(part, !seed, depth, action) as u32 % count,
                _ => 0,
            });
            self.moves.next_of(&mut frame.choices, machine)
        })?;
        Some(frame.taken)
    }

    fn leave(&mut self, space: &Space) {
        let Some(Frame { state, found, .. }) = self.frames.pop() else { return };
        if !found.plans.is_zero() {
            self.tallies.insert(state, found);
            self.count(state, found.plans);
        }
        if let Some(frame) = self.frames.last() {
            crate::states::copy(&mut self.moves.from, space.states.get(frame.state));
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

    fn drawn_plan(&self, part: &Part) -> Result<Vec<crate::Step>, NoPlan> {
        let onward = |state: u32| self.tallies.get(&state).and_then(|tally| tally.drawn);
        let first = onward(Space::START).ok_or(NoPlan::Unreachable)?;
        let moves = core::iter::successors(Some(first), |&(_, state)| onward(state));
        Ok(moves.map(|(taken, _)| part.planner.task.step(taken)).collect())
    }
}

/// An action's rank at one depth. It comes from the step, not the action's number, which depends on the compiler.
fn shuffled(part: &Part, seed: u64, depth: usize, action: u32) -> u64 {
    let step = part.planner.task.actions[action as usize].first;
    mix(mix(mix(seed, depth as u64), u64::from(step.operator) << 32 | u64::from(step.choice)), seed)
}
