//! Pattern databases from the projections that `parse` made, added up by saturated cost partitioning (Seipp and
//! Helmert) so that no action is counted twice.
//!
//! Each projection's distances are found at full costs first. That gives each shared action's *saturated cost* there:
//! the least at which the distances stay as they are. An action is *contested* if its saturated costs add up to more
//! than its cost. Two sums never overestimate, and the estimate is the greater:
//!
//! - contested actions go to the projections in turn, first come first served;
//! - they all go to the one projection that gains the most in the state at hand. This is exact for independent
//!   parts around one shared switch, such as the channels of a desk and its lock.

use alloc::{boxed::Box, vec, vec::Vec};

use hashbrown::HashMap;

use crate::{
    abstraction::DEAD_END,
    compile::Projection,
    graph_search::{GoalDistances, UNREACHED},
    registry::LOOKUP_WORK,
    subproblem::Subproblem,
    work::pause_after,
};

/// One projection's distances under three ways to share costs. Two that are the same are stored once.
#[derive(Debug)]
struct Database {
    projection: usize,
    /// Each list of label costs, with the distances that it gives. The first is the full costs.
    tables: Vec<(Vec<u32>, Vec<u32>)>,
    /// The indices in `tables` for uncontested actions only, and for first come first served.
    uncontested: usize,
    in_turn: usize,
    /// For each label, its saturated cost.
    saturated: Vec<u32>,
}

#[derive(Debug, Default)]
pub(crate) struct PatternDatabases {
    databases: Vec<Database>,
    key: Vec<u64>,
}

impl PatternDatabases {
    /// A lower bound on the cost from `state` to the goal, or [`DEAD_END`].
    #[inline]
    pub fn estimate(&mut self, problem: &Subproblem, state: &[u64], work: &mut u64) -> u64 {
        let (mut uncontested, mut best_gain, mut in_turn) = (0, 0, 0);
        *work += LOOKUP_WORK * self.databases.len() as u64;
        for database in &self.databases {
            // A state that `set` has put outside a projection gets no estimate from it.
            let Some(node) = problem.planner.patterns.projections[database.projection].find(state, &mut self.key)
            else {
                continue;
            };
            let distance = |table: usize| u64::from(database.tables[table].1[node as usize]);
            if distance(0) == UNREACHED.into() {
                return DEAD_END;
            }
            uncontested += distance(database.uncontested);
            best_gain = best_gain.max(distance(0) - distance(database.uncontested));
            in_turn += distance(database.in_turn);
        }
        in_turn.max(uncontested + best_gain)
    }

    /// The tables of one projection with its distances at full costs.
    pub fn single(projection: usize, distances: Vec<u32>) -> Self {
        let database = Database {
            projection,
            tables: vec![(Vec::new(), distances)],
            uncontested: 0,
            in_turn: 0,
            saturated: Vec::new(),
        };
        Self { databases: vec![database], key: Vec::new() }
    }
}

/// Makes [`PatternDatabases`], a little at a time.
#[derive(Debug)]
pub(crate) struct CostPartitioning {
    tables: PatternDatabases,
    /// For each action, how many of the projections it moves in.
    sharers: HashMap<u32, u32>,
    /// The jobs still to do, last first.
    jobs: Vec<Job>,
}

#[derive(Debug)]
enum Job {
    GoalDistances { database: usize, index: usize, running: Option<Box<GoalDistances>> },
    Saturate { database: usize, next_node: usize },
    Share,
}

impl CostPartitioning {
    pub fn new(problem: &Subproblem, projections: &[usize]) -> Self {
        let mut partitioning =
            Self { tables: PatternDatabases::default(), sharers: HashMap::new(), jobs: vec![Job::Share] };
        for &id in projections {
            let projection = &problem.planner.patterns.projections[id];
            projection.actions().for_each(|action| *partitioning.sharers.entry(action).or_default() += 1);
            let tables = vec![(projection.costs(), Vec::new())];
            let saturated = vec![0; projection.labels.len()];
            partitioning.tables.databases.push(Database {
                projection: id,
                tables,
                uncontested: 0,
                in_turn: 0,
                saturated,
            });
        }
        if partitioning.sharers.values().any(|&count| count > 1) {
            partitioning.jobs.extend((0..projections.len()).map(|database| Job::Saturate { database, next_node: 0 }));
        }
        partitioning.jobs.extend((0..projections.len()).map(|database| Job::GoalDistances {
            database,
            index: 0,
            running: None,
        }));
        partitioning
    }

