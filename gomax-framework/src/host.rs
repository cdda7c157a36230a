//! What an object needs from Pd, Max or a terminal.

use std::{
    io,
    path::{Path, PathBuf},
    sync::Arc,
    thread,
};

use crate::{Atom, Samples, link::Note};

/// A host's own number for the name of an array. It stays good when the array is resized, renamed or deleted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Array(pub usize);

/// Where the present lies in an object's sound.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Moment {
    /// The samples from the start of the next block, with their fraction.
    pub offset: f64,
    /// This changes whenever a block that was due has not been asked for, as while audio is off.
    pub run: u64,
}

/// What an object's text window is to show.
#[derive(Clone)]
pub struct TextWindow {
    /// Whether to open or raise the window. If not, this is only for one that is open.
    pub opens: bool,
    /// Its title.
    pub title: String,
    /// It takes the place of the window's text, unless the user has changed that since it was last saved.
    pub text: Arc<str>,
    /// A line on what became of the text.
    pub remark: String,
    /// Whether the remark tells of a failure.
    pub is_error: bool,
    /// The line and the column of the mistake, both from 1.
    pub position: Option<(usize, usize)>,
    /// Whether there is a file, for [`WindowEvent::Revert`] and [`WindowEvent::EditOutside`].
    pub has_file: bool,
}

/// What a user did in a text window.
pub enum WindowEvent {
    /// Saved this text.
    Save(String),
    /// Asked for the file's text again.
    Revert,
    /// Asked for the file in the system's editor.
    EditOutside,
}

/// The surroundings of one object. A host that has no editor, arrays, clock or sound leaves those methods as they are.
pub trait Host {
    /// Sends a message from an outlet, counted from the left. One that starts with a number is a float or a
    /// list; any other goes under its first word. It may come back to this object, or delete it, before it returns.
    fn send(&self, outlet: usize, message: &[Atom]);

    /// Posts one line in the console as this object's error.
    fn complain(&self, line: &str);

    /// Looks for a file beside the patch and then on the search path.
    fn find_file(&self, name: &str) -> Option<PathBuf>;

    /// Where [`Host::find_file`] looks, in words that follow "put it".
    fn where_files_belong(&self) -> &'static str {
        "beside the patch, once that is saved, or on the search path"
    }

    /// The folder of the library's own models and sounds.
    fn library_folder(&self) -> Option<PathBuf> {
        None
    }

    /// Opens a text file in the system's editor.
    fn edit_file(&self, _path: &Path) {}

    /// Shows a text in the object's window, which answers by [`Instance::window_event`](crate::Instance::window_event).
    fn show_text(&self, _window: &TextWindow) {}

    /// Marks the patch as changed, so that it is not closed unsaved without a question.
    fn mark_dirty(&self) {}

    /// Where a file of this name is to be saved: beside the patch, unless the name says otherwise.
    fn place_file(&self, name: &str) -> PathBuf {
        name.into()
    }

    /// The number for an array's name, whether or not such an array exists.
    fn name_array(&self, _name: &str) -> Array {
        Array(0)
    }

    /// The samples of the array that has this name now. It may be called from a perform routine.
    fn array(&self, _array: Array) -> Option<Samples<'_>> {
        None
    }

    /// The present moment. It may be called from a perform routine.
    fn moment(&self) -> Moment {
        Moment::default()
    }

    /// Has [`Instance::wake`](crate::Instance::wake) called as soon as messages may be sent. It may be called from a
    /// perform routine.
    fn wake_soon(&self) {}

    /// Resizes an array and fills it.
    fn write_array(&self, _array: Array, _values: &[f32]) {}

    /// Logical time in ms, from any start.
    fn now(&self) -> f64 {
        0.0
    }

    /// Has [`Instance::alarm`](crate::Instance::alarm) called at this logical time, and at no other.
    fn set_alarm(&self, _time: Option<f64>) {}

    /// Has [`Instance::hear`](crate::Instance::hear) called with all that is told to this name, and to no other.
    fn listen(&self, _name: Option<&str>) {}

    /// Gives a note to every object that listens to `name`. Like [`Host::send`], it may come back.
    fn tell(&self, _name: &str, _note: &Note) {}

    /// The same number for all objects in one top-level patch, and for no others.
    fn patch(&self) -> usize {
        0
    }

    /// Starts a thread that cannot hold up the sound.
    fn spawn(&self, run: Box<dyn FnOnce() + Send>) -> io::Result<()> {
        thread::Builder::new().spawn(run).map(drop)
    }

    /// Has the view painted again, no sooner than [`FRAME_MS`](crate::view::FRAME_MS) after the last time.
    fn redraw(&self) {}
}
