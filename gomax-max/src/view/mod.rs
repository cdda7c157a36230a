//! An object that shows as a picture, which in Max is a user interface object. All of it is for the main thread.

mod mouse;
mod paint;

use std::{ffi::c_long, mem::offset_of, ptr::null, time::Instant};

use gomax_objects::{Atom, Picture, view::Point};

use crate::{
    atoms,
    class::{Shell, add_method},
    host::Visit,
    live::Live,
    locked,
    sys::{self, Class, Method, Pair},
};

const MAX_ARGUMENTS: usize = 16;

/// Such a box has no text, so what was typed after its name is saved as the attribute `args`.
#[repr(C)]
pub struct Arguments {
    count: c_long,
    atoms: [sys::Atom; MAX_ARGUMENTS],
}

/// What is known of a view between Max's calls.
#[derive(Default)]
pub struct Screen {
    picture: Picture,
    last_press: Option<(Instant, Point)>,
}

/// # Safety
///
/// `class` has just been made for a [`Shell`].
pub unsafe fn register(class: *mut Class) {
    let (count, atoms) = (offset_of!(Shell, arguments.count) as c_long, offset_of!(Shell, arguments.atoms) as c_long);
    let name = c"args".as_ptr();
    // SAFETY: as for this function. The attribute lies where it is said to, and `paint` has a paint method's arguments.
    unsafe {
        (*class).flags |= sys::CLASS_FLAG_NEWDICTIONARY;
        sys::jbox_initclass(class, 0);
        let room = MAX_ARGUMENTS as c_long;
        sys::class_addattr(
            class,
            sys::attr_offset_array_new(name, atoms::symbol("atom"), room, 0, null(), null(), count, atoms),
        );
        sys::class_attr_addattr_parse(class, name, c"save".as_ptr(), atoms::symbol("long"), 0, c"1".as_ptr());
        add_method(class, c"paint", paint::paint as Method, sys::A_CANT);
        mouse::register(class);
    }
}

/// Sets up the box, and returns its arguments.
///
/// # Safety
///
/// Max is creating `shell`, and gave these atoms for it.
pub unsafe fn begin(shell: *mut Shell, count: c_long, atoms: *mut sys::Atom) -> Vec<Atom> {
    let flags =
        sys::JBOX_DRAWFIRSTIN | sys::JBOX_NODRAWBOX | sys::JBOX_DRAWINLAST | sys::JBOX_NOGROW | sys::JBOX_HILITE;
    // SAFETY: as for this function. Max sets no more atoms than there is room for.
    unsafe {
        sys::jbox_new(shell.cast(), flags, count, atoms);
        (*shell).header.first_inlet = shell.cast();
        let dictionary = sys::object_dictionaryarg(count, atoms);
        if !dictionary.is_null() {
            sys::attr_dictionary_process(shell.cast(), dictionary);
        }
        atoms::from_max((*shell).arguments.count, (*shell).arguments.atoms.as_ptr())
    }
}

/// # Safety
///
/// Max is creating `shell`, which is now whole.
pub unsafe fn ready(shell: *mut Shell, live: &Live) {
    // SAFETY: as for this function.
    unsafe {
        draw(shell, live);
        sys::jbox_ready(shell.cast());
    }
}

/// # Safety
///
/// `shell` is a view's, and holds `live`.
unsafe fn draw(shell: *mut Shell, live: &Live) {
    let Some(picture) = live.instance().and_then(|instance| instance.picture(&Visit::new(live))) else { return };
    let size = picture.size();
    let old = std::mem::replace(&mut locked(&live.screen).picture, picture);
    if old.size() != size {
        // SAFETY: as for this function.
        unsafe { sys::jbox_set_patching_size(shell.cast(), &mut Pair { x: size.0.into(), y: size.1.into() }) };
    }
}

pub unsafe extern "C" fn refresh(shell: *mut Shell) {
    // SAFETY: the queue element is freed before its shell is.
    unsafe {
        if let Some(live) = Shell::live(shell).filter(|live| live.class.is_view) {
            draw(shell, &live);
            sys::jbox_redraw(shell.cast());
        }
    }
}
