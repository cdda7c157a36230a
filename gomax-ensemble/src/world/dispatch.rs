//! Finding whom a command is for, where its address is a pattern or can be read in two ways.

use gomax_text::suggest::quoted;

use super::World;
use crate::{AddressPattern, Command, Error, ErrorKind};

const ENVIRONMENT: &str = "Environment";

impl World {
    /// Obeys a command, or tells why not and changes nothing. It takes effect with the next tick.
    ///
    /// With an [`AddressPattern`] for its agent or component, it goes to all that match, oldest first. Those that do
    /// not take it are passed over, as long as one does.
    pub fn command(&mut self, command: &Command) -> Result<(), Error> {
        let mut parts = [&command.agent].into_iter().chain(&command.component);
        if !parts.any(|part| AddressPattern::has_wildcards(part)) {
            return self.obey(self.meaning(command));
        }
        let (mut is_obeyed, mut refusal) = (false, None);
        for command in self.expand(command) {
            match self.obey(self.meaning(&command)) {
                Ok(()) => is_obeyed = true,
                Err(error) if error.kind == ErrorKind::Limit => return Err(error),
                Err(error) => refusal = refusal.or(Some(error)),
            }
        }
        if is_obeyed {
            return Ok(());
        }
        let address = command.component.iter().fold(command.agent.clone(), |agent, part| format!("{agent}/{part}"));
        Err(refusal.unwrap_or_else(|| Error::new(format!("nothing in the world matches {}", quoted(&address)))))
    }

    /// In `/ensemble/Anna/Stop`, `Stop` is a verb unless Anna has a component of that name.
    fn meaning<'a>(&self, command: &'a Command) -> &'a Command {
        let has_addressee = |other: &&Command| {
            let is_namesake = |name: &&str| other.component.as_ref().is_some_and(|it| it.eq_ignore_ascii_case(name));
            self.part_names(&other.agent).iter().any(is_namesake)
        };
        command.to_namesake.as_deref().filter(has_addressee).unwrap_or(command)
    }

    /// The command once for each addressee.
    fn expand(&self, command: &Command) -> Vec<Command> {
        let agents: Vec<_> = self.bodies().map(|(name, _)| name).chain([ENVIRONMENT]).collect();
        let mut commands = Vec::new();
        for agent in matching(&command.agent, agents) {
            let components = match &command.component {
                Some(part) => matching(part, self.part_names(agent)).into_iter().map(|it| Some(it.into())).collect(),
                None => vec![None],
            };
            for component in components {
                let mut copy = command.clone();
                (copy.agent, copy.component) = (agent.into(), component);
                if let Some(other) = &mut copy.to_namesake {
                    other.agent = agent.into();
                }
                commands.push(copy);
            }
        }
        commands
    }

    /// What may follow an agent's name in an address.
    fn part_names(&self, agent: &str) -> Vec<&str> {
        if agent.eq_ignore_ascii_case(ENVIRONMENT) {
            return ["World"].into_iter().chain(self.servers.iter().map(|slot| slot.server.event_type())).collect();
        }
        self.find(agent).map_or(Vec::new(), |key| self.components(key).map(|part| part.name.as_str()).collect())
    }
}

/// The `names` that a part of an address stands for, in any letter case. A name such as `Voice[1]` stands for itself.
fn matching<'a>(part: &'a str, mut names: Vec<&'a str>) -> Vec<&'a str> {
    let folded = part.to_lowercase();
    if !AddressPattern::has_wildcards(part) || names.iter().any(|name| name.to_lowercase() == folded) {
        return vec![part];
    }
    let pattern = AddressPattern::new(&folded);
    names.retain(|name| pattern.matches(&name.to_lowercase()));
    names
}
