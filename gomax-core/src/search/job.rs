//! The jobs of a [portfolio](super::portfolio), and what they share.

use alloc::{boxed::Box, vec, vec::Vec};
use core::task::{Poll, ready};

use super::{
    anytime::{AnytimeSearch, Incumbent},
    depth_first::Pick,
    greedy::Greedy,
    optimal::OptimalSearch,
    space::{Costly, Heuristics},
};
use crate::{
    abstraction::Refinement,
    compile::Engine,
    heuristic::{
        CheapestEndState, CostPartitioning, CostlyHeuristic, LandmarkCut, OperatorCounting, PermutationMetrics,
        Relaxation, RelaxedPlan, Tables,
    },
    model::Step,
    no_plan::NoPlan,
    subproblem::{Refutation, Subproblem},
};

#[derive(Debug)]
pub(super) struct Shared {
    pick: Pick,
    tables: Tables,
    pub refinement: Option<Refinement>,
    /// The work of refinement since it last raised the estimate of the start.
    pub fruitless_work: u64,
    pub has_databases: bool,
    pub incumbent: Option<Incumbent>,
    /// Why the search by the tables gave up, and the bound that it had proved.
    pub failure: Option<NoPlan>,
    pub failed_bound: u64,
    /// The costly heuristic that has said the most about the start, if that is more than the tables say.
    best_costly: Option<(u64, Engine)>,
}

impl Shared {
    pub fn new(pick: Pick) -> Self {
        Self {
            pick,
            tables: Tables::default(),
            refinement: None,
            fruitless_work: 0,
            has_databases: false,
            incumbent: None,
            failure: None,
            failed_bound: 0,
            best_costly: None,
        }
    }

    /// Whether the tables are ready for the first search.
    pub fn is_prepared(&self, forced: Option<Engine>) -> bool {
        self.tables.version > if let Some(Engine::Abstraction(refinements)) = forced { refinements } else { 0 }
    }

    /// A new heuristic of the kinds that need no long preparation.
    fn costly(&self, problem: &Subproblem, engine: Engine, work: &mut u64) -> Option<Costly> {
        let heuristic: Box<dyn CostlyHeuristic> = match engine {
            Engine::EndState => {
                Box::new(CheapestEndState::new(problem, self.refinement.as_ref()?.atomic_factors(), work)?)
            }
            Engine::OperatorCounting => Box::new(OperatorCounting::new(problem, work)?),
            _ => return None,
        };
        Some(Costly { engine, heuristic, has_helped: false })
    }
}

#[derive(Debug)]
pub(super) enum Job {
    /// An optimal search, by the tables and perhaps by a costly heuristic.
    Search {
        search: Box<OptimalSearch>,
        costly: Option<Costly>,
    },
    /// These add to the tables.
    Refine,
    Partition(Box<CostPartitioning>),
    Permute(Option<Box<PermutationMetrics>>),
    Refute(Refutation),
    /// These turn into searches.
    PrepareEndState,
    PrepareCounting,
    Relax(Box<Relaxation>),
    /// These look for rough plans.
    Anytime {
        search: Box<AnytimeSearch>,
        costly: Option<Costly>,
    },
    PrepareGreedy(Box<Relaxation>),
    Greedy(Box<Greedy>),
}

impl Job {
    pub fn search(problem: &Subproblem, shared: &Shared, costly: Option<Costly>) -> Self {
        Self::Search { search: Box::new(OptimalSearch::new(problem, shared.pick)), costly }
    }

    /// The job that makes the first tables, where the prepared ones will not do.
    pub fn first_tables(problem: &Subproblem, forced: Option<Engine>, shared: &mut Shared, work: &mut u64) -> Self {
        if matches!(forced, Some(Engine::LandmarkCut | Engine::OperatorCounting)) {
            return Self::Permute(None);
        }
        let metrics =
            PermutationMetrics::new(problem, work).filter(|_| matches!(forced, None | Some(Engine::Permutation)));
        if metrics.is_some() {
            return Self::Permute(metrics.map(Box::new));
        }
        shared.refinement = Some(Refinement::new(problem, work));
        Self::Refine
    }

    pub fn forced(problem: &Subproblem, engine: Engine, shared: &Shared, work: &mut u64) -> Self {
        match engine {
            Engine::LandmarkCut => Self::Relax(Box::new(Relaxation::new(problem))),
            _ => Self::search(problem, shared, shared.costly(problem, engine, work)),
        }
    }

    /// The jobs that join after the head start.
    pub fn joining(problem: &Subproblem, shared: &mut Shared, work: &mut u64) -> Vec<Self> {
        let mut jobs = vec![Self::PrepareEndState, Self::Refute(Refutation::new(problem)), Self::PrepareCounting];
        if shared.refinement.is_none() {
            shared.refinement = Some(Refinement::new(problem, work));
            jobs.push(Self::Refine);
        }
        let cover = problem.planner.patterns.cover(&problem.goal_variables(), &problem.start);
        if !shared.has_databases && !cover.is_empty() {
            jobs.push(Self::Partition(Box::new(CostPartitioning::new(problem, &cover))));
        }
        jobs.push(Self::Relax(Box::new(Relaxation::new(problem))));
        jobs
    }

    pub fn rough(problem: &Subproblem) -> Vec<Self> {
        let mut jobs = vec![Self::Anytime { search: Box::new(AnytimeSearch::new(problem)), costly: None }];
        if problem.lifted.is_empty() {
            jobs.push(Self::PrepareGreedy(Box::new(Relaxation::new(problem))));
        }
        jobs
    }

