//! What a reasoning may ask for when it is configured.

use gomax_text::{same_name, suggest::quoted};

use crate::{HandlerId, Parameters, Role, Sound, Stage, file::Part};

/// A reasoning's parameters, and the agent that it belongs to.
pub struct Setup<'a> {
    pub(crate) stage: &'a mut Stage,
    pub(crate) agent: usize,
    pub(crate) part: &'a Part,
    /// What it has warned of, this time or before.
    pub(crate) warnings: &'a mut Vec<String>,
}

impl<'a> Setup<'a> {
    /// Its own `ARG`s.
    pub fn parameters(&self) -> &'a Parameters {
        &self.part.parameters
    }

    /// The agent's facts.
    pub fn facts(&self) -> &Parameters {
        &self.stage.agents[self.agent].facts
    }

    /// The first that gives `name` a value among its own `ARG`s, the agent's `ARG`s and the agent's facts.
    pub fn giver_of(&self, name: &str) -> &Parameters {
        let arguments = [self.parameters(), &self.stage.agents[self.agent].part.parameters];
        arguments.into_iter().find(|given| given.text(name).is_some()).unwrap_or(self.facts())
    }

    /// Samples a second.
    pub fn sample_rate(&self) -> f64 {
        self.stage.sample_rate()
    }

    /// The agent's first sensor of a type. Its messages then go to the agent's reasonings, and not to the patch.
    pub fn sensor(&mut self, event_type: &str) -> Option<HandlerId> {
        let id = self.first(Role::Sensor, event_type)?;
        self.stage.handlers[id.0].is_claimed = true;
        Some(id)
    }

    /// The agent's first actuator of a type.
    pub fn actuator(&mut self, event_type: &str) -> Option<HandlerId> {
        self.first(Role::Actuator, event_type)
    }

    /// The agent's sensor or actuator of this type and name.
    pub fn named(&mut self, role: Role, event_type: &str, name: &str) -> Option<HandlerId> {
        let id = self
            .stage
            .handlers_of(self.agent, role, event_type)
            .find(|id| same_name(&self.stage.handlers[id.0].part.name, name))?;
        self.stage.handlers[id.0].is_claimed = true;
        Some(id)
    }

    /// Asks for a sound file.
    pub fn sound(&mut self, name: &str) -> Sound {
        self.stage.shelf.ask(name)
    }

    /// Tells the user, once, of something that is amiss but stops nothing.
    pub fn warn(&mut self, warning: &str) {
        const REMEMBERED: usize = 64;
        if self.warnings.len() < REMEMBERED && !self.warnings.iter().any(|given| given == warning) {
            self.warnings.push(warning.into());
            let agent = &self.stage.agents[self.agent].part.name;
            self.stage.warn(format!("{} of {}: {warning}", quoted(&self.part.name), quoted(agent)));
        }
    }

    /// The sound file that the parameter `name` names. If it names none, the user is told.
    pub(crate) fn sound_under(&mut self, name: &str) -> Option<Sound> {
        let file = self.giver_of(name).text(name).map(String::from);
        if file.is_none() {
            self.warn(&format!("it has no {name}, so it is silent"));
        }
        Some(self.sound(&file?))
    }

    fn first(&self, role: Role, event_type: &str) -> Option<HandlerId> {
        self.stage.handlers_of(self.agent, role, event_type).next()
    }
}
