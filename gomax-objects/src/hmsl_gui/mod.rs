//! `[hmsl_gui]`: the editors, as a view of an `[hmsl]`.

mod actions;
mod frame;
mod hierarchy;
mod mirror;
mod shape;
mod space;
mod table;

use frame::{Control, Screen};
use mirror::{FLASH_MS, Mirror, Wishes};

use crate::{
    Input, Picture,
    hmsl::link::{Failed, Report, Request},
    link::{Note, Signal, Viewer},
    view::widgets::{Hand, Panel, Targets},
};

type Reply<'a> = crate::Reply<'a, HmslGui>;

/// Shows the morphs of an `[hmsl]` as they play, and edits them by its messages.
#[derive(Default)]
pub struct HmslGui {
    name: Option<String>,
    size: (u32, u32),
    mirror: Mirror,
    viewer: Viewer,
    looked_for: Wishes,
    hand: Hand<Control>,
    /// What is to be told to the engine.
    requests: Vec<Request>,
    /// Why the last edit failed.
    failure: Option<String>,
    screen: Screen,
    /// The morph that was last clicked, in any screen.
    chosen: String,
    /// The first row of each list.
    scrolls: [usize; frame::LISTS],
    shape: shape::Editor,
    hierarchy: hierarchy::Editor,
    space: space::Editor,
}

impl HmslGui {
    fn bind(&mut self, name: Option<String>, reply: &mut Reply<'_>) {
        reply.bind(name.as_deref());
        self.name = name;
        self.forget();
        self.viewer.look_soon(reply);
    }

    fn forget(&mut self) {
        self.mirror = Mirror::default();
        self.hierarchy.outline_changed(&self.mirror);
    }

    /// Draws for nobody, to learn where the controls are and what they show.
    fn rehearse(&self, hand: &Hand<Control>) -> Targets<Control> {
        self.mirror.wishes.take();
        let mut picture = Picture::new(self.size);
        let mut panel = Panel::new(&mut picture, hand);
        self.draw_frame(&mut panel);
        panel.into_targets()
    }

    fn draw(&self, picture: &mut Picture) {
        self.draw_frame(&mut Panel::new(picture, &self.hand));
    }

    fn look(&mut self, reply: &mut Reply<'_>) {
        self.rehearse(&self.hand);
        self.looked_for = self.mirror.wishes.borrow().clone();
        self.viewer.look(Request::Look(self.mirror.look()), reply);
    }

    fn ring(&mut self, reply: &mut Reply<'_>) {
        if self.viewer.gives_up() {
            self.forget();
            reply.redraw();
        } else {
            self.look(reply);
        }
    }

    fn notice(&mut self, note: &Note, reply: &mut Reply<'_>) {
        if let Some(report) = note.get() {
            self.take_report(report, reply);
        } else if let Some(Failed(cause)) = note.get() {
            self.failure = Some(cause.clone());
            reply.redraw();
        } else if let Some(&signal) = note.get::<Signal>() {
            if signal == Signal::Rebound {
                self.forget();
            }
            self.viewer.look_soon(reply);
        }
    }

    fn take_report(&mut self, report: &Report, reply: &mut Reply<'_>) {
        if self.mirror.update(report, reply.now()) {
            self.hierarchy.outline_changed(&self.mirror);
        }
        if !self.viewer.take_answer(reply) {
            return;
        }
        // What has come may show more, as the outline shows morphs.
        self.rehearse(&self.hand);
        if *self.mirror.wishes.borrow() != self.looked_for {
            return self.look(reply);
        }
        self.fit_shape();
        reply.redraw();
        if self.mirror.is_flashing() {
            reply.set_alarm(reply.now() + FLASH_MS);
        }
    }

    fn input(&mut self, input: Input, reply: &mut Reply<'_>) {
        if matches!(input, Input::Press { .. }) {
            self.failure = None;
        }
        let mut hand = std::mem::take(&mut self.hand);
        let (was_typing, event) = (hand.is_typing(), hand.follow(input, |hand| self.rehearse(hand)));
        self.hand = hand;
        match (event, input) {
            (Some((control, event)), _) => self.operate(control, event),
            (None, Input::Key(key)) if !was_typing => self.shortcut(key),
            _ => {}
        }
        self.tell(reply);
    }

    /// Sends the requests, and looks at what has come of them.
    fn tell(&mut self, reply: &mut Reply<'_>) {
        for request in self.requests.drain(..) {
            reply.tell(request);
        }
        reply.then(Self::look);
    }

    /// Asks for the edits in a text, as part of a gesture.
    fn edit(&mut self, text: &str) {
        self.requests.extend(gomax_hmsl::messages_in(text).into_iter().map(|(_, message)| Request::Edit(message)));
    }

    /// The same, and ends the gesture.
    fn commit(&mut self, text: &str) {
        self.edit(text);
        self.requests.push(Request::Commit);
    }
}
