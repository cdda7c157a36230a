//! The agent: a model, a present state and settings.

mod error;
mod performance;
mod phrase;

use alloc::{format, sync::Arc};
use core::{ops::RangeInclusive, task::Poll};

pub use error::AgentError;
pub use performance::Event;
use performance::Performance;

use crate::{
    Atom, Course, Inquiry, Model, NoPlan, Options, Plan, Planner, Search, State, Strategy,
    phrase::{Cache, Style},
    random::Dice,
    suggest::quoted,
};

/// Plans for goals, and hands each plan out one message at a time so that it can be stopped between any two.
#[derive(Debug)]
pub struct Agent {
    planner: Option<Arc<Planner>>,
    state: State,
    options: Options,
    dice: Dice,
    keeps_partial: bool,
    search: Option<Search>,
    performance: Option<Performance>,
    is_rough: bool,
    course: Course,
    variety: f64,
    style: Arc<Style>,
    blends: bool,
    /// It belongs to the planner.
    cache: Arc<Cache>,
}

impl Agent {
    /// The deadlines that a user may set, in milliseconds. One of over an hour is taken for a mistake.
    pub const DEADLINE_RANGE: RangeInclusive<f64> = 0.0..=3_600_000.0;
    /// [`Agent::DEADLINE_RANGE`] in words, for the message that refuses another value.
    pub const DEADLINE_RANGE_TEXT: &str = "a number of ms from 0 (no deadline) to 3,600,000 (an hour)";

    /// An agent with no model. Agents with different seeds make different random plans.
    pub fn new(seed: u64) -> Self {
        let dice = Dice::new(seed);
        Self {
            planner: None,
            state: State::default(),
            options: Options::default(),
            dice,
            keeps_partial: false,
            search: None,
            performance: None,
            is_rough: false,
            course: Course::default(),
            variety: 0.0,
            style: Arc::default(),
            blends: false,
            cache: Arc::default(),
        }
    }

    /// Takes a model and enters its start state. The settings stay.
    pub fn load(&mut self, planner: Arc<Planner>) -> Result<(), AgentError> {
        self.ensure_idle()?;
        self.state = planner.model().start().clone();
        (self.planner, self.cache) = (Some(planner), Arc::default());
        Ok(())
    }

    /// The model and the present state. While a plan goes out, that is still the state before it.
    pub fn present(&self) -> Result<(&Model, &State), AgentError> {
        Ok((self.planner.as_ref().ok_or(AgentError::NoModel)?.model(), &self.state))
    }

    /// Fails while a plan is being searched for or going out.
    pub fn ensure_idle(&self) -> Result<(), AgentError> {
        if self.search.is_some() || self.performance.is_some() { Err(AgentError::Busy) } else { Ok(()) }
    }

    /// Chooses the search.
    pub fn set_strategy(&mut self, strategy: Strategy) {
        self.options.strategy = strategy;
    }

    /// Makes the random searches repeat from here on.
    pub fn set_seed(&mut self, seed: u64) {
        self.dice = Dice::new(seed);
    }

    /// Sets the most states that one goal may visit.
    pub fn set_limit(&mut self, states: u64) {
        self.options.limit = states;
    }

    /// Sets how long a search may take before its best plan so far is used, in milliseconds of a desktop core's work.
    /// 0, the default, is no deadline.
    pub fn set_deadline(&mut self, milliseconds: f64) {
        let work = milliseconds * crate::limits::WORK_PER_MS as f64;
        self.options.deadline = (work > 0.0).then_some(work as u64);
    }

    /// Whether an aborted plan leaves the agent after the steps that it completed, and not before them all.
    pub fn set_partial(&mut self, keeps_partial: bool) {
        self.keeps_partial = keeps_partial;
    }

    /// Goes back to the start state.
    pub fn reset(&mut self) -> Result<(), AgentError> {
        self.ensure_idle()?;
        self.state = self.present()?.0.start().clone();
        Ok(())
    }

    /// Overwrites some facts. While a plan goes out, only an echo of the present step is let pass.
    pub fn set(&mut self, words: &[Atom]) -> Result<(), AgentError> {
        let model = self.present()?.0;
        let facts = model.read_facts(words)?;
        match &self.performance {
            None if self.search.is_none() => facts.write(&mut self.state),
            Some(performance) if performance.is_echoed_by(&facts, model) => {}
            _ => return Err(AgentError::Busy),
        }
        Ok(())
    }

