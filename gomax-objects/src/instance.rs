//! Runs an object safely inside a host.
//!
//! An object never touches an outlet itself. It leaves what it has to say in a [`Reply`], which is sent once the
//! object is no longer locked. So a message that comes back to it, or its deletion, finds it at rest.

use std::{
    any::Any,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{
        Mutex, MutexGuard, TryLockError,
        atomic::{AtomicBool, Ordering},
    },
};

use gomax_core::suggest::{mend, quoted};

use crate::{Atom, Block, Host, Input, MAX_SIGNALS, Message, Object, Picture, Reply, reply::Next};

/// An object in a host. After a panic or [`Instance::close`] it takes messages and does nothing.
///
/// One thread at a time gives it messages. [`Instance::process`] may run on another, and never waits.
pub struct Instance<T> {
    /// Nobody ever sleeps on this lock, so the audio thread has nobody to wake when it lets go.
    core: Mutex<Core<T>>,
    exists: AtomicBool,
}

struct Core<T> {
    object: Option<T>,
    /// A panic in `process`, which must wait for `wake` to be told of.
    audio_panic: Option<Box<dyn Any + Send>>,
}

impl<T: Object> Instance<T> {
    /// Makes the object from the arguments in its box. If it refuses them, the console says why.
    pub fn new(host: &dyn Host, arguments: &[Atom]) -> Self {
        let instance = Self { core: Mutex::new(Core { object: None, audio_panic: None }), exists: false.into() };
        instance.guarded(host, |reply| match T::new(arguments, reply) {
            Ok(object) => {
                instance.lock().object = Some(object);
                instance.exists.store(true, Ordering::Release);
            }
            Err(cause) => host.complain(&format!("{}: {cause}", T::NAME)),
        });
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
        self.run(host, |object, _| object.prepare(sample_rate, block_size));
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

    /// Tells it that the time of [`Host::set_alarm`] has come.
    pub fn alarm(&self, host: &dyn Host) {
        self.run(host, T::alarm);
    }

    /// See [`Object::uses_files`].
    pub fn uses_files(&self, selector: &str, arguments: &[Atom]) -> bool {
        let (selector, arguments) = trimmed::<T>(selector, arguments);
        T::uses_files(selector, arguments)
    }

    /// Gives it a message.
    pub fn receive(&self, host: &dyn Host, selector: &str, arguments: &[Atom]) {
        self.run(host, |object, reply| dispatch(object, selector, arguments, reply));
    }

    /// Gives it what was told to the name of [`Host::listen`].
    pub fn hear(&self, host: &dyn Host, message: &[Atom]) {
        self.run(host, |object, reply| object.hear(message, reply));
    }

    /// Tells it of a click on its box.
    pub fn click(&self, host: &dyn Host) {
        T::CLICK.into_iter().for_each(|click| self.run(host, click));
    }

    /// Tells it that its cords are about to be cut.
    pub fn leave(&self, host: &dyn Host) {
        T::LEAVE.into_iter().for_each(|leave| self.run(host, leave));
    }

    /// Gives its view what the mouse or a key did.
    pub fn input(&self, host: &dyn Host, input: Input) {
        T::VIEW.into_iter().for_each(|view| self.run(host, |object, reply| (view.input)(object, input, reply)));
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
        let object = self.lock().object.take();
        // Should dropping it panic, there is no object left to tell of.
        _ = catch_unwind(AssertUnwindSafe(|| drop(object)));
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
        self.guarded(host, |reply| self.with_object(|object| handler(object, reply)));
    }

    fn guarded(&self, host: &dyn Host, start: impl FnOnce(&mut Reply<'_, T>)) {
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            let mut reply = Reply::new(host);
            start(&mut reply);
            while let Some(next) = reply.deliver(|| self.exists()) {
                match next {
                    Next::Then(next) => self.with_object(|object| next(object, &mut reply)),
                    Next::Aside(job) => {
                        let finish = job();
                        self.with_object(|object| finish(object, &mut reply));
                    }
                }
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

/// Takes `list parse x`, which [list prepend] gives when its [list trim] is forgotten, for `parse x`.
fn trimmed<'a, T: Object>(selector: &'a str, arguments: &'a [Atom]) -> (&'a str, &'a [Atom]) {
    match (selector, arguments) {
        ("list" | "symbol", [Atom::Symbol(first), rest @ ..]) if named::<T>(first).is_some() => (first, rest),
        _ => (selector, arguments),
    }
}

fn named<T: Object>(name: &str) -> Option<&'static Message<T>> {
    T::MESSAGES.iter().find(|message| message.name == name)
}

fn dispatch<T: Object>(object: &mut T, selector: &str, arguments: &[Atom], reply: &mut Reply<'_, T>) {
    let (selector, arguments) = trimmed::<T>(selector, arguments);
    let outcome = match named(selector) {
        Some(message) => message.run(object, arguments, reply),
        None if object.otherwise(selector, arguments, reply) => Ok(()),
        None => {
            let names: Vec<_> = T::MESSAGES.iter().map(|message| message.name).collect();
            let mend = mend(selector, names.iter().copied(), &format!("it takes {}", names.join(", ")));
            Err(format!("no message {}; {mend}", quoted(selector)))
        }
    };
    if let Err(line) = outcome {
        reply.complain(line);
    }
}
