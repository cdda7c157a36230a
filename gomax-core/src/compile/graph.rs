//! The state graph of some of a model's variables, ready to be swept from a goal.

use alloc::{vec, vec::Vec};

use hashbrown::HashMap;

use super::{Action, Bits, Dependencies, Field, Index, Machine, Moves, Task};
use crate::{model::Var, states::StateSet};

const WORK_PER_STATE: u64 = 6;
/// With the growth of the table, and memory that is touched for the first time.
const LOOKUPS_PER_NEW_NODE: u64 = 10;
const CHECK_EVERY: u32 = 256;
const WORK_PER_GRAPH: u64 = 1000;
const WORK_PER_ACTION: u64 = 300;

/// What an edge stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Label {
    pub action: u32,
    pub cost: u32,
}

/// Each node's neighbours in one direction, stored end to end.
#[derive(Debug, Default)]
pub(crate) struct Adjacency {
    starts: Vec<u32>,
    neighbours: Vec<u32>,
}

impl Adjacency {
    #[inline]
    fn places(&self, node: u32) -> core::ops::Range<usize> {
        self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize
    }

    #[inline]
    pub fn of(&self, node: u32) -> &[u32] {
        &self.neighbours[self.places(node)]
    }
}

#[derive(Debug)]
pub(crate) struct Graph {
    /// Sorted.
    pub variables: Vec<Var>,
    /// Whether the variables are a closed set, so that distances here are true ones and not estimates.
    pub is_exact: bool,
    /// The words of a packed state that hold the variables; a node is those words, masked.
    words: Vec<Bits>,
    pub nodes: StateSet,
    pub predecessors: Adjacency,
    /// Empty unless the graph is exact.
    pub successors: Adjacency,
    /// One for each of `predecessors`.
    edge_labels: Vec<u16>,
    /// One for each action that writes a variable, then one for each further cost that those turn out to have.
    pub labels: Vec<Label>,
    action_count: usize,
}

/// The states that a graph starts from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Seeds {
    Start,
    All,
}

/// Edges in the order of their sources.
#[derive(Default)]
struct Forward {
    edges: Adjacency,
    labels: Vec<u16>,
}

impl Graph {
    /// The graph of `variables`, which hold all that their new values are computed from, if `allowance` covers it.
    /// The work is taken off `allowance` either way.
    pub(super) fn build(
        task: &Task,
        dependencies: &Dependencies,
        variables: Vec<Var>,
        seeds: Seeds,
        allowance: &mut u64,
    ) -> Option<Self> {
        let mut ids: Vec<u32> = variables.iter().flat_map(|&var| &dependencies.writers[var]).copied().collect();
        ids.sort_unstable();
        ids.dedup();
        u16::try_from(ids.len()).ok()?;
        *allowance =
            allowance.checked_sub(WORK_PER_GRAPH + task.layout.width as u64 + ids.len() as u64 * WORK_PER_ACTION)?;

        let words: Vec<_> = Bits::merged(variables.iter().map(|&var| task.layout.fields[var].holding(0))).collect();
        let originals = || ids.iter().map(|&id| &task.actions[id as usize]);
        let inside = |var: Var| variables.binary_search(&var).is_ok();
        let actions: Vec<_> = originals().map(|action| project(task, action, inside)).collect();
        let label =
            |(&action, projected): (&u32, &Action)| Some(Label { action, cost: projected.least_cost.try_into().ok()? });
        let mut graph = Self {
            is_exact: originals().all(|action| action.reads(&task.terms).chain(action.writes()).all(inside)),
            labels: ids.iter().zip(&actions).map(label).collect::<Option<_>>()?,
            action_count: ids.len(),
            nodes: StateSet::new(words.len()),
            predecessors: Adjacency::default(),
            successors: Adjacency::default(),
            edge_labels: Vec::new(),
            variables,
            words,
        };
        graph.seed(task, seeds);
        let mut work = 0;
        let forward = graph.explore(task, dependencies, &actions, &mut work, *allowance);
        *allowance = allowance.saturating_sub(work);
        // Distances are 32 bits.
        let dearest = graph.labels.iter().map(|label| label.cost).max().unwrap_or(0);
        dearest.checked_mul(graph.nodes.len() as u32 + 1)?.checked_add(1)?;
        graph.reverse(forward?);
        Some(graph)
    }

    fn seed(&mut self, task: &Task, seeds: Seeds) {
        let mut state = task.start.clone();
        let mut key = Vec::new();
        let free = if seeds == Seeds::All { &self.variables[..] } else { &[] };
        task.layout.each_combination(&task.model, free, &mut state, |state| {
            self.nodes.insert(key_of(&self.words, state, &mut key));
        });
    }

