//! Runs an object safely inside a host.
//!
//! An object never touches an outlet itself. It leaves what it has to say in a [`Reply`], which is sent once the
//! object is no longer borrowed. So a message that comes back to it, or its deletion, finds it at rest.

use std::{
    any::Any,
    cell::RefCell,
    panic::{AssertUnwindSafe, catch_unwind},
};

use gomax_core::suggest::{mend, quoted};

use crate::{Atom, Block, Host, Object, Reply};

/// An object in a host. After a panic or [`Instance::close`] it takes messages and does nothing.
pub struct Instance<T> {
    object: RefCell<Option<T>>,
    /// A panic in `process`, which must wait for `wake` to be told of.
    audio_panic: RefCell<Option<Box<dyn Any + Send>>>,
}

impl<T: Object> Instance<T> {
    /// Makes the object from the arguments in its box. If it refuses them, the console says why.
    pub fn new(host: &dyn Host, arguments: &[Atom]) -> Self {
        let instance = Self { object: RefCell::new(None), audio_panic: RefCell::new(None) };
        instance.guarded(host, |reply| match T::new(arguments, reply) {
            Ok(object) => *instance.object.borrow_mut() = Some(object),
            Err(cause) => host.complain(&format!("{}: {cause}", T::NAME)),
        });
        instance
    }

    /// Whether the object was made, and has neither panicked nor been closed.
    pub fn exists(&self) -> bool {
        self.object.borrow().is_some()
    }

    /// Tells it the sample rate and the longest block, before any block is asked for at those.
    pub fn prepare(&self, host: &dyn Host, sample_rate: f64, block_size: usize) {
        self.guarded(host, |_| self.with_object(|object| object.prepare(sample_rate, block_size)));
    }

    /// Runs one block, of one slice for each of [`Object::SIGNALS`]. With no object, the outputs are silent.
    pub fn process(&self, host: &dyn Host, inputs: &[&[f32]], outputs: &mut [&mut [f32]]) {
        let mut audio_panic = self.audio_panic.borrow_mut();
        if let Some(object) = self.object.borrow_mut().as_mut().filter(|_| audio_panic.is_none()) {
            *audio_panic =
                catch_unwind(AssertUnwindSafe(|| object.process(&mut Block { inputs, outputs, host }))).err();
            if audio_panic.is_none() {
                return;
            }
            host.wake_soon();
        }
        outputs.iter_mut().for_each(|output| output.fill(0.0));
    }

    /// Lets it speak, after [`Host::wake_soon`].
    pub fn wake(&self, host: &dyn Host) {
        match self.audio_panic.take() {
            Some(panic) => self.give_up(host, &*panic),
            None => self.guarded(host, |reply| self.with_object(|object| object.wake(reply))),
        }
    }

    /// Gives it a message.
    pub fn receive(&self, host: &dyn Host, selector: &str, arguments: &[Atom]) {
        self.guarded(host, |reply| self.with_object(|object| dispatch(object, selector, arguments, reply)));
    }

    /// Tells it of a click on its box.
    pub fn click(&self, host: &dyn Host) {
        self.guarded(host, |reply| {
            self.with_object(|object| T::CLICK.into_iter().for_each(|click| click(object, reply)))
        });
    }

    /// Ends the object, which may be in the middle of its output.
    pub fn close(&self) {
        // Should dropping it panic, there is no object left to tell of.
        _ = catch_unwind(AssertUnwindSafe(|| drop(self.object.take())));
    }

    fn with_object(&self, run: impl FnOnce(&mut T)) {
        self.object.borrow_mut().as_mut().map(run);
    }

    fn guarded(&self, host: &dyn Host, start: impl FnOnce(&mut Reply<'_, T>)) {
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            let mut reply = Reply::new(host);
            start(&mut reply);
            while let Some(next) = reply.deliver(|| self.exists()) {
                self.with_object(|object| next(object, &mut reply));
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

fn dispatch<T: Object>(object: &mut T, selector: &str, arguments: &[Atom], reply: &mut Reply<'_, T>) {
    let named = |name: &str| T::MESSAGES.iter().find(|message| message.name == name);
    let (selector, arguments) = match (selector, arguments) {
        // What [list prepend] gives when its [list trim] is forgotten.
        ("list" | "symbol", [Atom::Symbol(first), rest @ ..]) if named(first).is_some() => (first.as_str(), rest),
        _ => (selector, arguments),
    };
    let outcome = match named(selector) {
        Some(message) => message.run(object, arguments, reply),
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
