//! FF's heuristic (Hoffmann and Nebel, 2001): the length of a plan for the relaxed task.

use alloc::{vec, vec::Vec};

use fixedbitset::FixedBitSet;

use super::relaxed_task::{Fact, GOAL, RelaxedTask};
use crate::graph_search::BucketQueue;

/// Summed costs can double at every level, so they are cut off well within 32 bits.
const CEILING: u32 = 1 << 30;

#[derive(Clone, Copy, Debug)]
struct Progress {
    unsatisfied: u32,
    cost: u32,
}

#[derive(Debug)]
pub(crate) struct RelaxedPlan {
    task: RelaxedTask,
    fresh: Vec<Progress>,
    progress: Vec<Progress>,
    /// For each fact, the summed cost of reaching it and the operator that does so.
    costs: Vec<u32>,
    supporters: Vec<u32>,
    queue: BucketQueue,
    facts: Vec<Fact>,
    in_plan: FixedBitSet,
    /// The actions with which the last relaxed plan can begin, sorted: FF's helpful actions.
    pub helpful: Vec<u32>,
}

impl RelaxedPlan {
    pub fn new(task: RelaxedTask) -> Self {
        let unfired = |(operator, id): (&super::relaxed_task::RelaxedOperator, u32)| Progress {
            unsatisfied: task.preconditions.get(id).len() as u32,
            cost: operator.action.is_some().into(),
        };
        let fresh: Vec<_> = task.operators.iter().zip(0..).map(unfired).collect();
        Self {
            progress: fresh.clone(),
            costs: vec![0; task.fact_count()],
            supporters: vec![0; task.fact_count()],
            queue: BucketQueue::new(),
            facts: Vec::new(),
            in_plan: FixedBitSet::with_capacity(fresh.len()),
            helpful: Vec::new(),
            fresh,
            task,
        }
    }

    /// The steps in a relaxed plan from `state`, or nothing if even the relaxed task has none.
    pub fn estimate(&mut self, state: &[u64], work: &mut u64) -> Option<u32> {
        *work += self.task.pass_work();
        self.reach_goal(state)?;
        self.in_plan.clear();
        self.helpful.clear();
        self.facts.clear();
        self.facts.push(GOAL);
        let mut steps = 0;
        while let Some(fact) = self.facts.pop() {
            let operator = self.supporters[fact as usize];
            if self.costs[fact as usize] == 0 || self.in_plan.put(operator as usize) {
                continue;
            }
            self.facts.extend(self.task.preconditions.get(operator));
            if let Some(action) = self.task.operators[operator as usize].action {
                steps += 1;
                self.helpful.extend((self.costs[fact as usize] == 1).then_some(action));
            }
        }
        self.helpful.sort_unstable();
        Some(steps)
    }

    /// Finds each fact's cheapest operator, where an operator costs the sum of its preconditions and itself.
    fn reach_goal(&mut self, state: &[u64]) -> Option<()> {
        let Self { task, progress, costs, supporters, queue, facts, .. } = self;
        progress.copy_from_slice(&self.fresh);
        task.begin(state, facts, costs, queue);
        loop {
            let (cost, fact) = queue.pop()?;
            if fact == GOAL {
                return Some(());
            }
            if cost > costs[fact as usize] {
                continue;
            }
            for &operator in task.precondition_of.get(fact) {
                let progress = &mut progress[operator as usize];
                *progress =
                    Progress { unsatisfied: progress.unsatisfied - 1, cost: (progress.cost + cost).min(CEILING) };
                if progress.unsatisfied > 0 {
                    continue;
                }
                for &effect in task.effects.get(operator) {
                    if progress.cost < costs[effect as usize] {
                        costs[effect as usize] = progress.cost;
                        supporters[effect as usize] = operator;
                        queue.push(progress.cost, effect);
                    }
                }
            }
        }
    }
}
