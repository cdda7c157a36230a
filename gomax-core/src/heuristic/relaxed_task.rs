//! A relaxed task, in which a fact once true stays true: operators that add facts when others hold.

use alloc::{vec, vec::Vec};

use crate::{
    compile::Field,
    graph_search::{BucketQueue, UNREACHED},
};

pub(super) type Fact = u32;

/// Holds in every state, so that each operator has a precondition.
pub(super) const ALWAYS: Fact = 0;
/// Holds once the goal does.
pub(super) const GOAL: Fact = 1;

/// Lists of numbers, stored end to end.
#[derive(Debug)]
pub(super) struct Lists {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    pub fn new() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = u32>) {
        self.items.extend(list);
        self.starts.push(self.items.len() as u32);
    }

    #[inline]
    pub fn get(&self, list: u32) -> &[u32] {
        &self.items[self.starts[list as usize] as usize..self.starts[list as usize + 1] as usize]
    }

    pub fn count(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    pub fn total(&self) -> u64 {
        self.items.len() as u64
    }

    /// For each number below `count`, the lists that hold it.
    pub fn inverted(&self, count: usize) -> Self {
        let mut starts = vec![0; count + 1];
        self.items.iter().for_each(|&item| starts[item as usize] += 1);
        (1..=count).for_each(|item| starts[item] += starts[item - 1]);
        let mut items = vec![0; self.items.len()];
        for list in (0..self.count()).rev() {
            for &item in self.get(list) {
                starts[item as usize] -= 1;
                items[starts[item as usize] as usize] = list;
            }
        }
        Self { starts, items }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct RelaxedOperator {
    /// The action that it stands for; none if it only tells that a condition holds.
    pub action: Option<u32>,
    /// The operators that stand for one step cost no more together than that step.
    pub cost: u32,
}

/// Operators as they are collected.
#[derive(Debug)]
pub(super) struct RelaxedOperators {
    pub operators: Vec<RelaxedOperator>,
    pub preconditions: Lists,
    pub effects: Lists,
}

impl RelaxedOperators {
    pub fn new() -> Self {
        Self { operators: Vec::new(), preconditions: Lists::new(), effects: Lists::new() }
    }

    pub fn push(
        &mut self,
        operator: RelaxedOperator,
        preconditions: &mut Vec<Fact>,
        effects: impl IntoIterator<Item = Fact>,
    ) {
        preconditions.sort_unstable();
        preconditions.dedup();
        self.operators.push(operator);
        self.preconditions.push(preconditions.iter().copied().chain(preconditions.is_empty().then_some(ALWAYS)));
        self.effects.push(effects);
    }
}

#[derive(Debug)]
pub(crate) struct RelaxedTask {
    pub(super) operators: Vec<RelaxedOperator>,
    pub(super) preconditions: Lists,
    pub(super) effects: Lists,
    /// For each fact, the operators that need it and those that add it.
    pub(super) precondition_of: Lists,
    pub(super) effect_of: Lists,
    /// The variables that matter, each with the index in `fact_of` of its first value.
    variables: Vec<(Field, u32)>,
    /// `ALWAYS` for a value that no operator needs.
    fact_of: Vec<Fact>,
}

impl RelaxedTask {
    /// Keeps the operators that can fire after `start` and can help toward the goal, and numbers their facts anew.
    /// `variables` has the first fact and the number of values of each.
    pub(super) fn pruned(
        all: &RelaxedOperators,
        fact_count: usize,
        variables: &[(Field, Fact, u32)],
        start: &[u64],
    ) -> Self {
        let precondition_of = all.preconditions.inverted(fact_count);
        let mut unsatisfied: Vec<_> =
            (0..all.preconditions.count()).map(|operator| all.preconditions.get(operator).len()).collect();
        let mut holds = vec![false; fact_count];
        let mut pending: Vec<_> =
            variables.iter().map(|&(field, first, _)| first + field.get(start)).chain([ALWAYS]).collect();
        while let Some(fact) = pending.pop() {
            if !core::mem::replace(&mut holds[fact as usize], true) {
                for &operator in precondition_of.get(fact) {
                    unsatisfied[operator as usize] -= 1;
                    pending.extend(all.effects.get(operator).iter().filter(|_| unsatisfied[operator as usize] == 0));
                }
            }
        }

        let effect_of = all.effects.inverted(fact_count);
        let mut renumbered = vec![ALWAYS; fact_count];
        let mut is_kept = vec![false; all.operators.len()];
        let mut useful = vec![ALWAYS, GOAL];
        renumbered[GOAL as usize] = GOAL;
        let mut next = GOAL as usize;
        while let Some(&fact) = useful.get(next) {
            next += 1;
            for &operator in effect_of.get(fact) {
                let preconditions = all.preconditions.get(operator);
                if unsatisfied[operator as usize] > 0
                    || preconditions.contains(&fact)
                    || core::mem::replace(&mut is_kept[operator as usize], true)
                {
                    continue;
                }
                for &precondition in preconditions {
                    if precondition != ALWAYS && renumbered[precondition as usize] == ALWAYS {
                        renumbered[precondition as usize] = useful.len() as Fact;
                        useful.push(precondition);
                    }
                }
            }
        }

        let RelaxedOperators { mut operators, mut preconditions, mut effects } = RelaxedOperators::new();
        for operator in (0..all.preconditions.count()).filter(|&operator| is_kept[operator as usize]) {
            let new = |&fact: &Fact| renumbered[fact as usize];
            operators.push(all.operators[operator as usize]);
            preconditions.push(all.preconditions.get(operator).iter().map(new));
            effects.push(all.effects.get(operator).iter().map(new).filter(|&fact| fact != ALWAYS));
        }
        let matters = |&&(_, first, count): &&(Field, Fact, u32)| {
            (first..first + count).any(|fact| renumbered[fact as usize] != ALWAYS)
        };
        Self {
            precondition_of: preconditions.inverted(useful.len()),
            effect_of: effects.inverted(useful.len()),
            variables: variables.iter().filter(matters).map(|&(field, first, _)| (field, first)).collect(),
            fact_of: renumbered,
            operators,
            preconditions,
            effects,
        }
    }

    pub(super) fn fact_count(&self) -> usize {
        self.precondition_of.count() as usize
    }

    /// What one pass over all the operators costs, in the units of a search's budget.
    pub(super) fn pass_work(&self) -> u64 {
        self.preconditions.total() + self.effects.total() + self.variables.len() as u64 + 4 * self.fact_count() as u64
    }

    /// Begins an exploration: `facts` become those that hold in `state`, which alone are reached, at no cost.
    pub(super) fn begin(&self, state: &[u64], facts: &mut Vec<Fact>, costs: &mut [u32], queue: &mut BucketQueue) {
        facts.clear();
        facts.push(ALWAYS);
        let all = self.variables.iter().map(|&(field, first)| self.fact_of[(first + field.get(state)) as usize]);
        facts.extend(all.filter(|&fact| fact != ALWAYS));
        costs.fill(UNREACHED);
        queue.clear();
        for &fact in facts.iter() {
            costs[fact as usize] = 0;
            queue.push(0, fact);
        }
    }
}
