//! A Max class for any object: its making, its ports and its freeing.

use std::{
    ffi::{CStr, c_int, c_long, c_short},
    ptr::{null, null_mut},
    sync::{Arc, atomic::AtomicBool},
};

use gomax_objects::{Object, c_text};

use crate::{
    atoms, audio, editor, embed_attribute, embedding,
    event::Event,
    files, inlets,
    live::Live,
    sys::{self, Class, Header, Method, Status, Symbol, Thing},
    view,
};

const MAX_SIDE_INLETS: usize = 4;

/// What Max allocates, clears and frees.
#[repr(C)]
pub struct Shell {
    pub header: Header,
    /// From [`Arc::into_raw`], or null.
    pub live: *const Live,
    is_view: bool,
    has_signals: bool,
    watched_patcher: Thing,
    proxies: [Thing; MAX_SIDE_INLETS],
    /// For Max's own use.
    last_inlet: c_long,
    pub arguments: view::Arguments,
    /// The attribute, which Max reads as a `char`.
    pub embed: AtomicBool,
}

impl Shell {
    /// A method holds on to this, which so outlasts a deletion from within it.
    ///
    /// # Safety
    ///
    /// `shell` was made by `create` and has not been freed.
    pub unsafe fn live(shell: *mut Self) -> Option<Arc<Live>> {
        // SAFETY: the shell owns one count.
        unsafe { (*shell).live.as_ref()?.itself.upgrade() }
    }

    /// # Safety
    ///
    /// As for [`Shell::live`].
    pub unsafe fn post(shell: *mut Self, event: Event) {
        // SAFETY: as for this function.
        if let Some(live) = unsafe { Self::live(shell) } {
            live.post(event);
        }
    }
}

/// # Safety
///
/// `method` takes a [`Shell`], and then the arguments that go with `name` and `kind`.
pub unsafe fn add_method(class: *mut Class, name: &CStr, method: Method, kind: c_short) {
    // SAFETY: as for this function. A 0 ends the kinds.
    unsafe { sys::class_addmethod(class, method, name.as_ptr(), c_int::from(kind), 0) };
}

fn find_class<T: Object>() -> *mut Class {
    // SAFETY: it only looks up two symbols.
    unsafe { sys::class_findbyname(atoms::symbol("box"), atoms::symbol(T::NAME)) }
}

/// # Safety
///
/// Max is loading this external.
pub unsafe fn register<T: Object>() {
    const { assert!(T::SIDE_INLETS.len() <= MAX_SIDE_INLETS) };
    if !find_class::<T>().is_null() {
        return;
    }
    let (name, size) = (c_text(T::NAME, sys::MAX_FILENAME_CHARS), size_of::<Shell>() as c_long);
    // SAFETY: each method has the arguments that go with its name, and the class's size is that of `Shell`.
    unsafe {
        let class = sys::class_new(name.as_ptr(), create::<T> as Method, free as Method, size, null(), sys::A_GIMME, 0);
        if T::VIEW.is_some() {
            view::register(class);
        }
        inlets::register(class);
        add_method(class, c"notify", notify as Method, sys::A_CANT);
        if T::CLICK.is_some() {
            add_method(class, c"dblclick", double_click as Method, sys::A_CANT);
            editor::register(class);
        }
        if T::DOCUMENT.is_some() {
            embed_attribute::register(class);
            embedding::register(class, T::VIEW.is_some());
        }
        if !T::SIGNALS.is_empty() {
            add_method(class, c"dsp64", audio::dsp64 as Method, sys::A_CANT);
            sys::class_dspinit(class);
        }
        sys::class_register(atoms::symbol("box"), class);
    }
}

