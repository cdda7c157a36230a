//! What every object declares.

use crate::{Atom, Message, Reply};

/// An object of the library. Dispatch, range checks, error texts and references all come from its constants.
pub trait Object: Sized + 'static {
    /// What a user types in the box.
    const NAME: &'static str;
    /// What it is for, in a line.
    const PURPOSE: &'static str;
    /// The form of each creation argument, with a line of help.
    const ARGUMENTS: &'static [(&'static str, &'static str)];
    /// From left to right.
    const OUTLETS: &'static [Outlet];
    /// The messages of its inlet.
    const MESSAGES: &'static [Message<Self>];
    /// What a click on its box does, if anything.
    const CLICK: Option<fn(&mut Self, &mut Reply<'_, Self>)> = None;

    /// Makes the object. Nothing is connected to it yet.
    fn new(arguments: &[Atom], reply: &mut Reply<'_, Self>) -> Self;
}

/// An outlet for messages.
pub struct Outlet {
    /// A word for what it carries.
    pub name: &'static str,
    /// The form of each thing that it sends, with a line of help.
    pub sends: &'static [(&'static str, &'static str)],
}
