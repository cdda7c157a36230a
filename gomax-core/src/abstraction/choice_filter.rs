//! Partial expansion: bounds a lifted action's choices one parameter at a time, so that only those are made that can
//! still end within a cost. Eight knobs then take eight times 17 tries, and not 17 to the power of eight.

use alloc::vec::Vec;

use hashbrown::HashMap;

use super::{Abstraction, DEAD_END, lockstep::Steps};
use crate::{
    compile::{ChoiceFilter, Task},
    graph_search::UNREACHED,
    registry::LOOKUP_WORK,
};

/// An edge's cost is looked up among so many at the most.
const MOST_EDGES: usize = 300;

/// What a [`BoundFilter`] works in. It belongs to one abstraction.
#[derive(Debug, Default)]
pub(crate) struct FilterMemory {
    /// For each lifted action, and each member of its cluster, the stage after which that member's node is known.
    stages: HashMap<u32, Vec<usize>>,
    current_stages: Vec<usize>,
    cluster: Option<usize>,
    nodes: Vec<u32>,
    /// The estimate of the other clusters, which the action does not change.
    others: u64,
    /// The numbers of steps that may fit, counting the one that is being chosen.
    step_counts: Vec<Steps>,
    /// For each stage, and each of those numbers, the least cost that the choices so far allow.
    bounds: Vec<u64>,
}

pub(crate) struct BoundFilter<'a> {
    task: &'a Task,
    abstraction: Option<(&'a mut Abstraction, &'a mut FilterMemory)>,
    /// What the step and the rest of the plan may cost.
    slack: u64,
    /// The least that they would cost by any of the choices that were cut off.
    pub least_excess: u64,
}

impl<'a> BoundFilter<'a> {
    pub fn new(task: &'a Task, abstraction: Option<(&'a mut Abstraction, &'a mut FilterMemory)>, slack: u64) -> Self {
        Self { task, abstraction, slack, least_excess: DEAD_END }
    }

    /// Lists the numbers of steps that fit before any parameter is chosen.
    fn begin(&mut self, action: u32, from: &[u64], work: &mut u64) {
        let Some((abstraction, memory)) = &mut self.abstraction else { return };
        let action = (action, &self.task.actions[action as usize]);
        memory.cluster = abstraction.cluster_of_operator.get(&action.1.first.operator).copied();
        let Some(own) = memory.cluster else { return };
        let Abstraction { clusters, key, nodes, .. } = abstraction;
        let mut others = 0_u64;
        for (index, cluster) in clusters.iter().enumerate() {
            *work += LOOKUP_WORK * cluster.members.len() as u64;
            if index != own {
                others = others.saturating_add(cluster.estimate(from, key, nodes, work));
            }
        }
        let cluster = &clusters[own];
        let stages = memory.stages.entry(action.0).or_insert_with(|| {
            let stage_of = |&(_, term): &(_, u32)| self.task.terms[term].last_parameter.map_or(0, |last| last + 1);
            let members = cluster.members.iter().map(|member| &member.factor.projection);
            members
                .map(|it| action.1.updates.iter().filter(|update| it.has(update.0)).map(stage_of).max().unwrap_or(0))
                .collect()
        });
        memory.current_stages.clone_from(stages);
        memory.step_counts.clear();
        memory.bounds.clear();
        if cluster.locate(from, key, &mut memory.nodes).is_none() {
            return;
        }
        memory.others = others;
        let (surcharge, counts) = (cluster.surcharge(&memory.nodes), cluster.step_counts(&memory.nodes));
        let beyond_reach = counts.clone().find(|&steps| cluster.least_total(steps, surcharge) > self.slack);
        if let Some(steps) = beyond_reach {
            self.least_excess = self.least_excess.min(cluster.least_total(steps, surcharge).saturating_add(others));
        }
        for steps in (counts.start.max(1)..beyond_reach.unwrap_or(counts.end)).map(Some).chain([None]) {
            *work += 2 + cluster.members.len() as u64;
            let total = cluster.total(steps, &memory.nodes, surcharge).saturating_add(others);
            if total > self.slack {
                self.least_excess = self.least_excess.min(total);
            } else if total != DEAD_END {
                memory.step_counts.push(steps);
                memory.bounds.push(cluster.sum(steps, &memory.nodes) + others);
            }
        }
    }
}

impl ChoiceFilter for BoundFilter<'_> {
    fn accepts(&mut self, action: u32, stage: usize, from: &[u64], to: &[u64], work: &mut u64) -> bool {
        if stage == 0 {
            self.begin(action, from, work);
        }
        let Some((abstraction, memory)) = &mut self.abstraction else { return true };
        let Some(cluster) = memory.cluster.map(|cluster| &abstraction.clusters[cluster]) else { return true };
        let count = memory.step_counts.len();
        memory.bounds.truncate((stage + 1) * count);
        memory.bounds.extend_from_within(stage * count..);
        let bounds = &mut memory.bounds[(stage + 1) * count..];
        *work += 4 + count as u64;

        let members = cluster.members.iter().zip(&memory.nodes).zip(&memory.current_stages);
        for ((member, &node), _) in members.filter(|(_, known_after)| **known_after == stage) {
            let factor = &*member.factor;
            let Some(next) = factor.projection.find(to, &mut abstraction.key) else { return false };
            let degree = factor.projection.successors.of(node).len();
            let edges = factor.projection.successors.edges(node).filter(|edge| edge.0 == next);
            let is_written =
                factor.operators.all.binary_search(&self.task.actions[action as usize].first.operator).is_ok();
            let step_cost = if is_written && degree <= MOST_EDGES {
                *work += degree as u64 / 3;
                let Some(cost) = edges.map(|edge| factor.costs[edge.1]).min() else { return false };
                cost
            } else {
                0
            };
            *work += 2 * LOOKUP_WORK + 2 * count as u64;
            for (bound, &steps) in bounds.iter_mut().zip(&memory.step_counts).filter(|(bound, _)| **bound != DEAD_END) {
                *bound = match member.cost(steps.map(|steps| steps - 1), next) {
                    UNREACHED => DEAD_END,
                    rest if cluster.takes_maximum => {
                        (*bound).max(memory.others + u64::from(step_cost) + u64::from(rest))
                    }
                    rest => *bound + u64::from(step_cost) + u64::from(rest) - u64::from(member.cost(steps, node)),
                };
            }
        }
        let least = bounds.iter().copied().min().unwrap_or(DEAD_END);
        let fits = least <= self.slack && least != DEAD_END;
        if !fits {
            self.least_excess = self.least_excess.min(least);
        }
        fits
    }
}
