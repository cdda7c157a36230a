//! A projection: the state graph of some of a model's variables, with the others ignored.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::{Bits, Field, Task};
use crate::{model::Var, registry::StateRegistry};

/// What an edge stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Label {
    pub action: u32,
    pub cost: u32,
}

/// Each node's edges in one direction, stored end to end.
#[derive(Debug, Default)]
pub(crate) struct Adjacency {
    pub(super) starts: Vec<u32>,
    pub(super) neighbours: Vec<u32>,
    /// For each edge, an index into the projection's labels.
    pub(super) labels: Vec<u16>,
}

impl Adjacency {
    #[inline]
    fn range(&self, node: u32) -> Range<usize> {
        self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize
    }

    #[inline]
    pub fn of(&self, node: u32) -> &[u32] {
        &self.neighbours[self.range(node)]
    }

    /// Each neighbour of `node`, with the index of the edge's label.
    #[inline]
    pub fn edges(&self, node: u32) -> impl Iterator<Item = (u32, usize)> {
        self.of(node).iter().zip(&self.labels[self.range(node)]).map(|(&neighbour, &label)| (neighbour, label.into()))
    }

    pub fn edge_count(&self) -> usize {
        self.neighbours.len()
    }

    /// Gives the next node the same edges as `node`, and tells how many those are.
    pub(super) fn repeat(&mut self, node: u32) -> usize {
        let range = self.range(node);
        self.neighbours.extend_from_within(range.clone());
        self.labels.extend_from_within(range.clone());
        self.starts.push(self.neighbours.len() as u32);
        range.len()
    }

    /// The same edges in the other direction.
    pub(super) fn reversed(&self) -> Self {
        // Counted and summed, each entry is where its node's edges end; filling moves it to where they begin.
        let mut starts = vec![0_u32; self.starts.len()];
        for &target in &self.neighbours {
            starts[target as usize] += 1;
        }
        for node in 1..starts.len() {
            starts[node] += starts[node - 1];
        }
        let (mut neighbours, mut labels) = (vec![0; self.edge_count()], vec![0; self.edge_count()]);
        for source in 0..starts.len() as u32 - 1 {
            for (target, label) in self.edges(source) {
                let index = &mut starts[target as usize];
                *index -= 1;
                (neighbours[*index as usize], labels[*index as usize]) = (source, label as u16);
            }
        }
        Self { starts, neighbours, labels }
    }
}

#[derive(Debug)]
pub(crate) struct Projection {
    /// The pattern, sorted.
    pub variables: Vec<Var>,
    /// Whether the variables are a closed set, so that distances here are true ones and not estimates.
    pub is_exact: bool,
    /// The words of a packed state that hold the variables; a node is those words, masked.
    pub(super) words: Vec<Bits>,
    pub nodes: StateRegistry,
    pub predecessors: Adjacency,
    /// A projection that `parse` made has these without their labels, and only if it is exact.
    pub successors: Adjacency,
    /// One for each action, then one for each further cost that those turn out to have.
    pub labels: Vec<Label>,
    pub(super) action_count: usize,
}

impl Projection {
    /// The node of a packed state; `key` is room to work in.
    #[inline]
    pub fn find(&self, state: &[u64], key: &mut Vec<u64>) -> Option<u32> {
        match self.words[..] {
            [only] => self.nodes.find(&[state[only.word] & only.mask]),
            _ => self.nodes.find(key_of(&self.words, state, key)),
        }
    }

    /// The actions that write the variables, each once.
    pub fn actions(&self) -> impl Iterator<Item = u32> {
        self.labels[..self.action_count].iter().map(|label| label.action)
    }

    /// The cost of each label.
    pub fn costs(&self) -> Vec<u32> {
        self.labels.iter().map(|label| label.cost).collect()
    }

    pub fn has(&self, var: Var) -> bool {
        self.variables.binary_search(&var).is_ok()
    }

    /// Where a variable of this projection lies in its nodes.
    pub fn field(&self, task: &Task, var: Var) -> Field {
        let field = task.layout.fields[var];
        Field { word: self.words.partition_point(|bits| bits.word < field.word as usize) as u32, ..field }
    }
}

#[inline]
pub(super) fn key_of<'a>(words: &[Bits], state: &[u64], key: &'a mut Vec<u64>) -> &'a [u64] {
    if key.len() < words.len() {
        key.resize(words.len(), 0);
    }
    match words {
        [only] => key[0] = state[only.word] & only.mask,
        _ => key.iter_mut().zip(words).for_each(|(word, bits)| *word = state[bits.word] & bits.mask),
    }
    &key[..words.len()]
}
