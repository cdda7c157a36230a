//! What comes to an object from outside.

use std::borrow::Cow;

use crate::{Atom, Input, WindowEvent, link::Note};

/// Something that may have to wait for its turn; see [`Object::defers`](crate::Object::defers).
pub enum Event<'a> {
    /// A selector and its arguments, at the left inlet.
    Message(Cow<'a, str>, Cow<'a, [Atom]>),
    /// From the other end of the link.
    Note(Note),
    /// The mouse or a key, in its view.
    Input(Input),
    /// From its text window.
    Window(WindowEvent),
    /// A click on its box.
    Click,
}

impl Event<'_> {
    pub(crate) fn into_owned(self) -> Event<'static> {
        match self {
            Self::Message(selector, arguments) => {
                Event::Message(selector.into_owned().into(), arguments.into_owned().into())
            }
            Self::Note(note) => Event::Note(note),
            Self::Input(input) => Event::Input(input),
            Self::Window(event) => Event::Window(event),
            Self::Click => Event::Click,
        }
    }
}
