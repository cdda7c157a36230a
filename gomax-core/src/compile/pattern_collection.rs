//! Decides which projections are built ahead of the goals, and which of them serve a goal.

use alloc::{vec, vec::Vec};

use fixedbitset::FixedBitSet;

use super::{CausalGraph, Effort, Projection, Task, exploration::Seeds, pattern::PatternBuilder};
use crate::model::{Model, Var};

/// A projection of at most this many states times moves holds every state, so that no `set` can leave it.
const SMALL: u64 = 400_000;
/// About what building a projection costs for each of its states times moves.
const WORK_PER_SIZE: u64 = 8;
/// About how many bits of a state one pattern covers.
const PATTERN_BITS: u64 = 12;

#[derive(Debug)]
pub(crate) struct PatternCollection {
    pub projections: Vec<Projection>,
    /// For each variable, the projections that have it: those of closed sets, smallest first, then patterns.
    by_variable: Vec<Vec<usize>>,
}

impl PatternCollection {
    pub fn new(task: &Task, causal_graph: &CausalGraph, effort: &Effort) -> Self {
        let count = task.model.variables.len();
        let order = causal_graph.dependants_first();
        let mut builder = PatternBuilder { task, causal_graph, size_limit: SMALL, allowance: effort.graphs / 4 };
        let mut patterns = Self { projections: Vec::new(), by_variable: vec![Vec::new(); count] };
        // The variables that are in a projection of all their states.
        let mut covered = FixedBitSet::with_capacity(count);

        let sets = closed_sets(&mut builder, &order);
        let mut left = effort.graphs - effort.graphs / 4 + builder.allowance;
        for (sharers, (size, variables)) in (1..=sets.len() as u64).rev().zip(sets) {
            let seeds = if size <= SMALL { Seeds::All } else { Seeds::Start };
            let mut allowance = if seeds == Seeds::All { left } else { left / sharers };
            if seeds == Seeds::All && size > allowance {
                continue;
            }
            left -= allowance;
            if let Some(projection) = Projection::prepare(task, causal_graph, variables, seeds, &mut allowance) {
                if projection.nodes.len() as u64 == task.model.combinations(&projection.variables) {
                    covered.extend(projection.variables.iter().copied());
                }
                patterns.add(projection);
            }
            left += allowance;
        }

        let variables = order.iter().flat_map(|&group| &causal_graph.groups[group].variables);
        let seeds: Vec<_> = variables.copied().filter(|&var| !covered[var] && !causal_graph.is_fixed(var)).collect();
        patterns.add_patterns(builder, &seeds, covered, effort.patterns);
        patterns
    }

    fn add_patterns(
        &mut self,
        mut builder: PatternBuilder<'_>,
        seeds: &[Var],
        mut covered: FixedBitSet,
        mut left: u64,
    ) {
        let bits: u64 = seeds.iter().map(|&var| u64::from(builder.task.layout.fields[var].mask.count_ones())).sum();
        builder.size_limit = (left / WORK_PER_SIZE / (1 + bits / PATTERN_BITS)).min(SMALL);
        for &seed in seeds {
            if covered[seed] || left == 0 {
                continue;
            }
            builder.allowance = left;
            let pattern = builder.grow(seed, &covered);
            left = builder.allowance;
            let built = pattern.and_then(|pattern| {
                Projection::prepare(builder.task, builder.causal_graph, pattern, Seeds::All, &mut left)
            });
            if let Some(projection) = built {
                covered.extend(projection.variables.iter().copied());
                self.add(projection);
            }
        }
    }

    fn add(&mut self, projection: Projection) {
        projection.variables.iter().for_each(|&var| self.by_variable[var].push(self.projections.len()));
        self.projections.push(projection);
    }

    /// Whether an exact projection has `var`, and holds every state of its variables.
    pub fn has_every_state_of(&self, model: &Model, var: Var) -> bool {
        let mut projections = self.by_variable[var].iter().map(|&id| &self.projections[id]);
        projections.any(|it| it.is_exact && it.nodes.len() as u64 == model.combinations(&it.variables))
    }

    /// A projection that gives true distances from `start` to any goal on `variables`, with the node of `start`.
    pub fn exact(&self, variables: &[Var], start: &[u64]) -> Option<(usize, u32)> {
        let mut key = Vec::new();
        self.by_variable[*variables.first()?].iter().find_map(|&id| {
            let projection = Some(&self.projections[id])
                .filter(|projection| projection.is_exact && variables.iter().all(|&var| projection.has(var)))?;
            Some((id, projection.find(start, &mut key)?))
        })
    }

    /// Few projections that between them have as many of `variables` as any do.
    pub fn cover(&self, variables: &[Var], start: &[u64]) -> Vec<usize> {
        // A variable that many projections share is likely to come along with one that is chosen for another.
        let mut variables = variables.to_vec();
        variables.sort_by_key(|&var| self.by_variable[var].len());
        let (mut chosen, mut nearby, mut key) = (Vec::<usize>::new(), Vec::new(), Vec::new());
        for var in variables {
            if chosen.iter().any(|&id| self.projections[id].has(var)) {
                continue;
            }
            for &id in &self.by_variable[var] {
                if self.projections[id].find(start, &mut key).is_some() {
                    chosen.push(id);
                    break;
                }
                // `set` has left this projection, but a step or two may lead back into it.
                nearby.push(id);
            }
        }
        nearby.sort_unstable();
        nearby.dedup();
        chosen.extend(nearby);
        chosen
    }
}

/// The largest closed sets with their sizes, smallest first: as many as the allowance lets be listed.
fn closed_sets(builder: &mut PatternBuilder<'_>, dependants_first: &[usize]) -> Vec<(u64, Vec<Var>)> {
    let causal_graph = builder.causal_graph;
    let mut listed = FixedBitSet::with_capacity(dependants_first.len());
    let mut seen = listed.clone();
    let mut sets = Vec::new();
    for &root in dependants_first {
        if listed[root] || causal_graph.groups[root].actions.is_empty() || builder.allowance == 0 {
            continue;
        }
        let mut groups = Vec::new();
        causal_graph.close(root, &mut seen, &mut groups);
        groups.iter().for_each(|&group| seen.remove(group));
        listed.extend(groups.iter().copied());
        let mut variables: Vec<_> =
            groups.iter().flat_map(|&group| &causal_graph.groups[group].variables).copied().collect();
        variables.sort_unstable();
        builder.spend(200 + 20 * variables.len() as u64);
        sets.push((builder.size(&variables), variables));
    }
    sets.sort_by_key(|&(size, _)| size);
    sets
}
