//! Pd's structs. A test compares them with Pd's headers.

use std::ffi::c_int;

use pd_sys::{_glist as t_canvas, t_gobj, t_object};

pub type Switch = unsafe extern "C" fn(*mut t_gobj, *mut t_canvas, c_int);

/// All of a `t_object`. On Windows its last member, a bit field, takes a word that `pd_sys` does not know of.
#[repr(C)]
pub struct Header<const EXTRA_WORDS: usize = { cfg!(windows) as usize }>(t_object, [usize; EXTRA_WORDS]);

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
    header: Header,
    contents: [usize; 3],
    pub owner: *mut t_canvas,
}
