//! Restarting weighted A* (Richter, Thayer and Ruml, 2010): a quick plan first, and then cheaper ones.
//!
//! It runs only under a deadline. Of a lifted action it takes a few of the most promising choices at a time.
//! Half of its expansions go to probes (Lipovetzky and Geffner, 2011), which follow the best successor wherever that
//! leads, and so get out of a local minimum of the heuristic that the open list would take long to fill.

use alloc::{collections::BinaryHeap, vec::Vec};
use core::{cmp::Reverse, task::Poll};

use super::space::{Heuristics, Question, SearchSpace};
use crate::{
    compile::{Cursor, Move, Moves},
    heuristic::DEAD_END,
    model::Step,
    random::Dice,
    subproblem::Subproblem,
    work::pause_after,
};

/// The estimate's weight in each round, in eighths.
const WEIGHTS: [u64; 5] = [32, 16, 12, 10, 9];
const CHOICES_AT_A_TIME: usize = 12;
const MOST_PROBE_STEPS: u64 = 1000;
const MOST_PAUSES: usize = 8;

/// A legal plan with its cost.
#[derive(Clone, Debug)]
pub(super) struct Incumbent {
    pub cost: u64,
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    priority: u64,
    /// What a plan from the state may cost by the choices that this expansion makes.
    slack: u64,
    state: Reverse<u32>,
    cost: u64,
}

#[derive(Debug)]
pub(super) struct AnytimeSearch {
    space: SearchSpace,
    parents: Vec<(u32, Move)>,
    open: BinaryHeap<Reverse<Entry>>,
    /// The next state of the probe that is under way, and the steps that it may still take.
    probe: Option<Entry>,
    probe_steps: u64,
    /// The expansions that the open list is owed for those of probes.
    debt: u64,
    round: usize,
    moves: Moves,
    dice: Dice,
}

impl AnytimeSearch {
    pub fn new(problem: &Subproblem) -> Self {
        let mut search = Self {
            space: SearchSpace::new(&problem.start),
            parents: [(0, Move::default())].into(),
            open: BinaryHeap::new(),
            probe: None,
            probe_steps: 0,
            debt: 0,
            round: 0,
            moves: Moves::new(&problem.planner.task),
            dice: Dice::new(0),
        };
        search.push(SearchSpace::START, 0);
        search
    }

    fn push(&mut self, state: u32, slack: u64) {
        let cost = self.space.nodes[state as usize].cost;
        let priority = cost.saturating_mul(8).saturating_add(slack.saturating_mul(WEIGHTS[self.round]));
        let entry = Entry { priority, slack, state: Reverse(state), cost };
        self.open.push(Reverse(entry));
        let rank = |entry: Entry| (entry.cost.saturating_add(entry.slack), entry.slack);
        if self.probe_steps > 0 && self.probe.is_none_or(|best| rank(entry) < rank(best)) {
            self.probe = Some(entry);
        }
    }

    fn next_entry(&mut self, least_cost: u64) -> Option<Entry> {
        if let Some(entry) = self.probe.take() {
            (self.probe_steps, self.debt) = (self.probe_steps - 1, self.debt + 1);
            return Some(entry);
        }
        let Reverse(entry) = self.open.pop()?;
        self.probe_steps =
            if self.debt == 0 { (entry.slack / least_cost).saturating_mul(2).min(MOST_PROBE_STEPS) + 8 } else { 0 };
        self.debt = self.debt.saturating_sub(1);
        Some(entry)
    }

