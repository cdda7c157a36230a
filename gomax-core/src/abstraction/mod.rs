//! Abstractions that are made for one goal: disjoint projections, called factors, whose distances add up.
//!
//! They start as single variables and are merged where their plans fail in the model, as in counterexample-guided
//! refinement of pattern databases (Rovner, Sievers and Helmert, 2019).

mod choice_filter;
mod cost_split;
mod factor;
mod factor_set;
mod flaws;
mod lockstep;
mod mutex_group;
mod patterns;
mod project;
mod refinement;

use alloc::{sync::Arc, vec::Vec};

pub(crate) use choice_filter::{BoundFilter, FilterMemory};
pub(crate) use factor::Factor;
pub(crate) use flaws::Cause;
use hashbrown::HashMap;
use lockstep::{Cluster, Member};
pub(crate) use refinement::Refinement;

use crate::{
    registry::{LOOKUP_WORK, copy},
    subproblem::Subproblem,
    union_find::UnionFind,
};

/// Stands for the cost from a state that has no plan.
pub(crate) const DEAD_END: u64 = u64::MAX;

#[derive(Debug, Default)]
pub(crate) struct Abstraction {
    /// No operator writes factors of two clusters, so their estimates add up.
    clusters: Vec<Cluster>,
    cluster_of_operator: HashMap<u32, usize>,
    /// The state that was estimated last, and each cluster's estimate. A step changes few of them.
    last_state: Vec<u64>,
    last_estimates: Vec<u64>,
    key: Vec<u64>,
    nodes: Vec<u32>,
}

impl Abstraction {
    /// Its tables are still to be filled, by [`Abstraction::fill`].
    fn new(problem: &Subproblem, factors: &[Arc<Factor>], work: &mut u64) -> Self {
        let factors: Vec<_> = factors.iter().filter(|factor| factor.is_informative).collect();
        let (mut sets, mut first_written) = (UnionFind::new(factors.len()), HashMap::new());
        for (index, factor) in factors.iter().enumerate() {
            *work += 50 + 20 * factor.operators.all.len() as u64;
            for &operator in &factor.operators.all {
                sets.join(index, *first_written.entry(operator).or_insert(index));
            }
        }
        let (cluster_of, count) = sets.numbered();
        let mut members = alloc::vec![Vec::new(); count];
        for (factor, &cluster) in factors.into_iter().zip(&cluster_of) {
            members[cluster].push(factor.clone());
        }
        Self {
            clusters: members.into_iter().map(|factors| Cluster::new(problem, factors)).collect(),
            cluster_of_operator: first_written
                .into_iter()
                .map(|(operator, index)| (operator, cluster_of[index]))
                .collect(),
            last_estimates: alloc::vec![0; count],
            ..Self::default()
        }
    }

    /// Works for a short while, and tells whether the tables are ready. Each cluster may take `allowance`.
    fn fill(&mut self, problem: &Subproblem, allowance: u64, work: &mut u64) -> bool {
        self.clusters.iter_mut().all(|cluster| cluster.fill(problem, allowance, work))
    }

    /// A lower bound on the cost from `state` to the goal, or [`DEAD_END`].
    #[inline]
    pub fn estimate(&mut self, state: &[u64], work: &mut u64) -> u64 {
        let is_first = self.last_state.is_empty();
        self.last_state.resize(state.len(), 0);
        let mut total = 0_u64;
        *work += 2 + self.clusters.len() as u64;
        for (cluster, estimate) in self.clusters.iter().zip(&mut self.last_estimates) {
            if is_first || cluster.words.iter().any(|it| (state[it.word] ^ self.last_state[it.word]) & it.mask != 0) {
                *work += LOOKUP_WORK * cluster.members.len() as u64;
                *estimate = cluster.estimate(state, &mut self.key, &mut self.nodes, work);
            }
            total = total.saturating_add(*estimate);
        }
        copy(&mut self.last_state, state);
        total
    }

    /// The memory of its tables, without the factors.
    pub fn bytes(&self) -> usize {
        self.clusters.iter().map(Cluster::entries).sum::<usize>() * size_of::<u32>()
    }

    /// Whether the `earlier` abstraction is unlikely ever to tell more than this one.
    pub fn dominates(&self, earlier: &Self) -> bool {
        earlier.clusters.iter().all(|cluster| {
            let index = self.cluster_of_operator.get(&cluster.members[0].factor.operators.all[0]);
            index.map(|&index| &self.clusters[index]).is_some_and(|later| {
                let is_within = |member: &Member| {
                    let has_all = |it: &Member| {
                        member.factor.projection.variables.iter().all(|&var| it.factor.projection.has(var))
                    };
                    later.members.iter().any(has_all)
                };
                // The number of steps tells less once it counts those of other operators too.
                let counts_other_steps = later.members.len() > 1 && later.operator_count > cluster.operator_count;
                cluster.members.iter().all(is_within) && !(cluster.members.len() > 1 && counts_other_steps)
            })
        })
    }
}
