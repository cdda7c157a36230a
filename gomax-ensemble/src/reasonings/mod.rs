//! What agents think with.

mod clapping;
mod live;
mod mind;
mod player;
mod setup;
mod speakers;
mod waypoints;

pub(crate) use clapping::Clapper;
pub(crate) use live::Live;
pub use mind::Mind;
pub(crate) use player::Player;
pub use setup::Setup;
pub(crate) use speakers::Speakers;
pub(crate) use waypoints::Waypoints;

use crate::{Command, Error, Event, HandlerId, Parameters};

/// Changes the `ARG`s that are saved, by a state that it holds. See [`Reasoning::save_deferred`].
pub type DeferredSave = Box<dyn Fn(&mut Parameters) + Send>;

/// The behaviour of an agent.
///
/// In each tick of 64 samples, all reasonings get [`need_action`](Self::need_action), then the servers exchange
/// events, and then come [`new_sound`](Self::new_sound), [`new_event`](Self::new_event) and
/// [`process`](Self::process). These four run on the audio thread, and must not allocate or free.
///
/// ```
/// use gomax_ensemble::{Error, HandlerId, Mind, Reasoning, Registry, Settings, Setup, World, event_type::AUDIO};
///
/// /// Says again, half a second later, what it has heard.
/// #[derive(Default)]
/// struct Parrot(Option<(HandlerId, HandlerId)>);
///
/// impl Reasoning for Parrot {
///     fn configure(&mut self, setup: &mut Setup) -> Result<(), Error> {
///         self.0 = setup.sensor(AUDIO).zip(setup.actuator(AUDIO));
///         Ok(())
///     }
///
///     fn new_sound(&mut self, mind: &mut Mind) {
///         let Some((ear, mouth)) = self.0 else { return };
///         let (heard, later) = (mind.heard_from_others(ear), mind.now() + 0.5);
///         mind.audio(mouth).unwrap().write(0, later, &heard);
///     }
/// }
///
/// let file = br#"<ENSEMBLE>
///   <ENVIRONMENT_AGENT_CLASS><EVENT_SERVER CLASS="AudioEventServer"/></ENVIRONMENT_AGENT_CLASS>
///   <MUSICAL_AGENT_CLASS NAME="Bird">
///     <COMPONENTS>
///       <REASONING CLASS="Parrot"/><SENSOR EVENT_TYPE="AUDIO"/><ACTUATOR EVENT_TYPE="AUDIO"/>
///     </COMPONENTS>
///   </MUSICAL_AGENT_CLASS>
///   <MUSICAL_AGENT CLASS="Bird"/>
/// </ENSEMBLE>"#;
/// let registry = Registry::default().with_reasoning::<Parrot>("Parrot");
/// let mut world = World::read(file, Settings::new(48_000.0).with_registry(registry))?;
/// assert_eq!(world.reports(), []);
/// # Ok::<(), Error>(())
/// ```
pub trait Reasoning: Send {
    /// Reads its `ARG`s and the agent's facts, and finds its sensors and actuators: at first, and whenever one of
    /// those or the sample rate changes. This is the place to allocate.
    fn configure(&mut self, _setup: &mut Setup) -> Result<(), Error> {
        Ok(())
    }

    /// Starts, once it has been configured. If the world gets a new seed before its first tick, it is ended and
    /// started again.
    fn init(&mut self, _mind: &mut Mind) {}

    /// Makes this tick's sound and events.
    fn need_action(&mut self, _mind: &mut Mind) {}

    /// Hears this tick's sound.
    fn new_sound(&mut self, _mind: &mut Mind) {}

    /// Learns of an event at one of the agent's sensors.
    fn new_event(&mut self, _sensor: HandlerId, _event: &Event, _mind: &mut Mind) {}

    /// Thinks, as its `REASONING_MODE` says: after a sensor has had an event or sound, at each `PERIOD`, or at every
    /// tick. In a world that runs in turns, it is once in each.
    fn process(&mut self, _mind: &mut Mind) {}

    /// Obeys a command to its address. Returns whether it knew the verb.
    fn command(&mut self, _command: &Command, _mind: &mut Mind) -> Result<bool, Error> {
        Ok(false)
    }

    /// Learns that a command has set the agent's body on another course, or stopped it.
    fn overruled(&mut self) {}

    /// Adds what it has worked out to the agent's facts, as `GET_FACT` shows them.
    fn tell(&self, _facts: &mut Parameters) {}

    /// Changes the `ARG`s that are saved, so that it goes on from the time `now` when they are read.
    fn save(&self, _parameters: &mut Parameters, _now: f64) {}

    /// Like [`save`](Self::save), but only copies its state. What it returns changes the `ARG`s when the snapshot is
    /// written, after `save` and perhaps on another thread, so that making text of many numbers holds up no audio.
    fn save_deferred(&self, _now: f64) -> Option<DeferredSave> {
        None
    }

    /// Ends, before it is removed.
    fn finalit(&mut self) {}
}
