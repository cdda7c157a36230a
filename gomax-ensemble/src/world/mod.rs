//! A running world.

mod agents;
mod components;
mod dispatch;
mod errands;
mod load;
mod obey;
mod obey_agent;
mod parameter;
mod reports;
mod save;
mod servers;
mod settings;
mod tick;

use std::collections::{HashMap, VecDeque};

use gomax_dsp::{Instructions, delay::SPAN};
use gomax_text::{composed, same_name};
use rand_core::SeedableRng;
use rand_pcg::Pcg64;
pub use reports::Report;
pub(crate) use reports::Shown;
pub use save::Snapshot;
pub use settings::Settings;

use crate::{Body, DiscardedSounds, Error, Order, Recording, Registry, Stage, Vector, clock::Pulse, file::Plan};

/// Agents, and the space, the laws and the servers between them.
pub struct World {
    stage: Stage,
    registry: Registry,
    /// Its classes and parameters. Of agents, laws and servers it keeps only those whose class is unknown.
    plan: Plan,
    /// What each of the stage's laws was made from.
    laws: Vec<crate::file::Part>,
    servers: Vec<servers::Server>,
    /// By the key of their agent.
    thinkers: Vec<Vec<components::Thinker>>,
    names: HashMap<String, usize>,
    /// The agents that have a component on its way out, oldest first.
    leaving: VecDeque<usize>,
    /// How many agents have been made, and how many names made up.
    made: u64,
    named: u64,
    /// The seconds of a turn, in a world that runs in turns.
    turn: Option<(f64, Pulse)>,
    levels: Option<Pulse>,
    /// So many samples of the next tick have come in.
    filled: usize,
}

impl World {
    /// The samples by which sound is later than its distance makes it, at any block size.
    pub const LATENCY: usize = 2 * SPAN - 1;

    /// The seconds for which it has run.
    pub fn now(&self) -> f64 {
        self.stage.now()
    }

    /// How many outputs it takes to hear all that its agents have been mapped to.
    pub fn outputs_used(&self) -> usize {
        self.stage.outputs_used
    }

    /// The body of the agent of this name.
    pub fn body(&self, name: &str) -> Option<&Body> {
        Some(&self.stage.agents[self.find(name).ok()?].body)
    }

    /// The names and bodies of its agents, oldest first.
    pub fn bodies(&self) -> impl Iterator<Item = (&str, &Body)> {
        self.oldest_first().into_iter().map(|key| &self.stage.agents[key]).map(|agent| (&*agent.part.name, &agent.body))
    }

    /// Has an agent jump, with or without a movement server. A jump to where it is does nothing.
    pub fn transport(&mut self, name: &str, place: Vector) -> Result<(), Error> {
        let key = self.find(name)?;
        if !place.is_within_limits() {
            return Err(Error::limit(crate::limits::MAX_MAGNITUDE, "metres from the origin"));
        }
        if self.stage.agents[key].body.position != place {
            self.stage.order(key, Order::Transport(place), self.now());
        }
        Ok(())
    }

    /// The names of the sound files that reasonings have asked for since the last call.
    pub fn wanted_sounds(&mut self) -> Vec<String> {
        self.stage.shelf.take_wanted()
    }

    /// The names of all the sound files that it plays or keeps.
    pub fn sounds(&self) -> impl Iterator<Item = &str> {
        self.stage.shelf.names()
    }

    /// Hands over one of the [`Self::wanted_sounds`]. Until then it is silent.
    pub fn supply_sound(&mut self, name: &str, recording: Recording) {
        self.stage.shelf.supply(name, recording, self.stage.sample_rate());
    }

    /// The sounds that it has evicted or replaced since the last call, to be dropped where that holds up no audio.
    /// This never allocates or frees.
    ///
    /// Ask after each [`Self::command`] and [`Self::supply_sound`]. Only about as many sounds wait as the world has
    /// held at once; it frees any further ones itself.
    pub fn take_discarded_sounds(&mut self) -> Option<DiscardedSounds> {
        self.stage.shelf.take_discarded()
    }

    /// Whether a class of its file gives this value to a fact or an `ARG`, as it would the name of a sound.
    pub fn declares(&self, value: &str) -> bool {
        let mut parts =
            self.plan.classes.values().flat_map(|class| class.components.iter().chain([&class.part, &class.knowledge]));
        parts.any(|part| part.parameters.entries().any(|(_, entry)| *entry.value == *value))
    }

    /// Makes all that is random from here on follow from `seed`. Before the first tick, that includes places.
    pub fn set_seed(&mut self, seed: u64) {
        self.stage.dice = Pcg64::seed_from_u64(seed);
        if self.stage.clock.ticks == 0 {
            self.oldest_first().into_iter().for_each(|key| self.restart_agent(key));
        }
    }

    /// Chooses the instructions of its inner loops.
    pub fn set_instructions(&mut self, instructions: Instructions) {
        self.stage.instructions = instructions;
    }

    /// Goes on at another rate, with its sound under way. This allocates, and may take long.
    pub fn set_sample_rate(&mut self, sample_rate: f64) {
        let (old, sample_rate) = (self.stage.clock, usable(sample_rate));
        if sample_rate == old.sample_rate {
            return;
        }
        let clock = old.at_rate(sample_rate);
        self.stage.clock = clock;
        self.stage.shelf.fit(sample_rate);
        for memory in self.stage.handlers.iter_mut().filter_map(|(_, handler)| handler.audio_mut()) {
            memory.refit(memory.reach()[0], sample_rate, clock.ticks - old.ticks);
        }
        let outcomes: Vec<_> = self.oldest_first().into_iter().map(|key| self.configure_thinkers(key)).collect();
        for error in outcomes.into_iter().chain([self.configure_servers()]).filter_map(Result::err) {
            self.stage.warn(error.message);
        }
    }

    /// The key of the agent of this name, or else of the oldest whose name differs only in how its accents are encoded,
    /// or else in letter case.
    fn find(&self, name: &str) -> Result<usize, Error> {
        let oldest = |is_alike: &dyn Fn(&str) -> bool| {
            let alike = self.names.iter().filter(|(other, _)| is_alike(other));
            alike.map(|(_, key)| key).min_by_key(|&&key| self.stage.agents[key].serial)
        };
        let alike = || {
            let wanted: String = composed(name).chars().flat_map(char::to_lowercase).collect();
            oldest(&|other| same_name(other, name))
                .or_else(|| oldest(&|other| composed(other).chars().flat_map(char::to_lowercase).eq(wanted.chars())))
        };
        let unknown = || Error::unknown("agent", name, self.bodies().map(|(name, _)| name));
        self.names.get(name).or_else(alike).copied().ok_or_else(unknown)
    }

    fn has_agent(&self, name: &str) -> bool {
        self.names.contains_key(name) || !name.is_ascii() && self.names.keys().any(|other| same_name(other, name))
    }

    fn oldest_first(&self) -> Vec<usize> {
        // The slab is nearly in order already, which makes the sort quick.
        let mut keys = Vec::with_capacity(self.names.len());
        keys.extend(self.stage.agents.iter().filter(|(_, agent)| agent.is_here).map(|(key, _)| key));
        keys.sort_by_key(|&key| self.stage.agents[key].serial);
        keys
    }
}

fn usable(sample_rate: f64) -> f64 {
    if sample_rate.is_nan() { gomax_dsp::limits::USUAL_SAMPLE_RATE } else { sample_rate.clamp(100.0, 3_072_000.0) }
}
