//! A Pd class for any object: creation, messages, clicks, its clock and deletion.

use std::{
    cell::{Cell, RefCell},
    mem::{offset_of, transmute},
    ptr::null_mut,
    rc::Rc,
    sync::atomic::{AtomicPtr, Ordering},
};

use gomax_objects::{DynInstance, Instance, Object, list_selector};
use libc::{c_int, c_void};
use pd_sys::{_class as t_class, t_atom, t_atomtype, t_float, t_object, t_symbol};

use crate::{
    atoms, embedding,
    host::{Callbacks, PdHost},
    leaving, library,
    listener::{self, Listener},
    members::Member,
    signal::{self, Wiring},
    sys::{Header, class_new, untyped},
    view::{self, Screen},
};

const CLASS_DEFAULT: c_int = 0;

pub type Slot = AtomicPtr<t_class>;

/// An object with a place for its class, since a generic function cannot have a static of its own.
pub trait Exported: Object {
    fn class() -> &'static Slot;
}

/// What Pd allocates and frees.
#[repr(C)]
pub struct Shell<T> {
    header: Header,
    /// Pd keeps here the number that stands in for a signal at the left inlet.
    scalar: t_float,
    /// From [`Rc::into_raw`].
    live: *const Live<T>,
}

impl<T> Shell<T> {
    /// A method holds on to this, which so outlasts a deletion from within it.
    ///
    /// # Safety
    ///
    /// `shell` was made by `create` and has not been freed.
    pub unsafe fn live(shell: *mut Self) -> Rc<Live<T>> {
        // SAFETY: the shell owns one count, and the new `Rc` gets another.
        unsafe {
            Rc::increment_strong_count((*shell).live);
            Rc::from_raw((*shell).live)
        }
    }
}

pub struct Live<T> {
    pub host: PdHost,
    pub instance: Instance<T>,
    pub wiring: RefCell<Wiring>,
    pub screen: Screen,
    window: Cell<Option<Listener>>,
    has_rung: Cell<bool>,
}

impl<T: Object> Live<T> {
    pub fn prepare(&self, sample_rate: f64, block_size: usize) {
        self.host.prepare(sample_rate, block_size);
        self.instance.prepare(&self.host, sample_rate, block_size);
    }
}

impl<T: Object> Member for Live<T> {
    fn host(&self) -> &PdHost {
        &self.host
    }

    fn instance(&self) -> &dyn DynInstance {
        &self.instance
    }
}

/// # Safety
///
/// The call is on Pd's thread.
pub unsafe fn register<T: Exported>() {
    use t_atomtype::{A_CANT, A_GIMME, A_NULL};
    // SAFETY: each method is declared with the arguments of its Rust type. The class's size is that of `Shell`,
    // which starts with a `t_object`.
    unsafe {
        let create = transmute::<*const (), unsafe extern "C" fn() -> *mut c_void>(create::<T> as *const ());
        let (name, free) = (atoms::symbol(T::NAME), untyped(free::<T> as *const ()));
        let class = class_new(name, Some(create), free, size_of::<Shell<T>>(), CLASS_DEFAULT, A_GIMME, A_NULL);
        // A Pd of another precision refuses the class, and has said why.
        if class.is_null() {
            return;
        }
        pd_sys::class_addanything(class, untyped(anything::<T> as *const ()));
        if T::CLICK.is_some() {
            pd_sys::class_addmethod(class, untyped(click::<T> as *const ()), atoms::symbol("click"), A_GIMME, A_NULL);
        }
        if !T::SIGNALS.is_empty() {
            pd_sys::class_addmethod(
                class,
                untyped(signal::dsp::<T> as *const ()),
                atoms::symbol("dsp"),
                A_CANT,
                A_NULL,
            );
        }
        if !T::SIGNALS.inlets.is_empty() {
            pd_sys::class_domainsignalin(class, offset_of!(Shell<T>, scalar) as c_int);
        }
        match (T::VIEW, T::LEAVE) {
            (Some(_), _) => view::register::<T>(class),
            (None, Some(_)) => leaving::register::<T>(class),
            (None, None) => {}
        }
        if T::DOCUMENT.is_some() {
            embedding::register::<T>(class);
        }
        listener::register();
        T::class().store(class, Ordering::Release);
    }
}

