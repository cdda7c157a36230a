//! Pattern databases: the distances in several graphs, added up without counting any action twice.
//!
//! Each graph is swept at full costs first. That shows how much of each shared action's cost the graph *wants*:
//! the least at which its distances stay as they are. An action is *contested* if the wants exceed its cost.
//! Two sums never overestimate, and the estimate is the greater:
//!
//! - contested actions go to the graphs in turn, first come first served;
//! - they all go to the one graph that gains the most in the state at hand. This is exact for independent
//!   parts around one shared switch, such as the channels of a desk and its lock.

use alloc::{vec, vec::Vec};

use hashbrown::HashMap;

use super::sweep::{Sweep, UNREACHED};
use crate::{
    compile::Graph,
    search::{Part, pause_after},
    states::LOOKUP_WORK,
};

/// One graph's distances under three ways to share costs. Two that are the same are stored once.
#[derive(Debug)]
struct Database {
    graph: usize,
    /// Each list of label costs, with the distances that it gives. The first is the full costs.
    sweeps: Vec<(Vec<u32>, Vec<u32>)>,
    /// The places in `sweeps` for uncontested actions only, and for first come first served.
    uncontested: usize,
    in_turn: usize,
    /// For each label, the cost that this graph wants.
    wants: Vec<u32>,
}

#[derive(Debug, Default)]
pub(crate) struct Tables {
    databases: Vec<Database>,
    key: Vec<u64>,
}

impl Tables {
    /// A lower bound on the cost from `state` to the goal, or nothing if there is no way.
    #[inline]
    pub fn estimate(&mut self, part: &Part, state: &[u64], work: &mut u64) -> Option<u64> {
        let (mut uncontested, mut best_gain, mut in_turn) = (0, 0, 0);
        *work += LOOKUP_WORK * self.databases.len() as u64;
        for database in &self.databases {
            // A state that `set` has put outside a graph gets no estimate from it.
            let Some(node) = part.planner.atlas.graphs[database.graph].find(state, &mut self.key) else { continue };
            let distance = |sweep: usize| u64::from(database.sweeps[sweep].1[node as usize]);
            if distance(0) == UNREACHED.into() {
                return None;
            }
            uncontested += distance(database.uncontested);
            best_gain = best_gain.max(distance(0) - distance(database.uncontested));
            in_turn += distance(database.in_turn);
        }
        Some(in_turn.max(uncontested + best_gain))
    }

    /// The tables of one graph that has been swept at full costs.
    pub fn single(graph: usize, distances: Vec<u32>) -> Self {
        let database =
            Database { graph, sweeps: vec![(Vec::new(), distances)], uncontested: 0, in_turn: 0, wants: Vec::new() };
        Self { databases: vec![database], key: Vec::new() }
    }
}

/// Makes [`Tables`], a little at a time.
#[derive(Debug)]
pub(crate) struct Tabulation {
    tables: Tables,
    /// For each action, how many of the graphs it moves in.
    sharers: HashMap<u32, u32>,
    /// The jobs still to do, last first.
    jobs: Vec<Job>,
}

#[derive(Debug)]
enum Job {
    Sweep { database: usize, place: usize, running: Option<Sweep> },
    FindWants { database: usize, next_node: usize },
    Share,
}

impl Tabulation {
    pub fn new(part: &Part, graphs: &[usize]) -> Self {
        let mut tabulation = Self { tables: Tables::default(), sharers: HashMap::new(), jobs: vec![Job::Share] };
        for &id in graphs {
            let graph = &part.planner.atlas.graphs[id];
            graph.actions().for_each(|action| *tabulation.sharers.entry(action).or_default() += 1);
            let sweeps = vec![(graph.costs(), Vec::new())];
            let wants = vec![0; graph.labels.len()];
            tabulation.tables.databases.push(Database { graph: id, sweeps, uncontested: 0, in_turn: 0, wants });
        }
        if tabulation.sharers.values().any(|&count| count > 1) {
            tabulation.jobs.extend((0..graphs.len()).map(|database| Job::FindWants { database, next_node: 0 }));
        }
        tabulation.jobs.extend((0..graphs.len()).map(|database| Job::Sweep { database, place: 0, running: None }));
        tabulation
    }

