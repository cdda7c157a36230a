//! Answers the views that know this agent by a name. They ask, so an agent that nobody looks at does nothing.

use std::{
    collections::VecDeque,
    path::{Path, PathBuf},
};

use gomax_core::{Agent, Model, Planner, Step};

use super::{Gomax, Phase, Reply, Source, fail};
use crate::{
    Atom,
    atoms::symbol,
    fresh_seed,
    gomax_gui::wire::{Description, MOST_FACTS, MOST_STEPS, Notice, Request, Status},
    words,
};

const MOST_PARAMETERS: usize = 8;
/// Pd keeps only 24 bits of a number.
const EDITIONS: u64 = 1 << 24;

#[derive(Default)]
pub(super) struct Binding {
    name: Option<String>,
    edition: u64,
    /// The file that the model came from, and the text that a view has put in its place.
    file: Option<PathBuf>,
    draft: Option<String>,
    /// A change of model that came within a step.
    postponed: Option<Request>,
    /// What the next text calls by another name.
    renaming: Option<[String; 2]>,
    /// Of the last plan: the first variable's value before it, its latest steps, and how many have begun.
    departure: Option<Atom>,
    trail: VecDeque<Step>,
    begun: usize,
}

impl Binding {
    /// Whether a view may be showing the agent.
    pub fn is_shown(&self) -> bool {
        self.name.is_some()
    }

    /// The model is now the one in this file.
    pub fn renew(&mut self, file: Option<PathBuf>) {
        *self = Self { name: self.name.take(), edition: (self.edition + 1) % EDITIONS, file, ..Self::default() };
    }

    /// Follows a plan, just before each of its steps begins.
    pub fn note_step(&mut self, agent: &Agent) {
        if self.name.is_none() {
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
        if name != self.binding.name {
            reply.listen(name.as_deref());
            // A view tells this agent from the one that had the name before by the edition.
            (self.binding.name, self.binding.edition) = (name, fresh_seed() % EDITIONS);
        }
    }

    pub(super) fn serve(&mut self, request: Request, reply: &mut Reply<'_>) {
        let is_in_a_step = matches!(self.phase(), Some(Phase::Sending | Phase::Waiting));
        match request {
            Request::Look => {
                self.binding.postponed.take().into_iter().for_each(|request| self.serve(request, reply));
                self.notify(Notice::Status(self.status()), reply);
            }
            Request::Describe => self.notify(Notice::Description(self.description()), reply),
            Request::Goal(condition) => self.goal(&[symbol(condition)], reply),
            Request::Place(fact) => {
                self.interrupt(reply);
                if !self.glide.is_running() {
                    self.glide.cancel();
                }
                self.set(&[symbol(fact)], reply);
            }
            Request::Moved(message) => self.glide.report(&message, self.phase() == Some(Phase::Sending)),
            Request::Introduce(message) => self.glide.introduce(&message),
            Request::Values => {
                for message in self.glide.values() {
                    self.notify(Notice::Value(message.clone()), reply);
                }
            }
            Request::Stop => self.stop(reply),
            Request::Rename(names) => self.binding.renaming = Some(names),
            Request::Play(_) | Request::Load(_) if is_in_a_step => self.binding.postponed = Some(request),
            Request::Play(text) => match Model::parse(text.as_bytes()) {
                Ok(model) => {
                    self.take_model(model, self.binding.file.clone(), reply);
                    self.binding.draft = Some(text);
                }
                Err(error) => fail(reply, "parse", error),
            },
            Request::Load(name) => self.load(name, reply),
        }
    }

    fn load(&mut self, name: String, reply: &mut Reply<'_>) {
        let source = Source::read(Path::new(&name));
        self.watch.start_from(source.fingerprint());
        match source.model() {
            Ok(model) => self.take_model(model, Some(name.as_str().into()), reply),
            Err(error) => fail(reply, error.kind(), &error),
        }
        (self.file, self.name) = (Some(name.as_str().into()), Some(name));
    }

    fn take_model(&mut self, model: Model, file: Option<PathBuf>, reply: &mut Reply<'_>) {
        let renaming = self.binding.renaming.take();
        self.binding.renew(file);
        self.reload(Planner::new(model), renaming, reply);
    }

    fn notify(&self, notice: Notice, reply: &mut Reply<'_>) {
        self.binding.name.iter().for_each(|name| reply.tell(name, notice.message()));
    }

    fn description(&self) -> Description {
        let Binding { edition, file, draft, .. } = &self.binding;
        let file = file.as_ref().map(|path| path.to_string_lossy().into_owned());
        Description { edition: *edition, file, wanted: self.name.clone(), draft: draft.clone() }
    }

    fn status(&self) -> Status {
        let Binding { edition, departure, trail, begun, .. } = &self.binding;
        let Ok((model, state)) = self.agent.present() else { return Status { edition: *edition, ..Status::default() } };
        let step = |&step: &Step| {
            let (operator, values) = model.describe(step);
            [symbol(operator)].into_iter().chain(values.into_iter().take(MOST_PARAMETERS).map(Atom::from)).collect()
        };
        let begun = self.agent.progress().map_or(*begun, |(begun, _)| begun);
        Status {
            edition: *edition,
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