    /// Works for a short while. It is ready with the portfolio's result, or with nothing if the job is over.
    pub fn advance(
        &mut self,
        problem: &Subproblem,
        shared: &mut Shared,
        work: &mut u64,
    ) -> Poll<Option<Result<Vec<Step>, NoPlan>>> {
        match self {
            Self::Search { search, costly } => {
                let is_starting = search.bound() == 0;
                let progress = search.advance(
                    problem,
                    &mut Heuristics { tables: &mut shared.tables, costly: costly.as_mut() },
                    work,
                );
                if let Some(costly) =
                    costly.as_ref().filter(|it| is_starting && it.has_helped && it.engine != Engine::LandmarkCut)
                {
                    shared.best_costly = shared
                        .best_costly
                        .filter(|best| best.0 >= search.bound())
                        .or(Some((search.bound(), costly.engine)));
                }
                return Poll::Ready(match ready!(progress) {
                    Err(failure @ (NoPlan::StateLimit(_) | NoPlan::MemoryLimit)) => {
                        if costly.is_none() || problem.planner.effort.engine.is_some() {
                            (shared.failure, shared.failed_bound) = (Some(failure), search.bound());
                        }
                        None
                    }
                    result => Some(result),
                });
            }
            Self::Refine => {
                let Some(refinement) = &mut shared.refinement else { return Poll::Ready(None) };
                let before = *work;
                let progress = refinement.advance(problem, shared.tables.latest_abstraction(), work);
                shared.fruitless_work += *work - before;
                let Some(mut abstraction) = ready!(progress) else {
                    return Poll::Ready(None);
                };
                if abstraction.estimate(&problem.start, work)
                    > shared.tables.estimate(problem, &problem.start, u64::MAX, work)
                {
                    shared.fruitless_work = 0;
                }
                shared.tables.add_abstraction(abstraction);
            }
            Self::Partition(partitioning) => {
                if let Some(databases) = partitioning.advance(problem, work) {
                    shared.tables.add_databases(databases);
                    return Poll::Ready(None);
                }
            }
            Self::Permute(metrics) => {
                if let Some(metrics) = metrics.take() {
                    shared.tables.add_permutation(*metrics);
                } else if !shared.tables.add_permutation_database(work) {
                    return Poll::Ready(None);
                }
            }
            Self::Refute(refutation) => {
                return Poll::Ready(ready!(refutation.advance(problem, work)).then_some(Err(NoPlan::Unreachable)));
            }
            Self::PrepareEndState if !problem.rules.is_empty() && shared.tables.latest_abstraction().is_none() => {
                *work += 200
            }
            Self::PrepareEndState | Self::PrepareCounting => {
                let engine =
                    if matches!(self, Self::PrepareEndState) { Engine::EndState } else { Engine::OperatorCounting };
                let Some(costly) = shared.costly(problem, engine, work) else { return Poll::Ready(None) };
                *self = Self::search(problem, shared, Some(costly));
            }
            Self::Relax(relaxation) => {
                if let Some(task) = relaxation.advance(problem, work) {
                    let heuristic = Box::new(LandmarkCut::new(task));
                    *self = Self::search(
                        problem,
                        shared,
                        Some(Costly { engine: Engine::LandmarkCut, heuristic, has_helped: false }),
                    );
                }
            }
            Self::Anytime { search, costly } => {
                if let Some((_, engine)) =
                    shared.best_costly.filter(|best| costly.as_ref().is_none_or(|it| it.engine != best.1))
                {
                    *costly = shared.costly(problem, engine, work);
                }
                let mut heuristics = Heuristics { tables: &mut shared.tables, costly: costly.as_mut() };
                return search.advance(problem, &mut heuristics, &mut shared.incumbent, work).map(|()| None);
            }
            Self::PrepareGreedy(_) | Self::Greedy(_) if shared.incumbent.is_some() => return Poll::Ready(None),
            Self::PrepareGreedy(relaxation) => {
                if let Some(task) = relaxation.advance(problem, work) {
                    *self = Self::Greedy(Box::new(Greedy::new(problem, RelaxedPlan::new(task), None)));
                }
            }
            Self::Greedy(greedy) => {
                let steps = ready!(greedy.advance(problem, work));
                shared.incumbent = steps.ok().map(|steps| Incumbent { cost: problem.cost_of(&steps, work), steps });
                return Poll::Ready(None);
            }
        }
        Poll::Pending
    }

    /// If it is an optimal search, what it has proved: no plan costs less.
    pub fn bound(&self) -> Option<u64> {
        if let Self::Search { search, .. } = self { Some(search.bound()) } else { None }
    }

    pub fn is_behind(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Search { search, .. }, Self::Search { search: other, .. }) if search.is_behind(other))
    }

    pub fn visited(&self) -> u64 {
        if let Self::Search { search, .. } = self { search.visited() } else { 0 }
    }

    pub fn is_promising(&self) -> bool {
        matches!(self, Self::Search { search, .. } if search.is_promising())
    }

    pub fn has_costly_heuristic(&self) -> bool {
        matches!(self, Self::Search { costly: Some(_), .. })
    }

    /// False for a search whose costly heuristic has told nothing that the tables do not.
    pub fn is_well_informed(&self) -> bool {
        !matches!(self, Self::Search { costly: Some(Costly { has_helped: false, .. }), .. })
    }

    pub fn is_rough(&self) -> bool {
        matches!(self, Self::Anytime { .. } | Self::PrepareGreedy(_) | Self::Greedy(_))
    }
}
