//! Operators as actions on packed states.

use alloc::{sync::Arc, vec::Vec};

use super::{
    Action, Effort, Layout, Move, Terms,
    ground::{Idle, ground},
};
use crate::model::{Model, Operator, Step, Var};

/// What grounding and tabulating the operators of one abstraction may take.
const ABSTRACT_GROUNDING: u64 = 1_500_000;
const ABSTRACT_TABLES: u64 = 500_000;

#[derive(Debug)]
pub(crate) struct Task {
    pub model: Arc<Model>,
    pub layout: Arc<Layout>,
    /// The model's start state, packed.
    pub start: Vec<u64>,
    pub terms: Terms,
    /// In the canonical order.
    pub actions: Vec<Action>,
}

impl Task {
    pub fn new(model: Model, effort: &Effort) -> Self {
        let layout = Layout::new(&model);
        let (actions, mut terms) = ground(&model, &layout, &model.operators, effort.grounding, Idle::Dropped);
        terms.tabulate(&model, &layout, 2, &mut { effort.tables });
        Self { start: layout.pack(&model, model.start()), model: model.into(), layout: layout.into(), terms, actions }
    }

    /// A task on the same packed states, with other `operators`, which read so many `variables`.
    pub fn abstraction(&self, operators: &[Operator], variables: usize, work: &mut u64) -> Self {
        let (actions, mut terms) = ground(&self.model, &self.layout, operators, ABSTRACT_GROUNDING, Idle::Kept);
        // A table over all the variables would take as long to fill as it could ever save.
        let mut allowance = ABSTRACT_TABLES;
        terms.tabulate(&self.model, &self.layout, variables - 1, &mut allowance);
        *work += ABSTRACT_TABLES - allowance;
        *work += actions.iter().map(|action| 200 + 200 * action.terms().count() as u64).sum::<u64>();
        Self { model: self.model.clone(), layout: self.layout.clone(), start: self.start.clone(), terms, actions }
    }

    /// A variable's value in a packed state.
    #[inline]
    pub fn value(&self, state: &[u64], var: Var) -> i32 {
        self.layout.value(&self.model, state, var)
    }

    pub fn step(&self, taken: Move) -> Step {
        let first = self.actions[taken.action as usize].first;
        Step { choice: first.choice + taken.choice, ..first }
    }
}
