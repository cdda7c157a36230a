//! The third stage: all the work that does not depend on the goal.

mod causal_graph;
mod engine;
mod exploration;
mod ground;
mod layout;
mod machine;
mod moves;
mod pattern;
mod pattern_collection;
mod program;
mod projection;
mod successor_generator;
mod tally;
mod task;
mod term;

use alloc::{string::String, vec::Vec};

pub(crate) use causal_graph::CausalGraph;
pub use engine::Engine;
pub(crate) use exploration::Exploration;
pub(crate) use ground::Action;
pub(crate) use layout::{Bits, Field, Layout};
pub(crate) use machine::{Evaluation, Machine};
pub(crate) use moves::{AnyChoice, ChoiceFilter, Cursor, Move, Moves};
pub(crate) use pattern_collection::PatternCollection;
pub(crate) use projection::{Adjacency, Projection};
pub(crate) use successor_generator::SuccessorGenerator;
use tally::Tallies;
pub(crate) use task::Task;
pub(crate) use term::{TermId, Terms};

use crate::{Model, State, invariant::Invariants};

/// How much may be worked out ahead of the goals. It changes speed and memory, never a canonical plan.
///
/// Amounts are in the units of [`Search::step`](crate::Search::step). What does not fit is done during searches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Effort {
    /// For filling parameter values into operators.
    pub grounding: u64,
    /// For turning expressions into tables.
    pub tables: u64,
    /// For exact projections: the state graphs of variable groups that are small enough to hold whole.
    pub graphs: u64,
    /// For the projections to patterns, which guide a search through the rest.
    pub patterns: u64,
    /// For proving which rules hold in every state that can be reached.
    pub invariants: u64,
    /// What a search may spend on one subproblem before slower, better informed ones join it.
    pub head_start: u64,
    /// For each abstraction in the first round of refinement. Every later round may take three times the last.
    pub refinement: u64,
    /// The only engine that an optimal search may use. By default it chooses.
    pub engine: Option<Engine>,
}

impl Default for Effort {
    /// About a tenth of a second at the most, on a desktop processor.
    fn default() -> Self {
        Self {
            grounding: 12_000_000,
            tables: 5_000_000,
            graphs: 30_000_000,
            patterns: 8_000_000,
            invariants: 4_000_000,
            head_start: 100_000,
            refinement: 300_000,
            engine: None,
        }
    }
}

/// A compiled model, ready to be searched from any state. It never changes, so agents may share one.
#[derive(Debug)]
pub struct Planner {
    /// The model as it was given, if the task has it with tallies.
    original: Option<Model>,
    pub(crate) tallies: Tallies,
    pub(crate) task: Task,
    pub(crate) machine: Machine,
    pub(crate) causal_graph: CausalGraph,
    /// For each group, its actions.
    pub(crate) generators: Vec<SuccessorGenerator>,
    pub(crate) patterns: PatternCollection,
    pub(crate) invariants: Invariants,
    pub(crate) effort: Effort,
    /// A line on a stray index or an operator of no use, which may be why a goal is unreachable. It is found
    /// beforehand, since a failure is explained on the host's thread.
    pub(crate) idle_hint: Option<String>,
}

impl Planner {
    /// Compiles `model` with the default effort.
    pub fn new(model: Model) -> Self {
        Self::with_effort(model, Effort::default())
    }

    /// Compiles `model`, on a small board with less effort, say.
    pub fn with_effort(model: Model, effort: Effort) -> Self {
        let (tallies, model, original) = match Tallies::add_to(&model) {
            Some((tallies, extended)) => (tallies, extended, Some(model)),
            None => (Tallies::default(), model, None),
        };
        let task = Task::new(model, &effort);
        let causal_graph = CausalGraph::new(&task);
        let index = |group: &causal_graph::VariableGroup| {
            let actions: Vec<_> = group.actions.iter().map(|&id| (id, &task.actions[id as usize])).collect();
            SuccessorGenerator::new(&task, &causal_graph, &actions)
        };
        let patterns = PatternCollection::new(&task, &causal_graph, &effort);
        let is_listed = |var| patterns.has_every_state_of(&task.model, var);
        let invariants = Invariants::new(&task.model, is_listed, effort.invariants);
        let planner = Self {
            original,
            tallies,
            idle_hint: None,
            machine: Machine::new(&task, &task.actions, Evaluation::Early),
            generators: causal_graph.groups.iter().map(index).collect(),
            patterns,
            invariants,
            effort,
            causal_graph,
            task,
        };
        let idle_hint = planner.model().stray_index.clone().or_else(|| planner.idle_operators().next());
        Self { idle_hint, ..planner }
    }

    /// The model that was compiled.
    pub fn model(&self) -> &Model {
        self.original.as_ref().unwrap_or(&self.task.model)
    }

    /// The model that the engines search. It has the same steps, and may have further variables.
    pub(crate) fn compiled(&self) -> &Model {
        &self.task.model
    }

    /// A state of the model as the engines hold it.
    pub(crate) fn pack(&self, state: &State) -> Vec<u64> {
        self.task.layout.pack(self.compiled(), &self.tallies.complete(state))
    }
}
