//! Chooses patterns: a few related variables whose projection, with the rest ignored, estimates distances.

use alloc::{collections::BTreeSet, vec, vec::Vec};

use fixedbitset::FixedBitSet;

use super::{CausalGraph, Task};
use crate::model::Var;

/// No pattern of more variables is small enough, unless some have a single value.
const MOST_VARIABLES: usize = 24;
/// After this many neighbours that do not fit, a pattern is taken to be full.
const MOST_TRIED: usize = 8;

pub(super) struct PatternBuilder<'a> {
    pub task: &'a Task,
    pub causal_graph: &'a CausalGraph,
    /// The most states times moves that a pattern may have.
    pub size_limit: u64,
    /// The work that may still be done.
    pub allowance: u64,
}

impl PatternBuilder<'_> {
    pub fn spend(&mut self, work: u64) {
        self.allowance = self.allowance.saturating_sub(work);
    }

    /// States times moves: a bound on the edges in the projection of `variables`.
    pub fn size(&mut self, variables: &[Var]) -> u64 {
        let mut actions: Vec<_> = variables.iter().flat_map(|&var| &self.causal_graph.writers[var]).collect();
        self.spend(10 + 8 * actions.len() as u64);
        actions.sort_unstable();
        actions.dedup();
        let moves: u64 = actions.iter().map(|&&id| self.task.actions[id as usize].choices().min(1 << 40) as u64).sum();
        self.task.model.combinations(variables).saturating_mul(moves + 2)
    }

    /// The pattern of `seed` and as many of its neighbours as fit, those not `covered` first.
    pub fn grow(&mut self, seed: Var, covered: &FixedBitSet) -> Option<Vec<Var>> {
        let mut pattern = self.with(&[], seed)?;
        let mut offered = BTreeSet::from([seed]);
        let mut candidates = BTreeSet::new();
        let mut added = pattern.clone();
        loop {
            for &id in added.iter().flat_map(|&var| &self.causal_graph.writers[var]) {
                let action = &self.task.actions[id as usize];
                for neighbour in action.reads(&self.task.terms).chain(action.writes()) {
                    self.spend(10);
                    if offered.insert(neighbour) {
                        candidates.insert((covered[neighbour], offered.len(), neighbour));
                    }
                }
            }
            let mut next = core::iter::from_fn(|| candidates.pop_first()).take(MOST_TRIED);
            let Some(larger) = next.find_map(|(_, _, candidate)| self.with(&pattern, candidate)) else {
                return Some(pattern);
            };
            added = larger.iter().copied().filter(|var| !pattern.contains(var)).collect();
            pattern = larger;
        }
    }

    /// `pattern` with `var` and all that its new values are computed from, sorted, if that fits.
    fn with(&mut self, pattern: &[Var], var: Var) -> Option<Vec<Var>> {
        let (mut larger, mut pending) = (pattern.to_vec(), vec![var]);
        while let Some(var) = pending.pop() {
            let Err(position) = larger.binary_search(&var) else { continue };
            larger.insert(position, var);
            if self.allowance == 0
                || larger.len() > MOST_VARIABLES
                || self.task.model.combinations(&larger) > self.size_limit
            {
                return None;
            }
            let writers = &self.causal_graph.writers[var];
            self.spend(10 + 2 * writers.len() as u64);
            let updates = writers.iter().flat_map(|&id| &self.task.actions[id as usize].updates);
            pending.extend(
                updates.filter(|(target, _)| *target == var).flat_map(|&(_, term)| &self.task.terms[term].reads),
            );
        }
        (self.size(&larger) <= self.size_limit).then_some(larger)
    }
}
