//! Handing a command to its addressee, and those to the environment.

use gomax_text::{find_name, suggest::quoted};

use super::{Report, World, errands::content, parameter::Owner};
use crate::{
    Command, Error, Role, VERBS, Verb,
    error::at_most,
    event_type::MOVEMENT,
    file::{Part, supersede},
    limits::MAX_OBSTACLES,
    movement::Obstacle,
    registry::{self, last_word},
};

/// Whether the verb was known at that address.
pub(super) type Outcome = Result<bool, Error>;

impl World {
    /// Obeys a command that has one addressee.
    pub(super) fn obey(&mut self, command: &Command) -> Result<(), Error> {
        let is_environment = command.agent.eq_ignore_ascii_case("Environment");
        let outcome = command.check_keys().and_then(|()| match (is_environment, &command.component) {
            (true, None) => self.obey_environment(command),
            (true, Some(part)) => self.obey_part(part, command),
            (false, None) => self.obey_agent(self.addressee(command)?, command),
            (false, Some(component)) => self.obey_component(self.addressee(command)?, component, command),
        });
        // A line of the world's file would mislead here.
        if outcome.map_err(|error| Error { line: None, ..error })? {
            // A sound that was missing may be there by now.
            command.possible_files().for_each(|name| self.stage.shelf.try_again(name));
            return Ok(());
        }
        Err(match VERBS.iter().find(|verb| verb.name() == command.verb()) {
            Some(verb) => {
                let target = quoted(command.component.as_ref().unwrap_or(&command.agent));
                Error::new(format!("{target} does not take {}; send it to {}", verb.name(), verb.to))
            }
            None => Error::unknown("verb", command.verb(), VERBS.iter().map(Verb::name)),
        })
    }

    /// The agent of the address, which must be the one that the command names, if it names any.
    fn addressee(&self, command: &Command) -> Result<usize, Error> {
        let key = self.find(&command.agent)?;
        let named = command.keys().text(if command.verb() == "DESTROY_AGENT" { "NAME" } else { "AGENT" });
        match named.filter(|name| self.find(name) != Ok(key)) {
            Some(name) => Err(Error::new(format!(
                "{} was sent to {} but names {}; leave one out",
                command.verb(),
                quoted(&command.agent),
                quoted(name)
            ))),
            None => Ok(key),
        }
    }

    fn obey_environment(&mut self, command: &Command) -> Outcome {
        match command.verb() {
            "CREATE_AGENT" => self.create_as_told(command)?,
            "DESTROY_AGENT" => self.remove(self.find(command.text("NAME")?)?, None),
            "STOP_SIMULATION" => self.oldest_first().into_iter().for_each(|key| self.remove(key, None)),
            "START_SIMULATION" => {}
            "ADD_EVENT_SERVER" => {
                let class = command.text("NAME")?;
                let server = self
                    .registry
                    .server(class)
                    .ok_or_else(|| Error::unknown("class of server", class, self.registry.server_names()))?;
                if self.server_of(server.event_type()).is_some() {
                    return Err(Error::new(format!(
                        "there is a {} server already; remove that first",
                        server.event_type()
                    )));
                }
                self.add_server(server, Part::new("", class, command.arguments.clone()))?;
            }
            "REMOVE_EVENT_SERVER" => self.remove_server(self.required_server(command.text("NAME")?)?),
            "PARAMETER" => self.set_parameter(&[Owner::Environment], command)?,
            _ => return self.obey_walls(command),
        }
        Ok(true)
    }

    fn obey_walls(&mut self, command: &Command) -> Outcome {
        let walls = &mut self.stage.space.obstacles;
        match command.verb() {
            "ADD_OBSTACLE" => {
                let wall = Obstacle::new(wall_name(walls, command)?.into(), command.keys())?;
                at_most(walls.iter().filter(|other| other.name != wall.name).count() + 1, MAX_OBSTACLES, "obstacles")?;
                self.stage.reports.push(Report::of_obstacle(&wall));
                supersede(walls, wall, |a, b| a.name == b.name);
            }
            "REMOVE_OBSTACLE" => {
                let name = wall_name(walls, command)?;
                let place = walls.iter().position(|wall| wall.name == name);
                let place =
                    place.ok_or_else(|| Error::unknown("obstacle", name, walls.iter().map(|wall| &*wall.name)))?;
                self.stage.reports.push(Report::ObstacleRemoved(walls.remove(place).name));
            }
            _ => return Ok(false),
        }
        Obstacle::join_all(walls);
        Ok(true)
    }

    /// For the world, one of its laws or a server.
    fn obey_part(&mut self, part: &str, command: &Command) -> Outcome {
        let is_world = part.eq_ignore_ascii_case("World");
        let laws =
            (0..self.laws.len()).filter(|&place| is_world || registry::names(part, last_word(&self.laws[place].class)));
        let mut owners: Vec<_> = is_world.then_some(Owner::Space).into_iter().chain(laws.map(Owner::Law)).collect();
        if !owners.is_empty() {
            return if command.verb() == "PARAMETER" {
                self.set_parameter(&owners, command).map(|()| true)
            } else {
                self.obey_walls(command)
            };
        }
        let place = self.required_server(part)?;
        let event_type = self.servers[place].server.event_type().to_string();
        if self.servers[place].server.command(command, &mut self.stage)? {
            return Ok(true);
        }
        match command.verb() {
            "PARAMETER" => {
                owners.push(Owner::Server(place));
                owners.extend((0..self.laws.len()).filter(|_| event_type == MOVEMENT).map(Owner::Law));
                self.set_parameter(&owners, command)?;
            }
            "SEND" => {
                let content = content(command, &event_type)?;
                let sensors = self
                    .oldest_first()
                    .into_iter()
                    .flat_map(|key| self.stage.handlers_of(key, Role::Sensor, &event_type));
                let sensors: Vec<_> = sensors.collect();
                if sensors.iter().any(|&sensor| self.stage.is_full(sensor)) {
                    return Err(Error::limit(crate::handler::EVENTS, "events that wait in one sensor"));
                }
                sensors.into_iter().for_each(|sensor| self.stage.deliver(sensor, content));
            }
            "WALK" | "TURN" | "TRANSPORT" | "STOP" if event_type == MOVEMENT => {
                return self.obey_body(self.find(command.text("AGENT")?)?, command);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}

/// The command's `NAME`, in the form that it has among the `walls` if one of them is called so.
fn wall_name<'a>(walls: &'a [Obstacle], command: &'a Command) -> Result<&'a str, Error> {
    let given = command.text("NAME")?;
    Ok(find_name(given, walls.iter().map(|wall| &*wall.name)).unwrap_or(given))
}
