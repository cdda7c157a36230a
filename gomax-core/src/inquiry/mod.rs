//! Questions that take many searches, or none: the nearest state, why a goal is out of reach, and random walks.
//!
//! Each runs to its end in one call, asking now and then whether to go on, so it suits a thread of its own.

mod explore;
mod nearest;
mod session;
mod slowness;
mod wander;
mod why;

use alloc::{string::String, sync::Arc, vec::Vec};

use session::Session;
pub use why::{Conflict, Culprit};

use crate::{
    compile::Planner,
    goal::{Condition, Goal, Shortfall},
    model::{Model, State},
    no_plan::NoPlan,
    phrase::Phrase,
    search::{Options, Plan},
};

/// Says whether an inquiry is to go on. It is asked after about every [`Inquiry::SLICE`] units of work.
pub type GoesOn<'a> = &'a mut dyn FnMut() -> bool;

/// A goal, with the state and the settings that an agent had when it was asked.
#[derive(Clone, Debug)]
pub struct Inquiry {
    pub(crate) planner: Arc<Planner>,
    pub(crate) start: State,
    pub(crate) conditions: Vec<Condition>,
    pub(crate) options: Options,
    pub(crate) phrase: Phrase,
}

/// A plan that comes as near to a goal as any does.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Approach {
    /// Of all that end as near, the one that the strategy picks.
    pub plan: Plan,
    /// The conditions that it leaves unmet, as a goal writes them.
    pub unmet: Vec<String>,
}

impl From<Plan> for Approach {
    fn from(plan: Plan) -> Self {
        Self { plan, unmet: Vec::new() }
    }
}

impl Inquiry {
    /// In the units of [`Search::step`].
    pub const SLICE: u64 = 8192;

    /// The model that it is about.
    pub fn model(&self) -> &Model {
        self.planner.model()
    }

    /// The plan that [`Agent::goal`](crate::Agent::goal) would find.
    pub fn plan(&self, goes_on: GoesOn<'_>) -> Result<Plan, NoPlan> {
        Session::new(self, goes_on).plan(&self.goal(&self.conditions))
    }

    fn goal<'a>(&self, conditions: impl IntoIterator<Item = &'a Condition>) -> Goal {
        Goal::of(self.planner.model(), conditions)
    }

    /// Whether some plans do not count, so that a state which can be reached may yet be no answer.
    fn is_framed(&self) -> bool {
        !self.phrase.frame.is_open() || self.model().broken_rules(&self.start).next().is_some()
    }

    fn shortfall(&self, state: &State) -> Shortfall {
        Shortfall::of(&self.conditions, |var| state.0[var])
    }

    fn cost_of(&self, plan: &Plan) -> u128 {
        let mut state = self.start.clone();
        plan.steps.iter().filter_map(|&step| self.model().apply(step, &mut state)).map(|it| u128::from(it.cost)).sum()
    }

    fn end_of(&self, plan: &Plan) -> State {
        let mut state = self.start.clone();
        for &step in &plan.steps {
            self.planner.model().apply(step, &mut state);
        }
        state
    }
}
