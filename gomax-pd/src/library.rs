//! What belongs to the library as a whole, and not to one object.
//!
//! Each object's file is a copy of this binary, with statics of its own. So that all objects share their workers and
//! can pass values to their views, the copy that Pd loads first makes every class, and later copies only ask it to.

use std::{
    ffi::CStr,
    ptr::null_mut,
    sync::atomic::{AtomicPtr, Ordering},
};

use libc::{c_char, c_int};
use pd_sys::{_class as t_class, t_atom, t_atomtype, t_pd, t_symbol};

use crate::{
    atoms, embedding, members,
    sys::{CLASS_PD, class_new, untyped},
    window,
};

/// Another version of the library keeps to itself.
const NAME: &str = concat!("gomax library ", env!("CARGO_PKG_VERSION"));

/// Makes the class of this name.
type Register = unsafe extern "C" fn(*const c_char);

/// It is never freed, and takes all that Pd sends to no object in particular.
#[repr(C)]
struct Hub {
    class: t_pd,
    register: Register,
}

static HUB_CLASS: AtomicPtr<t_class> = AtomicPtr::new(null_mut());

/// Has the first copy make a class.
///
/// # Safety
///
/// Pd is loading this external.
pub unsafe fn set_up(class: &CStr) {
    // SAFETY: only a `Hub` is ever bound to this name, and Pd never unloads the code that it points to.
    unsafe {
        if hub().is_null() && HUB_CLASS.load(Ordering::Acquire).is_null() {
            make_hub_class();
        }
        ensure_hub();
        if let Some(hub) = hub().cast::<Hub>().as_ref() {
            (hub.register)(class.as_ptr());
        }
    }
}

/// The hub, or null before the first class is made. It also tells one instance of Pd from another.
///
/// # Safety
///
/// The call is on Pd's thread.
pub unsafe fn hub() -> *mut t_pd {
    // SAFETY: as for this function.
    unsafe { (*atoms::symbol(NAME)).s_thing }
}

/// Makes the hub if there is none. A program with several instances of Pd shares classes among them, but not names.
///
/// # Safety
///
/// The call is on Pd's thread.
pub unsafe fn ensure_hub() {
    let class = HUB_CLASS.load(Ordering::Acquire);
    // SAFETY: as for this function. The class's size is that of `Hub`.
    unsafe {
        if class.is_null() || !hub().is_null() {
            return;
        }
        let hub = pd_sys::pd_new(class);
        (&raw mut (*hub.cast::<Hub>()).register).write(crate::register);
        // What is bound later hears sooner, so the hub learns of `pd quit` before Pd does.
        for name in [NAME, window::RECEIVER, "pd"] {
            pd_sys::pd_bind(hub, atoms::symbol(name));
        }
    }
}

unsafe fn make_hub_class() {
    let methods = [
        ("quit", quit as *const ()),
        ("verifyquit", quit as *const ()),
        ("exit", quit as *const ()),
        (embedding::TEXT, embedding::take_text as *const ()),
        (embedding::END, embedding::take_end as *const ()),
        (window::SELECTOR, window::receive as *const ()),
    ];
    // SAFETY: the class's size is that of `Hub`, and each method takes a selector and its arguments.
    unsafe {
        let class =
            class_new(atoms::symbol("gomax library"), None, None, size_of::<Hub>(), CLASS_PD, t_atomtype::A_NULL);
        // A Pd of another precision refuses the class, and has said why.
        if class.is_null() {
            return;
        }
        for (name, method) in methods {
            pd_sys::class_addmethod(
                class,
                untyped(method),
                atoms::symbol(name),
                t_atomtype::A_GIMME,
                t_atomtype::A_NULL,
            );
        }
        pd_sys::class_addanything(class, untyped(ignore as *const ()));
        HUB_CLASS.store(class, Ordering::Release);
    }
}

extern "C" fn ignore(_: *mut Hub, _: *mut t_symbol, _: c_int, _: *mut t_atom) {}

/// Pd ends without freeing anything, so this is the last chance to finish saving.
unsafe extern "C" fn quit(_: *mut Hub, _: *mut t_symbol, _: c_int, _: *mut t_atom) {
    /// A patch might answer each `written` with another `write`.
    const MOST_ROUNDS: usize = 16;
    // SAFETY: Pd calls this on its thread.
    let members = unsafe { members::find(|_| true) };
    for _ in 0..MOST_ROUNDS {
        if members.iter().filter(|member| member.instance().finish_work(member.host())).count() == 0 {
            break;
        }
    }
    for member in members {
        member.instance().leave(member.host());
    }
}
