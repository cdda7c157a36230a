//! Questions that take many searches, or none: the nearest state, why a goal is out of reach, and random walks.
//!
//! Each runs to its end in one call, asking now and then whether to go on, so it suits a thread of its own.

mod nearest;
mod wander;
mod why;

use alloc::{string::String, sync::Arc, vec::Vec};
use core::task::Poll;

pub use why::{Conflict, Culprit};

use crate::{
    Goal, Model, NoPlan, Options, Plan, Planner, Search, State, Strategy, goal::Condition, model::Var, search,
    work::most_work,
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
        self.work(goes_on).search(&self.goal(&self.conditions), self.options.strategy)
    }

    fn goal<'a>(&self, conditions: impl IntoIterator<Item = &'a Condition>) -> Goal {
        Goal::of(self.planner.model(), conditions)
    }

    fn work<'a>(&'a self, goes_on: GoesOn<'a>) -> Work<'a> {
        Work { inquiry: self, goes_on, done: 0, next_question: Self::SLICE, deadline: self.options.deadline }
    }

    fn end_of(&self, plan: &Plan) -> State {
        let mut state = self.start.clone();
        plan.steps.iter().for_each(|&step| drop(self.planner.model().apply(step, &mut state)));
        state
    }
}

/// An inquiry under way. All its searches together may do the work of one.
struct Work<'a> {
    inquiry: &'a Inquiry,
    goes_on: GoesOn<'a>,
    done: u64,
    next_question: u64,
    deadline: Option<u64>,
}

impl Work<'_> {
    fn spend(&mut self, work: u64) -> Result<(), NoPlan> {
        self.done += work;
        while self.done >= self.next_question {
            self.next_question += Inquiry::SLICE;
            (self.goes_on)().then_some(()).ok_or(NoPlan::Interrupted)?;
        }
        Ok(())
    }

    fn check_limit(&self) -> Result<(), NoPlan> {
        let limit = self.inquiry.options.limit;
        if self.done > most_work(limit) { Err(NoPlan::WorkLimit(limit)) } else { Ok(()) }
    }

    fn search(&mut self, goal: &Goal, strategy: Strategy) -> Result<Plan, NoPlan> {
        const SETTING_UP: u64 = 1000;
        let Inquiry { planner, start, options, .. } = self.inquiry;
        self.check_limit()?;
        self.spend(SETTING_UP + start.0.len() as u64)?;
        let mut search = Search::new(planner, start, goal, Options { strategy, ..*options });
        loop {
            let before = search.work();
            let progress = search.step(Inquiry::SLICE);
            self.spend(search.work() - before)?;
            if let Poll::Ready(result) = progress {
                return result;
            }
        }
    }

    /// Some state that meets `goal` and can be reached.
    fn witness(&mut self, goal: &Goal) -> Result<Option<State>, NoPlan> {
        let is_greedy = matches!(self.inquiry.options.strategy, Strategy::Ff | Strategy::FfRandom);
        match self.search(goal, if is_greedy { Strategy::Ff } else { Strategy::Astar }) {
            Ok(plan) => Ok(Some(self.inquiry.end_of(&plan))),
            Err(NoPlan::Unreachable) => Ok(None),
            Err(failure) => Err(failure),
        }
    }

    /// Calls `visit` with every reachable combination of the values of `variables`, which alone it may read.
    fn explore(&mut self, variables: &[Var], visit: impl FnMut(&State)) -> Result<(), NoPlan> {
        let Inquiry { planner, start, options, .. } = self.inquiry;
        let spend = |work| self.spend(work).and_then(|()| self.check_limit());
        search::explore(planner, start, variables, options.limit, spend, visit)
    }

    /// The places of the fewest `goals` that cannot hold together, given that all of them cannot. Of several such
    /// sets it is the first in the order of the goals.
    fn smallest_conflict(&mut self, goals: &[Goal]) -> Result<Vec<usize>, NoPlan> {
        let met_in = |state: &State| goals.iter().map(|goal| goal.holds(state)).collect::<Vec<_>>();
        let mut known_to_hold = Vec::from([met_in(&self.inquiry.start)]);
        for size in 1..goals.len() {
            let mut set: Vec<_> = (0..size).collect();
            loop {
                self.spend((size * known_to_hold.len()) as u64)?;
                self.check_limit()?;
                if !known_to_hold.iter().any(|met| set.iter().all(|&position| met[position])) {
                    match self.witness(&Goal::all(set.iter().map(|&position| &goals[position])))? {
                        Some(state) => known_to_hold.push(met_in(&state)),
                        None => return Ok(set),
                    }
                }
                let Some(last) = (0..size).rfind(|&at| set[at] < goals.len() - size + at) else { break };
                let first = set[last] + 1;
                set[last..].iter_mut().zip(first..).for_each(|(position, next)| *position = next);
            }
        }
        Ok((0..goals.len()).collect())
    }
}
