//! Chooses how one part of a goal is solved, and takes it through the stages of that way.

use alloc::boxed::Box;
use core::task::Poll;

use super::{
    NoPlan, Part, Progress, Strategy,
    descent::Pick,
    greedy::Greedy,
    race::{Race, Runner},
};
use crate::heuristic::{Relaxation, RelaxedPlan, Sweep, Tables, Tabulation, UNREACHED};

#[derive(Debug)]
enum Stage {
    /// An exact graph holds the part: sweep it from the goal to the `start` node, then walk down the distances.
    Sweeping {
        graph: usize,
        start: u32,
        sweep: Sweep,
    },
    Tabulating(Tabulation),
    Racing(Box<Race>),
    /// One search alone, with exact tables or with none.
    Running(Tables, Box<Runner>),
    Relaxing(Box<Relaxation>),
    Greedy(Box<Greedy>),
}

#[derive(Debug)]
pub(super) struct Solver {
    stage: Stage,
    pick: Pick,
}

impl Solver {
    pub fn new(part: &Part, strategy: Strategy, seed: u64) -> Self {
        let pick = match strategy {
            Strategy::Astar | Strategy::Bfs | Strategy::Ff => Pick::Canonical,
            Strategy::AstarRandom | Strategy::FfRandom => Pick::Any(seed),
            Strategy::BfsRandom => Pick::Even(seed),
        };
        let (atlas, variables) = (&part.planner.atlas, part.goal_variables());
        let stage = match (strategy, atlas.exact(&variables, &part.start)) {
            (Strategy::Bfs, _) => {
                let blind = Runner::new(part, pick, &mut |_: &[u64], _: &mut u64| Some(0), &mut 0);
                Stage::Running(Tables::default(), Box::new(blind))
            }
            (_, Some((id, start))) => {
                let graph = &atlas.graphs[id];
                Stage::Sweeping { graph: id, start, sweep: Sweep::new(part, graph, graph.costs(), Some(start)) }
            }
            (Strategy::Ff | Strategy::FfRandom, None) => Stage::Relaxing(Box::new(Relaxation::new(part))),
            (_, None) => Stage::Tabulating(Tabulation::new(part, &atlas.cover(&variables, &part.start))),
        };
        Self { stage, pick }
    }

    pub fn advance(&mut self, part: &Part, work: &mut u64) -> Progress {
        match &mut self.stage {
            Stage::Sweeping { graph, start, sweep } => {
                if let Some(distances) = sweep.advance(&part.planner.atlas.graphs[*graph], work) {
                    let cost = distances[*start as usize];
                    if cost == UNREACHED {
                        return Poll::Ready(Err(NoPlan::Unreachable));
                    }
                    // The distances that the sweep left too great are of nodes on no cheapest plan.
                    let tables = Tables::single(*graph, distances);
                    let mut runner =
                        Runner::new(part, self.pick, &mut |_: &[u64], _: &mut u64| Some(cost.into()), work);
                    runner.pick_at(part, cost.into(), work);
                    self.stage = Stage::Running(tables, Box::new(runner));
                }
            }
            Stage::Tabulating(tabulation) => {
                if let Some(tables) = tabulation.advance(part, work) {
                    self.stage = Stage::Racing(Box::new(Race::new(part, tables, self.pick, work)));
                }
            }
            Stage::Relaxing(relaxation) => {
                if let Some(relaxed) = relaxation.advance(part, work) {
                    let seed = if let Pick::Any(seed) = self.pick { Some(seed) } else { None };
                    self.stage = Stage::Greedy(Box::new(Greedy::new(part, RelaxedPlan::new(relaxed), seed)));
                }
            }
            Stage::Racing(race) => return race.advance(part, work),
            Stage::Running(tables, runner) => {
                return runner.advance(
                    part,
                    &mut |state: &[u64], work: &mut u64| tables.estimate(part, state, work),
                    work,
                );
            }
            Stage::Greedy(greedy) => return greedy.advance(part, work),
        }
        Poll::Pending
    }

    pub fn visited(&self) -> u64 {
        match &self.stage {
            Stage::Sweeping { .. } | Stage::Tabulating(_) | Stage::Relaxing(_) => 0,
            Stage::Racing(race) => race.visited(),
            Stage::Running(_, runner) => runner.visited(),
            Stage::Greedy(greedy) => greedy.visited(),
        }
    }
}
