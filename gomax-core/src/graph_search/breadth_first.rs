//! Breadth-first search in a ready-made graph whose edges all cost the same.

use alloc::{vec, vec::Vec};

use super::UNREACHED;
use crate::compile::{Adjacency, Projection};

/// Spreads from some nodes, a level at a time.
#[derive(Debug)]
pub(super) struct Bfs {
    pub distances: Vec<u32>,
    cost: u32,
    /// The nodes in the order in which they were found, with one place to spare: every neighbour is written
    /// down before it is known to be new.
    found: Vec<u32>,
    count: usize,
    /// The nodes from `settled` to `level_end` are what is left of the level that is spreading.
    settled: usize,
    level_end: usize,
}

impl Bfs {
    pub fn new(nodes: usize, cost: u32) -> Self {
        Self { distances: vec![UNREACHED; nodes], cost, found: vec![0; nodes + 1], count: 0, settled: 0, level_end: 0 }
    }

    pub fn start_from(&mut self, node: u32) {
        self.reach(node, 0);
    }

    fn reach(&mut self, node: u32, distance: u32) {
        self.distances[node as usize] = distance;
        self.found[self.count] = node;
        self.count += 1;
    }

    /// Between two levels, the nodes that were found last.
    pub fn frontier(&self) -> &[u32] {
        &self.found[self.settled..self.count]
    }

    /// Spreads until the level is done, which it tells, or until `work` reaches `pause`.
    pub fn expand_layer(&mut self, edges: &Adjacency, work: &mut u64, pause: u64) -> bool {
        if self.settled == self.level_end {
            self.level_end = self.count;
        }
        let (distances, found) = (&mut self.distances[..], &mut self.found[..]);
        let (mut settled, mut count, mut spent) = (self.settled, self.count, *work);
        while settled < self.level_end && spent < pause {
            let node = found[settled];
            let (further, neighbours) = (distances[node as usize] + self.cost, edges.of(node));
            // Whether a neighbour is new cannot be predicted, so nothing branches on it.
            for &neighbour in neighbours {
                let known = distances[neighbour as usize];
                found[count] = neighbour;
                count += usize::from(known == UNREACHED);
                distances[neighbour as usize] = known.min(further);
            }
            settled += 1;
            spent += 1 + neighbours.len() as u64;
        }
        (self.settled, self.count, *work) = (settled, count, spent);
        settled == self.level_end
    }
}

/// A second wave, from the start, that meets the one from the goal halfway. The two cover far less than one would.
#[derive(Debug)]
pub(super) struct BidirectionalBfs {
    from_start: Bfs,
    stage: Stage,
}

#[derive(Clone, Copy, Debug)]
enum Stage {
    Comparing,
    Forward,
    Backward,
    /// They have met, so cheapest plans cost this much. The goal's wave goes on along those plans only.
    Closing(u32),
}

impl BidirectionalBfs {
    pub fn new(start: u32, from_goal: &Bfs) -> Self {
        let mut from_start = Bfs::new(from_goal.distances.len(), from_goal.cost);
        from_start.start_from(start);
        Self { from_start, stage: Stage::Comparing }
    }

    /// Works until `pause`, and tells whether `from_goal` has the distance of every node on a cheapest plan.
    pub fn advance(&mut self, from_goal: &mut Bfs, projection: &Projection, work: &mut u64, pause: u64) -> bool {
        let from_start = &mut self.from_start;
        while *work < pause {
            self.stage = match self.stage {
                Stage::Comparing if from_start.frontier().is_empty() || from_goal.frontier().is_empty() => return true,
                Stage::Comparing => {
                    let is_forward = from_start.frontier().len() < from_goal.frontier().len();
                    let smaller = if is_forward { from_start.frontier() } else { from_goal.frontier() };
                    *work += 1 + smaller.len() as u64;
                    let total = |&node: &u32| {
                        let parts = [&*from_start, &*from_goal].map(|bfs| bfs.distances[node as usize]);
                        (!parts.contains(&UNREACHED)).then(|| parts[0] + parts[1])
                    };
                    smaller
                        .iter()
                        .find_map(total)
                        .map_or(if is_forward { Stage::Forward } else { Stage::Backward }, Stage::Closing)
                }
                Stage::Forward if from_start.expand_layer(&projection.successors, work, pause) => Stage::Comparing,
                Stage::Backward if from_goal.expand_layer(&projection.predecessors, work, pause) => Stage::Comparing,
                Stage::Closing(total) => {
                    let Some(&node) = from_goal.frontier().first() else { return true };
                    from_goal.settled += 1;
                    *work += 1;
                    let distance = from_goal.distances[node as usize];
                    let is_on_a_plan =
                        |node: u32, distance| total.checked_sub(distance) == Some(from_start.distances[node as usize]);
                    for &source in if is_on_a_plan(node, distance) { projection.predecessors.of(node) } else { &[] } {
                        *work += 2;
                        if is_on_a_plan(source, distance + from_goal.cost)
                            && from_goal.distances[source as usize] == UNREACHED
                        {
                            from_goal.reach(source, distance + from_goal.cost);
                        }
                    }
                    self.stage
                }
                unfinished => unfinished,
            };
        }
        false
    }
}
