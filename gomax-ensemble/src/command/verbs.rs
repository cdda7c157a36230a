//! The table of built-in commands.

/// One form of a built-in command.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Verb {
    /// Whom it is sent to.
    pub to: &'static str,
    /// Its name and its keys. Words without a key are given to the keys in this order.
    pub form: &'static str,
    /// A line of help.
    pub help: &'static str,
}

const fn verb(to: &'static str, form: &'static str, help: &'static str) -> Verb {
    Verb { to, form, help }
}

const ENVIRONMENT: &str = "/ensemble/Environment";
const MOVEMENT: &str = "/ensemble/Environment/MOVEMENT";
const AGENT: &str = "/ensemble/AGENT";
const REASONING: &str = "/ensemble/AGENT/REASONING";
const ANY: &str = "any address";

/// All built-in commands.
pub const VERBS: &[Verb] = &[
    verb(
        ENVIRONMENT,
        "CREATE_AGENT :CLASS [:NAME]",
        "make an agent; :X-KEY gives an ARG or a fact, :X-COMPONENT.KEY an ARG_COMP",
    ),
    verb(ENVIRONMENT, "DESTROY_AGENT :NAME", "fade an agent out; its sound under way still arrives"),
    verb(ENVIRONMENT, "ADD_EVENT_SERVER :NAME", "start a server of this class; :X-KEY gives an ARG"),
    verb(ENVIRONMENT, "REMOVE_EVENT_SERVER :NAME", "end the server of this type"),
    verb(ENVIRONMENT, "ADD_OBSTACLE :NAME :FROM :TO [:TRANSMISSION]", "put up a wall, or move the one of this name"),
    verb(ENVIRONMENT, "REMOVE_OBSTACLE :NAME", "take a wall down"),
    verb(ENVIRONMENT, "STOP_SIMULATION", "destroy all agents"),
    verb(ENVIRONMENT, "START_SIMULATION", "do nothing: the world runs while DSP does"),
    verb(
        MOVEMENT,
        "WALK :ACC [:DUR]",
        "accelerate for so many seconds. These verbs need :AGENT NAME, or else go to /ensemble/AGENT",
    ),
    verb(MOVEMENT, "WALK :VEL [:DUR]", "keep a velocity, whatever the friction, and then stop"),
    verb(MOVEMENT, "WALK :POS :TIME", "be at a place in so many seconds. Any WALK or STOP clears the waypoints"),
    verb(MOVEMENT, "TURN :ANG_VEL [:DUR]", "turn left by so many radians a second, or about a vector; also ROTATE"),
    verb(MOVEMENT, "TRANSPORT :POS [:HEADING]", "jump to a place, or face so many degrees to the left, or both"),
    verb(MOVEMENT, "STOP", "stop at once"),
    verb(
        AGENT,
        "ADD_COMPONENT :CLASS [:NAME]",
        "add a reasoning, or as in Sensor AUDIO a sensor or an actuator; :X-KEY gives an ARG",
    ),
    verb(AGENT, "REMOVE_COMPONENT :NAME", "take one away"),
    verb(AGENT, "KILL_AGENT", "destroy this agent; also DESTROY_AGENT"),
    verb(AGENT, "SET_FACT :NAME :VALUE", "set a fact, which the agent's reasonings take up"),
    verb(AGENT, "GET_FACT [:NAME]", "send one fact, or all"),
    verb(AGENT, "SEND :TEXT [:DELAY]", "say something through its MESSAGE actuator; also to Environment/MESSAGE"),
    verb(AGENT, "SEND :MIDI [:DELAY]", "send up to three bytes through its MIDI actuator; also to Environment/MIDI"),
    verb(REASONING, "ADD_WAYPOINT :WP :TIME", "add a place to those of a MovementReasoning"),
    verb(REASONING, "RESTART", "have a CP_Reasoning begin again: a follower listens anew"),
    verb(ANY, "PARAMETER :NAME :VALUE", "change an ARG; the world's laws are reached at Environment/World"),
];

impl Verb {
    /// Its first word.
    pub fn name(&self) -> &'static str {
        self.form.split(' ').next().unwrap_or_default()
    }

    /// Whether a word is the name of a built-in verb, in any letter case.
    pub fn is_name(word: &str) -> bool {
        VERBS.iter().map(Self::name).chain(["ROTATE"]).any(|name| name.eq_ignore_ascii_case(word))
    }

    pub(super) fn required_keys(&self) -> impl Iterator<Item = &'static str> {
        self.form.split(' ').filter_map(|word| word.strip_prefix(':'))
    }

    pub(super) fn keys(&self) -> impl Iterator<Item = &'static str> {
        self.form.split(' ').skip(1).map(|key| key.trim_matches(['[', ':', ']']))
    }
}
