//! Finds the actions that a state admits without trying them all.
//!
//! Each action is indexed by one value that it requires. Only values whose index is not 0 are used, so
//! the set bits of a state lead straight to the lists to look at: few of a large model's literals are true.

use alloc::{collections::BTreeMap, vec::Vec};

use hashbrown::HashMap;

use super::{Action, CausalGraph, Field, Machine, Moves, Task, TermId, term::Lookup};
use crate::model::Var;

/// With so few actions it is quicker to try each.
const FEWEST_INDEXED: usize = 16;
const FEWEST_SHARERS: u32 = 4;

#[derive(Debug, Default)]
pub(crate) struct SuccessorGenerator {
    unindexed: Vec<u32>,
    /// Actions that require no value, under a condition that they share and that is so tested once for all.
    by_guard: Vec<(Lookup, Vec<u32>)>,
    guard_work: u64,
    words: Vec<Word>,
}

#[derive(Debug)]
struct Word {
    word: usize,
    /// The bits of the variables that have files.
    mask: u64,
    /// For each of those bits, its variable's index in `by_value`.
    owner: [u8; 64],
    by_value: Vec<ByValue>,
}

#[derive(Debug)]
struct ByValue {
    field: Field,
    /// Value indices, each with an action that requires it, sorted.
    entries: Vec<(u32, u32)>,
}

impl SuccessorGenerator {
    pub fn new(task: &Task, causal_graph: &CausalGraph, actions: &[(u32, &Action)]) -> Self {
        let mut generator = Self::default();
        if actions.len() < FEWEST_INDEXED {
            generator.unindexed.extend(actions.iter().map(|&(id, _)| id));
            return generator;
        }
        let mut demand = HashMap::<(Var, u32), u32>::new();
        actions.iter().flat_map(|(_, action)| &action.requires).for_each(|&fact| *demand.entry(fact).or_default() += 1);

        let mut sharers = HashMap::<TermId, u32>::new();
        actions.iter().flat_map(|(_, action)| &action.guards).for_each(|&term| *sharers.entry(term).or_default() += 1);

        let mut by_guard = BTreeMap::<TermId, Vec<u32>>::new();
        let mut by_value = BTreeMap::<Var, Vec<(u32, u32)>>::new();
        for &(id, action) in actions {
            // A value that nothing changes tells states apart the least; one that few require, the most.
            let usable = action.requires.iter().filter(|(_, value)| *value > 0);
            match usable.min_by_key(|fact| (causal_graph.is_fixed(fact.0), demand[*fact])) {
                Some(&(var, value)) => by_value.entry(var).or_default().push((value, id)),
                None => match action
                    .guards
                    .iter()
                    .filter(|&&term| !task.terms[term].is_lifted())
                    .max_by_key(|&term| sharers[term])
                {
                    Some(&term) if sharers[&term] >= FEWEST_SHARERS => by_guard.entry(term).or_default().push(id),
                    _ => generator.unindexed.push(id),
                },
            }
        }
        generator.guard_work = by_guard.keys().map(|&term| task.terms.nominal_work(term)).sum();
        generator.by_guard.extend(by_guard.into_iter().map(|(term, ids)| (task.terms.lookup(term), ids)));
        for (var, mut entries) in by_value {
            entries.sort_unstable();
            generator.add(ByValue { field: task.layout.fields[var], entries });
        }
        generator
    }

    fn add(&mut self, entry: ByValue) {
        let position = entry.field.holding(0);
        let same_word = self.words.pop_if(|last| last.word == position.word);
        let mut word = same_word.unwrap_or(Word { word: position.word, mask: 0, owner: [0; 64], by_value: Vec::new() });
        word.mask |= position.mask;
        word.owner[entry.field.shift as usize..][..position.mask.count_ones() as usize].fill(word.by_value.len() as u8);
        word.by_value.push(entry);
        self.words.push(word);
    }

    /// Adds the actions that `moves.from` admits to `moves.actions`, in no particular order.
    #[inline]
    pub fn admitted(&self, task: &Task, machine: &Machine, moves: &mut Moves, work: &mut u64) {
        let Moves { from: state, actions, .. } = moves;
        *work += self.guard_work;
        let mut consider = |action| {
            *work += 1;
            if machine.admits(action, state) {
                actions.push(action);
            }
        };
        self.unindexed.iter().copied().for_each(&mut consider);
        for (_, actions) in self.by_guard.iter().filter(|(term, _)| term.evaluate(task, state, &[]).is_some()) {
            actions.iter().copied().for_each(&mut consider);
        }
        for word in &self.words {
            let mut bits = state[word.word] & word.mask;
            while bits != 0 {
                let ByValue { field, entries } = &word.by_value[word.owner[bits.trailing_zeros() as usize] as usize];
                bits &= !field.holding(0).mask;
                let value = field.get(state);
                let first = if field.mask == 1 { 0 } else { entries.partition_point(|entry| entry.0 < value) };
                entries[first..].iter().take_while(|entry| entry.0 == value).for_each(|entry| consider(entry.1));
            }
        }
    }
}
