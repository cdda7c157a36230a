//! Runs an object safely inside a host.
//!
//! An object never touches an outlet itself. It leaves what it has to say in a [`Reply`], which is sent once the
//! object is no longer locked. So a message that comes back to it, or its deletion, finds it at rest.

mod alarm;
mod dispatch;
mod embedding;
mod work;

use std::{
    any::Any,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{
        Mutex, MutexGuard, TryLockError,
        atomic::{AtomicBool, AtomicU32, Ordering},
    },
};

pub(crate) use alarm::Alarm;

use crate::{
    Atom, Block, Event, Host, Input, MAX_SIGNALS, Object, Picture, Reply, WindowEvent, document, job,
    link::{Flush, Note, Signal},
    locked,
    reply::Services,
};

/// While an object finishes its work, it takes so many more messages. A patch may answer each `written` with `write`.
const MOST_LAST_MESSAGES: u32 = 100;

/// An object in a host. After a panic or [`Instance::close`] it takes messages and does nothing.
///
/// One thread at a time gives it messages. [`Instance::process`] may run on another, and never waits.
pub struct Instance<T> {
    /// Nobody ever sleeps on this lock, so the audio thread has nobody to wake when it lets go.
    core: Mutex<Core<T>>,
    /// The audio thread never takes this lock.
    services: Mutex<Services<T>>,
    exists: AtomicBool,
    /// Whether [`Instance::start`] has run.
    has_started: AtomicBool,
    /// During [`Instance::finish_work`], 1 more than the messages that have come since it began. Otherwise 0.
    last_messages: AtomicU32,
}

struct Core<T> {
    object: Option<T>,
    /// A panic in `process`, which must wait for `wake` to be told of.
    audio_panic: Option<Box<dyn Any + Send>>,
}

impl<T: Object> Instance<T> {
    /// Makes the object from the arguments in its box. If it refuses them, the console says why.
    pub fn new(host: &dyn Host, arguments: &[Atom]) -> Self {
        let instance = Self {
            core: Mutex::new(Core { object: None, audio_panic: None }),
            services: Mutex::new(Services::new(host.patch())),
            exists: false.into(),
            has_started: T::DOCUMENT.is_none().into(),
            last_messages: 0.into(),
        };
        instance.guarded(host, |reply| match dispatch::create(arguments, reply) {
            Ok(object) => {
                instance.lock().object = Some(object);
                instance.exists.store(true, Ordering::Release);
            }
            Err(cause) => host.complain(&format!("{}: {cause}", T::NAME)),
        });
        if T::DOCUMENT.is_some() {
            job::start_workers(host);
        }
        instance
    }

    /// Whether the object was made, and has neither panicked nor been closed.
    pub fn exists(&self) -> bool {
        self.exists.load(Ordering::Acquire)
    }

    /// Looks at the object, if it exists.
    pub fn inspect<R>(&self, look: impl FnOnce(&T) -> R) -> Option<R> {
        self.lock().object.as_ref().map(look)
    }

    /// How many signal inlets and outlets it has.
    pub fn signal_counts(&self) -> (usize, usize) {
        let chosen = T::SIGNAL_COUNTS.and_then(|counts| self.inspect(counts));
        let (inlets, outlets) = chosen.unwrap_or((T::SIGNALS.inlets.len(), T::SIGNALS.outlets.len()));
        (inlets.min(MAX_SIGNALS), outlets.min(MAX_SIGNALS))
    }

    /// Tells it the sample rate and the longest block, before any block is asked for at those.
    pub fn prepare(&self, host: &dyn Host, sample_rate: f64, block_size: usize) {
        self.guarded(host, |_| self.with_object(|object| object.prepare(sample_rate, block_size)));
    }

    /// Runs one block, of one slice for each signal inlet and outlet. With no object, the outputs are silent.
    ///
    /// While another thread is giving it a message, this does nothing and returns false.
    pub fn process(&self, host: &dyn Host, inputs: &[&[f32]], outputs: &mut [&mut [f32]]) -> bool {
        let Some(mut core) = self.try_lock() else { return false };
        if let Core { object: Some(object), audio_panic: audio_panic @ None } = &mut *core {
            *audio_panic =
                catch_unwind(AssertUnwindSafe(|| object.process(&mut Block { inputs, outputs, host }))).err();
            if audio_panic.is_none() {
                return true;
            }
            host.wake_soon();
        }
        outputs.iter_mut().for_each(|output| output.fill(0.0));
        true
    }

    /// Lets it speak, after [`Host::wake_soon`].
    pub fn wake(&self, host: &dyn Host) {
        let audio_panic = self.lock().audio_panic.take();
        match audio_panic {
            Some(panic) => self.give_up(host, &*panic),
            None => self.run(host, T::wake),
        }
    }

    /// Opens its document, unless it has. This happens by itself at the first event or alarm, and no sooner, since a
    /// host hands over what the patch holds only after it has made the object.
    pub fn start(&self, host: &dyn Host) {
        if !self.has_started.load(Ordering::Relaxed) && !self.has_started.swap(true, Ordering::Relaxed) {
            self.run(host, document::open);
            self.run(host, T::start);
        }
    }

    /// Tells it that the time of [`Host::set_alarm`] has come.
    pub fn alarm(&self, host: &dyn Host) {
        if !self.exists() {
            return;
        }
        let due = self.services().alarm.ring(host);
        self.start(host);
        if due.is_first {
            self.run(host, document::resume_link);
        }
        if due.is_objects {
            self.run(host, T::alarm);
        }
        self.advance_queue(host, false);
    }