    fn explore(
        &mut self,
        task: &Task,
        dependencies: &Dependencies,
        actions: &[Action],
        work: &mut u64,
        allowance: u64,
    ) -> Option<Forward> {
        let machine = Machine::new(task, actions);
        let index = Index::new(task, dependencies, &(0..).zip(actions).collect::<Vec<_>>());
        let (mut moves, mut forward, mut key) = (Moves::new(task), Forward::default(), Vec::new());
        let mut further_labels = HashMap::new();
        let mut node = 0;
        forward.edges.starts.push(0);
        while (node as usize) < self.nodes.len() {
            self.words.iter().zip(self.nodes.get(node)).for_each(|(place, &word)| moves.from[place.word] = word);
            moves.restart();
            index.admitted(task, &machine, &mut moves, work);
            *work += WORK_PER_STATE;
            while let Some(taken) = moves.next(&machine) {
                let cost = moves.take(task, &machine, taken, work);
                if *work > allowance {
                    return None;
                }
                let Some(cost) = cost else { continue };
                let (target, is_new) = self.nodes.insert(key_of(&self.words, &moves.to, &mut key));
                *work += self.nodes.lookup_work() * if is_new { LOOKUPS_PER_NEW_NODE } else { 1 };
                if target == node {
                    continue;
                }
                let mut place = taken.action as usize;
                if cost != self.labels[place].cost.into() {
                    let label = Label { cost: cost.try_into().ok()?, ..self.labels[place] };
                    place = *further_labels.entry(label).or_insert_with(|| {
                        self.labels.push(label);
                        self.labels.len() - 1
                    });
                }
                forward.edges.neighbours.push(target);
                forward.labels.push(place.try_into().ok()?);
            }
            forward.edges.starts.push(forward.labels.len() as u32);
            node += 1;
            // The nodes that wait will each cost half what these did at the least, so most hopeless graphs show it early.
            if node % CHECK_EVERY == 0 && *work / u64::from(2 * node) * self.nodes.len() as u64 > allowance {
                return None;
            }
        }
        Some(forward)
    }

    fn reverse(&mut self, Forward { edges, labels }: Forward) {
        // Counted and summed, each entry is where its node's edges end; filling moves it to where they begin.
        let mut starts = vec![0_u32; self.nodes.len() + 1];
        edges.neighbours.iter().for_each(|&target| starts[target as usize] += 1);
        (1..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
        let mut sources = vec![0; labels.len()];
        self.edge_labels = vec![0; labels.len()];
        for source in 0..self.nodes.len() as u32 {
            for (&target, &label) in edges.of(source).iter().zip(&labels[edges.places(source)]) {
                let place = &mut starts[target as usize];
                *place -= 1;
                sources[*place as usize] = source;
                self.edge_labels[*place as usize] = label;
            }
        }
        self.predecessors = Adjacency { starts, neighbours: sources };
        if self.is_exact {
            self.successors = edges;
        }
    }

    /// The source of each edge into `node`, with its place in `labels`.
    #[inline]
    pub fn edges_into(&self, node: u32) -> impl Iterator<Item = (u32, usize)> {
        let labels = &self.edge_labels[self.predecessors.places(node)];
        self.predecessors.of(node).iter().zip(labels).map(|(&source, &label)| (source, label.into()))
    }

    /// The node of a packed state; `key` is room to work in.
    #[inline]
    pub fn find(&self, state: &[u64], key: &mut Vec<u64>) -> Option<u32> {
        self.nodes.find(key_of(&self.words, state, key))
    }

    /// The actions that write the variables, each once.
    pub fn actions(&self) -> impl Iterator<Item = u32> {
        self.labels[..self.action_count].iter().map(|label| label.action)
    }

    /// The cost of each label.
    pub fn costs(&self) -> Vec<u32> {
        self.labels.iter().map(|label| label.cost).collect()
    }

    pub fn has(&self, var: Var) -> bool {
        self.variables.binary_search(&var).is_ok()
    }

    /// Where a variable of this graph lies in its nodes.
    pub fn field(&self, task: &Task, var: Var) -> Field {
        let field = task.layout.fields[var];
        Field { word: self.words.partition_point(|place| place.word < field.word as usize) as u32, ..field }
    }
}

#[inline]
fn key_of<'a>(words: &[Bits], state: &[u64], key: &'a mut Vec<u64>) -> &'a [u64] {
    if key.len() < words.len() {
        key.resize(words.len(), 0);
    }
    match words {
        [only] => key[0] = state[only.word] & only.mask,
        _ => key.iter_mut().zip(words).for_each(|(word, place)| *word = state[place.word] & place.mask),
    }
    &key[..words.len()]
}

/// The action without its conditions and effects on variables that are not `inside`.
fn project(task: &Task, action: &Action, inside: impl Fn(Var) -> bool) -> Action {
    let is_known = |&term: &u32| task.terms[term].reads.iter().all(|&var| inside(var));
    let kept = |pairs: &[(Var, u32)]| pairs.iter().copied().filter(|&(var, _)| inside(var)).collect();
    Action {
        requires: kept(&action.requires),
        guards: action.guards.iter().copied().filter(is_known).collect(),
        assigns: kept(&action.assigns),
        updates: kept(&action.updates),
        computed_cost: action.computed_cost.filter(is_known),
        ..*action
    }
}
