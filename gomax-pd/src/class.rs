//! A Pd class for any object: creation, messages, clicks and deletion.

use std::{
    mem::{ManuallyDrop, transmute},
    rc::Rc,
    sync::atomic::{AtomicPtr, Ordering},
};

use gomax_objects::{Atom, Instance, Object};
use libc::{c_int, c_void};
use pd_sys::{_class as t_class, t_atom, t_atomtype, t_object, t_symbol};

use crate::{atoms, host::PdHost};

const CLASS_DEFAULT: c_int = 0;

pub type Slot = AtomicPtr<t_class>;

/// An object with a place for its class, since a generic function cannot have a static of its own.
pub trait Exported: Object {
    fn class() -> &'static Slot;
}

/// What Pd allocates and frees. A method holds on to `live`, which so outlasts a deletion from within it.
#[repr(C)]
struct Shell<T> {
    header: t_object,
    live: ManuallyDrop<Rc<Live<T>>>,
}

struct Live<T> {
    host: PdHost,
    instance: Instance<T>,
}

/// # Safety
///
/// The call is on Pd's thread.
pub unsafe fn register<T: Exported>() {
    type Method = unsafe extern "C" fn();
    // SAFETY: Pd keeps methods as untyped pointers and calls each with the arguments that it was declared with,
    // which are those of its Rust type. The class's size is that of `Shell`, which starts with a `t_object`.
    unsafe {
        let untyped = |method: *const ()| Some(transmute::<*const (), Method>(method));
        let class = pd_sys::class_new(
            atoms::symbol(T::NAME),
            Some(transmute::<*const (), unsafe extern "C" fn() -> *mut c_void>(create::<T> as *const ())),
            untyped(free::<T> as *const ()),
            size_of::<Shell<T>>(),
            CLASS_DEFAULT,
            t_atomtype::A_GIMME,
            t_atomtype::A_NULL,
        );
        // A Pd of another precision refuses the class, and has said why.
        if class.is_null() {
            return;
        }
        pd_sys::class_addanything(class, untyped(anything::<T> as *const ()));
        if T::CLICK.is_some() {
            let method = untyped(click::<T> as *const ());
            pd_sys::class_addmethod(class, method, atoms::symbol("click"), t_atomtype::A_GIMME, t_atomtype::A_NULL);
        }
        T::class().store(class, Ordering::Release);
    }
}

unsafe extern "C" fn create<T: Exported>(_: *mut t_symbol, count: c_int, arguments: *mut t_atom) -> *mut Shell<T> {
    // SAFETY: Pd calls this only for a registered class, with valid arguments. `pd_new` gives memory for a
    // `Shell` with its header set up, and `live` is written before Pd can send it anything.
    unsafe {
        let shell = pd_sys::pd_new(T::class().load(Ordering::Acquire)).cast::<Shell<T>>();
        let host = PdHost::new(shell.cast(), T::OUTLETS.len());
        let instance = Instance::new(&host, &atoms::from_pd(count, arguments));
        (&raw mut (*shell).live).write(ManuallyDrop::new(Rc::new(Live { host, instance })));
        shell
    }
}

unsafe extern "C" fn free<T: Object>(shell: *mut Shell<T>) {
    // SAFETY: Pd calls this once, on a shell that `create` made, and then never uses it.
    let live = unsafe { ManuallyDrop::take(&mut (*shell).live) };
    live.host.detach();
    live.instance.close();
}

unsafe extern "C" fn anything<T: Object>(
    shell: *mut Shell<T>,
    selector: *mut t_symbol,
    count: c_int,
    arguments: *mut t_atom,
) {
    // SAFETY: Pd passes a live shell and a valid message. All is copied before anything can delete either.
    let (live, selector, arguments) =
        unsafe { (Rc::clone(&(*shell).live), atoms::text(selector), atoms::from_pd(count, arguments)) };
    // Pd has several spellings for these.
    let selector = match (&*selector, &arguments[..]) {
        ("" | "list", []) => "bang",
        ("" | "list", [Atom::Float(_)]) => "float",
        ("", _) => "list",
        (selector, _) => selector,
    };
    live.instance.receive(&live.host, selector, &arguments);
}

unsafe extern "C" fn click<T: Object>(shell: *mut Shell<T>, _: *mut t_symbol, _: c_int, _: *mut t_atom) {
    // SAFETY: Pd passes a live shell.
    let live = unsafe { Rc::clone(&(*shell).live) };
    live.instance.click(&live.host);
}
