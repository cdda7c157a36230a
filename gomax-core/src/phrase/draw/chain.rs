//! A part's state graph with a weight on each edge. Under a style, it is the product with the styles' automata.

use alloc::{sync::Arc, vec, vec::Vec};
use core::ops::Range;

use super::{
    graph::{Edge, StateGraph},
    parts::Part,
    weight::{Weight, Weights},
};
use crate::{compile::Task, model::Operator, phrase::style::Automaton, registry::StateRegistry, work::pause_after};

/// The weights of costs up to so much above the least are worked out once.
const COSTS_KEPT: usize = 256;

/// A node has the edges of its state, in their order.
#[derive(Debug)]
pub(super) struct Chain {
    pub graph: Arc<StateGraph>,
    automata: Vec<Arc<Automaton>>,
    /// Each node's state, and then its context in each automaton. Without automata, a node is a state.
    keys: Option<StateRegistry>,
    starts: Vec<u32>,
    pub targets: Vec<u32>,
    pub weights: Weights,
    /// Unless the graph is closed: how many nodes can be reached in up to so many steps.
    levels: Vec<u32>,
    /// For each node, the greatest target of the nodes up to it, and the least of those from it on.
    greatest_targets: Vec<u32>,
    least_targets: Vec<u32>,
}

impl Chain {
    pub fn len(&self) -> usize {
        self.keys.as_ref().map_or(self.graph.states.len(), StateRegistry::len)
    }

    pub fn state_of(&self, node: u32) -> u32 {
        self.keys.as_ref().map_or(node, |keys| keys.get(node)[0] as u32)
    }

    #[inline]
    pub fn edges_of(&self, node: u32) -> Range<usize> {
        self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize
    }

    fn first_key(&self, task: &Task, state: u32) -> Vec<u64> {
        let contexts = self.automata.iter().map(|it| it.start(task.value(self.graph.states.get(state), it.var)));
        [state].into_iter().chain(contexts).map(u64::from).collect()
    }

    /// The node at which a plan from this packed state begins, if the chain serves that.
    pub fn start_of(&self, task: &Task, start: &[u64]) -> Option<u32> {
        let state = self.graph.find(start).filter(|&state| self.graph.is_closed || state == 0)?;
        self.keys.as_ref().map_or(Some(state), |keys| keys.find(&self.first_key(task, state)))
    }

    /// The nodes that a plan may be at after so many steps.
    pub fn within(&self, steps: u32) -> Range<u32> {
        0..self.levels.get(steps as usize).copied().unwrap_or(self.len() as u32)
    }

    /// A range that holds every node with an edge into `nodes`.
    pub fn before(&self, nodes: &Range<u32>) -> Range<u32> {
        let first = self.greatest_targets.partition_point(|&target| target < nodes.start);
        first as u32..self.least_targets.partition_point(|&target| target < nodes.end) as u32
    }

    pub fn bytes(&self) -> usize {
        self.graph.bytes() + self.len() * (28 + 8 * self.automata.len()) + self.targets.len() * 4 + self.weights.bytes()
    }
}

#[derive(Debug)]
pub(super) struct ChainBuilder {
    pub chain: Chain,
    variety: f64,
    least_cost: u64,
    cost_weights: Vec<Option<Weight>>,
    /// For each operator, the indices of the automata whose variables it sets.
    styled: Vec<Vec<usize>>,
    /// For each state, the node that the last edge into it led to. Most lead to the same.
    last_nodes: Vec<u32>,
}

