//! The last stage: from a state and a goal to a plan.
//!
//! Nothing here runs for long. Each piece has an `advance` that does a little and says how far it is, and what
//! it does never depends on the caller's budget, so a search gives the same plan however it is cut up.

mod anytime;
mod astar;
mod depth_first;
mod greedy;
mod job;
mod merge;
mod novelty;
mod optimal;
mod portfolio;
mod solver;
mod space;

use alloc::{sync::Arc, vec::Vec};
use core::task::Poll;

pub(crate) use merge::merge;
use solver::Solver;

use crate::{
    abstraction::Cause,
    compile::{Move, Planner},
    goal::Goal,
    limits::DEFAULT_STATE_LIMIT,
    model::{State, Step},
    no_plan::NoPlan,
    random::Dice,
    subproblem::{Splitting, Subproblem},
    work::most_work,
};

/// Which plan a search looks for, and how.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// The canonical plan, by the fastest way.
    #[default]
    Astar,
    /// The canonical plan, with no heuristic and nothing worked out ahead.
    Bfs,
    /// Any plan, for models too large to solve optimally.
    Ff,
    /// A cheapest plan at random; every one of them can come up.
    AstarRandom,
    /// A plan drawn evenly from all cheapest plans.
    BfsRandom,
    /// As [`Strategy::Ff`], with ties broken at random.
    FfRandom,
}

impl Strategy {
    /// What the `search` message calls each, in the order of [`Strategy::ALL`].
    pub const NAMES: &[&str] = &["astar", "bfs", "ff", "astar-random", "bfs-random", "ff-random"];
    /// Every strategy.
    pub const ALL: &[Self] = &[Self::Astar, Self::Bfs, Self::Ff, Self::AstarRandom, Self::BfsRandom, Self::FfRandom];

    /// The strategy of this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().position(|known| known.eq_ignore_ascii_case(name)).map(|index| Self::ALL[index])
    }

    fn splitting(self) -> Splitting {
        match self {
            Self::Bfs => Splitting::Never,
            Self::BfsRandom => Splitting::WherePlansAreAsLong,
            _ => Splitting::Always,
        }
    }

    fn is_random(self) -> bool {
        matches!(self, Self::AstarRandom | Self::BfsRandom | Self::FfRandom)
    }
}

/// The settings of one search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Which plan to look for.
    pub strategy: Strategy,
    /// The most states to visit.
    pub limit: u64,
    /// Decides the plan of a random strategy.
    pub seed: u64,
    /// The work after which the best plan so far is given, if the wanted one is not proved by then; see [`WORK_PER_MS`](crate::limits::WORK_PER_MS).
    pub deadline: Option<u64>,
}

impl Default for Options {
    fn default() -> Self {
        Self { strategy: Strategy::default(), limit: DEFAULT_STATE_LIMIT, seed: 0, deadline: None }
    }
}

/// The steps that reach a goal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// In order.
    pub steps: Vec<Step>,
    /// How many states the search visited, as its limit counts them.
    pub visited: u64,
    /// Whether the deadline cut the search short. The plan is then legal, but perhaps not the one that was wanted.
    pub is_rough: bool,
}

type Progress = Poll<Result<Vec<Step>, NoPlan>>;

/// The steps from state 0 to `goal`, where `parent` gives the state before each and the move from there.
fn trace_back(problem: &Subproblem, goal: u32, parent: impl Fn(u32) -> (u32, Move)) -> Vec<Step> {
    let back = |state: u32| (state != 0).then(|| parent(state));
    let moves = core::iter::successors(back(goal), |&(state, _)| back(state));
    let mut steps: Vec<_> = moves.map(|(_, taken)| problem.planner.task.step(taken)).collect();
    steps.reverse();
    steps
}

