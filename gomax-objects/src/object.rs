//! What every object declares.

use crate::{Atom, Block, Message, Reply, Signals};

/// An object of the library. Dispatch, range checks, error texts and references all come from its constants.
pub trait Object: Sized + 'static {
    /// What a user types in the box.
    const NAME: &'static str;
    /// What it is for, in a line.
    const PURPOSE: &'static str;
    /// The form of each creation argument, with a line of help.
    const ARGUMENTS: &'static [(&'static str, &'static str)];
    /// Its signal inlets and outlets, which lie to the left of all others.
    const SIGNALS: Signals = Signals::NONE;
    /// Its inlets for numbers, to the right of the others.
    const SIDE_INLETS: &'static [SideInlet] = &[];
    /// Its outlets for messages, from left to right.
    const OUTLETS: &'static [Outlet];
    /// The messages of its left inlet. A number is `float` and a list that starts with one `list`.
    const MESSAGES: &'static [Message<Self>];
    /// What a click on its box does, if anything.
    const CLICK: Option<fn(&mut Self, &mut Reply<'_, Self>)> = None;

    /// Makes the object, or tells why not. Nothing is connected to it yet.
    fn new(arguments: &[Atom], reply: &mut Reply<'_, Self>) -> Result<Self, String>;

    /// Gets ready for blocks of at most `block_size` samples. This is the place to allocate.
    fn prepare(&mut self, _sample_rate: f64, _block_size: usize) {}

    /// Reads and writes one block of its signals. It must not allocate, free, lock or wait.
    fn process(&mut self, _block: &mut Block<'_, '_>) {}

    /// Sends what `process` could not, after [`Block::wake_soon`].
    fn wake(&mut self, _reply: &mut Reply<'_, Self>) {}
}

/// An inlet whose numbers become the argument of one of the object's messages.
pub struct SideInlet {
    /// That message's name.
    pub message: &'static str,
    /// A line of help.
    pub help: &'static str,
}

/// An outlet for messages.
pub struct Outlet {
    /// A word for what it carries.
    pub name: &'static str,
    /// The form of each thing that it sends, with a line of help.
    pub sends: &'static [(&'static str, &'static str)],
}
