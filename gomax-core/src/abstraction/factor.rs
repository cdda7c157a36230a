//! One projection that is made for a goal: what can be reached from the start, and how far each node is from the goal.

use alloc::{boxed::Box, vec::Vec};
use core::task::Poll;

use fixedbitset::FixedBitSet;
use hashbrown::HashSet;

use super::project::{SURCHARGE, project};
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
    /// The operators that write its variables, and those of them whose costs it owns. Both are sorted.
    pub(super) writers: Vec<u32>,
    pub(super) owned: Vec<u32>,
    /// Whether some node is no goal, or leaves no step to take.
    pub(super) is_informative: bool,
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
    pub owned: Vec<u32>,
    writers: Vec<u32>,
    stage: Stage,
    /// The work of exploring so far.
    pub work: u64,
}

impl FactorBuilder {
    /// `pattern` is sorted, and holds all that its new values are computed from.
    pub fn new(problem: &Subproblem, pattern: Vec<Var>, owned: Vec<u32>, work: &mut u64) -> Option<Self> {
        let planner = &*problem.planner;
        let writers = problem.writers_of(&pattern);
        let before = *work;
        let mut seen = HashSet::new();
        let mut operators = Vec::new();
        for id in &writers {
            let operator = &planner.model().operators[*id as usize];
            *work += 500 + 300 * (operator.pre.len() + operator.post.len()) as u64;
            let it = project(problem, operator, &pattern, owned.binary_search(id).is_ok());
            if seen.insert((it.parameters.clone(), it.pre.clone(), it.post.clone(), it.cost.clone())) {
                operators.push(it);
            }
        }
        let task = planner.task.abstraction(&operators, pattern.len(), work);
        let exploration = Exploration::from_state(&task, &planner.causal_graph, pattern.clone(), &problem.start)?;
        let stage = Stage::Exploring(task, Box::new(exploration));
        Some(Self { pattern, owned, writers, stage, work: *work - before })
    }

    /// The nodes and the edges so far, unless it has them all.
    pub fn size(&self) -> Option<(usize, usize)> {
        if let Stage::Exploring(_, exploration) = &self.stage { Some(exploration.size()) } else { None }
    }

    /// Works for a short while. It ends with nothing if the costs are too many or too great to store.
    pub fn advance(&mut self, problem: &Subproblem, work: &mut u64) -> Poll<Option<Factor>> {
        let before = *work;
        self.stage = match core::mem::replace(&mut self.stage, Stage::Finished) {
            Stage::Exploring(_, exploration) if exploration.is_complete() => {
                *work += 2 * exploration.size().1 as u64;
                let Some(mut projection) = exploration.finish() else { return Poll::Ready(None) };
                projection.labels.iter_mut().for_each(|label| label.cost -= SURCHARGE);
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
        let has_dead_end = (0..count as u32).any(|node| projection.successors.of(node).is_empty());
        Factor {
            is_informative: (!goals.is_full() || has_dead_end) && !self.writers.is_empty(),
            costs: projection.costs(),
            writers: core::mem::take(&mut self.writers),
            owned: core::mem::take(&mut self.owned),
            projection,
            distances,
            goals,
        }
    }
}
