//! Distances to a goal in a ready-made graph, found by sweeping backwards from it.

use alloc::{boxed::Box, vec, vec::Vec};

use super::queue::BucketQueue;
use crate::{
    compile::Graph,
    search::{Part, Target, pause_after},
};

pub(crate) const UNREACHED: u32 = u32::MAX;

#[derive(Debug)]
enum Frontier {
    /// Where every edge costs this much, nodes are settled in the order in which they are found.
    Level {
        cost: u32,
        found: Vec<u32>,
        settled: usize,
        count: usize,
    },
    Weighted {
        costs: Vec<u32>,
        queue: Box<BucketQueue>,
    },
}

#[derive(Debug)]
pub(crate) struct Sweep {
    pub distances: Vec<u32>,
    target: Target,
    /// How many nodes have been tested against the goal.
    tested: usize,
    frontier: Frontier,
    /// Once this node is settled, so are all nearer ones, and the sweep may end.
    until: Option<u32>,
}

impl Sweep {
    /// `costs` has one for each of the graph's labels.
    pub fn new(part: &Part, graph: &Graph, costs: Vec<u32>, until: Option<u32>) -> Self {
        let task = &part.planner.task;
        let nodes = graph.nodes.len();
        let conditions = part.conditions.iter().filter(|condition| graph.has(condition.var));
        let frontier = match costs[..] {
            // One place to spare, since every neighbour is written down before it is known to be new.
            [cost, ..] if cost > 0 && costs.iter().all(|&other| other == cost) => {
                Frontier::Level { cost, found: vec![0; nodes + 1], settled: 0, count: 0 }
            }
            _ => Frontier::Weighted { costs, queue: Box::new(BucketQueue::new()) },
        };
        let target = Target::new(&task.model, conditions, |var| graph.field(task, var));
        let mut sweep = Self { distances: vec![UNREACHED; nodes], target, tested: 0, frontier, until };
        if let Some(key) = sweep.target.only_state(graph.variables.len()) {
            sweep.tested = nodes;
            graph.nodes.find(&key).into_iter().for_each(|node| sweep.start_from(node));
        }
        sweep
    }

    fn start_from(&mut self, node: u32) {
        self.distances[node as usize] = 0;
        match &mut self.frontier {
            Frontier::Level { found, count, .. } => {
                found[*count] = node;
                *count += 1;
            }
            Frontier::Weighted { queue, .. } => queue.push(0, node),
        }
    }

    /// Works for a short while, and tells whether the sweep is done.
    pub fn advance(&mut self, graph: &Graph, work: &mut u64) -> bool {
        let pause = pause_after(*work);
        if self.tested < self.distances.len() {
            let end = self.distances.len().min(self.tested + (pause - *work) as usize);
            for node in self.tested as u32..end as u32 {
                if self.target.holds(graph.nodes.get(node)) {
                    self.start_from(node);
                }
            }
            *work += (end - self.tested) as u64;
            self.tested = end;
            return false;
        }
        let distances = &mut self.distances[..];
        let edges_into =
            |node: u32| graph.first_edge[node as usize] as usize..graph.first_edge[node as usize + 1] as usize;
        let mut spent = *work;
        let is_done = match &mut self.frontier {
            Frontier::Level { cost, found, settled, count } => loop {
                if *settled == *count || self.until.is_some_and(|node| distances[node as usize] != UNREACHED) {
                    break true;
                }
                if spent >= pause {
                    break false;
                }
                let node = found[*settled];
                let (further, edges) = (distances[node as usize] + *cost, edges_into(node));
                spent += 1 + edges.len() as u64;
                let mut end = *count;
                // Whether a neighbour is new cannot be predicted, so nothing branches on it.
                for &source in &graph.sources[edges] {
                    let known = distances[source as usize];
                    found[end] = source;
                    end += usize::from(known == UNREACHED);
                    distances[source as usize] = known.min(further);
                }
                (*settled, *count) = (*settled + 1, end);
            },
            Frontier::Weighted { costs, queue } => loop {
                if spent >= pause {
                    break false;
                }
                let Some((distance, node)) = queue.pop().filter(|&(_, node)| Some(node) != self.until) else {
                    break true;
                };
                if distance > distances[node as usize] {
                    continue;
                }
                let edges = edges_into(node);
                spent += 4 + edges.len() as u64;
                for (&source, &label) in graph.sources[edges.clone()].iter().zip(&graph.edge_labels[edges]) {
                    let further = distance + costs[label as usize];
                    if further < distances[source as usize] {
                        distances[source as usize] = further;
                        queue.push(further, source);
                    }
                }
            },
        };
        *work = spent;
        is_done
    }
}
