//! A stand-in that is bound to a name for an object, so that what is sent there is not taken for its inlet's.

use std::{
    ptr::{NonNull, null_mut},
    sync::atomic::{AtomicPtr, Ordering},
};

use gomax_objects::Atom;
use libc::c_int;
use pd_sys::{_class as t_class, _clock as t_clock, t_atom, t_atomtype, t_object, t_pd, t_symbol};

use crate::{
    atoms,
    sys::{CLASS_PD, class_new, untyped},
};

/// Gives an object a message, with its selector first.
pub type Heard = unsafe fn(*mut t_object, &[Atom]);

static CLASS: AtomicPtr<t_class> = AtomicPtr::new(null_mut());

#[repr(C)]
struct Proxy {
    class: t_pd,
    name: *mut t_symbol,
    /// Null once the listener has been dropped.
    owner: *mut t_object,
    heard: Heard,
    clock: *mut t_clock,
}

/// It cannot leave Pd's thread.
pub struct Listener(NonNull<Proxy>);

/// # Safety
///
/// Pd is loading this external.
pub unsafe fn register() {
    if CLASS.load(Ordering::Acquire).is_null() {
        // SAFETY: the class's size is that of `Proxy`, and `anything` has the arguments of such a method.
        unsafe {
            let name = atoms::symbol("gomax listener");
            let class = class_new(name, None, None, size_of::<Proxy>(), CLASS_PD, t_atomtype::A_NULL);
            if !class.is_null() {
                pd_sys::class_addanything(class, untyped(anything as *const ()));
            }
            CLASS.store(class, Ordering::Release);
        }
    }
}

impl Listener {
    /// # Safety
    ///
    /// The call is on Pd's thread, and the listener is dropped before `owner`, which `heard` takes, is freed.
    pub unsafe fn new(name: &str, owner: *mut t_object, heard: Heard) -> Option<Self> {
        // SAFETY: the class was registered with the owner's, and `pd_new` gives room for a `Proxy`.
        unsafe {
            let proxy = NonNull::new(pd_sys::pd_new(CLASS.load(Ordering::Acquire)).cast::<Proxy>())?;
            let (name, pointer) = (atoms::symbol(name), proxy.as_ptr());
            let clock = pd_sys::clock_new(pointer.cast(), untyped(settle as *const ()));
            pointer.write(Proxy { class: *pointer.cast::<t_pd>(), name, owner, heard, clock });
            pd_sys::pd_bind(pointer.cast(), name);
            Some(Self(proxy))
        }
    }

    /// Once Pd is done with what it is doing now, puts this ahead of all that have the name by then.
    pub fn move_ahead(&self) {
        // SAFETY: the proxy lives until its clock runs with no owner.
        unsafe { pd_sys::clock_delay((*self.0.as_ptr()).clock, 0.0) }
    }
}

impl Drop for Listener {
    /// Pd may be going through all that have this name, and before 0.57 it does not survive a change to that list.
    fn drop(&mut self) {
        // SAFETY: the proxy lives until its clock runs.
        unsafe { (*self.0.as_ptr()).owner = null_mut() };
        self.move_ahead();
    }
}

unsafe extern "C" fn settle(proxy: *mut Proxy) {
    // SAFETY: with no owner, nothing but its name still refers to the proxy. A clock may free itself.
    unsafe {
        pd_sys::pd_unbind(proxy.cast(), (*proxy).name);
        if !(*proxy).owner.is_null() {
            return pd_sys::pd_bind(proxy.cast(), (*proxy).name);
        }
        pd_sys::clock_free((*proxy).clock);
        pd_sys::pd_free(proxy.cast());
    }
}

unsafe extern "C" fn anything(proxy: *mut Proxy, selector: *mut t_symbol, count: c_int, arguments: *mut t_atom) {
    // SAFETY: Pd passes a live proxy and a valid message, and an owner that is not null exists.
    unsafe {
        if !(*proxy).owner.is_null() {
            let mut message = atoms::from_pd(count, arguments);
            message.insert(0, Atom::Symbol(atoms::text(selector).into()));
            ((*proxy).heard)((*proxy).owner, &message);
        }
    }
}
