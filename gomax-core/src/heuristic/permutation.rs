//! Estimates for variables that only ever trade their values, such as the positions in a row of bells.
//!
//! Projecting to some positions tells nothing, since any value may come in from outside. Following the values does:
//! pattern databases over the positions of a few of them, and the classic distances between permutations, each divided
//! by the most that one step can take off it.

use alloc::{collections::BTreeMap, sync::Arc, vec, vec::Vec};

use super::DEAD_END;
use crate::{
    compile::Field,
    graph_search::{BucketQueue, UNREACHED},
    model::{Domain, Expr, Var},
    subproblem::Subproblem,
};

const MOST_PLACES: usize = 64;
/// The most entries times moves of one pattern database.
const MOST_EDGES: usize = 400_000;
const MOST_COST: u64 = 1 << 12;
const UNTRACKED: u8 = u8::MAX;

/// For each position, where its value is to go, or [`UNTRACKED`].
type Destinations = [u8];

/// Counts something that is 0 once every value is at its destination, and that a step changes by no more than it counts
/// for that step's own permutation.
type Metric = fn(&Destinations) -> u64;

const METRICS: [Metric; 4] = [inversions, displacement, transpositions, breakpoints];

fn tracked(destinations: &Destinations) -> impl Iterator<Item = (usize, usize)> {
    destinations.iter().enumerate().filter(|(_, to)| **to != UNTRACKED).map(|(from, &to)| (from, to.into()))
}

/// Kendall's tau: the pairs that are in the wrong order.
fn inversions(destinations: &Destinations) -> u64 {
    let (mut seen, mut count) = (0_u64, 0);
    for (_, to) in tracked(destinations) {
        count += u64::from((seen >> to).count_ones());
        seen |= 1 << to;
    }
    count
}

/// Spearman's footrule: how far the values are from their destinations, in all.
fn displacement(destinations: &Destinations) -> u64 {
    tracked(destinations).map(|(from, to)| from.abs_diff(to) as u64).sum()
}

/// Cayley's distance: the values less the cycles that they form.
fn transpositions(destinations: &Destinations) -> u64 {
    let (mut seen, mut count) = (0_u64, 0);
    for (first, _) in tracked(destinations) {
        let (mut at, is_new) = (first, seen >> first & 1 == 0);
        while seen >> at & 1 == 0 && destinations[at] != UNTRACKED {
            seen |= 1 << at;
            at = destinations[at].into();
        }
        count += u64::from(!(is_new && at == first));
    }
    count
}

/// The gap heuristic of pancake sorting: the neighbours that are not to be neighbours.
fn breakpoints(destinations: &Destinations) -> u64 {
    let pairs = destinations.windows(2).filter(|pair| !pair.contains(&UNTRACKED));
    if destinations.contains(&UNTRACKED) {
        0
    } else {
        pairs.filter(|pair| pair[0].abs_diff(pair[1]) != 1).count() as u64
    }
}

#[derive(Debug)]
pub(crate) struct PermutationMetrics {
    /// For each position, where it lies in a state and the destination of each of its values.
    positions: Vec<(Field, Vec<u8>)>,
    /// For each move, where it takes each position's value, and its cost.
    moves: BTreeMap<Vec<u8>, u64>,
    /// Each metric with the cost of its most effective move, and what that takes off.
    metrics: Vec<(Metric, u64, u64)>,
    /// The destinations of some values, with the distance from each combination of their positions.
    databases: Vec<(Vec<u8>, Vec<u32>)>,
    /// The destinations that no database has yet.
    waiting: Vec<u8>,
    /// Whether the goal asks for a value more often than it occurs.
    is_impossible: bool,
    destinations: Vec<u8>,
}

