//! Chooses how one subproblem is solved, and takes it through the stages of that way.

use alloc::{boxed::Box, vec::Vec};
use core::task::Poll;

use super::{
    Progress, Strategy, depth_first::Pick, greedy::Greedy, optimal::OptimalSearch, portfolio::Portfolio,
    space::Heuristics,
};
use crate::{
    abstraction::Cause,
    graph_search::{GoalDistances, UNREACHED},
    heuristic::{PatternDatabases, Relaxation, RelaxedPlan, Tables},
    limits::MAX_CHOICES,
    model::Step,
    no_plan::NoPlan,
    subproblem::Subproblem,
};

#[derive(Debug)]
enum Stage {
    /// An exact projection holds the subproblem: search it from the goal to the `start` node, then walk down the distances.
    Measuring {
        projection: usize,
        start: u32,
        search: Box<GoalDistances>,
    },
    /// One search alone, with exact tables or with none.
    Searching(Box<(Tables, OptimalSearch)>),
    Racing(Box<Portfolio>),
    Relaxing(Box<Relaxation>),
    Greedy(Box<Greedy>),
}

#[derive(Debug)]
pub(super) struct Solver {
    stage: Stage,
    pick: Pick,
}

impl Solver {
    /// With a `deadline`, it tries to have some plan by that amount of `work`.
    pub fn new(problem: &Subproblem, strategy: Strategy, seed: u64, deadline: Option<u64>, work: u64) -> Self {
        let pick = match strategy {
            Strategy::Astar | Strategy::Bfs | Strategy::Ff => Pick::Canonical,
            Strategy::AstarRandom | Strategy::FfRandom => Pick::Any(seed),
            Strategy::BfsRandom => Pick::Even(seed),
        };
        let (planner, patterns) = (&problem.planner, &problem.planner.patterns);
        // A greedy search tries every choice, which only the optimal engines can take apart.
        let can_list_choices =
            problem.lifted.iter().all(|&id| planner.task.actions[id as usize].choices() <= MAX_CHOICES.into());
        let exact =
            patterns.exact(&problem.goal_variables(), &problem.start).filter(|_| planner.effort.engine.is_none());
        let stage = match (strategy, exact) {
            (Strategy::Bfs, _) => Stage::Searching(Box::new((Tables::default(), OptimalSearch::blind(problem, pick)))),
            (_, Some((id, start))) => {
                let projection = &patterns.projections[id];
                let search = Box::new(GoalDistances::new(problem, projection, projection.costs(), Some(start)));
                Stage::Measuring { projection: id, start, search }
            }
            (Strategy::Ff | Strategy::FfRandom, None) if can_list_choices => {
                Stage::Relaxing(Box::new(Relaxation::new(problem)))
            }
            (_, None) => Stage::Racing(Box::new(Portfolio::new(problem, pick, deadline, work))),
        };
        Self { stage, pick }
    }

    pub fn advance(&mut self, problem: &mut Subproblem, work: &mut u64) -> Progress {
        match &mut self.stage {
            Stage::Measuring { projection, start, search } => {
                if let Some(distances) = search.advance(&problem.planner.patterns.projections[*projection], work) {
                    let cost = distances[*start as usize];
                    if cost == UNREACHED {
                        return Poll::Ready(Err(NoPlan::Unreachable));
                    }
                    // The distances that were left too great are of nodes on no cheapest plan.
                    let mut tables = Tables::default();
                    tables.add_databases(PatternDatabases::single(*projection, distances));
                    self.stage = Stage::Searching(Box::new((
                        tables,
                        OptimalSearch::at_cost(problem, self.pick, cost.into(), work),
                    )));
                }
            }
            Stage::Relaxing(relaxation) => {
                if let Some(task) = relaxation.advance(problem, work) {
                    let seed = if let Pick::Any(seed) = self.pick { Some(seed) } else { None };
                    self.stage = Stage::Greedy(Box::new(Greedy::new(problem, RelaxedPlan::new(task), seed)));
                }
            }
            Stage::Racing(portfolio) => return portfolio.advance(problem, work),
            Stage::Searching(searching) => {
                let (tables, search) = &mut **searching;
                return search.advance(problem, &mut Heuristics { tables, costly: None }, work);
            }
            Stage::Greedy(greedy) => return greedy.advance(problem, work),
        }
        Poll::Pending
    }

    /// The best legal plan that has turned up on the way to the wanted one.
    pub fn rough_plan(&self) -> Option<Vec<Step>> {
        if let Stage::Racing(portfolio) = &self.stage { Some(portfolio.incumbent()?.steps.clone()) } else { None }
    }

    /// What has most often been in the way of its abstractions.
    pub fn cause(&self) -> Option<&Cause> {
        if let Stage::Racing(portfolio) = &self.stage { portfolio.cause() } else { None }
    }

    pub fn visited(&self) -> u64 {
        match &self.stage {
            Stage::Measuring { .. } | Stage::Relaxing(_) => 0,
            Stage::Racing(portfolio) => portfolio.visited(),
            Stage::Searching(searching) => searching.1.visited(),
            Stage::Greedy(greedy) => greedy.visited(),
        }
    }
}
