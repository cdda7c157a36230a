//! Classes by name.

use crate::{
    EventServer, Law, Reasoning,
    file::{AgentClass, Part},
    law::DispersionLaw,
    movement::{MovementLaw, MovementServer},
    reasonings::{Clapper, Live, Player, Speakers, Waypoints},
    server::Relay,
    sound::AudioServer,
};

type Maker<T> = fn() -> Box<T>;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Component {
    Sensor,
    Actuator,
    Reasoning(Maker<dyn Reasoning>),
}

/// The reasonings, laws and servers that files and commands can name. The default has all that are built in.
///
/// A class is found in any letter case, with `ensemble.` or `mms.` before it or neither, or by its last word alone.
/// One that is added takes the place of another of its name.
#[derive(Clone, Debug)]
pub struct Registry {
    components: Vec<(&'static str, Component)>,
    laws: Vec<(&'static str, Maker<dyn Law>)>,
    servers: Vec<(&'static str, Maker<dyn EventServer>)>,
}

/// An actuator of one of the original's pieces. It is not built in, but a plain one can stand in for it.
pub(crate) const GENERATOR_ACTUATOR: &str = "apps.eg.GeneratorActuator";

/// Classes that have only one form here, so that naming them changes nothing.
const PLAIN: [&str; 12] = [
    "EnvironmentAgent",
    "world.World",
    "KnowledgeBase",
    "memory.EventMemory",
    "memory.AudioMemory",
    "memory.MultichannelAudioMemory",
    "kb.EventMemory",
    "kb.AudioMemory",
    "kb.MultichannelAudioMemory",
    "comm.direct.CommDirect",
    "comm.CommMessage",
    "",
];

impl Default for Registry {
    fn default() -> Self {
        let components = vec![
            ("Sensor", Component::Sensor),
            ("Actuator", Component::Actuator),
            (GENERATOR_ACTUATOR, Component::Actuator),
        ];
        Self { components, laws: Vec::new(), servers: Vec::new() }
            .with_law::<MovementLaw>("movement.MovementLaw")
            .with_law::<DispersionLaw>("audio.DispersionLaw")
            .with_server::<MovementServer>("movement.MovementEventServer")
            .with_server::<AudioServer>("audio.AudioEventServer")
            .with_server::<AudioServer>("audio.SoundEventServer")
            .with_server::<AudioServer>("audio.AudioEventServer_amb")
            .with_server::<AudioServer>("audio.ambisonics.AmbisonicsAudioEventServer")
            .with_server::<Relay<false>>("router.MessageEventServer")
            .with_server::<Relay<true>>("router.MidiEventServer")
            .with_reasoning::<Waypoints>("movement.MovementReasoning")
            .with_reasoning::<Player>("audio.file.AudioFileInputReasoning")
            .with_reasoning::<Live<true>>("audio.jack.JACKInputReasoning")
            .with_reasoning::<Live<false>>("audio.jack.JACKOutputReasoning")
            .with_reasoning::<Live<true>>("audio.portaudio.PAInputReasoning")
            .with_reasoning::<Live<false>>("audio.portaudio.PAOutputReasoning")
            .with_reasoning::<Speakers>("audio.ambisonics.AmbisonicsAudioOutputReasoning")
            .with_reasoning::<Clapper>("apps.cp.CP_Reasoning")
    }
}

impl Registry {
    /// Adds a class of reasoning.
    pub fn with_reasoning<T: Reasoning + Default + 'static>(mut self, class: &'static str) -> Self {
        self.components.push((class, Component::Reasoning(|| Box::new(T::default()))));
        self
    }

    /// Adds a class of law.
    pub fn with_law<T: Law + Default + 'static>(mut self, class: &'static str) -> Self {
        self.laws.push((class, || Box::new(T::default())));
        self
    }

    /// Adds a class of event server.
    pub fn with_server<T: EventServer + Default + 'static>(mut self, class: &'static str) -> Self {
        self.servers.push((class, || Box::new(T::default())));
        self
    }

    pub(crate) fn component(&self, class: &str) -> Option<Component> {
        find(&self.components, class)
    }

    pub(crate) fn law(&self, class: &str) -> Option<Box<dyn Law>> {
        find(&self.laws, class).map(|make| make())
    }

    pub(crate) fn server(&self, class: &str) -> Option<Box<dyn EventServer>> {
        find(&self.servers, class).map(|make| make())
    }

    pub(crate) fn component_names(&self) -> impl Iterator<Item = &str> {
        self.components.iter().map(|class| last_word(class.0))
    }

    pub(crate) fn server_names(&self) -> impl Iterator<Item = &str> {
        self.servers.iter().map(|class| last_word(class.0))
    }
}

fn find<T: Copy>(classes: &[(&str, T)], given: &str) -> Option<T> {
    classes.iter().rev().find(|class| names(given, class.0)).map(|class| class.1)
}

pub(crate) fn last_word(class: &str) -> &str {
    class.rsplit('.').next().unwrap_or(class)
}

/// Whether what is `given` is a name of `class`.
pub(crate) fn names(given: &str, class: &str) -> bool {
    let is_prefix = |word: &str| word.eq_ignore_ascii_case("ensemble") || word.eq_ignore_ascii_case("mms");
    let bare = given.split_once('.').filter(|parts| is_prefix(parts.0)).map_or(given, |parts| parts.1);
    [given, bare].iter().any(|given| given.eq_ignore_ascii_case(class)) || bare.eq_ignore_ascii_case(last_word(class))
}

pub(crate) fn is_plain(class: &str) -> bool {
    PLAIN.iter().any(|plain| names(class, plain))
}

pub(crate) const AGENT_CLASSES: [&str; 3] = ["MusicalAgent", "apps.demo.PlayerAgent", "apps.demo.ListenerAgent"];

/// The facts and components that an agent has by its built-in class alone.
pub(crate) fn built_in_agent(class: &str) -> Option<AgentClass> {
    let handler = |name, class, event_type| Part::new(name, class, [("EVENT_TYPE", event_type)]);
    let walker = |components: &[Part], fact| AgentClass {
        components: [
            components,
            &[handler("Legs", "ensemble.Actuator", "MOVEMENT"), handler("Eyes", "ensemble.Sensor", "MOVEMENT")],
        ]
        .concat(),
        knowledge: Part::new("", "", [(fact, "")]),
        ..AgentClass::default()
    };
    match AGENT_CLASSES.iter().position(|known| class.is_empty() || names(class, known))? {
        0 => Some(AgentClass::default()),
        1 => {
            let round = [("waypoints", "(30;40;0) 5:(-40;-30;0) 5:(20;-40;0) 6"), ("loop", "true")];
            let player = Part::new("AudioReasoning", "ensemble.audio.file.AudioFileInputReasoning", []);
            let wanderer = Part::new("MovementReasoning", "ensemble.movement.MovementReasoning", round);
            Some(walker(&[handler("Mouth", "ensemble.Actuator", "AUDIO"), player, wanderer], "filename"))
        }
        _ => {
            let output = Part::new("AudioReasoning", "ensemble.audio.jack.JACKOutputReasoning", []);
            Some(walker(&[handler("Ear", "ensemble.Sensor", "AUDIO"), output], "mapping"))
        }
    }
}
