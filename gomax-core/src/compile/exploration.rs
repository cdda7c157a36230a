//! Builds a projection by breadth-first search, a little at a time.

use alloc::vec::Vec;
use core::task::Poll;

use hashbrown::HashMap;

use super::{
    Action, Adjacency, AnyChoice, Bits, CausalGraph, Evaluation, Machine, Moves, Projection, SuccessorGenerator, Task,
    projection::{Label, key_of},
};
use crate::{model::Var, registry::StateRegistry};

const WORK_PER_STATE: u64 = 6;
/// With the growth of the table, and memory that is touched for the first time.
const LOOKUPS_PER_NEW_NODE: u64 = 10;
const CHECK_EVERY: u32 = 256;
const WORK_PER_PROJECTION: u64 = 1000;
const WORK_PER_ACTION: u64 = 300;

/// The states that a projection starts from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Seeds {
    Start,
    All,
}

#[derive(Debug)]
pub(crate) struct Exploration {
    projection: Projection,
    machine: Machine,
    generator: SuccessorGenerator,
    moves: Moves,
    further_labels: HashMap<Label, usize>,
    key: Vec<u64>,
    /// Whether an edge from a node to itself is kept.
    keeps_loops: bool,
    /// If no action reads some variables and all overwrite them, nodes that differ only in those have the same edges.
    twins: Option<Twins>,
    /// The nodes before this one have all their edges.
    expanded: u32,
    is_expanding: bool,
}

#[derive(Debug)]
struct Twins {
    /// The words of the other variables, their values in the nodes so far, and the first node with each.
    words: Vec<Bits>,
    keys: StateRegistry,
    firsts: Vec<u32>,
}

impl Twins {
    fn new(task: &Task, variables: &[Var]) -> Option<Self> {
        let matters = |&var: &Var| {
            task.actions
                .iter()
                .any(|it| it.reads(&task.terms).any(|read| read == var) || it.writes().all(|written| written != var))
        };
        let kept: Vec<_> = variables.iter().copied().filter(matters).collect();
        let words: Vec<_> = Bits::merged(kept.iter().map(|&var| task.layout.fields[var].holding(0))).collect();
        (1..variables.len()).contains(&kept.len()).then(|| Self {
            keys: StateRegistry::new(words.len()),
            words,
            firsts: Vec::new(),
        })
    }
}

impl Exploration {
    /// Explores all of `task`, which reads and writes only `variables`, from `start`. Nothing if it has too many actions.
    pub fn from_state(task: &Task, causal_graph: &CausalGraph, variables: Vec<Var>, start: &[u64]) -> Option<Self> {
        let mut exploration = Self::new(task, causal_graph, variables, &task.actions, 0.., Evaluation::Early)?;
        exploration.keeps_loops = true;
        exploration.twins = Twins::new(task, &exploration.projection.variables);
        exploration.add_node(start);
        Some(exploration)
    }

    fn new(
        task: &Task,
        causal_graph: &CausalGraph,
        variables: Vec<Var>,
        actions: &[Action],
        ids: impl Iterator<Item = u32>,
        evaluation: Evaluation,
    ) -> Option<Self> {
        u16::try_from(actions.len()).ok()?;
        let words: Vec<_> = Bits::merged(variables.iter().map(|&var| task.layout.fields[var].holding(0))).collect();
        let label = |(action, id): (&Action, u32)| Some(Label { action: id, cost: action.least_cost.try_into().ok()? });
        let projection = Projection {
            is_exact: false,
            labels: actions.iter().zip(ids).map(label).collect::<Option<_>>()?,
            action_count: actions.len(),
            nodes: StateRegistry::new(words.len()),
            predecessors: Adjacency::default(),
            successors: Adjacency { starts: [0].into(), ..Adjacency::default() },
            variables,
            words,
        };
        Some(Self {
            projection,
            machine: Machine::new(task, actions, evaluation),
            generator: SuccessorGenerator::new(task, causal_graph, &(0..).zip(actions).collect::<Vec<_>>()),
            moves: Moves::new(task),
            further_labels: HashMap::new(),
            key: Vec::new(),
            keeps_loops: false,
            twins: None,
            expanded: 0,
            is_expanding: false,
        })
    }

    fn add_node(&mut self, state: &[u64]) {
        self.projection.nodes.insert(key_of(&self.projection.words, state, &mut self.key));
    }

    /// The nodes and the edges so far.
    pub fn size(&self) -> (usize, usize) {
        (self.projection.nodes.len(), self.projection.successors.edge_count())
    }

    pub fn is_complete(&self) -> bool {
        self.expanded as usize == self.projection.nodes.len()
    }

