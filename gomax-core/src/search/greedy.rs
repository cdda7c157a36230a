//! Greedy best-first search under FF's heuristic, for models too large to solve optimally.
//!
//! A state is only made and estimated when its turn comes; until then it waits as a move from its parent. Several
//! queues take turns, since each order is stuck on some kind of model.

use alloc::{
    collections::{BTreeMap, VecDeque},
    vec::Vec,
};
use core::task::Poll;

use super::{Progress, novelty::Novelty, trace_back};
use crate::{
    compile::{AnyChoice, Cursor, Move, Moves},
    goal::Restriction,
    heuristic::{MAX_RELAXED_VALUES, RelaxedPlan},
    no_plan::NoPlan,
    random::Dice,
    registry::{StateRegistry, copy},
    subproblem::Subproblem,
    work::pause_after,
};

/// The turns that helpful moves get for each new best estimate.
const BOOST: i64 = 1000;

/// An action from the state `parent`, with one of its choices: the first to try, or the one that was taken.
#[derive(Clone, Copy, Debug, Default)]
struct Edge {
    parent: u32,
    action: u32,
    choice: u32,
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
    states: StateRegistry,
    /// For each state, the edge that led to it.
    parents: Vec<Edge>,
    queues: [Queue; 3],
    waiting: usize,
    /// The queue and the edge of a lifted action, with the choices that are left. They all come in one turn.
    current: Option<(usize, Edge, Cursor)>,
    /// The conditions on domains too large for the relaxed task. Nearness to them is then the only guide.
    wide_goals: Vec<Restriction>,
    best: u32,
    moves: Moves,
    dice: Option<Dice>,
}

impl Greedy {
    pub fn new(problem: &Subproblem, heuristic: RelaxedPlan, seed: Option<u64>) -> Self {
        let is_wide_goals =
            |restriction: &&Restriction| problem.planner.compiled().domain(restriction.var).len() > MAX_RELAXED_VALUES;
        Self {
            heuristic,
            novelty: Novelty::new(problem),
            states: StateRegistry::new(problem.start.len()),
            parents: Vec::new(),
            queues: Default::default(),
            waiting: 0,
            current: None,
            wide_goals: problem.restrictions.iter().filter(is_wide_goals).cloned().collect(),
            best: u32::MAX,
            moves: Moves::new(&problem.planner.task),
            dice: seed.map(Dice::new),
        }
    }

    pub fn visited(&self) -> u64 {
        self.parents.len() as u64
    }

    pub fn advance(&mut self, problem: &Subproblem, work: &mut u64) -> Progress {
        if self.parents.is_empty() {
            self.states.insert(&problem.start);
            self.parents.push(Edge::default());
            self.expand(problem, 0, work);
        }
        let pause = pause_after(*work);
        while *work < pause {
            *work += 20 + self.states.lookup_work();
            let Some((queue, edge)) = self.try_next(problem, work)? else { continue };
            let (state, true) = self.states.insert(&self.moves.to) else { continue };
            self.queues[queue].turns += 1;
            self.parents.push(edge);
            problem.check_room(
                self.parents.len(),
                self.waiting * size_of::<Edge>() + self.novelty.bytes(problem.start.len()),
            )?;
            if problem.goal_test.holds(&self.moves.to) {
                let back = |edge: Edge| (edge.parent, Move { action: edge.action, choice: edge.choice.into() });
                return Poll::Ready(Ok(trace_back(problem, state, |state| back(self.parents[state as usize]))));
            }
            self.expand(problem, state, work);
        }
        Poll::Pending
    }

    fn expand(&mut self, problem: &Subproblem, number: u32, work: &mut u64) {
        let (planner, state) = (&*problem.planner, self.states.get(number));
        let Some(estimate) = self.heuristic.estimate(state, work) else { return };
        if estimate < self.best {
            self.best = estimate;
            self.queues[HELPFUL].turns -= BOOST;
        }
        let unmet = problem
            .restrictions
            .iter()
            .filter(|restriction| !restriction.allows(planner.task.value(state, restriction.var)))
            .count() as u32;
        let is_stale = !self.novelty.record((unmet, estimate), state);
        problem.open(state, &mut self.moves, work);
        let mut actions = core::mem::take(&mut self.moves.actions);
        match &mut self.dice {
            Some(dice) => dice.shuffle(&mut actions),
            None => actions.sort_unstable(),
        }
        let is_helpful = |action: &u32| self.heuristic.helpful.binary_search(action).is_ok();
        actions.sort_by_key(|action| !is_helpful(action));

        for action in &actions {
            *work += 30;
            let choices = planner.machine.choices(*action);
            let choice = self.dice.as_mut().zip(choices).map_or(0, |(dice, count)| dice.below(count as usize) as u32);
            let edge = Edge { parent: number, action: *action, choice };
            let looks_ahead = choices.is_none() && !self.wide_goals.is_empty();
            if looks_ahead && planner.machine.apply(&planner.task, *action, state, &mut self.moves.to, work).is_none() {
                continue;
            }
            let gap = gap(problem, &self.wide_goals, if looks_ahead { &self.moves.to } else { state });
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

    /// Tries the next move. If it applies, leaves its result in `moves.to`, and gives its queue and its edge.
    fn try_next(&mut self, problem: &Subproblem, work: &mut u64) -> Result<Option<(usize, Edge)>, NoPlan> {
        let (task, machine) = (&problem.planner.task, &problem.planner.machine);
        let Some((queue, edge, cursor)) = &mut self.current else {
            let (queue, edge) = self.next_edge().ok_or(NoPlan::Unreachable)?;
            if machine.choices(edge.action).is_some() {
                self.current = Some((queue, edge, Cursor::new(edge.action, edge.choice.into())));
                return Ok(None);
            }
            let cost = machine.apply(task, edge.action, self.states.get(edge.parent), &mut self.moves.to, work);
            return Ok(cost.map(|_| (queue, edge)));
        };
        copy(&mut self.moves.from, self.states.get(edge.parent));
        match self.moves.next_choice(task, machine, cursor, &mut AnyChoice, work) {
            Poll::Ready(Some((taken, _))) => return Ok(Some((*queue, Edge { choice: taken.choice as u32, ..*edge }))),
            Poll::Ready(None) => self.current = None,
            Poll::Pending => {}
        }
        Ok(None)
    }

    /// From the queue that has had the fewest turns.
    fn next_edge(&mut self) -> Option<(usize, Edge)> {
        // That queue holds every move, so once it is empty the others have nothing new.
        self.queues[BY_ESTIMATE].edges.first_key_value()?;
        let filled = self.queues.iter_mut().enumerate().filter(|(_, queue)| !queue.edges.is_empty());
        let (position, queue) = filled.min_by_key(|(_, queue)| queue.turns)?;
        let mut first = queue.edges.first_entry()?;
        let edge = first.get_mut().pop_front()?;
        if first.get().is_empty() {
            first.remove();
        }
        self.waiting -= 1;
        Some((position, edge))
    }
}

/// How far the numbers in `state` are from `restrictions`, in all.
fn gap(problem: &Subproblem, restrictions: &[Restriction], state: &[u64]) -> u64 {
    let distance = |restriction: &Restriction| {
        let value = i64::from(problem.planner.task.value(state, restriction.var));
        (restriction.min - value).max(value - restriction.max).max(0) as u64
    };
    restrictions.iter().map(distance).sum()
}
