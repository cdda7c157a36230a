//! What `[hmsl]` takes and sends. Most of its messages are in the engine's own tables.

use super::{Hmsl, link::Request};
use crate::{
    Atom, Event, Handler, Message, Object, Outlet, Reply, atoms::symbol, document::Document, link::Note,
    reference::Section, words,
};

impl Object for Hmsl {
    const NAME: &'static str = "hmsl";
    const PURPOSE: &'static str = "play and transform hierarchies of shapes";
    const ARGUMENTS: &'static [(&'static str, &'static str)] = &[("FILE", "a score to read (optional)")];
    const OUTLETS: &'static [Outlet] = &[
        Outlet {
            name: "music",
            sends: &[
                ("note PITCH VELOCITY CHANNEL", "a note starts, or with velocity 0 ends"),
                ("anything", "the words of out, and the points of interpreter send"),
            ],
        },
        Outlet {
            name: "status",
            sends: &[
                ("done NAME", "a morph that was started has ended by itself"),
                ("call WORDS", "a step calls the patch, or a function asks with call NAME X"),
                ("now TICK", "the answer to now, and each stamp"),
                ("values NAME V...", "the answer to values"),
                ("translate NAME VALUE", "the answer to translate"),
                ("metric KIND VALUE", "the answer to metric"),
                ("place PLAYER Co Ct Io It", "from space: the correlation and information with origin and target"),
                ("loaded", "after async 1: a score has been read"),
                ("written", "after async 1: a score or a MIDI file has been saved"),
                ("error KIND", "file, parse, name, args, cycle, busy or limit"),
            ],
        },
    ];
    // A morph may have either name, and is then followed by a verb.
    const MESSAGES: &'static [Message<Self>] = &[
        Message::words(
            "async",
            "0/1",
            "read, write, import and export in the background (default 0)",
            |hmsl, arguments, reply| match arguments {
                [switch] if switch.number().is_some() => reply.set_async(switch.number() != Some(0.0)),
                _ => _ = hmsl.otherwise("async", arguments, reply),
            },
        ),
        Message::words("revert", "", "read the score's file again, and so drop the edits", |hmsl, arguments, reply| {
            if arguments.is_empty() {
                hmsl.revert(reply);
            } else {
                hmsl.otherwise("revert", arguments, reply);
            }
        }),
    ];
    const DOCUMENT: Option<Document<Self>> = Some(super::score::SCORE);
    const LEAVE: Option<Handler<Self>> = Some(Self::leave);

    fn new(arguments: &[Atom], reply: &mut Reply<'_, Self>) -> Result<Self, String> {
        reply.open_at_start(words(arguments));
        Ok(Self::born_at(reply.now()))
    }

    fn alarm(&mut self, reply: &mut Reply<'_, Self>) {
        self.ring(reply);
    }

    fn otherwise(&mut self, selector: &str, arguments: &[Atom], reply: &mut Reply<'_, Self>) -> bool {
        // What [list prepend] gives when its [list trim] is forgotten.
        let is_wrapped = matches!(selector, "list" | "symbol" | "float" | "int") && !arguments.is_empty();
        let selector = (!is_wrapped).then(|| symbol(selector));
        self.take(selector.into_iter().chain(arguments.iter().cloned()).collect(), reply);
        true
    }

    fn hear(&mut self, note: &Note, reply: &mut Reply<'_, Self>) {
        if let Some(request) = note.get() {
            self.serve(request, reply);
        }
    }

    /// The old score plays on while a new one is read, and needs the patch's answers.
    fn defers(&mut self, event: &Event<'_>, _: &mut Reply<'_, Self>) -> bool {
        match event {
            Event::Note(note) => !matches!(note.get(), Some(Request::Look(_))),
            _ => !self.engine.is_busy(),
        }
    }

    fn uses_files(selector: &str, arguments: &[Atom]) -> bool {
        ["read", "write", "revert", "export"].iter().any(|name| name.eq_ignore_ascii_case(selector))
            || arguments.first().is_some_and(|verb| verb.to_string().eq_ignore_ascii_case("import"))
    }

    fn topics() -> Vec<Section> {
        let section = |topic: gomax_hmsl::Topic| Section {
            title: topic.title.into(),
            rows: topic.rows.into_iter().map(|(form, help)| (form, help.into())).collect(),
        };
        gomax_hmsl::topics().into_iter().map(section).collect()
    }
}
