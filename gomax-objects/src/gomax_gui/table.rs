//! What `[gomax_gui]` takes.

use super::{
    GomaxGui, Reply,
    controls::Setting,
    edit::Outcome,
    map::safe_name,
    storage::{self, Asker},
};
use crate::{
    Atom, Event, Handler, Message, Object, Outlet, View,
    atoms::{numbers, refusal},
    document::{self, Document},
    gomax::{MIDI, link::Request},
    link::Note,
    undo::Direction,
    view::widgets::Panel,
    words,
};

const DEFAULT_SIZE: (u32, u32) = (660, 360);
const SMALLEST: (f64, f64) = (520.0, 220.0);
const LARGEST: f64 = 2000.0;

impl Object for GomaxGui {
    const NAME: &'static str = "gomax_gui";
    const PURPOSE: &'static str = "store scenes and draw the moves between them";
    const ARGUMENTS: &'static [(&'static str, &'static str)] = &[
        ("NAME", "shows the [gomax] that was sent bind NAME; if that has no model, its file is NAME.gomax"),
        ("WIDTH HEIGHT", "in pixels, from 520 by 220 to 2000 by 2000 (optional; default 660 360)"),
    ];
    const OUTLETS: &'static [Outlet] = &[Outlet {
        name: "status",
        sends: &[
            ("loaded", "the answer to read"),
            ("written", "after async 1: the scenes have been saved"),
            ("error KIND", "file or parse, after read, or after write in the background; the console says more"),
        ],
    }];
    const MESSAGES: &'static [Message<Self>] = &[
        Message::words(
            "control",
            "NAME VALUE ...",
            "learn a control and its value; the word control may be left out, unless NAME is a message of this list",
            |gui, arguments, reply| match arguments {
                [Atom::Symbol(name), values @ ..] => gui.learn(name, values, reply),
                _ => reply.complain(refusal("control", "a name and a value", arguments)),
            },
        ),
        Message::words(
            "list",
            "VALUE CONTROLLER [CHANNEL]",
            "the same for a MIDI controller; a plan sends these numbers after the word ctl",
            |gui, arguments, reply| match numbers(arguments).map(|numbers| numbers.len()) {
                Some(2 | 3) => gui.learn(MIDI, arguments, reply),
                None if matches!(arguments[0], Atom::Symbol(_)) => {
                    gui.learn(&words(&arguments[..1]), &arguments[1..], reply)
                }
                _ => reply.complain(refusal("a list", "a value, a controller and if wanted a channel", arguments)),
            },
        ),
        Message::words("store", "[SCENE]", "store the controls as this scene, or as a new one", |gui, name, reply| {
            let name = (!name.is_empty()).then(|| safe_name(&words(name))).transpose();
            gui.attempt(reply, |gui, reply| gui.store(name?, reply));
        }),
        Message::words("forget", "CONTROL", "take a control out of every scene", |gui, control, reply| {
            gui.attempt(reply, |gui, reply| gui.forget(&words(control), reply));
        }),
        Message::words(
            "glide",
            "FROM TO MS",
            "give the arrow between two scenes a time to glide in, and draw it if need be; 0 is none",
            |gui, arguments, reply| {
                if gui.names_an_arrow(arguments) {
                    gui.attempt(reply, |gui, reply| gui.set_glide(arguments, reply));
                } else {
                    gui.learn("glide", arguments, reply);
                }
            },
        ),
        Message::words(
            "glide-control",
            "CONTROL 0/1",
            "whether its numbers glide; by default all do but those that are only ever on or off",
            |gui, arguments, reply| {
                gui.attempt(reply, |gui, reply| gui.set_gliding(arguments, reply));
            },
        ),
        Message::words(
            "any-to-any",
            "0/1 [MS]",
            "let each scene follow each other with no arrow, in a glide of MS",
            |gui, arguments, reply| {
                gui.attempt(reply, |gui, reply| gui.set_any_to_any(arguments, reply));
            },
        ),
        Message::bare("undo", "take back the last change", |gui, reply| {
            gui.attempt(reply, |gui, reply| gui.travel(Direction::Undo, reply));
        }),
        Message::bare("redo", "make it again", |gui, reply| {
            gui.attempt(reply, |gui, reply| gui.travel(Direction::Redo, reply));
        }),
        Message::words(
            "write",
            "[FILE]",
            "save the model, unless that would lose what the file holds",
            |gui, name, reply| {
                gui.attempt(reply, |gui, reply| gui.save(&words(name), Asker::Message, reply));
            },
        ),
        // A patch may have controls with the next three names, which are known by their numbers.
        Message::words("read", "FILE", "have the agent play the scenes in a file", |gui, arguments, reply| {
            if numbers(arguments).is_some_and(|numbers| !numbers.is_empty()) {
                return gui.learn("read", arguments, reply);
            }
            gui.pass_on_async(reply);
            document::read(gui, arguments, reply);
        }),
        Message::words(
            "revert",
            "",
            "go back to what the file holds; undo takes that back",
            |gui, arguments, reply| {
                if arguments.is_empty() {
                    gui.attempt(reply, Self::revert);
                } else {
                    gui.learn("revert", arguments, reply);
                }
            },
        ),
        Message::words(
            "async",
            "0/1",
            "compile, read and save in the background, as it does when the agent is so (default 0)",
            |gui, arguments, reply| match numbers(arguments).as_deref() {
                Some(&[switch @ (0.0 | 1.0)]) => reply.set_async(switch == 1.0),
                _ => gui.learn("async", arguments, reply),
            },
        ),
        Message::words("bind", "NAME", "show the [gomax] that has this name", |gui, name, reply| {
            gui.bind((!name.is_empty()).then(|| words(name)), reply);
        }),
    ];
    const DOCUMENT: Option<Document<Self>> = Some(storage::SCENES);
    const LEAVE: Option<Handler<Self>> = Some(Self::leave);
    const VIEW: Option<View<Self>> = Some(View {
        shows: crate::Gomax::NAME,
        size: |gui| gui.size,
        draw: |gui, picture| gui.draw_frame(&mut Panel::new(picture, &gui.hand)),
        input: Self::input,
    });

    fn new(arguments: &[Atom], reply: &mut Reply<'_>) -> Result<Self, String> {
        let mut gui = Self { size: DEFAULT_SIZE, ..Self::default() };
        match numbers(arguments.get(1..).unwrap_or_default()).as_deref() {
            Some([]) => {}
            Some([width, height]) => {
                gui.size = (width.clamp(SMALLEST.0, LARGEST) as u32, height.clamp(SMALLEST.1, LARGEST) as u32)
            }
            _ => reply.complain(refusal("its box", "NAME, and if wanted WIDTH HEIGHT", arguments)),
        }
        gui.name = arguments.first().map(Atom::to_string);
        reply.bind(gui.name.as_deref());
        Ok(gui)
    }

    fn start(&mut self, reply: &mut Reply<'_>) {
        self.look(reply);
    }

    fn alarm(&mut self, reply: &mut Reply<'_>) {
        self.ring(reply);
    }

    fn otherwise(&mut self, selector: &str, arguments: &[Atom], reply: &mut Reply<'_>) -> bool {
        match selector {
            _ if arguments.is_empty() => return false,
            "float" | "int" | "symbol" => reply
                .complain("a value needs its control's name before it; pass it through a message box with level $1"),
            name => self.learn(name, arguments, reply),
        }
        true
    }

    fn hear(&mut self, note: &Note, reply: &mut Reply<'_>) {
        self.notice(note, reply);
    }

    fn defers(&mut self, event: &Event<'_>, _: &mut Reply<'_>) -> bool {
        !matches!(event, Event::Note(_))
    }

    fn uses_files(selector: &str, arguments: &[Atom]) -> bool {
        ["store", "forget", "glide-control", "any-to-any", "undo", "redo", "read", "write", "revert", "bind"]
            .contains(&selector)
            || selector == "glide" && arguments.len() == 3
    }
}

impl GomaxGui {
    fn learn(&mut self, name: &str, values: &[Atom], reply: &mut Reply<'_>) {
        let learned = Setting::new(name, values).and_then(|setting| {
            let message = setting.atoms();
            self.controls.learn(setting).map(|()| message)
        });
        match learned {
            Ok(message) => {
                reply.tell(Request::Moved(message));
                reply.redraw();
            }
            Err(line) => reply.complain(line),
        }
    }

    /// What a message could not do goes to the console too, since the view may be out of sight.
    fn attempt(&mut self, reply: &mut Reply<'_>, action: impl FnOnce(&mut Self, &mut Reply<'_>) -> Outcome) {
        let outcome = action(self, reply);
        self.conclude(outcome.inspect_err(|line| reply.complain(line)), reply);
    }
}
