//! The messages of `[ensemble_gui]`.

use super::EnsembleGui;
use crate::{Message, Number, undo::Direction};

pub(super) const MESSAGES: &[Message<EnsembleGui>] = &[
    Message::words(
        "agent",
        "NAME src|rcv X Y Z",
        "add a source or a receiver, unless one has that name",
        EnsembleGui::agent,
    ),
    Message::words("pos", "NAME X Y Z", "move it, and send nothing", |view, arguments, reply| {
        view.change(("pos", 3), arguments, reply, |icon, place| icon.place = place);
    }),
    Message::words("heading", "NAME DEGREES", "turn it; 0 is up and 90 is left", |view, arguments, reply| {
        view.change(("heading", 1), arguments, reply, |icon, values| icon.heading = values.x);
    }),
    Message::words("level", "NAME DB", "show a ring that grows from -60 to 0", |view, arguments, reply| {
        view.change(("level", 1), arguments, reply, |icon, values| icon.decibels = values.x);
    }),
    Message::words("remove", "NAME", "take it away", EnsembleGui::remove),
    Message::words(
        "obstacle",
        "NAME [X1 Y1 X2 Y2]",
        "show a wall; with only its NAME, take it away",
        EnsembleGui::obstacle,
    ),
    Message::bare("bang", "send the place of each agent, oldest first", |view, reply| {
        view.icons.values().for_each(|icon| reply.send(0, icon.message()));
    }),
    Message::bare("clear", "take away all agents and walls", |view, reply| {
        view.icons.clear();
        view.numbers.clear();
        view.walls.clear();
        reply.redraw();
    }),
    Message::bare("undo", "take back the last drag", |view, reply| view.travel(Direction::Undo, reply)),
    Message::bare("redo", "make it again", |view, reply| view.travel(Direction::Redo, reply)),
    Message::numbers(
        "scale",
        (1, &[Number::once("METRES_PER_PIXEL", 1e-5..=1e4)]),
        "zoom in or out",
        |view, numbers, reply| {
            view.metres_per_pixel = numbers[0];
            reply.redraw();
        },
    ),
];
