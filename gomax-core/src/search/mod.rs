//! The last stage: from a state and a goal to a plan.
//!
//! Nothing here runs for long. Each piece has an `advance` that does a little and says how far it is, and what
//! it does never depends on the caller's budget, so a search gives the same plan however it is cut up.

mod best_first;
mod descent;
mod explore;
mod greedy;
mod merge;
mod novelty;
mod part;
mod race;
mod random;
mod solver;
mod space;
mod target;

use alloc::{sync::Arc, vec::Vec};
use core::{fmt, task::Poll};

pub(crate) use explore::explore;
pub(crate) use part::Part;
pub use random::Dice;
use solver::Solver;
pub(crate) use target::Target;

use crate::{
    Goal, Planner, State, Step,
    limits::{DEFAULT_STATE_LIMIT, MAX_SEARCH_BYTES, grouped},
};

/// The work that a search may do for each state of its limit, and on top of that. This ends a search whose
/// states are few but very slow to look at.
const WORK_PER_STATE: u64 = 5000;
const WORK_REGARDLESS: u64 = 500_000_000;

pub(crate) fn most_work(limit: u64) -> u64 {
    limit.saturating_mul(WORK_PER_STATE).saturating_add(WORK_REGARDLESS)
}

/// The amount of work at which an `advance` that starts at `work` should return.
pub(crate) fn pause_after(work: u64) -> u64 {
    work + 4096
}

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
        Self::NAMES.iter().position(|known| known.eq_ignore_ascii_case(name)).map(|place| Self::ALL[place])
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

/// Why a search has no plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoPlan {
    /// It is proved that there is none.
    Unreachable,
    /// It reached this limit on states.
    StateLimit(u64),
    /// It did all the work that this limit on states allows, on fewer states that were each slow to look at.
    WorkLimit(u64),
    /// It would need over [`MAX_SEARCH_BYTES`].
    MemoryLimit,
    /// Any plan would cost more than 64 bits hold.
    CostLimit,
    /// An [`Inquiry`](crate::Inquiry) was told not to go on.
    Interrupted,
    /// The deadline passed before any plan was found.
    Deadline,
}

impl fmt::Display for NoPlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Unreachable => {
                f.write_str("no plan leads there from the present state; ask for less, or use set or reset")
            }
            Self::StateLimit(limit) => {
                write!(
                    f,
                    "the search gave up at its limit of {} states; raise it with limit, or try search ff",
                    grouped(limit)
                )
            }
            Self::WorkLimit(limit) => write!(
                f,
                "the search gave up after all the work that its limit of {} allows; give operators fewer parameter \
                 choices, raise the limit, or try search ff",
                grouped(limit)
            ),
            Self::MemoryLimit => {
                write!(
                    f,
                    "the search gave up at its limit of {} MiB; split the model, or try search ff",
                    MAX_SEARCH_BYTES >> 20
                )
            }
            Self::Deadline => f.write_str("no plan was found by the deadline; allow more time, or send deadline 0"),
            Self::Interrupted => f.write_str("the search was interrupted"),
            Self::CostLimit => {
                f.write_str("the search gave up where costs add up past the limit of 64 bits; use smaller costs")
            }
        }
    }
}

impl core::error::Error for NoPlan {}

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

/// A search that can be spread over many calls.
#[derive(Debug)]
pub struct Search {
    options: Options,
    dice: Dice,
    /// The independent parts of the goal that are still to be solved, the present one last.
    parts: Vec<Part>,
    solver: Option<Solver>,
    solved: Vec<Vec<Step>>,
    failure: Option<NoPlan>,
    visited: u64,
    work: u64,
}

impl Search {
    /// Starts a search. `start` and `goal` are of the planner's model.
    pub fn new(planner: &Arc<Planner>, start: &State, goal: &Goal, options: Options) -> Self {
        let parts = Part::split(planner, start, goal, options.strategy);
        Self {
            options,
            dice: Dice::new(options.seed),
            failure: parts.is_none().then_some(NoPlan::Unreachable),
            parts: parts.unwrap_or_default(),
            solver: None,
            solved: Vec::new(),
            visited: 0,
            work: 0,
        }
    }

    /// Does about `budget` units of work, each a few nanoseconds on a desktop processor.
    /// Once it is ready, it gives the same result on every call.
    pub fn step(&mut self, budget: u64) -> Poll<Result<Plan, NoPlan>> {
        let until = self.work.saturating_add(budget.max(1));
        while self.failure.is_none() && !self.parts.is_empty() {
            if self.work >= until {
                return Poll::Pending;
            }
            self.advance();
        }
        let dice = self.options.strategy.is_random().then(|| self.dice.clone());
        let plan = || Ok(Plan { steps: merge::merge(&self.solved, dice), visited: self.visited, is_rough: false });
        Poll::Ready(self.failure.map_or_else(plan, Err))
    }

    /// Searches to the end.
    pub fn finish(&mut self) -> Result<Plan, NoPlan> {
        loop {
            if let Poll::Ready(result) = self.step(u64::MAX) {
                return result;
            }
        }
    }

    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    fn advance(&mut self) {
        let Some(part) = self.parts.last_mut() else { return };
        let Options { strategy, limit, .. } = self.options;
        let solver = self.solver.get_or_insert_with(|| {
            part.room = limit.saturating_sub(self.visited);
            part.limit = limit;
            Solver::new(part, strategy, self.dice.next())
        });
        let result = match solver.advance(part, &mut self.work) {
            Poll::Ready(result) => result,
            Poll::Pending if self.work > most_work(limit) => Err(NoPlan::WorkLimit(limit)),
            Poll::Pending if self.options.deadline.is_some_and(|deadline| self.work > deadline) => {
                Err(NoPlan::Deadline)
            }
            Poll::Pending => return,
        };
        self.visited += solver.visited();
        self.solver = None;
        self.parts.pop();
        match result {
            Ok(steps) => self.solved.push(steps),
            Err(failure) => self.failure = Some(failure),
        }
    }
}