impl ChainBuilder {
    pub fn new(
        task: &Task,
        part: &Part,
        graph: Arc<StateGraph>,
        variety: f64,
        automata: &[Arc<Automaton>],
        work: &mut u64,
    ) -> Self {
        let sets = |operator: &Operator, it: &Automaton| operator.post.iter().any(|effect| effect.0 == it.var);
        let automata: Vec<_> =
            automata.iter().filter(|it| part.operators.iter().any(|operator| sets(operator, it))).cloned().collect();
        let styled = |operator| (0..automata.len()).filter(|&index| sets(operator, &automata[index])).collect();
        let styled = part.operators.iter().map(styled).collect();
        let least_cost = graph.edges.iter().map(|edge| edge.cost).min().unwrap_or(0);
        *work += (graph.edges.len() / 2 + 20 * graph.states.len() * automata.len()) as u64;
        let mut chain = Chain {
            keys: None,
            starts: vec![0],
            targets: Vec::new(),
            weights: Weights::near(Weight::exp2(-(least_cost as f64) / variety)),
            levels: if graph.is_closed { Vec::new() } else { vec![1] },
            greatest_targets: Vec::new(),
            least_targets: Vec::new(),
            automata,
            graph,
        };
        if !chain.automata.is_empty() {
            let mut keys = StateRegistry::new(1 + chain.automata.len());
            for state in 0..if chain.graph.is_closed { chain.graph.states.len() as u32 } else { 1 } {
                keys.insert(&chain.first_key(task, state));
            }
            chain.keys = Some(keys);
        }
        let last_nodes = vec![0; if chain.keys.is_some() { chain.graph.states.len() } else { 0 }];
        Self { chain, last_nodes, variety, least_cost, cost_weights: vec![None; COSTS_KEPT], styled }
    }

    #[inline]
    fn weight_of(&mut self, cost: u64) -> Weight {
        let weigh = || Weight::exp2(-(cost as f64) / self.variety);
        match usize::try_from(cost - self.least_cost).ok().and_then(|excess| self.cost_weights.get_mut(excess)) {
            Some(kept) => *kept.get_or_insert_with(weigh),
            None => weigh(),
        }
    }

    fn add_styled_edges(&mut self, task: &Task, node: u32, edges: &[Edge]) {
        let Some(mut keys) = self.chain.keys.take() else { return };
        let (own, mut key) = (keys.get(node).to_vec(), keys.get(node).to_vec());
        for edge in edges {
            let (mut weight, state) = (self.weight_of(edge.cost), self.chain.graph.states.get(edge.target));
            key.iter_mut().zip(&own).for_each(|(word, own)| *word = *own);
            key[0] = edge.target.into();
            for &index in &self.styled[edge.operator as usize] {
                let automaton = &self.chain.automata[index];
                let (domain, value) = (task.model.domain(automaton.var), task.layout.fields[automaton.var].get(state));
                let (chance, context) = automaton.step_by_index(own[index + 1] as u32, domain, value);
                (weight, key[index + 1]) = (weight * Weight::new(chance, 0.0), context.into());
            }
            let last = &mut self.last_nodes[edge.target as usize];
            if !keys.get(*last).iter().zip(&key).all(|(a, b)| a == b) {
                *last = keys.insert(&key).0;
            }
            self.chain.targets.push(*last);
            self.chain.weights.push(weight);
        }
        self.chain.keys = Some(keys);
    }

    /// Works for a short while, and tells whether the chain is ready.
    pub fn advance(&mut self, task: &Task, work: &mut u64) -> bool {
        let (pause, graph) = (pause_after(*work), self.chain.graph.clone());
        while *work < pause {
            let node = self.chain.starts.len() as u32 - 1;
            let greatest = self.chain.greatest_targets.last().copied().unwrap_or(0);
            if self.chain.levels.last() == Some(&node) {
                self.chain.levels.push(node.max(greatest + 1));
            }
            if node as usize == self.chain.len() {
                for node in (1..node as usize).rev() {
                    let least = &mut self.chain.least_targets;
                    least[node - 1] = least[node - 1].min(least[node]);
                }
                return true;
            }
            let edges = &graph.edges[graph.edges_of(self.chain.state_of(node))];
            if self.chain.automata.is_empty() {
                for edge in edges {
                    let weight = self.weight_of(edge.cost);
                    self.chain.weights.push(weight);
                }
                self.chain.targets.extend(edges.iter().map(|edge| edge.target));
            } else {
                self.add_styled_edges(task, node, edges);
            }
            *work += 6 + (edges.len() * (2 + 3 * self.chain.automata.len())) as u64;
            let chain = &mut self.chain;
            chain.starts.push(chain.targets.len() as u32);
            let targets = &chain.targets[chain.edges_of(node)];
            chain.greatest_targets.push(targets.iter().copied().fold(greatest, u32::max));
            chain.least_targets.push(targets.iter().copied().min().unwrap_or(u32::MAX));
        }
        false
    }
}
