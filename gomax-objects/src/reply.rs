//! What an object can ask and say while it answers a message.

use std::path::{Path, PathBuf};

use gomax_core::suggest::quoted;

use crate::{Array, Atom, Host, Moment, Object, Samples};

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

impl<'a, T: Object> Reply<'a, T> {
    pub(crate) fn new(host: &'a dyn Host) -> Self {
        Self { host, outputs: Vec::new(), next: None }
    }

    /// Hands everything to the host for as long as the object `exists`, and returns what is to run next.
    pub(crate) fn deliver(&mut self, exists: impl Fn() -> bool) -> Option<Continuation<T>> {
        self.outputs.drain(..).take_while(|_| exists()).for_each(|output| match output {
            Output::Message(outlet, message) => self.host.send(outlet, &message),
            Output::Complaint(line) => self.host.complain(&format!("{}: {line}", T::NAME)),
            Output::Edit(path) => self.host.edit_file(&path),
        });
        self.next.take()
    }

    /// Sends a message from one of [`Object::OUTLETS`]; see [`Host::send`].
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

    /// Where a file of this name is to be saved.
    pub fn place_file(&self, name: &str) -> PathBuf {
        self.host.place_file(name)
    }

    /// The array of this name, with its samples.
    pub fn array(&self, name: &str) -> Option<(Array, Samples<'_>)> {
        let array = self.host.name_array(name);
        Some((array, self.host.array(array)?))
    }

    /// The same, but if there is none, the console says so.
    pub fn find_array(&mut self, name: &Atom) -> Option<(Array, Samples<'_>)> {
        let name = name.to_string();
        if self.array(&name).is_none() {
            self.complain(format!("there is no array {}; make one of that name first", quoted(&name)));
        }
        self.array(&name)
    }

    /// When the message that is being answered came.
    pub fn moment(&self) -> Moment {
        self.host.moment()
    }
}
