//! The messages and the outlet of `[ensemble~]`.

use super::Ensemble;
use crate::{
    Message, Outlet,
    signal::{VECTOR_HELP, instructions},
};

pub(super) const OUTLETS: &[Outlet] = &[Outlet {
    name: "news",
    sends: &[
        ("agent NAME src X Y Z", "an agent has got a movement actuator; rcv if its ICON says so"),
        ("pos NAME X Y Z", "after each order to move, and at each PERIOD of the movement server while it moves"),
        ("heading NAME DEGREES", "it has turned; 90 is to the left"),
        ("level NAME DB", "the peak of its mouths, or of its ears if it has none; -100 is silence"),
        ("remove NAME", "it has been destroyed"),
        ("obstacle NAME X1 Y1 X2 Y2", "a wall has been put up; with only its NAME, taken down"),
        ("message AGENT WORD ...", "what a sensor that no reasoning reads has received; MIDI is midi and three bytes"),
        ("fact AGENT NAME VALUE ...", "the answer to GET_FACT"),
        ("loaded", "after async 1: the world that was read has taken over"),
        ("written", "after async 1: the world has been saved"),
        ("osc RECEIVED MALFORMED DROPPED REFUSED", "the answer to stats"),
        ("error KIND", "file, parse, limit, command or network; the console says more"),
    ],
}];

pub(super) const MESSAGES: &[Message<Ensemble>] = &[
    Message::read("load a world; if that fails, the old one plays on"),
    Message::write("save the world as it now stands"),
    Message::revert("load the world's file again, and so drop what was dragged in a view"),
    Message::background("read and write worlds, and load sounds, in the background"),
    Message::words("pos", "NAME X Y Z", "have an agent jump there, without a click", |ensemble, arguments, reply| {
        ensemble.command("pos", arguments, reply);
    }),
    Message::bare("bang", "tell again of every agent and wall, for a new view", |ensemble, reply| {
        ensemble.world.report_all();
        ensemble.report(reply);
    }),
    Message::words(
        "listen",
        "[PORT [ADDRESS]]",
        "take OSC over UDP, from this computer only unless an ADDRESS such as 0.0.0.0 is given; with no PORT, on 57111 and 7500; 0 stops",
        Ensemble::listen,
    ),
    Message::words(
        "connect",
        "[HOST [PORT]]",
        "send the last outlet's news, but for levels, as OSC to /pd (default localhost 57110)",
        Ensemble::connect,
    ),
    Message::bare("disconnect", "stop sending OSC", |ensemble, _| ensemble.network.sender = None),
    Message::bare("stats", "count the OSC messages that have come in, and those that were not obeyed", Ensemble::stats),
    Message::seed(
        "make random places and patterns repeat exactly; send it before DSP starts, or before read",
        Ensemble::seed,
    ),
    Message::switch("levels", true, "send each agent's level, at most 20 times a second", |ensemble, is_on, _| {
        ensemble.has_levels = is_on;
        ensemble.world.set_levels(is_on);
    }),
    Message::switch("vector", true, VECTOR_HELP, |ensemble, is_on, _| {
        ensemble.instructions = instructions(is_on);
        ensemble.world.set_instructions(ensemble.instructions);
    }),
];
