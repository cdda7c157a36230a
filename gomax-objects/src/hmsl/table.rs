//! What `[hmsl]` takes and sends. Its messages are in the engine's own tables.

use super::{Hmsl, Sender, surroundings::find, wire::Request};
use crate::{Atom, Handler, Message, Object, Outlet, Reply, atoms::symbol, reference::Section, words};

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
                ("error KIND", "file, parse, name, args, cycle, busy or limit"),
            ],
        },
    ];
    const MESSAGES: &'static [Message<Self>] = &[];
    const LEAVE: Option<Handler<Self>> = Some(Self::leave);

    fn new(arguments: &[Atom], reply: &mut Reply<'_, Self>) -> Result<Self, String> {
        let mut hmsl = Self::born_at(reply.now());
        if !arguments.is_empty() {
            match find(reply, &words(arguments), "hmsl") {
                // A score may play and read arrays, so it waits until the rest of the patch is there.
                Ok(_) => {
                    hmsl.waiting.push_back((Sender::Box, [&[symbol("read")], arguments].concat()));
                    reply.set_alarm(reply.now());
                }
                Err(cause) => reply.complain(cause.to_string()),
            }
        }
        Ok(hmsl)
    }

    fn alarm(&mut self, reply: &mut Reply<'_, Self>) {
        self.go_on(reply);
    }

    fn otherwise(&mut self, selector: &str, arguments: &[Atom], reply: &mut Reply<'_, Self>) -> bool {
        // What [list prepend] gives when its [list trim] is forgotten.
        let is_wrapped = matches!(selector, "list" | "symbol" | "float" | "int") && !arguments.is_empty();
        let selector = (!is_wrapped).then(|| symbol(selector));
        self.take(selector.into_iter().chain(arguments.iter().cloned()).collect(), reply);
        true
    }

    fn hear(&mut self, message: &[Atom], reply: &mut Reply<'_, Self>) {
        Request::from_message(message).into_iter().for_each(|request| self.serve(request, reply));
    }

    fn uses_files(selector: &str, arguments: &[Atom]) -> bool {
        matches!(selector, "read" | "write" | "export") || arguments.first() == Some(&symbol("import"))
    }

    fn topics() -> Vec<Section> {
        let section = |topic: gomax_hmsl::Topic| Section {
            title: topic.title.into(),
            rows: topic.rows.into_iter().map(|(form, help)| (form, help.into())).collect(),
        };
        gomax_hmsl::topics().into_iter().map(section).collect()
    }
}