    /// The plan that [`Agent::goal`] would now send out. Nothing changes.
    pub fn plan(&self, words: &[Atom]) -> Result<Plan, AgentError> {
        self.search_for(words, &self.course)?.finish().map_err(|failure| self.explain(failure))
    }

    /// Plans for a goal. If that succeeds, [`Agent::next_event`] hands out the plan.
    pub fn goal(&mut self, words: &[Atom]) -> Result<(), AgentError> {
        self.ensure_idle()?;
        let outcome = self.plan(words);
        self.clear_vias();
        outcome.map(|plan| self.perform(plan))
    }

    /// As [`Agent::goal`], but leaves the search to [`Agent::think`]. The plan is the same.
    pub fn begin(&mut self, words: &[Atom]) -> Result<(), AgentError> {
        self.ensure_idle()?;
        let course = self.take_course();
        self.search = Some(self.search_for(words, &course)?);
        Ok(())
    }

    /// Spends a `budget`, as of [`Search::step`], on the goal that was begun. Gives nothing if there is none.
    pub fn think(&mut self, budget: u64) -> Option<Poll<Result<(), AgentError>>> {
        Some(self.search.as_mut()?.step(budget).map(|result| {
            self.search = None;
            result.map(|plan| self.perform(plan)).map_err(|failure| self.explain(failure))
        }))
    }

    /// The goal as a question that can be taken elsewhere. Its plan is the one that [`Agent::goal`] would now find.
    ///
    /// With `takes_any_number`, `=` may ask for a number that is outside its variable's domain.
    pub fn inquire(&self, words: &[Atom], takes_any_number: bool) -> Result<Inquiry, AgentError> {
        self.inquire_on(&self.course, words, takes_any_number)
    }

    /// As [`Agent::inquire`], with other steps and vias than the agent has now.
    pub fn inquire_on(&self, course: &Course, words: &[Atom], takes_any_number: bool) -> Result<Inquiry, AgentError> {
        let planner = self.planner.clone().ok_or(AgentError::NoModel)?;
        let conditions = planner.model().conditions(words, takes_any_number)?;
        Ok(Inquiry {
            planner,
            start: self.state.clone(),
            conditions,
            options: self.next_options(),
            phrase: self.phrase(course)?,
        })
    }

    fn next_options(&self) -> Options {
        Options { seed: self.dice.clone().next(), ..self.options }
    }

    fn search_for(&self, words: &[Atom], course: &Course) -> Result<Search, AgentError> {
        let planner = self.planner.as_ref().ok_or(AgentError::NoModel)?;
        let goal = planner.model().goal(words)?;
        Ok(Search::for_phrase(planner, &self.state, &goal, self.next_options(), self.phrase(course)?))
    }

    /// The error for a search of this model that has failed.
    pub fn explain(&self, failure: NoPlan) -> AgentError {
        self.explain_on(&self.course, failure)
    }

    /// As [`Agent::explain`], for a search with other steps and vias than the agent has now.
    pub fn explain_on(&self, course: &Course, failure: NoPlan) -> AgentError {
        let hint = |planner: &Arc<Planner>| {
            let model = planner.model();
            let broken = model.broken_rules(&self.state).next().filter(|_| model.stray_index.is_none());
            let broken = broken.map(|(rule, _)| {
                format!("that breaks the rule {}, which the first step must meet", quoted(&rule.text))
            });
            broken.or_else(|| course.hint()).or_else(|| planner.idle_hint.clone())
        };
        AgentError::NoPlan(failure, self.planner.as_ref().filter(|_| failure == NoPlan::Unreachable).and_then(hint))
    }

    /// Takes another model, and keeps each value whose name it has and allows. Gives back the old one.
    pub fn reload(&mut self, planner: Arc<Planner>) -> Result<Option<Arc<Planner>>, AgentError> {
        self.ensure_idle()?;
        self.state = self
            .present()
            .map_or_else(|_| planner.model().start().clone(), |(old, state)| planner.model().adopt(old, state));
        self.cache = Arc::default();
        Ok(self.planner.replace(planner))
    }
}
