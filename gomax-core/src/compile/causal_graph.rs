//! The causal graph: which variables matter to which.
//!
//! Variables that one action writes together form a *variable group*, so every action belongs to just one. A group
//! depends on those that its actions read. A set of groups that depends on nothing outside is *closed*:
//! it can be planned for as if the rest of the model were not there.

use alloc::{vec, vec::Vec};

use fixedbitset::FixedBitSet;

use super::Task;
use crate::{model::Var, union_find::UnionFind};

#[derive(Debug, Default)]
pub(crate) struct VariableGroup {
    pub variables: Vec<Var>,
    pub actions: Vec<u32>,
    /// The operators of those actions.
    pub operators: Vec<u32>,
    /// Those of the actions that are lifted.
    pub lifted: Vec<u32>,
    pub depends_on: Vec<usize>,
    /// No action costs less.
    pub least_cost: u64,
    /// What each action costs, if that is always the same.
    pub sole_cost: Option<u64>,
}

#[derive(Debug)]
pub(crate) struct CausalGraph {
    pub groups: Vec<VariableGroup>,
    pub group_of: Vec<usize>,
    /// For each variable, the actions that write it.
    pub writers: Vec<Vec<u32>>,
}

impl CausalGraph {
    pub fn new(task: &Task) -> Self {
        let count = task.model.variables.len();
        let mut together = UnionFind::new(count);
        let mut writers = vec![Vec::new(); count];
        for (action, id) in task.actions.iter().zip(0..) {
            action.writes().zip(action.writes().skip(1)).for_each(|(a, b)| together.join(a, b));
            action.writes().for_each(|var| writers[var].push(id));
        }
        let (group_of, group_count) = together.numbered();
        let mut groups: Vec<_> = (0..group_count).map(|_| VariableGroup::default()).collect();
        group_of.iter().enumerate().for_each(|(var, &group)| groups[group].variables.push(var));
        for (action, id) in task.actions.iter().zip(0..) {
            let Some(own) = action.writes().next().map(|var| group_of[var]) else { continue };
            groups[own].actions.push(id);
            if groups[own].operators.last() != Some(&action.first.operator) {
                groups[own].operators.push(action.first.operator);
            }
            groups[own].lifted.extend(action.parameters.is_some().then_some(id));
            groups[own]
                .depends_on
                .extend(action.reads(&task.terms).map(|var| group_of[var]).filter(|&other| other != own));
        }
        for group in &mut groups {
            group.depends_on.sort_unstable();
            group.depends_on.dedup();
            let mut actions = group.actions.iter().map(|&id| &task.actions[id as usize]);
            let least = actions.clone().map(|action| action.least_cost).min().unwrap_or(1);
            group.least_cost = least;
            group.sole_cost =
                actions.all(|action| action.least_cost == least && action.computed_cost.is_none()).then_some(least);
        }
        Self { groups, group_of, writers }
    }

    /// Whether only `set` can change the variable.
    pub fn is_fixed(&self, var: Var) -> bool {
        self.writers[var].is_empty()
    }

    /// Adds `root` and all that it depends on to `found`, each after its dependencies, passing over what is `seen`.
    pub fn close(&self, root: usize, seen: &mut FixedBitSet, found: &mut Vec<usize>) {
        if seen.put(root) {
            return;
        }
        let mut path = vec![(root, self.groups[root].depends_on.iter())];
        while let Some((group, dependencies)) = path.last_mut() {
            if let Some(&next) = dependencies.find(|&&next| !seen.put(next)) {
                path.push((next, self.groups[next].depends_on.iter()));
            } else {
                found.push(*group);
                path.pop();
            }
        }
    }

    /// Every group, each before those that it depends on where no cycle prevents that.
    pub fn dependants_first(&self) -> Vec<usize> {
        let mut seen = FixedBitSet::with_capacity(self.groups.len());
        let mut order = Vec::new();
        (0..self.groups.len()).rev().for_each(|root| self.close(root, &mut seen, &mut order));
        order.reverse();
        order
    }
}
