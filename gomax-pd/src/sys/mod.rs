//! What Pd's headers declare and `pd_sys` leaves out or gets wrong.

#[cfg(windows)]
mod imports;
mod layouts;

use layouts::CanvasStart;
pub use layouts::{ClassStart, Header, Widget};
use libc::{c_int, c_void};
use pd_sys::{_glist as t_canvas, t_floatarg, t_gobj, t_object, t_pd, t_symbol};

// Each precision has its own, by which Pd refuses an external of the other.
#[cfg(not(feature = "double"))]
pub use pd_sys::class_new;
#[cfg(feature = "double")]
pub use pd_sys::class_new64 as class_new;

pub type Motion = unsafe extern "C" fn(*mut c_void, t_floatarg, t_floatarg, t_floatarg);
pub type Typing = unsafe extern "C" fn(*mut c_void, *mut t_symbol, t_floatarg);

#[cfg_attr(all(windows, not(feature = "double")), link(name = "pd", kind = "raw-dylib"))]
#[cfg_attr(all(windows, feature = "double"), link(name = "pd64", kind = "raw-dylib"))]
unsafe extern "C" {
    pub static garray_class: t_pd;

    pub fn canvas_deletelinesfor(canvas: *mut t_canvas, object: *mut t_object);
    pub fn canvas_dirty(canvas: *mut t_canvas, is_dirty: t_floatarg);
    pub fn canvas_fixlinesfor(canvas: *mut t_canvas, object: *mut t_object);
    pub fn canvas_getrootfor(canvas: *mut t_canvas) -> *mut t_canvas;
    pub fn glist_getcanvas(canvas: *mut t_canvas) -> *mut t_canvas;
    pub fn glist_getzoom(canvas: *mut t_canvas) -> c_int;
    pub fn glist_grab(canvas: *mut t_canvas, object: *mut t_gobj, motion: Motion, key: Typing, x: c_int, y: c_int);
    pub fn glist_istoplevel(canvas: *mut t_canvas) -> c_int;
    pub fn glist_isvisible(canvas: *mut t_canvas) -> c_int;
    pub fn text_xpix(object: *mut t_object, canvas: *mut t_canvas) -> c_int;
    pub fn text_ypix(object: *mut t_object, canvas: *mut t_canvas) -> c_int;
}

/// # Safety
///
/// Pd must be told, or know, the arguments that `method` really has.
pub unsafe fn untyped(method: *const ()) -> pd_sys::t_method {
    // SAFETY: all function pointers have one size, and Pd casts it back before it calls it.
    unsafe { std::mem::transmute::<*const (), pd_sys::t_method>(method) }
}

/// The patch that a canvas is in, through all subpatches and abstractions.
///
/// # Safety
///
/// The canvas exists, or is null.
pub unsafe fn top_level(mut canvas: *mut t_canvas) -> *mut t_canvas {
    // SAFETY: a canvas's owner is a canvas or null.
    while let Some(start) = unsafe { canvas.cast::<CanvasStart>().as_ref() }.filter(|start| !start.owner.is_null()) {
        canvas = start.owner;
    }
    canvas
}

/// The flag of a class whose objects have no box.
pub const CLASS_PD: c_int = 1;

/// Pd's `MAXPDSTRING`: the room for a path or a line of the console.
pub const MAX_STRING: usize = 1000;
