//! One whole optimal search: IDA* for as long as that wastes little, and otherwise A*.
//!
//! Under a good heuristic the first iteration goes straight down to the wanted plan. Under a poor one, or with many
//! different costs, iterations repeat too much work; A* then finds the cost, and one last iteration the plan.

use alloc::vec::Vec;
use core::task::{Poll, ready};

use super::{
    Progress,
    astar::{AStar, MOST_COST},
    depth_first::{DepthFirst, Outcome, Pick},
    space::{Heuristics, Question, SearchSpace},
};
use crate::{
    compile::{AnyChoice, Moves},
    heuristic::DEAD_END,
    no_plan::NoPlan,
    subproblem::Subproblem,
};

/// How often IDA* may enter a hundred states, in all its iterations. Under a costly heuristic only the first time
/// takes long.
const MOST_ENTRIES: u64 = 150;
const MOST_ENTRIES_IF_COSTLY: u64 = 800;
const FREE_ENTRIES: u64 = 300;
/// A* stores every successor, so it is not for a model whose start has more than this, or takes longer to list them.
const MOST_SUCCESSORS: u32 = 2000;
const MOST_LISTING_WORK: u64 = 500_000;

#[derive(Debug)]
enum Stage {
    Starting,
    Deepening(DepthFirst),
    Costing(AStar),
    /// The bound is known to be the cheapest cost.
    Picking(DepthFirst),
}

#[derive(Debug)]
pub(super) struct OptimalSearch {
    space: SearchSpace,
    stage: Stage,
    pick: Pick,
    /// The version of the tables that the start's estimate is from.
    version: Option<u32>,
    /// How often the iterations that are over have entered a state.
    earlier_entries: u64,
    most_distinct_entries: u64,
    suits_astar: Option<bool>,
    /// Its own work so far, and each bound that it has reached with the work by then.
    work: u64,
    milestones: Vec<(u64, u64)>,
}

impl OptimalSearch {
    pub fn new(problem: &Subproblem, pick: Pick) -> Self {
        Self {
            space: SearchSpace::new(&problem.start),
            stage: Stage::Starting,
            pick,
            version: None,
            earlier_entries: 0,
            most_distinct_entries: 0,
            suits_astar: None,
            work: 0,
            milestones: Vec::new(),
        }
    }

    /// One that goes by A* from the start, as a search with no heuristic should.
    pub fn blind(problem: &Subproblem, pick: Pick) -> Self {
        let mut search = Self::new(problem, pick);
        search.space.nodes[0].raise(problem.least_cost);
        search.stage = Stage::Costing(AStar::new(problem, &search.space, 0, 0));
        search
    }

    /// One that knows what the cheapest plan costs.
    pub fn at_cost(problem: &Subproblem, pick: Pick, cost: u64, work: &mut u64) -> Self {
        let mut search = Self::new(problem, pick);
        search.stage = Stage::Picking(DepthFirst::new(problem, &search.space, cost, pick, work));
        search
    }

    pub fn advance(&mut self, problem: &Subproblem, heuristics: &mut Heuristics<'_>, work: &mut u64) -> Progress {
        let before = *work;
        let progress = self.advance_stage(problem, heuristics, work);
        self.work += *work - before;
        if self.milestones.last().is_none_or(|&(bound, _)| bound < self.bound()) {
            self.milestones.push((self.bound(), self.work));
        }
        progress
    }

    /// Whether `other` proved a higher bound with less work than this search has done.
    pub fn is_behind(&self, other: &Self) -> bool {
        let higher = other.milestones.partition_point(|&(bound, _)| bound <= self.bound());
        other.milestones.get(higher).is_some_and(|&(_, work)| work <= self.work)
    }

