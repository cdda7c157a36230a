//! The commands that take more than a line.

use gomax_text::{composed, find_name, same_name, suggest::quoted};

use super::{Report, World};
use crate::{
    Command, Content, Error, HandlerId, Text,
    event_type::MIDI,
    file::{AgentPlan, Part},
    limits::{MAX_MAGNITUDE, MAX_MESSAGE_BYTES},
    parameters::Entry,
    registry::{AGENT_CLASSES, last_word},
};

impl World {
    pub(super) fn create_as_told(&mut self, command: &Command) -> Result<(), Error> {
        let given = command.text("CLASS")?;
        let own = || self.plan.classes.keys().map(String::as_str);
        let class_name = find_in_any_case(given, own()).unwrap_or(given).to_string();
        let class = self.plan.class(&class_name).ok_or_else(|| {
            let lacking = self.plan.classes.get(&class_name).map_or(given, |class| &class.part.class);
            Error::unknown("class of agent", lacking, own().chain(AGENT_CLASSES.map(last_word)))
        })?;
        let name = match command.keys().text("NAME") {
            Some(name) if self.has_agent(name) || name.eq_ignore_ascii_case("Environment") => {
                return Err(Error::new(format!("the name {} is taken", quoted(name))));
            }
            Some(name) if name.contains('/') => {
                return Err(Error::new(format!("no address could reach {}; leave out the /", quoted(name))));
            }
            Some(name) => name.into(),
            None => loop {
                self.named += 1;
                let name = format!("{}_{}", last_word(&class_name), self.named);
                if !self.has_agent(&name) {
                    break name;
                }
            },
        };
        let mut plan = AgentPlan { part: Part::new(&name, &class_name, []), ..AgentPlan::default() };
        let mut class = class;
        for (key, Entry { value, .. }) in command.arguments.entries() {
            let component = key
                .split_once('.')
                .and_then(|(name, key)| Some((class.components.iter_mut().find(|it| same_name(&it.name, name))?, key)));
            match component {
                Some((component, key)) => component.parameters.set(key, value),
                None if class.knowledge.parameters.has(key) && !class.part.parameters.has(key) => {
                    plan.facts.set(key, value)
                }
                None => plan.part.parameters.set(key, value),
            }
        }
        self.create(plan, class)
    }

    pub(super) fn add_as_told(&mut self, key: usize, command: &Command) -> Result<(), Error> {
        let class = command.text("CLASS")?;
        let kind = self
            .registry
            .component(class)
            .ok_or_else(|| Error::unknown("class of component", class, self.registry.component_names()))?;
        let is_free = |name: &String| self.components(key).all(|part| !same_name(&part.name, name));
        let name = match command.keys().text("NAME") {
            Some(name) => Some(name.into())
                .filter(is_free)
                .ok_or_else(|| Error::new(format!("the name {} is taken", quoted(name))))?,
            None => {
                let numbered = (1..).map(|number| format!("{}_{number}", last_word(class)));
                [last_word(class).into()].into_iter().chain(numbered).find(is_free).unwrap_or_default()
            }
        };
        // A file has these under other names.
        let mut parameters = command.arguments.clone();
        for (given, usual) in [("EVT_TYPE", "EVENT_TYPE"), ("RELATIVE_POSITION", "POSITION")] {
            parameters.remove(given).into_iter().try_for_each(|entry| parameters.insert(usual, entry))?;
        }
        self.add_component(key, kind, Part::new(&name, class, parameters))?;
        let mut handlers = self.stage.agents[key].handlers.iter().map(|id| &self.stage.handlers[id.0]);
        let event_type = handlers.next_back().filter(|it| it.part.name == name).map(|it| it.event_type.clone());
        if let Some(event_type) = event_type.filter(|event_type| self.server_of(event_type).is_none()) {
            self.warn_of_no_server(&event_type);
        }
        Ok(())
    }

    /// The name of an agent's component as it is spelt, from that name in any letter case.
    pub(super) fn component_name(&self, key: usize, given: &str) -> Result<String, Error> {
        let names = || self.components(key).map(|part| part.name.as_str());
        find_in_any_case(given, names())
            .map(String::from)
            .ok_or_else(|| Error::unknown("component", given, names()).within(&self.stage.agents[key].part.name))
    }

    pub(super) fn required_server(&self, event_type: &str) -> Result<usize, Error> {
        let known = self.servers.iter().map(|slot| slot.server.event_type());
        self.server_of(event_type).ok_or_else(|| Error::unknown("server for", event_type, known))
    }

    pub(super) fn report_facts(&mut self, key: usize, wanted: Option<&str>) -> Result<(), Error> {
        let agent = &self.stage.agents[key];
        let mut facts = agent.facts.clone();
        self.thinkers[key]
            .iter()
            .filter(|thinker| thinker.stay.is_here())
            .for_each(|thinker| thinker.reasoning.tell(&mut facts));
        if let Some(name) = wanted.filter(|name| !facts.has(name)) {
            return Err(Error::unknown("fact", name, facts.names()).within(&agent.part.name));
        }
        for (name, entry) in facts.entries().filter(|(name, _)| wanted.is_none_or(|wanted| same_name(wanted, name))) {
            self.stage.reports.push(Report::Fact {
                agent: agent.part.name.clone(),
                name: name.into(),
                value: entry.value.to_string(),
            });
        }
        Ok(())
    }

    pub(super) fn send(&mut self, actuator: HandlerId, command: &Command) -> Result<(), Error> {
        let event_type = &self.stage.handlers[actuator.0].event_type;
        self.required_server(event_type)?;
        let (content, delay) = (content(command, event_type)?, command.keys().number("DELAY", 0.0..=MAX_MAGNITUDE)?);
        let time = self.now() + delay.unwrap_or(0.0);
        match self.stage.handlers[actuator.0].events_mut().map(|memory| memory.write(time, content)) {
            Some(true) => Ok(()),
            Some(false) => Err(Error::limit(crate::handler::EVENTS, "events that wait in one actuator")),
            None => Err(Error::new("a mouth sends only sound")),
        }
    }
}

/// The one of the `known` names that is `given`, or else the first that differs from it only in ASCII letter case.
fn find_in_any_case<'a>(given: &str, mut known: impl Iterator<Item = &'a str> + Clone) -> Option<&'a str> {
    let given_composed = composed(given);
    find_name(given, known.clone()).or_else(|| known.find(|name| composed(name).eq_ignore_ascii_case(&given_composed)))
}

/// What a `SEND` carries.
pub(super) fn content(command: &Command, event_type: &str) -> Result<Content, Error> {
    if event_type != MIDI {
        let text =
            Text::new(command.text("TEXT")?).ok_or_else(|| Error::limit(MAX_MESSAGE_BYTES, "bytes in a message"))?;
        return Ok(Content::Message(text));
    }
    let bytes = |text: &str| {
        let given: Vec<u8> = text.split_whitespace().map(|word| word.parse().ok()).collect::<Option<_>>()?;
        let mut bytes = [0; 3];
        bytes.get_mut(..given.len())?.copy_from_slice(&given);
        (bytes[0] >= 128 && bytes[1] < 128 && bytes[2] < 128).then_some(Content::Midi(bytes))
    };
    let key = if command.keys().has("TEXT") { "TEXT" } else { "MIDI" };
    command.required(key, command.keys().parsed(key, "a status byte and up to two of data, as in 144 60 100", bytes)?)
}
