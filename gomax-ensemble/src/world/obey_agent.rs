//! Commands to an agent, its components and its body.

use gomax_text::suggest::quoted;

use super::{World, obey::Outcome, parameter::Owner};
use crate::{
    Command, Error, Order, Role, Vector,
    clock::Stay,
    event_type::{MESSAGE, MIDI, MOVEMENT},
    file::Part,
    limits::MAX_MAGNITUDE,
};

impl World {
    pub(super) fn obey_agent(&mut self, key: usize, command: &Command) -> Outcome {
        match command.verb() {
            "KILL_AGENT" | "DESTROY_AGENT" => self.remove(key, None),
            "ADD_COMPONENT" => self.add_as_told(key, command)?,
            "REMOVE_COMPONENT" => {
                let name = self.component_name(key, command.text("NAME")?)?;
                self.remove(key, Some(&name));
            }
            "PARAMETER" => {
                let owners = [Owner::Agent(key), Owner::Facts(key)].into_iter().chain(self.thinkers_of(key));
                self.set_parameter(&owners.collect::<Vec<_>>(), command)?;
            }
            "SET_FACT" => self.set_fact(key, command.text("NAME")?, command.text("VALUE")?)?,
            "GET_FACT" => self.report_facts(key, command.keys().text("NAME"))?,
            "SEND" => {
                let event_type = if command.keys().has("MIDI") { MIDI } else { MESSAGE };
                let actuator = self.stage.handlers_of(key, Role::Actuator, event_type).next();
                self.send(
                    actuator.ok_or_else(|| {
                        Error::new(format!("{} has no {event_type} actuator", quoted(&command.agent)))
                    })?,
                    command,
                )?;
            }
            _ => {
                if ["WALK", "ADD_WAYPOINT"].contains(&command.verb()) {
                    self.required_server(MOVEMENT)?;
                }
                let mut is_known = false;
                for thinker in self.thinkers[key].iter_mut().filter(|thinker| thinker.stay.is_here()) {
                    is_known |=
                        thinker.think(&mut self.stage, key, |reasoning, mind| reasoning.command(command, mind))?;
                }
                return if is_known { Ok(true) } else { self.obey_body(key, command) };
            }
        }
        Ok(true)
    }

    pub(super) fn obey_component(&mut self, key: usize, name: &str, command: &Command) -> Outcome {
        let name = self.component_name(key, name)?;
        let is_meant = |part: &Part, stay: Stay| part.name == name && stay.is_here();
        let handlers = &self.stage.handlers;
        let handler = self.stage.agents[key]
            .handlers
            .iter()
            .copied()
            .find(|id| is_meant(&handlers[id.0].part, handlers[id.0].stay));
        let thinker = self.thinkers[key].iter().position(|thinker| is_meant(&thinker.part, thinker.stay));
        match (command.verb(), handler, thinker) {
            ("PARAMETER", Some(id), _) => self.set_parameter(&[Owner::Handler(id)], command).map(|()| true),
            ("PARAMETER", _, Some(place)) => self.set_parameter(&[Owner::Thinker(key, place)], command).map(|()| true),
            (_, Some(id), _) if handlers[id.0].is(Role::Actuator, MOVEMENT) => self.obey_body(key, command),
            ("SEND", Some(id), _) if handlers[id.0].role == Role::Actuator => self.send(id, command).map(|()| true),
            (_, _, Some(place)) => self.thinkers[key][place]
                .think(&mut self.stage, key, |reasoning, mind| reasoning.command(command, mind)),
            _ => Ok(false),
        }
    }

    pub(super) fn obey_body(&mut self, key: usize, command: &Command) -> Outcome {
        let keys = command.keys();
        let seconds = keys.number("DUR", 0.0..=MAX_MAGNITUDE)?.unwrap_or(f64::INFINITY);
        let orders = match command.verb() {
            "WALK" if keys.has("POS") => vec![Order::Travel(command.vector("POS")?, command.seconds("TIME")?)],
            "WALK" if keys.has("VEL") => vec![Order::Walk(command.vector("VEL")?, seconds)],
            "WALK" => vec![Order::Accelerate(command.vector("ACC")?, seconds)],
            "TURN" => {
                let (spin, is_one_number) =
                    (command.vector("ANG_VEL")?, command.text("ANG_VEL")?.parse::<f64>().is_ok());
                vec![Order::Turn(if is_one_number { Vector::new(0.0, 0.0, spin.x) } else { spin }, seconds)]
            }
            "STOP" => vec![Order::Stop],
            "TRANSPORT" => match keys.number("HEADING", -MAX_MAGNITUDE..=MAX_MAGNITUDE)? {
                Some(degrees) => {
                    keys.vector("POS")?.map(Order::Transport).into_iter().chain([Order::Face(degrees)]).collect()
                }
                None => vec![Order::Transport(command.vector("POS")?)],
            },
            _ => return Ok(false),
        };
        self.required_server(MOVEMENT)?;
        if ["WALK", "STOP"].contains(&command.verb()) {
            self.thinkers[key].iter_mut().for_each(|thinker| thinker.reasoning.overruled());
        }
        orders.into_iter().for_each(|order| self.stage.order(key, order, self.now()));
        Ok(true)
    }
}
