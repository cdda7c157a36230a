//! Sensors and actuators.

use std::sync::Arc;

use crate::{
    AudioMemory, Error, EventMemory, Parameters, Vector,
    clock::{Clock, Stay},
    file::Part,
    limits::MAX_DELAY,
};

/// The types of event that the built-in servers carry.
pub mod event_type {
    /// Sound.
    pub const AUDIO: &str = "AUDIO";
    /// Orders to move, and news of moving.
    pub const MOVEMENT: &str = "MOVEMENT";
    /// Words.
    pub const MESSAGE: &str = "MESSAGE";
    /// MIDI messages of up to three bytes.
    pub const MIDI: &str = "MIDI";
}

/// The events that one memory holds. Movement needs fewer.
pub(crate) const EVENTS: usize = 512;

/// Stands for a sensor or an actuator, for as long as that exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HandlerId(pub(crate) usize);

/// Which way events go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// From the world to the agent.
    Sensor,
    /// From the agent to the world.
    Actuator,
}

/// How an ear hears directions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Hearing {
    Plain,
    /// From the two sides of a sphere of this radius.
    Head(f64),
    /// In this many Ambisonic channels.
    Field(usize),
}

#[derive(Debug)]
pub(crate) enum Memory {
    Audio(AudioMemory),
    Events(EventMemory),
}

#[derive(Debug)]
pub(crate) struct Handler {
    pub part: Arc<Part>,
    pub agent: usize,
    pub role: Role,
    pub event_type: String,
    /// From the agent, in its own frame.
    pub offset: Vector,
    pub hearing: Hearing,
    pub memory: Memory,
    pub stay: Stay,
    /// Whether sound of a mouth that has left may still be under way.
    pub lingers: bool,
    /// Whether a reasoning has asked for it. The messages of other sensors go to the patch.
    pub is_claimed: bool,
}

impl Handler {
    /// A mouth remembers at least the `flight` of its sound.
    pub fn new(part: Arc<Part>, agent: usize, role: Role, clock: Clock, flight: f64) -> Result<Self, Error> {
        let parameters = &part.parameters;
        let (event_type, hearing) = Self::kind(parameters, role)?;
        let past = parameters.number("MEMORY_PAST", 0.0..=MAX_DELAY)?.unwrap_or(1.0);
        let future = parameters.number("MEMORY_FUTURE", 0.0..=MAX_DELAY)?.unwrap_or(1.0);
        let audio = |reach, tick| Memory::Audio(AudioMemory::new(hearing.channels(), reach, clock.sample_rate, tick));
        let memory = match (event_type.as_str(), role) {
            (event_type::AUDIO, Role::Sensor) => audio([past, 0.0], clock.ticks - 1),
            (event_type::AUDIO, Role::Actuator) => audio([past.max(flight), future], clock.ticks),
            (event_type::MOVEMENT, _) => Memory::Events(EventMemory::new(64, past)),
            _ => Memory::Events(EventMemory::new(EVENTS, past)),
        };
        let (offset, stay) = (Self::offset(parameters)?, Stay::new(clock));
        Ok(Self { part, agent, role, event_type, offset, hearing, memory, stay, lingers: false, is_claimed: false })
    }

    /// Its type of event, and how it hears.
    pub fn kind(parameters: &Parameters, role: Role) -> Result<(String, Hearing), Error> {
        let event_type = parameters.text("EVENT_TYPE").unwrap_or("DUMMY").to_uppercase();
        Ok((event_type, if role == Role::Sensor { Hearing::new(parameters)? } else { Hearing::Plain }))
    }

    pub fn offset(parameters: &Parameters) -> Result<Vector, Error> {
        let [usual, other] = ["POSITION", "RELATIVE_POSITION"].map(|name| parameters.vector(name));
        Ok(other?.or(usual?).unwrap_or_default())
    }

    pub fn is(&self, role: Role, event_type: &str) -> bool {
        self.role == role && self.event_type == event_type && self.stay.is_here()
    }

    /// Whether its events go out to the patch.
    pub fn is_the_patchs(&self) -> bool {
        self.role == Role::Sensor && !self.is_claimed && self.event_type != event_type::MOVEMENT
    }

    #[inline]
    pub fn audio(&self) -> Option<&AudioMemory> {
        if let Memory::Audio(memory) = &self.memory { Some(memory) } else { None }
    }

    #[inline]
    pub fn audio_mut(&mut self) -> Option<&mut AudioMemory> {
        if let Memory::Audio(memory) = &mut self.memory { Some(memory) } else { None }
    }

    #[inline]
    pub fn events_mut(&mut self) -> Option<&mut EventMemory> {
        if let Memory::Events(memory) = &mut self.memory { Some(memory) } else { None }
    }

    /// The seconds of sound that it holds, in all channels.
    pub fn seconds(&self) -> f64 {
        self.audio().map_or(0.0, |memory| memory.channels() as f64 * memory.reach().iter().sum::<f64>())
    }
}

impl Hearing {
    fn new(parameters: &Parameters) -> Result<Self, Error> {
        let channels = parameters.choice("AMBISONICS", &[("0", 1), ("1", 4), ("2", 9), ("3", 16)])?.unwrap_or(1);
        let radius = parameters.number("HEAD_RADIUS", 0.01..=0.5)?.unwrap_or(0.0875);
        match (channels, parameters.is_on("BINAURAL")) {
            (1, false) => Ok(Self::Plain),
            (1, true) => Ok(Self::Head(radius)),
            (_, false) => Ok(Self::Field(channels)),
            (_, true) => Err(Error::new("an ear cannot have both AMBISONICS and BINAURAL; give the agent two ears")),
        }
    }

    pub fn sides(self) -> usize {
        if let Self::Head(_) = self { 2 } else { 1 }
    }

    pub fn channels(self) -> usize {
        match self {
            Self::Plain => 1,
            Self::Head(_) => 2,
            Self::Field(channels) => channels,
        }
    }
}
