//! Event servers, which carry events from actuators to sensors.

use crate::{Command, Error, HandlerId, Parameters, Role, Stage, event_type};

/// Carries the events of one type. A world has at most one server for each.
///
/// [`tick`](Self::tick) and [`process`](Self::process) run on the audio thread, and must not allocate or free.
///
/// ```
/// use gomax_ensemble::{Error, EventServer, HandlerId, Registry, Report, Role, Settings, Stage, World};
///
/// /// Messages reach only those within 2 m.
/// #[derive(Default)]
/// struct Whispers(Vec<HandlerId>);
///
/// impl EventServer for Whispers {
///     fn event_type(&self) -> &str {
///         "MESSAGE"
///     }
///
///     fn register(&mut self, handler: HandlerId, _: &mut Stage) -> Result<(), Error> {
///         self.0.push(handler);
///         Ok(())
///     }
///
///     fn deregister(&mut self, handler: HandlerId, _: &mut Stage) {
///         self.0.retain(|&other| other != handler);
///     }
///
///     fn process(&mut self, stage: &mut Stage) {
///         for &from in &self.0 {
///             while let Some(event) = stage.take(from) {
///                 for &to in &self.0 {
///                     if stage.role(to) == Role::Sensor && (stage.place(to) - stage.place(from)).length() < 2.0 {
///                         stage.deliver(to, event.content);
///                     }
///                 }
///             }
///         }
///     }
/// }
///
/// let file = br#"<ENSEMBLE>
///   <ENVIRONMENT_AGENT_CLASS><EVENT_SERVER CLASS="Whispers" PERIOD="10"/></ENVIRONMENT_AGENT_CLASS>
///   <MUSICAL_AGENT_CLASS NAME="Gossip">
///     <COMPONENTS><SENSOR EVENT_TYPE="MESSAGE"/><ACTUATOR EVENT_TYPE="MESSAGE"/></COMPONENTS>
///   </MUSICAL_AGENT_CLASS>
///   <MUSICAL_AGENT NAME="Near" CLASS="Gossip"/>
///   <MUSICAL_AGENT NAME="Far" CLASS="Gossip"><ARG NAME="POSITION" VALUE="(5;0;0)"/></MUSICAL_AGENT>
/// </ENSEMBLE>"#;
/// let registry = Registry::default().with_server::<Whispers>("Whispers");
/// let mut world = World::read(file, Settings::new(48_000.0).with_registry(registry))?;
/// world.command(&"/ensemble/Near SEND psst".parse()?)?;
/// world.process(1000, &[], &mut []);
/// assert_eq!(world.reports(), [Report::Message { agent: "Near".into(), text: "psst".into() }]);
/// # Ok::<(), Error>(())
/// ```
pub trait EventServer: Send {
    /// The `EVENT_TYPE` of its sensors and actuators, in capitals.
    fn event_type(&self) -> &str;

    /// Reads its `ARG`s: at first, and whenever one of them, a law or the sample rate changes.
    fn configure(&mut self, _parameters: &Parameters, _stage: &mut Stage) -> Result<(), Error> {
        Ok(())
    }

    /// Starts, once it has been configured.
    fn init(&mut self, _stage: &mut Stage) {}

    /// Takes on a sensor or an actuator of its type, or refuses it.
    fn register(&mut self, _handler: HandlerId, _stage: &mut Stage) -> Result<(), Error> {
        Ok(())
    }

    /// Lets one go.
    fn deregister(&mut self, _handler: HandlerId, _stage: &mut Stage) {}

    /// Does what cannot wait, for every 64 samples.
    fn tick(&mut self, _stage: &mut Stage) {}

    /// Exchanges events: at each `PERIOD`, or once in each turn of a world that runs in turns.
    fn process(&mut self, _stage: &mut Stage) {}

    /// Whether its events may come at any time, so that it processes at every tick, whatever its `PERIOD`.
    fn is_sporadic(&self) -> bool {
        false
    }

    /// Obeys a command to its address that the world does not know. Returns whether it knew the verb.
    fn command(&mut self, _command: &Command, _stage: &mut Stage) -> Result<bool, Error> {
        Ok(false)
    }

    /// Ends, before it is removed.
    fn finalit(&mut self, _stage: &mut Stage) {}
}

/// Passes each event to every sensor of its type, the sender's too.
#[derive(Default)]
pub(crate) struct Relay<const IS_MIDI: bool> {
    actuators: Vec<HandlerId>,
    sensors: Vec<HandlerId>,
}

impl<const IS_MIDI: bool> EventServer for Relay<IS_MIDI> {
    fn event_type(&self) -> &str {
        if IS_MIDI { event_type::MIDI } else { event_type::MESSAGE }
    }

    fn register(&mut self, handler: HandlerId, stage: &mut Stage) -> Result<(), Error> {
        match stage.role(handler) {
            Role::Sensor => self.sensors.push(handler),
            Role::Actuator => self.actuators.push(handler),
        }
        Ok(())
    }

    fn deregister(&mut self, handler: HandlerId, _: &mut Stage) {
        [&mut self.sensors, &mut self.actuators].into_iter().for_each(|list| list.retain(|&other| other != handler));
    }

    fn process(&mut self, stage: &mut Stage) {
        for &actuator in &self.actuators {
            while let Some(event) = stage.take(actuator) {
                self.sensors.iter().for_each(|&sensor| stage.deliver(sensor, event.content));
            }
        }
    }

    fn is_sporadic(&self) -> bool {
        true
    }
}
