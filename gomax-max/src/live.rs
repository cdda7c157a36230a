//! An object of any type while it lives, and the way of each event to it.

use std::{
    ptr::null_mut,
    sync::{
        Arc, Mutex, OnceLock, Weak,
        atomic::{AtomicBool, AtomicPtr, Ordering},
    },
};

use gomax_objects::{Atom, Class, DynInstance, Timeline};

use crate::{
    atoms,
    buffers::References,
    channels,
    class::Shell,
    clock::Clock,
    editor::{self, Editor},
    embedding,
    event::{Event, Letter},
    files::Finder,
    host::Visit,
    is_main_thread,
    mailbox::Mailbox,
    patcher, quitting,
    relay::Relay,
    sys::{self, Method, Thing},
    view,
};

pub struct Live {
    pub itself: Weak<Self>,
    pub class: Class,
    /// Null once Max has freed it.
    object: AtomicPtr<Shell>,
    pub patcher: Thing,
    pub files: Finder,
    pub waker: Thing,
    pub clock: Clock,
    pub painter: Thing,
    /// The queue element for all else that waits for the main thread.
    server: Thing,
    /// The queue element that runs once the patcher has loaded, and whether it has gone to the back of the queue.
    starter: (Thing, AtomicBool),
    /// Whether the patcher has yet to be marked as changed.
    is_dirty: AtomicBool,
    pub outlets: OnceLock<Vec<Thing>>,
    /// The instance, with its numbers of signal inlets and outlets.
    made: OnceLock<(Box<dyn DynInstance>, (usize, usize))>,
    mailbox: Mailbox<Letter>,
    pub buffers: References,
    pub timeline: Timeline,
    /// Nobody ever sleeps on this lock.
    pub relay: Mutex<Option<Relay>>,
    pub screen: Mutex<view::Screen>,
    pub editor: Editor,
}

// SAFETY: an `Instance` is made for several threads. The pointers never change, and each is used only on the threads
// that Max allows for it.
unsafe impl Send for Live {}
// SAFETY: as above.
unsafe impl Sync for Live {}

impl Live {
    /// # Safety
    ///
    /// Max is creating `shell`, and [`Live::end`] is called when it frees it.
    pub unsafe fn new(shell: *mut Shell, class: Class) -> Arc<Self> {
        let (object, mut patcher) = (shell.cast(), null_mut());
        // SAFETY: as for this function. Each method takes the shell.
        Arc::new_cyclic(|itself| unsafe {
            sys::object_obex_lookup(object, atoms::symbol("#P"), &mut patcher);
            Self {
                itself: itself.clone(),
                class,
                object: AtomicPtr::new(shell),
                patcher,
                files: Finder::new(patcher),
                waker: sys::clock_new(object, wake as Method),
                clock: Clock::new(object, alarm as Method),
                painter: sys::qelem_new(object, view::refresh as Method),
                server: sys::qelem_new(object, serve as Method),
                starter: (sys::qelem_new(object, end_loading as Method), false.into()),
                is_dirty: false.into(),
                outlets: OnceLock::new(),
                made: OnceLock::new(),
                mailbox: Mailbox::new(),
                buffers: References::default(),
                timeline: Timeline::default(),
                relay: Mutex::default(),
                screen: Mutex::default(),
                editor: Editor::default(),
            }
        })
    }

    /// Makes the object, and returns whether it took its arguments.
    pub fn start(&self, arguments: &[Atom]) -> bool {
        let instance = (self.class.make)(&Visit::new(self), arguments);
        let counts = instance.signal_counts();
        instance.exists() && self.made.set((instance, counts)).is_ok()
    }

    pub fn object(&self) -> Thing {
        self.object.load(Ordering::Acquire).cast()
    }

    pub fn instance(&self) -> Option<&dyn DynInstance> {
        self.made.get().map(|(instance, _)| &**instance)
    }

    pub fn signal_counts(&self) -> (usize, usize) {
        self.made.get().map_or((0, 0), |&(_, counts)| counts)
    }

    /// Gives the object an event, now or as soon as it is free.
    pub fn post(&self, event: Event) {
        self.mailbox.post(Some(event.into()), self);
    }

    /// On the main thread: returns only once the object has had this event and all before it.
    pub fn post_and_wait(&self, event: Event) {
        self.post(event);
        self.mailbox.flush(self);
    }

    /// Lets events through, once the box is whole.
    pub fn open(&self) {
        quitting::enrol(&self.itself);
        // SAFETY: the queue element exists.
        unsafe { sys::qelem_set(self.starter.0) };
        self.mailbox.open();
        self.mailbox.post(None, self);
    }

    /// Has the main thread look at the mailbox, the editor and the patcher's mark.
    pub fn serve_soon(&self) {
        // SAFETY: the mailbox and the object are closed before the queue element is freed.
        unsafe { sys::qelem_set(self.server) }
    }

    pub fn mark_dirty(&self) {
        if is_main_thread() {
            // SAFETY: an object's patcher outlasts it.
            unsafe { patcher::mark_dirty(self.patcher) }
        } else {
            self.is_dirty.store(true, Ordering::Release);
            self.serve_soon();
        }
    }

    /// # Safety
    ///
    /// Max is freeing the object, which is in no chain of perform routines.
    pub unsafe fn end(&self) {
        quitting::withdraw(&self.itself);
        // Its saving may wait for notes from the other end of its link, which a closed mailbox would drop.
        if self.instance().is_some() {
            self.post_and_wait(Event::Leave);
        }
        self.mailbox.close(self);
        channels::listen(&self.itself, None);
        if let Some(instance) = self.instance() {
            instance.leave(&Visit::new(self));
            instance.close();
        }
        editor::abandon(self);
        // SAFETY: the closed object uses none of these again.
        unsafe {
            sys::object_free(self.waker);
            self.clock.free();
            for qelem in [self.painter, self.server, self.starter.0] {
                sys::qelem_free(qelem);
            }
            self.buffers.free();
        }
        self.object.store(null_mut(), Ordering::Release);
    }
}

unsafe extern "C" fn wake(shell: *mut Shell) {
    // SAFETY: the clock is freed before its shell is.
    unsafe { Shell::post(shell, Event::Wake) }
}

unsafe extern "C" fn alarm(shell: *mut Shell) {
    // SAFETY: the clock is freed before its shell is.
    let Some(live) = (unsafe { Shell::live(shell) }) else { return };
    live.clock.note_ring();
    live.post(Event::Alarm);
}

unsafe extern "C" fn serve(shell: *mut Shell) {
    // SAFETY: the queue element is freed before its shell is.
    let Some(live) = (unsafe { Shell::live(shell) }) else { return };
    if live.is_dirty.swap(false, Ordering::Acquire) {
        live.mark_dirty();
    }
    editor::refresh(&live);
    live.mailbox.post(None, &*live);
}

unsafe extern "C" fn end_loading(shell: *mut Shell) {
    // SAFETY: the queue element is freed before its shell is.
    let Some(live) = (unsafe { Shell::live(shell) }) else { return };
    let (starter, has_yielded) = &live.starter;
    if has_yielded.swap(true, Ordering::Relaxed) {
        embedding::inherit(&live);
        live.clock.start();
    } else {
        // What a `[loadbang]` has sent through a `[deferlow]` is in the queue by now, and belongs to the loading.
        // SAFETY: it is the queue element that is running.
        unsafe { sys::qelem_set(*starter) };
    }
}
