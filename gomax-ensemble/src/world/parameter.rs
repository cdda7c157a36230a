//! Changing an `ARG` or a fact while the world runs.

use std::sync::Arc;

use gomax_text::suggest::quoted;

use super::World;
use crate::{Command, Error, HandlerId, Order, Parameters, handler::Handler, limits::MAX_MAGNITUDE, parameters::Entry};

/// What has parameters.
#[derive(Clone, Copy)]
pub(super) enum Owner {
    Environment,
    Space,
    Law(usize),
    Server(usize),
    Agent(usize),
    Facts(usize),
    Handler(HandlerId),
    Thinker(usize, usize),
}

impl World {
    /// Gives the command's `NAME` its `VALUE`, in the first of the `owners` that has or reads such a parameter.
    pub(super) fn set_parameter(&mut self, owners: &[Owner], command: &Command) -> Result<(), Error> {
        let (name, value) = (command.text("NAME")?, command.text("VALUE")?);
        let order = match (owners, name) {
            ([Owner::Agent(key), ..], "POSITION") => Some((*key, Order::Transport(command.vector("VALUE")?))),
            ([Owner::Agent(key), ..], "HEADING") => command
                .keys()
                .number("VALUE", -MAX_MAGNITUDE..=MAX_MAGNITUDE)?
                .map(|degrees| (*key, Order::Face(degrees))),
            _ => None,
        };
        if let Some((key, order)) = order {
            self.stage.order(key, order, self.now());
            return Ok(());
        }
        // One that was given the parameter and ignores it must not keep it from one that uses it.
        let (upper, lower) = (name.to_uppercase(), name.to_lowercase());
        for (name, must_read) in [(name, true), (name, false), (&upper, true), (&lower, true)] {
            for &owner in owners {
                if (must_read || self.parameters(owner).has(name))
                    && self.try_parameter(owner, name, value, must_read)?
                {
                    return Ok(());
                }
            }
        }
        let known: Vec<String> = owners
            .iter()
            .flat_map(|&owner| self.parameters(owner).clone().names().map(String::from).collect::<Vec<_>>())
            .collect();
        Err(Error::unknown("parameter", name, known.iter().map(String::as_str)))
    }

    /// An `ARG` of the same name would hide the fact, and so gets the value too.
    pub(super) fn set_fact(&mut self, key: usize, name: &str, value: &str) -> Result<(), Error> {
        let agent = Some(Owner::Agent(key)).filter(|_| !["POSITION", "HEADING"].contains(&name));
        // The one that counts comes first, so a wrong value changes nothing.
        for owner in self.thinkers_of(key).chain(agent).collect::<Vec<_>>() {
            if self.parameters(owner).has(name) {
                self.try_parameter(owner, name, value, false)?;
            }
        }
        self.try_parameter(Owner::Facts(key), name, value, false).map(drop)
    }

    pub(super) fn thinkers_of(&self, key: usize) -> impl Iterator<Item = Owner> {
        let here = self.thinkers[key].iter().enumerate().filter(|(_, thinker)| thinker.stay.is_here());
        here.map(move |(place, _)| Owner::Thinker(key, place))
    }

    /// Sets a parameter. If its owner refuses it, or `must_read` it and does not, all is as it was.
    fn try_parameter(&mut self, owner: Owner, name: &str, value: &str, must_read: bool) -> Result<bool, Error> {
        let before = self.parameters(owner).clone();
        let mut entry = Entry::new(value, None);
        entry.is_public = before.is_public(name);
        self.parameters(owner).insert(name, entry)?;
        let outcome = self.configure(owner).map(|()| !must_read || self.parameters(owner).was_read(name));
        if outcome != Ok(true) {
            *self.parameters(owner) = before;
            self.configure(owner)?;
        }
        outcome
    }

    fn parameters(&mut self, owner: Owner) -> &mut Parameters {
        match owner {
            Owner::Environment => &mut self.plan.environment.parameters,
            Owner::Space => &mut self.plan.world.parameters,
            Owner::Law(place) => &mut self.laws[place].parameters,
            Owner::Server(place) => &mut self.servers[place].part.parameters,
            Owner::Agent(key) => &mut Arc::make_mut(&mut self.stage.agents[key].part).parameters,
            Owner::Facts(key) => &mut self.stage.agents[key].facts,
            Owner::Handler(id) => &mut Arc::make_mut(&mut self.stage.handlers[id.0].part).parameters,
            Owner::Thinker(key, place) => &mut Arc::make_mut(&mut self.thinkers[key][place].part).parameters,
        }
    }

    fn configure(&mut self, owner: Owner) -> Result<(), Error> {
        match owner {
            Owner::Environment => self.configure_turns(),
            Owner::Space => self.stage.space.configure(&self.plan.world.parameters),
            Owner::Law(place) => {
                self.stage.laws[place].configure(&self.laws[place].parameters)?;
                self.configure_servers()
            }
            Owner::Server(place) => self.configure_server(place),
            Owner::Agent(key) | Owner::Facts(key) => self.configure_agent(key),
            Owner::Thinker(key, place) => self.thinkers[key][place].configure(&mut self.stage, key),
            Owner::Handler(id) => {
                let handler = &mut self.stage.handlers[id.0];
                if Handler::kind(&handler.part.parameters, handler.role)?
                    != (handler.event_type.clone(), handler.hearing)
                {
                    let name = quoted(&handler.part.name);
                    return Err(Error::new(format!("{name} cannot change its kind; remove it and add another")));
                }
                handler.offset = Handler::offset(&handler.part.parameters)?;
                Ok(())
            }
        }
    }
}
