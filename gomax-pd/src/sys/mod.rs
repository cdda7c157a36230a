//! What Pd's headers declare and `pd_sys` leaves out. A test compares the layouts with those headers.

use libc::{c_int, c_void};
use pd_sys::{_glist as t_canvas, t_floatarg, t_gobj, t_object, t_pd, t_symbol};

pub type Motion = unsafe extern "C" fn(*mut c_void, t_floatarg, t_floatarg, t_floatarg);
pub type Typing = unsafe extern "C" fn(*mut c_void, *mut t_symbol, t_floatarg);
pub type Switch = unsafe extern "C" fn(*mut t_gobj, *mut t_canvas, c_int);

/// `t_widgetbehavior`: how a box is drawn and edited.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Widget {
    pub get_rect: unsafe extern "C" fn(*mut t_gobj, *mut t_canvas, *mut c_int, *mut c_int, *mut c_int, *mut c_int),
    pub displace: unsafe extern "C" fn(*mut t_gobj, *mut t_canvas, c_int, c_int),
    pub select: Switch,
    pub activate: Option<Switch>,
    pub delete: unsafe extern "C" fn(*mut t_gobj, *mut t_canvas),
    pub show: Switch,
    pub click: unsafe extern "C" fn(*mut t_gobj, *mut t_canvas, c_int, c_int, c_int, c_int, c_int, c_int) -> c_int,
}

/// The start of `t_class`. Not every build of Pd exports `text_widgetbehavior`, but each new class points to it.
#[repr(C)]
pub struct ClassStart {
    names_and_methods: [usize; 13],
    pub widget: *const Widget,
}

/// The start of `t_glist`.
#[repr(C)]
pub struct CanvasStart {
    header: t_object,
    contents: [usize; 3],
    pub owner: *mut t_canvas,
}

unsafe extern "C" {
    pub static garray_class: t_pd;

    pub fn canvas_deletelinesfor(canvas: *mut t_canvas, object: *mut t_object);
    pub fn canvas_fixlinesfor(canvas: *mut t_canvas, object: *mut t_object);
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