    /// Works for a short while, and improves `best` if it can. It is ready once it has nothing left to try.
    pub fn advance(
        &mut self,
        problem: &Subproblem,
        heuristics: &mut Heuristics<'_>,
        best: &mut Option<Incumbent>,
        work: &mut u64,
    ) -> Poll<()> {
        let pause = pause_after(*work);
        while *work < pause {
            let Some(Entry { slack, state: Reverse(state), cost, .. }) = self.next_entry(problem.least_cost) else {
                return Poll::Ready(());
            };
            *work += 30;
            let to_beat = best.as_ref().map_or(DEAD_END, |best| best.cost);
            if cost != self.space.nodes[state as usize].cost || cost.saturating_add(slack) >= to_beat {
                continue;
            }
            let mut estimate = heuristics.tables.estimate(problem, self.space.states.get(state), DEAD_END - 1, work);
            if estimate == 0 {
                *best = Some(Incumbent { cost, steps: self.plan_to(problem, state) });
                self.restart(work);
                continue;
            }
            self.space.nodes[state as usize].raise(estimate);
            if let Some(costly) = heuristics.costly.as_deref_mut().filter(|_| estimate <= slack) {
                self.space.evaluate(state, costly, Question::ESTIMATE, work);
            }
            estimate = self.space.nodes[state as usize].estimate();
            if estimate <= slack {
                self.expand(problem, heuristics, state, slack, work);
            } else if estimate != DEAD_END {
                self.push(state, estimate);
            }
            if problem.check_room(self.parents.len(), self.parents.len() * 128).is_err() {
                return Poll::Ready(());
            }
        }
        Poll::Pending
    }

    fn restart(&mut self, work: &mut u64) {
        self.round = (self.round + 1).min(WEIGHTS.len() - 1);
        *work += self.space.nodes.len() as u64;
        self.space.nodes[1..].iter_mut().for_each(|node| node.cost = u64::MAX);
        self.open.clear();
        (self.probe, self.probe_steps, self.debt) = (None, 0, 0);
        self.push(SearchSpace::START, 0);
    }

    fn expand(
        &mut self,
        problem: &Subproblem,
        heuristics: &mut Heuristics<'_>,
        state: u32,
        slack: u64,
        work: &mut u64,
    ) {
        let (task, machine) = (&problem.planner.task, &problem.planner.machine);
        problem.open(self.space.states.get(state), &mut self.moves, work);
        // The slack with which the state is to be expanded again, for the choices that are left out now.
        let mut next_slack = DEAD_END;
        for index in 0..self.moves.actions.len() {
            let action = self.moves.actions[index];
            let Some(choices) = machine.choices(action) else {
                if let Some(cost) = machine.apply(task, action, &self.moves.from, &mut self.moves.to, work) {
                    self.reach(problem, heuristics, state, Move { action, choice: 0 }, cost, work);
                }
                continue;
            };
            let first = self.dice.choice_below(choices);
            let (mut cursor, mut found, mut pauses) = (Cursor::new(action, first), 0, 0);
            loop {
                let mut filter = heuristics.tables.filter(task, slack);
                let next = self.moves.next_choice(task, machine, &mut cursor, &mut filter, work);
                next_slack = next_slack.min(filter.least_excess);
                match next {
                    Poll::Ready(Some((taken, cost))) => {
                        self.reach(problem, heuristics, state, taken, cost, work);
                        found += 1;
                    }
                    Poll::Ready(None) => break,
                    Poll::Pending => pauses += 1,
                }
                if found == CHOICES_AT_A_TIME || pauses == MOST_PAUSES {
                    next_slack = slack + 1;
                    break;
                }
            }
        }
        if next_slack != DEAD_END {
            self.push(state, next_slack.max(slack + slack / 16));
        }
    }

    /// Opens the state in `moves.to`, if this is the cheapest way to it so far.
    fn reach(
        &mut self,
        problem: &Subproblem,
        heuristics: &mut Heuristics<'_>,
        from: u32,
        taken: Move,
        step_cost: u64,
        work: &mut u64,
    ) {
        let estimate = heuristics.tables.estimate(problem, &self.moves.to, DEAD_END - 1, work);
        if estimate == DEAD_END {
            return;
        }
        let (state, _) = self.space.visit(&self.moves.to, work);
        self.parents.resize(self.space.nodes.len(), (from, taken));
        let parent = self.space.nodes[from as usize];
        let (cost, node) = (parent.cost.saturating_add(step_cost), &mut self.space.nodes[state as usize]);
        node.raise(estimate.max(parent.estimate().saturating_sub(step_cost)));
        if cost < node.cost && node.estimate() != DEAD_END {
            (node.cost, self.parents[state as usize]) = (cost, (from, taken));
            *work += 30;
            self.push(state, self.space.nodes[state as usize].estimate());
        }
    }

    fn plan_to(&self, problem: &Subproblem, goal: u32) -> Vec<Step> {
        super::trace_back(problem, goal, |state| self.parents[state as usize])
    }
}
