//! Distances to a goal in a projection, by searching backwards from it: breadth first where all edges cost the same,
//! and otherwise by Dijkstra's algorithm.

mod breadth_first;
mod queue;

use alloc::{boxed::Box, vec, vec::Vec};

use breadth_first::{Bfs, BidirectionalBfs};
pub(crate) use queue::BucketQueue;

use crate::{
    compile::Projection,
    subproblem::{GoalTest, Subproblem},
    work::pause_after,
};

pub(crate) const UNREACHED: u32 = u32::MAX;

#[derive(Debug)]
enum Method {
    Uniform(Bfs, Option<Box<BidirectionalBfs>>),
    Weighted(Box<Dijkstra>),
}

#[derive(Debug)]
pub(crate) struct GoalDistances {
    goal_test: GoalTest,
    /// How many nodes have been tested against the goal.
    tested: usize,
    method: Method,
}

impl GoalDistances {
    /// `costs` has one for each of the projection's labels.
    ///
    /// Given a `start` in an exact projection, only the nodes on its cheapest plans are sure to get their distances.
    /// Others may get greater ones.
    pub fn new(problem: &Subproblem, projection: &Projection, costs: Vec<u32>, start: Option<u32>) -> Self {
        let nodes = projection.nodes.len();
        let method = match costs[..] {
            [cost, ..] if cost > 0 && costs.iter().all(|&other| other == cost) => {
                let bfs = Bfs::new(nodes, cost);
                let bidirectional = start.map(|start| Box::new(BidirectionalBfs::new(start, &bfs)));
                Method::Uniform(bfs, bidirectional)
            }
            _ => Method::Weighted(Box::new(Dijkstra {
                distances: vec![UNREACHED; nodes],
                costs,
                queue: BucketQueue::new(),
                start,
            })),
        };
        let goal_test = problem.goal_test_in(projection);
        let mut search = Self { goal_test, tested: 0, method };
        if let Some(key) = search.goal_test.only_state(projection.variables.len()) {
            search.tested = nodes;
            let node = projection.nodes.find(&key).filter(|_| search.goal_test.holds(&key));
            if let Some(node) = node {
                search.start_from(node);
            }
        }
        search
    }

    fn start_from(&mut self, node: u32) {
        match &mut self.method {
            Method::Uniform(bfs, _) => bfs.start_from(node),
            Method::Weighted(dijkstra) => dijkstra.improve(node, 0),
        }
    }

    /// Works for a short while, and gives each node's distance once it is done.
    pub fn advance(&mut self, projection: &Projection, work: &mut u64) -> Option<Vec<u32>> {
        let pause = pause_after(*work);
        if self.tested < projection.nodes.len() {
            let end = projection.nodes.len().min(self.tested + (pause - *work) as usize);
            for node in self.tested as u32..end as u32 {
                if self.goal_test.holds(projection.nodes.get(node)) {
                    self.start_from(node);
                }
            }
            *work += (end - self.tested) as u64;
            self.tested = end;
            return None;
        }
        let (is_done, distances) = match &mut self.method {
            Method::Uniform(bfs, Some(bidirectional)) => {
                (bidirectional.advance(bfs, projection, work, pause), &mut bfs.distances)
            }
            Method::Uniform(bfs, None) => {
                while !bfs.frontier().is_empty() && bfs.expand_layer(&projection.predecessors, work, pause) {}
                (bfs.frontier().is_empty(), &mut bfs.distances)
            }
            Method::Weighted(dijkstra) => (dijkstra.advance(projection, work, pause), &mut dijkstra.distances),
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

    fn advance(&mut self, projection: &Projection, work: &mut u64, pause: u64) -> bool {
        while *work < pause {
            let Some((distance, node)) = self.queue.pop().filter(|&(_, node)| Some(node) != self.start) else {
                return true;
            };
            if distance == self.distances[node as usize] {
                *work += 4 + projection.predecessors.of(node).len() as u64;
                projection
                    .predecessors
                    .edges(node)
                    .for_each(|(source, label)| self.improve(source, distance + self.costs[label]));
            }
        }
        false
    }
}
