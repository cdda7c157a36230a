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
    compile::{Move, Moves},
    heuristic::RelaxedPlan,
    states::{LOOKUP_WORK, StateSet},
};

/// The turns that helpful moves get for each new best estimate.
const BOOST: i64 = 1000;

/// The choices of an action from `taken.choice` on, `left` of them, from the state `parent`.
#[derive(Clone, Copy, Debug)]
struct Edge {
    parent: u32,
    taken: Move,
    left: u32,
}

#[derive(Debug, Default)]
struct Queue {
    edges: BTreeMap<(u32, u32, u64), VecDeque<Edge>>,
    turns: i64,
}

/// The places of the queues: all moves by estimate; helpful moves by estimate; all by novelty and unmet conditions.
const BY_ESTIMATE: usize = 0;
const HELPFUL: usize = 1;
const BY_NOVELTY: usize = 2;

#[derive(Debug)]
pub(super) struct Greedy {
    heuristic: RelaxedPlan,
    novelty: Novelty,
    states: StateSet,
    /// For each state, the one before and the move from there.
    parents: Vec<(u32, Move)>,
    queues: [Queue; 3],
    waiting: usize,
    best: u32,
    moves: Moves,
    dice: Option<Dice>,
}

impl Greedy {
    pub fn new(part: &Part, heuristic: RelaxedPlan, seed: Option<u64>) -> Self {
        Self {
            heuristic,
            novelty: Novelty::new(part),
            states: StateSet::new(part.start.len()),
            parents: Vec::new(),
            queues: Default::default(),
            waiting: 0,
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
            let (queue, Edge { parent, taken, .. }) = self.pop(part).ok_or(NoPlan::Unreachable)?;
            *work += 6 * LOOKUP_WORK;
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
        let state = self.states.get(number);
        let Some(estimate) = self.heuristic.estimate(state, work) else { return };
        if estimate < self.best {
            self.best = estimate;
            self.queues[HELPFUL].turns -= BOOST;
        }
        let (unmet, gap) = shortfall(part, state);
        let is_stale = !self.novelty.record((unmet, estimate), state);
        part.open(state, &mut self.moves, work);
        let helpful = |action: &u32| self.heuristic.helpful.binary_search(action).is_ok();
        match &mut self.dice {
            Some(dice) => dice.shuffle(&mut self.moves.actions),
            None => self.moves.actions.sort_unstable(),
        }
        self.moves.actions.sort_by_key(|action| !helpful(action));
        let helpful_count = self.moves.actions.partition_point(helpful);

        let edge = |&action: &u32| {
            let left = part.planner.machine.choices(action);
            let choice = self.dice.as_mut().filter(|_| left > 1).map_or(0, |dice| dice.below(left as usize) as u32);
            Edge { parent: number, taken: Move { action, choice }, left }
        };
        let edges: Vec<_> = self.moves.actions.iter().map(edge).collect();
        *work += 8 * edges.len() as u64;
        for (queue, key, edges) in [
            (BY_ESTIMATE, (0, estimate, gap), &edges[..]),
            (HELPFUL, (0, estimate, gap), &edges[..helpful_count]),
            (BY_NOVELTY, (is_stale.into(), unmet, u64::from(estimate).saturating_add(gap)), &edges[..]),
        ] {
            if !edges.is_empty() {
                self.queues[queue].edges.entry(key).or_default().extend(edges);
                self.waiting += edges.len();
            }
        }
    }

    /// The next move of the queue that has had the fewest turns.
    fn pop(&mut self, part: &Part) -> Option<(usize, Edge)> {
        // That queue holds every move, so once it is empty the others have nothing new.
        if self.queues[BY_ESTIMATE].edges.is_empty() {
            return None;
        }
        let filled = self.queues.iter_mut().enumerate().filter(|(_, queue)| !queue.edges.is_empty());
        let (place, queue) = filled.min_by_key(|(_, queue)| queue.turns)?;
        let mut first = queue.edges.first_entry()?;
        let edge = first.get_mut().pop_front()?;
        if edge.left > 1 {
            let choice = (edge.taken.choice + 1) % part.planner.machine.choices(edge.taken.action);
            first.get_mut().push_front(Edge { taken: Move { choice, ..edge.taken }, left: edge.left - 1, ..edge });
        } else {
            self.waiting -= 1;
        }
        if first.get().is_empty() {
            first.remove();
        }
        Some((place, edge))
    }
}

/// How many conditions `state` does not meet, and how far its numbers are from them in all. The relaxed task
/// knows nothing of very large domains, and there this is the only guide.
fn shortfall(part: &Part, state: &[u64]) -> (u32, u64) {
    let task = &part.planner.task;
    part.conditions.iter().fold((0, 0), |(unmet, gap), condition| {
        let domain = task.model.domain(condition.var);
        let value = domain.value(task.layout.fields[condition.var].get(state));
        let distance = (condition.min - i64::from(value)).max(i64::from(value) - condition.max).max(0) as u64;
        (
            unmet + u32::from(!condition.allows(value)),
            gap + if domain.kind == crate::model::Kind::Integer { distance } else { 0 },
        )
    })
}
