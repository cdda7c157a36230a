//! Runs an object safely inside a host.
//!
//! An object never touches an outlet itself. It leaves what it has to say in a [`Reply`], which is sent once the
//! object is no longer borrowed. So a message that comes back to it, or its deletion, finds it at rest.

use std::{
    cell::RefCell,
    panic::{AssertUnwindSafe, catch_unwind},
    path::{Path, PathBuf},
};

use gomax_core::suggest::{mend, quoted};

use crate::{Atom, Host, Object};

type Continuation<T> = fn(&mut T, &mut Reply<'_, T>);

enum Output {
    Message(usize, Vec<Atom>),
    Complaint(String),
    Edit(PathBuf),
}

/// What an object has to say in answer to one message.
pub struct Reply<'a, T> {
    host: &'a dyn Host,
    outputs: Vec<Output>,
    next: Option<Continuation<T>>,
}

impl<T> Reply<'_, T> {
    /// Sends a message from an outlet; see [`Host::send`].
    pub fn send(&mut self, outlet: usize, message: Vec<Atom>) {
        self.outputs.push(Output::Message(outlet, message));
    }

    /// Posts one line in the console, after the object's name.
    pub fn complain(&mut self, line: impl Into<String>) {
        self.outputs.push(Output::Complaint(line.into()));
    }

    /// Shows a text file to the user.
    pub fn edit_file(&mut self, path: &Path) {
        self.outputs.push(Output::Edit(path.into()));
    }

    /// Runs `next` once all of this has gone out and the patch has done with it, if the object still exists.
    pub fn then(&mut self, next: Continuation<T>) {
        self.next = Some(next);
    }

    /// Looks for a file beside the patch and then on the search path.
    pub fn find_file(&self, name: &str) -> Option<PathBuf> {
        self.host.find_file(name)
    }
}

/// An object in a host. After a panic or [`Instance::close`] it takes messages and does nothing.
pub struct Instance<T> {
    object: RefCell<Option<T>>,
}

impl<T: Object> Instance<T> {
    /// Makes the object from the arguments in its box.
    pub fn new(host: &dyn Host, arguments: &[Atom]) -> Self {
        let instance = Self { object: RefCell::new(None) };
        instance.guarded(host, |reply| *instance.object.borrow_mut() = Some(T::new(arguments, reply)));
        instance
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
            let mut reply = Reply { host, outputs: Vec::new(), next: None };
            start(&mut reply);
            loop {
                reply.outputs.drain(..).take_while(|_| self.object.borrow().is_some()).for_each(
                    |output| match output {
                        Output::Message(outlet, message) => host.send(outlet, &message),
                        Output::Complaint(line) => host.complain(&format!("{}: {line}", T::NAME)),
                        Output::Edit(path) => host.edit_file(&path),
                    },
                );
                let Some(next) = reply.next.take() else { break };
                self.with_object(|object| next(object, &mut reply));
            }
        }));
        if let Err(panic) = outcome {
            self.close();
            let cause = panic.downcast_ref::<&str>().copied().or(panic.downcast_ref::<String>().map(String::as_str));
            let cause = cause.and_then(|cause| cause.lines().next()).unwrap_or("no cause given");
            host.complain(&format!(
                "{}: stopped by a bug ({cause}); retype the box to go on, and please report it",
                T::NAME
            ));
        }
    }
}

fn dispatch<T: Object>(object: &mut T, selector: &str, arguments: &[Atom], reply: &mut Reply<'_, T>) {
    let named = |name: &str| T::MESSAGES.iter().find(|message| message.name == name);
    let (selector, arguments) = match (selector, arguments) {
        // What [list prepend] gives when its [list trim] is forgotten.
        ("list" | "symbol", [Atom::Symbol(first), rest @ ..]) if named(selector).is_none() => (first.as_str(), rest),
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