unsafe extern "C" fn create<T: Object>(_: *mut Symbol, count: c_long, atoms: *mut sys::Atom) -> *mut Shell {
    // SAFETY: Max calls this on its main thread, for a registered class, with valid arguments. It gives cleared
    // memory, which is a valid `Shell`, and `free` undoes as much as has been done.
    unsafe {
        let class = find_class::<T>();
        let shell = sys::object_alloc(class).cast::<Shell>();
        if shell.is_null() {
            return shell;
        }
        files::find_media_folder(class);
        (*shell).is_view = T::VIEW.is_some();
        let (dictionary, arguments) = if (*shell).is_view {
            (sys::object_dictionaryarg(count, atoms), view::begin(shell, count, atoms))
        } else {
            // Max binds the dictionary of the box that it is making to this name.
            let dictionary = (*atoms::symbol("#D")).thing;
            let count = match T::DOCUMENT {
                Some(_) => embed_attribute::read(shell, dictionary, count, atoms),
                None => count,
            };
            (dictionary, atoms::from_max(count, atoms))
        };
        let live = Live::new(shell, gomax_objects::Class::of::<T>());
        (*shell).live = Arc::into_raw(live.clone());
        if !live.start(&arguments) {
            sys::object_free(shell.cast());
            return null_mut();
        }
        if T::DOCUMENT.is_some() {
            embed_attribute::apply(shell, &live);
            embedding::restore(&live, dictionary);
        }
        add_ports(shell, &live);
        live.prepare(sys::sys_getsr().into(), sys::sys_getblksize().max(1) as usize);
        if (T::LEAVE.is_some() || T::DOCUMENT.is_some()) && !live.patcher.is_null() {
            (*shell).watched_patcher = live.patcher;
            sys::object_attach_byptr_register(shell.cast(), live.patcher, atoms::symbol("nobox"));
        }
        if (*shell).is_view {
            view::ready(shell, &live);
        }
        live.open();
        shell
    }
}

/// Max lays out inlets and outlets from right to left.
///
/// # Safety
///
/// Max is creating `shell`.
unsafe fn add_ports(shell: *mut Shell, live: &Live) {
    let (object, (inlets, outlets)) = (shell.cast(), live.signal_counts());
    // SAFETY: as for this function. Max frees outlets with their object.
    unsafe {
        for side in (0..live.class.side_inlets.len()).rev() {
            (*shell).proxies[side] =
                sys::proxy_new(object, (inlets.max(1) + side) as c_long, &raw mut (*shell).last_inlet);
        }
        (*shell).has_signals = !live.class.signals.is_empty();
        if (*shell).has_signals {
            sys::z_dsp_setup(object, inlets as c_long);
        }
        let mut for_messages: Vec<_> = live.class.outlets.iter().map(|_| sys::outlet_new(object, null())).collect();
        for_messages.reverse();
        _ = live.outlets.set(for_messages);
        (0..outlets).for_each(|_| _ = sys::outlet_new(object, c"signal".as_ptr()));
    }
}

unsafe extern "C" fn free(shell: *mut Shell) {
    // SAFETY: Max calls this once, on its main thread, and then never uses the shell.
    unsafe {
        if (*shell).has_signals {
            sys::z_dsp_free(shell.cast());
        }
        if !(*shell).watched_patcher.is_null() {
            sys::object_detach_byptr(shell.cast(), (*shell).watched_patcher);
        }
        let live = Arc::from_raw((*shell).live);
        live.end();
        (*shell).live = null();
        (*shell).proxies.into_iter().filter(|proxy| !proxy.is_null()).for_each(|proxy| _ = sys::object_free(proxy));
        if (*shell).is_view {
            sys::jbox_free(shell.cast());
        }
    }
}

unsafe extern "C" fn notify(
    shell: *mut Shell,
    name: *mut Symbol,
    what: *mut Symbol,
    sender: Thing,
    data: Thing,
) -> Status {
    // SAFETY: Max passes a live shell and a notification, which is passed on as it is.
    unsafe {
        if let Some(live) = Shell::live(shell) {
            live.buffers.notify(name, what, sender, data);
            // The boxes below this one may be freed before it is.
            if sender == (*shell).watched_patcher && atoms::text(what) == "willfree" {
                live.post_and_wait(Event::Leave);
            }
        }
        if (*shell).is_view { sys::jbox_notify(shell.cast(), name, what, sender, data) } else { 0 }
    }
}

unsafe extern "C" fn double_click(shell: *mut Shell) {
    // SAFETY: Max passes a live shell.
    unsafe { Shell::post(shell, Event::Click) }
}
