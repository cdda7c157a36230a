//! The agent: a model, a present state and settings, and the plan that is going out.

use alloc::{collections::VecDeque, string::String, sync::Arc, vec::Vec};
use core::{fmt, task::Poll};

use crate::{
    Atom, Facts, GoalError, Inquiry, Model, NoPlan, Options, Plan, Planner, Search, State, Step, Strategy,
    model::{Expr, Piece},
    search::Dice,
};

/// Why an agent did not do what it was asked. It is then as it was before.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AgentError {
    /// It has no model yet.
    NoModel,
    /// The words do not fit the model.
    Goal(GoalError),
    /// The search found no plan. If none exists and the model has an operator that is of no use, a line tells of that.
    NoPlan(NoPlan, Option<String>),
    /// A plan is being searched for or going out.
    Busy,
}

impl AgentError {
    /// The word for it in `error KIND`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::NoModel => "nomodel",
            Self::Goal(_) => "goal",
            Self::NoPlan(NoPlan::Unreachable, _) => "unreachable",
            Self::NoPlan(..) => "limit",
            Self::Busy => "busy",
        }
    }
}

impl fmt::Display for AgentError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoModel => f.write_str("there is no model yet; send parse FILE first"),
            Self::Goal(error) => error.fmt(f),
            Self::NoPlan(error, None) => error.fmt(f),
            Self::NoPlan(error, Some(hint)) => write!(f, "{error} ({hint})"),
            Self::Busy => f.write_str("the agent is busy, since this came back from within its own plan; wait for done, or put a delay in the loop"),
        }
    }
}

impl core::error::Error for AgentError {}

impl From<GoalError> for AgentError {
    fn from(error: GoalError) -> Self {
        Self::Goal(error)
    }
}

/// What a plan that is going out does next.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// A message of an operator.
    Message(Vec<Atom>),
    /// The plan of this many steps is over, and the agent is in its goal state.
    Done(usize),
}

/// A plan on its way out.
#[derive(Debug)]
struct Performance {
    steps: Vec<Step>,
    begun: usize,
    /// The states before and after the step that is going out.
    before: State,
    after: State,
    messages: VecDeque<Vec<Atom>>,
}

impl Performance {
    /// Whether each fact is what the step leads to, or an old value that its `out` has just sent as it is.
    fn is_echoed_by(&self, facts: &Facts, model: &Model) -> bool {
        let step = self.steps[..self.begun].last();
        let pieces = step
            .into_iter()
            .flat_map(|step| model.operators[step.operator as usize].out.iter().flatten())
            .flat_map(|word| &word.0);
        let is_sent =
            |var| pieces.clone().any(|piece| matches!(piece, Piece::Computed(_, Expr::Variable(sent)) if *sent == var));
        facts.0.iter().all(|(&var, &value)| value == self.after.0[var] || value == self.before.0[var] && is_sent(var))
    }
}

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
}

