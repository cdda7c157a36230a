//! Where a patch's files are.

use std::{
    ffi::CStr,
    path::{MAIN_SEPARATOR, PathBuf},
    ptr::null_mut,
};

use libc::{c_char, c_uint};
use pd_sys::{_glist as t_canvas, t_object, t_pd};

use crate::{atoms, sys::MAX_STRING};

/// Looks beside the patch and then on its search path.
///
/// # Safety
///
/// This is Pd's thread, and the canvas exists.
pub unsafe fn find(canvas: *mut t_canvas, name: &str) -> Option<PathBuf> {
    // On Windows too, Pd takes a path for absolute only if it has slashes.
    let name = atoms::c_string(&name.replace(MAIN_SEPARATOR, "/"));
    let mut buffer = [0 as c_char; MAX_STRING];
    let (folder, mut file) = (buffer.as_mut_ptr(), null_mut());
    // SAFETY: Pd writes the folder and the file, each ending in a NUL, within the room given, and the descriptor
    // that it opened is closed by its own C library.
    let (folder, file) = unsafe {
        let descriptor =
            pd_sys::canvas_open(canvas, name.as_ptr(), c"".as_ptr(), folder, &mut file, MAX_STRING as c_uint, 1);
        if descriptor < 0 {
            return None;
        }
        pd_sys::sys_close(descriptor);
        (path(CStr::from_ptr(folder)), path(CStr::from_ptr(file)))
    };
    std::path::absolute(folder.join(file)).ok()
}

/// # Safety
///
/// As for [`find`].
pub unsafe fn folder(canvas: *mut t_canvas) -> PathBuf {
    // SAFETY: a canvas's folder is a symbol.
    unsafe { path(CStr::from_ptr((*pd_sys::canvas_getdir(canvas)).s_name)) }
}

/// The folder of the models that came with the library.
///
/// # Safety
///
/// This is Pd's thread, and `object` exists.
pub unsafe fn library(object: *mut t_object) -> Option<PathBuf> {
    // SAFETY: an object starts with its class, and the folder that a class was loaded from is a symbol's name.
    let folder = unsafe { path(CStr::from_ptr(pd_sys::class_gethelpdir(*object.cast::<t_pd>()))) };
    std::path::absolute(folder).ok().map(|folder| folder.join("models"))
}

/// Pd's paths are the system's own bytes on Unix, and UTF-8 on Windows.
fn path(text: &CStr) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(text.to_bytes()).into();
    #[cfg(not(unix))]
    return text.to_string_lossy().into_owned().into();
}
