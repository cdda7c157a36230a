//! The cost of the cheapest end state that keeps the rules.
//!
//! Each factor can be brought to any of its values at a known cost. Choosing the values that meet the goal and the
//! invariants at the least cost in all is a small constraint optimisation problem. It finds the controls that have to
//! give way though the goal does not name them, and is exact where nothing else gets in the way of the steps.

mod branch_and_bound;
mod knapsack;
mod options;

use alloc::{sync::Arc, vec::Vec};

use branch_and_bound::{Outcome, Solver};
use options::Choices;

use super::{CostlyHeuristic, DEAD_END, Estimate, Query};
use crate::{abstraction::Factor, graph_search::UNREACHED, registry::LOOKUP_WORK, subproblem::Subproblem};

/// A factor with more edges is too slow to search from every state.
const MOST_EDGES: usize = 400_000;

#[derive(Debug)]
pub(crate) struct CheapestEndState {
    /// The factors that the rules leave no choice, or every choice.
    settled: Vec<Arc<Factor>>,
    open: Vec<Choices>,
    solver: Solver,
    key: Vec<u64>,
}

impl CheapestEndState {
    /// Nothing if it could tell no more than the factors' distances do.
    pub fn new(problem: &Subproblem, factors: &[Arc<Factor>], work: &mut u64) -> Option<Self> {
        if problem.rules.is_empty() {
            return None;
        }
        let constraints = problem.end_constraints();
        let nodes = constraints.nodes.clone();
        let mut solver = Solver::new(constraints, work)?;
        let (mut settled, mut open) = (Vec::new(), Vec::new());
        for factor in factors {
            let read = factor.projection.variables.iter().filter_map(|var| Some((*var, *nodes.get(var)?)));
            let free: Vec<_> = read.filter(|&(_, node)| !solver.is_fixed(node)).collect();
            if free.is_empty() {
                settled.push(factor.clone());
            } else if factor.projection.successors.edge_count() <= MOST_EDGES {
                solver.add_factor(free.iter().map(|it| it.1).collect());
                open.push(Choices::new(problem, factor.clone(), free.into_iter().map(|it| it.0)));
            } else {
                settled.push(factor.clone());
            }
        }
        (!open.is_empty()).then_some(Self { settled, open, solver, key: Vec::new() })
    }
}

impl CostlyHeuristic for CheapestEndState {
    fn estimate(&mut self, query: Query<'_>, work: &mut u64) -> Estimate {
        let (state, slack) = (query.state, query.is_yes_or_no.then_some(query.slack));
        let dead_end = Estimate { cost: DEAD_END, is_final: true };
        *work += 30 + 2 * LOOKUP_WORK * (self.settled.len() + self.open.len()) as u64;
        let (mut floor, mut nodes) = (0, Vec::with_capacity(self.open.len()));
        for (index, factor) in self.open.iter().map(|it| &it.factor).chain(&self.settled).enumerate() {
            let node = factor.projection.find(state, &mut self.key);
            let Some(node) = node.filter(|&node| factor.distances[node as usize] != UNREACHED) else { return dead_end };
            floor += u64::from(factor.distances[node as usize]);
            nodes.extend((index < self.open.len()).then_some(node));
        }

        // What the rules add to the floor is sought within a margin. With no slack given, that doubles until it suffices.
        let mut margin = match slack {
            Some(slack) if slack < floor => return Estimate { cost: floor, is_final: false },
            Some(slack) => (slack - floor).min(UNREACHED.into()),
            None => 0,
        };
        let mut proved = floor;
        loop {
            let options: Vec<_> =
                self.open.iter_mut().zip(&nodes).map(|(it, &node)| it.within(node, margin, work)).collect();
            let has_all =
                options.iter().all(|it| it.is_complete) && options.iter().map(|it| it.dearest()).sum::<u64>() <= margin;
            match self.solver.solve(&options, margin, slack.is_some(), work) {
                Outcome::Found(_) if slack.is_some() => return Estimate { cost: floor, is_final: false },
                Outcome::Found(extra) => return Estimate { cost: floor + extra, is_final: true },
                Outcome::GaveUp => return Estimate { cost: proved, is_final: slack.is_none() },
                Outcome::Impossible if has_all => return dead_end,
                Outcome::Impossible => proved = floor + margin + 1,
            }
            if slack.is_some() || margin >= UNREACHED.into() {
                return Estimate { cost: proved, is_final: slack.is_none() };
            }
            margin = 2 * margin + 1;
        }
    }
}
