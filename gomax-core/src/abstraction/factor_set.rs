//! The disjoint factors of the latest abstraction, and what it would mean to put a new one among them.

use alloc::{
    sync::{Arc, Weak},
    vec::Vec,
};

use super::Factor;
use crate::{model::Var, subproblem::Subproblem};

const WORK_PER_EDGE: u64 = 10;

/// No two of the current factors own one operator.
#[derive(Debug, Default)]
pub(super) struct FactorSet {
    pub current: Vec<Arc<Factor>>,
    /// Those that were made of no others. Each is a current factor, or part of one.
    pub atomic: Vec<Arc<Factor>>,
    /// All that have been made, of which earlier abstractions may still hold some.
    made: Vec<(Vec<Var>, Weak<Factor>)>,
}

fn overlaps(factor: &Factor, pattern: &[Var]) -> bool {
    pattern.iter().any(|&var| factor.projection.has(var))
}

/// `variables` with each of `factors` that has one of them, sorted.
pub(super) fn merged(factors: &[Arc<Factor>], variables: &[Var]) -> Vec<Var> {
    let touched = factors.iter().filter(|factor| overlaps(factor, variables));
    let mut pattern: Vec<_> =
        touched.flat_map(|factor| &factor.projection.variables).chain(variables).copied().collect();
    pattern.sort_unstable();
    pattern.dedup();
    pattern
}

impl FactorSet {
    /// Whether some factor has had all of `pattern`.
    pub fn has_had(&self, pattern: &[Var]) -> bool {
        pattern.is_empty()
            || self.made.iter().any(|(made, _)| pattern.iter().all(|var| made.binary_search(var).is_ok()))
    }

    /// The factors that would stand beside one of `pattern`. Those that it cuts into fall back into their atoms.
    fn beside<'a>(&'a self, pattern: &'a [Var]) -> impl Iterator<Item = &'a Arc<Factor>> {
        let cut = merged(&self.current, pattern);
        let atoms = self.atomic.iter().filter(move |atom| overlaps(atom, &cut));
        self.current.iter().chain(atoms).filter(|factor| !overlaps(factor, pattern))
    }

    /// The operators whose costs a factor of `pattern` would own.
    pub fn unowned_writers(&self, problem: &Subproblem, pattern: &[Var], work: &mut u64) -> Vec<u32> {
        let (mut writers, others) = (problem.writers_of(pattern), self.beside(pattern).collect::<Vec<_>>());
        *work += ((4 + writers.len()) * others.len()) as u64;
        writers.retain(|operator| others.iter().all(|factor| factor.operators.owned.binary_search(operator).is_err()));
        writers
    }

    pub fn adopt(&mut self, factor: Factor) {
        let factor = Arc::new(factor);
        let pattern = &factor.projection.variables;
        if !self.current.iter().any(|old| overlaps(old, pattern)) {
            self.atomic.push(factor.clone());
        }
        self.current = self.beside(pattern).chain([&factor]).cloned().collect();
        self.made.push((pattern.clone(), Arc::downgrade(&factor)));
    }

    /// The nodes and the edges of each factor that is still held.
    pub fn sizes(&self) -> impl Iterator<Item = (usize, usize)> {
        let held = self.made.iter().filter_map(|(_, factor)| factor.upgrade());
        held.map(|factor| (factor.distances.len(), factor.projection.successors.edge_count()))
    }
}

/// About what exploring `pattern` takes, if every combination of the nodes of those `factors` that it has can be reached.
pub(super) fn expected_work(problem: &Subproblem, factors: &[Arc<Factor>], pattern: &[Var]) -> u64 {
    let inside: Vec<_> = factors.iter().filter(|factor| overlaps(factor, pattern)).collect();
    let new: Vec<_> = pattern.iter().copied().filter(|&var| inside.iter().all(|it| !it.projection.has(var))).collect();
    let nodes = inside
        .iter()
        .map(|it| it.distances.len() as u64)
        .fold(problem.planner.compiled().combinations(&new), u64::saturating_mul);
    let degree: usize =
        inside.iter().map(|it| it.projection.successors.edge_count().div_ceil(it.distances.len())).sum();
    nodes.saturating_mul(WORK_PER_EDGE * (degree + 2 * new.len()) as u64)
}
