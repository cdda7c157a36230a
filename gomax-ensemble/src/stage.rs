//! The state of a world, which its servers and reasonings act on.

use std::sync::Arc;

use gomax_dsp::{Instructions, delay::Span};
use rand_core::RngCore;
use rand_pcg::Pcg64;
use slab::Slab;

use crate::{
    AudioMemory, Body, Content, Event, HandlerId, Law, Order, Parameters, Report, Role, Vector, clock::Clock,
    event_type::MOVEMENT, file::Part, handler::Handler, movement::Space, shelf::Shelf, world::Shown,
};

pub(crate) struct Agent {
    pub part: Arc<Part>,
    /// Rises with each agent that is made.
    pub serial: u64,
    pub facts: Parameters,
    pub body: Body,
    pub handlers: Vec<HandlerId>,
    /// False once it has been destroyed, while its sound dies away.
    pub is_here: bool,
    /// Since its sensors were last told.
    pub has_moved: bool,
    /// The peak of its mouths, or of its ears if it has none, since the last level was taken.
    pub peaks: [f32; 2],
    pub shown: Shown,
}

/// All of a world but its servers and reasonings, as an [`EventServer`](crate::EventServer) sees it.
///
/// Its methods may panic when given a sensor or an actuator that has been deregistered.
pub struct Stage {
    pub(crate) clock: Clock,
    pub(crate) space: Space,
    pub(crate) laws: Vec<Box<dyn Law>>,
    pub(crate) agents: Slab<Agent>,
    pub(crate) handlers: Slab<Handler>,
    pub(crate) shelf: Shelf,
    pub(crate) dice: Pcg64,
    pub(crate) instructions: Instructions,
    /// The seconds for which sound may be under way.
    pub(crate) flight: f64,
    /// The seconds of sound that all memories hold.
    pub(crate) remembered: f64,
    /// The gain with which an agent hears itself.
    pub(crate) own_gain: f32,
    /// One tick of the host's channels.
    pub(crate) inputs: Vec<Span>,
    pub(crate) outputs: Vec<Span>,
    /// So many of the first outputs have been asked for.
    pub(crate) outputs_used: usize,
    /// Only commands add to these. What happens in a tick is noted with the agent, and sets `has_news`.
    pub(crate) reports: Vec<Report>,
    pub(crate) has_news: bool,
    /// Whether a sensor may hold an event that has not been passed on.
    pub(crate) has_deliveries: bool,
}

impl Stage {
    /// The seconds from the world's beginning to the start of the tick.
    pub fn now(&self) -> f64 {
        self.clock.now()
    }

    /// Samples a second.
    pub fn sample_rate(&self) -> f64 {
        self.clock.sample_rate
    }

    /// Whether it is a sensor or an actuator.
    pub fn role(&self, handler: HandlerId) -> Role {
        self.handlers[handler.0].role
    }

    /// Where a sensor or an actuator is.
    pub fn place(&self, handler: HandlerId) -> Vector {
        let handler = &self.handlers[handler.0];
        self.agents[handler.agent].body.pose().place(handler.offset)
    }

    /// A fact of the agent that has this sensor or actuator, if it is `PUBLIC`.
    pub fn public_fact(&self, handler: HandlerId, name: &str) -> Option<&str> {
        let facts = &self.agents[self.handlers[handler.0].agent].facts;
        facts.text(name).filter(|_| facts.is_public(name))
    }

    /// The memory of a mouth or an ear.
    pub fn audio(&mut self, handler: HandlerId) -> Option<&mut AudioMemory> {
        self.handlers[handler.0].audio_mut()
    }

    /// The next event of an actuator whose time has come. A sensor has none.
    #[inline]
    pub fn take(&mut self, actuator: HandlerId) -> Option<Event> {
        let handler = Some(&mut self.handlers[actuator.0]).filter(|handler| handler.role == Role::Actuator)?;
        handler.events_mut()?.take(self.clock.next())
    }

    /// Gives a sensor an event now.
    pub fn deliver(&mut self, sensor: HandlerId, content: Content) {
        let handler = Some(&mut self.handlers[sensor.0]).filter(|handler| handler.stay.is_here());
        if let Some(memory) = handler.and_then(Handler::events_mut) {
            self.has_deliveries |= memory.write(self.clock.now(), content);
        }
    }

    /// Whether a sensor has no room for another event.
    pub(crate) fn is_full(&mut self, sensor: HandlerId) -> bool {
        self.handlers[sensor.0].events_mut().is_some_and(|memory| memory.is_full())
    }

    /// The sensors or the actuators of one type that an agent has.
    pub(crate) fn handlers_of(&self, agent: usize, role: Role, event_type: &str) -> impl Iterator<Item = HandlerId> {
        self.agents[agent].handlers.iter().copied().filter(move |id| self.handlers[id.0].is(role, event_type))
    }

    /// Has a body obey from `time` on, and tells of that.
    pub(crate) fn order(&mut self, agent: usize, order: Order, time: f64) {
        let body = &mut self.agents[agent].body;
        body.obey(order, time, |vector| self.space.fit(vector));
        body.shift(self.space.way_back(body.position));
        body.before = body.pose();
        self.tell_of_move(agent);
    }

    /// Lets an agent's movement sensors and the patch know where it is.
    pub(crate) fn tell_of_move(&mut self, key: usize) {
        let agent = &mut self.agents[key];
        let Body { position, velocity, .. } = agent.body;
        (agent.has_moved, agent.shown.place, self.has_news) = (false, Some(position), true);
        for place in 0..agent.handlers.len() {
            let id = self.agents[key].handlers[place];
            if self.handlers[id.0].is(Role::Sensor, MOVEMENT) {
                self.deliver(id, Content::Moved { position, velocity });
            }
        }
    }

    /// Makes a mouth remember the whole flight of its sound.
    pub(crate) fn lengthen_memory(&mut self, mouth: HandlerId) {
        if let Some(memory) = self.handlers[mouth.0].audio_mut().filter(|memory| memory.reach()[0] < self.flight) {
            self.remembered += self.flight - memory.reach()[0];
            memory.refit(self.flight, self.clock.sample_rate, 0);
        }
    }

    pub(crate) fn warn(&mut self, warning: String) {
        self.reports.push(Report::Warning(warning));
    }
}

/// From 0 up to, and without, 1.
pub(crate) fn fraction(dice: &mut Pcg64) -> f64 {
    (dice.next_u64() >> 11) as f64 / (1_u64 << 53) as f64
}
