//! An object of any type while it lives, and the way of each event to it.

use std::{
    ptr::null_mut,
    sync::{
        Arc, Mutex, OnceLock, Weak,
        atomic::{AtomicPtr, Ordering},
    },
};

use gomax_objects::{Array, Atom, Host, Input, Instance, MAX_SIGNALS, Object, Picture, Timeline, reference::Reference};

use crate::{
    atoms,
    buffers::{self, References},
    channels,
    class::Shell,
    host::Visit,
    mailbox::{Letter, Mailbox},
    relay::Relay,
    sys::{self, Method, Thing},
    view,
};

pub enum Event {
    Message(String, Vec<Atom>),
    Heard(Vec<Atom>),
    Input(Input),
    Write(Array, Vec<f32>),
    Wake,
    Alarm,
    Click,
    Leave,
}

/// An [`Instance`] with its type left behind, so that Max's methods are the same for every class.
pub trait Runner {
    fn needs_main_thread(&self, event: &Event) -> bool;
    fn give(&self, host: &dyn Host, event: Event);
    fn prepare(&self, host: &dyn Host, sample_rate: f64, block_size: usize);
    fn process(&self, host: &dyn Host, inputs: &[&[f32]], outputs: &mut [&mut [f32]]) -> bool;
    fn picture(&self, host: &dyn Host) -> Option<Picture>;
    fn close(&self);
}

impl<T: Object> Runner for Instance<T> {
    fn needs_main_thread(&self, event: &Event) -> bool {
        match event {
            Event::Message(selector, arguments) => Self::uses_files(selector, arguments),
            Event::Heard(message) => match &message[..] {
                [Atom::Symbol(selector), arguments @ ..] => Self::uses_files(selector, arguments),
                _ => false,
            },
            Event::Write(..) | Event::Click | Event::Input(_) => true,
            Event::Wake | Event::Alarm | Event::Leave => false,
        }
    }

    fn give(&self, host: &dyn Host, event: Event) {
        match event {
            Event::Message(selector, arguments) => self.receive(host, &selector, &arguments),
            Event::Heard(message) => self.hear(host, &message),
            Event::Input(input) => self.input(host, input),
            // SAFETY: it is the object's own array, this is the main thread, and its buffers were released.
            Event::Write(array, values) => unsafe { buffers::write(array, &values) },
            Event::Wake => self.wake(host),
            Event::Alarm => self.alarm(host),
            Event::Click => self.click(host),
            Event::Leave => self.leave(host),
        }
    }

    fn prepare(&self, host: &dyn Host, sample_rate: f64, block_size: usize) {
        self.prepare(host, sample_rate, block_size);
    }

    fn process(&self, host: &dyn Host, inputs: &[&[f32]], outputs: &mut [&mut [f32]]) -> bool {
        self.process(host, inputs, outputs)
    }

    fn picture(&self, host: &dyn Host) -> Option<Picture> {
        self.picture(host)
    }

    fn close(&self) {
        self.close();
    }
}

pub struct Live {
    pub itself: Weak<Self>,
    pub reference: Reference,
    /// Null once Max has freed it.
    object: AtomicPtr<Shell>,
    pub patcher: Thing,
    pub waker: Thing,
    pub alarm: Thing,
    pub painter: Thing,
    main_thread_caller: Thing,
    pub outlets: OnceLock<Vec<Thing>>,
    /// The instance, with its numbers of signal inlets and outlets.
    made: OnceLock<(Box<dyn Runner>, (usize, usize))>,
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
    pub unsafe fn new(shell: *mut Shell, reference: Reference) -> Arc<Self> {
        let (object, mut patcher) = (shell.cast(), null_mut());
        // SAFETY: as for this function. Each method takes the shell.
        Arc::new_cyclic(|itself| unsafe {
            sys::object_obex_lookup(object, atoms::symbol("#P"), &mut patcher);
            Self {
                itself: itself.clone(),
                reference,
                object: AtomicPtr::new(shell),
                patcher,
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
    pub fn start<T: Object>(&self, arguments: &[Atom]) -> bool {
        let instance = Instance::<T>::new(&Visit::new(self), arguments);
        let (inlets, outlets) = instance.signal_counts();
        instance.exists()
            && self.made.set((Box::new(instance), (inlets.min(MAX_SIGNALS), outlets.min(MAX_SIGNALS)))).is_ok()
    }

    pub fn object(&self) -> Thing {
        self.object.load(Ordering::Acquire).cast()
    }

    pub fn runner(&self) -> Option<&dyn Runner> {
        self.made.get().map(|(runner, _)| &**runner)
    }

    pub fn signal_counts(&self) -> (usize, usize) {
        self.made.get().map_or((0, 0), |&(_, counts)| counts)
    }

    /// Gives the object an event, now or as soon as it is free.
    pub fn post(&self, event: Event) {
        let needs_main_thread = self.runner().is_none_or(|runner| runner.needs_main_thread(&event));
        self.deliver(Some(Letter { content: event, needs_main_thread }));
    }

    /// Lets events through, once the box is whole.
    pub fn open(&self) {
        self.mailbox.open();
        self.deliver(None);
    }

    fn deliver(&self, letter: Option<Letter<Event>>) {
        let give = |event| _ = self.runner().map(|runner| runner.give(&Visit::new(self), event));
        // SAFETY: the mailbox is closed before the queue element is freed.
        self.mailbox.post(letter, give, || unsafe { sys::qelem_set(self.main_thread_caller) });
    }

    /// # Safety
    ///
    /// Max is freeing the object, which is in no chain of perform routines.
    pub unsafe fn end(&self) {
        channels::listen(&self.itself, None);
        self.mailbox.close();
        if let Some(runner) = self.runner() {
            runner.give(&Visit::new(self), Event::Leave);
            runner.close();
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
