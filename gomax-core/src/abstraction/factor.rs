//! One projection that is made for a goal: what can be reached from the start, and how far each node is from the goal.

use alloc::{boxed::Box, vec::Vec};
use core::task::Poll;

use fixedbitset::FixedBitSet;
use hashbrown::HashSet;

use super::{
    cost_split::CostSplit,
    project::{SURCHARGE, project},
};
use crate::{
    compile::{Exploration, Projection, Task},
    graph_search::GoalDistances,
    model::Var,
    subproblem::Subproblem,
    work::pause_after,
};

#[derive(Debug)]
pub(crate) struct Factor {
    /// Node 0 is the start.
    pub projection: Projection,
    /// For each label.
    pub costs: Vec<u32>,
    pub distances: Vec<u32>,
    pub goals: FixedBitSet,
    /// For each label, whether its cost is an owner's share.
    pub(super) is_owners: Vec<bool>,
    pub(super) operators: Writers,
    /// Whether some node is no goal, or it has to move in every step.
    pub(super) is_informative: bool,
}

/// The operators that write a factor's variables.
#[derive(Debug, Default)]
pub(super) struct Writers {
    /// All of them, and those whose costs it owns. Both are sorted.
    pub all: Vec<u32>,
    pub owned: Vec<u32>,
    /// The least of their [`CostSplit::base`].
    pub base_cost: u32,
    /// Whether the cost of one [is a maximum](CostSplit::is_maximum).
    pub has_maximum: bool,
}

#[derive(Debug)]
enum Stage {
    Exploring(Task, Box<Exploration>),
    Measuring(Box<Projection>, Box<GoalDistances>),
    Finished,
}

#[derive(Debug)]
pub(super) struct FactorBuilder {
    pub pattern: Vec<Var>,
    pub operators: Writers,
    /// For each abstract operator, whether its cost is an owner's share; later the same for each label.
    is_owners: Vec<bool>,
    stage: Stage,
    /// The work of exploring so far.
    pub work: u64,
}

impl FactorBuilder {
    /// `pattern` is sorted, and holds all that its new values are computed from.
    pub fn new(problem: &Subproblem, pattern: Vec<Var>, owned: Vec<u32>, work: &mut u64) -> Option<Self> {
        let planner = &*problem.planner;
        let mut writers = Writers { all: problem.writers_of(&pattern), owned, base_cost: u32::MAX, has_maximum: false };
        let before = *work;
        let (mut operators, mut is_owners, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
        for id in &writers.all {
            let operator = &planner.compiled().operators[*id as usize];
            *work += 500 + 200 * (operator.pre.len() + operator.post.len()) as u64;
            let cost = CostSplit::new(problem, operator);
            let is_owner = cost.is_maximum || writers.owned.binary_search(id).is_ok();
            writers.base_cost = writers.base_cost.min(cost.base);
            writers.has_maximum |= cost.is_maximum;
            let it = project(problem, operator, &cost, &pattern, is_owner);
            if seen.insert((it.parameters.clone(), it.pre.clone(), it.post.clone(), it.cost.clone(), is_owner)) {
                operators.push(it);
                is_owners.push(is_owner);
            }
        }
        let task = planner.task.abstraction(&operators, pattern.len(), work);
        let exploration = Exploration::from_state(&task, &planner.causal_graph, pattern.clone(), &problem.start)?;
        let stage = Stage::Exploring(task, Box::new(exploration));
        Some(Self { pattern, operators: writers, is_owners, stage, work: *work - before })
    }

    /// The nodes and the edges so far, unless it has them all.
    pub fn size(&self) -> Option<(usize, usize)> {
        if let Stage::Exploring(_, exploration) = &self.stage { Some(exploration.size()) } else { None }
    }

    /// Works for a short while. It ends with nothing if the costs are too many or too great to store.
    pub fn advance(&mut self, problem: &Subproblem, work: &mut u64) -> Poll<Option<Factor>> {
        let before = *work;
        self.stage = match core::mem::replace(&mut self.stage, Stage::Finished) {
            Stage::Exploring(task, exploration) if exploration.is_complete() => {
                *work += 2 * exploration.size().1 as u64;
                let Some(mut projection) = exploration.finish() else { return Poll::Ready(None) };
                projection.labels.iter_mut().for_each(|label| label.cost -= SURCHARGE);
                let operator_of = |action: u32| task.actions[action as usize].first.operator as usize;
                self.is_owners =
                    projection.labels.iter().map(|label| self.is_owners[operator_of(label.action)]).collect();
                let distances = GoalDistances::new(problem, &projection, projection.costs(), None);
                Stage::Measuring(Box::new(projection), Box::new(distances))
            }
            Stage::Exploring(task, mut exploration) => {
                let pause = pause_after(*work);
                while *work < pause && !exploration.is_complete() {
                    if exploration.expand(&task, work, pause).is_none() {
                        return Poll::Ready(None);
                    }
                }
                self.work += *work - before;
                Stage::Exploring(task, exploration)
            }
            Stage::Measuring(projection, mut search) => match search.advance(&projection, work) {
                Some(distances) => return Poll::Ready(Some(self.finish(problem, *projection, distances, work))),
                None => Stage::Measuring(projection, search),
            },
            Stage::Finished => return Poll::Ready(None),
        };
        Poll::Pending
    }

    fn finish(&mut self, problem: &Subproblem, projection: Projection, distances: Vec<u32>, work: &mut u64) -> Factor {
        let (test, count) = (problem.goal_test_in(&projection), projection.nodes.len());
        *work += 2 * count as u64;
        let mut goals = FixedBitSet::with_capacity(count);
        goals.extend((0..count).filter(|&node| distances[node] == 0 && test.holds(projection.nodes.get(node as u32))));
        let moves_in_every_step = projection.variables.iter().any(|&var| problem.is_written_by_whole_group(var));
        Factor {
            is_informative: (!goals.is_full() || moves_in_every_step) && !self.operators.all.is_empty(),
            costs: projection.costs(),
            is_owners: core::mem::take(&mut self.is_owners),
            operators: core::mem::take(&mut self.operators),
            projection,
            distances,
            goals,
        }
    }
}
