//! Greedy best-first search under FF's heuristic, for models too large to solve optimally.
//!
//! A state is only made and estimated when its turn comes; until then it waits as a move from its parent. Several
//! queues take turns, since each order is stuck on some kind of model.

use alloc::{
    collections::{BTreeMap, VecDeque},
    vec::Vec,
};
use core::task::Poll;

use super::{NoPlan, Part, Progress, novelty::Novelty, pause_after, random::Dice};
use crate::{
    compile::{Choices, Move, Moves},
    goal::Condition,
    heuristic::{MAX_RELAXED_VALUES, RelaxedPlan},
    states::StateSet,
};

/// The turns that helpful moves get for each new best estimate.
const BOOST: i64 = 1000;

/// The choices of an action from the state `parent`.
#[derive(Clone, Copy, Debug)]
struct Edge {
    parent: u32,
    choices: Choices,
}

#[derive(Debug, Default)]
struct Queue {
    edges: BTreeMap<(u32, u32, u64), VecDeque<Edge>>,
    turns: i64,
}

/// The queues hold all moves by estimate, helpful moves by estimate, and all by novelty and unmet conditions.
const BY_ESTIMATE: usize = 0;
const HELPFUL: usize = 1;

#[derive(Debug)]
pub(super) struct Greedy {
    heuristic: RelaxedPlan,
    novelty: Novelty,
    states: StateSet,
    /// For each state, the one before and the move from there.
    parents: Vec<(u32, Move)>,
    queues: [Queue; 3],
    waiting: usize,
    /// The edge that was tried last, with its queue.
    current: Option<(usize, Edge)>,
    /// The conditions on domains too large for the relaxed task. Nearness to them is then the only guide.
    far_flung: Vec<Condition>,
    best: u32,
    moves: Moves,
    dice: Option<Dice>,
}

impl Greedy {
    pub fn new(part: &Part, heuristic: RelaxedPlan, seed: Option<u64>) -> Self {
        let is_far_flung =
            |condition: &&Condition| part.planner.model().domain(condition.var).len() > MAX_RELAXED_VALUES;
        Self {
            heuristic,
            novelty: Novelty::new(part),
            states: StateSet::new(part.start.len()),
            parents: Vec::new(),
            queues: Default::default(),
            waiting: 0,
            current: None,
            far_flung: part.conditions.iter().filter(is_far_flung).cloned().collect(),
            best: u32::MAX,
            moves: Moves::new(&part.planner.task),
            dice: seed.map(Dice::new),
        }
    }

    pub fn visited(&self) -> u64 {
        self.parents.len() as u64
    }

    pub fn advance(&mut self, part: &Part, work: &mut u64) -> Progress {
        let planner = &*part.planner;
        if self.parents.is_empty() {
            self.states.insert(&part.start);
            self.parents.push((0, Move::default()));
            self.expand(part, 0, work);
        }
        let pause = pause_after(*work);
        while *work < pause {
            let (queue, parent, taken) = self.pop(part).ok_or(NoPlan::Unreachable)?;
            *work += 20 + self.states.lookup_work();
            crate::states::copy(&mut self.moves.from, self.states.get(parent));
            if self.moves.take(&planner.task, &planner.machine, taken, work).is_none() {
                continue;
            }
            let (state, true) = self.states.insert(&self.moves.to) else { continue };
            self.queues[queue].turns += 1;
            self.parents.push((parent, taken));
            part.check_room(
                self.parents.len(),
                self.waiting * size_of::<Edge>() + self.novelty.bytes(part.start.len()),
            )?;
            if part.target.holds(&self.moves.to) {
                return Poll::Ready(Ok(self.plan_to(part, state)));
            }
            self.expand(part, state, work);
        }
        Poll::Pending
    }

    fn plan_to(&self, part: &Part, goal: u32) -> Vec<crate::Step> {
        let back = |state: u32| (state != 0).then(|| self.parents[state as usize]);
        let moves = core::iter::successors(back(goal), |&(parent, _)| back(parent));
        let mut steps: Vec<_> = moves.map(|(_, taken)| part.planner.task.step(taken)).collect();
        steps.reverse();
        steps
    }

    fn expand(&mut self, part: &Part, number: u32, work: &mut u64) {
        let (planner, state) = (&*part.planner, self.states.get(number));
        let Some(estimate) = self.heuristic.estimate(state, work) else { return };
        if estimate < self.best {
            self.best = estimate;
            self.queues[HELPFUL].turns -= BOOST;
        }
        let unmet = part
            .conditions
            .iter()
            .filter(|condition| !condition.allows(planner.task.value(state, condition.var)))
            .count() as u32;
        let is_stale = !self.novelty.record((unmet, estimate), state);
        part.open(state, &mut self.moves, work);
        let mut actions = core::mem::take(&mut self.moves.actions);
        match &mut self.dice {
            Some(dice) => dice.shuffle(&mut actions),
            None => actions.sort_unstable(),
        }
        let is_helpful = |action: &u32| self.heuristic.helpful.binary_search(action).is_ok();
        actions.sort_by_key(|action| !is_helpful(action));

        for action in &actions {
            *work += 30;
            let first = |count| self.dice.as_mut().map_or(0, |dice| dice.below(count as usize) as u32);
            let edge = Edge { parent: number, choices: planner.machine.choices(*action, first) };
            let ahead = edge.choices.only().filter(|_| !self.far_flung.is_empty());
            if ahead.is_some_and(|taken| self.moves.take(&planner.task, &planner.machine, taken, work).is_none()) {
                continue;
            }
            let gap = gap(part, &self.far_flung, if ahead.is_some() { &self.moves.to } else { state });
            let keys = [
                Some((0, estimate, gap)),
                is_helpful(action).then_some((0, estimate, gap)),
                Some((is_stale.into(), unmet, estimate.into())),
            ];
            for (queue, key) in self.queues.iter_mut().zip(keys).filter_map(|(queue, key)| Some((queue, key?))) {
                queue.edges.entry(key).or_default().push_back(edge);
                self.waiting += 1;
            }
        }
        self.moves.actions = actions;
    }

    /// The next move, with its queue and the state that it leaves. A lifted action's choices all come in one turn.
    fn pop(&mut self, part: &Part) -> Option<(usize, u32, Move)> {
        loop {
            if let Some((queue, edge)) = &mut self.current
                && let Some(taken) = self.moves.next_of(&mut edge.choices, &part.planner.machine)
            {
                return Some((*queue, edge.parent, taken));
            }
            self.current = Some(self.next_edge()?);
        }
    }

    /// From the queue that has had the fewest turns.
    fn next_edge(&mut self) -> Option<(usize, Edge)> {
        // That queue holds every move, so once it is empty the others have nothing new.
        self.queues[BY_ESTIMATE].edges.first_key_value()?;
        let filled = self.queues.iter_mut().enumerate().filter(|(_, queue)| !queue.edges.is_empty());
        let (place, queue) = filled.min_by_key(|(_, queue)| queue.turns)?;
        let mut first = queue.edges.first_entry()?;
        let edge = first.get_mut().pop_front()?;
        if first.get().is_empty() {
            first.remove();
        }
        self.waiting -= 1;
        Some((place, edge))
    }
}

/// How far the numbers in `state` are from `conditions`, in all.
fn gap(part: &Part, conditions: &[Condition], state: &[u64]) -> u64 {
    let distance = |condition: &Condition| {
        let value = i64::from(part.planner.task.value(state, condition.var));
        (condition.min - value).max(value - condition.max).max(0) as u64
    };
    conditions.iter().map(distance).sum()
}
