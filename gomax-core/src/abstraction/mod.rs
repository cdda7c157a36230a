//! Abstractions that are made for one goal: disjoint projections, called factors, whose distances add up.
//!
//! They start as single variables and are merged where their plans fail in the model, as in counterexample-guided
//! refinement of pattern databases (Rovner, Sievers and Helmert, 2019).

mod choice_filter;
mod cost_split;
mod factor;
mod flaws;
mod lockstep;
mod patterns;
mod project;
mod refinement;

use alloc::{sync::Arc, vec::Vec};

pub(crate) use choice_filter::{BoundFilter, FilterMemory};
pub(crate) use factor::Factor;
pub(crate) use flaws::Cause;
use hashbrown::HashMap;
use lockstep::Cluster;
pub(crate) use refinement::Refinement;

use crate::{registry::LOOKUP_WORK, subproblem::Subproblem, union_find::UnionFind};

/// Stands for the cost from a state that has no plan.
pub(crate) const DEAD_END: u64 = u64::MAX;

#[derive(Debug, Default)]
pub(crate) struct Abstraction {
    /// No operator writes factors of two clusters, so their estimates add up.
    clusters: Vec<Cluster>,
    cluster_of_operator: HashMap<u32, usize>,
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
        let mut total = 0_u64;
        for cluster in &self.clusters {
            *work += LOOKUP_WORK * cluster.members.len() as u64;
            total = total.saturating_add(cluster.estimate(state, &mut self.key, &mut self.nodes, work));
        }
        total
    }

    /// Whether some factors that move in the same steps are separate here, but in one cluster of `later` with others.
    /// Counting their steps then tells more here than it does there.
    pub fn counts_steps_better_than(&self, later: &Self) -> bool {
        self.clusters.iter().filter(|cluster| cluster.members.len() > 1).any(|cluster| {
            let index = later.cluster_of_operator.get(&cluster.members[0].factor.operators.all[0]);
            index.is_some_and(|&index| {
                let joined = &later.clusters[index];
                joined.members.len() > 1 && joined.operator_count > cluster.operator_count
            })
        })
    }
}
