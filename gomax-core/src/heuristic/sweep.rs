//! Distances to a goal in a ready-made graph, found by sweeping backwards from it.

use alloc::{boxed::Box, vec, vec::Vec};

use super::{
    queue::BucketQueue,
    wave::{Meeting, Wave},
};
use crate::{
    compile::Graph,
    search::{Part, Target, pause_after},
};

pub(crate) const UNREACHED: u32 = u32::MAX;

#[derive(Debug)]
enum Method {
    Level(Wave, Option<Box<Meeting>>),
    Weighted(Box<Dijkstra>),
}

#[derive(Debug)]
pub(crate) struct Sweep {
    target: Target,
    /// How many nodes have been tested against the goal.
    tested: usize,
    method: Method,
}

impl Sweep {
    /// `costs` has one for each of the graph's labels.
    ///
    /// Given a `start` in an exact graph, only the nodes on its cheapest plans are sure to get their distances.
    /// Others may get greater ones.
    pub fn new(part: &Part, graph: &Graph, costs: Vec<u32>, start: Option<u32>) -> Self {
        let task = &part.planner.task;
        let nodes = graph.nodes.len();
        let conditions = part.conditions.iter().filter(|condition| graph.has(condition.var));
        let method = match costs[..] {
            [cost, ..] if cost > 0 && costs.iter().all(|&other| other == cost) => {
                let wave = Wave::new(nodes, cost);
                let meeting = start.map(|start| Box::new(Meeting::new(start, &wave)));
                Method::Level(wave, meeting)
            }
            _ => Method::Weighted(Box::new(Dijkstra {
                distances: vec![UNREACHED; nodes],
                costs,
                queue: BucketQueue::new(),
                start,
            })),
        };
        let tolerances = part.tolerances.iter().filter(|tolerance| tolerance.variables().all(|var| graph.has(var)));
        let target = Target::new(&task.model, conditions, tolerances, |var| graph.field(task, var));
        let mut sweep = Self { target, tested: 0, method };
        if let Some(key) = sweep.target.only_state(graph.variables.len()) {
            sweep.tested = nodes;
            let node = graph.nodes.find(&key).filter(|_| sweep.target.holds(&key));
            node.into_iter().for_each(|node| sweep.start_from(node));
        }
        sweep
    }

    fn start_from(&mut self, node: u32) {
        match &mut self.method {
            Method::Level(wave, _) => wave.start_from(node),
            Method::Weighted(dijkstra) => dijkstra.improve(node, 0),
        }
    }

    /// Works for a short while, and gives each node's distance once it is done.
    pub fn advance(&mut self, graph: &Graph, work: &mut u64) -> Option<Vec<u32>> {
        let pause = pause_after(*work);
        if self.tested < graph.nodes.len() {
            let end = graph.nodes.len().min(self.tested + (pause - *work) as usize);
            for node in self.tested as u32..end as u32 {
                if self.target.holds(graph.nodes.get(node)) {
                    self.start_from(node);
                }
            }
            *work += (end - self.tested) as u64;
            self.tested = end;
            return None;
        }
        let (is_done, distances) = match &mut self.method {
            Method::Level(wave, Some(meeting)) => (meeting.advance(wave, graph, work, pause), &mut wave.distances),
            Method::Level(wave, None) => {
                while !wave.front().is_empty() && wave.spread(&graph.predecessors, work, pause) {}
                (wave.front().is_empty(), &mut wave.distances)
            }
            Method::Weighted(dijkstra) => (dijkstra.advance(graph, work, pause), &mut dijkstra.distances),
        };
        is_done.then(|| core::mem::take(distances))
    }
}

#[derive(Debug)]
struct Dijkstra {
    distances: Vec<u32>,
    costs: Vec<u32>,
    queue: BucketQueue,
    /// Once this node is settled, so are all nearer ones.
    start: Option<u32>,
}

impl Dijkstra {
    #[inline]
    fn improve(&mut self, node: u32, distance: u32) {
        if distance < self.distances[node as usize] {
            self.distances[node as usize] = distance;
            self.queue.push(distance, node);
        }
    }

    fn advance(&mut self, graph: &Graph, work: &mut u64, pause: u64) -> bool {
        while *work < pause {
            let Some((distance, node)) = self.queue.pop().filter(|&(_, node)| Some(node) != self.start) else {
                return true;
            };
            if distance == self.distances[node as usize] {
                *work += 4 + graph.predecessors.of(node).len() as u64;
                graph.edges_into(node).for_each(|(source, label)| self.improve(source, distance + self.costs[label]));
            }
        }
        false
    }
}