    /// See [`Object::uses_files`].
    pub fn uses_files(&self, selector: &str, arguments: &[Atom]) -> bool {
        let (selector, arguments) = dispatch::trimmed::<T>(selector, arguments);
        !self.has_started.load(Ordering::Relaxed) || T::uses_files(selector, arguments)
    }

    /// Gives it a message.
    pub fn receive(&self, host: &dyn Host, selector: &str, arguments: &[Atom]) {
        let (selector, arguments) = dispatch::trimmed::<T>(selector, arguments);
        if self.last_messages.load(Ordering::Relaxed) > 0
            && self.last_messages.fetch_add(1, Ordering::Relaxed) > MOST_LAST_MESSAGES
        {
            return;
        }
        self.start(host);
        self.offer(host, Event::Message(selector.into(), arguments.into()));
    }

    /// Gives it what was told to the name of [`Host::listen`].
    pub fn hear(&self, host: &dyn Host, note: &Note) {
        if !self.services().link.is_linked::<T>(note) {
            return;
        }
        if let Some(Flush(has_advanced)) = note.get() {
            has_advanced.fetch_or(self.finish_work(host), Ordering::Relaxed);
        } else if note.is_for_views == T::VIEW.is_some() {
            self.start(host);
            self.offer(host, Event::Note(note.clone()));
        }
    }

    /// Tells it of a click on its box.
    pub fn click(&self, host: &dyn Host) {
        self.start(host);
        self.offer(host, Event::Click);
    }

    /// Gives its view what the mouse or a key did.
    pub fn input(&self, host: &dyn Host, input: Input) {
        self.start(host);
        self.offer(host, Event::Input(input));
    }

    /// Tells it what the user did in the window of [`Host::show_text`].
    pub fn window_event(&self, host: &dyn Host, event: WindowEvent) {
        self.offer(host, Event::Window(event));
    }

    /// What its view shows now, if it has one.
    pub fn picture(&self, host: &dyn Host) -> Option<Picture> {
        let (view, mut picture) = (T::VIEW?, None);
        self.run(host, |object, _| (view.draw)(object, picture.insert(Picture::new((view.size)(object)))));
        picture
    }

    /// Ends the object, which may be in the middle of its output.
    pub fn close(&self) {
        self.exists.store(false, Ordering::Release);
        self.services().link.withdraw();
        let object = self.lock().object.take();
        // Should dropping it panic, there is no object left to tell of.
        _ = catch_unwind(AssertUnwindSafe(|| drop(object)));
    }

    /// Gives it an event now, or when what it is loading is there.
    fn offer(&self, host: &dyn Host, event: Event<'_>) {
        self.run(host, |object, reply| {
            if reply.services().queue.is_blocked() && object.defers(&event, reply) {
                reply.services().queue.defer(event, reply.now());
            } else {
                dispatch::give(object, event, reply);
            }
        });
    }

    fn services(&self) -> MutexGuard<'_, Services<T>> {
        locked(&self.services)
    }

    fn try_lock(&self) -> Option<MutexGuard<'_, Core<T>>> {
        match self.core.try_lock() {
            Ok(core) => Some(core),
            Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => None,
        }
    }

    /// Waits for the end of the block that the audio thread may be in.
    fn lock(&self) -> MutexGuard<'_, Core<T>> {
        loop {
            match self.try_lock() {
                Some(core) => return core,
                None => std::thread::yield_now(),
            }
        }
    }

    fn with_object(&self, run: impl FnOnce(&mut T)) {
        self.lock().object.as_mut().map(run);
    }

    fn run(&self, host: &dyn Host, handler: impl FnOnce(&mut T, &mut Reply<'_, T>)) {
        self.guarded(host, |reply| self.handle(reply, handler));
    }

    /// Runs a handler and all that follows from it, and then tells the views that were looking.
    fn handle(&self, reply: &mut Reply<'_, T>, handler: impl FnOnce(&mut T, &mut Reply<'_, T>)) {
        self.with_object(|object| handler(object, reply));
        self.follow_up(reply);
        if !reply.is_look && std::mem::take(&mut reply.services().link.is_watched) {
            reply.tell(Signal::Changed);
        }
    }

    /// Sends the output, and runs the jobs and handlers that were to come after it.
    fn follow_up(&self, reply: &mut Reply<'_, T>) {
        while reply.deliver(|| self.exists()) {
            if let Some(job) = reply.immediate_jobs.pop_front() {
                let finish = job();
                self.with_object(|object| finish(object, reply));
            } else if let Some(next) = reply.next.take() {
                self.with_object(|object| next(object, reply));
            } else {
                return;
            }
        }
    }

    fn guarded(&self, host: &dyn Host, start: impl FnOnce(&mut Reply<'_, T>)) {
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            let mut reply = Reply::new(host, &self.services);
            start(&mut reply);
            self.follow_up(&mut reply);
            if self.exists() {
                reply.end();
            }
        }));
        if let Err(panic) = outcome {
            self.give_up(host, &*panic);
        }
    }

    fn give_up(&self, host: &dyn Host, panic: &dyn Any) {
        self.close();
        let cause = panic.downcast_ref::<&str>().copied().or(panic.downcast_ref::<String>().map(String::as_str));
        let cause = cause.and_then(|cause| cause.lines().next()).unwrap_or("no cause given");
        host.complain(&format!(
            "{}: stopped by a bug ({cause}); retype the box to go on, and please report it",
            T::NAME
        ));
    }
}
