//! Which variables matter to which.
//!
//! Variables that one action writes together form a *bundle*, so every action belongs to just one. A bundle
//! depends on those that its actions read. A set of bundles that depends on nothing outside is *closed*:
//! it can be planned for as if the rest of the model were not there.

use alloc::{vec, vec::Vec};

use fixedbitset::FixedBitSet;

use super::Task;
use crate::model::Var;

#[derive(Debug, Default)]
pub(crate) struct Bundle {
    pub variables: Vec<Var>,
    pub actions: Vec<u32>,
    pub depends_on: Vec<usize>,
    /// No action costs less.
    pub least_cost: u64,
    /// What each action costs, if that is always the same.
    pub sole_cost: Option<u64>,
}

#[derive(Debug)]
pub(crate) struct Dependencies {
    pub bundles: Vec<Bundle>,
    pub bundle_of: Vec<usize>,
    /// For each variable, the actions that write it.
    pub writers: Vec<Vec<u32>>,
}

impl Dependencies {
    pub fn new(task: &Task) -> Self {
        let count = task.model.variables.len();
        let mut together = Sets::new(count);
        let mut writers = vec![Vec::new(); count];
        for (action, id) in task.actions.iter().zip(0..) {
            action.writes().zip(action.writes().skip(1)).for_each(|(a, b)| together.join(a, b));
            action.writes().for_each(|var| writers[var].push(id));
        }
        let (bundle_of, bundle_count) = together.numbered();
        let mut bundles: Vec<_> = (0..bundle_count).map(|_| Bundle::default()).collect();
        bundle_of.iter().enumerate().for_each(|(var, &bundle)| bundles[bundle].variables.push(var));
        for (action, id) in task.actions.iter().zip(0..) {
            let Some(own) = action.writes().next().map(|var| bundle_of[var]) else { continue };
            bundles[own].actions.push(id);
            bundles[own]
                .depends_on
                .extend(action.reads(&task.terms).map(|var| bundle_of[var]).filter(|&other| other != own));
        }
        for bundle in &mut bundles {
            bundle.depends_on.sort_unstable();
            bundle.depends_on.dedup();
            let mut actions = bundle.actions.iter().map(|&id| &task.actions[id as usize]);
            let least = actions.clone().map(|action| action.least_cost).min().unwrap_or(1);
            bundle.least_cost = least;
            bundle.sole_cost =
                actions.all(|action| action.least_cost == least && action.computed_cost.is_none()).then_some(least);
        }
        Self { bundles, bundle_of, writers }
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
        let mut path = vec![(root, self.bundles[root].depends_on.iter())];
        while let Some((bundle, dependencies)) = path.last_mut() {
            if let Some(&next) = dependencies.find(|&&next| !seen.put(next)) {
                path.push((next, self.bundles[next].depends_on.iter()));
            } else {
                found.push(*bundle);
                path.pop();
            }
        }
    }

    /// Every bundle, each before those that it depends on where no cycle prevents that.
    pub fn dependants_first(&self) -> Vec<usize> {
        let mut seen = FixedBitSet::with_capacity(self.bundles.len());
        let mut order = Vec::new();
        (0..self.bundles.len()).rev().for_each(|root| self.close(root, &mut seen, &mut order));
        order.reverse();
        order
    }
}

/// Disjoint sets of the numbers from 0.
pub(crate) struct Sets(Vec<usize>);

impl Sets {
    pub fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    fn root(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b)] = a.min(b);
    }

    /// Each member's set, numbered in the order of their least members, and how many sets there are.
    pub fn numbered(mut self) -> (Vec<usize>, usize) {
        let (mut numbers, mut count) = (Vec::with_capacity(self.0.len()), 0);
        for member in 0..self.0.len() {
            let root = self.root(member);
            numbers.push(if root == member { count } else { numbers[root] });
            count += usize::from(root == member);
        }
        (numbers, count)
    }
}
