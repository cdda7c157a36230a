//! The attribute `embed`, which is Max's spelling of `-k`.

use std::{
    ffi::{c_long, c_short},
    mem::offset_of,
    ptr::null,
    sync::atomic::Ordering::Relaxed,
};

use gomax_objects::Atom;

use crate::{
    atoms,
    class::Shell,
    event::Event,
    live::Live,
    sys::{self, Class, Method, Status, Thing},
};

const NAME: &str = "embed";

/// # Safety
///
/// `class` is being made for a [`Shell`].
pub unsafe fn register(class: *mut Class) {
    let (name, offset) = (c"embed".as_ptr(), offset_of!(Shell, embed) as c_long);
    // SAFETY: the attribute is the one byte at that offset, and `set` has a setter's arguments.
    unsafe {
        sys::class_addattr(class, sys::attr_offset_new(name, atoms::symbol("char"), 0, null(), set as Method, offset));
        for (property, value) in [(c"style", c"onoff"), (c"label", c"\"Save Data With Patcher\"")] {
            sys::class_attr_addattr_parse(class, name, property.as_ptr(), atoms::symbol("symbol"), 0, value.as_ptr());
        }
    }
}

/// Sets it for a box of text: as it was saved, and then as it is typed. Returns how many atoms are plain arguments.
///
/// # Safety
///
/// Max is creating `shell` from these atoms, and `dictionary` is its box's or null.
pub unsafe fn read(shell: *mut Shell, dictionary: Thing, count: c_long, atoms: *mut sys::Atom) -> c_long {
    let (mut saved, count) = (0, c_short::try_from(count).unwrap_or(c_short::MAX));
    // SAFETY: as for this function.
    unsafe {
        if !dictionary.is_null() && sys::dictionary_getlong(dictionary, atoms::symbol(NAME), &mut saved) == 0 {
            (*shell).embed.store(saved != 0, Relaxed);
        }
        sys::attr_args_process(shell.cast(), count, atoms);
        sys::attr_args_offset(count, atoms)
    }
}

/// Has a new object and its attribute agree. Either spelling turns both on.
///
/// # Safety
///
/// Max is creating `shell`, which holds `live`.
pub unsafe fn apply(shell: *mut Shell, live: &Live) {
    // SAFETY: as for this function.
    let embed = unsafe { &(*shell).embed };
    if let Some(instance) = live.instance() {
        let keeps = instance.keeps() || embed.load(Relaxed);
        instance.set_keeps(keeps);
        embed.store(keeps, Relaxed);
    }
}

/// Max gives a view's attribute this entry by itself.
///
/// # Safety
///
/// Max is saving the box of `live` in `dictionary`.
pub unsafe fn save(live: &Live, dictionary: Thing) {
    if live.instance().is_some_and(|instance| instance.keeps()) {
        // SAFETY: as for this function.
        unsafe { sys::dictionary_appendlong(dictionary, atoms::symbol(NAME), 1) };
    }
}

/// What is not 0 or 1 goes on as a message, since the user may have given this name to something in the document.
unsafe extern "C" fn set(shell: *mut Shell, _: Thing, count: c_long, arguments: *mut sys::Atom) -> Status {
    // SAFETY: Max passes a shell, which it may still be creating, and a valid message.
    let (embed, live, arguments) = unsafe { (&(*shell).embed, Shell::live(shell), atoms::from_max(count, arguments)) };
    match (arguments.first().and_then(Atom::number).filter(|_| arguments.len() == 1), live) {
        (Some(switch @ (0.0 | 1.0)), live) => {
            embed.store(switch == 1.0, Relaxed);
            if let Some(instance) = live.as_deref().and_then(Live::instance) {
                instance.set_keeps(switch == 1.0);
            }
        }
        (_, Some(live)) => live.post(Event::Message(NAME.into(), arguments)),
        // SAFETY: the object exists, and the format takes one string.
        (_, None) => unsafe { sys::object_error(shell.cast(), c"%s".as_ptr(), c"@embed takes 0 or 1".as_ptr()) },
    }
    0
}
