//! What an object can ask and say while it answers a message.

use std::path::{Path, PathBuf};

use gomax_core::suggest::quoted;

use crate::{Array, Atom, Handler, Host, Moment, Object, Samples};

type Finish<T> = Box<dyn FnOnce(&mut T, &mut Reply<'_, T>)>;

/// What is to run once the output has gone out.
pub(crate) enum Next<T> {
    Then(Handler<T>),
    Aside(Box<dyn FnOnce() -> Finish<T>>),
}

enum Output {
    Message(usize, Vec<Atom>),
    Complaint(String),
    Edit(PathBuf),
    Told(String, Vec<Atom>),
    Values(Array, Vec<f32>),
}

/// What an object has to say in answer to one message.
pub struct Reply<'a, T> {
    host: &'a dyn Host,
    outputs: Vec<Output>,
    next: Option<Next<T>>,
}

impl<'a, T: Object> Reply<'a, T> {
    pub(crate) fn new(host: &'a dyn Host) -> Self {
        Self { host, outputs: Vec::new(), next: None }
    }

    /// Hands everything to the host for as long as the object `exists`, and returns what is to run next.
    pub(crate) fn deliver(&mut self, exists: impl Fn() -> bool) -> Option<Next<T>> {
        self.outputs.drain(..).take_while(|_| exists()).for_each(|output| match output {
            Output::Message(outlet, message) => self.host.send(outlet, &message),
            Output::Complaint(line) => self.host.complain(&format!("{}: {line}", T::NAME)),
            Output::Edit(path) => self.host.edit_file(&path),
            Output::Told(name, message) => self.host.tell(&name, &message),
            Output::Values(array, values) => self.host.write_array(array, &values),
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
    pub fn then(&mut self, next: Handler<T>) {
        self.next = Some(Next::Then(next));
    }

    /// In the place of [`Reply::then`], runs a slow `job` and then what that returns. The object is not locked
    /// during the job, so in Max its sound goes on.
    pub fn aside<F: FnOnce(&mut T, &mut Reply<'_, T>) + 'static>(&mut self, job: impl FnOnce() -> F + 'static) {
        self.next = Some(Next::Aside(Box::new(|| Box::new(job()))));
    }

    /// Sends a message that starts with a word to all that listen to `name`, this object too if it does.
    ///
    /// Pd keeps only 24 bits of a number.
    pub fn tell(&mut self, name: &str, message: Vec<Atom>) {
        self.outputs.push(Output::Told(name.into(), message));
    }

    /// Has [`Object::hear`] called with what is told to `name`, and no longer to the name before.
    pub fn listen(&self, name: Option<&str>) {
        self.host.listen(name);
    }

    /// The host's logical time in ms, from any start.
    pub fn now(&self) -> f64 {
        self.host.now()
    }

    /// Has [`Object::alarm`] called at this logical time, in the place of any alarm that was set. [`Reply::now`] may
    /// then differ from it by a rounding error either way.
    pub fn set_alarm(&self, time: f64) {
        self.host.set_alarm(Some(time));
    }

    /// Takes back the alarm.
    pub fn cancel_alarm(&self) {
        self.host.set_alarm(None);
    }

    /// See [`Host::spawn`].
    pub fn spawn(&self, run: impl FnOnce() + Send + 'static) -> std::io::Result<()> {
        self.host.spawn(Box::new(run))
    }

    /// Has the view drawn again soon.
    pub fn redraw(&self) {
        self.host.redraw();
    }

    /// Looks for a file beside the patch and then on the search path.
    pub fn find_file(&self, name: &str) -> Option<PathBuf> {
        self.host.find_file(name)
    }

    /// Tells that no file of this name was found.
    pub(crate) fn not_found(&self, name: &str) -> String {
        format!("cannot find the file {name}; put it {}", self.host.where_files_belong())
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

    /// The values of the array of this name.
    pub fn read_array(&self, name: &str) -> Option<Vec<f32>> {
        self.array(name).map(|(_, samples)| samples.to_vec())
    }

    /// Resizes the array of this name and fills it, in turn with the output. Returns whether there is one.
    pub fn write_array(&mut self, name: &str, values: Vec<f32>) -> bool {
        let array = self.array(name).map(|(array, _)| array);
        self.outputs.extend(array.map(|array| Output::Values(array, values)));
        array.is_some()
    }

    /// When the message that is being answered came.
    pub fn moment(&self) -> Moment {
        self.host.moment()
    }
}
