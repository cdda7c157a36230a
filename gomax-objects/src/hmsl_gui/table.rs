//! What `[hmsl_gui]` takes.

use gomax_hmsl::Kind;

use super::{HmslGui, frame::Screen};
use crate::{
    Atom, Message, Object, Outlet, Reply, View, atoms::refusal, hmsl::link::Request, link::Note, undo::Direction, words,
};

const DEFAULT_SIZE: (u32, u32) = (680, 380);
const SMALLEST: (f64, f64) = (600.0, 220.0);
const LARGEST: f64 = 2000.0;

impl Object for HmslGui {
    const NAME: &'static str = "hmsl_gui";
    const PURPOSE: &'static str = "see and edit the morphs of an [hmsl] as they play";
    const ARGUMENTS: &'static [(&'static str, &'static str)] = &[
        ("NAME", "shows the [hmsl] that was sent bind NAME"),
        ("WIDTH HEIGHT", "in pixels, from 600 by 220 to 2000 by 2000 (optional; default 680 380)"),
        ("SCREEN", "the one that it opens with (optional)"),
    ];
    const OUTLETS: &'static [Outlet] = &[];
    const MESSAGES: &'static [Message<Self>] = &[
        Message::words("screen", "NAME", "go to shape, hierarchy, actions or space", |gui, arguments, reply| {
            match Screen::named(&words(arguments)) {
                Some(screen) => gui.screen = screen,
                None => reply.complain(refusal("screen", "shape, hierarchy, actions or space", arguments)),
            }
            gui.tell(reply);
        }),
        Message::words("show", "MORPH [D]", "choose a morph, and for a shape a dimension", Self::show),
        Message::words("bind", "NAME", "show the [hmsl] that has this name", |gui, arguments, reply| {
            gui.bind((!arguments.is_empty()).then(|| words(arguments)), reply);
        }),
        Message::bare("undo", "take back the last edit that was made in a view", |gui, reply| {
            gui.requests.push(Request::Travel(Direction::Undo));
            gui.tell(reply);
        }),
        Message::bare("redo", "make it again", |gui, reply| {
            gui.requests.push(Request::Travel(Direction::Redo));
            gui.tell(reply);
        }),
    ];
    const VIEW: Option<View<Self>> =
        Some(View { shows: crate::Hmsl::NAME, size: |gui| gui.size, draw: Self::draw, input: Self::input });

    fn new(arguments: &[Atom], reply: &mut Reply<'_, Self>) -> Result<Self, String> {
        let mut gui = Self { size: DEFAULT_SIZE, ..Self::default() };
        let mut rest = arguments.get(1..).unwrap_or_default();
        if let [width, height, others @ ..] = rest
            && let (Some(width), Some(height)) = (width.number(), height.number())
        {
            gui.size = (width.max(SMALLEST.0).min(LARGEST) as u32, height.max(SMALLEST.1).min(LARGEST) as u32);
            rest = others;
        }
        match Screen::named(&words(rest)) {
            Some(screen) => gui.screen = screen,
            None if rest.is_empty() => {}
            None => reply.complain(refusal("its box", "NAME, and if wanted WIDTH HEIGHT and a screen", arguments)),
        }
        gui.bind(arguments.first().map(Atom::to_string), reply);
        Ok(gui)
    }

    fn alarm(&mut self, reply: &mut Reply<'_, Self>) {
        self.ring(reply);
    }

    fn hear(&mut self, note: &Note, reply: &mut Reply<'_, Self>) {
        self.notice(note, reply);
    }
}

impl HmslGui {
    /// The morph need not exist yet, since a patch may send this as it loads.
    fn show(&mut self, arguments: &[Atom], reply: &mut Reply<'_, Self>) {
        match (arguments, arguments.get(1).map(Atom::number)) {
            ([Atom::Symbol(name)] | [Atom::Symbol(name), _], dimension @ (None | Some(Some(0.0..)))) => {
                self.choose(name);
                dimension.flatten().into_iter().for_each(|dimension| self.shape.set_dimension(dimension as usize));
                if self.mirror.kind(name) == Some(Kind::Shape) && self.screen != Screen::Hierarchy {
                    self.screen = Screen::Shape;
                }
                self.tell(reply);
            }
            _ => reply.complain(refusal("show", "a morph's name, and if wanted a dimension", arguments)),
        }
    }
}
