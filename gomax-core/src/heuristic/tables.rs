//! The heuristics that take only a few look-ups, and the greatest of their estimates.
//!
//! Now and then all are asked about a state. One that has not been the only greatest in a run of such samples is
//! passed over until it is.

use alloc::vec::Vec;

use super::{PatternDatabases, PermutationMetrics};
use crate::{
    abstraction::{Abstraction, BoundFilter, FilterMemory},
    compile::Task,
    subproblem::Subproblem,
};

/// Earlier abstractions are kept up to these limits.
const MOST_ABSTRACTIONS: usize = 8;
const MOST_BYTES: usize = 24 << 20;
/// One state in so many is a sample. The number is prime, so as not to fall in step with a state's successors.
const SAMPLE_EVERY: u32 = 31;
const SAMPLES_IN_A_RUN: usize = 200;

#[derive(Debug)]
enum Table {
    Abstraction(Abstraction),
    Databases(PatternDatabases),
    Permutation(PermutationMetrics),
}

impl Table {
    #[inline]
    fn estimate(&mut self, problem: &Subproblem, state: &[u64], slack: u64, work: &mut u64) -> u64 {
        match self {
            Self::Abstraction(abstraction) => abstraction.estimate(state, work),
            Self::Databases(databases) => databases.estimate(problem, state, work),
            Self::Permutation(metrics) => metrics.estimate(state, slack, work),
        }
    }
}

/// They may be added to while a search is under way. With none, the search is blind.
#[derive(Debug, Default)]
pub(crate) struct Tables {
    /// The latest is first.
    tables: Vec<Table>,
    /// A bit for each table that is asked about every state.
    in_use: u32,
    /// For each sample of this run, a bit for each table that gave the greatest estimate.
    winners: Vec<u32>,
    until_sample: u32,
    filter_memory: FilterMemory,
    /// Counts the changes.
    pub version: u32,
}

impl Tables {
    pub fn add_abstraction(&mut self, latest: Abstraction) {
        let (mut count, mut bytes) = (1, latest.bytes());
        self.tables.retain(|table| {
            let Table::Abstraction(earlier) = table else { return true };
            let is_kept =
                count < MOST_ABSTRACTIONS && bytes + earlier.bytes() <= MOST_BYTES && !latest.dominates(earlier);
            if is_kept {
                (count, bytes) = (count + 1, bytes + earlier.bytes());
            }
            is_kept
        });
        self.filter_memory = FilterMemory::default();
        self.add(Table::Abstraction(latest));
    }

    pub fn add_databases(&mut self, databases: PatternDatabases) {
        self.add(Table::Databases(databases));
    }

    pub fn add_permutation(&mut self, metrics: PermutationMetrics) {
        self.add(Table::Permutation(metrics));
    }

    /// Adds a pattern database to the permutation's metrics, and tells whether there was one to add.
    pub fn add_permutation_database(&mut self, work: &mut u64) -> bool {
        let grows = |table: &mut Table| {
            if let Table::Permutation(metrics) = table { metrics.add_database(work) } else { false }
        };
        let has_added = self.tables.iter_mut().any(grows);
        if has_added {
            self.note_change();
        }
        has_added
    }

    fn add(&mut self, table: Table) {
        self.tables.insert(0, table);
        self.note_change();
    }

    fn note_change(&mut self) {
        (self.in_use, self.version) = (u32::MAX, self.version + 1);
        self.winners.clear();
    }

    pub fn latest_abstraction(&mut self) -> Option<&mut Abstraction> {
        latest_abstraction(&mut self.tables)
    }

    /// A lower bound on the cost from `state`, which is 0 in a goal state and only there. It may stop at the first
    /// that is above `slack`.
    #[inline]
    pub fn estimate(&mut self, problem: &Subproblem, state: &[u64], slack: u64, work: &mut u64) -> u64 {
        *work += problem.goal_test.work;
        if problem.goal_test.holds(state) {
            return 0;
        }
        if self.tables.len() > 1 {
            self.until_sample = self.until_sample.checked_sub(1).unwrap_or(SAMPLE_EVERY - 1);
            if self.until_sample == 0 {
                return self.sample(problem, state, work).max(problem.least_cost);
            }
        }
        let mut estimate = problem.least_cost;
        for (index, table) in self.tables.iter_mut().enumerate() {
            if estimate <= slack && self.in_use >> index & 1 == 1 {
                estimate = estimate.max(table.estimate(problem, state, slack, work));
            }
        }
        estimate
    }

    #[cold]
    fn sample(&mut self, problem: &Subproblem, state: &[u64], work: &mut u64) -> u64 {
        let (mut greatest, mut winners) = (0, 0);
        for (index, table) in self.tables.iter_mut().enumerate() {
            let estimate = table.estimate(problem, state, u64::MAX, work);
            if estimate > greatest {
                (greatest, winners) = (estimate, 0);
            }
            winners |= u32::from(estimate == greatest) << index;
        }
        if self.in_use & winners == 0 {
            self.in_use |= 1 << winners.trailing_zeros();
        }
        self.winners.push(winners);
        if self.winners.len() == SAMPLES_IN_A_RUN {
            // The fewest tables that have a winner of every sample, by the greedy rule of set cover.
            self.in_use = 0;
            while !self.winners.is_empty() {
                let wins = |index: &usize| self.winners.iter().filter(|&&winners| winners >> index & 1 == 1).count();
                self.in_use |= 1 << (0..self.tables.len()).rev().max_by_key(wins).unwrap_or(0);
                self.winners.retain(|winners| winners & self.in_use == 0);
            }
        }
        greatest
    }

    /// Lets those choices of a lifted action pass that, with the rest of the plan, may cost `slack` or less.
    #[inline]
    pub fn filter<'a>(&'a mut self, task: &'a Task, slack: u64) -> BoundFilter<'a> {
        BoundFilter::new(task, latest_abstraction(&mut self.tables).map(|it| (it, &mut self.filter_memory)), slack)
    }
}

fn latest_abstraction(tables: &mut [Table]) -> Option<&mut Abstraction> {
    tables.iter_mut().find_map(|table| if let Table::Abstraction(it) = table { Some(it) } else { None })
}