impl PermutationMetrics {
    /// Nothing unless some variables of the goal only ever trade their values.
    pub fn new(problem: &Subproblem, work: &mut u64) -> Option<Self> {
        let (task, model) = (&problem.planner.task, problem.planner.compiled());
        let effects_on = |var: Var| {
            let writers = problem.planner.invariants.writers[var].iter().map(|&id| &model.operators[id as usize]);
            writers.flat_map(move |operator| operator.effects().filter(move |effect| effect.0 == var))
        };
        let mut variables: Vec<_> =
            problem.variables().filter(|&var| effects_on(var).all(|it| matches!(it.1, Expr::Variable(_)))).collect();
        variables.sort_unstable();
        if !(2..=MOST_PLACES).contains(&variables.len())
            || variables.iter().any(|&var| model.domain(var).len() > 1 << 12)
        {
            return None;
        }
        let mut moves = BTreeMap::new();
        for id in problem.writers_of(&variables) {
            *work += 100 + 10 * variables.len() as u64;
            let cost = model.least_cost(id).min(MOST_COST);
            let known =
                moves.entry(permutation_of(&variables, model.operators[id as usize].effects())?).or_insert(cost);
            *known = cost.min(*known);
        }

        let values: Vec<_> = variables.iter().map(|&var| task.value(&problem.start, var)).collect();
        let wanted = |&var: &Var| Some(model.domain(var).value(problem.restriction(var)?.only(model.domain(var))?));
        let wanted: Vec<_> = variables.iter().map(wanted).collect();
        let supply = |value: i32| values.iter().filter(|&&other| other == value).count();
        let demand = |value: i32| wanted.iter().filter(|&&other| other == Some(value)).count();
        let destination = |value: i32| {
            wanted
                .iter()
                .position(|&it| it == Some(value))
                .filter(|_| supply(value) == 1)
                .map_or(UNTRACKED, |to| to as u8)
        };
        let describe = |domain: &Arc<Domain>| domain.values().map(destination).collect();
        let most_effective = |metric: Metric| {
            let effects = moves.iter().map(|(to, &cost)| (metric, cost, metric(to))).filter(|it| it.2 > 0);
            effects.min_by(|a, b| (a.1 * b.2).cmp(&(b.1 * a.2)))
        };
        let mut waiting: Vec<_> =
            values.iter().map(|&value| destination(value)).filter(|&to| to != UNTRACKED).collect();
        waiting.sort_unstable();
        Some(Self {
            positions: variables
                .iter()
                .map(|&var| (task.layout.fields[var], describe(&model.variables[var].domain)))
                .collect(),
            metrics: METRICS.into_iter().filter_map(most_effective).collect(),
            is_impossible: wanted.iter().flatten().any(|&value| demand(value) > supply(value)),
            databases: Vec::new(),
            destinations: Vec::new(),
            waiting,
            moves,
        })
    }

    /// Makes one more pattern database, and tells whether there was one to make.
    pub fn add_database(&mut self, work: &mut u64) -> bool {
        let (count, mut size) = (self.positions.len(), 1);
        let mut pattern = Vec::new();
        // Values that are to end far apart have the least in common, so together they tell the most.
        while !self.waiting.is_empty() && size * count * self.moves.len() <= MOST_EDGES {
            pattern.push(self.waiting.remove(if pattern.len() % 2 == 0 { 0 } else { self.waiting.len() - 1 }));
            size *= count;
        }
        if pattern.is_empty() {
            return false;
        }
        let origins = |to: &Vec<u8>| {
            (0..count).map(|position| to.iter().position(|&it| usize::from(it) == position).unwrap_or(0)).collect()
        };
        let moves: Vec<(Vec<usize>, u32)> = self.moves.iter().map(|(to, &cost)| (origins(to), cost as u32)).collect();
        let (mut distances, mut queue, mut positions) = (vec![UNREACHED; size], BucketQueue::new(), Vec::new());
        let goal = pattern.iter().fold(0, |index, &position| index * count + usize::from(position));
        distances[goal] = 0;
        queue.push(0, goal as u32);
        while let Some((distance, index)) = queue.pop() {
            if distance > distances[index as usize] {
                continue;
            }
            positions.clear();
            positions.extend((0..pattern.len() as u32).rev().map(|digit| index as usize / count.pow(digit) % count));
            *work += 20 + 2 * moves.len() as u64;
            for (origins, cost) in &moves {
                let before = positions.iter().fold(0, |index, &position| index * count + origins[position]);
                if distance + cost < distances[before] {
                    distances[before] = distance + cost;
                    queue.push(distance + cost, before as u32);
                }
            }
        }
        self.databases.push((pattern, distances));
        true
    }

    /// A lower bound on the cost from `state`, or [`DEAD_END`]. It stops at the first that is above `slack`.
    pub fn estimate(&mut self, state: &[u64], slack: u64, work: &mut u64) -> u64 {
        if self.is_impossible {
            return DEAD_END;
        }
        let (count, mut estimate) = (self.positions.len(), 0);
        self.destinations.clear();
        self.destinations
            .extend(self.positions.iter().map(|(field, destinations)| destinations[field.get(state) as usize]));
        let mut place_of = [0; MOST_PLACES];
        tracked(&self.destinations).for_each(|(from, to)| place_of[to] = from as u8);
        *work += 2 * count as u64;
        for (pattern, distances) in &self.databases {
            match distances[pattern.iter().fold(0, |index, &to| index * count + usize::from(place_of[usize::from(to)]))]
            {
                UNREACHED => return DEAD_END,
                distance => estimate = estimate.max(distance.into()),
            }
        }
        for &(metric, cost, effect) in &self.metrics {
            if estimate <= slack {
                *work += count as u64;
                estimate = estimate.max((metric(&self.destinations) * cost).div_ceil(effect));
            }
        }
        estimate
    }
}

/// Where the effects take the value of each of `variables`, unless they lose one or bring one in.
fn permutation_of<'a>(variables: &[Var], effects: impl Iterator<Item = (Var, &'a Expr)>) -> Option<Vec<u8>> {
    let mut sources: Vec<_> = (0..variables.len()).collect();
    for (var, effect) in effects {
        if let (Ok(position), Expr::Variable(source)) = (variables.binary_search(&var), effect) {
            sources[position] = variables.binary_search(source).ok()?;
        }
    }
    (0..variables.len()).map(|position| Some(sources.iter().position(|&source| source == position)? as u8)).collect()
}
