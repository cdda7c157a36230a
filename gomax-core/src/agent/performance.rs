//! A plan on its way out, one message at a time.

use alloc::{collections::VecDeque, vec::Vec};

use super::Agent;
use crate::{
    Atom, Facts, Model, Plan, State, Step,
    model::{Expr, Piece},
};

/// What a plan that is going out does next.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// A message of an operator.
    Message(Vec<Atom>),
    /// The plan of this many steps is over, and the agent is in its goal state.
    Done(usize),
}

#[derive(Debug)]
pub(super) struct Performance {
    steps: Vec<Step>,
    begun: usize,
    /// The states before and after the step that is going out.
    before: State,
    after: State,
    messages: VecDeque<Vec<Atom>>,
}

impl Performance {
    /// Whether each fact is what the step leads to, or an old value that its `out` has just sent as it is.
    pub fn is_echoed_by(&self, facts: &Facts, model: &Model) -> bool {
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

impl Agent {
    /// Has [`Agent::next_event`] hand out a plan that was made from the present state, in the place of any other.
    pub fn perform(&mut self, Plan { steps, is_rough, .. }: Plan) {
        self.search = None;
        self.is_rough = is_rough;
        self.dice.next();
        let (before, after) = (self.state.clone(), self.state.clone());
        self.performance = Some(Performance { steps, begun: 0, before, after, messages: VecDeque::new() });
    }

    /// Whether the plan that is going out, or else the last one that did, is [rough](Plan::is_rough).
    pub fn is_rough(&self) -> bool {
        self.is_rough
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
