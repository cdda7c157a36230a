//! What every object declares.

use crate::{
    Atom, Block, Event, Message, Reply, Signals, View, WindowEvent, document::Document, link::Note, reference::Section,
};

/// What an object does at an event that brings nothing with it.
pub type Handler<T> = fn(&mut T, &mut Reply<'_, T>);

/// Tells how many signal inlets and outlets an object has.
pub type SignalCounts<T> = fn(&T) -> (usize, usize);

/// An object of the library. Dispatch, range checks, error texts and references all come from its constants.
pub trait Object: Sized + Send + 'static {
    /// What a user types in the box.
    const NAME: &'static str;
    /// What it is for, in a line.
    const PURPOSE: &'static str;
    /// The form of each creation argument, with a line of help.
    const ARGUMENTS: &'static [(&'static str, &'static str)];
    /// Its signal inlets and outlets, which lie to the left of all others.
    const SIGNALS: Signals = Signals::NONE;
    /// For an object whose arguments choose how many there are, up to [`MAX_SIGNALS`](crate::MAX_SIGNALS) each.
    /// [`Object::SIGNALS`] then has one line for all inlets and one for all outlets.
    const SIGNAL_COUNTS: Option<SignalCounts<Self>> = None;
    /// Its inlets for numbers, to the right of the others.
    const SIDE_INLETS: &'static [SideInlet] = &[];
    /// Its outlets for messages, from left to right.
    const OUTLETS: &'static [Outlet];
    /// The messages of its left inlet. A number is `float` and a list that starts with one `list`.
    const MESSAGES: &'static [Message<Self>];
    /// What a click on its box does, if anything.
    const CLICK: Option<Handler<Self>> = None;
    /// Ends what must not hang, such as notes, just before its box is deleted, its patch is closed or the host ends.
    ///
    /// It may come more than once, and Pd's user may yet choose to keep the patch open, so the object must play on.
    const LEAVE: Option<Handler<Self>> = None;
    /// Its picture, if it shows as one. A view has no signals and no side inlets.
    const VIEW: Option<View<Self>> = None;
    /// What it loads and saves, if anything. Its box then takes the flags `-k` and `-async`.
    const DOCUMENT: Option<Document<Self>> = None;

    /// Makes the object, or tells why not. Nothing is connected to it yet. It is then given the default of each
    /// setting in [`Object::MESSAGES`].
    fn new(arguments: &[Atom], reply: &mut Reply<'_, Self>) -> Result<Self, String>;

    /// For an object with a document: comes once, after that has been asked for and before the first event.
    fn start(&mut self, _reply: &mut Reply<'_, Self>) {}

    /// Gets ready for blocks of at most `block_size` samples. This is the place to allocate.
    fn prepare(&mut self, _sample_rate: f64, _block_size: usize) {}

    /// Reads and writes one block of its signals. It must not allocate, free, lock or wait.
    fn process(&mut self, _block: &mut Block<'_, '_>) {}

    /// Sends what `process` could not, after [`Block::wake_soon`].
    fn wake(&mut self, _reply: &mut Reply<'_, Self>) {}

    /// The time of [`Reply::set_alarm`] has come.
    fn alarm(&mut self, _reply: &mut Reply<'_, Self>) {}

    /// Takes a message that is not in [`Object::MESSAGES`], or returns false to have it refused.
    fn otherwise(&mut self, _selector: &str, _arguments: &[Atom], _reply: &mut Reply<'_, Self>) -> bool {
        false
    }

    /// Takes a note from the other end of its link.
    fn hear(&mut self, _note: &Note, _reply: &mut Reply<'_, Self>) {}

    /// Takes what the user did in the window of [`Reply::show_text`].
    fn window_event(&mut self, _event: WindowEvent, _reply: &mut Reply<'_, Self>) {}

    /// Whether an event that comes while it is loading waits for that. If not, the event is given at once.
    fn defers(&mut self, _event: &Event<'_>, _reply: &mut Reply<'_, Self>) -> bool {
        true
    }

    /// Whether a message may look for, read or write a file, which Max does on its main thread only.
    fn uses_files(selector: &str, _arguments: &[Atom]) -> bool {
        selector == "revert" || Self::MESSAGES.iter().any(|message| message.name == selector && message.names_a_file())
    }

    /// More sections for its reference, such as the messages of [`Object::otherwise`].
    fn topics() -> Vec<Section> {
        Vec::new()
    }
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