    /// Works for a short while, and gives the tables once they are ready.
    pub fn advance(&mut self, part: &Part, work: &mut u64) -> Option<Tables> {
        let graphs = &part.planner.atlas.graphs;
        let is_done = match self.jobs.last_mut() {
            None => return Some(core::mem::take(&mut self.tables)),
            Some(Job::Share) => {
                self.jobs.pop();
                self.share(part, work);
                return None;
            }
            Some(Job::Sweep { database, place, running }) => {
                let database = &mut self.tables.databases[*database];
                let (graph, (costs, distances)) = (&graphs[database.graph], &mut database.sweeps[*place]);
                let sweep = running.get_or_insert_with(|| Sweep::new(part, graph, costs.clone(), None));
                sweep.advance(graph, work).map(|found| *distances = found).is_some()
            }
            Some(Job::FindWants { database, next_node }) => {
                let database = &mut self.tables.databases[*database];
                database.find_wants(&graphs[database.graph], next_node, work)
            }
        };
        if is_done {
            self.jobs.pop();
        }
        None
    }

    /// Divides the costs of shared actions, and asks for the sweeps that the new costs need.
    fn share(&mut self, part: &Part, work: &mut u64) {
        let graphs = &part.planner.atlas.graphs;
        // An action's computed costs differ from graph to graph, so only its least cost is divided.
        let price = |action: u32| part.planner.task.actions[action as usize].least_cost;
        let mut demand = HashMap::<u32, u64>::new();
        let wants_by_action = |database: &Database| {
            let mut wants = HashMap::<u32, u64>::new();
            for (label, &want) in graphs[database.graph].labels.iter().zip(&database.wants) {
                if self.sharers[&label.action] > 1 {
                    wants
                        .entry(label.action)
                        .and_modify(|most| *most = (*most).max(want.into()))
                        .or_insert(want.into());
                }
            }
            wants.iter().for_each(|(&action, &want)| *demand.entry(action).or_default() += want);
            wants
        };
        let all_wants: Vec<_> = self.tables.databases.iter().map(wants_by_action).collect();

        let mut given = HashMap::<u32, u64>::new();
        for (place, (database, wants)) in self.tables.databases.iter_mut().zip(all_wants).enumerate() {
            let labels = &graphs[database.graph].labels;
            *work += 40 * labels.len() as u64;
            let costs = |share: &dyn Fn(u32, u64) -> u64| -> Vec<u32> {
                let cost = |action, full| wants.get(&action).map_or(full, |&want| share(action, want) as u32);
                labels.iter().map(|label| cost(label.action, label.cost)).collect()
            };
            let still_free =
                |action, want: u64| want.min(price(action).saturating_sub(given.get(&action).copied().unwrap_or(0)));
            let uncontested = costs(&|action, want| if demand[&action] <= price(action) { want } else { 0 });
            let in_turn = costs(&still_free);
            wants.iter().for_each(|(&action, &want)| *given.entry(action).or_default() += want);

            database.uncontested = database.sweep_for(uncontested);
            database.in_turn = database.sweep_for(in_turn);
            self.jobs.extend((1..database.sweeps.len()).map(|sweep| Job::Sweep {
                database: place,
                place: sweep,
                running: None,
            }));
        }
    }
}

impl Database {
    fn find_wants(&mut self, graph: &Graph, next_node: &mut usize, work: &mut u64) -> bool {
        let distances = &self.sweeps[0].1;
        let pause = pause_after(*work);
        while *next_node < distances.len() && *work < pause {
            let (node, distance) = (*next_node as u32, distances[*next_node]);
            *work += 1 + graph.predecessors.of(node).len() as u64;
            // Whatever leads to a node that reaches the goal reaches it too; from the others the gain saturates to 0.
            for (source, label) in graph.edges_into(node) {
                self.wants[label] = self.wants[label].max(distances[source as usize].saturating_sub(distance));
            }
            *next_node += 1;
        }
        *next_node == distances.len()
    }

    /// The place in `sweeps` of the distances under `costs`, which is added if they may be new.
    fn sweep_for(&mut self, costs: Vec<u32>) -> usize {
        if costs.iter().zip(&self.wants).all(|(cost, want)| cost >= want) {
            return 0;
        }
        self.sweeps.iter().position(|(known, _)| *known == costs).unwrap_or_else(|| {
            self.sweeps.push((costs, Vec::new()));
            self.sweeps.len() - 1
        })
    }
}