unsafe extern "C" fn create<T: Exported>(_: *mut t_symbol, count: c_int, arguments: *mut t_atom) -> *mut Shell<T> {
    // SAFETY: Pd calls this only for a registered class, with valid arguments. `pd_new` gives cleared memory for a
    // `Shell` with its header set up, and `live` is written before Pd can call any method. The host and the
    // listener call back with the shell, and `free` ends both.
    unsafe {
        library::ensure_hub();
        let shell = pd_sys::pd_new(T::class().load(Ordering::Acquire)).cast::<Shell<T>>();
        let callbacks = Callbacks {
            wake: untyped(wake::<T> as *const ()),
            alarm: untyped(alarm::<T> as *const ()),
            frame: untyped(view::frame::<T> as *const ()),
            holder: member::<T>,
        };
        let mut host = PdHost::new(shell.cast(), callbacks);
        let instance = Instance::new(&host, &atoms::from_pd(count, arguments));
        host.add_ports::<T>(instance.signal_counts());
        let window = Cell::new(T::LEAVE.and_then(|_| leaving::watch_window::<T>(shell.cast(), host.canvas)));
        let live = Live {
            host,
            instance,
            wiring: RefCell::default(),
            screen: Screen::default(),
            window,
            has_rung: Cell::new(false),
        };
        live.screen.size.set(live.instance.picture(&live.host).unwrap_or_default().size());
        live.prepare(pd_sys::sys_getsr().into(), pd_sys::sys_getblksize() as usize);
        let exists = live.instance.exists();
        (*shell).live = Rc::into_raw(Rc::new(live));
        if !exists {
            pd_sys::pd_free(shell.cast());
            return null_mut();
        }
        if T::DOCUMENT.is_some() {
            embedding::expect();
        }
        shell
    }
}

unsafe extern "C" fn free<T: Object>(shell: *mut Shell<T>) {
    // SAFETY: Pd calls this once, on a shell that `create` made, and then never uses it.
    let live = unsafe { Rc::from_raw((*shell).live) };
    // Any other has taken its leave already, while it had its cords.
    if T::VIEW.is_none() && T::LEAVE.is_none() {
        live.instance.leave(&live.host);
    }
    embedding::back_up(&live);
    live.window.take();
    live.host.detach();
    live.instance.close();
    // SAFETY: it only takes the shell out of a list.
    unsafe { pd_sys::sys_unqueuegui(shell.cast()) };
}

unsafe extern "C" fn anything<T: Object>(
    shell: *mut Shell<T>,
    selector: *mut t_symbol,
    count: c_int,
    arguments: *mut t_atom,
) {
    // SAFETY: Pd passes a live shell and a valid message. All is copied before anything can delete either.
    let (live, selector, arguments) =
        unsafe { (Shell::live(shell), atoms::text(selector), atoms::from_pd(count, arguments)) };
    let selector = if matches!(&*selector, "" | "list") { list_selector(&arguments) } else { &selector };
    live.instance.receive(&live.host, selector, &arguments);
}

unsafe extern "C" fn click<T: Object>(shell: *mut Shell<T>, _: *mut t_symbol, _: c_int, _: *mut t_atom) {
    // SAFETY: Pd passes a live shell.
    let live = unsafe { Shell::live(shell) };
    live.instance.click(&live.host);
}

unsafe extern "C" fn wake<T: Object>(shell: *mut Shell<T>) {
    // SAFETY: the clock is freed before its shell is.
    let live = unsafe { Shell::live(shell) };
    live.instance.wake(&live.host);
}

unsafe extern "C" fn alarm<T: Object>(shell: *mut Shell<T>) {
    // SAFETY: the clock is freed before its shell is.
    let live = unsafe { Shell::live(shell) };
    if T::DOCUMENT.is_some() && !live.has_rung.replace(true) {
        // SAFETY: the shell is its box, and this is Pd's thread.
        unsafe { embedding::inherit(shell.cast(), &live) };
    }
    live.instance.alarm(&live.host);
}

unsafe fn member<T: Object>(shell: *mut t_object) -> Option<Rc<dyn Member>> {
    // SAFETY: the list of members holds only shells that exist, and Pd has cleared one that is still being made.
    unsafe { (!(*shell.cast::<Shell<T>>()).live.is_null()).then(|| Shell::<T>::live(shell.cast()) as Rc<dyn Member>) }
}
