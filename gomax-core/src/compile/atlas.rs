//! Decides which graphs are built ahead of the goals, and which of them serve a goal.

use alloc::{vec, vec::Vec};

use fixedbitset::FixedBitSet;

use super::{Dependencies, Effort, Graph, Task, graph::Seeds, pattern::Grower};
use crate::model::Var;

/// A graph of at most this many states times moves holds every state, so that no `set` can leave it.
const SMALL: u64 = 400_000;
/// About what building a graph costs for each of its states times moves.
const WORK_PER_SIZE: u64 = 8;
/// About how many bits of a state one pattern covers.
const PATTERN_BITS: u64 = 12;

#[derive(Debug)]
pub(crate) struct Atlas {
    pub graphs: Vec<Graph>,
    /// For each variable, the graphs that have it: those of closed sets, smallest first, then patterns.
    by_variable: Vec<Vec<usize>>,
}

impl Atlas {
    pub fn new(task: &Task, dependencies: &Dependencies, effort: &Effort) -> Self {
        let count = task.model.variables.len();
        let order = dependencies.dependants_first();
        let mut grower = Grower { task, dependencies, size_limit: SMALL, allowance: effort.graphs / 4 };
        let mut atlas = Self { graphs: Vec::new(), by_variable: vec![Vec::new(); count] };
        // The variables that are in a graph of all their states.
        let mut covered = FixedBitSet::with_capacity(count);

        let sets = closed_sets(&mut grower, &order);
        let mut left = effort.graphs - effort.graphs / 4 + grower.allowance;
        for (sharers, (size, variables)) in (1..=sets.len() as u64).rev().zip(sets) {
            let seeds = if size <= SMALL { Seeds::All } else { Seeds::Start };
            let mut allowance = if seeds == Seeds::All { left } else { left / sharers };
            if seeds == Seeds::All && size > allowance {
                continue;
            }
            left -= allowance;
            if let Some(graph) = Graph::build(task, dependencies, variables, seeds, &mut allowance) {
                if graph.nodes.len() as u64 == task.model.combinations(&graph.variables) {
                    covered.extend(graph.variables.iter().copied());
                }
                atlas.add(graph);
            }
            left += allowance;
        }

        let variables = order.iter().flat_map(|&bundle| &dependencies.bundles[bundle].variables);
        let seeds: Vec<_> = variables.copied().filter(|&var| !covered[var] && !dependencies.is_fixed(var)).collect();
        atlas.add_patterns(grower, &seeds, covered, effort.patterns);
        atlas
    }

    fn add_patterns(&mut self, mut grower: Grower<'_>, seeds: &[Var], mut covered: FixedBitSet, mut left: u64) {
        let bits: u64 = seeds.iter().map(|&var| u64::from(grower.task.layout.fields[var].mask.count_ones())).sum();
        grower.size_limit = (left / WORK_PER_SIZE / (1 + bits / PATTERN_BITS)).min(SMALL);
        for &seed in seeds {
            if covered[seed] || left == 0 {
                continue;
            }
            grower.allowance = left;
            let pattern = grower.grow(seed, &covered);
            left = grower.allowance;
            let built = pattern
                .and_then(|pattern| Graph::build(grower.task, grower.dependencies, pattern, Seeds::All, &mut left));
            if let Some(graph) = built {
                covered.extend(graph.variables.iter().copied());
                self.add(graph);
            }
        }
    }

    fn add(&mut self, graph: Graph) {
        graph.variables.iter().for_each(|&var| self.by_variable[var].push(self.graphs.len()));
        self.graphs.push(graph);
    }

    /// A graph that gives true distances from `start` to any goal on `variables`, with the node of `start`.
    pub fn exact(&self, variables: &[Var], start: &[u64]) -> Option<(usize, u32)> {
        let mut key = Vec::new();
        self.by_variable[*variables.first()?].iter().find_map(|&id| {
            let graph =
                Some(&self.graphs[id]).filter(|graph| graph.is_exact && variables.iter().all(|&var| graph.has(var)))?;
            Some((id, graph.find(start, &mut key)?))
        })
    }

    /// Few graphs that between them have as many of `variables` as any do.
    pub fn cover(&self, variables: &[Var], start: &[u64]) -> Vec<usize> {
        // A variable that many graphs share is likely to come along with one that is chosen for another.
        let mut variables = variables.to_vec();
        variables.sort_by_key(|&var| self.by_variable[var].len());
        let (mut chosen, mut nearby, mut key) = (Vec::<usize>::new(), Vec::new(), Vec::new());
        for var in variables {
            if chosen.iter().any(|&id| self.graphs[id].has(var)) {
                continue;
            }
            for &id in &self.by_variable[var] {
                if self.graphs[id].find(start, &mut key).is_some() {
                    chosen.push(id);
                    break;
                }
                // `set` has left this graph, but a step or two may lead back into it.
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
fn closed_sets(grower: &mut Grower<'_>, dependants_first: &[usize]) -> Vec<(u64, Vec<Var>)> {
    let dependencies = grower.dependencies;
    let mut listed = FixedBitSet::with_capacity(dependants_first.len());
    let mut seen = listed.clone();
    let mut sets = Vec::new();
    for &root in dependants_first {
        if listed[root] || dependencies.bundles[root].actions.is_empty() || grower.allowance == 0 {
            continue;
        }
        let mut bundles = Vec::new();
        dependencies.close(root, &mut seen, &mut bundles);
        bundles.iter().for_each(|&bundle| seen.remove(bundle));
        listed.extend(bundles.iter().copied());
        let mut variables: Vec<_> =
            bundles.iter().flat_map(|&bundle| &dependencies.bundles[bundle].variables).copied().collect();
        variables.sort_unstable();
        grower.spend(200 + 20 * variables.len() as u64);
        sets.push((grower.size(&variables), variables));
    }
    sets.sort_by_key(|&(size, _)| size);
    sets
}
