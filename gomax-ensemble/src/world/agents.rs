//! Agents that come and go.

use std::sync::Arc;

use gomax_text::find_name;

use super::{Report, Shown, World};
use crate::{
    Body, Error, Order,
    error::at_most,
    file::{AgentClass, AgentPlan, Part, Plan, supersede},
    limits::{MAX_AGENTS, MAX_MAGNITUDE},
    registry::{Component, built_in_agent},
    stage::{Agent, fraction},
};

/// So many agents may be fading out at once. One more cuts the oldest short.
const MOST_LEAVING: usize = 64;

impl Plan {
    /// A class of the file on top of the built-in one that it names, or a built-in one alone.
    pub(super) fn class(&self, name: &str) -> Option<AgentClass> {
        let Some(own) = self.classes.get(name) else { return built_in_agent(name) };
        let mut class = AgentClass { part: own.part.clone(), ..built_in_agent(&own.part.class)? };
        class.knowledge.parameters = class.knowledge.parameters.under(&own.knowledge.parameters);
        own.components.iter().for_each(|part| supersede(&mut class.components, part.clone(), |a, b| a.name == b.name));
        Some(class)
    }
}

impl World {
    /// Makes an agent whole, or not at all.
    pub(super) fn create(&mut self, plan: AgentPlan, class: AgentClass) -> Result<(), Error> {
        let (name, line) = (plan.part.name.clone(), plan.part.line);
        at_most(self.names.len() + 1, MAX_AGENTS, "agents")?;
        let mut facts = class.knowledge.parameters;
        for (fact, entry) in plan.facts.entries().filter(|(fact, _)| facts.has(fact)).collect::<Vec<_>>() {
            let mut entry = entry.clone();
            entry.is_public |= facts.is_public(fact);
            facts.insert(fact, entry)?;
        }
        self.made += 1;
        let key = self.stage.agents.insert(Agent {
            part: Arc::new(Part { parameters: class.part.parameters.under(&plan.part.parameters), ..plan.part }),
            serial: self.made,
            facts,
            body: Body::new(Default::default()),
            handlers: Vec::new(),
            is_here: true,
            has_moved: false,
            peaks: [0.0; 2],
            shown: Shown::default(),
        });
        self.thinkers.resize_with(self.thinkers.len().max(key + 1), Vec::new);

        // Reasonings look for their sensors and actuators, so those come first.
        let mut components: Vec<_> = class
            .components
            .into_iter()
            .filter_map(|part| Some((self.registry.component(&part.class)?, part)))
            .collect();
        components.sort_by_key(|(kind, _)| matches!(kind, Component::Reasoning(_)));
        let reports = self.stage.reports.len();
        let outcome = self.place(key).and_then(|()| self.configure_agent(key)).and_then(|()| {
            components.into_iter().try_for_each(|(kind, mut part)| {
                if let Some(name) = find_name(&part.name, plan.components.keys().map(String::as_str)) {
                    part.parameters = plan.components[name].under(&part.parameters);
                }
                self.add_component(key, kind, part)
            })
        });
        if let Err(error) = outcome {
            self.dismiss(key, None);
            self.purge(key, true);
            self.stage.reports.truncate(reports);
            return Err(error.within(&name).at(line));
        }
        self.names.insert(name, key);
        Ok(())
    }

    /// Puts an agent where its `ARG`s say.
    fn place(&mut self, key: usize) -> Result<(), Error> {
        let parameters = &self.stage.agents[key].part.parameters;
        let heading = parameters.number("HEADING", -MAX_MAGNITUDE..=MAX_MAGNITUDE)?.unwrap_or(0.0);
        let position = match self.is_placed_at_random(key) {
            true => self.stage.space.random_place(|| fraction(&mut self.stage.dice)),
            false => parameters.vector("POSITION")?.unwrap_or_default(),
        };
        [Order::Face(heading), Order::Transport(position)]
            .into_iter()
            .for_each(|order| self.stage.order(key, order, self.now()));
        // That is no move to tell of.
        self.stage.agents[key].shown.place = None;
        Ok(())
    }

    fn is_placed_at_random(&self, key: usize) -> bool {
        self.stage.agents[key].part.parameters.text("POSITION").is_some_and(|text| text.eq_ignore_ascii_case("random"))
    }

    pub(super) fn configure_agent(&mut self, key: usize) -> Result<(), Error> {
        let agent = &mut self.stage.agents[key];
        agent.body.radius = agent.part.parameters.number("RADIUS", 0.0..=MAX_MAGNITUDE)?.unwrap_or(0.25);
        agent.shown.is_receiver =
            agent.part.parameters.choice("ICON", &[("src", false), ("rcv", true)])?.unwrap_or(false);
        self.configure_thinkers(key)
    }

    /// Draws again all that was drawn when it was made, in the same order.
    pub(super) fn restart_agent(&mut self, key: usize) {
        if self.is_placed_at_random(key) {
            let place = self.stage.space.random_place(|| fraction(&mut self.stage.dice));
            let body = &mut self.stage.agents[key].body;
            (body.position, body.before.position) = (place, place);
            self.stage.tell_of_move(key);
        }
        for thinker in &mut self.thinkers[key] {
            thinker.reasoning.finalit();
            thinker.think(&mut self.stage, key, |reasoning, mind| reasoning.init(mind));
        }
    }

    /// Lets one component of an agent fade out, or with no name the agent and all it has.
    pub(super) fn remove(&mut self, key: usize, component: Option<&str>) {
        let agent = &self.stage.agents[key];
        if component.is_none() {
            self.names.remove(&agent.part.name);
            self.stage.reports.push(Report::Removed(agent.part.name.clone()));
        }
        self.dismiss(key, component);
        if !self.purge(key, false) && !self.leaving.contains(&key) {
            self.leaving.push_back(key);
        }
        while self.leaving.len() > MOST_LEAVING {
            self.purge(self.leaving[0], true);
        }
    }

    fn dismiss(&mut self, key: usize, component: Option<&str>) {
        let (now, agent) = (self.now(), &mut self.stage.agents[key]);
        agent.is_here &= component.is_some();
        let is_meant = |part: &Part| component.is_none_or(|name| name == part.name);
        for id in &agent.handlers {
            let handler = &mut self.stage.handlers[id.0];
            handler.stay.end_if(is_meant(&handler.part), now);
        }
        self.thinkers[key].iter_mut().for_each(|thinker| thinker.stay.end_if(is_meant(&thinker.part), now));
    }
}
