//! From a plan to a world.

use std::{collections::BTreeSet, sync::Arc};

use gomax_dsp::{Instructions, delay::SPAN};
use gomax_text::suggest::quoted;
use rand_core::SeedableRng;
use rand_pcg::Pcg64;

use super::{Report, Settings, World, usable};
use crate::{
    Error, Stage,
    clock::{Clock, Pulse},
    event_type::MOVEMENT,
    file::{Part, Plan},
    movement::Obstacle,
    registry::{self, GENERATOR_ACTUATOR},
};

const NEWTON: &str = "ensemble.movement.MovementLaw";
const USUAL_SERVERS: [&str; 4] =
    ["audio.AudioEventServer", "movement.MovementEventServer", "router.MessageEventServer", "router.MidiEventServer"];

impl World {
    /// A world with no agent, and a server for each built-in type of event.
    pub fn new(settings: Settings) -> Self {
        let mut world = Self::bare(Plan::default(), settings);
        let server = |class| Part::new("", &format!("ensemble.{class}"), []);
        world.plan.servers = USUAL_SERVERS.map(server).into();
        // Only a class of one's own that has taken a built-in name could refuse.
        if let Err(error) = world.populate() {
            world.stage.warn(error.message);
        }
        world
    }

    /// The world that an XML file describes. What it goes on without is in its first [`Self::reports`].
    pub fn read(file: &[u8], settings: Settings) -> Result<Self, Error> {
        let mut world = Self::bare(Plan::read(file)?, settings);
        world.stage.reports.extend(world.missing_classes().into_iter().map(Report::MissingClass));
        world.populate()?;
        world.unserved_types().into_iter().for_each(|event_type| world.warn_of_no_server(&event_type));
        Ok(world)
    }

    fn bare(plan: Plan, settings: Settings) -> Self {
        let stage = Stage {
            clock: Clock { sample_rate: usable(settings.sample_rate), ticks: 0 },
            space: Default::default(),
            laws: Vec::new(),
            agents: Default::default(),
            handlers: Default::default(),
            shelf: Default::default(),
            dice: Pcg64::seed_from_u64(settings.seed),
            instructions: Instructions::best(),
            flight: 0.0,
            remembered: 0.0,
            own_gain: 0.0,
            inputs: vec![[0.0; SPAN]; settings.inputs],
            outputs: vec![[0.0; SPAN]; settings.outputs],
            outputs_used: 0,
            reports: Vec::new(),
            has_news: false,
            has_deliveries: false,
        };
        Self {
            stage,
            registry: settings.registry,
            plan,
            laws: Vec::new(),
            servers: Vec::new(),
            thinkers: Vec::new(),
            names: Default::default(),
            leaving: Default::default(),
            made: 0,
            named: 0,
            turn: None,
            levels: Some(Pulse::default()),
            filled: 0,
        }
    }

    /// Makes what the plan describes, and leaves in it what has no known class.
    fn populate(&mut self) -> Result<(), Error> {
        self.configure_turns()?;
        self.stage.space.configure(&self.plan.world.parameters)?;
        self.stage.space.obstacles = std::mem::take(&mut self.plan.obstacles);
        Obstacle::join_all(&mut self.stage.space.obstacles);
        self.stage.reports.extend(self.stage.space.obstacles.iter().map(Report::of_obstacle));

        if !self.plan.laws.iter().any(|law| registry::names(&law.class, &NEWTON["ensemble.".len()..])) {
            self.plan.laws.insert(0, Part::new("", NEWTON, []));
        }
        for part in std::mem::take(&mut self.plan.laws) {
            match self.registry.law(&part.class) {
                Some(mut law) => {
                    law.configure(&part.parameters).map_err(|error| error.at(part.line))?;
                    self.stage.laws.push(law);
                    self.laws.push(part);
                }
                None => self.plan.laws.push(part),
            }
        }
        for part in std::mem::take(&mut self.plan.servers) {
            match self.registry.server(&part.class) {
                Some(server) => {
                    self.server_of(server.event_type()).into_iter().for_each(|earlier| self.remove_server(earlier));
                    self.add_server(server, part)?;
                }
                None => self.plan.servers.push(part),
            }
        }
        for agent in Arc::unwrap_or_clone(std::mem::take(&mut self.plan.agents)) {
            match self.plan.class(&agent.part.class) {
                Some(class) => self.create(agent, class)?,
                None => Arc::make_mut(&mut self.plan.agents).push(agent),
            }
        }
        Ok(())
    }

    pub(super) fn configure_turns(&mut self) -> Result<(), Error> {
        let is = |name, value| self.plan.global.text(name).is_some_and(|text| text.eq_ignore_ascii_case(value));
        let parameters = &self.plan.environment.parameters;
        // No agent is ever late, so there is no waiting to choose.
        parameters.text("WAIT_ALL_AGENTS");
        let seconds = parameters.number("WAIT_TIME_TURN", 0.0..=1e9)?.unwrap_or(100.0) / 1000.0;
        self.turn =
            (is("PROCESS_MODE", "BATCH") && is("CLOCK_MODE", "CLOCK_USER")).then_some((seconds, Pulse::default()));
        Ok(())
    }

    /// The types of sensors and actuators that no server carries, unless one of an unknown class may be meant to.
    fn unserved_types(&self) -> BTreeSet<String> {
        let types = self.stage.handlers.iter().map(|(_, handler)| &handler.event_type);
        // Legs still have a use: they show an agent in the view.
        let is_unserved = |event_type: &&String| *event_type != MOVEMENT && self.server_of(event_type).is_none();
        types.filter(|_| self.plan.servers.is_empty()).filter(is_unserved).cloned().collect()
    }

    pub(super) fn warn_of_no_server(&mut self, event_type: &str) {
        let event_type = quoted(event_type);
        self.stage
            .warn(format!("no server carries events of the type {event_type}; check each EVENT_TYPE, or add one"));
    }

    /// Every class that the plan names and the registry lacks.
    fn missing_classes(&self) -> BTreeSet<String> {
        let (plan, registry) = (&self.plan, &self.registry);
        let components = || plan.classes.values().flat_map(|class| &class.components);
        let knowledge = plan.classes.values().map(|class| &class.knowledge);
        let is_component =
            |class: &str| registry.component(class).is_some() && !registry::names(class, GENERATOR_ACTUATOR);
        let parts =
            ([&plan.environment, &plan.world]
                .into_iter()
                .chain(knowledge)
                .filter(|part| !registry::is_plain(&part.class)))
            .chain(plan.laws.iter().filter(|part| registry.law(&part.class).is_none()))
            .chain(plan.servers.iter().filter(|part| registry.server(&part.class).is_none()))
            .chain(components().filter(|part| !is_component(&part.class)))
            .chain(
                plan.classes
                    .values()
                    .map(|class| &class.part)
                    .filter(|part| registry::built_in_agent(&part.class).is_none()),
            )
            .chain(plan.agents.iter().map(|agent| &agent.part).filter(|part| {
                !plan.classes.contains_key(&part.class) && registry::built_in_agent(&part.class).is_none()
            }));
        let helpers = components()
            .chain(&plan.servers)
            .flat_map(|part| ["COMM", "MEMORY_CLASS"].map(|key| part.parameters.text(key)));
        let helpers = helpers.flatten().filter(|class| !registry::is_plain(class));
        parts.map(|part| part.class.as_str()).chain(helpers).map(String::from).collect()
    }
}
