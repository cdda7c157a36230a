//! Answers the views that know this agent by a name. They ask, so an agent that nobody looks at does nothing.

use std::collections::VecDeque;

use gomax_core::{Agent, Step};

use super::{
    Gomax, Phase, Reply,
    link::{Description, MOST_FACTS, MOST_STEPS, Report, Request, Status},
};
use crate::{
    Atom,
    atoms::symbol,
    document::{self, Occasion},
    words,
};

const MOST_PARAMETERS: usize = 8;

#[derive(Default)]
pub(super) struct Binding {
    /// Whether a view may be showing the agent.
    pub is_shown: bool,
    /// Of the last plan: the first variable's value before it, its latest steps, and how many have begun.
    departure: Option<Atom>,
    trail: VecDeque<Step>,
    begun: usize,
}

impl Binding {
    /// Goes with a new model.
    pub fn forget_plan(&mut self) {
        *self = Self { is_shown: self.is_shown, ..Self::default() };
    }

    /// Follows a plan, just before each of its steps begins.
    pub fn note_step(&mut self, agent: &Agent) {
        if !self.is_shown {
            return;
        }
        self.begun = agent.progress().map_or(0, |(begun, _)| begun) + 1;
        if self.begun == 1 {
            self.departure = agent.present().ok().and_then(|(model, state)| Some(model.facts(state).next()?.1.into()));
            self.trail.clear();
        } else if self.trail.len() == MOST_STEPS {
            self.trail.pop_front();
        }
        self.trail.extend(agent.steps_ahead().first());
    }
}

impl Gomax {
    pub(super) fn bind(&mut self, name: &[Atom], reply: &mut Reply<'_>) {
        let name = (!name.is_empty()).then(|| words(name));
        if name.as_deref() != reply.link_name().as_deref() {
            self.binding.is_shown = name.is_some();
            reply.bind(name.as_deref());
        }
    }

    pub(super) fn serve(&mut self, request: &Request, reply: &mut Reply<'_>) {
        match request {
            Request::Look { wants_values } => self.show(*wants_values, reply),
            Request::Goal(condition) => self.goal(&[symbol(condition)], reply),
            Request::Place(fact) => {
                self.interrupt(reply);
                if !self.glide.is_running() {
                    self.glide.cancel();
                }
                self.set(&[symbol(fact)], reply);
            }
            Request::Moved(message) => self.glide.report(message, self.phase() == Some(Phase::Sending)),
            Request::Introduce(messages) => messages.iter().for_each(|message| self.glide.introduce(message)),
            Request::Stop => self.stop(reply),
            Request::Play(revision) => self.revise(revision.clone(), "scenes", reply),
            Request::Load { path, is_async } => {
                if *is_async {
                    reply.force_async();
                }
                document::read_path(self, path.clone(), Occasion::Reload, reply);
            }
            Request::Revert => document::revert(self, reply),
        }
    }

    fn show(&mut self, wants_values: bool, reply: &mut Reply<'_>) {
        let (status, is_loading) = (self.status(), reply.is_loading() || self.model.is_postponed());
        // A patch need not echo a glide, so the view learns from here where the controls are.
        let has_values = wants_values || status.glide.is_unfinished();
        self.model.expects_file &= is_loading;
        reply.show(Report {
            status,
            model: Description {
                text: self.model.playing.clone(),
                document: reply.document_status(),
                wanted: reply.wanted_file(),
            },
            values: self.glide.values().filter(|_| has_values).cloned().collect(),
            is_async: reply.is_async(),
            is_loading,
            is_reading: self.model.expects_file,
        });
    }

    fn status(&self) -> Status {
        let Binding { departure, trail, begun, .. } = &self.binding;
        let Ok((model, state)) = self.agent.present() else { return Status::default() };
        let step = |&step: &Step| {
            let (operator, values) = model.describe(step);
            [symbol(operator)].into_iter().chain(values.into_iter().take(MOST_PARAMETERS).map(Atom::from)).collect()
        };
        let begun = self.agent.progress().map_or(*begun, |(begun, _)| begun);
        Status {
            is_searching: self.seeking.is_some(),
            fact_count: model.facts(state).len(),
            begun,
            left: self.agent.steps_ahead().len(),
            glide: self.glide.progress(&self.agent),
            facts: model.facts(state).take(MOST_FACTS).map(|(name, value)| vec![symbol(name), value.into()]).collect(),
            departure: departure.clone(),
            behind: trail.iter().take(begun).map(step).collect(),
            ahead: self.agent.steps_ahead().iter().take(MOST_STEPS).map(step).collect(),
        }
    }
}