    /// Works for a short while, and gives the tables once they are ready.
    pub fn advance(&mut self, problem: &Subproblem, work: &mut u64) -> Option<PatternDatabases> {
        let projections = &problem.planner.patterns.projections;
        let is_done = match self.jobs.last_mut() {
            None => return Some(core::mem::take(&mut self.tables)),
            Some(Job::Share) => {
                self.jobs.pop();
                self.share(problem, work);
                return None;
            }
            Some(Job::GoalDistances { database, index, running }) => {
                let database = &mut self.tables.databases[*database];
                let (projection, (costs, distances)) =
                    (&projections[database.projection], &mut database.tables[*index]);
                let search = running
                    .get_or_insert_with(|| Box::new(GoalDistances::new(problem, projection, costs.clone(), None)));
                search.advance(projection, work).map(|found| *distances = found).is_some()
            }
            Some(Job::Saturate { database, next_node }) => {
                let database = &mut self.tables.databases[*database];
                database.saturate(&projections[database.projection], next_node, work)
            }
        };
        if is_done {
            self.jobs.pop();
        }
        None
    }

    /// Divides the costs of shared actions, and asks for the distances that the new costs need.
    fn share(&mut self, problem: &Subproblem, work: &mut u64) {
        let projections = &problem.planner.patterns.projections;
        // An action's computed costs differ from projection to projection, so only its least cost is divided.
        let price = |action: u32| problem.planner.task.actions[action as usize].least_cost;
        let mut demand = HashMap::<u32, u64>::new();
        let saturated_by_action = |database: &Database| {
            let mut saturated = HashMap::<u32, u64>::new();
            for (label, &needed) in projections[database.projection].labels.iter().zip(&database.saturated) {
                if self.sharers[&label.action] > 1 {
                    saturated
                        .entry(label.action)
                        .and_modify(|most| *most = (*most).max(needed.into()))
                        .or_insert(needed.into());
                }
            }
            saturated.iter().for_each(|(&action, &needed)| *demand.entry(action).or_default() += needed);
            saturated
        };
        let all_saturated: Vec<_> = self.tables.databases.iter().map(saturated_by_action).collect();

        let mut given = HashMap::<u32, u64>::new();
        for (index, (database, saturated)) in self.tables.databases.iter_mut().zip(all_saturated).enumerate() {
            let labels = &projections[database.projection].labels;
            *work += 40 * labels.len() as u64;
            let costs = |share: &dyn Fn(u32, u64) -> u64| -> Vec<u32> {
                let cost = |action, full| saturated.get(&action).map_or(full, |&needed| share(action, needed) as u32);
                labels.iter().map(|label| cost(label.action, label.cost)).collect()
            };
            let still_free = |action, needed: u64| {
                needed.min(price(action).saturating_sub(given.get(&action).copied().unwrap_or(0)))
            };
            let uncontested = costs(&|action, needed| if demand[&action] <= price(action) { needed } else { 0 });
            let in_turn = costs(&still_free);
            saturated.iter().for_each(|(&action, &needed)| *given.entry(action).or_default() += needed);

            database.uncontested = database.table_for(uncontested);
            database.in_turn = database.table_for(in_turn);
            self.jobs.extend((1..database.tables.len()).map(|table| Job::GoalDistances {
                database: index,
                index: table,
                running: None,
            }));
        }
    }
}

impl Database {
    fn saturate(&mut self, projection: &Projection, next_node: &mut usize, work: &mut u64) -> bool {
        let distances = &self.tables[0].1;
        let pause = pause_after(*work);
        while *next_node < distances.len() && *work < pause {
            let (node, distance) = (*next_node as u32, distances[*next_node]);
            *work += 1 + projection.predecessors.of(node).len() as u64;
            // Whatever leads to a node that reaches the goal reaches it too; from the others the gain saturates to 0.
            for (source, label) in projection.predecessors.edges(node) {
                self.saturated[label] = self.saturated[label].max(distances[source as usize].saturating_sub(distance));
            }
            *next_node += 1;
        }
        *next_node == distances.len()
    }

    /// The index in `tables` of the distances under `costs`, which is added if they may be new.
    fn table_for(&mut self, costs: Vec<u32>) -> usize {
        if costs.iter().zip(&self.saturated).all(|(cost, needed)| cost >= needed) {
            return 0;
        }
        self.tables.iter().position(|(known, _)| *known == costs).unwrap_or_else(|| {
            self.tables.push((costs, Vec::new()));
            self.tables.len() - 1
        })
    }
}