impl Agent {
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
        }
    }

    /// Takes a model and enters its start state. The settings stay.
    pub fn load(&mut self, planner: Arc<Planner>) -> Result<(), AgentError> {
        self.ensure_idle()?;
        self.state = planner.model().start().clone();
        self.planner = Some(planner);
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
        self.search_for(words)?.finish().map_err(|failure| self.explain(failure))
    }

    /// Plans for a goal. If that succeeds, [`Agent::next_event`] hands out the plan.
    pub fn goal(&mut self, words: &[Atom]) -> Result<(), AgentError> {
        self.ensure_idle()?;
        self.plan(words).map(|plan| self.perform(plan))
    }

    /// As [`Agent::goal`], but leaves the search to [`Agent::think`]. The plan is the same.
    pub fn begin(&mut self, words: &[Atom]) -> Result<(), AgentError> {
        self.ensure_idle()?;
        self.search = Some(self.search_for(words)?);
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
        let planner = self.planner.clone().ok_or(AgentError::NoModel)?;
        let claims = planner.model().claims(words, takes_any_number)?;
        Ok(Inquiry { planner, start: self.state.clone(), claims, options: self.next_options() })
    }

    fn next_options(&self) -> Options {
        Options { seed: self.dice.clone().next(), ..self.options }
    }

    fn search_for(&self, words: &[Atom]) -> Result<Search, AgentError> {
        let planner = self.planner.as_ref().ok_or(AgentError::NoModel)?;
        let goal = planner.model().goal(words)?;
        Ok(Search::new(planner, &self.state, &goal, self.next_options()))
    }

    /// The error for a search of this model that has failed.
    pub fn explain(&self, failure: NoPlan) -> AgentError {
        let planner = self.planner.as_ref().filter(|_| failure == NoPlan::Unreachable);
        AgentError::NoPlan(failure, planner.and_then(|planner| planner.idle_hint.clone()))
    }

    /// Has [`Agent::next_event`] hand out a plan that was made from the present state, in the place of any other.
    pub fn perform(&mut self, Plan { steps, .. }: Plan) {
        self.search = None;
        self.dice.next();
        let (before, after) = (self.state.clone(), self.state.clone());
        self.performance = Some(Performance { steps, begun: 0, before, after, messages: VecDeque::new() });
    }

    /// How many steps of the plan that is going out have begun, and how many it has.
    pub fn progress(&self) -> Option<(usize, usize)> {
        self.performance.as_ref().map(|performance| (performance.begun, performance.steps.len()))
    }

    /// The steps of that plan which have not begun.
    pub fn steps_ahead(&self) -> &[Step] {
        self.performance.as_ref().map_or(&[], |performance| &performance.steps[performance.begun..])
    }

    /// The next message of the step that has begun.
    pub fn next_message(&mut self) -> Option<Vec<Atom>> {
        self.performance.as_mut()?.messages.pop_front()
    }

    /// Begins the plan's next step, and returns whether there is one. The last must have no message left.
    pub fn begin_step(&mut self) -> bool {
        let (Some(step), Some(performance), Some(planner)) =
            (self.steps_ahead().first().copied(), &mut self.performance, &self.planner)
        else {
            return false;
        };
        performance.begun += 1;
        performance.before.0.clone_from(&performance.after.0);
        let outcome = planner.model().apply(step, &mut performance.after).expect("a plan has only steps that apply");
        performance.messages = outcome.messages.into();
        true
    }

    /// Makes the state that after the steps which have begun. No abort goes back on this.
    pub fn commit(&mut self) {
        if let Some(Performance { before, after, .. }) = &mut self.performance {
            before.0.clone_from(&after.0);
            self.state.0.clone_from(&after.0);
        }
    }

    /// Takes another model, and keeps each value whose name it has and allows. Gives back the old one.
    pub fn reload(&mut self, planner: Arc<Planner>) -> Result<Option<Arc<Planner>>, AgentError> {
        self.ensure_idle()?;
        self.state = self
            .present()
            .map_or_else(|_| planner.model().start().clone(), |(old, state)| planner.model().adopt(old, state));
        Ok(self.planner.replace(planner))
    }

    /// The next thing that the plan does, or nothing if none is going out.
    pub fn next_event(&mut self) -> Option<Event> {
        loop {
            if let Some(message) = self.next_message() {
                return Some(Event::Message(message));
            }
            if !self.begin_step() {
                let finished = self.performance.take()?;
                self.state = finished.after;
                return Some(Event::Done(finished.begun));
            }
        }
    }

    /// Ends the search or fails the plan, if there is one. The step whose message went out last is not completed.
    pub fn abort(&mut self) {
        self.performance.take_if(|_| !self.keeps_partial);
        self.halt();
    }

    /// As [`Agent::abort`], but always keeps the steps that were completed.
    pub fn halt(&mut self) {
        self.search = None;
        if let Some(performance) = self.performance.take() {
            self.state = performance.before;
        }
    }

    /// Overwrites facts between two steps. If that changes the state, it halts the plan and returns true.
    pub fn correct(&mut self, facts: &Facts) -> bool {
        let is_news = facts.0.iter().any(|(&var, &value)| self.state.0[var] != value);
        if is_news {
            self.halt();
            facts.write(&mut self.state);
        }
        is_news
    }
}
