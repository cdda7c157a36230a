//! What `[grcontrol]` takes and sends.

use gomax_learn::{Learner, MAX_MAGNITUDE, Settings, Shape, Traces};

use super::Grcontrol;
use crate::{
    Atom, Message, Number, Object, Outlet, Reply, SideInlet,
    atoms::{numbers, refusal},
    document::Document,
    fresh_seed, words,
};

const DEFAULT_STATES: u32 = 100;
const DEFAULT_ACTIONS: u32 = 5;
const REWARD: &[Number] = &[Number::once("REWARD", -MAX_MAGNITUDE..=MAX_MAGNITUDE)];
const STORES: &str = "store the reward for the steps that bring none of their own";

/// One of the learner's rates.
macro_rules! rate {
    ($name:ident, $help:literal) => {
        Message::numbers(
            stringify!($name),
            (1, &[Number::setting("X", 0.0..=1.0, Settings::DEFAULT.$name)]),
            $help,
            |grcontrol, numbers, _| grcontrol.learner.settings.$name = numbers[0],
        )
    };
}

impl Object for Grcontrol {
    const NAME: &'static str = "grcontrol";
    const PURPOSE: &'static str = "learn by reward which action to take";
    const ARGUMENTS: &'static [(&'static str, &'static str)] = &[
        ("STATES ...", "how many states there are in each dimension (default 100)"),
        ("ACTIONS", "how many actions there are (default 5)"),
    ];
    const SIDE_INLETS: &'static [SideInlet] = &[SideInlet { message: "store", help: STORES }];
    const OUTLETS: &'static [Outlet] = &[
        Outlet { name: "action", sends: &[("float", "the next action, from 0")] },
        Outlet {
            name: "status",
            sends: &[
                ("run LENGTH", "a run of this many positive rewards has ended"),
                ("q VALUE ...", "the answer to q"),
                ("loaded", "after async 1: a table has been read"),
                ("written", "after async 1: it has been saved"),
                ("error file", "after async 1: one of those has failed; the console says why"),
            ],
        },
    ];
    const MESSAGES: &'static [Message<Self>] = &[
        Message::words("float", "STATE", "learn from the stored reward and choose the next action", Self::step),
        Message::words(
            "list",
            "STATE ... [REWARD]",
            "the same, for a state of several numbers or with a reward to store",
            Self::step,
        ),
        Message::numbers("store", (1, REWARD), STORES, |grcontrol, numbers, _| grcontrol.stored_reward = numbers[0]),
        Message::numbers(
            "reward",
            (1, REWARD),
            "a verdict, added once to the next step's reward",
            |grcontrol, numbers, _| grcontrol.verdict += numbers[0],
        ),
        Message::numbers("end", (0, REWARD), "the last action ended the episode: learn, and send nothing", Self::end),
        rate!(alpha, "how fast it learns"),
        rate!(gamma, "how much later rewards count"),
        rate!(lambda, "how far back a reward is credited"),
        rate!(epsilon, "how often it acts at random"),
        Message::choice("traces", Traces::NAMES, "what a second visit does", |grcontrol, place| {
            grcontrol.learner.settings.traces = Traces::ALL[place]
        }),
        Message::switch("learn", true, "0 only chooses", |grcontrol, is_on, _| {
            grcontrol.learner.settings.is_learning = is_on
        }),
        Message::bare("reset", "forget: every value is random and below 0.01", |grcontrol, _| {
            grcontrol.replace_table(Learner::forget);
            grcontrol.start_afresh();
        }),
        Message::numbers(
            "init",
            (1, &[Number::once("V", -MAX_MAGNITUDE..=MAX_MAGNITUDE)]),
            "forget: every value is V, and a high V explores",
            |grcontrol, numbers, _| {
                grcontrol.replace_table(|learner| learner.fill(numbers[0]));
                grcontrol.start_afresh();
            },
        ),
        Message::words(
            "tiles",
            "N WIDTH",
            "forget, and let neighbouring states share what is learned through up to 64 offset grids; tiles 0 is the plain table",
            Self::tiles,
        ),
        Message::words("q", "STATE ...", "report the value of each action in this state", Self::report_values),
        Message::write("save the values and settings"),
        Message::read("load them, and start a new episode"),
        Message::revert("load the last file again"),
        Message::background("read and write in the background"),
        Message::seed("make the random choices repeat exactly", |grcontrol, seed| grcontrol.learner.seed(seed as u64)),
    ];
    const DOCUMENT: Option<Document<Self>> = Some(super::document::TABLE);

    fn new(arguments: &[Atom], _: &mut Reply<'_, Self>) -> Result<Self, String> {
        let given = numbers(arguments).filter(|given| given.iter().all(|number| number.fract() == 0.0));
        let given =
            given.ok_or_else(|| refusal("its box", "whole numbers of states and actions, as in 100 5", arguments))?;
        let shape = match given.iter().map(|&size| size as u32).collect::<Vec<_>>()[..] {
            [] => Shape::new(&[DEFAULT_STATES], DEFAULT_ACTIONS),
            [states] => Shape::new(&[states], DEFAULT_ACTIONS),
            [ref states @ .., actions] => Shape::new(states, actions),
        };
        let learner = Learner::new(shape.map_err(|error| format!("{}: {error}", words(arguments)))?, fresh_seed());
        Ok(Self { learner, stored_reward: 0.0, verdict: 0.0, run: 0, ended_run: None })
    }
}