    fn advance_stage(&mut self, problem: &Subproblem, heuristics: &mut Heuristics<'_>, work: &mut u64) -> Progress {
        if self.version != Some(heuristics.tables.version) && !matches!(self.stage, Stage::Picking(_)) {
            self.estimate_start(problem, heuristics, work)?;
        }
        match &mut self.stage {
            Stage::Starting => {}
            Stage::Costing(search) => {
                let cost = ready!(search.advance(problem, &mut self.space, heuristics, work))?;
                self.stage = Stage::Picking(DepthFirst::new(problem, &self.space, cost, self.pick, work));
            }
            Stage::Deepening(search) | Stage::Picking(search) => {
                match search.advance(problem, &mut self.space, heuristics, work)? {
                    Poll::Ready(Outcome::Plan(steps)) => return Poll::Ready(Ok(steps)),
                    Poll::Ready(Outcome::Exceeded(DEAD_END)) => return Poll::Ready(Err(NoPlan::Unreachable)),
                    Poll::Ready(Outcome::Exceeded(bound)) => self.deepen(problem, bound, work),
                    Poll::Pending => {}
                }
                if self.is_wasteful(heuristics.costly.is_some()) && self.suits_astar(problem, work) {
                    self.stage = Stage::Costing(AStar::new(problem, &self.space, self.bound(), 0));
                }
            }
        }
        Poll::Pending
    }

    /// Asks the heuristics about the start, at first and whenever the tables have changed.
    fn estimate_start(
        &mut self,
        problem: &Subproblem,
        heuristics: &mut Heuristics<'_>,
        work: &mut u64,
    ) -> Result<(), NoPlan> {
        self.version = Some(heuristics.tables.version);
        let before = self.space.nodes[0].estimate();
        self.space.nodes[0].raise(heuristics.tables.estimate(problem, &problem.start, DEAD_END - 1, work));
        if let Some(costly) = heuristics.costly.as_deref_mut() {
            self.space.forget_evaluation(SearchSpace::START);
            self.space.evaluate(SearchSpace::START, costly, Question::ESTIMATE, work);
        }
        match self.space.nodes[0].estimate() {
            DEAD_END => return Err(NoPlan::Unreachable),
            estimate if estimate > self.bound().max(before) => {
                self.deepen(problem, estimate, work);
                (self.earlier_entries, self.most_distinct_entries) = (0, 0);
            }
            _ => {}
        }
        Ok(())
    }

    fn deepen(&mut self, problem: &Subproblem, bound: u64, work: &mut u64) {
        if let Stage::Deepening(search) = &self.stage {
            self.earlier_entries += search.entries;
            self.most_distinct_entries = self.most_distinct_entries.max(search.distinct_entries);
        }
        self.stage = if bound > MOST_COST {
            Stage::Costing(AStar::new(problem, &self.space, 0, 0))
        } else {
            Stage::Deepening(DepthFirst::new(problem, &self.space, bound, self.pick, work))
        };
    }

    fn is_wasteful(&self, is_costly: bool) -> bool {
        let Stage::Deepening(search) = &self.stage else { return false };
        let most = if is_costly { MOST_ENTRIES_IF_COSTLY } else { MOST_ENTRIES };
        self.earlier_entries + search.entries
            > most * self.most_distinct_entries.max(search.distinct_entries) / 100 + FREE_ENTRIES
    }

    fn suits_astar(&mut self, problem: &Subproblem, work: &mut u64) -> bool {
        *self.suits_astar.get_or_insert_with(|| problem.lifted.is_empty() || has_few_successors(problem, work))
    }

    /// Whether its first iteration has gone more or less straight down so far, or it knows the cheapest cost.
    pub fn is_promising(&self) -> bool {
        match &self.stage {
            Stage::Starting | Stage::Picking(_) => true,
            Stage::Deepening(search) => self.earlier_entries == 0 && search.is_diving(),
            Stage::Costing(_) => false,
        }
    }

    pub fn visited(&self) -> u64 {
        self.space.nodes.len() as u64
    }

    /// No plan costs less.
    pub fn bound(&self) -> u64 {
        match &self.stage {
            Stage::Starting => 0,
            Stage::Costing(search) => search.bound,
            Stage::Deepening(search) | Stage::Picking(search) => search.bound,
        }
    }
}

fn has_few_successors(problem: &Subproblem, work: &mut u64) -> bool {
    let (planner, pause) = (&*problem.planner, *work + MOST_LISTING_WORK);
    let (mut moves, mut count) = (Moves::new(&planner.task), 0);
    problem.open(&problem.start, &mut moves, work);
    while count <= MOST_SUCCESSORS && *work < pause {
        match moves.next(&planner.task, &planner.machine, &mut AnyChoice, work) {
            Poll::Ready(None) => return true,
            Poll::Ready(Some(_)) => count += 1,
            Poll::Pending => {}
        }
    }
    false
}
