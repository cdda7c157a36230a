//! Max's outlets, console, files, buffers and clocks, as one object sees them during one call.

use std::{ffi::c_short, path::PathBuf, ptr::null_mut};

use gomax_objects::{Array, Atom, Host, Moment, Samples, TextWindow, c_text, link::Note};

use crate::{atoms, buffers::Claims, channels, event::Event, files, live::Live, sys};

/// The room for a line of the console.
const LONGEST_LINE: usize = 1000;
/// A message of so many arguments is sent with no call to the heap.
const SHORT_MESSAGE: usize = 32;

/// An object that has been closed makes no calls on this, so what belongs to its box exists throughout.
pub struct Visit<'a> {
    live: &'a Live,
    claims: Claims,
}

impl<'a> Visit<'a> {
    pub fn new(live: &'a Live) -> Self {
        Self { live, claims: Claims::new() }
    }

    /// Posts a line that tells of no fault.
    pub fn inform(&self, line: &str) {
        // SAFETY: the object exists or is null, and the user's text is an argument and not the format.
        unsafe { sys::object_post(self.live.object(), c"%s".as_ptr(), c_text(line, LONGEST_LINE).as_ptr()) }
    }

    /// What the patch does next may need a buffer to itself.
    fn release_buffers(&self) {
        // SAFETY: an object holds samples only within a handler, and its output goes out after that has returned.
        unsafe { self.claims.release() }
    }
}

impl Host for Visit<'_> {
    fn send(&self, outlet: usize, message: &[Atom]) {
        self.release_buffers();
        let Some(&outlet) = self.live.outlets.get().and_then(|outlets| outlets.get(outlet)) else { return };
        let (selector, arguments) = match message {
            [Atom::Symbol(selector), arguments @ ..] => (selector.as_str(), arguments),
            _ => ("list", message),
        };
        let Ok(count) = c_short::try_from(arguments.len()) else {
            return self.complain(&format!("cannot send {} atoms; Max's limit is {}", arguments.len(), c_short::MAX));
        };
        let blank = atoms::to_max(&Atom::Integer(0));
        let (mut short, mut long) = ([blank; SHORT_MESSAGE], Vec::new());
        let atoms = short.get_mut(..arguments.len()).unwrap_or_else(|| {
            long.resize(arguments.len(), blank);
            &mut long
        });
        for (atom, argument) in atoms.iter_mut().zip(arguments) {
            *atom = atoms::to_max(argument);
        }
        // SAFETY: the outlet exists, this is not a perform routine, and the atoms outlive the call.
        unsafe {
            match (selector, arguments) {
                ("bang" | "list", []) => sys::outlet_bang(outlet),
                ("int" | "list", &[Atom::Integer(number)]) => sys::outlet_int(outlet, number),
                ("float" | "list", &[Atom::Float(number)]) => sys::outlet_float(outlet, number),
                ("float", &[Atom::Integer(number)]) => sys::outlet_float(outlet, number as f64),
                // A list in Max starts with a number.
                ("list", [Atom::Symbol(first), ..]) => {
                    sys::outlet_anything(outlet, atoms::symbol(first), count - 1, atoms[1..].as_mut_ptr())
                }
                ("list", _) => sys::outlet_list(outlet, null_mut(), count, atoms.as_mut_ptr()),
                _ => sys::outlet_anything(outlet, atoms::symbol(selector), count, atoms.as_mut_ptr()),
            };
        }
    }

    fn complain(&self, line: &str) {
        // Max's console has a column for the name.
        let line = line.strip_prefix(self.live.class.name).and_then(|rest| rest.strip_prefix(": ")).unwrap_or(line);
        // SAFETY: the object exists or is null, and the user's text is an argument and not the format.
        unsafe { sys::object_error(self.live.object(), c"%s".as_ptr(), c_text(line, LONGEST_LINE).as_ptr()) }
    }

    fn find_file(&self, name: &str) -> Option<PathBuf> {
        self.live.files.find(name)
    }

    fn place_file(&self, name: &str) -> PathBuf {
        self.live.files.place(name)
    }

    fn library_folder(&self) -> Option<PathBuf> {
        files::media_folder()
    }

    fn show_text(&self, window: &TextWindow) {
        self.live.editor.show(window);
        self.live.serve_soon();
    }

    fn mark_dirty(&self) {
        self.live.mark_dirty();
    }

    fn name_array(&self, name: &str) -> Array {
        // SAFETY: the object exists, and its class passes notifications on.
        unsafe { self.live.buffers.named(self.live.object(), name) }
    }

    fn array(&self, array: Array) -> Option<Samples<'_>> {
        // SAFETY: objects have arrays from `name_array` only; see also `release_buffers`.
        unsafe { self.claims.samples(array) }
    }

    fn write_array(&self, array: Array, values: &[f32]) {
        self.release_buffers();
        self.live.post(Event::Write(array, values.into()));
    }

    fn now(&self) -> f64 {
        self.live.clock.now()
    }

    /// Only a scheduler in the audio interrupt keeps step with the blocks. Otherwise a message acts a block on.
    fn moment(&self) -> Moment {
        self.live.timeline.moment_within_a_tick(self.live.clock.scheduler_time())
    }

    fn wake_soon(&self) {
        // SAFETY: the clock exists, and is the one thing that a perform routine may set.
        unsafe { sys::clock_fdelay(self.live.waker, 0.0) }
    }

    fn set_alarm(&self, time: Option<f64>) {
        self.live.clock.set_alarm(time);
    }

    /// It is asked when the object is made, on the main thread.
    fn patch(&self) -> usize {
        // SAFETY: the patcher exists while its object does, and its parent is a patcher or null.
        let parent =
            |&patcher: &sys::Thing| (!patcher.is_null()).then(|| unsafe { sys::jpatcher_get_parentpatcher(patcher) });
        std::iter::successors(Some(self.live.patcher), parent)
            .filter(|patcher| !patcher.is_null())
            .last()
            .map_or(0, |top| top as usize)
    }

    fn listen(&self, name: Option<&str>) {
        channels::listen(&self.live.itself, name);
    }

    fn tell(&self, name: &str, note: &Note) {
        self.release_buffers();
        channels::tell(name, note);
    }

    /// Max paints no faster than its own refresh rate.
    fn redraw(&self) {
        // SAFETY: the queue element exists, and any thread but the audio thread may set it.
        unsafe { sys::qelem_set(self.live.painter) }
    }
}
