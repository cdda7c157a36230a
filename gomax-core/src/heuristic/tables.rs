//! The heuristics that take only a few look-ups, and the greatest of their estimates.

use alloc::vec::Vec;

use super::{PatternDatabases, PermutationMetrics};
use crate::{
    abstraction::{Abstraction, BoundFilter, FilterMemory},
    compile::Task,
    subproblem::Subproblem,
};

/// They may be added to while a search is under way. With none, the search is blind.
#[derive(Debug, Default)]
pub(crate) struct Tables {
    /// The latest is first.
    abstractions: Vec<Abstraction>,
    filter_memory: FilterMemory,
    databases: Option<PatternDatabases>,
    permutation: Option<PermutationMetrics>,
    /// Counts the changes.
    pub version: u32,
}

impl Tables {
    pub fn add_abstraction(&mut self, latest: Abstraction) {
        self.abstractions.retain(|earlier| earlier.counts_steps_better_than(&latest));
        self.abstractions.truncate(1);
        self.abstractions.insert(0, latest);
        self.filter_memory = FilterMemory::default();
        self.version += 1;
    }

    pub fn add_databases(&mut self, databases: PatternDatabases) {
        self.databases = Some(databases);
        self.version += 1;
    }

    pub fn add_permutation(&mut self, metrics: PermutationMetrics) {
        self.permutation = Some(metrics);
        self.version += 1;
    }

    /// Adds a pattern database to the permutation's metrics, and tells whether there was one to add.
    pub fn add_permutation_database(&mut self, work: &mut u64) -> bool {
        let has_added = self.permutation.as_mut().is_some_and(|metrics| metrics.add_database(work));
        self.version += u32::from(has_added);
        has_added
    }

    pub fn latest_abstraction(&mut self) -> Option<&mut Abstraction> {
        self.abstractions.first_mut()
    }

    /// A lower bound on the cost from `state`, which is 0 in a goal state and only there. It stops at the first
    /// that is above `slack`.
    #[inline]
    pub fn estimate(&mut self, problem: &Subproblem, state: &[u64], slack: u64, work: &mut u64) -> u64 {
        if problem.goal_test.holds(state) {
            return 0;
        }
        let mut estimate = problem.least_cost;
        for abstraction in &mut self.abstractions {
            if estimate <= slack {
                estimate = estimate.max(abstraction.estimate(state, work));
            }
        }
        if let Some(metrics) = self.permutation.as_mut().filter(|_| estimate <= slack) {
            estimate = estimate.max(metrics.estimate(state, slack, work));
        }
        if let Some(databases) = self.databases.as_mut().filter(|_| estimate <= slack) {
            estimate = estimate.max(databases.estimate(problem, state, work));
        }
        estimate
    }

    /// Lets those choices of a lifted action pass that, with the rest of the plan, may cost `slack` or less.
    #[inline]
    pub fn filter<'a>(&'a mut self, task: &'a Task, slack: u64) -> BoundFilter<'a> {
        BoundFilter::new(task, self.abstractions.first_mut().map(|it| (it, &mut self.filter_memory)), slack)
    }
}
