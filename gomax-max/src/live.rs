//! An object of any type while it lives, and the way of each event to it.

use std::{
    ptr::null_mut,
    sync::{
        Arc, Mutex, OnceLock, Weak,
        atomic::{AtomicPtr, Ordering},
    },
};

use gomax_objects::{Array, Atom, Class, DynInstance, Host, Input, Timeline, link::Note};

use crate::{
    atoms,
    buffers::{self, References},
    channels,
    class::Shell,
    files::Finder,
    host::Visit,
    mailbox::{Letter, Mailbox},
    relay::Relay,
    sys::{self, Method, Thing},
    view,
};

pub enum Event {
    Message(String, Vec<Atom>),
    Heard(Note),
    Input(Input),
    Write(Array, Vec<f32>),
    Wake,
    Alarm,
    Click,
    Leave,
}

impl Event {
    fn needs_main_thread(&self, instance: &dyn DynInstance) -> bool {
        match self {
            Self::Message(selector, arguments) => instance.uses_files(selector, arguments),
            Self::Heard(_) | Self::Alarm => instance.may_use_files_next(),
            Self::Write(..) | Self::Click | Self::Input(_) => true,
            Self::Wake | Self::Leave => false,
        }
    }

    fn give(self, instance: &dyn DynInstance, host: &dyn Host) {
        match self {
            Self::Message(selector, arguments) => instance.receive(host, &selector, &arguments),
            Self::Heard(note) => instance.hear(host, &note),
            Self::Input(input) => instance.input(host, input),
            // SAFETY: it is the object's own array, this is the main thread, and its buffers were released.
            Self::Write(array, values) => unsafe { buffers::write(array, &values) },
            Self::Wake => instance.wake(host),
            Self::Alarm => instance.alarm(host),
            Self::Click => instance.click(host),
            Self::Leave => instance.leave(host),
        }
    }
}

pub struct Live {
    pub itself: Weak<Self>,
    pub class: Class,
    /// Null once Max has freed it.
    object: AtomicPtr<Shell>,
    pub patcher: Thing,
    pub files: Finder,
    pub waker: Thing,
    pub alarm: Thing,
    pub painter: Thing,
    main_thread_caller: Thing,
    pub outlets: OnceLock<Vec<Thing>>,
    /// The instance, with its numbers of signal inlets and outlets.
    made: OnceLock<(Box<dyn DynInstance>, (usize, usize))>,
    mailbox: Mailbox<Event>,
    pub buffers: References,
    pub timeline: Timeline,
    /// Nobody ever sleeps on this lock.
    pub relay: Mutex<Option<Relay>>,
    pub screen: Mutex<view::Screen>,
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
                alarm: sys::clock_new(object, alarm as Method),
                painter: sys::qelem_new(object, view::refresh as Method),
                main_thread_caller: sys::qelem_new(object, give_held as Method),
                outlets: OnceLock::new(),
                made: OnceLock::new(),
                mailbox: Mailbox::new(),
                buffers: References::default(),
                timeline: Timeline::default(),
                relay: Mutex::default(),
                screen: Mutex::default(),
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
        let needs_main_thread = self.instance().is_none_or(|instance| event.needs_main_thread(instance));
        self.deliver(Some(Letter { content: event, needs_main_thread }));
    }

    /// Lets events through, once the box is whole.
    pub fn open(&self) {
        self.mailbox.open();
        self.deliver(None);
    }

    fn deliver(&self, letter: Option<Letter<Event>>) {
        let give = |event: Event| _ = self.instance().map(|instance| event.give(instance, &Visit::new(self)));
        // SAFETY: the mailbox is closed before the queue element is freed.
        self.mailbox.post(letter, give, || unsafe { sys::qelem_set(self.main_thread_caller) });
    }

    /// # Safety
    ///
    /// Max is freeing the object, which is in no chain of perform routines.
    pub unsafe fn end(&self) {
        channels::listen(&self.itself, None);
        self.mailbox.close();
        if let Some(instance) = self.instance() {
            instance.leave(&Visit::new(self));
            instance.close();
        }
        // SAFETY: the closed object uses none of these again.
        unsafe {
            [self.waker, self.alarm].into_iter().for_each(|clock| _ = sys::object_free(clock));
            [self.painter, self.main_thread_caller].into_iter().for_each(|qelem| sys::qelem_free(qelem));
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
    unsafe { Shell::post(shell, Event::Alarm) }
}

unsafe extern "C" fn give_held(shell: *mut Shell) {
    // SAFETY: the queue element is freed before its shell is.
    unsafe { Shell::live(shell) }.inspect(|live| live.deliver(None));
}
