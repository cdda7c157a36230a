//! The server that moves bodies.

use super::collisions::Crowd;
use crate::{Content, Error, EventServer, HandlerId, Order, Role, Stage, event_type::MOVEMENT, limits::MAX_AGENTS};

#[derive(Default)]
pub(crate) struct MovementServer {
    crowd: Crowd,
    legs: Vec<HandlerId>,
}

impl EventServer for MovementServer {
    fn event_type(&self) -> &str {
        MOVEMENT
    }

    fn init(&mut self, _: &mut Stage) {
        self.crowd.make_room(MAX_AGENTS);
    }

    fn register(&mut self, id: HandlerId, stage: &mut Stage) -> Result<(), Error> {
        let handler = &stage.handlers[id.0];
        if handler.role == Role::Actuator {
            let (parameters, agent) = (&handler.part.parameters, handler.agent);
            let (velocity, acceleration) = (parameters.vector("VEL")?, parameters.vector("ACC")?);
            let duration = |name| parameters.number(name, 0.0..=f64::MAX).map(|given| given.unwrap_or(f64::INFINITY));
            let (seconds, spin_seconds) = (duration("DUR")?, duration("ANG_DUR")?);
            let walk = velocity.filter(|_| parameters.is_on("STEADY")).map(|velocity| Order::Walk(velocity, seconds));
            let walk = parameters.vector("TO")?.map(|goal| Order::Travel(goal, seconds)).or(walk);
            let turn = parameters.vector("ANG_VEL")?.map(|spin| Order::Turn(spin, spin_seconds));
            if let Some(velocity) = velocity {
                stage.agents[agent].body.velocity = stage.space.fit(velocity);
            }
            for order in walk.or(acceleration.map(|drive| Order::Accelerate(drive, seconds))).into_iter().chain(turn) {
                stage.order(agent, order, stage.now());
            }
            self.legs.push(id);
        }
        Ok(())
    }

    fn deregister(&mut self, id: HandlerId, _: &mut Stage) {
        self.legs.retain(|&other| other != id);
    }

    fn tick(&mut self, stage: &mut Stage) {
        for &legs in &self.legs {
            while let Some(event) = stage.take(legs) {
                if let Content::Move(order) = event.content {
                    stage.order(stage.handlers[legs.0].agent, order, event.time);
                }
            }
        }
        let times = [stage.clock.now(), stage.clock.next()];
        for (_, agent) in &mut stage.agents {
            let body = &mut agent.body;
            body.before = body.pose();
            body.advance(times, &mut stage.laws);
            // A law of one's own may lose its way.
            if !body.position.dot(body.position).is_finite() {
                body.position = body.before.position;
                body.halt();
            }
            body.position = stage.space.fit(body.position);
        }
        if stage.space.has_collisions {
            self.crowd.block(&mut stage.agents, &stage.space.obstacles);
        }
        for (_, agent) in &mut stage.agents {
            let body = &mut agent.body;
            agent.has_moved |=
                body.position != body.before.position || body.pose().orientation != body.before.orientation;
            body.shift(stage.space.way_back(body.position));
        }
    }

    fn finalit(&mut self, stage: &mut Stage) {
        stage.agents.iter_mut().for_each(|(_, agent)| agent.body.before = agent.body.pose());
    }

    fn process(&mut self, stage: &mut Stage) {
        for key in 0..stage.agents.capacity() {
            if stage.agents.get(key).is_some_and(|agent| agent.has_moved) {
                stage.tell_of_move(key);
            }
        }
    }
}
