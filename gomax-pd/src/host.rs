//! Pd's outlets, console, files, arrays and clock, as one object sees them.

use std::{
    cell::{Cell, RefCell},
    ffi::CStr,
    path::{Path, PathBuf},
    ptr::{NonNull, null_mut},
};

use gomax_objects::{Array, Atom, Host, Moment, Object, Samples};
use libc::{c_char, c_int, c_uint};
use pd_sys::{_clock as t_clock, _glist as t_canvas, _outlet as t_outlet, t_object, t_symbol};

use crate::{arrays, atoms, tcl, timeline::Timeline};

/// Pd's `MAXPDSTRING`: the room for a path or a line of the console.
const MAX_STRING: usize = 1000;

/// It cannot leave the thread that it was made on, which is Pd's.
pub struct PdHost {
    /// Nothing once Pd has deleted the object, and with it the outlets and perhaps the canvas.
    object: Cell<Option<NonNull<t_object>>>,
    outlets: Vec<*mut t_outlet>,
    canvas: *mut t_canvas,
    clock: *mut t_clock,
    /// An [`Array`] is a place here.
    array_names: RefCell<Vec<*mut t_symbol>>,
    pub timeline: Timeline,
}

impl PdHost {
    /// Gives `object` the inlets and outlets of a `T`.
    ///
    /// # Safety
    ///
    /// Pd is creating `object`, and [`PdHost::detach`] is called when it frees it. The host takes over `clock`.
    pub unsafe fn new<T: Object>(object: *mut t_object, clock: *mut t_clock) -> Self {
        // SAFETY: as for this function; Pd frees inlets and outlets with their object. The current canvas is the
        // object's only while it is being created.
        unsafe {
            T::SIGNALS.inlets.iter().skip(1).for_each(|_| _ = pd_sys::signalinlet_new(object, 0.0));
            for inlet in T::SIDE_INLETS {
                pd_sys::inlet_new(object, object.cast(), atoms::symbol("float"), atoms::symbol(inlet.message));
            }
            T::SIGNALS.outlets.iter().for_each(|_| _ = pd_sys::outlet_new(object, atoms::symbol("signal")));
            Self {
                object: Cell::new(NonNull::new(object)),
                outlets: T::OUTLETS.iter().map(|_| pd_sys::outlet_new(object, null_mut())).collect(),
                canvas: pd_sys::canvas_getcurrent(),
                clock,
                array_names: RefCell::default(),
                timeline: Timeline::default(),
            }
        }
    }

    pub fn detach(&self) {
        if self.object.take().is_some() {
            // SAFETY: the clock is this host's, and is used only while there is an object.
            unsafe { pd_sys::clock_free(self.clock) }
        }
    }
}

impl Host for PdHost {
    fn send(&self, outlet: usize, message: &[Atom]) {
        if self.object.get().is_none() {
            return;
        }
        let (selector, arguments) = match message {
            [Atom::Symbol(selector), arguments @ ..] => (selector.as_str(), arguments),
            [_] => ("float", message),
            _ => ("list", message),
        };
        // SAFETY: the object and so its outlet exist, this is Pd's thread, and the atoms outlive the call.
        unsafe {
            let mut arguments: Vec<_> = arguments.iter().map(|atom| atoms::to_pd(atom)).collect();
            pd_sys::outlet_anything(
                self.outlets[outlet],
                atoms::symbol(selector),
                arguments.len() as c_int,
                arguments.as_mut_ptr(),
            );
        }
    }

    fn complain(&self, line: &str) {
        let object = self.object.get().map_or(null_mut(), NonNull::as_ptr);
        // Pd would cut a long line in the middle of a character.
        let line: String = line.char_indices().take_while(|&(at, _)| at < MAX_STRING - 20).map(|(_, c)| c).collect();
        // SAFETY: the object exists or is null, and the user's text is an argument and not the format.
        unsafe { pd_sys::pd_error(object.cast(), c"%s".as_ptr(), atoms::c_string(&line).as_ptr()) }
    }

    fn find_file(&self, name: &str) -> Option<PathBuf> {
        self.object.get()?;
        let mut buffer = [0 as c_char; MAX_STRING];
        let (folder, mut file) = (buffer.as_mut_ptr(), null_mut());
        // SAFETY: the canvas exists while its object does. Pd writes the folder and the file, each ending in a
        // NUL, within the room given, and the descriptor that it opened is closed by its own C library.
        let (folder, file) = unsafe {
            let name = atoms::c_string(name);
            let descriptor = pd_sys::canvas_open(
                self.canvas,
                name.as_ptr(),
                c"".as_ptr(),
                folder,
                &mut file,
                MAX_STRING as c_uint,
                1,
            );
            if descriptor < 0 {
                return None;
            }
            pd_sys::sys_close(descriptor);
            (path(CStr::from_ptr(folder)), path(CStr::from_ptr(file)))
        };
        std::path::absolute(folder.join(file)).ok()
    }

    fn place_file(&self, name: &str) -> PathBuf {
        // SAFETY: the canvas exists while its object does, and its folder is a symbol.
        let folder =
            self.object.get().map(|_| unsafe { path(CStr::from_ptr((*pd_sys::canvas_getdir(self.canvas)).s_name)) });
        // Pd expands ~ in the names that it reads, so the same name must do for writing.
        match name.strip_prefix("~/").zip(std::env::home_dir()) {
            Some((rest, home)) => home.join(rest),
            None => folder.unwrap_or_default().join(name),
        }
    }

    fn name_array(&self, name: &str) -> Array {
        // SAFETY: this is Pd's thread.
        let (symbol, mut names) = (unsafe { atoms::symbol(name) }, self.array_names.borrow_mut());
        Array(names.iter().position(|&known| known == symbol).unwrap_or_else(|| {
            names.push(symbol);
            names.len() - 1
        }))
    }

    fn array(&self, Array(place): Array) -> Option<Samples<'_>> {
        // SAFETY: this is Pd's thread. An object holds samples only within one handler or block, and until
        // that returns it cannot send anything, so Pd runs nothing else.
        unsafe { arrays::samples(*self.array_names.borrow().get(place)?) }
    }

    fn moment(&self) -> Moment {
        self.timeline.moment()
    }

    fn wake_soon(&self) {
        if self.object.get().is_some() {
            // SAFETY: the clock exists while the object does. Setting it allocates nothing.
            unsafe { pd_sys::clock_delay(self.clock, 0.0) }
        }
    }

    fn edit_file(&self, path: &Path) {
        // SAFETY: this is Pd's thread, and Pd only reads the script.
        unsafe { pd_sys::sys_gui(atoms::c_string(&tcl::edit_file(path)).as_ptr().cast_mut()) }
    }
}

/// Pd's paths are the system's own bytes on Unix, and UTF-8 on Windows.
fn path(text: &CStr) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(text.to_bytes()).into();
    #[cfg(not(unix))]
    return text.to_string_lossy().into_owned().into();
}
