//! The third stage: all the work that does not depend on the goal.

mod atlas;
mod dependency;
mod graph;
mod ground;
mod index;
mod layout;
mod machine;
mod pattern;
mod term;

use alloc::{string::String, vec::Vec};

pub(crate) use atlas::Atlas;
pub(crate) use dependency::{Dependencies, Sets};
pub(crate) use graph::{Adjacency, Graph};
pub(crate) use ground::Action;
pub(crate) use index::Index;
pub(crate) use layout::{Bits, Field, Layout};
pub(crate) use machine::{Choices, Machine, Move, Moves};
pub(crate) use term::{TermId, Terms};

use crate::{Model, Step, model::Var};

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
    /// For the state graphs of parts of the model that are small enough to hold whole.
    pub graphs: u64,
    /// For the graphs of simplified parts, which guide a search through the rest.
    pub patterns: u64,
    /// What a search may spend on one part of a goal before a slower, better informed one joins it.
    pub head_start: u64,
}

impl Default for Effort {
    /// About a tenth of a second at the most, on a desktop processor.
    fn default() -> Self {
        Self {
            grounding: 12_000_000,
            tables: 5_000_000,
            graphs: 30_000_000,
            patterns: 8_000_000,
            head_start: 1_000_000,
        }
    }
}

/// A model's operators as actions on packed states.
#[derive(Debug)]
pub(crate) struct Task {
    pub model: Model,
    pub layout: Layout,
    /// The model's start state, packed.
    pub start: Vec<u64>,
    pub terms: Terms,
    /// In the canonical order.
    pub actions: Vec<Action>,
}

impl Task {
    pub fn new(model: Model, effort: &Effort) -> Self {
        let layout = Layout::new(&model);
        let (actions, mut terms) = ground::ground(&model, effort.grounding);
        terms.tabulate(&model, &layout, effort.tables);
        Self { start: layout.pack(&model, model.start()), model, layout, terms, actions }
    }

    /// A variable's value in a packed state.
    pub fn value(&self, state: &[u64], var: Var) -> i32 {
        self.layout.value(&self.model, state, var)
    }

    pub fn step(&self, taken: Move) -> Step {
        let first = self.actions[taken.action as usize].first;
        Step { choice: first.choice + taken.choice, ..first }
    }
}

/// A compiled model, ready to be searched from any state. It never changes, so agents may share one.
#[derive(Debug)]
pub struct Planner {
    pub(crate) task: Task,
    pub(crate) machine: Machine,
    pub(crate) dependencies: Dependencies,
    /// For each bundle, its actions.
    pub(crate) indices: Vec<Index>,
    pub(crate) atlas: Atlas,
    pub(crate) head_start: u64,
    /// A line on the first operator that is of no use, which may be why a goal is unreachable. It is found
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
        let task = Task::new(model, &effort);
        let dependencies = Dependencies::new(&task);
        let index = |bundle: &dependency::Bundle| {
            let actions: Vec<_> = bundle.actions.iter().map(|&id| (id, &task.actions[id as usize])).collect();
            Index::new(&task, &dependencies, &actions)
        };
        let planner = Self {
            idle_hint: None,
            machine: Machine::new(&task, &task.actions),
            indices: dependencies.bundles.iter().map(index).collect(),
            atlas: Atlas::new(&task, &dependencies, &effort),
            head_start: effort.head_start,
            dependencies,
            task,
        };
        let idle_hint = planner.idle_operators().next();
        Self { idle_hint, ..planner }
    }

    /// The model that was compiled.
    pub fn model(&self) -> &Model {
        &self.task.model
    }
}