    /// Goes on with the next node until it has all its edges or `work` passes `pause`. Nothing if a cost or the
    /// number of labels is too large to store.
    #[inline]
    pub fn expand(&mut self, task: &Task, work: &mut u64, pause: u64) -> Option<()> {
        let Self { projection, machine, moves, .. } = self;
        if !self.is_expanding {
            for (bits, &word) in projection.words.iter().zip(projection.nodes.get(self.expanded)) {
                moves.from[bits.word] = word;
            }
            moves.restart();
            if let Some(Twins { words, keys, firsts }) = &mut self.twins {
                *work += keys.lookup_work();
                match keys.insert(key_of(words, &moves.from, &mut self.key)) {
                    (_, true) => firsts.push(self.expanded),
                    (number, false) => {
                        *work += projection.successors.repeat(firsts[number as usize]) as u64 / 2;
                        self.expanded += 1;
                        return Some(());
                    }
                }
            }
            self.generator.admitted(task, machine, moves, work);
            *work += WORK_PER_STATE;
            self.is_expanding = true;
        }
        loop {
            let next = moves.next(task, machine, &mut AnyChoice, work);
            let (taken, cost) = match next {
                Poll::Ready(Some(found)) => found,
                Poll::Ready(None) => break,
                Poll::Pending => return Some(()),
            };
            let (target, is_new) = projection.nodes.insert(key_of(&projection.words, &moves.to, &mut self.key));
            *work += projection.nodes.lookup_work() * if is_new { LOOKUPS_PER_NEW_NODE } else { 1 };
            if target != self.expanded || self.keeps_loops {
                let (labels, mut index) = (&mut projection.labels, taken.action as usize);
                if cost != labels[index].cost.into() {
                    let label = Label { cost: cost.try_into().ok()?, ..labels[index] };
                    index = *self.further_labels.entry(label).or_insert_with(|| {
                        labels.push(label);
                        labels.len() - 1
                    });
                }
                projection.successors.neighbours.push(target);
                projection.successors.labels.push(index.try_into().ok()?);
            }
            if *work > pause {
                return Some(());
            }
        }
        projection.successors.starts.push(projection.successors.edge_count() as u32);
        (self.expanded, self.is_expanding) = (self.expanded + 1, false);
        Some(())
    }

    /// The projection, once the exploration is complete. Nothing if a distance in it might not fit in 32 bits.
    pub fn finish(self) -> Option<Projection> {
        let mut projection = self.projection;
        let dearest = projection.labels.iter().map(|label| label.cost).max().unwrap_or(0);
        dearest.checked_mul(projection.nodes.len() as u32 + 1)?.checked_add(1)?;
        projection.predecessors = projection.successors.reversed();
        Some(projection)
    }
}

impl Projection {
    /// The projection to `variables`, which hold all that their new values are computed from, if `allowance` covers it.
    /// The work is taken off `allowance` either way.
    pub(super) fn prepare(
        task: &Task,
        causal_graph: &CausalGraph,
        variables: Vec<Var>,
        seeds: Seeds,
        allowance: &mut u64,
    ) -> Option<Self> {
        let mut ids: Vec<u32> = variables.iter().flat_map(|&var| &causal_graph.writers[var]).copied().collect();
        ids.sort_unstable();
        ids.dedup();
        u16::try_from(ids.len()).ok()?;
        let setting_up = WORK_PER_PROJECTION + task.layout.width as u64 + ids.len() as u64 * WORK_PER_ACTION;
        *allowance = allowance.checked_sub(setting_up)?;

        let originals = || ids.iter().map(|&id| &task.actions[id as usize]);
        let inside = |var: Var| variables.binary_search(&var).is_ok();
        let actions: Vec<_> = originals().map(|action| project(task, action, inside)).collect();
        let is_exact = originals().all(|action| action.reads(&task.terms).chain(action.writes()).all(inside));
        let mut exploration =
            Exploration::new(task, causal_graph, variables.clone(), &actions, ids.iter().copied(), Evaluation::Late)?;
        let free = if seeds == Seeds::All { &variables[..] } else { &[] };
        task.layout.each_combination(&task.model, free, &mut task.start.clone(), |state| exploration.add_node(state));

        let mut work = 0;
        let explored = explore_within(&mut exploration, task, &mut work, *allowance);
        *allowance = allowance.saturating_sub(work);
        explored?;
        let mut projection = Self { is_exact, ..exploration.finish()? };
        projection.successors.labels = Vec::new();
        if !is_exact {
            projection.successors = Adjacency::default();
        }
        Some(projection)
    }
}

fn explore_within(exploration: &mut Exploration, task: &Task, work: &mut u64, allowance: u64) -> Option<()> {
    while !exploration.is_complete() {
        exploration.expand(task, work, allowance)?;
        // The nodes that wait will each cost half what these did at the least, so most hopeless projections show it early.
        let (expanded, nodes) = (exploration.expanded, exploration.projection.nodes.len() as u64);
        let is_hopeless = !exploration.is_expanding
            && expanded % CHECK_EVERY == 0
            && *work / u64::from(2 * expanded) * nodes > allowance;
        if *work > allowance || is_hopeless {
            return None;
        }
    }
    Some(())
}

/// The action without its conditions and effects on variables that are not `inside`.
fn project(task: &Task, action: &Action, inside: impl Fn(Var) -> bool) -> Action {
    let is_known = |&term: &u32| task.terms[term].reads.iter().all(|&var| inside(var));
    let kept = |pairs: &[(Var, u32)]| pairs.iter().copied().filter(|&(var, _)| inside(var)).collect();
    Action {
        parameters: action.parameters.clone(),
        requires: kept(&action.requires),
        guards: action.guards.iter().copied().filter(is_known).collect(),
        assigns: kept(&action.assigns),
        updates: kept(&action.updates),
        computed_cost: action.computed_cost.filter(is_known),
        ..*action
    }
}