/// The search for a plan of any length, from a state that meets the rules.
#[derive(Debug)]
pub(crate) struct GoalSearch {
    options: Options,
    dice: Dice,
    /// The independent subproblems that are still to be solved, the present one last.
    subproblems: Vec<Subproblem>,
    solver: Option<Solver>,
    solved: Vec<Vec<Step>>,
    failure: Option<NoPlan>,
    /// The amount of work after which the present subproblem makes do with a rough plan, and whether one has had to.
    subproblem_deadline: Option<u64>,
    is_rough: bool,
    takes_any_plan: bool,
    visited: u64,
    work: u64,
}

impl GoalSearch {
    pub fn new(planner: &Arc<Planner>, start: &State, goal: &Goal, options: Options) -> Self {
        let subproblems = Subproblem::split(planner, start, goal, options.strategy.splitting());
        Self {
            options,
            dice: Dice::new(options.seed),
            failure: subproblems.is_none().then_some(NoPlan::Unreachable),
            subproblems: subproblems.unwrap_or_default(),
            solver: None,
            solved: Vec::new(),
            subproblem_deadline: None,
            is_rough: false,
            takes_any_plan: false,
            visited: 0,
            work: 0,
        }
    }

    /// Does about `budget` units of work.
    pub fn step(&mut self, budget: u64) -> Poll<Result<Plan, NoPlan>> {
        let until = self.work.saturating_add(budget.max(1));
        while self.failure.is_none() && !self.subproblems.is_empty() {
            if self.work >= until {
                return Poll::Pending;
            }
            self.advance();
        }
        let dice = self.options.strategy.is_random().then(|| self.dice.clone());
        let plan = || Ok(Plan { steps: merge(&self.solved, dice), visited: self.visited, is_rough: self.is_rough });
        Poll::Ready(self.failure.map_or_else(plan, Err))
    }

    /// Makes it content with the first plan that turns up, once the cheapest has proved hard to find.
    pub fn for_any_plan(self) -> Self {
        Self { takes_any_plan: true, ..self }
    }

    /// The operators of the subproblem that it is at.
    pub fn operators(&self) -> Vec<u32> {
        self.subproblems.last().map_or_else(Vec::new, Subproblem::operators)
    }

    pub fn work(&self) -> u64 {
        self.work
    }

    /// What has most often been in the way, in the subproblem that it is at.
    pub fn cause(&self) -> Option<&Cause> {
        self.solver.as_ref()?.cause()
    }

    fn advance(&mut self) {
        let subproblems_left = self.subproblems.len() as u64;
        let Some(problem) = self.subproblems.last_mut() else { return };
        let Options { strategy, limit, deadline, .. } = self.options;
        let solver = self.solver.get_or_insert_with(|| {
            problem.room = limit.saturating_sub(self.visited);
            problem.limit = limit;
            // Most subproblems take next to nothing, so this one may have half of what is left, or all if it is the last.
            let share = deadline.map(|deadline| deadline.saturating_sub(self.work) / subproblems_left.min(2));
            let patience = self.takes_any_plan.then(|| problem.planner.effort.head_start.saturating_mul(20));
            self.subproblem_deadline =
                share.into_iter().chain(patience).min().map(|work| self.work.saturating_add(work));
            Solver::new(problem, strategy, self.dice.next(), self.subproblem_deadline, self.work)
        });
        let progress = solver.advance(problem, &mut self.work);
        let is_past = |deadline: Option<u64>| deadline.is_some_and(|deadline| self.work > deadline);
        let mut result = match progress {
            Poll::Ready(result) => result,
            Poll::Pending if self.work > most_work(limit) => Err(NoPlan::WorkLimit(limit)),
            Poll::Pending if is_past(deadline) => Err(NoPlan::Deadline),
            Poll::Pending if is_past(self.subproblem_deadline) && solver.rough_plan().is_some() => {
                Err(NoPlan::Deadline)
            }
            Poll::Pending => return,
        };
        if let Some(steps) = solver.rough_plan().filter(|_| result.is_err()) {
            (result, self.is_rough) = (Ok(steps), true);
        }
        self.visited += solver.visited();
        self.solver = None;
        self.subproblems.pop();
        match result {
            Ok(steps) => self.solved.push(steps),
            Err(failure) => self.failure = Some(failure),
        }
    }
}
