//! From a world back to a file.

use super::World;
use crate::{
    Registry, Role,
    event_type::MOVEMENT,
    file::{AgentClass, AgentPlan, Part, Plan},
    limits::MAX_MAGNITUDE,
};

/// A world as it stood, ready to be saved.
pub struct Snapshot(Plan, Registry);

impl Snapshot {
    /// The text of a file that makes that world. `relocate` gives the name by which the file will find a sound.
    pub fn to_xml(&self, relocate: &dyn Fn(&str) -> String) -> String {
        self.0.write(&self.1, relocate)
    }
}

impl World {
    /// The world as it now stands. What it went on without, for want of its class, is kept.
    pub fn snapshot(&self) -> Snapshot {
        let mut plan = Plan { obstacles: self.stage.space.obstacles.clone(), ..self.plan.clone() };
        plan.laws.splice(..0, self.laws.iter().cloned());
        plan.servers.splice(..0, self.servers.iter().map(|slot| slot.part.clone()));
        plan.agents.retain(|skipped| !self.names.contains_key(&skipped.part.name));
        self.oldest_first().into_iter().for_each(|key| self.save_agent(key, &mut plan));
        Snapshot(plan, self.registry.clone())
    }

    /// An agent that its class can no longer describe gets a class of its own.
    fn save_agent(&self, key: usize, plan: &mut Plan) {
        let agent = &self.stage.agents[key];
        let (mut part, class) = (agent.part.clone(), self.class(&agent.part.class).unwrap_or_default());
        part.parameters.set("POSITION", agent.body.position.map(|metres| metres.clamp(-MAX_MAGNITUDE, MAX_MAGNITUDE)));
        if agent.body.heading() != 0.0 || part.parameters.has("HEADING") {
            part.parameters.set("HEADING", agent.body.heading());
        }
        let mut components = self.saved_components(key);
        let unknown = class.components.iter().filter(|part| self.registry.component(&part.class).is_none());
        components.extend(unknown.filter(|part| self.components(key).all(|it| it.name != part.name)).cloned());

        // An ARG_COMP can add to a component's parameters, but not change them.
        let additions = |now: &Part| {
            let given = class.components.iter().find(|given| (&given.name, &given.class) == (&now.name, &now.class))?;
            let is_unchanged = given.parameters.unlike(&now.parameters).names().next().is_none();
            is_unchanged.then(|| (now.name.clone(), now.parameters.unlike(&given.parameters)))
        };
        let usual_facts = &class.knowledge.parameters;
        let is_usual =
            components.len() == class.components.len() && agent.facts.names().all(|fact| usual_facts.has(fact));
        let saved = match components.iter().map(additions).collect::<Option<_>>().filter(|_| is_usual) {
            Some(components) => {
                part.parameters = part.parameters.unlike(&class.part.parameters);
                AgentPlan { part, facts: agent.facts.unlike(usual_facts), components }
            }
            None => {
                let mut names = (1..).map(|number| format!("{}_class_{number}", part.name));
                part.class = names.find(|name| !plan.classes.contains_key(name)).unwrap_or_default();
                let (own, knowledge) =
                    (Part::new(&part.class, "ensemble.MusicalAgent", []), Part::new("", "", agent.facts.clone()));
                plan.classes.insert(part.class.clone(), AgentClass { part: own, knowledge, components });
                AgentPlan { part, ..AgentPlan::default() }
            }
        };
        plan.agents.push(saved);
    }

    fn saved_components(&self, key: usize) -> Vec<Part> {
        let (agent, mut parts) = (&self.stage.agents[key], Vec::new());
        for handler in
            agent.handlers.iter().map(|id| &self.stage.handlers[id.0]).filter(|handler| handler.stay.is_here())
        {
            let mut part = handler.part.clone();
            if handler.is(Role::Actuator, MOVEMENT) {
                agent.body.save(&mut part.parameters, self.now());
            }
            parts.push(part);
        }
        for thinker in self.thinkers[key].iter().filter(|thinker| thinker.stay.is_here()) {
            let mut part = thinker.part.clone();
            thinker.reasoning.save(&mut part.parameters, self.now());
            parts.push(part);
        }
        parts
    }
}
