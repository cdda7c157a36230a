//! Tells which states show something new, to lead a greedy search off a plateau (Lipovetzky and Geffner, 2017).

use alloc::{vec, vec::Vec};

use hashbrown::{HashMap, HashSet};

use crate::{compile::Field, subproblem::Subproblem};

/// The values that have been seen, apart for each class of states.
#[derive(Debug)]
pub(super) struct Novelty {
    /// For each class, the bits of a state that have been 1 and then those that have been 0.
    bits: HashMap<(u32, u32), Vec<u64>>,
    /// The variables of more than one bit, whose values are remembered one by one.
    wide: Vec<Field>,
    values: HashSet<((u32, u32), u32, u32)>,
}

impl Novelty {
    pub fn new(problem: &Subproblem) -> Self {
        let variables = problem.groups.iter().flat_map(|&group| &problem.planner.causal_graph.groups[group].variables);
        let wide =
            variables.map(|&var| problem.planner.task.layout.fields[var]).filter(|field| field.mask > 1).collect();
        Self { bits: HashMap::new(), wide, values: HashSet::new() }
    }

    /// Whether some variable has a value that no earlier state of this `class` had.
    pub fn record(&mut self, class: (u32, u32), state: &[u64]) -> bool {
        let seen = self.bits.entry(class).or_insert_with(|| vec![0; 2 * state.len()]);
        let mut is_novel = false;
        for (seen, bits) in seen.iter_mut().zip(state.iter().copied().chain(state.iter().map(|word| !word))) {
            is_novel |= bits & !*seen != 0;
            *seen |= bits;
        }
        for (field, position) in self.wide.iter().zip(0..) {
            is_novel |= self.values.insert((class, position, field.get(state)));
        }
        is_novel
    }

    pub fn bytes(&self, width: usize) -> usize {
        self.bits.len() * (64 + 16 * width) + self.values.len() * 32
    }
}
