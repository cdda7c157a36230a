//! Pd's outlets, console and files, as one object sees them.

use std::{
    cell::Cell,
    ffi::CStr,
    path::{Path, PathBuf},
    ptr::{NonNull, null_mut},
};

use gomax_objects::{Atom, Host};
use libc::{c_char, c_int, c_uint};
use pd_sys::{_glist as t_canvas, _outlet as t_outlet, t_object};

use crate::{atoms, tcl};

/// Pd's `MAXPDSTRING`: the room for a path or a line of the console.
const MAX_STRING: usize = 1000;

/// It cannot leave the thread that it was made on, which is Pd's.
pub struct PdHost {
    /// Nothing once Pd has deleted the object, and with it the outlets and perhaps the canvas.
    object: Cell<Option<NonNull<t_object>>>,
    outlets: Vec<*mut t_outlet>,
    canvas: *mut t_canvas,
}

impl PdHost {
    /// # Safety
    ///
    /// Pd is creating `object`, and [`PdHost::detach`] is called when it frees it.
    pub unsafe fn new(object: *mut t_object, outlets: usize) -> Self {
        // SAFETY: as for this function. The current canvas is the object's only while it is being created.
        unsafe {
            let outlets = (0..outlets).map(|_| pd_sys::outlet_new(object, null_mut())).collect();
            Self { object: Cell::new(NonNull::new(object)), outlets, canvas: pd_sys::canvas_getcurrent() }
        }
    }

    pub fn detach(&self) {
        self.object.set(None);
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
