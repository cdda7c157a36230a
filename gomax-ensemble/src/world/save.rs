//! From a world back to a file.
//!
//! A snapshot is taken between two blocks of sound, so it shares what is as it was made and copies only the state.
//! Comparing agents with their classes and making text of numbers are left to [`Snapshot::to_xml`].

use std::{collections::HashSet, ops::Range, panic::UnwindSafe, sync::Arc};

use super::World;
use crate::{
    Body, DeferredSave, Parameters, Registry, Role,
    event_type::MOVEMENT,
    file::{AgentClass, AgentPlan, Part, Plan},
    limits::MAX_MAGNITUDE,
};

/// A world as it stood, ready to be saved.
pub struct Snapshot {
    /// Of agents it has only those whose class is unknown.
    plan: Plan,
    registry: Registry,
    now: f64,
    /// Oldest first.
    agents: Vec<AgentState>,
    /// Those of all agents, in two lists, which saves allocating for each agent.
    handlers: Vec<HandlerState>,
    thinkers: Vec<ThinkerState>,
}

// Nothing changes it once it is made.
impl UnwindSafe for Snapshot {}

struct AgentState {
    part: Arc<Part>,
    facts: Parameters,
    body: Body,
    /// Where its components are in the snapshot's lists.
    handlers: Range<usize>,
    thinkers: Range<usize>,
}

struct HandlerState {
    part: Arc<Part>,
    is_legs: bool,
}

struct ThinkerState {
    part: Arc<Part>,
    /// Those of the part, as its reasoning's `save` has changed them.
    parameters: Parameters,
    deferred: Option<DeferredSave>,
}

impl World {
    /// The world as it now stands. What it went on without, for want of its class, is kept.
    ///
    /// This is quick, and leaves the work to [`Snapshot::to_xml`], which may run on another thread.
    pub fn snapshot(&self) -> Snapshot {
        let mut plan = Plan { obstacles: self.stage.space.obstacles.clone(), ..self.plan.clone() };
        plan.laws.splice(..0, self.laws.iter().cloned());
        plan.servers.splice(..0, self.servers.iter().map(|slot| slot.part.clone()));
        let mut snapshot = Snapshot {
            plan,
            registry: self.registry.clone(),
            now: self.now(),
            agents: Vec::with_capacity(self.names.len()),
            handlers: Vec::with_capacity(self.stage.handlers.len()),
            thinkers: Vec::with_capacity(self.thinkers.iter().map(Vec::len).sum()),
        };
        for key in self.oldest_first() {
            self.copy_agent(key, &mut snapshot);
        }
        snapshot
    }

    fn copy_agent(&self, key: usize, snapshot: &mut Snapshot) {
        let Snapshot { agents, handlers, thinkers, now, .. } = snapshot;
        let (agent, first_handler, first_thinker) = (&self.stage.agents[key], handlers.len(), thinkers.len());
        for id in &agent.handlers {
            let handler = &self.stage.handlers[id.0];
            if handler.stay.is_here() {
                let is_legs = handler.is(Role::Actuator, MOVEMENT);
                handlers.push(HandlerState { part: handler.part.clone(), is_legs });
            }
        }
        for thinker in self.thinkers[key].iter().filter(|thinker| thinker.stay.is_here()) {
            let mut parameters = thinker.part.parameters.clone();
            thinker.reasoning.save(&mut parameters, *now);
            let deferred = thinker.reasoning.save_deferred(*now);
            thinkers.push(ThinkerState { part: thinker.part.clone(), parameters, deferred });
        }
        agents.push(AgentState {
            part: agent.part.clone(),
            facts: agent.facts.clone(),
            body: agent.body.clone(),
            handlers: first_handler..handlers.len(),
            thinkers: first_thinker..thinkers.len(),
        });
    }
}

impl Snapshot {
    /// The text of a file that makes that world. `relocate` gives the name by which the file will find a sound.
    pub fn to_xml(&self, relocate: &dyn Fn(&str) -> String) -> String {
        let mut plan = self.plan.clone();
        let names: HashSet<_> = self.agents.iter().map(|agent| &agent.part.name).collect();
        Arc::make_mut(&mut plan.agents).retain(|skipped| !names.contains(&skipped.part.name));
        for agent in &self.agents {
            self.save_agent(agent, &mut plan);
        }
        plan.write(&self.registry, relocate)
    }

    /// An agent that its class can no longer describe gets a class of its own.
    fn save_agent(&self, agent: &AgentState, plan: &mut Plan) {
        let (mut part, class) = (Part::clone(&agent.part), self.plan.class(&agent.part.class).unwrap_or_default());
        part.parameters.set("POSITION", agent.body.position.map(|metres| metres.clamp(-MAX_MAGNITUDE, MAX_MAGNITUDE)));
        if agent.body.heading() != 0.0 || part.parameters.has("HEADING") {
            part.parameters.set("HEADING", agent.body.heading());
        }
        let mut components = self.saved_components(agent);
        for unknown in class.components.iter().filter(|part| self.registry.component(&part.class).is_none()) {
            if components.iter().all(|it| it.name != unknown.name) {
                components.push(unknown.clone());
            }
        }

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
                let class = AgentClass { part: own, knowledge, components };
                Arc::make_mut(&mut plan.classes).insert(part.class.clone(), class);
                AgentPlan { part, ..AgentPlan::default() }
            }
        };
        Arc::make_mut(&mut plan.agents).push(saved);
    }

    fn saved_components(&self, agent: &AgentState) -> Vec<Part> {
        let mut parts = Vec::new();
        for handler in &self.handlers[agent.handlers.clone()] {
            let mut part = Part::clone(&handler.part);
            if handler.is_legs {
                agent.body.save(&mut part.parameters, self.now);
            }
            parts.push(part);
        }
        for thinker in &self.thinkers[agent.thinkers.clone()] {
            let mut part = Part { parameters: thinker.parameters.clone(), ..Part::clone(&thinker.part) };
            if let Some(save) = &thinker.deferred {
                save(&mut part.parameters);
            }
            parts.push(part);
        }
        parts
    }
}
