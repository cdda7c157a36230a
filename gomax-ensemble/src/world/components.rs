//! Components that come and go.

use std::sync::Arc;

use super::{World, servers::period};
use crate::{
    Error, HandlerId, Mind, Reasoning, Role, Setup, Stage,
    clock::{Pulse, Stay},
    error::at_most,
    event_type::MOVEMENT,
    file::Part,
    handler::Handler,
    limits::{MAX_COMPONENTS, MAX_HANDLERS, MAX_MEMORY},
    registry::Component,
};

#[derive(Clone, Copy)]
pub(super) enum Mode {
    Reactive,
    Periodic(f64),
}

/// A reasoning in its agent.
pub(super) struct Thinker {
    pub part: Arc<Part>,
    pub reasoning: Box<dyn Reasoning>,
    pub stay: Stay,
    pub mode: Mode,
    pub pulse: Pulse,
    warnings: Vec<String>,
}

impl Thinker {
    #[inline]
    pub fn think<R>(
        &mut self,
        stage: &mut Stage,
        agent: usize,
        think: impl FnOnce(&mut dyn Reasoning, &mut Mind) -> R,
    ) -> R {
        think(&mut *self.reasoning, &mut Mind { stage, agent, stay: self.stay })
    }

    pub fn configure(&mut self, stage: &mut Stage, agent: usize) -> Result<(), Error> {
        let parameters = &self.part.parameters;
        let modes = [
            ("REACTIVE", Mode::Reactive),
            ("PERIODIC", Mode::Periodic(period(parameters)?)),
            ("CYCLIC", Mode::Periodic(0.0)),
        ];
        self.mode = parameters.choice("REASONING_MODE", &modes)?.unwrap_or(Mode::Reactive);
        self.reasoning.configure(&mut Setup { stage, agent, part: &self.part, warnings: &mut self.warnings })
    }
}

impl World {
    /// Those of an agent's components that have not left.
    pub(super) fn components(&self, key: usize) -> impl Iterator<Item = &Arc<Part>> + Clone {
        let handlers =
            self.stage.agents[key].handlers.iter().map(|id| &self.stage.handlers[id.0]).map(|it| (&it.part, it.stay));
        let thinkers = self.thinkers[key].iter().map(|thinker| (&thinker.part, thinker.stay));
        handlers.chain(thinkers).filter(|(_, stay)| stay.is_here()).map(|(part, _)| part)
    }

    pub(super) fn add_component(&mut self, key: usize, kind: Component, part: Part) -> Result<(), Error> {
        if self.stage.agents[key].handlers.len() + self.thinkers[key].len() >= MAX_COMPONENTS {
            self.purge(key, true);
            at_most(self.components(key).count() + 1, MAX_COMPONENTS, "components of an agent")?;
        }
        let (name, line) = (part.name.clone(), part.line);
        let part = self.share_with_neighbour(key, part);
        let outcome = match kind {
            Component::Sensor => self.add_handler(key, Role::Sensor, part),
            Component::Actuator => self.add_handler(key, Role::Actuator, part),
            Component::Reasoning(make) => {
                let (reasoning, stay) = (make(), Stay::new(self.stage.clock));
                let mut thinker = Thinker {
                    part,
                    reasoning,
                    stay,
                    mode: Mode::Reactive,
                    pulse: Pulse::default(),
                    warnings: Vec::new(),
                };
                thinker.configure(&mut self.stage, key).map(|()| {
                    thinker.think(&mut self.stage, key, |reasoning, mind| reasoning.init(mind));
                    self.thinkers[key].push(thinker);
                })
            }
        };
        outcome.map_err(|error| error.within(&name).at(line))
    }

    /// The agents of a crowd are made one after another, with components that are alike. If those are held once, a
    /// snapshot finds them in the cache.
    fn share_with_neighbour(&self, key: usize, part: Part) -> Arc<Part> {
        let neighbour = key.checked_sub(1).filter(|&neighbour| self.stage.agents.contains(neighbour));
        let same = neighbour.and_then(|neighbour| self.components(neighbour).find(|other| other.is_same(&part)));
        same.cloned().unwrap_or_else(|| Arc::new(part))
    }

    fn add_handler(&mut self, key: usize, role: Role, part: Arc<Part>) -> Result<(), Error> {
        at_most(self.stage.handlers.len() + 1, MAX_HANDLERS, "sensors and actuators")?;
        let handler = Handler::new(part, key, role, self.stage.clock, self.stage.flight)?;
        if self.stage.remembered + handler.seconds() > MAX_MEMORY {
            return Err(Error::memory());
        }
        self.stage.remembered += handler.seconds();
        let (server, is_legs) = (self.server_of(&handler.event_type), handler.is(Role::Actuator, MOVEMENT));
        let id = HandlerId(self.stage.handlers.insert(handler));
        if let Some(Err(error)) = server.map(|place| self.servers[place].server.register(id, &mut self.stage)) {
            self.stage.remembered -= self.stage.handlers.remove(id.0).seconds();
            return Err(error);
        }
        self.stage.agents[key].handlers.push(id);
        if is_legs && !self.stage.agents[key].shown.is_announced {
            self.announce(key);
        }
        self.configure_thinkers(key)
    }

    pub(super) fn configure_thinkers(&mut self, key: usize) -> Result<(), Error> {
        self.stage.agents[key].handlers.iter().for_each(|id| self.stage.handlers[id.0].is_claimed = false);
        let mut here = self.thinkers[key].iter_mut().filter(|thinker| thinker.stay.is_here());
        here.try_for_each(|thinker| thinker.configure(&mut self.stage, key))
    }

    /// Frees those of an agent's components that have left and died away, or `at_once` all that have left, and then
    /// the agent if it has left too. Returns whether nothing of it is still leaving.
    pub(super) fn purge(&mut self, key: usize, at_once: bool) -> bool {
        let clock = self.stage.clock;
        let is_due = |stay: Stay, lingers: bool| !stay.is_here() && (at_once || (stay.is_over(clock) && !lingers));
        let mut freed = 0;
        for mut thinker in self.thinkers[key].extract_if(.., |thinker| is_due(thinker.stay, false)) {
            thinker.reasoning.finalit();
            freed += 1;
        }
        let (agent, handlers) = (&mut self.stage.agents[key], &self.stage.handlers);
        let due: Vec<_> =
            agent.handlers.extract_if(.., |id| is_due(handlers[id.0].stay, handlers[id.0].lingers)).collect();
        for &id in &due {
            if let Some(place) = self.server_of(&self.stage.handlers[id.0].event_type) {
                self.servers[place].server.deregister(id, &mut self.stage);
            }
            self.stage.remembered -= self.stage.handlers.remove(id.0).seconds();
        }
        if freed + due.len() > 0
            && let Err(error) = self.configure_thinkers(key)
        {
            self.stage.warn(error.message);
        }

        let agent = &self.stage.agents[key];
        let is_done = self.components(key).count() == agent.handlers.len() + self.thinkers[key].len();
        if is_done {
            self.leaving.retain(|&other| other != key);
            if !agent.is_here {
                self.stage.agents.remove(key);
            }
        }
        is_done
    }
}
