//! Servers that come and go.

use super::World;
use crate::{Error, EventServer, HandlerId, Parameters, clock::Pulse, file::Part};

pub(super) struct Server {
    pub part: Part,
    pub server: Box<dyn EventServer>,
    pub period: f64,
    pub pulse: Pulse,
}

/// The seconds that the first number of a `PERIOD` stands for. Its deadlines and its start have no effect.
pub(super) fn period(parameters: &Parameters) -> Result<f64, Error> {
    let first = |text: &str| text.split_whitespace().next()?.parse().ok().filter(|ms| (0.0..=1e9).contains(ms));
    Ok(parameters.parsed("PERIOD", "a time in ms", first)?.unwrap_or(100.0) / 1000.0)
}

impl World {
    pub(super) fn server_of(&self, event_type: &str) -> Option<usize> {
        self.servers.iter().position(|slot| slot.server.event_type().eq_ignore_ascii_case(event_type))
    }

    pub(super) fn add_server(&mut self, server: Box<dyn EventServer>, part: Part) -> Result<(), Error> {
        // Bodies move before anything is sent between them.
        let place = if server.event_type() == crate::event_type::MOVEMENT { 0 } else { self.servers.len() };
        let (line, handlers) = (part.line, self.handlers_of_type(server.event_type()));
        self.servers.insert(place, Server { part, server, period: 0.0, pulse: Pulse::default() });
        if let Err(error) = self.configure_server(place) {
            self.servers.remove(place);
            return Err(error.at(line));
        }
        let server = &mut self.servers[place].server;
        server.init(&mut self.stage);
        let outcome = handlers.into_iter().try_for_each(|id| server.register(id, &mut self.stage));
        outcome.inspect_err(|_| self.remove_server(place))
    }

    pub(super) fn remove_server(&mut self, place: usize) {
        let mut server = self.servers.remove(place).server;
        self.handlers_of_type(server.event_type())
            .into_iter()
            .rev()
            .for_each(|id| server.deregister(id, &mut self.stage));
        server.finalit(&mut self.stage);
    }

    pub(super) fn configure_server(&mut self, place: usize) -> Result<(), Error> {
        let slot = &mut self.servers[place];
        slot.period = period(&slot.part.parameters)?;
        slot.server.configure(&slot.part.parameters, &mut self.stage)
    }

    pub(super) fn configure_servers(&mut self) -> Result<(), Error> {
        (0..self.servers.len()).try_for_each(|place| self.configure_server(place))
    }

    fn handlers_of_type(&self, event_type: &str) -> Vec<HandlerId> {
        self.stage
            .handlers
            .iter()
            .filter(|(_, handler)| handler.event_type == event_type)
            .map(|(key, _)| HandlerId(key))
            .collect()
    }
}
